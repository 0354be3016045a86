"""Commands for spatial rules."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path

import click

from ..core.api import Repository
from ..core.model import rule_settings
from ..core.model.history import TRUNK
from ..core.model.spatial_rules import RuleSetting
from ..core.model.table_settings import TableSettings
from ..core.model.text import counted
from . import output
from .options import FILE, author_option, command, json_flag, on_repository
from .output import as_json, reporting, say


@command("rule service=gis water pipes ends-on nodes --tolerance 0.01")
@on_repository
@click.argument("table", required=False)
@click.argument("demand", metavar="[valid|no-overlap|within|ends-on]", required=False)
@click.argument("other", required=False)
@click.option("--tolerance", metavar="D", help="In the units of the coordinates. Default: 0.")
@click.option("--drop", is_flag=True, help="Remove this rule.")
@click.option("--column", metavar="C", help="The geometry column of TABLE, if it has several.")
@click.option("--other-column", metavar="C", help="That of OTHER.")
@author_option
@json_flag
def rule(
    repository: Repository,
    table: str | None,
    demand: str | None,
    other: str | None,
    tolerance: str | None,
    drop: bool,
    author: str | None,
    json: bool,
    **columns: str | None,
) -> None:
    """List the spatial rules, or give a table one."""
    if table and demand:
        setting = RuleSetting(demand, other, rule_settings.distance(tolerance or ""), **columns)
        settings = TableSettings(dropped_rules=[setting]) if drop else TableSettings(rules=[setting])
        repository.configure(table, settings, author=author)
    elif drop or tolerance:
        raise click.UsageError("Name a table and its rule: valid, no-overlap, within OTHER or ends-on OTHER.")
    only = repository.layout().table(table).name if table and not demand else None
    found = [(name, one) for name, these in repository.rules().items() for one in these if only in (None, name)]
    if json:
        as_json([{"table": name, "rule": str(one), **asdict(one)} for name, one in found])
    elif found:
        degrees, shown = repository.in_degrees(), rule_settings.shown_distance
        rows = ((t, r.column, r, shown(r.tolerance, in_degrees=(t, r.column) in degrees)) for t, r in found)
        output.table(("Table", "Column", "Rule", "Tolerance"), rows)
    else:
        say("There are no spatial rules.")


@command("breaches service=gis land --out breaches.gpkg")
@on_repository
@click.argument("rev", default=TRUNK, required=False)
@click.option("--out", metavar="FILE", type=FILE, help="Also save their places as a new GeoPackage.")
@json_flag
def breaches(repository: Repository, rev: str, out: Path | None, json: bool) -> None:
    """List all that a branch holds against the spatial rules."""
    with reporting() as progress:
        found = repository.breaches(rev, out=out, progress=progress)
    if json:
        as_json([{name: getattr(one, name) for name in ("table", "key", "rule", "problem", "place")} for one in found])
    elif found:
        say("\n".join([*(one.message for one in found), f"{counted(len(found), 'problem')}."]))
    else:
        say("No rule is broken." if repository.rules() else 'There are no spatial rules. "geostrata rule" sets one.')


COMMANDS = [rule, breaches]
