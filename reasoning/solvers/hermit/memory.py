"""Fitting Java into the process's memory limits. Left to itself it would pass them, and abort the process."""

import sys
from contextlib import suppress

from reasoning.model.diagnostics import LimitError, error

_MB = 1 << 20
_BESIDE_HEAP = 500 * _MB
"""Libraries, classes, compiled code and stacks."""
_SMALLEST_HEAP = 64 * _MB


def memory_options() -> list[str]:
    """Java's heap may have half of the machine's memory, and two thirds of what the limits leave."""
    options, room = ["-XX:MaxRAMPercentage=50"], _room()
    if room is None:
        return options
    heap = (room - _BESIDE_HEAP) * 2 // 3
    if heap < _SMALLEST_HEAP:
        message = f"This ontology needs HermiT, and the memory limit leaves it only {room // _MB:,} MB."
        raise LimitError(error("limit", message))
    reserves = ["-XX:CompressedClassSpaceSize=64m", "-XX:ReservedCodeCacheSize=64m"]
    return [*options, f"-XX:ErgoHeapSizeLimit={heap // _MB}m", *reserves]


def _room() -> int | None:
    """How many more bytes the process may map, or None if it has no limit that is enforced."""
    rooms = []
    if sys.platform == "linux":
        import ctypes
        import resource

        for limit, field in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            if (allowed := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
                rooms.append(allowed - _mapped(field))
        if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
            # M_ARENA_MAX: glibc would reserve 64 MB of addresses for each of Java's threads.
            with suppress(AttributeError):
                ctypes.CDLL(None).mallopt(-8, 1)
    return min(rooms, default=None)


def _mapped(field: str) -> int:
    with suppress(OSError), open("/proc/self/status", encoding="ascii", errors="replace") as file:
        for line in file:
            if line.startswith(field + ":"):
                return int(line.split()[1]) << 10
    return 0
