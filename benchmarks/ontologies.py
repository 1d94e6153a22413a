"""Benchmarks on ontologies that the user supplies: LUBM, pizza, and any to classify."""

import random
import re
import shutil
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

import pyoxigraph as ox

import reasoning
from benchmarks.generated import write
from benchmarks.measure import Row, Run, agree, counts, peer, surnia
from benchmarks.peers import UB
from reasoning.model.digraph import reachable
from reasoning.model.names import OWL, OWL_NOTHING, OWL_THING

DISJUNCTIONS = """[tbox]
ub:Student SubClassOf ub:GraduateStudent or ub:UndergraduateStudent
ub:Professor SubClassOf ub:FullProfessor or ub:AssociateProfessor or ub:AssistantProfessor
ub:ResearchAssistant SubClassOf ub:LabAssistant or ub:FieldAssistant
ub:LabAssistant SubClassOf ub:Funded
ub:FieldAssistant SubClassOf ub:Funded
"""
VEGETARIAN = """[rules]
animal(X) :- (hasTopping some (MeatTopping or FishTopping))(X).
vegetarian(X) :- Pizza(X), not animal(X).
"""


def lubm(folder: Path, source: Path) -> Iterator[Row]:
    runs = []
    for copies in (1, 10):
        target = _scaled(source, copies, folder / f"lubm{copies}")
        files, work = sorted(target.glob("*.owl")), f"LUBM, {copies * 100_000:,} facts, mknf"
        runs.append(ours := surnia("query", target / "lubm.hkb"))
        yield Row(work, ours, "reading with pyoxigraph", peer("floor", *files), 4)
        theirs = peer("reasonable", _merged(files, target / "all.ttl"))
        found = counts(ours)
        agree("LUBM", {"students": found["ub:Student(?x)"], "unadvised": found["unadvised(X)"]}, theirs.json)
        yield Row(work, ours, "reasonable", theirs, 0.5)
    yield Row("LUBM, 1,000,000 facts, mknf", runs[1], "100,000 facts", runs[0], 12)


