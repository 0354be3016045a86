"""What the capture costs other programs: the same statements on live tables and on plain ones, in turns."""

from __future__ import annotations

import time
from contextlib import closing
from functools import partial

import psycopg2

from .data import Site
from .measuring import Cost, measured, median, report

SINGLES, BULK = 500, 50_000


def direct_edits(site: Site, size: int, runs: int) -> None:
    step = size // SINGLES
    singles = [f"UPDATE land.parcels SET area = area + 1 WHERE id = {n * step + 1}" for n in range(SINGLES)]
    cases = {
        f"{SINGLES} one-row UPDATEs": (singles, runs * 3),
        f"One UPDATE of {BULK:,} rows": ([f"UPDATE land.parcels SET area = area + 1 WHERE id <= {BULK}"], runs),
        "Read a whole table": (["SELECT sum(ST_NPoints(geom)) FROM land.parcels"], runs * 3),
    }
    with site.twin() as plain, site.twin() as live:
        report(f"Historize {size:,} as live tables", measured(partial(live.repository.historize, live=True)))
        for case, (statements, times) in cases.items():
            costs: dict[Site, list[Cost]] = {live: [], plain: []}
            for side in [live, plain] * times:
                side.rest()
                costs[side].append(measured(partial(_each_committed, side, statements)))
            report(f"{case}, live, in {size:,}", median(costs[live]), "a plain table", median(costs[plain]))


def _each_committed(site: Site, statements: list[str]) -> float:
    with closing(psycopg2.connect(site.dsn)) as connection, connection.cursor() as cursor:
        connection.autocommit = True
        cursor.execute("SELECT postgis_lib_version()")
        start = time.perf_counter()
        for statement in statements:
            cursor.execute(statement)
        return time.perf_counter() - start
