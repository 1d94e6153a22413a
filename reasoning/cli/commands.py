"""Each command as a call of its task."""

import argparse
import os

from reasoning import tasks
from reasoning.cli.arguments import options_of
from reasoning.formats.loader import Loader
from reasoning.model import reports
from reasoning.model.monitor import Monitor

REPORTS: dict[str, type[reports.Report]] = {
    "check": reports.CheckReport,
    "query": reports.QueryReport,
    "models": reports.ModelsReport,
    "satisfiable": reports.DecisionReport,
    "entails": reports.DecisionReport,
    "classify": reports.HierarchyReport,
    "explain": reports.ExplanationReport,
    "compare": reports.ComparisonReport,
    "translate": reports.ProgramReport,
    "convert": reports.FileReport,
    "test": reports.ExpectationsReport,
}
"""The kind of report of each command, so that a failure has the same JSON keys as a success."""


def execute(
    command: str, arguments: argparse.Namespace, partial: reports.Report, monitor: Monitor
) -> reports.Report:
    """Run a command. `compare` fills in `partial` as it goes, in case the time runs out."""
    kb, options = Loader().load(arguments.file, monitor), options_of(arguments)
    match command:
        case "check":
            return tasks.check(kb, options, monitor)
        case "query":
            answers = tasks.query(kb, arguments.queries, options, monitor)
            if arguments.output and not answers.errors:
                from reasoning.tasks.files import render_answers, write_file

                write_file(
                    arguments.output, render_answers(answers.results, os.path.splitext(arguments.output)[1])
                )
            return answers
        case "models":
            return tasks.models(kb, arguments.limit, options, monitor)
        case "satisfiable":
            return tasks.satisfiable(kb, arguments.what, options, monitor)
        case "entails":
            return tasks.entails(kb, Loader().load(arguments.other, monitor), options, monitor)
        case "classify":
            return tasks.classify(kb, options, monitor)
        case "explain":
            return tasks.explain(kb, arguments.atom, arguments.limit, options, monitor)
        case "compare":
            assert isinstance(partial, reports.ComparisonReport)
            return tasks.compare(kb, arguments.query, options, partial)
        case "translate":
            return tasks.translate(kb, options, monitor)
        case "convert":
            from reasoning.tasks.files import convert

            return convert(kb, arguments.target, options, inferred=arguments.inferred)
    outcome = tasks.run_expectations(kb, options, monitor)
    if arguments.junit:
        from reasoning.cli.junit import junit
        from reasoning.tasks.files import write_file

        write_file(arguments.junit, junit(outcome, arguments.file))
    return outcome
