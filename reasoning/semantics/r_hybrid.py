"""Rosati's r-hybrid knowledge bases, with stable models or read in first-order logic."""

from reasoning.checks.variables import Discipline
from reasoning.model.diagnostics import Diagnostic, warning
from reasoning.model.knowledge import KnowledgeBase
from reasoning.model.names import local_name
from reasoning.model.rules import Atom, ClassAtom, Not, RelationAtom, Rule
from reasoning.semantics.cases.clauses import Logic
from reasoning.semantics.cases.reasoner import CaseReasoner


class RHybrid(CaseReasoner):
    discipline = Discipline.DL_SAFE
    logic = Logic(unique_names=True, minimal=True)

    @classmethod
    def check(cls, kb: KnowledgeBase) -> list[Diagnostic]:
        found = super().check(kb)
        for statement in kb.rules:
            assert isinstance(statement.content, Rule)
            for condition in statement.content.body:
                match condition:
                    case Not(Atom() as atom) if kb.vocabulary.is_open(atom.predicate):
                        subject = f"{local_name(atom.name)} belongs"
                    case Not(ClassAtom() | RelationAtom()):
                        subject = "A class or property expression belongs"
                    case _:
                        continue
                message = (
                    f"{subject} to the ontology, so 'not' on it is classical: it is no default, and does not "
                    "hold just because nothing is known. For a default, choose the semantics mknf."
                )
                found.append(warning("classical-negation", message, statement.span))
        return found


class RHybridFirstOrder(CaseReasoner):
    discipline = Discipline.DL_SAFE
    logic = Logic(unique_names=True, minimal=False)
