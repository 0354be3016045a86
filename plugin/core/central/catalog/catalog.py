"""Reading a repository's own records: its format, layouts, branches and revisions."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from ...model import names
from ...model.changes import Counts
from ...model.errors import FormatError, InvalidInputError, NotFoundError, NotPermittedError
from ...model.history import Branch, Release, Revision, RevisionKind
from ...model.layout import Layout, Table
from ...model.progress import Progress
from ...model.text import tr
from ..server import introspection
from ..server.session import Server, Session
from ..server.sql import Sql, name, sql
from . import naming
from .records import Records, StoredLayout, revisions_query

FORMAT = 2
TABLE_ID = "^[0-9]{1,9}$"  # as a key of a revision's changes
LOCK_SPACE = 0x47535452  # the first key of the advisory lock; the second is the oid of `revisions`


@dataclass(frozen=True)
class Central:
    """Where a repository is. Each block below is one transaction on its own connection.

    A working copy gives its revision as `since`. Those from there on then cost no round trip of their own.
    """

    server: Server
    schema: str
    since: int | None = None

    @contextmanager
    def reading(self, progress: Progress | None = None) -> Iterator[Catalog]:
        with self.server.transaction(progress) as session:
            yield Catalog.open(session, self.schema, self.since)

    @contextmanager
    def writing(self, progress: Progress | None = None) -> Iterator[Catalog]:
        """Hold the repository's lock. Writers take turns; readers never wait for it.

        Nor do direct edits of live tables, so trunk can still move there.
        """
        with self.server.transaction(progress, write=True) as session:
            yield Catalog.open(session, self.schema, self.since, locking=True)

    @contextmanager
    def trying(self, progress: Progress | None = None) -> Iterator[Catalog]:
        """A transaction that may stage changes, takes no lock, and is undone, with all that triggers wrote."""
        with self.server.transaction(progress, write=True) as session:
            yield Catalog.open(session, self.schema, self.since)
            session.roll_back()

    @contextmanager
    def maintaining(self, progress: Progress | None = None, *, alone: bool = False) -> Iterator[Catalog]:
        """Like `writing`, with the guards lifted. They yield only to the owner of the tables.

        Direct edits of live tables wait to commit, or with `alone`, to begin.
        """
        with self.writing(progress) as catalog:
            if alone:
                catalog.hold_writers()
            catalog.lock_revisions()
            catalog.begin_maintenance()
            yield catalog


def require_own_name(session: Session, schema: str) -> None:
    """Refuse a schema of live tables that has been renamed, and so has lost sight of its history."""
    query = sql(
        """SELECT min(left(home.nspname, -length('_versions'))) FROM pg_trigger JOIN pg_class c ON c.oid = tgrelid
           JOIN pg_namespace n ON n.oid = relnamespace JOIN pg_proc p ON p.oid = tgfoid
           JOIN pg_namespace home ON home.oid = pronamespace
           WHERE n.nspname = {schema} AND tgname = {trigger} AND NOT relispartition
           HAVING NOT min(left(home.nspname, -length('_versions')))::name = ANY (SELECT nspname FROM pg_namespace)""",
        schema=schema,
        trigger=naming.CAPTURE_TRIGGERS["INSERT"],
    )
    if former := session.value(query):
        raise InvalidInputError(tr("This schema was historized as {schema}. Give it that name again.", schema=former))


class Catalog:
    """A repository within one transaction. Users know it by `name`; its records and versions are in `schema`."""

    def __init__(self, session: Session, schema_name: str, *, live: bool = False) -> None:
        self.session, self.name, self.live = session, schema_name, live
        self.schema = naming.history_schema(schema_name) if live else schema_name
        # Set while writing queries that outlast the transaction: the branches that they read.
        self.lasting_on: Collection[Branch] = ()
        # By id, the tables that this transaction has found to be as they are recorded.
        self.unaltered: dict[int, Table] = {}
        self._since: int | None = None
        self._known: Records | None = None

    @classmethod
    def all(cls, session: Session) -> dict[str, Catalog | None]:
        """Each of the user's schemas, with its repository if it has one."""
        return cls._among(session, introspection.schemas(session))

    @classmethod
    def _among(cls, session: Session, schemas: Mapping[str, Any]) -> dict[str, Catalog | None]:
        histories = {schema for schema, found in schemas.items() if "versioning_notes" in found.marks}
        live = {schema for schema in schemas if naming.history_schema(schema) in histories}
        return {
            schema: cls(session, schema, live=schema in live) if found.marks or schema in live else None
            for schema, found in schemas.items()
            if schema not in histories
        }

    @classmethod
    def open(cls, session: Session, typed: str, since: int | None = None, *, locking: bool = False) -> Catalog:
        schemas = cls._among(session, found := introspection.schemas(session))
        schema = names.pick(typed, {schema: schema for schema in schemas}, tr("schema"))
        if (catalog := schemas[schema]) is None:
            require_own_name(session, schema)
            raise NotFoundError(tr('The schema "{schema}" is not versioned. Historize it first.', schema=schema))
        if catalog.live and not found[catalog.schema].usable:
            raise NotPermittedError(
                tr(
                    'Your database role may not read the history of "{schema}". Its owner allows that with '
                    '"Permissions" in QGIS, or "geostrata grant".',
                    schema=schema,
                )
            )
        catalog._since = since
        if locking:
            catalog.lock()
        if catalog.format > FORMAT:
            raise FormatError(tr('"{schema}" was versioned by a newer Geostrata. Upgrade this one.', schema=schema))
        return catalog

    def own(self, relation: str) -> Sql:
        """One of the repository's own objects."""
        return name(self.schema, relation)

    @property
    def home(self) -> Sql:
        return name(self.schema)

    def live_table(self, table: Table) -> Sql:
        """The user's own table. In place, that is the one with the versions."""
        return name(self.name, table.name)

    @property
    def id_sequence(self) -> str:
        """The sequence of version ids, as text for a `regclass`."""
        return self.session.text(self.own("versioning_id_seq"))

    @property
    def _records(self) -> Records:
        self._known = self._known or Records(self.session, self.schema, self._since)
        return self._known

    @property
    def format(self) -> int:
        return self._records.format

    @property
    def identity(self) -> str:
        return self._records.identity

    def lock(self) -> None:
        self.session.progress.report(tr("Waiting for other writers"))
        self._read_under(self.lock_key)

    def lock_revisions(self) -> None:
        """Keep direct edits of live tables from making a revision. Row locks must come before this one."""
        if self.live:
            self._read_under(self.revisions_key)

    def _read_under(self, key: Sql) -> None:
        """Take a lock, and learn in the same round trip what its last holder did."""
        self.session.prepare(sql("SELECT pg_advisory_xact_lock({key})", key=key))
        self.reread()

    def hold_writers(self) -> None:
        """Keep all others from editing the live tables. Without its function, only `upgrade` can go on."""
        hold = self.own("versioning_hold")
        if self.live and self.session.value(sql("SELECT to_regproc({f}) IS NOT NULL", f=self.session.text(hold))):
            self.session.progress.report(tr("Waiting for other writers"))
            self.session.run(sql("SELECT {hold}()", hold=hold))
            self.forget()

    @property
    def lock_key(self) -> Sql:
        revisions = self.session.text(self.own("revisions"))
        return sql("{space}, {revisions}::regclass::oid::integer", space=LOCK_SPACE, revisions=revisions)

    @property
    def revisions_key(self) -> Sql:
        # One transaction can edit the live tables of several repositories. With a lock each, two could deadlock.
        return sql("{space}, 0", space=LOCK_SPACE) if self.live else self.lock_key

    def begin_maintenance(self) -> None:
        self.session.run(sql("SET LOCAL geostrata.maintenance = on"))

    def lock_tables(
        self, tables: Collection[Table] | None = None, branches: Collection[Branch] = (), *, live: bool = False
    ) -> None:
        """Shut readers out of all tables, or these, and out of their views on `branches`, as altering them will.

        Live tables are left alone, unless they are asked for too.
        """
        query = sql(
            """SELECT nspname, relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
               WHERE nspname = ANY ({schemas}) AND relname = ANY ({tables}) ORDER BY relkind DESC""",
            schemas=[*(branch.head_schema for branch in branches), *self.stores(), *([self.name] if live else [])],
            tables=[table.name for table in (self.layout.versioned if tables is None else tables)],
        )
        if relations := self.session.rows(query):
            self.session.lock_exclusively([name(*relation) for relation in relations])

    def forget(self) -> None:
        """Read the records anew, after this transaction changed them."""
        self._known = None
        self.__dict__.pop("layout", None)

    def reread(self) -> Records:
        """Read the records anew at once, in the same round trip as the statements that were prepared."""
        self.forget()
        return self._records

    @cached_property
    def layout(self) -> Layout:
        return self._records.layout.parsed

    def layout_at(self, rev: int | None) -> Layout:
        return StoredLayout(self.session, self.schema, rev).parsed

    @property
    def archived_before(self) -> int | None:
        return self._records.archived_before

    def stores(self) -> list[str]:
        """The schemas whose tables hold versions."""
        return [self.schema, *([naming.archive_schema(self.name)] if self.archived_before else [])]

    @property
    def all_branches(self) -> dict[int, Branch]:
        """Branches by id, deleted ones too."""
        return self._records.branches

    @property
    def branches(self) -> list[Branch]:
        return [branch for branch in self.all_branches.values() if not branch.deleted]

    @property
    def trunk(self) -> Branch:
        return self.branches[0]

    def branch(self, typed: str) -> Branch:
        return names.pick(typed, {branch.name: branch for branch in self.branches}, tr("branch"))

    def releases(self) -> list[Release]:
        query = sql(
            "SELECT name, rev, note, author, date FROM {releases} ORDER BY rev DESC, name",
            releases=self.own("versioning_releases"),
        )
        return [Release(*row) for row in self.session.rows(query)]

    def revisions(self, which: Sql, limit: int | None = None) -> list[Revision]:
        """The revisions that meet a condition on `r`, newest first."""
        return list(map(self._revision, self.session.records(revisions_query(self.schema, which, limit))))

    def _revision(self, row: Any) -> Revision:
        known, fields = self.layout.by_id, row._asdict()
        try:
            kind = RevisionKind(row.kind)
            changes = {int(t): Counts(*map(int, counts)) for t, counts in json.loads(fields.pop("changes")).items()}
        except (AttributeError, TypeError, ValueError):
            raise self._malformed(row.rev) from None
        tables = {known[table].name: counts for table, counts in changes.items() if table in known}
        return Revision(**{**fields, "kind": kind, "tables": tables, "date": datetime.fromisoformat(row.date)})

    def _malformed(self, rev: int) -> FormatError:
        """The guards of format 1 let a writer make such a revision."""
        return FormatError(
            tr(
                'Revision {rev} is malformed. The owner of {schema} mends that with "Upgrade and repair" in QGIS, or '
                '"geostrata upgrade".',
                rev=rev,
                schema=self.name,
            )
        )

    def find_revision(self, which: Sql) -> Revision | None:
        return next(iter(self.revisions(which, 1)), None)

    def revision(self, rev: int) -> Revision:
        revision = self._with("rev", rev)
        if revision is None:
            raise NotFoundError(
                tr("There is no revision {rev}. The newest is {newest}.", rev=rev, newest=self.newest())
            )
        return revision

    def with_ticket(self, ticket: str) -> Revision | None:
        return self._with("ticket", ticket)

    def _with(self, column: str, value: object) -> Revision | None:
        recent = (self._revision(row) for row in self._records.recent if getattr(row, column) == value)
        return next(recent, None) or self.find_revision(sql("{c} = {value}", c=name(column), value=value))

    def newest(self) -> int:
        return max((branch.head for branch in self.all_branches.values()), default=0)

    def revisions_since(self, branch: Branch, rev: int) -> list[Revision]:
        if (recent := self._records.recent_between(branch, rev, self.newest())) is not None:
            return list(map(self._revision, recent))
        return self.revisions(sql("branch_id = {branch} AND rev > {rev}", branch=branch.id, rev=rev))

    def count_since(self, branch: Branch, rev: int) -> int:
        if (recent := self._records.recent_between(branch, rev, self.newest())) is not None:
            return len(recent)
        query = sql(
            "SELECT count(*) FROM {revisions} WHERE branch_id = {branch} AND rev > {rev}",
            revisions=self.own("revisions"),
            branch=branch.id,
            rev=rev,
        )
        return int(self.session.value(query))

    def tables_changed(self, branch: Branch, after: int, until: int) -> list[Table]:
        if (recent := self._records.recent_between(branch, after, until)) is not None:
            named = {table for row in recent for table in self._revision(row).tables}
            return [table for table in self.layout.versioned if table.name in named]
        query = sql(
            """SELECT CASE WHEN key ~ {table} THEN key::integer END, min(rev) FROM {revisions},
               jsonb_object_keys(CASE jsonb_typeof(changes) WHEN 'object' THEN changes ELSE '{{"": 0}}' END) key
               WHERE branch_id = {branch} AND rev > {after} AND rev <= {until} GROUP BY 1""",
            table=TABLE_ID,
            revisions=self.own("revisions"),
            branch=branch.id,
            after=after,
            until=until,
        )
        changed = dict(self.session.rows(query))
        if None in changed:
            raise self._malformed(changed[None])
        return [table for table in self.layout.versioned if table.id in changed]
