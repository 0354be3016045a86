"""Carrying out a merge, revert or restore: at once where it is clean, else through a small working copy."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..central.catalog.catalog import Catalog, Central
from ..central.catalog.revisions import Draft
from ..central.merging.crossed_links import CrossedLinks
from ..central.merging.merge_plans import MergePlan
from ..central.writing import new_revision, rule_checks
from ..local.conflicts import conflict_store, resolving
from ..local.file import database, new_file
from ..local.file.local_copy import LocalCopy
from ..model import address
from ..model.conflicts import Side
from ..model.errors import ConflictsError, RulesError
from ..model.history import Branch
from ..model.progress import Progress
from ..model.results import Integrated, Preview
from . import merge_copy
from .commit import send

Planner = Callable[[Catalog], MergePlan]


def preview(central: Central, planner: Planner, limit: int | None, progress: Progress) -> Preview:
    with central.trying(progress) as catalog:
        plan = planner(catalog)
        merge = plan.three_way
        branch = catalog.all_branches[merge.mine.branch_id]
        rehearsal = new_revision.rehearse(catalog, branch, plan.changeset)
        crossed = CrossedLinks(merge)
        changes, disputed = (list(merge.changes(limit, disputed=disputed)) for disputed in (False, True))
        notes = (*crossed.notes, *rule_checks.outside_effects(rehearsal.staging))
        violations, counts = crossed.violations(rehearsal.violations), merge.counts
        return Preview(branch.name, changes, disputed, violations, notes, counts(disputed=False), counts(disputed=True))


def carry_out(
    central: Central,
    planner: Planner,
    message: str | None,
    author: str | None,
    take: Side | None,
    path: Path | None,
    progress: Progress,
) -> Integrated:
    """Conflicts go to `take`'s side. What is left opens as a working copy at `path`, or else is an error."""
    with central.writing(progress) as catalog:
        plan = _planned(catalog, planner)
        merge, dsn = plan.three_way, address.storable(central.server.dsn)
        branch = catalog.all_branches[merge.mine.branch_id]
        new_revision.require_open(branch)
        if plan.needless:
            return Integrated(branch.name)
        draft = Draft(plan.kind, message or plan.message, author, plan.merged)
        rehearsal = new_revision.rehearse(catalog, branch, plan.changeset)
        crossed, notes = CrossedLinks(merge).found, tuple(rule_checks.outside_effects(rehearsal.staging))
        if not (merge.conflicts or rehearsal.violations or crossed):
            return Integrated(branch.name, rehearsal.write(draft), notes=notes)
        rehearsal.staging.clear()
        with tempfile.TemporaryDirectory(prefix="geostrata-", dir=database.temporary_folder()) as scratch:
            merge_copy.check_out(merge, dsn, Path(scratch) / "merge.sqlite", draft, crossed, rehearsal.violations)
            with LocalCopy.open(Path(scratch) / "merge.sqlite") as copy:
                return replace(_conclude(copy, catalog, branch, draft, take, path), notes=notes)


def _planned(catalog: Catalog, planner: Planner) -> MergePlan:
    """Live tables must not change under a merge into trunk."""
    plan = planner(catalog)
    if not (catalog.live and plan.three_way.mine.branch_id == catalog.trunk.id):
        return plan
    catalog.hold_writers()
    return planner(catalog)


def _conclude(
    copy: LocalCopy, catalog: Catalog, branch: Branch, draft: Draft, take: Side | None, path: Path | None
) -> Integrated:
    """Commit the copy if no decision is left to the user, else hand it over."""
    count = len(conflict_store.groups(copy))
    try:
        if take:
            resolving.resolve(copy, None, take, {})
        if left := len(conflict_store.groups(copy)):
            raise ConflictsError(left)
        committed = send(copy, catalog, branch, draft, None)
    except (ConflictsError, RulesError):
        if path is None:
            raise
        new_file.save_as(copy.db, path)
        return Integrated(branch.name, path=path, conflicts=left)
    return Integrated(branch.name, committed.revision if committed else None, conflicts=count)
