"""A tabled program for SWI-Prolog and XSB.

Every predicate gets a prefix, so that none redefines or calls one of Prolog's own.
"""

from collections import Counter

from reasoning.export.computations import lower_computations
from reasoning.export.source import Source, as_comment, comment, refuse, source_of
from reasoning.export.spelling import (
    WORD,
    Constants,
    arithmetic,
    identifiers,
    printer_of,
    prolog_comparison,
    variable_names,
)
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.monitor import Monitor
from reasoning.model.node import walk
from reasoning.model.program import CLASH, Clause
from reasoning.model.rules import Atom, Condition, Not
from reasoning.model.terms import Constant, Predicate, Variable
from reasoning.solvers.conditions import schedule
from reasoning.syntax.printer import Printer
from reasoning.translate.doubling import general_atom, hint_of

_BITS = 60
"""XSB's integers are bounded."""


def write(kb: KnowledgeBase, semantics: str, monitor: Monitor) -> str:
    source, printer = source_of(kb, semantics, monitor), printer_of(kb)
    for clause in source.program.clauses:
        if len(clause.head) > 1 and clause.source:
            refuse("Prolog has no disjunctive heads. Export to clingo.", clause.source.span)
    source.program.clauses = [
        Clause(c.head or (Atom(CLASH.name),), c.body, c.source) for c in source.program.clauses
    ]
    if source.is_stable and (atom := source.undefined_atom(monitor, printer)):
        refuse(
            f"Under {semantics}, {atom} depends on a choice between models, and Prolog computes the "
            "well-founded model only. Export to clingo, or choose worl-wf or mknf."
        )
    program, tables = lower_computations(source.program, _BITS, monitor)
    source = source._replace(program=program)
    writer = _Writer(source, printer)
    lines = [f"% Written by Surnia from a knowledge base under {semantics}, for SWI-Prolog and XSB."]
    for goal, query in source.queries.items():
        lines.append(as_comment(f"{writer.words[goal]}/{goal.arity} is ?- {printer.query_body(query)}"))
    if CLASH in writer.words:
        lines.append(
            "% If inconsistent/0 is true, the knowledge base has no model, and the answers mean nothing."
        )
    if tables:
        lines.append(
            "% The kb_computed tables hold results that Prolog cannot compute. They fit these facts only."
        )
    return "\n".join([*lines, *writer.definitions()]) + "\n"


def _quoted(text: str) -> str:
    """ISO escapes keep the file in ASCII, so that no system needs to be told its encoding."""
    return "'" + "".join(c if " " <= c <= "~" and c not in "'\\" else f"\\x{ord(c):x}\\" for c in text) + "'"


def _name(spelled: str) -> str:
    return spelled if WORD.fullmatch(spelled) else _quoted(spelled)


class _Writer:
    def __init__(self, source: Source, printer: Printer) -> None:
        self.words = identifiers(source.predicates, lambda stem: "kb_" + stem)
        self.words.update({goal: hint_of(goal.name) for goal in source.queries})
        if CLASH in self.words:
            self.words[CLASH] = "inconsistent"
        self._source = source
        self._printer = printer
        self._constants = Constants(printer, _BITS, _name, lambda text: f"text({_quoted(text)})", _quoted)
        self._variables: dict[Variable, str] = {}

    def definitions(self) -> list[str]:
        """Each predicate's clauses stand together. One that has none is defined to fail."""
        program = self._source.program
        groups: dict[Predicate, dict[str, None]] = {predicate: {} for predicate in self._source.predicates}
        for clause in program.clauses:
            note = [comment(clause.source, self._source.kb, self._printer)] if clause.source else []
            groups[clause.defines[0]].update(dict.fromkeys([*note, self._clause(clause)]))
        for block in program.blocks:
            groups[block.predicate].update(
                (self._atom(Atom(block.name, row)) + ".", None) for row in block.rows()
            )
        lines = ["", *(f":- table {self.words[p]}/{p.arity}." for p in groups)]
        for predicate, group in groups.items():
            self._variables = dict.fromkeys(variable_names(general_atom(predicate)), "_")
            lines += ["", *(group or [f"{self._atom(general_atom(predicate))} :- fail."])]
        return lines

    def _clause(self, clause: Clause) -> str:
        """Atoms come first and `tnot` last, when it is ground."""
        uses = Counter(node for node in walk((clause.head, clause.body)) if isinstance(node, Variable))
        names = variable_names((clause.head, clause.body))
        self._variables = {variable: name if uses[variable] > 1 else "_" for variable, name in names.items()}
        plan = schedule(clause.body)
        body = [self._atom(condition) for condition in plan.lookups if not isinstance(condition, Not)]
        body += [prolog_comparison(step.condition, step.outputs, self._operand) for step in plan.computations]
        body += [
            f"tnot({self._atom(condition.atom)})" for condition in plan.lookups if isinstance(condition, Not)
        ]
        return self._atom(clause.head[0]) + (" :- " + ", ".join(body) if body else "") + "."

    def _atom(self, atom: Condition) -> str:
        assert isinstance(atom, Atom)
        arguments = ", ".join(arithmetic(term, self._simple) for term in atom.arguments)
        return self.words[atom.predicate] + (f"({arguments})" if arguments else "")

    def _simple(self, term: Constant | Variable) -> str:
        return self._variables[term] if isinstance(term, Variable) else self._constants[term]

    def _operand(self, term: Constant | Variable) -> str:
        """A name may be one of Prolog's operators."""
        return f"({self._simple(term)})" if isinstance(term, str) else self._simple(term)
