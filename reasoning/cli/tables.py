"""Reports as tables, for the terminal and for CSV."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reasoning.model import reports as r
from reasoning.model.diagnostics import Diagnostic, counted
from reasoning.model.results import Verdict


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def describe(diagnostic: Diagnostic) -> str:
    span = diagnostic.span
    place = f"{span.file}:{span.line}:{span.column}" if span.line else span.file or "surnia"
    return f"{place}: {diagnostic.severity}: {diagnostic.message} [{diagnostic.code}]"


def headline(report: r.Report) -> str:
    """The verdict or decision in a line; empty if there is none to give."""
    left_out = "" if report.complete else ", with parts left out"
    match report:
        case r.CheckReport():
            errors = len(report.errors)
            others = len(report.diagnostics) - errors
            return f"{counted(errors, 'error')}, {counted(others, 'warning')} under {report.semantics}"
        case _ if report.errors:
            return ""
        case r.DecisionReport():
            return {True: "yes", False: "no", None: "unknown"}[report.holds] + left_out
        case r.ExpectationsReport() if report.verdict is not Verdict.INCONSISTENT:
            passed = sum(expectation.passed for expectation in report.expectations)
            return f"{passed} passed, {len(report.expectations) - passed} failed"
        case r.ModelsReport(more=True):
            left_out += f"; the first {len(report.models)} models (--limit 0 lists all)"
    return f"{report.verdict} under {report.semantics}{left_out}" if hasattr(report, "verdict") else ""


def tables_of(report: r.Report) -> Iterator[Table]:
    match report:
        case r.CheckReport() if report.rules:
            header = ("line", "Datalog-safe", "DL-safe", "weakly safe", "guarded")
            yield Table("Safeness", header, list(map(_safeness, report.rules)))
        case r.QueryReport():
            for result in report.results:
                rows = [(*answer.values, answer.truth) for answer in result.answers]
                yield Table(f"?- {result.query}.", (*result.variables, "truth"), rows)
        case r.ModelsReport():
            for number, model in enumerate(report.models, 1):
                atoms = [(str(f), "true") for f in model.true] + [
                    (str(f), "undefined") for f in model.undefined
                ]
                yield Table(f"Model {number}", ("atom", "truth"), atoms)
        case r.HierarchyReport() if report.verdict is Verdict.CONSISTENT:
            yield Table("Hierarchy", ("class", "relation", "class"), _hierarchy(report))
        case r.ExplanationReport():
            for explanation in report.explanations:
                yield Table(
                    "", ("depth", "step", "reason", "note", "from"), list(_steps(explanation.tree, "", 0))
                )
        case r.ComparisonReport():
            yield from _comparison(report)
        case r.ExpectationsReport() if report.expectations:
            yield Table(
                "Tests", ("line", "result", "query", "difference"), list(map(_outcome, report.expectations))
            )


def aligned(table: Table) -> str:
    if not table.rows:
        return f"{table.title}\n  (none)\n"
    widths = [min(max(map(len, column)), 100) for column in zip(table.header, *table.rows, strict=True)]
    rows = [table.header, ["-" * width for width in widths], *table.rows]
    lines = ("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    return "\n".join([table.title, *lines, ""])


def difference(expectation: r.Expectation) -> str:
    parts = (("missing", expectation.missing), ("unexpected", expectation.unexpected))
    return "; ".join(f"{label}: {', '.join(map(_answer, answers))}" for label, answers in parts if answers)


def _answer(answer: r.Answer) -> str:
    return f"{answer.truth} ({', '.join(answer.values)})" if answer.values else answer.truth


def _outcome(expectation: r.Expectation) -> Sequence[str]:
    result = "pass" if expectation.passed else "FAIL"
    return str(expectation.span.line), result, expectation.query, difference(expectation)


def _safeness(rule: r.RuleSafeness) -> Sequence[str]:
    conditions = (rule.not_datalog_safe, rule.not_dl_safe, rule.not_weakly_safe, rule.not_guarded)
    return [
        str(rule.span.line or "-"),
        *("no: " + ", ".join(names) if names else "yes" for names in conditions),
    ]


def _hierarchy(report: r.HierarchyReport) -> list[list[str]]:
    rows = [(sub, "SubClassOf", sup) for sub, sup in report.subclasses]
    rows += [(group[0], "EquivalentTo", other) for group in report.equivalent for other in group[1:]]
    rows += [(name, "EquivalentTo", "Nothing") for name in report.unsatisfiable]
    return sorted([report.names.get(cell, cell) for cell in row] for row in rows)


def outline(step: r.Step, main: str, indent: str = "") -> Iterator[str]:
    """An explanation as indented lines."""
    asserted = step.reason is r.Reason.ASSERTED
    place = "".join(f", {place}" for s in step.statements if asserted and (place := s.span.place(main)))
    yield f"{indent}{step.text}    [{step.note or step.reason}{place}]"
    for statement in () if asserted else step.statements:
        yield f"{indent}  | {_citation(statement, main)}"
    for child in step.children:
        yield from outline(child, main, indent + "  ")


def _citation(statement: r.Cited, main: str) -> str:
    return ": ".join(filter(None, [statement.span.place(main), " ".join(statement.text.split())]))


def _steps(step: r.Step, main: str, depth: int) -> Iterator[Sequence[str]]:
    cited = "; ".join(_citation(statement, main) for statement in step.statements)
    yield str(depth), step.text, step.reason, step.note, cited
    for child in step.children:
        yield from _steps(child, main, depth + 1)


def _comparison(report: r.ComparisonReport) -> Iterator[Table]:
    answered = {name: column.results[0] for name, column in report.results.items() if column.results}
    if answered:
        truths = {name: {a.values: str(a.truth) for a in result.answers} for name, result in answered.items()}
        first = next(iter(answered.values()))
        rows = []
        for values in sorted({values for column in truths.values() for values in column}):
            cells = [column.get(values, "-") for column in truths.values()]
            rows.append([*values, *cells, "differs" if len(set(cells)) > 1 else ""])
        yield Table(f"?- {first.query}.", (*first.variables, *answered, ""), rows)
    verdicts = [(n, c.errors[0].message if c.errors else str(c.verdict)) for n, c in report.results.items()]
    verdicts += [
        (name, f"refused at line {why[0].span.line}: {why[0].message}")
        for name, why in report.refused.items()
    ]
    if verdicts:
        yield Table("Verdicts", ("semantics", "verdict"), verdicts)
