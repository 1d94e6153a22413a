"""Seeded random documents that use every construct of the model.

`random_document(seed)` keeps to OWL 2 DL's typing, and to SWRL. Its options add what lies beyond.
"""

import random

from reasoning.model import axioms as ax
from reasoning.model import entities as en
from reasoning.model import expressions as ex
from reasoning.model import names, rules
from reasoning.model.document import Document, Import, Statement, TableColumn, TableImport, Triple
from reasoning.model.names import XSD
from reasoning.model.terms import WILDCARD, Literal, Operation, Variable

BASE, OTHER = "http://example.org/a#", "http://example.org/b/"
KINDS = (en.Class, en.ObjectProperty, en.DataProperty, en.AnnotationProperty, en.Datatype, en.NamedIndividual)
PLAIN_NAMES = dict(
    zip(
        KINDS,
        ("A B C Café", "r s has-part", "age size", "note source", "Adult Code", "a b Mary"),
        strict=True,
    )
)
ODD_NAMES = (
    "not Not and or some only value min max o inverse Inverse Self Thing thing Nothing true True expect that "
    "Domain Range SubClassOf exists Top Class add sameAs differentFrom undefined _ _x X-1 3D a.b v1.2 a%20b "
    "EX_0001 EX_0002 string date हिन्दी 名前 e\u0301 ﬁ"
)
ODD_IRIS = ("", "relative", "urn:a b", 'http://x/<">', OTHER, "http://x/%41\\", "urn:x\n", XSD + "int")
TEXTS = (
    "",
    "a",
    "two words",
    'say "hi"',
    "a\\b",
    "it's",
    "50% {| :- .",
    "one\ntwo\t",
    "<b>&amp;",
    " é\xa0“x” 😀",
)
VALUES = (
    *(Literal(text, XSD + "integer") for text in ("0", "42", "-7", "+3", "007", "9" * 30)),
    *(Literal(text, XSD + "decimal") for text in ("1.0", "-0.50", "2", ".5")),
    *(Literal(text, XSD + "double") for text in ("1e3", "-1.5E-2", "1.5", "INF")),
    *(Literal(text, XSD + "boolean") for text in ("true", "false", "1")),
    Literal("01", XSD + "int"),
    Literal("1.5", XSD + "float"),
    Literal("2024-05-01T12:00:00Z", XSD + "dateTime"),
    Literal("chat", names.RDF_LANG_STRING, "fr"),
    Literal("colour", names.RDF_LANG_STRING, "en-gb"),
    *map(Literal, TEXTS),
)
FACETS = ("minInclusive", "maxExclusive", "minExclusive", "maxInclusive", "length", "pattern")
CHARACTERISTICS = (
    ax.FunctionalObjectProperty,
    ax.InverseFunctionalObjectProperty,
    ax.ReflexiveObjectProperty,
    ax.IrreflexiveObjectProperty,
    ax.SymmetricObjectProperty,
    ax.AsymmetricObjectProperty,
    ax.TransitiveObjectProperty,
)


