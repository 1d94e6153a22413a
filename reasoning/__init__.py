"""Surnia's public Python API: the names in `__all__`, as docs/python.md describes them.

    import reasoning

    kb = reasoning.parse("[rules]\\nbird(tweety).\\nflies(X) :- bird(X), not penguin(X).")
    kb.query("flies(X)").results[0].answers

The subpackages are internal, and change between releases.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reasoning.api import KnowledgeBase, SurniaError, from_owlready, from_rdflib, load, parse

__version__ = "0.1.0"
__all__ = ["KnowledgeBase", "SurniaError", "from_owlready", "from_rdflib", "load", "parse"]


def __getattr__(name: str) -> object:
    """Load the API on first use, so that the editor's window need not wait for it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from reasoning import api

    return getattr(api, name)
