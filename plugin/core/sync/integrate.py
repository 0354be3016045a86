"""Carrying out a merge, revert or restore: at once where it is clean, else through a small working copy."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..central import writing
from ..central.catalog import Catalog, Central
from ..central.crossed_links import CrossedLinks
from ..central.merging import Integration
from ..central.revisions import Draft
from ..local import conflicts, database, newfile, resolving
from ..local.copy import LocalCopy
from ..model import address
from ..model.conflicts import Side
from ..model.errors import ConflictsError, RulesError
from ..model.history import Branch
from ..model.progress import Progress
from ..model.results import Integrated, Preview
from . import review_copy
from .commit import send

Intent = Callable[[Catalog], Integration]


def preview(central: Central, intent: Intent, progress: Progress) -> Preview:
    with central.trying(progress) as catalog:
        merge = intent(catalog).three_way
        branch = catalog.all_branches[merge.mine.branch_id]
        violations = writing.rehearse(catalog, branch, merge.changeset()).violations
        changes, disputed = (list(merge.changes(disputed=disputed)) for disputed in (False, True))
        return Preview(branch.name, changes, disputed, violations, CrossedLinks(merge).notes)


def integrate(
    central: Central,
    intent: Intent,
    message: str | None,
    author: str | None,
    take: Side | None,
    path: Path | None,
    progress: Progress,
) -> Integrated:
    """Conflicts go to `take`'s side. What is left opens as a working copy at `path`, or else is an error."""
    with central.writing(progress) as catalog:
        integration = intent(catalog)
        merge, dsn = integration.three_way, address.storable(central.server.dsn)
        branch = catalog.all_branches[merge.mine.branch_id]
        writing.require_open(branch)
        if integration.needless:
            return Integrated(branch.name)
        draft = Draft(integration.kind, message or integration.message, author, integration.merged)
        rehearsal = writing.rehearse(catalog, branch, merge.changeset())
        crossed = CrossedLinks(merge)
        notes = crossed.notes
        if not (merge.conflicts or rehearsal.violations or crossed.can_follow):
            return Integrated(branch.name, rehearsal.write(draft), notes=notes)
        rehearsal.staging.clear()
        with tempfile.TemporaryDirectory(prefix="geostrata-", dir=database.temporary_folder()) as scratch:
            review_copy.check_out(merge, dsn, Path(scratch) / "merge.sqlite", draft)
            with LocalCopy.open(Path(scratch) / "merge.sqlite") as copy:
                return replace(_conclude(copy, catalog, branch, draft, take, path), notes=notes)


def _conclude(
    copy: LocalCopy, catalog: Catalog, branch: Branch, draft: Draft, take: Side | None, path: Path | None
) -> Integrated:
    """Commit the copy if no decision is left to the user, else hand it over."""
    count = len(conflicts.groups(copy))
    try:
        if take:
            resolving.resolve(copy, None, take, {})
        if left := len(conflicts.groups(copy)):
            raise ConflictsError(left)
        committed = send(copy, catalog, branch, draft, None)
    except (ConflictsError, RulesError):
        if path is None:
            raise
        newfile.save_as(copy.db, path)
        return Integrated(branch.name, path=path, conflicts=left)
    return Integrated(branch.name, committed.revision if committed else None, conflicts=count)
