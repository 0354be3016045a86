"""The panel of a repository with many tables, branches and revisions, beside one with a handful."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from geostrata import Repository, WorkingCopy

from .data import Site, edit
from .measuring import Cost, Stopwatch, measured, measured_parts, median, report, start_qgis

_TABLE = """
    CREATE TABLE {schema}.t{n} (id serial PRIMARY KEY, name text, size real, geom geometry(Point, 2154));
    INSERT INTO {schema}.t{n} (name, geom) SELECT 'a', ST_Point(n, n) FROM generate_series(1, 100) n;"""

# Revisions without changes, which is all that opening the panel or committing sees of old ones.
_REVISIONS = """
    INSERT INTO {schema}.revisions (branch_id, kind, commit_msg)
    SELECT n % {branches} + 1, 'commit', 'Revision ' || n FROM generate_series(1, {count}) n"""

_EDIT = "UPDATE t1_view SET name = name || 'a' WHERE id <= 10"


def many_of_everything(site: Site, runs: int) -> None:
    paths = [_working_copy(site, "few", 3, 2, 10), _working_copy(site, "many", 200, 50, 10_000)]
    turns = [[_costs(path) for path in paths] for _ in range(runs)]
    for name in turns[0][0]:
        small, large = (median(turn[side][name] for turn in turns) for side in range(2))
        report(f"{name}: 10,000 revisions, 50 branches, 200 tables", large, "10, 2 and 3", small)


def _working_copy(site: Site, schema: str, tables: int, branches: int, revisions: int) -> Path:
    site.run(f"CREATE SCHEMA {schema}; " + "".join(_TABLE.format(schema=schema, n=n) for n in range(tables)))
    repository, path = Repository(site.dsn, schema).historize(live=site.live), site.new_file()
    for number in range(1, branches):
        repository.create_branch(f"branch {number}")
    site.run(_REVISIONS.format(schema=schema, branches=branches, count=revisions))
    site.rest()
    measured(partial(repository.checkout, path))
    return path


def _costs(path: Path) -> dict[str, Cost]:
    edit(path, _EDIT)
    scripted = measured(partial(WorkingCopy(path).commit, "Ten points"))
    edit(path, _EDIT)
    return {**measured_parts(partial(_at_the_panel, path)), "Commit from a script": scripted}


def _at_the_panel(path: Path, watch: Stopwatch) -> None:
    """Each part lasts until all tasks have ended, and the panel and the layers show the outcome."""
    start_qgis(path.parent)
    from support.qgis_window import open_desk

    desk = open_desk()
    with watch.timing("Load all layers"):
        desk.open(WorkingCopy(path))
    desk.plugin.bench.state.turn_to(None)
    desk.wait()
    with watch.timing("Open the panel"):
        desk.select(path.stem).tab("History")
    desk.panel.click("Commit…")
    dialog = desk.dialog("Commit").fill("Message", "Ten points")
    with watch.timing("Commit in the panel"):
        dialog.click("Commit")
    if desk.copy().status(offline=True).counts.total:
        raise RuntimeError(f"Nothing was committed: {desk.message}")
