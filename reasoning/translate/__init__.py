"""Pure translations from axioms and rules to logic programs."""
