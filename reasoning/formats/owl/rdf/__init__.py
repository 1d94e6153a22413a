"""The RDF syntaxes, and the W3C mapping between RDF graphs and OWL."""
