"""Reasoning by cases over rules and an OWL 2 ontology: what `owl` and `r-hybrid*` share.

`clauses` reduces rules to plain atoms. `guesses` adds a choice for each classical atom whose truth
a rule depends on. `theory` joins the result to the ontology's Datalog part. `search` solves it where
that part is the whole ontology, and `checked` where the ontology service must judge candidates.
"""
