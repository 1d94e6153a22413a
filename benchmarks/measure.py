"""Timing whole processes."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process. Not measured on Windows."""
    output: str

    @property
    def json(self) -> Any:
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
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start, megabytes = time.perf_counter(), 0.0
        process = subprocess.Popen(command, stdout=output, stderr=errors, stdin=subprocess.DEVNULL)
        if sys.platform == "win32":
            process.wait()
        else:
            _, process.returncode, usage = os.wait4(process.pid, 0)
            megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        text = output.read().decode()
        if process.returncode and not text:
            raise Disagreement(f"{' '.join(command)} failed: {errors.read().decode()[-500:]}")
        return Run(seconds, megabytes, text)
