"""Limits on the time and the memory of a process that reasons."""

import sys

from reasoning.model import limits
from reasoning.model.diagnostics import Diagnostic, error

OUT_OF_MEMORY = error(
    "limit",
    f"Reasoning ran out of memory ({limits.MAX_MEMORY_BYTES >> 30} GB, or less if the system says so). "
    "Look for a rule that joins large predicates on few shared variables.",
)


def timed_out(seconds: float) -> Diagnostic:
    return error("timeout", f"No result within {seconds:g} s.")


def cap_memory() -> None:
    """Make allocations past the limit fail with `MemoryError`, before the system starts to swap.

    Only Linux enforces this for all kinds of allocation.
    """
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY or soft > limits.MAX_MEMORY_BYTES:
            resource.setrlimit(resource.RLIMIT_DATA, (limits.MAX_MEMORY_BYTES, hard))
