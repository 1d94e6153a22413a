"""Timing whole processes."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
GIVE_UP_SECONDS = 100


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process. Not measured on Windows."""
    output: str

    @property
    def finished(self) -> bool:
        return self.seconds < GIVE_UP_SECONDS

    @property
    def json(self) -> Any:
        if not self.finished:
            raise Disagreement(f"a run was given up after {GIVE_UP_SECONDS} s")
        return json.loads(self.output)


class Row(NamedTuple):
    """A ratio of two measurements, and the bound that it should keep."""

    work: str
    ours: Run
    against: str
    theirs: Run
    at_most: float

    @property
    def ratio(self) -> float:
        return self.ours.seconds / self.theirs.seconds


class Disagreement(Exception):
    pass


def agree(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise Disagreement(f"{what}: Surnia has {str(ours)[:200]}, the reference {str(theirs)[:200]}")


def measure(*command: object, repeats: int = 3) -> Run:
    """The fastest of some runs. One that takes over ten seconds is not repeated."""
    runs = [_once(list(map(str, command)))]
    while len(runs) < repeats and runs[0].seconds < 10:
        runs.append(_once(list(map(str, command))))
    return min(runs)


def surnia(*arguments: object, repeats: int = 3) -> Run:
    run = measure(sys.executable, ROOT / "main.py", *arguments, "--format", "json", repeats=repeats)
    agree("errors", [d["message"] for d in run.json["diagnostics"] if d["severity"] == "error"], [])
    return run


def peer(*arguments: object) -> Run:
    return measure(sys.executable, ROOT / "benchmarks" / "peers.py", *arguments)


def counts(run: Run, truth: str = "true") -> dict[str, int]:
    """How many answers each query has."""
    return {r["query"]: sum(a["truth"] == truth for a in r["answers"]) for r in run.json["results"]}


def _once(command: list[str]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        figures = Path(folder, "figures")
        stopwatch = [
            sys.executable,
            "-S",
            str(ROOT / "benchmarks" / "stopwatch.py"),
            str(figures),
            str(GIVE_UP_SECONDS),
        ]
        done = subprocess.run([*stopwatch, *command], capture_output=True, stdin=subprocess.DEVNULL)
        seconds, megabytes = map(float, figures.read_text().split())
    if done.returncode and not done.stdout and seconds < GIVE_UP_SECONDS:
        raise Disagreement(f"{' '.join(command)} failed: {done.stderr.decode()[-500:]}")
    return Run(seconds, megabytes, done.stdout.decode())
