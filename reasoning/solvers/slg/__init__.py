"""SLG(O): tabled, query-driven evaluation under the well-founded semantics, with an oracle."""
