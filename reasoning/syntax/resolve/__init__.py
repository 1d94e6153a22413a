"""The second phase of parsing: trees to model values, given all the names of a document."""
