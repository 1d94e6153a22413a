"""The outcome of `surnia test` as JUnit XML."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from reasoning.cli.tables import describe, difference
from reasoning.model.reports import ExpectationsReport
from reasoning.model.results import Verdict

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit(report: ExpectationsReport, file: str) -> bytes:
    problems = list(map(describe, report.errors))
    if not problems and report.verdict in (Verdict.INCONSISTENT, Verdict.UNKNOWN):
        problems.append(f"The verdict is {report.verdict}.")
    failures = sum(not expectation.passed for expectation in report.expectations)
    counts = {
        "tests": len(report.expectations) + bool(problems),
        "failures": failures,
        "errors": int(bool(problems)),
    }
    suites = Element("testsuites")
    suite = _add(suites, "testsuite", name=file, **counts)
    if problems:
        _add(
            _add(suite, "testcase", classname=file, name="the knowledge base"),
            "error",
            message="\n".join(problems),
        )
    for expectation in report.expectations:
        case = _add(
            suite, "testcase", classname=file, name=expectation.query, file=file, line=expectation.span.line
        )
        if not expectation.passed:
            _add(case, "failure", message=difference(expectation))
    indent(suites)
    data: bytes = tostring(suites, encoding="utf-8", xml_declaration=True)
    return data + b"\n"


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    return SubElement(parent, tag, {key: _NOT_IN_XML.sub("\ufffd", str(v)) for key, v in attributes.items()})
