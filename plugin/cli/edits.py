"""Commands on a working copy's features and pending edits."""

from __future__ import annotations

import click

from ..core.api import WorkingCopy
from ..core.model.text import counted
from . import reports
from .options import command, json_flag, key_option, on_copy, table_option
from .output import as_json, reporting, say


@command("changes north.sqlite --table pipes")
@on_copy
@table_option
@json_flag
def changes(copy: WorkingCopy, table: str | None, json: bool) -> None:
    """List the pending edits, field by field."""
    found = copy.changes(table)
    if json:
        as_json(list(map(reports.change, found)))
    elif found:
        reports.say_changes(found)
    else:
        say("No pending changes.")


@command("discard north.sqlite --table pipes --key 212")
@on_copy
@table_option
@key_option
def discard(copy: WorkingCopy, table: str | None, key: str | None) -> None:
    """Drop pending edits: all of them, or some."""
    say(f"Discarded the edits of {counted(copy.discard(table, key), 'feature')}.")


@command('select north.sqlite plan "theme.active = true" "theme.scope = national"')
@on_copy
@click.argument("table")
@click.argument("wanted", metavar="[CONDITION]...", nargs=-1)
@json_flag
def select(copy: WorkingCopy, table: str, wanted: tuple[str, ...], json: bool) -> None:
    """List features by their own and their related features' fields."""
    found = copy.select(table, wanted)
    if json:
        as_json([{"table": feature.table, "key": feature.key, "values": dict(feature.values)} for feature in found])
    else:
        say("\n".join(f"{feature.table} {feature.key}" for feature in found) or "No feature matches.")


@command("release north.sqlite plan 12,3")
@on_copy
@click.argument("table")
@click.argument("key")
@json_flag
def release(copy: WorkingCopy, table: str, key: str, json: bool) -> None:
    """Copy a feature with its tree, as a new edition."""
    added = copy.release(table, key)
    if json:
        as_json(list(map(reports.change, added)))
    else:
        say(
            f"Released {added[0].table} {added[0].key} with {counted(len(added) - 1, 'other feature')}. "
            "Edit it, then commit."
        )


@command("check north.sqlite")
@on_copy
@json_flag
def check(copy: WorkingCopy, json: bool) -> None:
    """Test the pending edits against all rules, without committing."""
    with reporting() as progress:
        result = copy.check(progress=progress)
    if json:
        as_json(
            {
                "violations": list(map(reports.violation, result.violations)),
                "warnings": result.warnings,
                "cascaded": result.cascaded,
            }
        )
    else:
        lines = [violation.message for violation in result.violations] or ["No rule is broken."]
        say("\n".join([*lines, *(f"Warning: {warning}" for warning in result.warnings)]))
        reports.say_cascaded(result.cascaded)
    if result.violations:
        raise click.exceptions.Exit(1)


COMMANDS = [changes, discard, select, release, check]
