"""Diagnostics about the variables of rules and queries."""

from enum import Enum, auto

from reasoning.checks import safeness
from reasoning.checks.places import Places
from reasoning.model.diagnostics import Diagnostic, Severity, Span
from reasoning.model.document import Statement
from reasoning.model.rules import Body, Comparison, Not, Query, Rule, is_hidden, variables_of
from reasoning.model.terms import Variable
from reasoning.model.vocabulary import Vocabulary
from reasoning.solvers.conditions import is_computed


class Discipline(Enum):
    """What a semantics asks of a rule's variables, beyond being bound."""

    NAMED = auto()
    """Nothing: a variable that no positive atom binds ranges over named individuals."""
    DL_SAFE = auto()
    """Warn with `not-dl-safe`."""
    RANGE_RESTRICTED = auto()
    """Refuse with `not-range-restricted`."""
    GUARDED = auto()
    """Warn with `not-guarded`, and never report `unbound-variable`."""


def spell(variable: Variable) -> str:
    if is_hidden(variable):
        return "_"
    return variable.name if variable.name[0].isupper() else "?" + variable.name


def variable_diagnostics(
    statement: Statement, discipline: Discipline, vocabulary: Vocabulary, places: Places
) -> list[Diagnostic]:
    def report(severity: Severity, code: str, variable: Variable, message: str) -> Diagnostic:
        name = spell(variable)
        span: Span = places.find(statement.span, name, "?" + variable.name) or statement.span
        return Diagnostic(severity, code, message, span, name)

    def unbound(variable: Variable, rule: Rule) -> Diagnostic:
        return report(Severity.ERROR, "unbound-variable", variable, _why_unbound(variable, rule))

    if isinstance(statement.content, Query):
        rules = [safeness.name_wildcards(Rule((), body)) for body in statement.content.alternatives]
        return [unbound(v, rule) for rule in rules for v in _unbound(rule, _ranging_in_query(rule.body))]
    if not isinstance(statement.content, Rule):
        return []

    rule = safeness.name_wildcards(statement.content)
    if discipline is Discipline.GUARDED:
        outside = safeness.not_guarded(rule)
        message = (
            f"No positive body atom holds all variables of this rule: the best lacks {_list(outside)}. "
            "The verdict may then be unknown. Add an atom with all of them, or split the rule."
        )
        return [report(Severity.WARNING, "not-guarded", variable, message) for variable in outside[:1]]

    unsafe, in_head = safeness.not_datalog_safe(rule), variables_of(rule.head)
    ranging = [variable for variable in _negated(rule.body) if variable in unsafe and variable in in_head]
    errors = [unbound(variable, rule) for variable in _unbound(rule, ranging)]
    if discipline is Discipline.RANGE_RESTRICTED:
        for variable in ranging:
            message = (
                f"{spell(variable)} is in the head, but in the body only under 'not'. "
                "Add a positive atom that says what it ranges over."
            )
            errors.append(report(Severity.ERROR, "not-range-restricted", variable, message))
    if errors or discipline is not Discipline.DL_SAFE:
        return errors
    outside = safeness.not_dl_safe(rule, vocabulary)
    verb, ranges = ("is", "it ranges") if len(outside) == 1 else ("are", "they range")
    message = (
        f"{_list(outside)} {verb} in no positive atom of a closed predicate, so {ranges} over named "
        "individuals and values only. If that is meant, add a closed atom that says so."
    )
    return [report(Severity.WARNING, "not-dl-safe", variable, message) for variable in outside[:1]]


def _list(variables: list[Variable]) -> str:
    names = list(map(spell, variables))
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _negated(body: Body) -> list[Variable]:
    return variables_of(tuple(c for c in body if isinstance(c, Not) and not is_computed(c)))


def _ranging_in_query(body: Body) -> list[Variable]:
    equations = [c for c in body if isinstance(c, Comparison) and c.operator in ("=", "!=")]
    plain = [c for c in equations if all(isinstance(term, Variable | str) for term in (c.left, c.right))]
    return _negated(body) + variables_of(tuple(plain))


def _unbound(rule: Rule, ranging: list[Variable]) -> list[Variable]:
    bound = safeness.bound_from({*safeness.held_by(safeness.positive_atoms(rule.body)), *ranging}, rule.body)
    return [variable for variable in variables_of(rule) if variable not in bound]


def _why_unbound(variable: Variable, rule: Rule) -> str:
    name = spell(variable)
    if variable in _negated(rule.body):
        return (
            f"{name} stands only under 'not'. Write _ to say \"for no value\", or bind it in a positive atom."
        )
    if variable in variables_of(rule.body):
        return f"{name} stands only in comparisons that cannot bind it. Add a positive atom with it."
    hint = f", or write :{name} if it is an individual" if name[0].isupper() else ""
    return f"{name} stands only in the head. Add a positive body atom with {name}{hint}."
