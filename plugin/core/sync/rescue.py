"""Carrying the pending edits of a working copy that its server refuses into a fresh one."""

from __future__ import annotations

from ..local.conflicts import conflict_store
from ..local.conflicts.conflict_store import Dispute
from ..local.edits import exact_values, finding, pending, stamp_columns
from ..local.file.local_copy import LocalCopy
from ..local.file.records import Record, Records, new_feature, unset_mark
from ..model.errors import InvalidInputError, NotFoundError
from ..model.feature_merge import three_way
from ..model.layout import Table
from ..model.results import Rescued
from ..model.text import listing, tr
from ..model.values import Values, key_of


def require_decided(copy: LocalCopy) -> None:
    """A fresh copy knows nothing of the other side of a merge or conflict, and would overwrite it."""
    if copy.origin.merging:
        raise InvalidInputError(tr("A merge cannot be rescued. Start it again on the server."))
    conflict_store.require_none(copy)


def carry(old: LocalCopy, new: LocalCopy) -> Rescued:
    """The two may share no history, so tables and fields are matched by name, and features by key."""
    carried, notes = 0, []
    targets = {local.table.name: local for local in new.versioned}
    with new.syncing(), conflict_store.watching(new):
        for table_id, counts in pending.counts(old).items():
            source = Records(old, old.tables[table_id])
            table = source.local.table
            if table.name not in targets:
                notes.append(tr("There is no table {table}. Its edits stay in the old file.", table=table.name))
                continue
            target = Records(new, targets[table.name])
            if lacking := {c.name for c in table.columns} - {c.name for c in target.local.table.columns}:
                notes.append(
                    tr(
                        "{table} has no {fields}. Those values stay in the old file.",
                        table=table.name,
                        fields=listing(sorted(lacking)),
                    )
                )
            if anew := [
                record.key(table) for record in source.pending() if not _carry(old, new, target, table, record)
            ]:
                notes.append(
                    tr(
                        "{table} {keys} is not on the server. It is added anew, without any arcs or extra digits.",
                        table=table.name,
                        keys=listing(anew),
                    )
                )
            carried += counts.total
    if old.origin.repository == new.origin.repository and old.origin.branch_id == new.origin.branch_id:
        notes.append(tr("Keep the old file: it may be the only trace of revisions that the server has lost."))
    return Rescued(new.path, carried, tuple(notes))


def _carry(old: LocalCopy, copy: LocalCopy, target: Records, table: Table, record: Record) -> bool:
    """Returns False where a feature that the server once had must be added as a new one."""
    counterpart, today = _counterpart(copy, target, table, record), target.local.table
    theirs = counterpart.theirs if counterpart else None

    def fitted(values: Values | None) -> Values | None:
        return values and {c.name: values.get(c.name, (theirs or {}).get(c.name)) for c in today.columns}

    fid = counterpart.fid if counterpart else copy.reserve_fids(1) + 1
    for field, exact in exact_values.of(old, table, record).items():
        if any(column.name == field for column in today.columns):
            exact_values.keep(copy, today, fid, field, record.known[field], exact)
    if counterpart:
        merged = three_way(fitted(record.theirs), fitted(record.mine), theirs, stamp_columns.leeway(copy, today))
        target.store(counterpart.with_values(merged.values))
        conflict_store.set_dispute(copy, today, counterpart.fid, Dispute(fitted(record.theirs), merged.conflicts))
    elif record.mine:
        chosen = record.chosen_fields(table)
        unset = "".join(unset_mark(column) for column in today.columns if column.name not in chosen)
        # A feature that was added in the old file keeps its number, by which that file recognizes it later.
        feature = new_feature() if record.base else record.feature
        target.store(Record(fid, feature, None, fitted(record.mine), unset))
    return bool(counterpart or not (record.mine and record.base))


def _counterpart(copy: LocalCopy, target: Records, table: Table, record: Record) -> Record | None:
    """The same feature in the new copy. An interrupted commit may have put even a new one there."""
    same_number = target.with_feature(record.feature)
    if record.theirs is None or not table.key:
        return same_number if same_number and (record.theirs is None or same_number.theirs == record.theirs) else None
    try:
        found = target.these(finding.with_key(copy, target.local, key_of(table, record.theirs, record.feature)))
    except NotFoundError:
        return None
    return next((other for other in found if other.theirs and not other.pending), None)
