"""A short history of the world, on live tables: three commits, a release, a branch and a spatial rule."""

from __future__ import annotations

import tempfile
from pathlib import Path

from ..core.api import Repository, WorkingCopy
from ..core.local.file import database
from ..core.local.file.sql import Sql
from ..core.model.spatial_rules import RuleSetting
from ..core.model.table_settings import TableSettings
from .world import load_world

SCHEMA = "world"
OFFICE, FIELD_CREW = "Office", "Field crew"
_SURVEY_AREA = "INSERT INTO provinces_view (name, geom) VALUES ('{name}', BuildMbr({box}, 4326))"
# Each is fine by itself, and together they overlap.
FISHER_BANK = _SURVEY_AREA.format(name="Fisher Bank", box="3, 56.2, 5.5, 57.4")
JUTLAND_BANK = _SURVEY_AREA.format(name="Jutland Bank", box="5, 56, 7.5, 57")


def edit(path: Path, statement: str) -> None:
    """Edit a working copy as any SQLite client would."""
    with database.opened(path) as db:
        db.run(Sql(statement))


def make_repository(dsn: str) -> Repository:
    load_world(dsn, SCHEMA)
    repository = Repository(dsn, SCHEMA).historize(live=True, author=OFFICE)
    with tempfile.TemporaryDirectory(prefix="geostrata-") as folder:
        copy = repository.checkout(Path(folder, "sample.sqlite"))
        _commit(copy, OFFICE, "Use the name Türkiye", "UPDATE countries_view SET name = 'Türkiye' WHERE iso_a2 = 'TR'")
        repository.create_release("First edition", note="As printed", author=OFFICE)
        repository.create_branch("plan_2030", message="Try a new division of Iceland", author=OFFICE)
        _commit(
            copy,
            FIELD_CREW,
            "Add a survey area in the North Sea",
            """INSERT INTO provinces_view (name, geom)
               VALUES ('Dogger Bank', GeomFromText('POLYGON((1 54, 3 54.4, 4.8 55.6, 3 55.5, 1.3 55, 1 54))', 4326))""",
        )
        copy.switch("plan_2030")
        _commit(
            copy,
            OFFICE,
            "Draft the new names",
            """UPDATE provinces_view SET name = name || ' (draft)'
               WHERE country_id = (SELECT id FROM countries_view WHERE iso_a2 = 'IS')""",
        )
    repository.configure("provinces", TableSettings(rules=[RuleSetting("no-overlap", tolerance=0.001)]), author=OFFICE)
    return repository


def make_overlap(repository: Repository, path: Path) -> WorkingCopy:
    """A working copy in which a spatial conflict waits for a decision."""
    survey = repository.checkout(path)
    edit(survey.path, JUTLAND_BANK)
    with tempfile.TemporaryDirectory(prefix="geostrata-") as folder:
        _commit(repository.checkout(Path(folder, "sample.sqlite")), FIELD_CREW, "Add Fisher Bank", FISHER_BANK)
    survey.update()
    return survey


def _commit(copy: WorkingCopy, author: str, message: str, statement: str) -> None:
    edit(copy.path, statement)
    copy.commit(message, author=author)
