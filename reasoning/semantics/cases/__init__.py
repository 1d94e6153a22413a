"""Reasoning by cases over rules and an OWL 2 ontology: what `owl` and `r-hybrid*` share.

`clauses` reduces rules to plain atoms. `guesses` adds a choice for each classical atom whose truth
a rule depends on. `theory` joins the result to the ontology's Datalog part, and `search` solves it,
with the ontology service as the judge of candidates where that part is not the whole ontology.
"""
