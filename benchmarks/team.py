"""A team that commits all at once, beside one editor who makes the same commits."""

from __future__ import annotations

import multiprocessing
import time
from functools import partial
from pathlib import Path

from geostrata import WorkingCopy

from .data import Site, edit
from .measuring import measured, median, report

EDITORS, COMMITS = 16, 48


def commits(site: Site, runs: int) -> None:
    for live in (False, True):
        with site.twin() as twin:
            repository, paths = twin.repository.historize(live=live), [site.new_file() for _ in range(EDITORS)]
            for path in paths:
                measured(partial(repository.checkout, path))
            twin.rest()
            turns = [[measured(partial(_work, team)) for team in (paths, paths[:1])] for _ in range(runs)]
            together, alone = map(median, zip(*turns))
            report(f"{EDITORS} editors make {COMMITS} commits{', live' * live}", together, "one editor", alone)
            for path in paths:
                path.unlink()


def _work(paths: list[Path]) -> float:
    for path in paths:
        WorkingCopy(path).update()
    shares = [(path, range(first, COMMITS, len(paths))) for first, path in enumerate(paths)]
    with multiprocessing.get_context("fork").Pool(len(paths)) as pool:
        start = time.perf_counter()
        pool.starmap(_commit_each, shares, 1)
        return time.perf_counter() - start


def _commit_each(path: Path, parcels: range) -> None:
    for parcel in parcels:
        edit(path, f"UPDATE parcels_view SET area = area + 1 WHERE id = {parcel + 1}")
        WorkingCopy(path).commit("Resurvey", update=True)
