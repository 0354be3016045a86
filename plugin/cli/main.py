"""The `geostrata` command."""

from __future__ import annotations

import configparser
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ..core.model.deliveries import ManyDeletionsError, UnseenRowsError
from ..core.model.errors import ActionNeededError, GeostrataError
from . import administration, branches, conflicts, copies, edits, history, outside, rules
from .options import ACT_FIRST
from .output import accept_any_text, say

SECTIONS = {
    "Working copies": copies.COMMANDS,
    "Pending edits": edits.COMMANDS,
    "Conflicts": conflicts.COMMANDS,
    "Deliveries and field packages": outside.COMMANDS,
    "History": history.COMMANDS,
    "Branches and releases": branches.COMMANDS,
    "Spatial rules": rules.COMMANDS,
    "Administration": administration.COMMANDS,
}
_OVERRULED_BY = {ManyDeletionsError: "--allow-deletions", UnseenRowsError: "--add-unseen"}


class _Geostrata(click.Group):
    def main(self, args: Sequence[str] | None = None, *more: Any, **options: Any) -> Any:
        accept_any_text()
        # On Windows, click expands variables, ~ and wildcards in all arguments, unless it is handed them.
        return super().main(sys.argv[1:] if args is None else args, *more, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except GeostrataError as error:
            option = _OVERRULED_BY.get(type(error))
            say(f"{error} That is {option}." if option else error, err=True)
            ctx.exit(ACT_FIRST if isinstance(error, ActionNeededError) else 1)

    def format_commands(self, _ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, commands in SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(str(command.name), command.get_short_help_str(90)) for command in commands])


def version() -> str:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(Path(__file__).parents[2] / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


@click.group("geostrata", cls=_Geostrata, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(version(), prog_name="geostrata")
def main() -> None:
    """Version control for PostGIS layers.

    DB is a libpq connection string or URI. REV is a revision's number, a branch, a release, or a date or time.
    A composite KEY has commas between its parts.

    Exit status: 0 done; 1 refused or failed; 2 wrong usage; 3 you must act first (conflicts, or the copy is behind).
    """


for _commands in SECTIONS.values():
    for _command in _commands:
        main.add_command(_command)
