"""The command line's grammar."""

import argparse
from itertools import pairwise
from typing import NoReturn

from reasoning.model.diagnostics import UsageError, error
from reasoning.model.options import DEFAULT_MAX_DOMAIN, ENGINES, Options
from reasoning.semantics.registry import SEMANTICS

COMMANDS = {
    "check": "report the problems of a file and its imports",
    "query": "answer queries, or the file's own",
    "models": "list models",
    "satisfiable": "can a predicate or class expression have an instance?",
    "entails": "does a file entail every logical axiom of another?",
    "classify": "infer the class hierarchy",
    "explain": "say why an atom holds or does not, or why the file is inconsistent",
    "compare": "answer one query under every semantics",
    "translate": "show the program that the semantics evaluates",
    "convert": "write a file in the syntax of another extension",
    "test": "hold queries against the answers that they expect",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(error("usage", f"{message}. See '{self.prog} --help'."))


def overview(version: str) -> str:
    commands = "".join(f"  {name:<13}{summary}\n" for name, summary in COMMANDS.items())
    semantics = "".join(f"  {entry.name:<13}{entry.summary}\n" for entry in SEMANTICS.values())
    return (
        f"Surnia {version}: an editor and reasoner for OWL ontologies with rules\n\n"
        "usage: surnia [FILE]              open the editor\n"
        "       surnia COMMAND FILE ...    see 'surnia COMMAND --help'\n\n"
        f"commands:\n{commands}\nsemantics:\n{semantics}"
    )


def parse_arguments(command: str, arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(prog=f"surnia {command}", description=COMMANDS[command], allow_abbrev=False)
    add = parser.add_argument
    add("file", metavar="FILE", help="an .hkb file, an ontology or a rule file")
    match command:
        case "query":
            add("queries", metavar="QUERY", nargs="*", default=[])
            add("--output", metavar="TABLE", help="also write the answers to a .csv, .xlsx or .json file")
        case "models":
            add("--limit", type=_count, default=10, metavar="N", help="how many; 0 for all (default: 10)")
        case "satisfiable":
            add("what", metavar="WHAT")
        case "entails":
            add("other", metavar="OTHER")
        case "explain":
            add("atom", metavar="ATOM", nargs="?")
            add(
                "--limit",
                type=_count,
                default=1,
                metavar="N",
                help="how many explanations; 0 for all (default: 1)",
            )
        case "compare":
            add("query", metavar="QUERY")
        case "convert":
            add("target", metavar="OUT")
            add("--inferred", action="store_true", help="write the inferred facts instead")
        case "test":
            add("--junit", metavar="XML", help="also write a JUnit report to this file")
    if command in ("query", "compare"):
        add("--possible", action="store_true", help="also list what holds in some models only")
    add("--semantics", choices=list(SEMANTICS), metavar="NAME", help=f"one of {', '.join(SEMANTICS)}")
    add("--format", choices=["table", "json", "csv"], default="table")
    add("--timeout", type=_seconds, metavar="SECONDS")
    add("--skip-unsupported", action="store_true", help="leave out what the semantics has no meaning for")
    add("--engine", choices=ENGINES, default=ENGINES[0], help="how mknf is evaluated")
    add("--max-domain", type=_count, default=DEFAULT_MAX_DOMAIN, metavar="N", help="unnamed elements to try")
    return parser.parse_intermixed_args(arguments)


def options_of(arguments: argparse.Namespace) -> Options:
    return Options(
        semantics=arguments.semantics,
        skip_unsupported=arguments.skip_unsupported,
        possible=getattr(arguments, "possible", False),
        engine=arguments.engine,
        max_domain=arguments.max_domain,
        timeout=arguments.timeout,
    )


def requested_format(arguments: list[str]) -> str:
    """The output format, read leniently so that even wrong usage is reported in it."""
    pairs = pairwise(arguments)
    return "json" if "--format=json" in arguments or ("--format", "json") in pairs else "table"


def _count(text: str) -> int:
    if not (text.isdecimal() and len(text) < 19):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < 1e6:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds between 0 and a million")
