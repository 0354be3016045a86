"""A SpatiaLite file that holds a branch for editing."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from .central.catalog import timeline
from .central.catalog.catalog import Central
from .central.catalog.revisions import Draft
from .central.server.session import Server
from .local import editions
from .local.conflicts import conflict_store, relinking, resolving, review, undo_journal
from .local.editions import Cloner
from .local.edits import discarding, finding, loose_keys, pending, saving
from .local.edits.whole_features import WholeFeatures
from .local.file import database
from .local.file.connection_pool import ConnectionPool
from .local.file.local_copy import LocalCopy
from .local.file.naming import LocalTable
from .local.schema import structure, upgrade
from .model import address
from .model import relations as project_relations
from .model.changes import Change, Feature, LayerEdits
from .model.conflicts import Conflict, Side
from .model.deliveries import Imported, Packed, Unpacked
from .model.errors import GeostrataError, InvalidInputError
from .model.history import RevisionKind
from .model.layout import Layout
from .model.names import file_path
from .model.progress import Progress
from .model.results import Checked, Committed, Rescued, Status, Updated
from .model.scope import Area, Relation, Scope
from .model.text import tr
from .model.values import Value
from .outside.deliveries import importing
from .outside.deliveries.rows import Told
from .outside.packages import manifest, packing, unpacking
from .sync import checkout, commit, pairing, rescue, update

_Self = TypeVar("_Self", bound="WorkingCopyBase")


class WorkingCopyBase:
    """All of `api.WorkingCopy` that does not lead to a `Repository`."""

    def __init__(
        self, path: str | os.PathLike[str], *, dsn: str | None = None, login: address.Login | None = None
    ) -> None:
        self.path = file_path(path)
        self._dsn, self._login = dsn, login
        self._pool: ConnectionPool | None = None

    def __repr__(self) -> str:
        return f"WorkingCopy({str(self.path)!r})"

    @contextmanager
    def kept_open(self: _Self) -> Iterator[_Self]:
        """Keep the file open, but not locked, between calls in this block. That is faster where it has many tables."""
        before, pool = self._pool, ConnectionPool(self.path)
        self._pool = pool
        try:
            yield self
        finally:
            self._pool = before
            pool.close()

    def layout(self) -> Layout:
        """The tables, columns, rules and links that this copy holds."""
        with self._opened() as copy:
            return copy.layout

    def tables(self) -> list[LocalTable]:
        """The tables as their layers show them, with their names in the file and the views to open."""
        with self._opened() as copy:
            return [replace(local, table=local.shown) for local in copy.tables.values()]

    def add_relations(self, relations: Iterable[Relation]) -> None:
        """Have commits replace provisional keys along these too. It needs no server, and keeps pending edits.

        One that the copy has already, or whose tables or columns are not among its versioned ones, is ignored.
        """
        given = list(relations)
        with self._opened() as copy:
            if project_relations.added(copy.layout, given) == copy.layout:
                return
        with self._claimed() as copy, copy.syncing():
            structure.relate(copy, project_relations.added(copy.layout, given))

    def status(self, *, offline: bool = False) -> Status:
        """Where the copy stands. It works without the server too, and then cannot tell how far behind it is."""
        with self._opened() as copy:
            with copy.db.transaction(write=False):
                origin = copy.origin
                status = Status(
                    address.described(self._dsn or origin.dsn),
                    origin.schema,
                    origin.branch,
                    origin.base,
                    pending.summary(copy),
                    len(conflict_store.groups(copy)),
                    unconfirmed=origin.ticket is not None,
                    merging=origin.merging.message if origin.merging else None,
                    merging_from=origin.merging.source if origin.merging else None,
                    partial=bool(copy.partial or copy.scope.tables),
                    warnings=(*pending.segment_warnings(copy), *(v.message for v in loose_keys.violations(copy))),
                )
            try:
                return status if offline else replace(status, behind=pairing.behind(copy, self._source(copy)))
            except GeostrataError as error:
                return replace(status, problem=error)

    def changes(self, table: str | None = None, key: str | None = None, *, limit: int | None = None) -> list[Change]:
        """The pending edits field by field: all, or those of a table or a key; at most `limit` of each table."""
        with self._reading() as copy:
            chosen = self._selected(copy, table, key)
            return pending.changes(copy, {table_id: sorted(fids)[:limit] for table_id, fids in chosen.items()})

    def feature(self, table: str, key: str | int) -> Feature:
        """The feature with a key, or, given a number, with that id in the table's layer, as its most specific type."""
        with self._reading() as copy:
            return finding.feature_of(finding.live(copy, copy.table(table), key))

    def feature_number(self, table: str, fid: int) -> int:
        """The `versioning_feature` of the feature with this id in a layer, for `Repository.history`."""
        with self._reading() as copy:
            return finding.live(copy, copy.table(table), fid).feature

    def select(self, table: str, conditions: Iterable[str] = ()) -> list[Feature]:
        """The features that meet conditions such as `theme.active = true`, each as its most specific type.

        Conditions on one link must hold for the same related feature.
        """
        with self._reading() as copy:
            local = copy.table(table)
            fids = copy.db.values(finding.selection(copy, local, conditions))
            return [finding.feature_of(whole) for whole in WholeFeatures(copy).these({local.holder: fids})]

    def select_ids(self, table: str, conditions: Iterable[str]) -> list[int]:
        """The ids, in the table's own layer, of the features that `select` gives."""
        with self._reading() as copy:
            return copy.db.values(finding.selection(copy, copy.table(table), conditions))

    def select_filter(self, table: str, conditions: Iterable[str]) -> str:
        """A filter for the table's layer that keeps showing what `select` gives."""
        with self._reading() as copy:
            return finding.layer_filter(copy, copy.table(table), conditions)

    def release(self, table: str, key: str | int, *, cloners: Mapping[str, Cloner] | None = None) -> list[Change]:
        """Copy a feature with all that belongs to it, as a new edition. Returns what was added, the feature first.

        A function in `cloners` gets each copy that is about to be made in its table, as a dict. It returns the
        values to use instead, or None to leave that row out.
        """
        with self._claimed() as copy, copy.syncing():
            local = copy.table(table)
            record = finding.live(copy, local, key).parts[local.id]
            functions = {copy.table(name).id: function for name, function in (cloners or {}).items()}
            return pending.changes(copy, editions.add(copy, local.table, record, functions))

    def save(self, edits: Sequence[LayerEdits]) -> list[dict[int, int]]:
        """Write the edits of several layers, all of them or none. Returns, for each layer, the ids of its new features.

        Each edit is read back. One that is refused, or is not in the file, raises `RefusedEditError`.
        """
        with self._opened() as copy:
            return saving.save(copy, edits)

    def import_delivery(
        self,
        table: str,
        source: str | os.PathLike[str],
        *,
        layer: str | None = None,
        key: Sequence[str] = (),
        replace: bool = False,
        srid: int | None = None,
        dry_run: bool = False,
        columns: Mapping[str, str | None] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        day_first: bool | None = None,
        add_unseen: bool = False,
        progress: Progress | None = None,
    ) -> Imported:
        """Turn the differences between a file and a table into pending edits. `replace` deletes what the file lacks.

        `columns` maps fields of the file to columns, or to None for leaving them out. The others go by their names.
        `srid`, `encoding`, `decimal` and `day_first` settle what the file leaves open. Bad rows raise `DeliveryError`.
        So do rows that may be features which a partial copy lacks, unless it is to `add_unseen` ones.
        """
        keys, told = [key] if isinstance(key, str) else key, Told(srid, decimal, day_first)
        delivery = importing.Delivery(
            file_path(source), layer, keys, columns or {}, encoding, told, replace, add_unseen
        )
        with self._claimed() as copy:
            return importing.run(copy, copy.table(table), delivery, progress or Progress(), dry_run=dry_run)

    def pack(
        self, folder: str | os.PathLike[str], *, area: Area | None = None, progress: Progress | None = None
    ) -> Packed:
        """Write a field package into a new or empty folder: a plain GeoPackage of this copy, or of an area of it."""
        with self._reading() as copy:
            return packing.pack(copy, file_path(folder), area, progress or Progress())

    def unpack(
        self,
        folder: str | os.PathLike[str],
        *,
        files: str | os.PathLike[str] | None = None,
        allow_deletions: bool = False,
        progress: Progress | None = None,
    ) -> Unpacked:
        """Bring in what is new in a field package, as pending edits and conflicts.

        Attachments are copied to the folder `files`, or else to that of this copy. Without `allow_deletions`, a package
        that would delete most of a table raises `ManyDeletionsError`.
        """
        given, home = file_path(folder).resolve(), file_path(files) if files else self.path.parent
        with self._claimed() as copy:
            place = given.parent if given.is_file() and given.name == manifest.FILE else given
            return unpacking.unpack(copy, place, home, progress or Progress(), allow_deletions=allow_deletions)

    def deleted_keys(self, table: str) -> set[tuple[Value, ...]]:
        """The keys of the features whose deletion is pending. Inserting such a key brings its feature back."""
        with self._reading() as copy:
            return pending.deleted_keys(copy, copy.table(table))

    def discard(self, table: str | None = None, key: str | None = None, *, only: Iterable[Change] | None = None) -> int:
        """Drop all pending edits, or those of a table, a key, or `only` these. Returns how many features had one."""
        with self._claimed() as copy, copy.syncing():
            chosen = self._by_table(copy, only) if only is not None else self._selected(copy, table, key)
            if copy.origin.merging and only is None and table is None:
                discarding.abandon_merge(copy)
            undo_journal.forget(copy)
            with relinking.links_followed(copy):
                return discarding.discard(copy, chosen)

    def check(self, *, progress: Progress | None = None) -> Checked:
        """Have the server test the pending edits against all rules, without committing."""
        with self._opened() as copy:
            return commit.check(copy, self._central(copy), progress or Progress())

    def commit(
        self,
        message: str = "",
        *,
        author: str | None = None,
        only: Iterable[Change] | None = None,
        update: bool = False,
        progress: Progress | None = None,
    ) -> Committed | None:
        """Send the pending edits as one revision, or `only` these with what they need. None: nothing to commit.

        With `update`, it first brings in the branch's new revisions, and stops only for a conflict.
        """
        with self._claimed() as copy:
            merging = copy.origin.merging
            draft = Draft(RevisionKind.COMMIT, message or (merging.message if merging else ""), author)
            chosen = None if only is None else pending.with_linked(copy, self._by_table(copy, only))
            return commit.commit(copy, self._central(copy), draft, chosen, progress or Progress(), updating=update)

    def update(
        self,
        *,
        where: Mapping[str, str] | None = None,
        extras: Iterable[tuple[str, str]] = (),
        progress: Progress | None = None,
    ) -> Updated:
        """Bring in the branch's new revisions, keeping pending edits. `where` replaces filters; "" removes one.

        `extras` are views or plain tables, by schema and name, that the copy also holds from now on, read-only.
        """
        with self._claimed() as copy:
            scope = copy.scope.refiltered({copy.table(table).id: sql for table, sql in (where or {}).items()})
            return update.update(copy, self._source(copy), self._central(copy), scope.with_extras(extras), progress)

    def switch(self, branch: str, *, carry: bool = False, progress: Progress | None = None) -> Updated:
        """Move to the head of another branch, in the same file.

        The copy must have no pending edits, unless it is to `carry` them along. They then merge as in an update.
        """
        with self._claimed() as copy, self._central(copy).reading(progress) as catalog:
            return update.switch(copy, catalog, branch, carry=carry)

    def conflicts(self, table: str | None = None, key: str | None = None) -> list[Conflict]:
        """The conflicts that block a commit: all, or those of a table or a key."""
        with self._reading() as copy:
            return review.described(copy, self._conflict_ids(copy, table, key))

    def resolve(
        self,
        take: Side | str | None = None,
        *,
        table: str | None = None,
        key: str | None = None,
        only: Iterable[Conflict] | None = None,
        fields: Mapping[str, Side | Value] | None = None,
        repair: bool = False,
    ) -> int:
        """Decide all conflicts, or those of a table, a key, or `only` these. Returns how many were resolved.

        `fields` decides single fields, each by a `Side` or a value; `take` decides the rest. A shape can be
        given as WKT or EWKT. With `repair`, the conflicts that have one get it, and `take` is for the others.
        """
        if take is None and not fields and not repair:
            raise InvalidInputError(tr("Say which side to take, or give a value."))
        with self._claimed() as copy:
            ids = self._conflict_ids(copy, table, key) if only is None else {conflict.id for conflict in only}
            return resolving.resolve(copy, ids, None if take is None else Side.named(take), fields or {}, repair=repair)

    def undo_resolve(self) -> bool:
        """Take back the latest `resolve` since the last update. Returns whether there was one."""
        with self._claimed() as copy:
            return undo_journal.undo(copy)

    def can_undo_resolve(self) -> bool:
        with self._opened() as copy:
            return undo_journal.can_undo(copy)

    def reconnect(self, dsn: str, *, replica: str | None = None) -> None:
        """Store another connection, once it proves to lead to this copy's repository.

        Updates then read from `replica`, if one is given, while commits go to `dsn`.
        """
        with self._claimed() as copy:
            with Central(Server(dsn, self._login), copy.origin.schema).reading() as catalog:
                pairing.branch_of(copy, catalog)
            with copy.syncing():
                copy.amend(dsn=address.storable(dsn), replica=replica and address.storable(replica))
        self._dsn = dsn

    def rescue(
        self,
        path: str | os.PathLike[str],
        dsn: str | None = None,
        branch: str | None = None,
        *,
        progress: Progress | None = None,
    ) -> Rescued:
        """Check out afresh to `path`, and carry the pending edits there. This file stays as it is."""
        with self._claimed() as old:
            rescue.require_decided(old)
            central = Central(Server(dsn, self._login), old.origin.schema) if dsn else self._central(old)
            with central.reading(progress) as catalog:
                own = next((b.name for b in catalog.branches if b.name == old.origin.branch), None)
                head, stored = timeline.chosen(catalog, None, branch or own), address.storable(central.server.dsn)
                # The next update fetches the extras, so that none of them can stop a rescue.
                related = project_relations.of_layout(old.layout)
                with checkout.checking_out(catalog, stored, file_path(path), head, Scope(), related) as new:
                    with new.syncing():
                        new.store_scope(Scope(extras=old.scope.extras))
                    return rescue.carry(old, new)

    def _central(self, copy: LocalCopy) -> Central:
        return Central(Server(self._dsn or copy.origin.dsn, self._login), copy.origin.schema, copy.origin.base)

    def _source(self, copy: LocalCopy) -> Central:
        central, replica = self._central(copy), copy.origin.replica
        return replace(central, server=Server(replica, self._login)) if replica else central

    @contextmanager
    def _opened(self) -> Iterator[LocalCopy]:
        with LocalCopy.open(self.path, self._pool) as copy:
            upgrade.upgrade(copy)
            yield copy

    @contextmanager
    def _reading(self) -> Iterator[LocalCopy]:
        with self._opened() as copy, copy.db.transaction(write=False):
            yield copy

    @contextmanager
    def _claimed(self) -> Iterator[LocalCopy]:
        with database.claimed(self.path), self._opened() as copy:
            yield copy

    @staticmethod
    def _by_table(copy: LocalCopy, changes: Iterable[Change]) -> dict[int, set[int]]:
        chosen: dict[int, set[int]] = {}
        for change in changes:
            chosen.setdefault(copy.table(change.table).holder, set()).add(change.fid or 0)
        return chosen

    @staticmethod
    def _selected(copy: LocalCopy, table: str | None, key: str | None) -> dict[int, set[int]]:
        if table is None and key is not None:
            raise InvalidInputError(tr("A key needs its table."))
        if table and key is not None:
            return {copy.table(table).id: set(finding.with_key(copy, copy.table(table), str(key)))}
        if table is None:
            return {local.id: set(pending.fids(copy, local)) for local in pending.edited_tables(copy)}
        return pending.of_table(copy, copy.table(table))

    @classmethod
    def _conflict_ids(cls, copy: LocalCopy, table: str | None, key: str | None) -> set[int] | None:
        if table is None and key is None:
            return None
        chosen, groups = WholeFeatures(copy).completed(cls._selected(copy, table, key)), conflict_store.groups(copy)
        return {number for number, group in groups.items() if group[0].fid in chosen.get(group[0].table_id, ())}
