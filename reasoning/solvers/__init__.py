"""The only code that touches clingo or Java, the well-founded solver, and the built-ins."""
