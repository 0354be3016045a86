"""Carrying out the user's decisions on conflicts."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Union

from ...model.conflicts import UNDER_RULES, ConflictKind, Side
from ...model.errors import InvalidInputError
from ...model.layout import Column, Fill, Reaction, Table
from ...model.text import tr
from ...model.values import Value, Values, in_transit, key_of
from ..edits import exact_values, finding, reactions, stamp_columns
from ..edits.whole_features import WholeFeature, WholeFeatures
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink
from ..file.naming import from_ewkb
from ..file.records import Record
from ..file.sql import Sql, joined, sql
from . import clashes, conflict_store, earlier_values, typed_shapes, undeleting, undo_journal
from .clash import Clash
from .conflict_store import Entry, Rival

Choices = Mapping[str, Union[Side, Value]]


def resolve(
    copy: LocalCopy, ids: Collection[int] | None, take: Side | None, fields: Choices, *, repair: bool = False
) -> int:
    """Resolve these conflicts. With None: all of them, and those that doing so brings up. Returns how many.

    With `repair`, those that have a repair get it, and the others go to `take` or stay.
    """
    with copy.syncing(), undo_journal.journaled(copy) as before:
        resolver, decided = _Resolver(copy, take, fields, before, repair=repair), dict[int, bool]()
        while batch := {
            n: group
            for n, group in conflict_store.groups(copy).items()
            if n not in decided and (ids is None or n in ids)
        }:
            resolver.touched.clear()
            with conflict_store.watching(copy):
                for number, group in batch.items():
                    # An earlier decision of this batch may have settled this one too.
                    if resolver.touched.isdisjoint(party for entry in group for party in entry.parties):
                        outcomes = [resolver.decide(entry, insist=ids is not None and len(ids) == 1) for entry in group]
                        decided[number] = all(outcomes)
        left = conflict_store.groups(copy)
    return sum(over and number not in left for number, over in decided.items())


class _Resolver:
    def __init__(
        self,
        copy: LocalCopy,
        take: Side | None,
        fields: Choices,
        before: dict[tuple[int, int], Record],
        *,
        repair: bool,
    ) -> None:
        self._repairing = repair
        self._copy, self._features, self._fields, self._before = copy, WholeFeatures(copy), fields, before
        self._by_table, self._pending, self._take = self._features.by_table, conflict_store.pending_side(copy), take
        self.touched: set[tuple[int, int]] = set()

    def decide(self, entry: Entry, *, insist: bool) -> bool:
        """Returns whether the conflict is over. With `insist`, a decision that cannot be carried out is an error."""
        table = self._copy.layout.by_id[entry.table_id]
        if self._repairing and not (entry.clash and entry.clash.repair) and self._take is None:
            if insist:
                raise InvalidInputError(tr("This conflict has no repair. Take a side, or edit the features."))
            return False
        if entry.rival:
            return self._against_rival(table, conflict_store.rivalled(self._by_table, entry), entry.rival)
        record = self._by_table[table.id].get(entry.fid)
        if record is None or not record.pending:
            return True
        if entry.dispute and record.mine and record.theirs:
            open_fields = self._by_field(table, record, record.mine, record.theirs, entry.dispute.fields)
            conflict_store.set_dispute(self._copy, table, record.fid, replace(entry.dispute, fields=open_fields))
            return not open_fields
        if entry.clash and entry.clash.kind is ConflictKind.SAME_KEY:
            return self._unite(table, record, entry.clash)
        if entry.clash:
            return self._on_clash(table, record, entry, entry.clash, insist=insist)
        self._require_side(table.name, record.key(table))
        self._settle(table, record, record.mine if self._take is self._pending else record.theirs)
        conflict_store.set_dispute(self._copy, table, record.fid, None)
        return True

    def _on_clash(self, table: Table, record: Record, entry: Entry, clash: Clash, *, insist: bool) -> bool:
        words, ruled = {"table": table.name, "key": record.key(table)}, clash.kind in UNDER_RULES
        if self._repairing and clash.repair:
            table_id, fid = entry.parties[clash.supports]
            for one in self._by_table[table_id].these([fid]):
                self._put(self._copy.layout.by_id[table_id], one, {**one.known, clash.repair.field: clash.repair.shape})
            return True
        if ruled and record.mine and self._fields and not any(isinstance(v, Side) for v in self._fields.values()):
            self._by_field(table, record, record.mine, record.mine, ())
            return True
        self._require_side(**words)
        if self._take is not self._pending:
            self._give_up(table, record, clash)
        elif clash.kind is ConflictKind.KEY_PASSED:
            self._before.setdefault((table.id, record.fid), record)
            conflict_store.dismiss(self._copy, entry)
        elif not (self._take_back_other(entry, clash) if ruled else self._keep(table, record, clash)):
            if insist:
                raise InvalidInputError(
                    tr("Nothing can be taken back for {table} {key}. Change it, or take the other side.", **words)
                    if ruled
                    else tr(
                        "What {table} {key} links to cannot be brought back. Relink it, or take the other side.",
                        **words,
                    )
                )
            return False
        return True

    def _take_back_other(self, entry: Entry, clash: Clash) -> bool:
        """Give the other feature what it had before it got in the way. Returns whether that is known."""
        table = self._copy.layout.by_id[clash.other_table]
        other, columns = self._by_table[table.id].get(clash.other or 0), table.these(clash.other_columns)
        if other is None:
            return False
        # What one decision has brought back, the next must not take away again; nor the edit that it was for.
        if earlier_values.is_pending(other, columns) and any(party in self._before for party in entry.parties):
            return False
        earlier = earlier_values.of(self._copy, table, other, columns)
        if earlier is None:
            return False
        self._settle(table, other, earlier.values and {**other.known, **earlier.values})
        for field, value in (earlier.values or {}).items() if earlier.version else ():
            if table.column(field).approximated and table.column(field).fill is not Fill.COMPUTED:
                exact_values.borrow(self._copy, table, other.fid, field, value, earlier.version)
        return True

    def _require_side(self, table: str, key: str) -> None:
        if self._take is None or self._fields:
            text = tr("{table} {key} is decided as a whole: take mine or theirs.", table=table, key=key)
            raise InvalidInputError(text)

    def _against_rival(self, table: Table, record: Record, rival: Rival) -> bool:
        theirs, open_fields = rival.applied_to(table, record.mine), tuple[str, ...]()
        if record.mine and theirs:
            open_fields = self._by_field(table, record, record.mine, theirs, rival.fields)
        else:
            self._require_side(table.name, key_of(table, record.known or theirs or {}, record.feature))
            self._before.setdefault((table.id, record.fid), record)
            if self._take is not self._pending:
                (self._settle if theirs and record.known else self._put)(table, record, theirs)
        now = next((stored.mine for stored in self._by_table[table.id].these([record.fid])), None)
        for field in (field for field in rival.exact if now and theirs and now[field] == theirs[field]):
            exact_values.keep(self._copy, table, record.fid, field, (now or {})[field], rival.exact[field])
        reactions.follow(self._copy, [reactions.Shift(table, record.mine, now)] if record.mine else [], self._put)
        conflict_store.set_rival(self._copy, table, record.fid, replace(rival, fields=open_fields))
        return not open_fields

    def _by_field(
        self, table: Table, record: Record, ours: Values, others: Values, disputed: tuple[str, ...]
    ) -> tuple[str, ...]:
        """Store the chosen values in `record`. Returns the disputed fields that are still open."""
        whole = self._features.of(table.id, record)
        wanted: dict[str, Side | Value] = dict.fromkeys(disputed, self._take) if self._take else {}
        wanted.update({whole.table.column(field).name: choice for field, choice in self._fields.items()})
        sides = {field: side for field, side in wanted.items() if isinstance(side, Side) and field in ours}
        picked = {field: (ours if side is self._pending else others)[field] for field, side in sides.items()}
        values, stamps = {**record.known, **picked}, stamp_columns.leeway(self._copy, table).stamps
        if picked and all(values[field] == others[field] for field in others if field not in stamps):
            # Nothing is left of the edit that they would tell of.
            values.update(others)
        self._put(table, record, values)
        if typed := {whole.table.column(f): value for f, value in wanted.items() if not isinstance(value, Side)}:
            self._type(whole, typed)
        return tuple(field for field in disputed if field not in wanted)

    def _type(self, whole: WholeFeature, values: Mapping[Column, Value]) -> None:
        for table_id, piece in whole.parts.items():
            self._before.setdefault((table_id, piece.fid), piece)
        local = self._copy.tables[whole.table.id]
        # What SpatiaLite cannot read must be refused by the view, not stored as NULL.
        settings = joined(
            sql("{c} = coalesce({g}, {v})", c=local.column(c), g=from_ewkb(c.space, v) if c.space else None, v=v)
            for c, v in ((c, Sql(f"?{n}")) for n, c in enumerate(values, 1))
        )
        statement = sql("UPDATE {view} SET {settings} WHERE versioning_fid = ?", view=local.view, settings=settings)
        given = [self._read(column, value) for column, value in values.items()]
        with self._copy.as_user():
            self._copy.db.execute(statement, [*map(in_transit, given), whole.fid])

    def _read(self, column: Column, value: Value) -> Value:
        typed = column.space and isinstance(value, str)
        return typed_shapes.read(self._copy.db, column, str(value)) if typed else value

    def _unite(self, table: Table, record: Record, clash: Clash) -> bool:
        """Make one feature of two with the same key: the one that the branch has."""
        disputed = clashes.differences(self._copy, self._by_table, clash)
        for other in self._by_table[table.id].these([clash.other or 0]):
            self._put(table, record, None)
            if self._by_field(table, other, record.known, other.known, disputed):
                raise InvalidInputError(
                    tr(
                        "Choose a side for the other fields of {table} {key} too.",
                        table=table.name,
                        key=record.key(table),
                    )
                )
        return True

    def _give_up(self, table: Table, record: Record, clash: Clash) -> None:
        """Take back as little of the pending edit as ends the clash."""
        fields = [column.name for column in clashes.columns_of(self._copy, clash)]
        mine, theirs, orphaned = record.mine, record.theirs, clash.kind is ConflictKind.TARGET_DELETED
        if clash.kind is ConflictKind.SAME_EDITION:
            for table_id, fid in clashes.new_tree(self._copy, table.id, record.fid):
                for row in self._by_table[table_id].these([fid]):
                    self._put(self._copy.layout.by_id[table_id], row, None)
        elif mine and orphaned and clashes.link_of(self._copy, clash).when_deleted is Reaction.SET_NULL:
            self._put(table, record, {**mine, **dict.fromkeys(fields)})
        elif mine and theirs and any(mine[field] != theirs[field] for field in fields):
            self._put(table, record, {**mine, **{field: theirs[field] for field in fields}})
        else:
            self._settle(table, record, theirs)

    def _keep(self, table: Table, record: Record, clash: Clash) -> bool:
        """Keep the pending edit, and make the other feature suit it. Returns whether that can be done."""
        other_table = self._copy.layout.by_id[clash.other_table]
        other = self._by_table[other_table.id].get(clash.other) if clash.other else None
        if other is None or not other_table.versioned:
            return False
        if clash.kind is ConflictKind.SAME_EDITION:
            version = {table.by_id[table.version or 0].name: finding.next_edition(self._copy, table, record.known)}
            for table_id, fid in clashes.new_tree(self._copy, table.id, record.fid):
                for row in self._by_table[table_id].these([fid]):
                    self._before.setdefault((table_id, fid), row)
            self._put(table, record, {**record.known, **version})
        elif clash.kind is ConflictKind.TARGET_DELETED:
            self._settle(other_table, other, other.known)
        elif clash.kind is ConflictKind.SAME_VALUE:
            self._clear_or_delete(
                table, other, [c for c in clashes.columns_of(self._copy, clash) if not c.required][:1]
            )
        else:
            self._detach_linked(record, LocalLink(self._copy, clashes.link_of(self._copy, clash)))
        return True

    def _detach_linked(self, target: Record, link: LocalLink) -> None:
        query = sql(
            """SELECT s.versioning_fid FROM {target} t JOIN {source} s ON s.versioning_fid > 0 AND {joins}
               WHERE t.versioning_fid = ?""",
            target=link.target.base,
            source=link.source.base,
            joins=link.joins("s", "t"),
        )
        table = link.source.table
        optional = [c for c in link.columns if not c.required and link.link.when_deleted is not Reaction.CASCADE]
        for record in self._by_table[table.id].these(self._copy.db.values(query, [-target.fid])):
            if target.mine:
                self._put(table, record, {**record.known, **{a.name: target.mine[b.name] for a, b in link.pairs}})
            else:
                self._clear_or_delete(table, record, optional)

    def _clear_or_delete(self, table: Table, record: Record, columns: list[Column]) -> None:
        cleared = {**record.known, **{column.name: None for column in columns}}
        self._set(table, record, cleared if cleared != record.mine else None)

    def _settle(self, table: Table, record: Record, values: Values | None) -> None:
        """Like `_set`. A feature that survives its deletion gets back all that was deleted with it."""
        self._set(table, record, values)
        queue = [(table, record)] if values and not (record.mine and record.theirs) else []
        for parent_table, parent in queue:
            for table_id, piece in self._features.of(parent_table.id, parent).parts.items():
                owner, gone = self._copy.layout.by_id[table_id], record.base.gone if record.base else None
                for child_table, child, restored in undeleting.taken_along(self._copy, owner, piece.fid, gone):
                    self._set(child_table, child, restored)
                    queue += [] if child.mine else [(child_table, child)]

    def _set(self, table: Table, record: Record, values: Values | None) -> None:
        """Like `_put`, and the feature's other parts come or go with this one."""
        for table_id, piece in self._features.of(table.id, record).parts.items():
            other = None if values is None else piece.known
            self._put(self._copy.layout.by_id[table_id], piece, values if table_id == table.id else other)

    def _put(self, table: Table, record: Record, values: Values | None) -> None:
        self._before.setdefault((table.id, record.fid), record)
        self.touched.add((table.id, record.fid))
        changed = record.with_values(values)
        self._by_table[table.id].store(changed)
        if not changed.pending:
            conflict_store.set_dispute(self._copy, table, record.fid, None)
