"""Sending a working copy's pending changes to its branch."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ..central.catalog.catalog import Catalog, Central
from ..central.catalog.revisions import Draft
from ..central.reading import snapshots
from ..central.writing import new_revision
from ..central.writing.live_calls import InTheWayError
from ..central.writing.new_revision import Rehearsal
from ..local.conflicts import conflict_store
from ..local.edits import loose_keys, pending
from ..local.edits.whole_features import WholeFeatures
from ..local.exchange.outbox import Outbox
from ..local.file.local_copy import LocalCopy
from ..local.file.local_link import local_links
from ..model.errors import ActionNeededError, BehindError, GeostrataError, InvalidInputError, RulesError
from ..model.history import Branch, RevisionKind
from ..model.progress import Progress
from ..model.results import Checked, Committed
from ..model.rule_settings import ruled_columns
from ..model.text import tr
from ..model.violations import Violation
from . import pairing, passed_keys, receipts, update

T = TypeVar("T")

_ATTEMPTS_BESIDE_OTHERS = 3


def commit(
    copy: LocalCopy,
    central: Central,
    draft: Draft,
    only: Mapping[int, Collection[int]] | None,
    progress: Progress,
    *,
    updating: bool,
) -> Committed | None:
    """Send the pending changes as one new revision; if `updating`, on top of whatever is new. Safe to retry."""
    conflict_store.require_none(copy)
    if merging := copy.origin.merging:
        if only is not None and any(
            set(pending.fids(copy, local)) - set(only.get(local.id, ())) for local in copy.versioned
        ):
            raise InvalidInputError(tr("A merge is committed whole. Discard what you do not want in it."))
        draft, only = replace(draft, kind=RevisionKind(merging.kind), merged=merging.merged), None
    elif not copy.origin.ticket and not pending.edited_tables(copy):
        return None
    if not updating:
        return _persisting(partial(_attempt, copy, central, draft, only, progress), InTheWayError)
    notes: list[str] = []
    try:
        if copy.scope.extras and not copy.origin.ticket:
            # Before the lock is taken, as others would wait while a slow view is read.
            notes += update.update(copy, central, central, copy.scope, Progress()).notes
            conflict_store.require_none(copy)
        result = _persisting(partial(_attempt, copy, central, draft, only, progress, notes), InTheWayError, BehindError)
    except GeostrataError as error:
        # The update stays, so what it had to say must not be lost.
        error.args = ("\n".join([str(error), *notes]),)
        raise
    if result is None and notes:
        raise ActionNeededError("\n".join([tr("After the update, nothing is left to commit."), *notes]))
    return result and replace(result, notes=tuple(notes))


def _persisting(attempt: Callable[..., T], *passing: type[GeostrataError]) -> T:
    for _ in range(_ATTEMPTS_BESIDE_OTHERS):
        with suppress(*passing):
            return attempt()
    return attempt(alone=True)


def _attempt(
    copy: LocalCopy,
    central: Central,
    draft: Draft,
    only: Mapping[int, Collection[int]] | None,
    progress: Progress,
    notes: list[str] | None = None,
    *,
    alone: bool = False,
) -> Committed | None:
    """Given `notes`, it updates first and adds to them. Direct edits can get in its way, unless it is `alone`."""
    with central.writing(progress) as catalog:
        if alone or (copy.origin.merging and pairing.branch_of(copy, catalog).origin is None):
            catalog.hold_writers()
        if earlier := receipts.landed(copy, catalog):
            result: Committed | None = Committed(earlier, recovered=True)
        else:
            branch = pairing.branch_of(copy, catalog)
            if notes is not None and branch.head > copy.origin.base:
                notes += update.to_head(copy, catalog, copy.scope, with_extras=False).notes
                conflict_store.require_none(copy)
            result = send(copy, catalog, branch, draft, only)
        if result is None:
            return None
        if catalog.live:
            # Direct edits wait for the end of this transaction, so the receipt is read after it.
            catalog.session.go_on_reading()
            catalog.forget()
        receipt = receipts.receipt(copy, catalog, result.revision)
    receipts.settle(copy, receipt)
    return result


def check(copy: LocalCopy, central: Central, progress: Progress) -> Checked:
    """Everything that a commit does except the writing."""
    outbox = Outbox(copy, trial=True)
    with copy.db.transaction(write=False):
        if not outbox.fill():
            return Checked([])
        loose = loose_keys.violations(copy)

    def attempt(*, alone: bool = False) -> Rehearsal:
        with central.trying(progress) as catalog:
            if catalog.live and ruled_columns(catalog.layout):
                # The check will make a revision, and that lock must come before those of rows.
                catalog.lock()
            if alone:
                catalog.hold_writers()
            rehearsal = _rehearse(copy, catalog, pairing.branch_of(copy, catalog), outbox)
            return replace(rehearsal, violations=_located(copy, rehearsal.all_violations()))

    rehearsal = _persisting(attempt, InTheWayError)
    return Checked([*rehearsal.violations, *loose], tuple(pending.segment_warnings(copy)), rehearsal.cascaded)


def send(
    copy: LocalCopy,
    catalog: Catalog,
    branch: Branch,
    draft: Draft,
    only: Mapping[int, Collection[int]] | None,
) -> Committed | None:
    """With the repository's lock held, no earlier attempt can still be on its way."""
    new_revision.require_open(branch)
    outbox = Outbox(copy)
    try:
        # In a busy team this is the usual refusal, and others wait for the lock meanwhile.
        if not copy.origin.ticket:
            _require_current(copy, catalog, branch)
        with copy.syncing():
            if loose := loose_keys.violations(copy, only):
                raise RulesError(loose)
            anything = outbox.fill(only) or copy.origin.merging is not None
            copy.amend(ticket=draft.ticket if anything else None)
        if not anything:
            return None
        rehearsal = _rehearse(copy, catalog, branch, outbox)
        try:
            return Committed(rehearsal.write(draft), rehearsal.cascaded)
        except RulesError as refusal:
            raise RulesError(_located(copy, refusal.violations)) from None
    except BaseException:
        receipts.withdraw(copy)
        raise


