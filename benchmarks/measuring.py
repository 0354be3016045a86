"""Timing a piece of work in a process of its own, which also gives its peak memory."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

_KILOBYTES_PER_MEGABYTE = 1024


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def measured(work: Callable[[], object]) -> Cost:
    """Work that returns a float has timed its own essential part."""
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            start = time.perf_counter()
            own = work()
            os.write(writing, str(own if isinstance(own, float) else time.perf_counter() - start).encode())
        finally:
            if any(sys.exc_info()):
                traceback.print_exc()
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        answer = pipe.read()
    return Cost(float(answer), os.wait4(child, 0)[2].ru_maxrss / _KILOBYTES_PER_MEGABYTE)


def measured_command(command: Sequence[str]) -> Cost:
    return measured(lambda: subprocess.run(command, check=True))


def median(costs: Iterable[Cost]) -> Cost:
    """The median time, and the highest peak."""
    costs = list(costs)
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def report(case: str, ours: Cost, peer_name: str = "", peer: Cost | None = None) -> None:
    """Print one row of a Markdown table."""
    beside = f"{peer_name}: {peer} | {ours.seconds / peer.seconds:.2g}" if peer else " | "
    print(f"| {case} | {ours} | {beside} |", flush=True)
