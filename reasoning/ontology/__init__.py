"""The ontology service: exact OWL 2 DL reasoning, by Datalog where it can and HermiT where it must."""
