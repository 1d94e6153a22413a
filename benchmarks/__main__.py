"""Run Surnia and its peers as whole processes, check that they agree, and print the ratios."""

import argparse
import compileall
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import generated, ontologies
from benchmarks.measure import ROOT, Disagreement, Row, Run

GENERATED = (generated.start, generated.game, generated.equality, generated.colouring, generated.school)
ON_LUBM = (ontologies.lubm, ontologies.ground, ontologies.explanation, ontologies.disjunctive)
NAMES = [benchmark.__name__ for benchmark in (*GENERATED, *ON_LUBM)] + ["classify", "pizza", "editor"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=NAMES, default=NAMES, metavar="NAME", help=", ".join(NAMES)
    )
    parser.add_argument("--lubm", type=Path, help="a folder with LUBM(1,0) and a lubm.hkb that imports it")
    parser.add_argument(
        "--classify", type=Path, nargs="+", default=[], metavar="FILE", help="ontologies to classify"
    )
    parser.add_argument("--pizza", type=Path, metavar="FILE", help="the pizza ontology")
    options = parser.parse_args()

    chosen: list[tuple[str, Callable[[Path], Iterator[Row]]]] = [(b.__name__, b) for b in GENERATED]
    chosen += [(b.__name__, partial(b, source=options.lubm)) for b in ON_LUBM if options.lubm]
    chosen += [("classify", partial(ontologies.classify, ontology=file)) for file in options.classify]
    chosen += [("pizza", partial(ontologies.pizza, ontology=options.pizza))] * bool(options.pizza)
    if skipped := [name for name in options.only if name not in dict(chosen) and name != "editor"]:
        print(f"Skipped for want of their files: {', '.join(skipped)}", file=sys.stderr)

    # An installed Surnia has its bytecode, even where the environment forbids writing it.
    for package in ("editor", "reasoning"):
        compileall.compile_dir(ROOT / package, quiet=1)
    print("| Work | Surnia | Against | | Ratio | Target |\n|---|---|---|---|---|---|", flush=True)
    agreed = True
    for name, benchmark in chosen:
        with tempfile.TemporaryDirectory() as folder:
            try:
                for row in benchmark(Path(folder)) if name in options.only else ():
                    print(_line(row), flush=True)
            except Disagreement as problem:
                print(f"{name}: {problem}", file=sys.stderr)
                agreed = False
    if "editor" in options.only:
        files = ["--lubm", options.lubm.resolve()] if options.lubm else []
        files += ["--ontology", options.classify[0].resolve()] if options.classify else []
        agreed &= not subprocess.call([sys.executable, "-m", "benchmarks.editor", *files], cwd=ROOT)
    return int(not agreed)


def _line(row: Row) -> str:
    target = f"≤ {row.at_most:.2g}" + ", missed" * (row.ratio > row.at_most)
    cells = (row.work, _cost(row.ours), row.against, _cost(row.theirs), f"{row.ratio:.3g}", target)
    return f"| {' | '.join(cells)} |"


def _cost(run: Run) -> str:
    if not run.finished:
        return f"given up after {run.seconds:.0f} s"
    return f"{run.seconds:.3g} s" + f", {run.megabytes:,.0f} MB" * bool(run.megabytes)


if __name__ == "__main__":
    sys.exit(main())
