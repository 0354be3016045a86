"""The small working copy in which the conflicts of a merge, revert or restore are decided."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from ..central.catalog import timeline
from ..central.catalog.revisions import Draft
from ..central.merging.crossed_links import Crossed
from ..central.merging.outcomes import Outcome
from ..central.merging.three_way import ThreeWay
from ..central.reading import key_holders, log
from ..central.reading.delta import Delta
from ..central.reading.snapshots import Snapshot
from ..central.server.sql import bigints, sql
from ..central.spatial import neighbours
from ..local.conflicts import clashes, conflict_store, relinking, review
from ..local.conflicts.conflict_store import Dispute
from ..local.edits import exact_values, stamp_columns
from ..local.file.local_copy import LocalCopy, Merging
from ..local.file.local_link import LocalLink
from ..local.file.records import Record, Records, RecordsByTable, Version
from ..local.schema import loading
from ..model.conflicts import Credit
from ..model.history import Revision
from ..model.key_changes import KeyChanges
from ..model.layout import Table
from ..model.scope import Scope
from ..model.text import tr
from ..model.values import Values, part
from ..model.violations import Violation
from . import rule_conflicts
from .checkout import checking_out


def check_out(
    merge: ThreeWay, dsn: str, path: Path, draft: Draft, crossed: Sequence[Crossed], violations: Sequence[Violation]
) -> None:
    """Check out what the two sides differ in, with the other side's changes pending."""
    catalog, scope = merge.catalog, _scope(merge)
    with checking_out(catalog, dsn, path, merge.mine, scope) as copy, copy.syncing():
        bases = [base.rev for base in merge.bases]
        copy.amend(merging=Merging(draft.kind.value, draft.message, draft.merged, bases, _source(merge, draft)))
        stamp_columns.note(copy, stamp_columns.TRIGGER, merge.stamped)
        tables = [catalog.layout.by_id[table_id] for table_id in scope.tables]
        merged = [_MergedTable(copy, merge, table, scope.features[table.id]) for table in tables]
        for table in merged:
            table.lay_out()
        authors = catalog.revisions(sql("rev = ANY ({revs})", revs=bigints({r for one in merged for r in one.revs})))
        review.store_credits(copy, [Credit(r.rev, r.author, r.date) for r in authors])
        if any(one.rekeyed for one in merged):
            relinking.follow_from(copy, {one.table.id: one.their_keys() for one in merged})
        for one in (one for one in crossed if not one.link.inherits):
            link = LocalLink(copy, one.link)
            relinking.settle_crossed(copy, link, Records(copy, link.source).with_feature(one.feature), one.meant)
        _note_clashes(copy, merge, violations)


def _scope(merge: ThreeWay) -> Scope:
    catalog = merge.catalog
    stretches = timeline.between(catalog, merge.mine, merge.theirs)
    merged = {table: array("q", (one.feature for one in outcomes)) for table, outcomes in merge.outcomes.items()}
    features = {table.id: set(merged.get(table.id, ())) for table in catalog.layout.versioned}
    # Whatever clashes with a merged feature is among those in which the sides differ.
    for table in timeline.tables_touched(catalog, stretches):
        features[table.id].update(chain.from_iterable(merge.touched(table, stretches)))
    for table_id, near in neighbours.of_features(catalog, merged).items():
        features[table_id].update(near)
    for table_id, kept in _linked_to_passed_keys(merge):
        features[table_id].update(kept)
    features.update(log.with_other_parts(catalog, features))
    return Scope(
        tuple(t for t in features if features[t]), features={t: array("q", sorted(f)) for t, f in features.items()}
    )


def _linked_to_passed_keys(merge: ThreeWay) -> Iterator[tuple[int, list[int]]]:
    """By table id. Such a row can be the same on both sides and yet have another target, so no cascade may reach it."""
    layout, target = merge.catalog.layout, Snapshot.of(merge.catalog, merge.mine)
    for link in (link for link in layout.links if layout.by_id[link.table].versioned):
        outcomes, (_, keys) = merge.outcomes.get(link.target), layout.paired_names(link)
        if outcomes and outcomes.taken.intersection(keys):
            then = {one.feature: part(one.before, keys) for one in outcomes if one.before}
            now = {one.feature: part(one.proposed, keys) for one in outcomes if one.proposed}
            if passed := KeyChanges(then, now).taken_over:
                yield link.table, [row for _, _, row, _ in key_holders.linking_to(target, link, passed)]