def _require_current(copy: LocalCopy, catalog: Catalog, branch: Branch) -> None:
    if branch.head > copy.origin.base:
        raise BehindError(branch.name, catalog.count_since(branch, copy.origin.base))


def _rehearse(copy: LocalCopy, catalog: Catalog, branch: Branch, outbox: Outbox) -> Rehearsal:
    _require_current(copy, catalog, branch)
    unseen = {table.id for table in catalog.layout.versioned if table.id not in copy.tables} | copy.partial
    # SQLite cannot tell which rows a link reaches where, say, letter case does not count.
    unseen |= {link.source.id for link in local_links(copy) if not link.exact}
    lent = {
        (table, column): snapshots.exact_values(catalog, catalog.layout.by_id[table], column, versions)
        for (table, column), versions in outbox.borrowed().items()
        if table in catalog.layout.by_id
    }
    changeset = replace(outbox.changeset(lent), cascade_into=frozenset(unseen))
    misled = passed_keys.violations(copy, snapshots.Snapshot(catalog, branch, branch.head), changeset)
    rehearsal = new_revision.rehearse(catalog, branch, changeset)
    return replace(rehearsal, violations=rehearsal.violations or misled)


def _located(copy: LocalCopy, violations: list[Violation]) -> list[Violation]:
    """Under the keys that the user sees, which may be provisional ones."""
    features, tables = WholeFeatures(copy), {local.table.name: local.id for local in copy.versioned}

    def located(violation: Violation) -> Violation:
        table_id = tables.get(violation.table)
        if table_id and (record := features.by_table[table_id].with_feature(violation.feature)):
            whole = features.of(table_id, record)
            return replace(violation, table=whole.table.name, key=whole.key, fid=whole.fid)
        return violation

    return list(map(located, violations))
