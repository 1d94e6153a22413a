"""A program for clingo."""

from itertools import groupby

from reasoning.export.computations import lower_computations
from reasoning.export.source import Source, as_comment, comment, refuse, source_of
from reasoning.export.spelling import WORD, Constants, arithmetic, identifiers, printer_of, variable_names
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.program import CLASH, CLASH_ATOM, PRECEDES, Clause
from reasoning.model.rules import Atom, Comparison, Condition, Not
from reasoning.model.terms import Constant, Row, Variable
from reasoning.syntax.printer import Printer

_BITS = 32


def write(kb: KnowledgeBase, semantics: str, monitor: Monitor) -> str:
    source, printer = source_of(kb, semantics, monitor), printer_of(kb)
    if not source.is_stable and (atom := source.undefined_atom(monitor, printer)):
        refuse(
            f"Under {semantics}, {atom} is undefined, and clingo has no such truth value. "
            "Export to Prolog, or choose a semantics with stable models."
        )
    program, tables = lower_computations(source.program, _BITS, monitor)
    source = source._replace(program=program)
    writer = _Writer(source, printer)
    lines = [f"% Written by Surnia from a knowledge base under {semantics}."]
    if source.is_stable:
        lines.append("% What holds in every model: clingo --enum-mode=cautious 0 FILE (the last answer).")
    if tables:
        lines.append(
            "% The computed… tables hold results that clingo cannot compute. They fit these facts only."
        )
    lines += writer.legend()
    for _, group in groupby(program.clauses, lambda clause: id(clause.source)):
        clauses = list(group)
        lines += ["", comment(clauses[0].source, kb, printer), *dict.fromkeys(map(writer.clause, clauses))]
    facts = dict.fromkeys(writer.fact(b.predicate.name, row) for b in program.blocks for row in b.rows())
    defined = {p for clause in program.clauses for p in clause.defines}
    defined.update(block.predicate for block in program.blocks if len(block))
    lines += ["", "% Facts", *facts] if facts else []
    lines += ["", *(f"#defined {writer.words[p]}/{p.arity}." for p in source.predicates if p not in defined)]
    lines += ["#show.", *(f"#show {writer.words[p]}/{p.arity}." for p in source.shown)]
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    if "\0" in text:
        refuse("clingo's strings cannot hold a null character.")
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _name(spelled: str) -> str:
    return spelled if WORD.fullmatch(spelled) and spelled != "not" else f"name({_quoted(spelled)})"


def _word(stem: str) -> str:
    return stem[0].lower() + stem[1:] if stem[:1].isalpha() else "p_" + stem


class _Writer:
    def __init__(self, source: Source, printer: Printer) -> None:
        self.words = identifiers([p for p in source.predicates if p != CLASH], _word, ["not"])
        self._source = source
        self._printer = printer
        self._constants = Constants(printer, _BITS, _name, _quoted, _quoted)
        self._variables: dict[Variable, str] = {}

    def legend(self) -> list[str]:
        """What the shown predicates stand for, where the word does not say."""
        queries = self._source.queries
        meanings = {
            p: "?- " + self._printer.query_body(queries[p]) if p in queries else self._printer.name(p.name)
            for p in self._source.shown
        }
        return [
            as_comment(f"{self.words[p]}/{p.arity} is {text}")
            for p, text in meanings.items()
            if text != self.words[p]
        ]

    def fact(self, name: str, row: Row) -> str:
        return self._condition(Atom(name, row)) + "."

    def clause(self, clause: Clause) -> str:
        self._variables = variable_names((clause.head, clause.body))
        head = " | ".join(self._condition(atom) for atom in clause.head if atom != CLASH_ATOM)
        body = ", ".join(map(self._condition, clause.body))
        return f"{head} :- {body}.".lstrip() if body or not head else f"{head}."

    def _condition(self, condition: Condition) -> str:
        match condition:
            case Not(atom):
                return "not " + self._condition(atom)
            case Comparison(operator, left, right):
                sign = "<" if operator == PRECEDES else operator
                return f"{arithmetic(left, self._simple)} {sign} {arithmetic(right, self._simple)}"
        assert isinstance(condition, Atom)
        arguments = ", ".join(arithmetic(term, self._simple) for term in condition.arguments)
        return self.words[condition.predicate] + (f"({arguments})" if arguments else "")

    def _simple(self, term: Constant | Variable) -> str:
        return self._variables[term] if isinstance(term, Variable) else self._constants[term]