class Generator:
    """`beyond_owl` adds relations, `not`, disjunction, arithmetic, queries and the rest of the header.

    `odd` adds names that look like keywords or fit no syntax, any punning, and lists that are too short.
    """

    def __init__(self, seed, *, beyond_owl=False, odd=False):
        self.random = random.Random(seed)
        self.beyond_owl, self.odd = beyond_owl, odd
        self.base = self.pick(BASE, names.DEFAULT_NAMESPACE) if beyond_owl or odd else BASE
        self.pool = {
            kind: [self.pick(self.base, self.base, OTHER) + name for name in text.split()]
            for kind, text in PLAIN_NAMES.items()
        }
        self.pool[en.Relation] = [self.base + "R", OTHER + "S"]
        self.pool[rules.Atom] = [self.base + "p", self.base + "q"]
        if odd:
            shared = [self.base + name for name in self.random.sample(ODD_NAMES.split(), 8)]
            shared += [OTHER + self.pick(*ODD_NAMES.split()), self.pick(*ODD_IRIS)]
            for pool in self.pool.values():
                pool += self.random.sample(shared, 2)

    def pick(self, *choices):
        return self.random.choice(choices)

    def one_of(self, *makers):
        return self.random.choice(makers)()

    def chance(self, probability):
        return self.random.random() < probability

    def several(self, make, least=2, most=3):
        least = 0 if self.odd and self.chance(0.15) else least
        return tuple(make() for _ in range(self.random.randint(least, most)))

    def name(self, kind):
        return self.pick(*self.pool[kind])

    def entity(self, kind):
        return kind(self.name(kind))

    def individual(self, anonymous=True):
        if anonymous and self.chance(0.1):
            return self.pick("_:x", "_:b1", *["_:a b"] * self.odd)
        return self.name(en.NamedIndividual)

    def literal(self):
        if self.odd and self.chance(0.1):
            odd_tag = Literal("x", names.RDF_LANG_STRING, "1 a")
            return self.pick(Literal("\0\r\u2028"), Literal("x", self.name(en.Datatype)), odd_tag)
        return self.pick(*VALUES)

    def constant(self):
        return self.one_of(self.individual, self.literal)

    def role(self):
        prop = self.entity(en.ObjectProperty)
        return ex.ObjectInverseOf(prop) if self.chance(0.2) else prop

    def data(self):
        return self.entity(en.DataProperty)

    def data_range(self, depth=2):
        def part():
            return self.data_range(depth - 1)

        def facet():
            return ex.FacetRestriction(XSD + self.pick(*FACETS), self.literal())

        if depth == 0 or self.chance(0.4):
            return self.pick(en.Datatype(XSD + "integer"), en.ANY_LITERAL, self.entity(en.Datatype))
        return self.one_of(
            lambda: self.pick(ex.DataIntersectionOf, ex.DataUnionOf)(self.several(part)),
            lambda: ex.DataComplementOf(part()),
            lambda: ex.DataOneOf(self.several(self.literal, 1)),
            lambda: ex.DatatypeRestriction(en.Datatype(XSD + "integer"), self.several(facet, 1, 2)),
        )

    def concept(self, depth=2):
        def part():
            return self.concept(depth - 1)

        def projection():
            arity = self.pick(2, 3)
            return ex.Projection(self.random.randint(1, arity), self.relation(arity, depth - 1))

        if depth <= 0 or self.chance(0.35):
            return self.pick(en.THING, en.NOTHING) if self.chance(0.15) else self.entity(en.Class)
        count = self.random.randint(0, 3)
        of_objects = self.pick(ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality)
        of_values = self.pick(ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality)
        return self.one_of(
            lambda: self.pick(ex.ObjectIntersectionOf, ex.ObjectUnionOf)(self.several(part)),
            lambda: ex.ObjectComplementOf(part()),
            lambda: ex.ObjectOneOf(self.several(self.individual, 1)),
            lambda: self.pick(ex.ObjectSomeValuesFrom, ex.ObjectAllValuesFrom)(self.role(), part()),
            lambda: ex.ObjectHasValue(self.role(), self.individual()),
            lambda: ex.ObjectHasSelf(self.role()),
            lambda: of_objects(count, self.role(), self.pick(en.THING, part())),
            lambda: self.pick(ex.DataSomeValuesFrom, ex.DataAllValuesFrom)(self.data(), self.data_range()),
            lambda: ex.DataHasValue(self.data(), self.literal()),
            lambda: of_values(count, self.data(), self.data_range()),
            *[projection] * self.beyond_owl,
        )

    def named_relation(self, arity):
        return en.Relation(self.name(en.Relation) + ("" if self.odd else str(arity)), arity)

    def relation(self, arity, depth=2):
        if depth <= 0 or self.chance(0.4):
            return self.one_of(lambda: self.named_relation(arity), *[self.role, self.data] * (arity == 2))
        return self.compound_relation(arity, depth)

    def compound_relation(self, arity, depth=2):
        def parts():
            return tuple(self.relation(arity, depth - 1) for _ in range(2))

        return self.one_of(
            lambda: ex.RelationTop(arity),
            lambda: ex.Selection(self.random.randint(1, arity), arity, self.concept(depth - 1)),
            lambda: ex.RelationComplementOf(self.named_relation(arity)),
            lambda: self.pick(ex.RelationIntersectionOf, ex.RelationUnionOf)(parts()),
            lambda: ex.RelationOneOf((tuple(self.individual() for _ in range(arity)),)),
        )

    def annotation_property(self):
        standard = en.AnnotationProperty(self.pick(names.RDFS_LABEL, names.RDFS_COMMENT))
        return self.pick(standard, self.entity(en.AnnotationProperty))

    def annotations(self, probability=0.2):
        return tuple(
            ax.Annotation(self.annotation_property(), self.constant(), self.annotations(0.15))
            for _ in range(self.pick(1, 1, 2) * self.chance(probability))
        )

    def schema_axiom(self):
        concept, role, data = self.concept, self.role, self.data
        note = self.entity(en.AnnotationProperty)
        return self.one_of(
            *[lambda: ax.SubClassOf(concept(), concept(3))] * 4,
            lambda: self.pick(ax.EquivalentClasses, ax.DisjointClasses)(self.several(concept)),
            lambda: ax.DisjointUnion(self.entity(en.Class), self.several(concept)),
            lambda: ax.SubObjectPropertyOf(role(), role()),
            lambda: ax.SubObjectPropertyOf(ax.ObjectPropertyChain(self.several(role)), role()),
            lambda: self.pick(ax.EquivalentObjectProperties, ax.DisjointObjectProperties)(self.several(role)),
            lambda: ax.InverseObjectProperties(role(), role()),
            lambda: self.pick(ax.ObjectPropertyDomain, ax.ObjectPropertyRange)(role(), concept()),
            lambda: self.pick(*CHARACTERISTICS)(role()),
            lambda: ax.SubDataPropertyOf(data(), data()),
            lambda: self.pick(ax.EquivalentDataProperties, ax.DisjointDataProperties)(
                (data(), *self.several(data, 1, 2))
            ),
            lambda: ax.DataPropertyDomain(data(), concept()),
            lambda: ax.DataPropertyRange(data(), self.data_range()),
            lambda: ax.FunctionalDataProperty(data()),
            lambda: ax.DatatypeDefinition(self.entity(en.Datatype), self.data_range()),
            lambda: ax.HasKey(concept(), self.several(role, 0, 2), self.several(data, 1, 2)),
            lambda: ax.SubAnnotationPropertyOf(note, self.annotation_property()),
            lambda: self.pick(ax.AnnotationPropertyDomain, ax.AnnotationPropertyRange)(
                note, self.name(en.Class)
            ),
            lambda: ax.Declaration(self.entity(self.pick(*KINDS))),
        )

    def assertion(self):
        one = self.individual
        return self.one_of(
            lambda: ax.ClassAssertion(self.concept(), one()),
            lambda: self.pick(ax.SameIndividual, ax.DifferentIndividuals)(self.several(one)),
            lambda: self.pick(ax.ObjectPropertyAssertion, ax.NegativeObjectPropertyAssertion)(
                self.role(), one(), one()
            ),
            lambda: self.pick(ax.DataPropertyAssertion, ax.NegativeDataPropertyAssertion)(
                self.data(), one(), self.literal()
            ),
            lambda: ax.AnnotationAssertion(
                self.annotation_property(), self.name(self.pick(*KINDS)), self.constant()
            ),
        )

    def relation_axiom(self):
        arity = self.pick(2, 3)
        proper = self.one_of(lambda: self.named_relation(arity), lambda: self.compound_relation(arity))
        return self.one_of(
            lambda: ax.Declaration(self.named_relation(arity)),
            lambda: ax.SubRelationOf(*self.pick(lambda x: x, reversed)((proper, self.relation(arity)))),
            lambda: ax.RelationAssertion(proper, tuple(self.constant() for _ in range(arity))),
        )

    def variable(self):
        odd = ["True", "not", "Not", "my-var", "X-1", "a b", "1", "_1", "e\u0301"] * self.odd
        return Variable(self.pick("x", "y", "X", "Age", *odd))

    def term(self, constant, depth=2):
        if self.beyond_owl and depth and self.chance(0.15):
            operator = self.pick("+", "-", "*", "/")
            count = self.pick(1, 2) if operator == "-" else 2
            return Operation(operator, tuple(self.term(self.literal, depth - 1) for _ in range(count)))
        if self.beyond_owl and self.chance(0.05):
            return WILDCARD
        return self.variable() if self.chance(0.7) else constant()

    def atom(self):
        def one():
            return self.term(lambda: self.individual(self.beyond_owl))

        def value():
            return self.term(self.literal)

        def class_atom():
            concept = self.concept()
            is_named = isinstance(concept, en.Class)
            return rules.Atom(concept.iri, (one(),)) if is_named else rules.ClassAtom(concept, one())

        built_in = self.pick(names.SWRLB + "add", names.SWRLB + "lessThan", OTHER + "custom")
        beyond = (
            lambda: rules.Atom(self.name(rules.Atom), self.several(lambda: self.term(self.constant), 0)),
            lambda: rules.Comparison(self.pick("=", "!=", "<", "<=", ">", ">="), one(), value()),
            lambda: rules.RelationAtom(self.compound_relation(3), (one(), one(), one())),
            lambda: rules.RelationAtom(
                ex.RelationComplementOf(self.one_of(self.role, self.data)), (one(), one())
            ),
            lambda: rules.RelationAtom(ex.ObjectInverseOf(self.entity(en.ObjectProperty)), (one(), one())),
        )
        return self.one_of(
            class_atom,
            class_atom,
            lambda: rules.Atom(self.name(en.ObjectProperty), (one(), one())),
            lambda: rules.Atom(self.name(en.DataProperty), (one(), value())),
            lambda: rules.DataRangeAtom(self.data_range(), value()),
            lambda: rules.BuiltInAtom(built_in, self.several(value)),
            lambda: self.pick(rules.SameIndividualAtom, rules.DifferentIndividualsAtom)(one(), one()),
            *beyond * self.beyond_owl,
        )

    def condition(self):
        return rules.Not(self.atom()) if self.beyond_owl and self.chance(0.2) else self.atom()

    def rule(self):
        head, body = self.several(self.condition, 0, 2), self.several(self.condition, 0, 3)
        is_disjunctive = self.beyond_owl and (len(head) > 1 or self.odd) and self.chance(0.4)
        return rules.Rule(head, body, is_disjunctive)

    def query(self):
        def body():
            return (self.condition(), *self.several(self.condition, 1, 2), rules.Atom(self.name(rules.Atom)))

        def answer():
            row = tuple(self.constant() for _ in query.variables)
            return rules.ExpectedAnswer(row, self.pick("true", "undefined", "possible"))

        query = rules.Query((body(), *self.several(body, 0, 1)))
        return rules.Query(query.alternatives, self.several(answer, 0, 2)) if self.chance(0.5) else query

    def statement(self):
        beyond = (self.relation_axiom, self.query) * self.beyond_owl
        content = self.one_of(*[self.schema_axiom] * 4, *[self.assertion] * 2, self.rule, *beyond)
        return Statement(content, self.annotations())

    def document(self, size=20, declared=True):
        statements = [self.statement() for _ in range(size)]
        if declared:
            statements += [Statement(ax.Declaration(kind(iri))) for kind in KINDS for iri in self.pool[kind]]
        document = Document(
            iri="http://example.org/a",
            version_iri=self.pick(None, "http://example.org/a/1"),
            prefixes={"": BASE} if self.base == BASE else {},
            annotations=list(self.annotations(0.5)),
            statements=list(dict.fromkeys(statements)),
        )
        if self.chance(0.7):
            document.prefixes[self.pick("ex", *["Class", "a.b", "j.0", "xsd"] * self.odd)] = OTHER
        if self.beyond_owl:
            document.semantics = self.pick(None, "mknf", "g-hybrid")
        return document

    def header_extras(self, document):
        """Imports, tables and kept triples, which name files that are not there."""
        path = self.pick("a.csv", "dir\\new.csv", 'a "b".xlsx', "a\tb\\\\u0041")
        document.imports = dict.fromkeys([Import(path, False), Import(self.pick(BASE, *ODD_IRIS), True)])
        columns = (
            TableColumn("item", "individual"),
            TableColumn("unit price", XSD + "int"),
            TableColumn("n"),
        )
        table = TableImport(
            self.name(rules.Atom), path, columns[: self.pick(0, 3)], self.pick("", "May 2024")
        )
        document.tables = dict.fromkeys([table])
        document.triples = [Triple(self.individual(), self.name(en.ObjectProperty), self.constant())]
        return document


def random_document(seed, size=20, *, declared=True, beyond_owl=False, odd=False):
    return Generator(seed, beyond_owl=beyond_owl, odd=odd).document(size, declared)
