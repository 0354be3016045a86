"""Carrying out a merge, revert or restore: at once where it is clean, else through a small working copy."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..central import log, timeline, writing
from ..central.catalog import Catalog, Central
from ..central.delta import Delta
from ..central.merging import Integration, Outcome, ThreeWay
from ..central.revisions import Draft
from ..central.snapshots import Snapshot
from ..central.sql import bigints, sql
from ..local import conflicts, resolving, review
from ..local.conflicts import Dispute
from ..local.copy import LocalCopy, Merging
from ..local.outbox import Outbox
from ..local.records import Record, Records, Version
from ..model import address
from ..model.conflicts import Credit, Side
from ..model.errors import ConflictsError, RulesError
from ..model.history import Revision
from ..model.layout import Table
from ..model.progress import Progress
from ..model.results import Integrated, Preview
from ..model.scope import Scope
from .checkout import checking_out
from .commit import send

Intent = Callable[[Catalog], Integration]


def preview(central: Central, intent: Intent, progress: Progress) -> Preview:
    with central.trying(progress) as catalog:
        merge = intent(catalog).three_way
        branch = catalog.all_branches[merge.mine.branch_id]
        violations = writing.rehearse(catalog, branch, merge.changeset()).violations
        return Preview(branch.name, list(merge.changes(disputed=False)), list(merge.changes(disputed=True)), violations)


def integrate(
    central: Central,
    intent: Intent,
    message: str | None,
    author: str | None,
    take: Side | None,
    path: Path | None,
    progress: Progress,
) -> Integrated:
    """Conflicts go to `take`'s side; without one, to a new working copy at `path`; without that, they are an error."""
    with central.writing(progress) as catalog:
        integration = intent(catalog)
        merge, dsn = integration.three_way, address.storable(central.server.dsn)
        branch = catalog.all_branches[merge.mine.branch_id]
        writing.require_open(branch)
        if integration.needless:
            return Integrated(branch.name)
        draft = Draft(integration.kind, message or integration.message, author, integration.merged)
        rehearsal = writing.rehearse(catalog, branch, merge.changeset())
        if not merge.conflicts and not rehearsal.violations:
            return Integrated(branch.name, rehearsal.write(draft))
        rehearsal.staging.clear()
        if path and not take:
            return Integrated(branch.name, path=path, conflicts=_open_for_review(merge, dsn, path, draft))

        with tempfile.TemporaryDirectory(prefix="geostrata-") as scratch:
            count = _open_for_review(merge, dsn, Path(scratch) / "merge.sqlite", draft)
            if take is None:
                raise ConflictsError(count) if count else RulesError(rehearsal.violations)
            with LocalCopy.open(Path(scratch) / "merge.sqlite") as copy:
                resolving.resolve(copy, None, take, {})
                committed = send(copy, catalog, branch, draft, None)
        return Integrated(branch.name, committed.revision if committed else None, conflicts=count)


def _open_for_review(merge: ThreeWay, dsn: str, path: Path, draft: Draft) -> int:
    """Check out what the two sides differ in, with the other side's changes pending. Returns the conflicts."""
    catalog = merge.catalog
    stretches = timeline.between(catalog, merge.mine, merge.theirs)
    # Whatever clashes with a merged feature is among those in which the sides differ.
    features = {table.id: set[int]() for table in catalog.layout.versioned}
    for table in timeline.tables_touched(catalog, stretches):
        features[table.id].update(catalog.session.values(timeline.features_touched(catalog, table, stretches)))
    for table_id, outcomes in merge.outcomes.items():
        features[table_id].update(outcome.feature for outcome in outcomes)
    features.update(log.with_other_parts(catalog, features))
    scope = Scope(
        tuple(t for t in features if features[t]),
        features={t: sorted(found) for t, found in features.items()},
    )

    with checking_out(catalog, dsn, path, merge.mine, scope) as copy:
        with copy.syncing():
            copy.amend(merging=Merging(draft.kind.value, draft.message, draft.merged))
            revs = {rev for table_id in scope.tables for rev in _lay_out(copy, merge, catalog.layout.by_id[table_id])}
            authors = catalog.revisions(sql("rev = ANY ({revs})", revs=bigints(revs)))
            review.store_credits(copy, [Credit(r.rev, r.author, r.date) for r in authors])
            conflicts.note_clashes(copy, set())
        return len(conflicts.groups(copy))


def _lay_out(copy: LocalCopy, merge: ThreeWay, table: Table) -> set[int]:
    """Make one table's outcomes pending edits. Returns the revisions that its conflicts come from."""
    records, features = Records(copy, copy.tables[table.id]), copy.scope.features[table.id]
    outcomes = {outcome.feature: outcome for outcome in merge.outcomes.get(table.id, ())}
    theirs = _versions(merge, merge.theirs, table, list(features))
    bases = _versions(merge, merge.bases[-1], table, [f for f, outcome in outcomes.items() if outcome.merged.conflicts])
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
    table, disputed, values = records.local.table, outcome.merged.conflicts, theirs.values if theirs else None
    if record.mine and values and outcome.theirs:
        taken = [*(outcome.edit[1] or ()), *disputed]
        for field in taken:
            Outbox(copy).keep_exact(table, record.fid, field, values[field], outcome.theirs.values[field])
        disputed = tuple(field for field in disputed if values[field] != record.mine[field])
        values = {**record.mine, **{field: values[field] for field in taken}}
    records.store(record.with_values(values))
    agreed = {f: value for f, value in base.values.items() if f in (outcome.base or {})} if base else None
    conflicts.set_dispute(copy, table, record.fid, Dispute(agreed, disputed, theirs.begin if theirs else None))


def _versions(merge: ThreeWay, revision: Revision, table: Table, features: list[int]) -> dict[int, Version]:
    snapshot = Snapshot.of(merge.catalog, timeline.starting_point(merge.catalog, revision, table))
    return {row[0]: Version.of(table, row) for batch in snapshot.rows(table, features) for row in batch}
