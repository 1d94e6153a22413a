"""Why an atom holds, fails or is undefined, and why a knowledge base has no model."""
