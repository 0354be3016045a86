"""Daily work on 1,000 features that are spread over the whole table."""

from __future__ import annotations

import shutil
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import pygeodiff

from geostrata import WorkingCopy

from .data import Site, spatialite
from .measuring import Cost, measured, median

CHANGES = 1000

_MOVE = "UPDATE {table} SET owner = owner || '+', district = 7, geom = ST_Translate(geom, 1, 1, 0) WHERE id = ?"
_RENAME = "UPDATE parcels_view SET owner = owner || '?' WHERE id = ?"
_INSERT = """INSERT INTO {table} (district, owner, area, surveyed, built, geom)
             VALUES (7, 'New', 1.5, '2030-01-01', 1, ST_Translate(?, 3, 3, 0))"""


def costs(sites: Mapping[int, Site], runs: int) -> list[dict[str, Cost]]:
    """For each size of table. They take turns, so that a slow spell of the machine meets them all."""
    with ExitStack() as stack:
        days = [stack.enter_context(_working_day(site, size)) for size, site in sites.items()]
        turns = [[day() for day in days] for _ in range(runs)]
    return [{name: median(turn[name] for turn in size) for name in size[0]} for size in zip(*turns)]


@contextmanager
def _working_day(site: Site, size: int) -> Iterator[Callable[[], dict[str, Cost]]]:
    ids = [(n,) for n in range(1, size + 1, size // CHANGES)]
    with site.twin() as twin:
        repository = twin.historize()
        repository.create_branch("plan")
        twin.rest()
        writer, reader, plain, package = (site.new_file(suffix) for suffix in ("sqlite", "sqlite", "sqlite", "gpkg"))
        for path in (writer, reader):
            measured(partial(repository.checkout, path))
        _export(site, plain, "-f", "SQLite", "-dsco", "SPATIALITE=YES", "-lco", "GEOMETRY_NAME=geom", "-lco", "FID=id")
        _export(site, package, "-f", "GPKG", "-lco", "SPATIAL_INDEX=NO")
        edited = Path(shutil.copy(package, site.new_file("gpkg")))
        subprocess.run(
            [
                "ogrinfo",
                "-q",
                str(edited),
                "-sql",
                f"UPDATE parcels SET owner = 'Sold' WHERE id % {size // CHANGES} = 1",
            ],
            check=True,
        )
        with spatialite(writer) as connection:
            shapes = [connection.execute("SELECT geom FROM parcels_view WHERE id = ?", key).fetchone() for key in ids]

        def day() -> dict[str, Cost]:
            before = repository.revision("trunk").rev
            works = {
                "Edit": partial(_edit, writer, _MOVE.format(table="parcels_view"), ids),
                "Status": WorkingCopy(writer).status,
                "pygeodiff": partial(_geodiff, package, edited, site.new_file("diff")),
                "Commit": partial(WorkingCopy(writer).commit, "Daily"),
                "Update": WorkingCopy(reader).update,
                "Diff": partial(repository.diff, before, "trunk"),
                "Merge": repository.merge("trunk", "plan").apply,
                "Insert": partial(_edit, reader, _INSERT.format(table="parcels_view"), shapes),
                "Edit a field": partial(_edit, reader, _RENAME, ids),
                "plain edit": partial(_edit, plain, _MOVE.format(table="parcels"), ids),
                "plain insert": partial(_edit, plain, _INSERT.format(table="parcels"), shapes),
            }
            found = {name: measured(work) for name, work in works.items()}
            measured(WorkingCopy(reader).discard)
            return found

        yield day
        for path in (writer, reader, plain, package, edited):
            path.unlink()


def _export(site: Site, path: Path, *options: str) -> None:
    subprocess.run(["ogr2ogr", *options, "-nln", "parcels", str(path), f"PG:{site.dsn}", "land.parcels"], check=True)


def _edit(path: Path, statement: str, rows: list[tuple[object, ...]]) -> float:
    with spatialite(path) as connection:
        start = time.perf_counter()
        connection.executemany(statement, rows)
    return time.perf_counter() - start


def _geodiff(base: Path, edited: Path, changeset: Path) -> None:
    pygeodiff.GeoDiff().create_changeset(str(base), str(edited), str(changeset))
