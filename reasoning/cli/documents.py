"""Reports as JSON documents, and as exit statuses."""

from typing import Any

from reasoning.model import reports as r
from reasoning.model.diagnostics import Diagnostic
from reasoning.model.results import Truth, Verdict

DONE, FAULTY, MISUSED, UNKNOWN = range(4)


def to_json(command: str, report: r.Report) -> dict[str, Any]:
    document: dict[str, Any] = {}
    if hasattr(report, "verdict"):
        document["verdict"] = report.verdict
    document |= {"complete": report.complete, "diagnostics": list(map(_diagnostic, report.diagnostics))}
    match report:
        case r.CheckReport():
            document["rules"] = list(map(_safeness, report.rules))
        case r.QueryReport():
            document["results"] = report.results
        case r.ModelsReport():
            document["models"] = [
                {"true": list(map(str, model.true)), "undefined": list(map(str, model.undefined))}
                for model in report.models
            ]
        case r.DecisionReport():
            document["entailed" if command == "entails" else "satisfiable"] = report.holds
        case r.HierarchyReport():
            document |= {key: getattr(report, key) for key in ("subclasses", "equivalent", "unsatisfiable")}
        case r.ExplanationReport():
            document["explanations"] = [
                {"statements": list(map(_cited, found.statements)), "tree": _step(found.tree)}
                for found in report.explanations
            ]
        case r.ComparisonReport():
            document["semantics"] = {
                name: to_json("query", column) for name, column in report.results.items()
            }
            document["refused"] = {name: list(map(_diagnostic, why)) for name, why in report.refused.items()}
        case r.ProgramReport():
            document["program"] = report.program
        case r.ExpectationsReport():
            document["tests"] = [
                {
                    "query": e.query,
                    "line": e.span.line,
                    "passed": e.passed,
                    "missing": e.missing,
                    "unexpected": e.unexpected,
                }
                for e in report.expectations
            ]
    return document


def exit_status(report: r.Report) -> int:
    if report.misused:
        return MISUSED
    if report.stopped or any(diagnostic.code == "limit" for diagnostic in report.errors):
        return UNKNOWN
    verdict = getattr(report, "verdict", None)
    if report.errors or verdict is Verdict.INCONSISTENT:
        return FAULTY
    match report:
        case r.ExpectationsReport() if not all(expectation.passed for expectation in report.expectations):
            return FAULTY
        case r.ComparisonReport():
            if not report.results:
                return FAULTY
            return UNKNOWN if UNKNOWN in map(exit_status, report.results.values()) else DONE
        case r.DecisionReport(holds=None):
            return UNKNOWN
        case r.QueryReport() if any(
            a.truth is Truth.UNKNOWN for result in report.results for a in result.answers
        ):
            return UNKNOWN
    return UNKNOWN if verdict is Verdict.UNKNOWN else DONE


def _diagnostic(diagnostic: Diagnostic) -> dict[str, Any]:
    span = diagnostic.span
    place = {"file": span.file, "line": max(span.line, 1), "column": max(span.column, 1)}
    return place | {"severity": diagnostic.severity, "code": diagnostic.code, "message": diagnostic.message}


def _safeness(rule: r.RuleSafeness) -> dict[str, Any]:
    return {
        "line": max(rule.span.line, 1),
        "datalog_safe": not rule.not_datalog_safe,
        "dl_safe": not rule.not_dl_safe,
        "weakly_safe": not rule.not_weakly_safe,
        "guarded": not rule.not_guarded,
    }


def _cited(statement: r.Cited) -> dict[str, Any]:
    return {"file": statement.span.file, "line": max(statement.span.line, 1), "text": statement.text}


def _step(step: r.Step) -> dict[str, Any]:
    return {
        "reason": step.reason,
        "text": step.text,
        "note": step.note,
        "statements": list(map(_cited, step.statements)),
        "children": list(map(_step, step.children)),
    }
