"""A versioned schema on a PostGIS server."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TypeVar, Union

from .central.catalog import timeline
from .central.catalog.catalog import FORMAT, Catalog, Central
from .central.guards import permissions, privileges
from .central.merging import merge_plans
from .central.reading import areas, layer_queries, log, lookup
from .central.server.session import Server
from .central.spatial import breaches, states
from .central.structure import adopt, archive, branches, columns, historize, historize_plan, links, unhistorize
from .central.survey.survey import require_recorded, surveyed
from .central.upkeep import upgrade, verify
from .model import address, rule_settings, stamps
from .model.changes import Change
from .model.history import TRUNK, Branch, Event, LayerQuery, LogFilter, Permission, Plan, Release, Revision, Schema
from .model.layout import Layout
from .model.names import file_path
from .model.progress import Progress
from .model.spatial_rules import Breach, RuleSetting
from .model.table_settings import TableSettings
from .model.values import Values
from .proposal import Proposal
from .sync import export

# A revision's number, the name of a branch or release, or a date.
Rev = Union[int, str]
File = Union[str, "os.PathLike[str]"]
# A feature's key as text, with commas between the parts of a composite key; or its `versioning_feature`.
Key = Union[str, int]
# By table, conditions on its features and their related ones, such as "theme.active = true".
Related = Mapping[str, Sequence[str]]


_Self = TypeVar("_Self", bound="RepositoryBase")


class RepositoryBase:
    """All of `api.Repository` that makes no working copy."""

    def __init__(self, dsn: str, schema: str, *, login: address.Login | None = None) -> None:
        self._central = Central(Server(dsn, login), schema)

    def __repr__(self) -> str:
        return f"Repository({self.dsn!r}, {self.schema!r})"

    @property
    def dsn(self) -> str:
        """The connection string, without any password."""
        return address.storable(self._central.server.dsn)

    @property
    def schema(self) -> str:
        return self._central.schema

    # Making and unmaking

    @staticmethod
    def schemas(dsn: str, *, login: address.Login | None = None) -> list[Schema]:
        """The database's schemas that have tables, versioned or not."""
        with Server(dsn, login).transaction() as session:
            return historize_plan.overview(session)

    def plan(self, tables: Sequence[str] = (), *, not_subtypes: Sequence[str] = (), live: bool = False) -> Plan:
        """What `historize` would do, and what blocks it. Changes nothing."""
        with self._central.server.transaction() as session:
            return historize_plan.planned(session, self.schema, tables, not_subtypes, live=live)[0]

    def historize(
        self: _Self,
        tables: Sequence[str] = (),
        *,
        not_subtypes: Sequence[str] = (),
        live: bool = False,
        author: str | None = None,
        progress: Progress | None = None,
    ) -> _Self:
        """Version these tables, or all that are not versioned yet, in one transaction.

        A table whose key links to another's key becomes its subtype, unless it is among `not_subtypes`.
        With `live`, the tables stay as they are and their history is kept beside them; a repository that was
        historized in place is converted.
        """
        with self._central.server.transaction(progress, write=True) as session:
            schema = historize.historize(session, self.schema, tables, not_subtypes, author, live=live)
        self._central = Central(self._central.server, schema)
        return self

    def adopt(self: _Self, *, progress: Progress | None = None) -> _Self:
        """Take over a schema that qgis-versioning 1.0 historized, with all its revisions and branches."""
        with self._central.server.transaction(progress, write=True) as session:
            schema = adopt.adopt(session, self.schema)
        self._central = Central(self._central.server, schema)
        return self

    def unhistorize(
        self, branch: str = TRUNK, *, keep_history: bool = True, progress: Progress | None = None
    ) -> str | None:
        """Give back plain tables that hold a branch's head. Returns the schema that keeps the history."""
        with self._owning(progress, alone=True) as catalog:
            return unhistorize.unhistorize(catalog, catalog.branch(branch), keep_history=keep_history)

    # Tables and columns

    def layout(self) -> Layout:
        """Today's tables, columns, rules and links."""
        with self._central.reading() as catalog:
            return catalog.layout

    def is_live(self) -> bool:
        """Whether its tables are live: still the user's own, with their history beside them."""
        with self._central.reading() as catalog:
            return catalog.live

    def add_column(
        self,
        table: str,
        name: str,
        type_name: str,
        *,
        default: str | None = None,
        required: bool = False,
        author: str | None = None,
    ) -> Revision | None:
        """Add a column on all branches. `default` is a value as PostgreSQL reads it, not an expression."""
        with self._owning(alone=True) as catalog:
            columns.add(catalog, lookup.table(catalog, table), name, type_name, default, required=required)
            return columns.refresh(catalog, author)

    def rename_column(self, table: str, column: str, name: str, *, author: str | None = None) -> Revision | None:
        """Rename a column on all branches. Earlier revisions keep the name that it had."""
        with self._owning(alone=True) as catalog:
            columns.rename(catalog, lookup.table(catalog, table), column, name)
            return columns.refresh(catalog, author)

    def drop_column(self, table: str, column: str, *, author: str | None = None) -> Revision | None:
        """Drop a column on all branches. Earlier revisions keep its values."""
        with self._owning(alone=True) as catalog:
            columns.drop(catalog, lookup.table(catalog, table), column)
            return columns.refresh(catalog, author)

    def add_link(
        self, table: str, column: str, target: str, *, on_delete: str = "no action", author: str | None = None
    ) -> Revision:
        """Link a column to the primary key of `target`. `on_delete` can also be "cascade" or "set null"."""
        with self._owning(alone=True) as catalog:
            ends = lookup.table(catalog, table), lookup.table(catalog, target)
            return links.add(catalog, ends[0], column, ends[1], on_delete, author)

    def refresh(self, *, author: str | None = None, progress: Progress | None = None) -> Revision | None:
        """Record what an administrator altered with plain SQL, and edits of live tables that history has missed.

        Returns None if there was nothing.
        """
        with self._owning(progress, recorded=False, alone=True) as catalog:
            return columns.refresh(catalog, author)

    def configure(self, table: str, settings: TableSettings, *, author: str | None = None) -> Revision | None:
        """Change how a table takes part in subtypes, editions and related fields, and its spatial rules and stamps.

        Returns None if nothing changes.
        """
        with self._owning(recorded=False, alone=True) as catalog:
            return columns.configure(catalog, table, settings, author)

    def rules(self) -> dict[str, list[RuleSetting]]:
        """The spatial rules of each table that has some."""
        layout = self.layout()
        ruled = (table for table in layout.versioned if table.spatial_rules)
        return {t.name: [rule_settings.named(layout, t, rule) for rule in t.spatial_rules] for t in ruled}

    def in_degrees(self) -> set[tuple[str, str]]:
        """By table and column, the shapes whose coordinates are degrees, and so are the tolerances of their rules."""
        with self._central.reading() as catalog:
            srids = {(t.name, c.name): c.space.srid for t in catalog.layout.versioned for c in t.columns if c.space}
            geographic = {srid for srid in set(srids.values()) if areas.is_in_degrees(catalog.session, srid)}
            return {column for column, srid in srids.items() if srid in geographic}

    def stamps(self) -> dict[str, list[str]]:
        """By table, the columns that never conflict, as far as the server can tell. QGIS's defaults may add to them."""
        with self._central.reading() as catalog:
            stamped = surveyed(catalog, catalog.layout).stamped()
            return {table.name: stamps.of(table, stamped.get(table.id, ())) for table in catalog.layout.versioned}

    def breaches(self, rev: Rev = TRUNK, *, out: File | None = None, progress: Progress | None = None) -> list[Breach]:
        """All that a branch's head, or any revision, holds against today's spatial rules.

        With `out`, their places are also saved as a new GeoPackage.
        """
        with self._central.reading(progress) as catalog:
            found = list(breaches.present(catalog, states.at(catalog, timeline.resolve(catalog, rev))))
            if out is not None:
                export.export_breaches(catalog, found, file_path(out))
            return found

    # History

    def log(
        self, wanted: LogFilter | None = None, *, limit: int | None = None, before: int | None = None
    ) -> list[Revision]:
        """Revisions, newest first. For the next page, pass the last one's number as `before`."""
        with self._central.reading() as catalog:
            return log.revisions(catalog, wanted or LogFilter(), limit, before)

    def revision(self, rev: Rev, *, branch: str | None = None) -> Revision:
        """The revision that a number, a name or a date means."""
        with self._central.reading() as catalog:
            return timeline.chosen(catalog, rev, branch)

    def features(self, table: str, rev: Rev = TRUNK, *, conditions: Sequence[str] = ()) -> Iterator[Values]:
        """A table's features at a revision, under the names of that time, with inherited and related fields."""
        with self._central.reading() as catalog:
            yield from layer_queries.features(catalog, lookup.revision_layers(catalog, rev, {table: conditions})[0])

    def diff(self, old: Rev, new: Rev, *, limit: int | None = None, progress: Progress | None = None) -> list[Change]:
        """The features added, modified and deleted from one revision to another; at most `limit` of each table."""
        return list(self.changes(old, new, limit=limit, progress=progress))

    def changes(
        self, old: Rev, new: Rev, *, limit: int | None = None, progress: Progress | None = None
    ) -> Iterator[Change]:
        """The same as `diff`, one by one, for more than would fit in memory."""
        with self._central.reading(progress) as catalog:
            comparison = lookup.comparison(catalog, old, new)
            for touched in comparison.touched():
                yield from comparison.changes(*touched, limit)

    def history(self, table: str, feature: Key) -> list[Event]:
        """Every change to a feature, across branches and changes of its key, newest first."""
        with self._central.reading() as catalog:
            return log.events(
                catalog, lookup.features(catalog, {table: [feature]}, timeline.chosen(catalog, None, None))
            )

    def revision_layers(self, rev: Rev, *, blame: bool = False, related: Related | None = None) -> list[LayerQuery]:
        """A query for each table at a revision, or for those of `related`; with `blame`, also who last changed what."""
        with self._central.reading() as catalog:
            lookup.make_lasting(catalog, rev, blame=blame)
            return lookup.revision_layers(catalog, rev, related, blame=blame)

    def diff_layers(self, old: Rev, new: Rev) -> list[LayerQuery]:
        """A query for each changed table. `versioning_change` is added, modified, deleted, or before."""
        with self._central.reading() as catalog:
            lookup.make_lasting(catalog, old, new)
            comparison = lookup.comparison(catalog, old, new)
            return [comparison.layer(*touched, with_before=True) for touched in comparison.touched()]

    def export(
        self,
        rev: Rev,
        path: File,
        *,
        blame: bool = False,
        related: Related | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Save the layers of `revision_layers` as a new GeoPackage."""
        with self._central.reading(progress) as catalog:
            export.export(catalog, lookup.revision_layers(catalog, rev, related, blame=blame), file_path(path))

    def export_diff(self, old: Rev, new: Rev, path: File, *, progress: Progress | None = None) -> None:
        """Save the added, modified and deleted features as a new GeoPackage."""
        with self._central.reading(progress) as catalog:
            comparison = lookup.comparison(catalog, old, new)
            export.export(catalog, comparison.layers_to_export(), file_path(path))

    # Branches and releases

    def branches(self) -> list[Branch]:
        with self._central.reading() as catalog:
            return catalog.branches

    def create_branch(
        self,
        name: str,
        start: Rev = TRUNK,
        *,
        message: str | None = None,
        author: str | None = None,
        progress: Progress | None = None,
    ) -> Branch:
        """Start a branch from the head or a past revision of any branch."""
        with self._owning(progress) as catalog:
            return branches.create(catalog, name, timeline.resolve(catalog, start), message, author)

    def rename_branch(self, branch: str, name: str) -> None:
        with self._owning() as catalog:
            branches.rename(catalog, catalog.branch(branch), name)

    def lock_branch(self, branch: str, *, locked: bool = True) -> None:
        """Refuse commits to a branch, or allow them again."""
        with self._owning() as catalog:
            branches.lock(catalog, catalog.branch(branch), locked=locked)

    def delete_branch(self, branch: str) -> None:
        """Delete a branch. If it was merged, released or branched from, its revisions stay readable."""
        with self._owning() as catalog:
            branches.delete(catalog, catalog.branch(branch))

    def releases(self) -> list[Release]:
        with self._central.reading() as catalog:
            return catalog.releases()

    def create_release(self, name: str, rev: Rev = TRUNK, *, note: str = "", author: str | None = None) -> Release:
        """Name a revision for good."""
        with self._owning() as catalog:
            return branches.release(catalog, name, timeline.resolve(catalog, rev).rev, note, author)

    def merge(self, source: Rev, into: str = TRUNK) -> Proposal:
        """Propose to bring into a branch what changed on another since they last met."""
        return Proposal(self._central, partial(merge_plans.merge, source, into))

    def revert(self, rev: Rev, *, branch: str | None = None) -> Proposal:
        """Propose to undo one revision, on its own branch or on `branch`."""
        return Proposal(self._central, partial(merge_plans.revert, rev, branch))

    def restore(
        self, rev: Rev, *, branch: str | None = None, features: Mapping[str, Iterable[Key]] | None = None
    ) -> Proposal:
        """Propose to put a whole branch, or these features by table, back as they were at a revision."""
        chosen = None if features is None else {table: list(keys) for table, keys in features.items()}
        return Proposal(self._central, partial(merge_plans.restore, rev, branch, chosen))

    # Administration

    def permissions(self) -> list[Permission]:
        """Each role that can read the repository, with the branches that it can commit to."""
        with self._central.reading() as catalog:
            return privileges.Grants(catalog).permissions(catalog.layout.versioned)

    def roles(self) -> list[str]:
        """The roles that can be given a permission."""
        with self._central.reading() as catalog:
            return [role for role in permissions.all_roles(catalog) if role != privileges.owner(catalog)]

    def grant(self, role: str, level: str, *, branch: str | None = None) -> list[str]:
        """Set a role's permission to "none", "read" or "write", on one branch or on all that exist.

        Returns warnings, where the role needs a privilege that only another owner can give.
        """
        with self._owning() as catalog:
            return permissions.grant(catalog, role, level, None if branch is None else catalog.branch(branch))

    def archive(self, before: Rev, *, progress: Progress | None = None) -> int:
        """Move the versions that ended before a revision to `<schema>_archive`. Returns how many moved."""
        with self._owning(progress) as catalog:
            return archive.archive(catalog, timeline.resolve(catalog, before).rev)

    def verify(self, *, progress: Progress | None = None) -> list[str]:
        """A sentence for each piece of damage; none for a sound repository."""
        with self._central.reading(progress) as catalog:
            return verify.problems(catalog)

    def needs_upgrade(self) -> bool:
        """Whether an older Geostrata stored it. It works as it is, with the guards of that time."""
        with self._central.reading() as catalog:
            return catalog.format < FORMAT

    def upgrade(self, *, progress: Progress | None = None) -> list[str]:
        """Bring it to today's format and repair its guards and privileges, in one transaction.

        Returns a sentence for each thing that was amiss. An older Geostrata refuses an upgraded repository.
        """
        with self._owning(progress, recorded=False, alone=True) as catalog:
            return upgrade.upgrade(catalog)

    @contextmanager
    def _owning(
        self, progress: Progress | None = None, *, recorded: bool = True, alone: bool = False
    ) -> Iterator[Catalog]:
        with self._central.maintaining(progress, alone=alone) as catalog:
            privileges.require_owner(catalog)
            require_recorded(catalog, catalog.layout.versioned if recorded else ())
            yield catalog
