"""Stored conflicts in the form in which users review them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from datetime import datetime

from ...model.changes import Action
from ...model.conflicts import BETWEEN_TWINS, UNDER_RULES, Conflict, ConflictKind, Credit, Side
from ...model.geometry import Geometry
from ...model.geometry_merge import combine
from ...model.values import Values, key_of
from ..edits.whole_features import WholeFeature, WholeFeatures
from ..file.local_copy import LocalCopy
from ..file.records import Record
from ..file.sql import sql
from . import clashes, conflict_store, earlier_values
from .clash import Clash
from .conflict_store import Entry, Rival


def store_credits(copy: LocalCopy, credits_: Iterable[Credit]) -> None:
    """Note who made these revisions, so that conflicts can say so offline."""
    rows = [(credit.rev, credit.author, credit.date.isoformat()) for credit in credits_]
    copy.db.execute_each(sql("REPLACE INTO versioning_credits VALUES (?, ?, ?)"), rows)


def described(copy: LocalCopy, ids: Collection[int] | None = None) -> list[Conflict]:
    features, pending = WholeFeatures(copy), conflict_store.pending_side(copy)
    known = {
        rev: Credit(rev, author, datetime.fromisoformat(date))
        for rev, author, date in copy.db.rows(sql("SELECT rev, author, date FROM versioning_credits"))
    }
    found = []
    for number, group in conflict_store.groups(copy).items():
        first = group[0]
        if first.rival:
            found += [_rival(copy, features, first, first.rival)] if ids is None or number in ids else []
            continue
        for whole in features.these({first.table_id: [first.fid]}) if ids is None or number in ids else ():
            conflict, rival = _clash(copy, features, whole, group) if first.clash else _dispute(copy, whole, group)
            revs = {
                pending.other: rival and rival.base and (rival.base.gone or rival.base.begin),
                pending: first.dispute and first.dispute.other_rev,
            }
            credits_ = {side: known[rev] for side, rev in revs.items() if rev and rev in known}
            conflict = replace(conflict, id=number, pending=pending, credits=credits_)
            found.append(
                conflict if pending is Side.MINE else replace(conflict, mine=conflict.theirs, theirs=conflict.mine)
            )
    return found


def _conflict(whole: WholeFeature, kind: ConflictKind, fields: Iterable[str], base: Values | None) -> Conflict:
    """With the pending side as mine."""
    named = tuple(dict.fromkeys(fields))
    return Conflict(
        0, kind, whole.table.name, whole.feature, whole.fid, whole.key, named, base, whole.mine, whole.theirs
    )


def _dispute(copy: LocalCopy, whole: WholeFeature, group: list[Entry]) -> tuple[Conflict, Record | None]:
    """The conflict, and the record whose version is the other side."""
    disputes = {entry.table_id: entry.dispute for entry in group if entry.dispute}
    bases = {table: part.base.values if part.base else None for table, part in whole.parts.items()}
    base = whole.state(lambda table, _: disputes[table].base if table in disputes else bases[table])
    kind = ConflictKind.FIELDS if whole.mine and whole.theirs else ConflictKind.EDITED_AND_DELETED
    conflict = _conflict(whole, kind, (field for dispute in disputes.values() for field in dispute.fields), base)
    package = next((dispute.package for dispute in disputes.values() if dispute.package), None)
    conflict = replace(
        conflict, combined=dict(_combined(copy, conflict)), packages={Side.MINE: package} if package else {}
    )
    return conflict, whole.parts[group[0].table_id]


def _rival(copy: LocalCopy, features: WholeFeatures, entry: Entry, rival: Rival) -> Conflict:
    table, record = copy.layout.by_id[entry.table_id], conflict_store.rivalled(features.by_table, entry)
    theirs = rival.applied_to(table, record.mine)
    kind = ConflictKind.FIELDS if record.mine and theirs else ConflictKind.EDITED_AND_DELETED
    key = key_of(table, record.known or theirs or {}, record.feature)
    conflict = Conflict(
        entry.id, kind, table.name, record.feature, record.fid, key, rival.fields, rival.base, record.mine, theirs
    )
    return replace(conflict, combined=dict(_combined(copy, conflict)), packages={Side.THEIRS: rival.source})


def _clash(
    copy: LocalCopy, features: WholeFeatures, whole: WholeFeature, group: list[Entry]
) -> tuple[Conflict, Record | None]:
    found = [entry.clash for entry in group if entry.clash]
    clash, other_table = found[0], copy.layout.by_id[found[0].other_table]
    fields = [column.name for column in clashes.columns_of(copy, clash)]
    other = features.by_table[other_table.id].get(clash.other) if clash.other else None
    linked = ",".join(str(whole.parts[clash.table_id].known[field]) for field in fields)
    key = other.key(other_table) if other else clash.other_key or linked
    if clash.kind in (ConflictKind.SAME_KEY, ConflictKind.SAME_EDITION):
        fields = [field for one in found for field in clashes.differences(copy, features.by_table, one)]
    conflict = replace(_conflict(whole, clash.kind, fields, whole.theirs), other=f"{other_table.name} {key}")
    if clash.kind in (ConflictKind.TARGET_DELETED, ConflictKind.RULE):
        conflict = replace(conflict, other_is_known=other is not None)
    if other and clash.kind in BETWEEN_TWINS:
        conflict = replace(conflict, theirs=features.of(other_table.id, other).mine)
    if clash.kind is ConflictKind.RULE:
        conflict = replace(conflict, rule=clash.rule.partition("/")[2], theirs=conflict.theirs if other else None)
    if other and clash.kind in UNDER_RULES:
        conflict = replace(conflict, other_edit=_edit_of(copy, other, clash))
    if other and clash.place:
        shape = other.known[other_table.by_id[clash.other_columns[0]].name]
        conflict = replace(
            conflict,
            place=clash.place,
            repair=clash.repair,
            supports=clash.supports,
            other_shape=shape if isinstance(shape, Geometry) else None,
        )
    return conflict, other


def _edit_of(copy: LocalCopy, other: Record, clash: Clash) -> Action | None:
    table = copy.layout.by_id[clash.other_table]
    earlier = earlier_values.of(copy, table, other, table.these(clash.other_columns))
    if earlier is None:
        return None
    return Action.ADDED if earlier.values is None else Action.MODIFIED if other.mine else Action.DELETED


def _combined(copy: LocalCopy, conflict: Conflict) -> Iterator[tuple[str, Geometry]]:
    for field in conflict.fields:
        base, mine, theirs = ((side or {}).get(field) for side in (conflict.base, conflict.mine, conflict.theirs))
        if isinstance(base, Geometry) and isinstance(mine, Geometry) and isinstance(theirs, Geometry):
            both = combine(base, mine, theirs)
            if both and copy.db.value(sql("SELECT ST_IsValid(GeomFromEWKB(?))"), [both.ewkb]) == 1:
                yield field, both
