"""What tasks return: plain data, with names and values spelled as the user would."""

from enum import StrEnum

from msgspec import Struct, field

from reasoning.model.diagnostics import NOWHERE, Diagnostic, Severity, Span
from reasoning.model.results import Truth, Verdict


class Report(Struct, kw_only=True):
    diagnostics: list[Diagnostic] = field(default_factory=list)
    semantics: str = ""
    method: str = ""
    """Which tier or engine did the work."""
    complete: bool = True
    """False if something was left out; a diagnostic then says what."""
    stopped: bool = False
    """The time ran out, or a limit was passed."""
    misused: bool = False
    """The request was wrong, rather than the knowledge base."""

    @property
    def errors(self) -> list[Diagnostic]:
        return [d for d in self.diagnostics if d.severity is Severity.ERROR]


class RuleSafeness(Struct):
    """Each condition lists the variables that break it, so an empty list means that it holds."""

    span: Span
    text: str
    not_datalog_safe: list[str]
    not_dl_safe: list[str]
    not_weakly_safe: list[str]
    not_guarded: list[str]


class CheckReport(Report, kw_only=True):
    rules: list[RuleSafeness] = field(default_factory=list)


class Answer(Struct, gc=False):
    values: tuple[str, ...]
    truth: Truth


class QueryResult(Struct):
    query: str
    variables: list[str]
    answers: list[Answer]


class QueryReport(Report, kw_only=True):
    verdict: Verdict = Verdict.UNKNOWN
    results: list[QueryResult] = field(default_factory=list)


class ShownFact(Struct, frozen=True, order=True, gc=False):
    predicate: str
    arguments: tuple[str, ...]
    asserted: bool = False

    def __str__(self) -> str:
        return f"{self.predicate}({', '.join(self.arguments)})" if self.arguments else self.predicate


class ShownModel(Struct):
    """Unnamed elements are spelled `_:…`. `labels` and `blocked` describe a completion graph."""

    true: list[ShownFact]
    undefined: list[ShownFact]
    labels: dict[str, list[str]] = field(default_factory=dict)
    blocked: dict[str, str] = field(default_factory=dict)


class ModelsReport(Report, kw_only=True):
    verdict: Verdict = Verdict.UNKNOWN
    models: list[ShownModel] = field(default_factory=list)
    more: bool = False
    """There are models beyond the limit."""


class FactsReport(Report, kw_only=True):
    verdict: Verdict = Verdict.UNKNOWN
    facts: list[tuple[ShownFact, Truth]] = field(default_factory=list)


class ProgramReport(Report, kw_only=True):
    program: str = ""


class FileReport(Report, kw_only=True):
    data: bytes = b""


class DecisionReport(Report, kw_only=True):
    """The result of `satisfiable` and `entails`. None means unknown."""

    holds: bool | None = None


class HierarchyReport(Report, kw_only=True):
    """Classes by IRI; `names` spells each of them."""

    verdict: Verdict = Verdict.UNKNOWN
    subclasses: list[tuple[str, str]] = field(default_factory=list)
    equivalent: list[list[str]] = field(default_factory=list)
    unsatisfiable: list[str] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)


class ShownStep(Struct, gc=False):
    """A `ForestStep`, spelled."""

    number: int
    operation: str
    tree: int
    parent: int | None
    text: str


class ForestReport(QueryReport, kw_only=True):
    steps: list[ShownStep] = field(default_factory=list)


class Cited(Struct, frozen=True):
    """One of the user's statements."""

    text: str
    span: Span = NOWHERE


class Reason(StrEnum):
    """What a node of an explanation says about its `text`."""

    ASSERTED = "asserted"
    """The user stated it."""
    RULE = "rule"
    """The cited rule or axiom gives it from the children."""
    ONTOLOGY = "ontology"
    """The cited axioms, a minimal set, entail it together with the children."""
    STATEMENTS = "statements"
    """It holds by cases, and the cited statements, a minimal set, suffice."""
    HOLDS = "holds"
    """A comparison or built-in that holds, or a conjunction of the children."""
    ABSENT = "absent"
    """A `not` that holds. Explaining its `atom` gives the why-not."""
    NOT_KNOWN = "not-known"
    """It does not follow. The children are the closest attempts, or a countermodel."""
    KNOWN_FALSE = "known-false"
    """The knowledge base entails its negation."""
    ATTEMPT = "attempt"
    """The closest instance of the cited statement. One child fails."""
    FAILS = "fails"
    """The condition that stops an attempt."""
    COUNTERMODEL = "countermodel"
    UNDEFINED = "undefined"
    """It is on, or depends on, a loop through negation."""
    CONFLICT = "conflict"
    """The cited statements, a minimal set, have no model."""


class Step(Struct):
    """A node of an explanation. `atom`, if not empty, can be explained in turn."""

    reason: Reason
    text: str
    note: str = ""
    statements: list[Cited] = field(default_factory=list)
    children: "list[Step]" = field(default_factory=list)
    atom: str = ""


class Explanation(Struct):
    statements: list[Cited]
    tree: Step


class ExplanationReport(Report, kw_only=True):
    verdict: Verdict = Verdict.UNKNOWN
    file: str = ""
    """The opened file."""
    explanations: list[Explanation] = field(default_factory=list)


class Expectation(Struct):
    """A query with expected answers, and how the actual ones differ."""

    query: str
    span: Span
    missing: list[Answer]
    unexpected: list[Answer]

    @property
    def passed(self) -> bool:
        return not (self.missing or self.unexpected)


class ExpectationsReport(Report, kw_only=True):
    verdict: Verdict = Verdict.UNKNOWN
    expectations: list[Expectation] = field(default_factory=list)


class ComparisonReport(Report, kw_only=True):
    """One query under every semantics."""

    results: dict[str, QueryReport] = field(default_factory=dict)
    refused: dict[str, list[Diagnostic]] = field(default_factory=dict)
    """For each semantics that does not accept the knowledge base or the query, why not."""
