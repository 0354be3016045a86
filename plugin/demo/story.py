"""Two editors change the same country and draw the same place, told through the command line."""

from __future__ import annotations

import shlex
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import psycopg2

from .sample import FIELD_CREW, FISHER_BANK, JUTLAND_BANK, OFFICE, SCHEMA, edit

_COMMAND_LINE = "import sys; from geostrata.plugin.cli.main import main; sys.argv[0] = 'geostrata'; sys.exit(main())"
_MUST_ACT_FIRST = 3


class StoryError(RuntimeError):
    """A step did not end as the story expects."""


def tell(dsn: str, folder: Path) -> None:
    """Leaves `office.sqlite` and `field.sqlite` in `folder`."""

    def geostrata(*arguments: str, expect: int = 0) -> None:
        print(f"$ geostrata {shlex.join(arguments).replace('DB', '$DB', 1)}", flush=True)
        given = [dsn if argument == "DB" else argument for argument in arguments]
        status = subprocess.run([sys.executable, "-c", _COMMAND_LINE, *given], cwd=folder, check=False).returncode  # noqa: S603
        if status != expect:
            raise StoryError(f"geostrata {arguments[0]} ended with status {status}, not {expect}.")

    def sqlite(file: str, statement: str) -> None:
        print(f"{file}> {statement}", flush=True)
        edit(folder / file, statement)

    def postgres(statement: str) -> None:
        print(f"demo=> {statement}", flush=True)
        with closing(psycopg2.connect(dsn)) as connection, connection, connection.cursor() as cursor:
            cursor.execute(statement)

    _chapter("The office and the field crew each check out a working copy.")
    geostrata("checkout", "DB", SCHEMA, "office.sqlite")
    geostrata("checkout", "DB", SCHEMA, "field.sqlite")

    _chapter("Both rename the Netherlands, each in their own way. The crew also renames Norway.")
    sqlite("office.sqlite", "UPDATE countries_view SET name = 'The Netherlands' WHERE iso_a2 = 'NL'")
    sqlite("field.sqlite", "UPDATE countries_view SET name = 'Nederland' WHERE iso_a2 = 'NL'")
    sqlite("field.sqlite", "UPDATE countries_view SET name = 'Norge' WHERE iso_a2 = 'NO'")
    geostrata("status", "field.sqlite")

    _chapter("The office commits first, so the crew must update.")
    geostrata("commit", "office.sqlite", "-m", "Add the article", "--author", OFFICE)
    geostrata("commit", "field.sqlite", "-m", "Use local names", "--author", FIELD_CREW, expect=_MUST_ACT_FIRST)
    geostrata("update", "field.sqlite", expect=_MUST_ACT_FIRST)

    _chapter("The crew keeps its own name, and commits.")
    geostrata("resolve", "field.sqlite", "--take", "mine")
    geostrata("commit", "field.sqlite", "-m", "Use local names", "--author", FIELD_CREW)
    geostrata("update", "office.sqlite")

    _chapter("Provinces must not overlap. Each editor draws a survey area that is fine by itself.")
    geostrata("rule", "DB", SCHEMA)
    sqlite("office.sqlite", FISHER_BANK)
    sqlite("field.sqlite", JUTLAND_BANK)
    geostrata("commit", "office.sqlite", "-m", "Add Fisher Bank", "--author", OFFICE)
    geostrata("update", "field.sqlite", expect=_MUST_ACT_FIRST)

    _chapter("The crew clips its area to that of the office.")
    geostrata("resolve", "field.sqlite", "--repair")
    geostrata("commit", "field.sqlite", "-m", "Add Jutland Bank", "--author", FIELD_CREW)
    geostrata("update", "office.sqlite")

    _chapter("The tables are live, so any program can edit them with no checkout.")
    postgres("UPDATE world.countries SET name = 'Danmark' WHERE iso_a2 = 'DK'")

    _chapter("The history holds every step.")
    geostrata("log", "DB", SCHEMA)
    geostrata("diff", "DB", SCHEMA, "1", "trunk")


def _chapter(text: str) -> None:
    print(f"\n# {text}", flush=True)
