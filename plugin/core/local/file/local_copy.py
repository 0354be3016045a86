"""An open working copy: where it came from, and the switch that lets Geostrata itself write to it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from ...model import layout_cache, subtypes
from ...model.errors import FormatError
from ...model.layout import Layout, Table
from ...model.scope import Scope
from ...model.text import tr
from . import database
from .connection_pool import ConnectionPool
from .database import Database
from .naming import LocalTable, local_tables
from .sql import Sql, name, sql

FORMAT = 2
# Only a file with relations or extras has this one. An older Geostrata would lose them, so it must refuse the file.
EXTENDED_FORMAT = 3

# `versioning_state.writing` tells the triggers who is at work.
IDLE, SYNCING, EDITING = 0, 1, 2
WRITING = Sql("(SELECT writing FROM versioning_state)")
BASE = Sql("(SELECT base FROM versioning_state)")

_OWN_TABLES = (
    "CREATE TABLE versioning_copy (format INTEGER NOT NULL, origin TEXT NOT NULL, layout TEXT, scope TEXT)",
    "CREATE TABLE versioning_state (writing INTEGER NOT NULL, last_fid INTEGER NOT NULL, base INTEGER NOT NULL)",
    """CREATE TABLE versioning_conflicts (
           id INTEGER PRIMARY KEY AUTOINCREMENT, table_id INTEGER NOT NULL, fid INTEGER NOT NULL,
           rule TEXT NOT NULL, kind TEXT, base TEXT, fields TEXT, other_rev INTEGER,
           UNIQUE (table_id, fid, rule, kind))""",
    "CREATE TABLE versioning_choices (id INTEGER PRIMARY KEY, records TEXT NOT NULL, conflicts TEXT NOT NULL)",
    "CREATE TABLE versioning_credits (rev INTEGER PRIMARY KEY, author TEXT NOT NULL, date TEXT NOT NULL)",
    """CREATE TABLE versioning_exact (
           table_id INTEGER, fid INTEGER, column_id INTEGER, shown TEXT, exact TEXT, version INTEGER,
           PRIMARY KEY (table_id, fid, column_id))""",
    "CREATE TABLE versioning_reached (table_id INTEGER, fid INTEGER)",
    "CREATE TABLE versioning_set_aside (rev INTEGER, table_name TEXT, feature_key TEXT, field TEXT, value)",
)
TABLES_SINCE_FORMAT_2 = (
    "CREATE TABLE IF NOT EXISTS versioning_stamps (table_id INTEGER, column_id INTEGER, filler TEXT)",
    """CREATE TABLE IF NOT EXISTS versioning_earlier (
           table_id INTEGER, feature INTEGER, column_id INTEGER, version INTEGER, value,
           PRIMARY KEY (table_id, column_id, feature))""",
    """CREATE TABLE IF NOT EXISTS versioning_reported (
           kind TEXT, table_id INTEGER, fid INTEGER, rule TEXT, about TEXT, states TEXT,
           PRIMARY KEY (kind, table_id, fid, rule))""",
)


@lru_cache(maxsize=8)
def _parsed(text: str, branch: str) -> tuple[Layout, dict[int, LocalTable]]:
    layout = layout_cache.parsed(text)
    return layout, local_tables(layout, branch)


@dataclass(frozen=True)
class Merging:
    """The revision that an unfinished merge or revert will make."""

    kind: str
    message: str
    merged: int | None
    bases: list[int]  # the common ancestors that it was worked out from
    source: str | None = None  # what comes in, in words for the user


@dataclass(frozen=True)
class Origin:
    """What a working copy knows of its repository. It is stored as JSON, so a new field needs a default."""

    dsn: str
    schema: str
    repository: str
    branch_id: int
    branch: str
    base: int
    base_ticket: str
    ticket: str | None = None  # of a commit that was sent, or was about to be, and is not settled
    digests: dict[str, str] = field(default_factory=dict)  # of the plain tables, by id
    merging: Merging | None = None
    replica: str | None = None  # a server to read from, where that is not `dsn`


class LocalCopy:
    def __init__(self, db: Database, path: Path) -> None:
        self.db = db
        self.path = path

    @classmethod
    @contextmanager
    def open(cls, path: Path, pool: ConnectionPool | None = None) -> Iterator[LocalCopy]:
        with pool.opened() if pool else database.opened(path) as db:
            ours = db.has_table("versioning_copy")
            if not ours and db.has_table("initial_revision"):
                raise FormatError(
                    tr(
                        "{path} is a working copy of qgis-versioning. Commit it there first, then adopt the "
                        "schema and check out again.",
                        path=path,
                    )
                )
            if not ours:
                raise FormatError(tr("{path} is not a Geostrata working copy.", path=path))
            copy = cls(db, path)
            if copy.format > EXTENDED_FORMAT:
                raise FormatError(tr("{path} was made by a newer Geostrata. Upgrade this one.", path=path))
            yield copy

    @classmethod
    def initialize(cls, db: Database, path: Path, origin: Origin, layout: Layout, scope: Scope) -> LocalCopy:
        _init_spatialite(db)
        db.run(*map(Sql, _OWN_TABLES + TABLES_SINCE_FORMAT_2))
        db.run(sql("INSERT INTO versioning_state VALUES ({idle}, 0, {base})", idle=IDLE, base=origin.base))
        db.execute(
            sql("INSERT INTO versioning_copy VALUES (?, ?, ?, ?)"),
            (FORMAT, json.dumps(asdict(origin)), layout.to_json(), scope.to_json()),
        )
        copy = cls(db, path)
        copy._note_format()
        return copy

    @cached_property
    def format(self) -> int:
        """The format's version, as it was when the file was opened."""
        return int(self.db.value(sql("SELECT format FROM versioning_copy")))

    @property
    def is_current(self) -> bool:
        """Whether it has today's own tables. The first files of format 2 lack them too, until they are upgraded."""
        return self.db.has_table("versioning_reported")

    @cached_property
    def origin(self) -> Origin:
        fields = json.loads(self.db.value(sql("SELECT origin FROM versioning_copy")))
        return Origin(**{**fields, "merging": fields["merging"] and Merging(**fields["merging"])})

    @property
    def layout(self) -> Layout:
        return self._shape[0]

    @cached_property
    def scope(self) -> Scope:
        return Scope.from_json(self.db.value(sql("SELECT scope FROM versioning_copy")))

    @property
    def tables(self) -> dict[int, LocalTable]:
        return self._shape[1]

    @cached_property
    def _shape(self) -> tuple[Layout, dict[int, LocalTable]]:
        return _parsed(self.db.value(sql("SELECT layout FROM versioning_copy")), self.origin.branch)

    @cached_property
    def partial(self) -> frozenset[int]:
        return self.scope.partial(self.layout)

    @cached_property
    def families(self) -> dict[int, list[Table]]:
        """For each table that has or is a subtype, all tables of its family."""
        members = {end for link in self.layout.links if link.inherits for end in (link.table, link.target)}
        return {table_id: subtypes.family(self.layout, self.layout.by_id[table_id]) for table_id in members}

    @property
    def versioned(self) -> list[LocalTable]:
        return [local for local in self.tables.values() if local.table.versioned]

    def table(self, typed: str) -> LocalTable:
        """A table by its own name or by that of its view."""
        by_view = {local.view_name: local for local in self.tables.values()}
        # A view of the server may well be called pipes_view too.
        editable = typed in by_view and by_view[typed].table.versioned
        known = any(table.name == typed and not (table.extra and editable) for table in self.layout.tables)
        return by_view[typed] if typed in by_view and not known else self.tables[self.layout.table(typed).id]

    def amend(self, **fields: Any) -> None:
        origin = replace(self.origin, **fields)
        self.db.execute(sql("UPDATE versioning_copy SET origin = ?"), [json.dumps(asdict(origin))])
        self.db.run(sql("UPDATE versioning_state SET base = {base}", base=origin.base))
        self._forget()

    def store_layout(self, layout: Layout) -> None:
        self.db.execute(sql("UPDATE versioning_copy SET layout = ?"), [layout.to_json()])
        self._forget()
        self._note_format()

    def store_scope(self, scope: Scope) -> None:
        self.db.execute(sql("UPDATE versioning_copy SET scope = ?"), [scope.to_json()])
        self._forget()
        self._note_format()

    def _note_format(self) -> None:
        if self.layout.relations or self.scope.extras:
            self.db.run(*map(Sql, TABLES_SINCE_FORMAT_2))
            self.db.run(sql("UPDATE versioning_copy SET format = {format}", format=EXTENDED_FORMAT))

    def reserve_fids(self, count: int) -> int:
        """The last id handed out before these. No id is used twice, so a stale edit never hits a stranger."""
        last = int(self.db.value(sql("SELECT last_fid FROM versioning_state")))
        self.db.run(sql("UPDATE versioning_state SET last_fid = last_fid + {count}", count=count))
        return last

    def note_fids(self, local: LocalTable) -> None:
        """Count as handed out the ids that a table was loaded with."""
        highest = sql("SELECT coalesce(max(versioning_fid), 0) FROM {t}", t=local.base)
        self.db.run(sql("UPDATE versioning_state SET last_fid = max(last_fid, ({highest}))", highest=highest))

    @contextmanager
    def syncing(self) -> Iterator[None]:
        """A transaction in which records are written as they are, with no edit recorded or checked.

        What was fetched or sent before it fits only the state that this object last saw, so any other is refused.
        """
        known = self.origin
        try:
            with self.db.transaction():
                self._forget()
                if self.origin != known:
                    raise database.in_use(self.path)
                self._switch(SYNCING)
                yield
                self._switch(IDLE)
                known = self.origin
        finally:
            self._forget()
            self.origin = known

    @contextmanager
    def as_user(self) -> Iterator[None]:
        """Within `syncing`: let statements pass through the views, with all their checks."""
        self._switch(IDLE)
        yield
        self._switch(SYNCING)

    def _switch(self, writing: int) -> None:
        self.db.run(sql("UPDATE versioning_state SET writing = {writing}", writing=writing))

    def _forget(self) -> None:
        for cached in ("origin", "_shape", "scope", "partial", "families"):
            self.__dict__.pop(cached, None)


def _init_spatialite(db: Database) -> None:
    """QGIS reads SpatiaLite's lists of layers for each layer that it opens.

    They join names in upper case, so no index helps, though the names are all stored in lower case.
    """
    db.run(sql("SELECT InitSpatialMetadata(0, 'NONE')"))
    lists = sql("SELECT name, sql FROM sqlite_master WHERE name IN ('vector_layers', 'vector_layers_auth')")
    for view, definition in db.rows(lists):
        db.run(sql("DROP VIEW {view}", view=name(view)), Sql(re.sub(r"Upper\(([\w.]+)\)", r"\1", definition)))
