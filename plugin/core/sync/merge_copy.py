"""The small working copy in which the conflicts of a merge, revert or restore are decided."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..central.catalog import timeline
from ..central.catalog.revisions import Draft
from ..central.merging.crossed_links import Crossed
from ..central.merging.outcomes import Outcome
from ..central.merging.three_way import ThreeWay
from ..central.reading import log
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
from ..model.layout import Table
from ..model.scope import Scope
from ..model.text import tr
from ..model.violations import Violation
from . import rule_conflicts
from .checkout import checking_out


def check_out(
    merge: ThreeWay, dsn: str, path: Path, draft: Draft, crossed: Sequence[Crossed], violations: Sequence[Violation]
) -> None:
    """Check out what the two sides differ in, with the other side's changes pending."""
    catalog = merge.catalog
    stretches = timeline.between(catalog, merge.mine, merge.theirs)
    # Whatever clashes with a merged feature is among those in which the sides differ.
    features = {table.id: set[int]() for table in catalog.layout.versioned}
    for table in timeline.tables_touched(catalog, stretches):
        features[table.id].update(catalog.session.values(timeline.features_touched(catalog, table, stretches)))
    merged = {table_id: [outcome.feature for outcome in outcomes] for table_id, outcomes in merge.outcomes.items()}
    for table_id, near in (*merged.items(), *neighbours.of_features(catalog, merged).items()):
        features[table_id].update(near)
    features.update(log.with_other_parts(catalog, features))
    scope = Scope(
        tuple(t for t in features if features[t]),
        features={t: sorted(found) for t, found in features.items()},
    )

    with checking_out(catalog, dsn, path, merge.mine, scope) as copy, copy.syncing():
        bases = [base.rev for base in merge.bases]
        copy.amend(merging=Merging(draft.kind.value, draft.message, draft.merged, bases, _source(merge, draft)))
        stamp_columns.note(copy, stamp_columns.TRIGGER, merge.stamped)
        tables = [catalog.layout.by_id[table_id] for table_id in scope.tables]
        theirs = {table.id: _versions(copy, merge, merge.theirs, table, list(features[table.id])) for table in tables}
        revs = {rev for table in tables for rev in _lay_out(copy, merge, table, theirs[table.id])}
        authors = catalog.revisions(sql("rev = ANY ({revs})", revs=bigints(revs)))
        review.store_credits(copy, [Credit(r.rev, r.author, r.date) for r in authors])
        relinking.follow_from(copy, {table: {f: v.values for f, v in found.items()} for table, found in theirs.items()})
        for one in (one for one in crossed if not one.link.inherits):
            link = LocalLink(copy, one.link)
            relinking.settle_crossed(copy, link, Records(copy, link.source).with_feature(one.feature), one.meant)
        _note_clashes(copy, merge, violations)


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


def _lay_out(copy: LocalCopy, merge: ThreeWay, table: Table, theirs: Mapping[int, Version]) -> set[int]:
    """Make one table's outcomes pending edits. Returns the revisions that its conflicts come from."""
    records, features = Records(copy, copy.tables[table.id]), copy.scope.features[table.id]
    outcomes = {outcome.feature: outcome for outcome in merge.outcomes.get(table.id, ())}
    bases = _versions(copy, merge, merge.bases[-1], table, [f for f, outcome in outcomes.items() if outcome.conflicts])
    target = Snapshot.of(merge.catalog, merge.mine)
    deleted = Delta.since(target, target.branch.start).departures(table)
    revs = set()
    for feature in features:
        record, version = records.with_feature(feature), theirs.get(feature)
        if record is None and version is not None:
            # To the target, this is a feature that it lacks and could take back, exactly as the other side has it.
            gone = replace(version, gone=deleted.get(feature, target.branch.start))
            record = Record(copy.reserve_fids(1) + 1, feature, gone, None)
        if record and record.base:
            revs |= {record.base.gone or record.base.begin, *([version.begin] if version else [])}
            if feature in outcomes:
                _make_pending(copy, records, record, outcomes[feature], version, bases.get(feature))
            elif record.base.gone:
                records.store(record)
    return revs


def _make_pending(
    copy: LocalCopy,
    records: Records,
    record: Record,
    outcome: Outcome,
    theirs: Version | None,
    base: Version | None,
) -> None:
    table, disputed, values = records.local.table, outcome.conflicts, theirs.values if theirs else None
    if record.mine and values and outcome.theirs:
        taken = [*(outcome.edit[1] or ()), *disputed]
        for field in taken:
            exact_values.keep(copy, table, record.fid, field, values[field], outcome.theirs.values[field])
        disputed = tuple(field for field in disputed if values[field] != record.mine[field])
        values = {**record.mine, **{field: values[field] for field in taken}}
    records.store(record.with_values(values))
    agreed = {f: value for f, value in base.values.items() if f in (outcome.base or {})} if base else None
    conflict_store.set_dispute(copy, table, record.fid, Dispute(agreed, disputed, theirs.begin if theirs else None))


def _versions(
    copy: LocalCopy, merge: ThreeWay, revision: Revision, table: Table, features: list[int]
) -> dict[int, Version]:
    snapshot = Snapshot.of(merge.catalog, timeline.starting_point(merge.catalog, revision, table))
    return loading.versions(copy.db, copy.tables[table.id], snapshot.feed(table, features))
