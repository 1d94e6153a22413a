"""Shorthands for tests that go through the whole pipeline."""

from reasoning import tasks
from reasoning.formats.loader import Loader
from reasoning.model.options import Options


def load(text, path=None):
    return Loader().load_text(text, path)


def report(text, queries=(), semantics=None, **options):
    kb = load(text) if isinstance(text, str) else text
    return tasks.query(kb, list(queries), Options(semantics=semantics, **options))


def answers(text, query, semantics=None, **options):
    """One query's rows as {"a b": "true"}. Fails if the knowledge base has errors."""
    found = report(text, [query], semantics, **options)
    assert not found.errors, found.errors
    return {" ".join(answer.values): str(answer.truth) for answer in found.results[0].answers}


def verdict(text, semantics=None, **options):
    found = report(text, (), semantics, **options)
    assert not found.errors, found.errors
    return str(found.verdict)


def diagnostics(text, semantics=None, **options):
    kb = load(text) if isinstance(text, str) else text
    return tasks.check(kb, Options(semantics=semantics, **options)).diagnostics


def codes(text, semantics=None, **options):
    """Each diagnostic as (code, line)."""
    return [(d.code, d.span.line) for d in diagnostics(text, semantics, **options)]


def models(text, semantics=None, **options):
    """All models, as a set of sets of true atoms."""
    kb = load(text) if isinstance(text, str) else text
    found = tasks.models(kb, 0, Options(semantics=semantics, **options))
    assert not found.errors, found.errors
    return {frozenset(map(str, model.true)) for model in found.models}
