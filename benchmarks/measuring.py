"""Timing a piece of work in a process of its own, which also gives its peak memory."""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import time
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

_KILOBYTES_PER_MEGABYTE = 1024

# Python must not destroy the application; its process ends without that.
_kept: list[object] = []


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


class Stopwatch:
    """Times named parts of a piece of work. A part that is timed again and again gets its median."""

    def __init__(self) -> None:
        self.times: dict[str, list[float]] = defaultdict(list)

    @contextmanager
    def timing(self, part: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.times[part].append(time.perf_counter() - start)


def measured_parts(work: Callable[[Stopwatch], object]) -> dict[str, Cost]:
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            watch = Stopwatch()
            work(watch)
            os.write(writing, json.dumps(watch.times).encode())
        finally:
            if any(sys.exc_info()):
                traceback.print_exc()
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        times = json.load(pipe)
    megabytes = os.wait4(child, 0)[2].ru_maxrss / _KILOBYTES_PER_MEGABYTE
    return {part: Cost(statistics.median(seconds), megabytes) for part, seconds in times.items()}


def measured(work: Callable[[], object]) -> Cost:
    """Work that returns a float has timed its own essential part."""

    def whole(watch: Stopwatch) -> None:
        with watch.timing("whole"):
            own = work()
        if isinstance(own, float):
            watch.times["whole"] = [own]

    return measured_parts(whole)["whole"]


def start_qgis(profile: Path) -> None:
    """For work that is being measured, so that only its process carries QGIS."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = str(profile)
    from qgis.core import QgsApplication

    _kept.append(QgsApplication([], True))
    QgsApplication.initQgis()


def measured_command(command: Sequence[str]) -> Cost:
    return measured(lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL))


def median(costs: Iterable[Cost]) -> Cost:
    """The median time, and the highest peak."""
    costs = list(costs)
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def report(case: str, ours: Cost, peer_name: str = "", peer: Cost | None = None) -> None:
    """Print one row of a Markdown table."""
    beside = f"{peer_name}: {peer} | {ours.seconds / peer.seconds:.3g}" if peer else " | "
    print(f"| {case} | {ours} | {beside} |", flush=True)
