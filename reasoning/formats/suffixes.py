"""The syntax that a file's extension suggests, where its content does not tell."""

OWL_SUFFIXES = {
    ".owl": "rdfxml", ".rdf": "rdfxml", ".rdfs": "rdfxml", ".xml": "rdfxml", ".ttl": "turtle",
    ".n3": "turtle", ".nt": "ntriples", ".jsonld": "jsonld", ".owx": "owlxml", ".ofn": "functional",
    ".omn": "manchester", ".obo": "obo",
}  # fmt: skip
RULE_SUFFIXES = {
    ".lp": "lp", ".asp": "lp", ".clingo": "lp",
    ".nohr": "nohr", ".p": "nohr", ".pl": "nohr", ".q": "nohr",
}  # fmt: skip
