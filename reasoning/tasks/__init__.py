"""What the editor, the command line and the Python API can ask of a knowledge base.

A task returns a report. A mistake in the knowledge base is a diagnostic in it, never an exception.
"""

from reasoning.tasks.answers import compare, forest, query
from reasoning.tasks.checking import check, semantics_of
from reasoning.tasks.decisions import asserted_hierarchy, classify, entails, satisfiable
from reasoning.tasks.expectations import compare_expected, run_expectations
from reasoning.tasks.explaining import explain
from reasoning.tasks.inferences import facts
from reasoning.tasks.models import models, translate

__all__ = [
    "asserted_hierarchy",
    "check",
    "classify",
    "compare",
    "compare_expected",
    "entails",
    "explain",
    "facts",
    "forest",
    "models",
    "query",
    "run_expectations",
    "satisfiable",
    "semantics_of",
    "translate",
]