def _note_clashes(copy: LocalCopy, merge: ThreeWay, violations: Sequence[Violation]) -> None:
    """A breach that the server has not named is one that the other side has had by itself."""
    catalog, target, by_table = merge.catalog, Snapshot.of(merge.catalog, merge.mine), RecordsByTable(copy)
    delta = Delta(target, timeline.between(catalog, merge.bases[-1], merge.mine))
    rule_conflicts.earlier(copy, copy.versioned, copy.layout, delta, merge.bases[-1]).store()
    rule_conflicts.report(copy, rule_conflicts.ask_server(copy, catalog, target.branch, None))
    named = {(violation.table, violation.feature) for violation in violations if violation.place}

    def is_named(table_id: int, fid: int) -> bool:
        return any((copy.layout.by_id[table_id].name, r.feature) in named for r in by_table[table_id].these([fid]))

    spatial = (clash for clash in clashes.find(copy) if clash.place)
    old = {c for c in spatial if not (is_named(c.table_id, c.fid) or is_named(c.other_table, c.other or 0))}
    conflict_store.note_clashes(copy, old)


def _source(merge: ThreeWay, draft: Draft) -> str:
    if draft.merged:
        return merge.theirs.branch
    return tr("revision {rev}", rev=merge.theirs.rev) if merge.bases == [merge.mine] else tr("the revert")


class _MergedTable:
    """Makes one table's outcomes pending edits, in batches whose values fit in memory. `features` are in order."""

    def __init__(self, copy: LocalCopy, merge: ThreeWay, table: Table, features: Sequence[int]) -> None:
        self._copy, self._merge, self.table, self._features = copy, merge, table, features
        self._records = Records(copy, copy.tables[table.id])
        self._keys = [c.name for link in copy.layout.links_to(table) for c in table.these(link.target_columns)]
        self.revs: set[int] = set()  # those that its conflicts come from
        self.rekeyed = False  # whether a feature that can be linked to has another key than on the other side

    def lay_out(self) -> None:
        merge, target = self._merge, Snapshot.of(self._merge.catalog, self._merge.mine)
        deleted = Delta.since(target, target.branch.start).departures(self.table)
        waiting = iter(merge.outcomes.get(self.table.id, ()))
        following = next(waiting, None)
        for batch, theirs in self._batches():
            outcomes = {}
            while following and following.feature <= batch[-1]:
                outcomes[following.feature], following = following, next(waiting, None)
            bases = self._versions(merge.bases[-1], [f for f, outcome in outcomes.items() if outcome.conflicts])
            for feature in batch:
                record, version = self._records.with_feature(feature), theirs.get(feature)
                if record is None and version is not None:
                    # To the target, this is a feature that it lacks and could take back, as the other side has it.
                    gone = replace(version, gone=deleted.get(feature, target.branch.start))
                    record = Record(self._copy.reserve_fids(1) + 1, feature, gone, None)
                if record:
                    self._place(record, version, outcomes.get(feature), bases.get(feature))

    def their_keys(self) -> dict[int, Values]:
        """What the other side's features hold in the columns that can be linked to."""
        batches = self._batches() if self._keys else ()
        return {f: {key: one.values[key] for key in self._keys} for _, theirs in batches for f, one in theirs.items()}

    def _place(self, record: Record, theirs: Version | None, outcome: Outcome | None, base: Version | None) -> None:
        if target := record.base:
            self.revs |= {target.gone or target.begin, *([theirs.begin] if theirs else [])}
            if outcome:
                record = _make_pending(self._copy, self._records, record, outcome, theirs, base)
            elif target.gone:
                self._records.store(record)
        if theirs and record.mine:
            self.rekeyed |= part(record.mine, self._keys) != part(theirs.values, self._keys)

    def _batches(self) -> Iterator[tuple[Sequence[int], dict[int, Version]]]:
        """Each with the other side's versions."""
        for batch in self._merge.in_batches(self._features, tr("Copying {table}", table=self.table.name)):
            yield batch, self._versions(self._merge.theirs, batch)

    def _versions(self, revision: Revision, features: Sequence[int]) -> dict[int, Version]:
        if not features:
            return {}
        catalog = self._merge.catalog
        snapshot = Snapshot.of(catalog, timeline.starting_point(catalog, revision, self.table))
        return loading.versions(self._copy.db, self._records.local, snapshot.feed(self.table, features))


def _make_pending(
    copy: LocalCopy,
    records: Records,
    record: Record,
    outcome: Outcome,
    theirs: Version | None,
    base: Version | None,
) -> Record:
    table, disputed, values = records.local.table, outcome.conflicts, theirs.values if theirs else None
    if record.mine and values and outcome.theirs:
        taken = [*(outcome.edit[1] or ()), *disputed]
        for field in taken:
            exact_values.keep(copy, table, record.fid, field, values[field], outcome.theirs.values[field])
        disputed = tuple(field for field in disputed if values[field] != record.mine[field])
        values = {**record.mine, **{field: values[field] for field in taken}}
    records.store(record := record.with_values(values))
    agreed = {f: value for f, value in base.values.items() if f in (outcome.base or {})} if base else None
    conflict_store.set_dispute(copy, table, record.fid, Dispute(agreed, disputed, theirs.begin if theirs else None))
    return record
