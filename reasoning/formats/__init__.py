"""OWL syntaxes, rule files, tables, imports and text decoding."""