def ground(_: Path, source: Path) -> Iterator[Row]:
    """In one process, since the knowledge base is to be loaded already."""
    kb = reasoning.load(source / "lubm.hkb")
    students = [a.values[0] for a in kb.query("ub:Student(X)").results[0].answers[::250]]

    def typical(engine: str) -> Run:
        runs = []
        for student in students:
            start = time.perf_counter()
            answers = kb.query(f"unadvised({student})", engine=engine).results[0].answers
            runs.append((time.perf_counter() - start, len(answers)))
        return Run(sorted(runs)[len(runs) // 2][0], 0, str([found for _, found in runs]))

    top_down, bottom_up = typical("slg"), typical("bottom-up")
    agree("ground answers", top_down.output, bottom_up.output)
    yield Row("a ground query on loaded LUBM, SLG(O)", top_down, "bottom-up", bottom_up, 1 / 20)


def explanation(_: Path, source: Path) -> Iterator[Row]:
    file = source / "lubm.hkb"
    answered = surnia("query", file, "unadvised(X)", repeats=5)
    student = answered.json["results"][0]["answers"][0]["values"][0]
    explained = surnia("explain", file, f"unadvised({student})", repeats=5)
    agree("the kind of explanation", explained.json["explanations"][0]["tree"]["reason"], "rule")
    yield Row("explaining an answer on LUBM", explained, "answering its query", answered, 1)


def disjunctive(folder: Path, source: Path) -> Iterator[Row]:
    target = _scaled(source, 1, folder / "disjunctive")
    extra = write(target, "extra.hkb", f"@prefix ub: <{UB}>\n{DISJUNCTIONS}")
    file = write(target, "main.hkb", f"{(target / 'lubm.hkb').read_text()}?- ub:Funded(X).\n{DISJUNCTIONS}")
    ours = surnia("query", file)
    theirs = peer(
        "hermit", _merged([*target.glob("*.owl"), extra], target / "all.nt"), UB + "Student", UB + "Funded"
    )
    if theirs.finished:
        expected = theirs.json
    else:  # The axioms add no student, and fund exactly the research assistants.
        plain = surnia("query", target / "lubm.hkb", "ub:Student(X)", "ub:ResearchAssistant(X)", repeats=1)
        expected = list(counts(plain).values())
    agree("students, and the funded", [counts(ours)[q] for q in ("ub:Student(?x)", "ub:Funded(X)")], expected)
    yield Row("LUBM with disjunctive axioms, mknf", ours, "owlready2 with HermiT", theirs, 1 / 3)


def classify(folder: Path, ontology: Path) -> Iterator[Row]:
    ours = surnia("classify", ontology)
    theirs = peer("hermit", _merged([ontology], folder / "classify.nt"))
    pairs = ours.json["subclasses"] + [
        [a, b] for group in ours.json["equivalent"] for a in group for b in group
    ]
    agree("subsumptions that only one side has", _closure(pairs) ^ _closure(theirs.json), set())
    yield Row(f"classifying {ontology.name}", ours, "owlready2 with HermiT", theirs, 0.5)


def pizza(folder: Path, ontology: Path) -> Iterator[Row]:
    """200 pizzas of named kinds, and a default rule."""
    hierarchy = reasoning.load(ontology).classify()
    kinds = sorted(sub for sub, sup in _closure(hierarchy.subclasses) if sup.endswith("#NamedPizza"))
    namespace, rng = kinds[0].partition("#")[0] + "#", random.Random(1)
    head = f"@prefix : <{namespace}>\n"
    menu = "[abox]\n" + "".join(f"<{rng.choice(kinds)}>(order{n})\n" for n in range(200))
    shutil.copyfile(ontology, folder / ontology.name)
    file = write(folder, "pizzas.hkb", f'{head}@import "{ontology.name}"\n{menu}{VEGETARIAN}')
    animal = "[tbox]\nAnimalPizza EquivalentTo hasTopping some (MeatTopping or FishTopping)\n"
    merged = _merged([ontology, write(folder, "menu.hkb", head + menu + animal)], folder / "pizzas.nt")
    ours, theirs = surnia("query", file, "vegetarian(X)"), peer("hermit", merged, namespace + "AnimalPizza")
    if theirs.finished:
        agree("vegetarian pizzas", counts(ours)["vegetarian(X)"], 200 - theirs.json[0])
    yield Row("200 pizzas and a default, mknf", ours, "realising with HermiT", theirs, 3)


def _closure(pairs: Iterable[Iterable[str]]) -> set[tuple[str, str]]:
    above: dict[str, list[str]] = {}
    for sub, sup in pairs:
        above.setdefault(sub, []).append(sup)
    found = {(sub, sup) for sub in above for sup in reachable(above, [sub]) if sub != sup}
    return {pair for pair in found if not {OWL_THING, OWL_NOTHING}.intersection(pair)}


def _scaled(source: Path, copies: int, target: Path) -> Path:
    """LUBM's one university, again and again under other numbers."""
    target.mkdir(exist_ok=True)
    for name in ("univ-bench.owl", "catalog-v001.xml"):
        shutil.copyfile(source / name, target / name)
    imports = []
    for number in range(copies):
        for file in sorted(source.glob("University0_*.owl")):
            name = file.name.replace("University0", f"University{number}")
            write(target, name, re.sub(r"University0\b", f"University{number}", file.read_text()))
            imports.append(f'@import "{name}"\n')
    write(
        target, "lubm.hkb", "".join(imports) + re.sub(r"@import.*\n", "", (source / "lubm.hkb").read_text())
    )
    return target


def _merged(files: Iterable[Path], target: Path) -> Path:
    """One N-Triples file, without imports or ontology names, which every peer reads offline."""
    quads: list[ox.Quad] = []
    for file in files:
        if file.name.startswith("University"):
            quads += ox.parse(path=file, format=ox.RdfFormat.RDF_XML, base_iri="http://example.org/")
        else:
            reasoning.load(file).save(target.with_suffix(".part.nt"))
            quads += ox.parse(path=target.with_suffix(".part.nt"), lenient=True, rename_blank_nodes=True)
    dropped = (ox.NamedNode(OWL + "imports"), ox.NamedNode(OWL + "Ontology"))
    kept = (quad.triple for quad in quads if quad.predicate not in dropped and quad.object not in dropped)
    ox.serialize(kept, str(target), ox.RdfFormat.N_TRIPLES)
    return target
