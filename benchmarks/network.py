"""A repository with many tables, branches and revisions, beside one with a handful; and round trips."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from geostrata import LogFilter, Repository, WorkingCopy
from support.wire import Wire

from .data import Site, edit
from .measuring import Cost, measured, median, report

_TABLE = """
    CREATE TABLE {schema}.t{n} (id serial PRIMARY KEY, name text, size real, geom geometry(Point, 2154));
    INSERT INTO {schema}.t{n} (name, geom) SELECT 'a', ST_Point(n, n) FROM generate_series(1, 100) n;"""

# Revisions without changes, which is all that opening the panel or committing sees of old ones.
_REVISIONS = """
    INSERT INTO {schema}.revisions (branch_id, kind, commit_msg)
    SELECT n % {branches} + 1, 'commit', 'Revision ' || n FROM generate_series(1, {count}) n"""


def many_of_everything(site: Site, runs: int) -> None:
    small, large = _costs(site, "few", 3, 2, 10, runs), _costs(site, "many", 200, 50, 10_000, runs)
    for name in small:
        report(f"{name}: 10,000 revisions, 50 branches, 200 tables", large[name], "10, 2 and 3", small[name])


def round_trips(site: Site) -> None:
    with site.twin() as twin:
        repository = twin.repository.historize()
        writer, reader = (repository.checkout(site.new_file()).path for _ in range(2))
        for changes in (1, 1000, 100_000):
            edit(writer, f"UPDATE parcels_view SET area = area + 1 WHERE id <= {changes}")
            with Wire(twin.dsn) as committing, Wire(twin.dsn) as updating:
                WorkingCopy(writer, dsn=committing.dsn).commit("Count")
                WorkingCopy(reader, dsn=updating.dsn).update()
            counts = f"commit {committing.round_trips}, update {updating.round_trips}"
            print(f"| Round trips, {changes:,} changes | {counts} | | |")


def _costs(site: Site, schema: str, tables: int, branches: int, revisions: int, runs: int) -> dict[str, Cost]:
    site.run(f"CREATE SCHEMA {schema}; " + "".join(_TABLE.format(schema=schema, n=n) for n in range(tables)))
    repository = Repository(site.dsn, schema).historize()
    for number in range(1, branches):
        repository.create_branch(f"branch {number}")
    site.run(_REVISIONS.format(schema=schema, branches=branches, count=revisions))
    site.rest()
    path, opening, commits = site.new_file(), [], []
    measured(partial(repository.checkout, path))
    for _ in range(runs):
        edit(path, "UPDATE t1_view SET name = name || 'a' WHERE id <= 10")
        opening.append(measured(partial(_open_panel, path)))
        commits.append(measured(partial(WorkingCopy(path).commit, "Ten points")))
    return {"What the panel loads": median(opening), "Commit": median(commits)}


def _open_panel(path: Path) -> None:
    copy = WorkingCopy(path)
    copy.changes(limit=500)
    repository = copy.repository()
    repository.log(LogFilter(copy.status().branch, inherited=True), limit=100)
    repository.branches()
