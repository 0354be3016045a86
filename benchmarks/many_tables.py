"""A model of hundreds of one-row tables, each with a geometry column that takes any shape."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path

from .data import SCHEMA, Site, edit
from .measuring import Cost, measured, measured_command, median, report

FEW, MANY = 30, 300

_TABLE = """
    CREATE TABLE land.t{n} (id serial PRIMARY KEY, name text, size real, geom geometry(Geometry, 2154));
    INSERT INTO land.t{n} (name, geom) VALUES ('a', 'SRID=2154;POINT(1 1)');"""


def checkout_and_commit(empty: Site, runs: int) -> None:
    for live in (False, True):
        with empty.twin() as few, empty.twin() as many, empty.twin() as plain:
            for site, count in ((few, FEW), (many, MANY), (plain, MANY)):
                site.run("CREATE SCHEMA land;" + "".join(_TABLE.format(n=n) for n in range(count)))
                if site is not plain:
                    site.repository.historize(live=live)
                site.rest()
            turns = [(*_turn(few), *_turn(many), _copied(plain)) for _ in range(runs)]
            small_checkout, small_commit, checkout, commit, copied = map(median, zip(*turns))
            tables = f"{MANY} tables{', live' * live}"
            report(f"Check out {tables}", checkout, "`ogr2ogr -f GPKG`", copied)
            report(f"Check out {tables}", checkout, f"{FEW} tables", small_checkout)
            report(f"Commit one edit by command, {tables}", commit, f"{FEW} tables", small_commit)


def _turn(site: Site) -> tuple[Cost, Cost]:
    path = site.new_file()
    checkout = measured(partial(site.repository.checkout, path))
    measured(partial(edit, path, "UPDATE t1_view SET name = name || 'a'"))
    commit = measured_command([str(Path(sys.executable).with_name("geostrata")), "commit", str(path), "-m", "One"])
    path.unlink()
    return checkout, commit


def _copied(site: Site) -> Cost:
    return measured_command(["ogr2ogr", "-f", "GPKG", str(site.new_file("gpkg")), f"PG:{site.dsn} schemas={SCHEMA}"])
