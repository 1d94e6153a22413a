"""The first phase of parsing: text to trees, one statement at a time and without context."""
