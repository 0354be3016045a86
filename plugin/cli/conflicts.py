"""Commands to see and decide a working copy's conflicts."""

from __future__ import annotations

import click

from ..core.api import WorkingCopy
from ..core.model import names
from ..core.model.conflicts import Side
from ..core.model.errors import InvalidInputError
from ..core.model.text import counted
from ..core.model.values import Value
from . import reports
from .options import SIDE, Pairs, command, json_flag, key_option, on_copy, table_option
from .output import as_json, say


@command("conflicts north.sqlite")
@on_copy
@json_flag
def conflicts(copy: WorkingCopy, json: bool) -> None:
    """List the conflicts, with base, mine and theirs."""
    found = copy.conflicts()
    if json:
        as_json(list(map(reports.conflict, found)))
    elif found:
        reports.say_conflicts(found)
    else:
        say("No conflicts.")


@command("resolve north.sqlite --take theirs --table pipes --key 212 --field diameter")
@on_copy
@click.option("--take", type=SIDE, help="The side that wins.")
@table_option
@key_option
@click.option("--field", "fields", metavar="F", multiple=True, help="Take that side for these fields only.")
@click.option(
    "--set",
    "typed",
    metavar="F VALUE",
    nargs=2,
    multiple=True,
    help="Give a field a value of your own; a shape as WKT.",
)
@click.option("--combine", metavar="F", multiple=True, help="Use the geometry with both sides' changes.")
@click.option("--repair", is_flag=True, help="Use the repair of each spatial conflict that has one.")
@click.option("--undo", is_flag=True, help="Take back the latest decision instead.")
def resolve(
    copy: WorkingCopy,
    take: str | None,
    table: str | None,
    key: str | None,
    fields: tuple[str, ...],
    typed: Pairs,
    combine: tuple[str, ...],
    repair: bool,
    undo: bool,
) -> None:
    """Decide conflicts: all of them, by table, by feature or by field."""
    if undo:
        say("Took back the latest decision." if copy.undo_resolve() else "There is no decision to take back.")
        return
    if not (take or typed or combine or repair) or (fields and not take):
        raise click.UsageError("Give --take mine or --take theirs.")
    if (key and not table) or ((typed or combine) and not key):
        raise click.UsageError("--key needs --table; --set and --combine need both.")
    choices: dict[str, Side | Value] = {**{field: Side.named(take or "") for field in fields}, **dict(typed)}
    for field in combine:
        offered = {f: shape for conflict in copy.conflicts(table, key) for f, shape in conflict.combined.items()}
        choices[field] = names.match(field, offered)
        if choices[field] is None:
            raise InvalidInputError(f"The two edits of {field} do not combine into a valid geometry. Take a side.")
    count = copy.resolve(None if fields else take, table=table, key=key, fields=choices, repair=repair)
    say(f"Resolved {counted(count, 'conflict')}; {copy.status(offline=True).conflicts} left.")
    if not (key or fields) and copy.conflicts(table):
        say('Those cannot be decided this way. "geostrata conflicts" lists what each one allows.')


COMMANDS = [conflicts, resolve]
