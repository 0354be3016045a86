"""The one way in which features change: a changeset becomes a revision."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from ...model.changes import Changeset, Counts, Edit
from ...model.errors import BehindError, NotPermittedError, RulesError
from ...model.history import Branch, Revision, RevisionKind
from ...model.rule_settings import ruled_columns
from ...model.text import tr
from ...model.violations import Violation
from ..catalog import revisions
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed, own_rows, qualified
from ..catalog.revisions import Draft
from ..server.sql import Sql, sql
from ..survey.survey import require_recorded
from . import cascades, live_edits, live_revision, rule_checks, spatial_checks
from .drawn_keys import DrawnKeys
from .staging import Stage, Staging


@dataclass(frozen=True)
class Rehearsal:
    """A changeset, staged and checked, with no revision made. A commit to live tables is in them instead."""

    staging: Staging
    violations: list[Violation]
    cascaded: dict[str, int]
    applied: bool = False  # the edits are in the live tables

    def write(self, draft: Draft) -> Revision:
        """Make the revision, within `Central.writing`."""
        catalog, branch, stages = self.staging.catalog, self.staging.branch, self.staging.stages
        if catalog.live:
            self._lock_head()
        if self.violations:
            raise RulesError(self.violations)
        catalog.session.progress.report(tr("Writing the revision"))
        if catalog.live and branch.origin is None:
            revision = live_revision.make(self.staging, draft)
            if self.applied and (breaches := spatial_checks.of_written(catalog, revision)):
                raise RulesError(breaches)
            return revision
        asked = {key: catalog.session.ask(_counting(stage)) for key, stage in stages.items()}
        counts = {key: Counts(*row) for key, answer in asked.items() for row in answer if any(row)}
        rev = revisions.record(catalog, branch, draft, counts)
        with catalog.session.in_usual_time_zone():
            catalog.session.prepare(*(_applied(stages[key], branch, rev) for key in counts))
        return catalog.revision(rev)

    def all_violations(self) -> list[Violation]:
        """Also those that show only in the revision. Call this within `Central.trying`, which takes that back."""
        if self.applied and ruled_columns(self.staging.catalog.layout):
            try:
                self.write(Draft(RevisionKind.COMMIT, tr("Check")))
            except RulesError as refusal:
                return refusal.violations
        return self.violations

    def _lock_head(self) -> None:
        """Direct edits may have made revisions until now. Applied edits can follow those of other features."""
        catalog, branch = self.staging.catalog, self.staging.branch
        catalog.lock_revisions()
        behind = catalog.count_since(branch, branch.head)
        if behind and (not self.applied or live_edits.overtaken(catalog, branch.head)):
            raise BehindError(branch.name, behind)


def require_open(branch: Branch) -> None:
    if branch.locked:
        raise NotPermittedError(tr("The branch {branch} is locked against commits.", branch=branch.name))


def rehearse(catalog: Catalog, branch: Branch, changeset: Changeset) -> Rehearsal:
    layout, on_trunk = catalog.layout, branch.origin is None
    applied = catalog.live and changeset.fire_triggers and (on_trunk or live_edits.has_logic(catalog))
    # A branch's rehearsal and a merge into trunk can write any live table. A commit to trunk tells which it has.
    anywhere = (applied and not on_trunk) or (catalog.live and on_trunk and not applied)
    require_recorded(catalog, layout.tables if anywhere else [layout.by_id[table] for table in changeset.edits])
    return _on_live_tables(catalog, branch, changeset) if applied else _staged(catalog, branch, changeset)


def _staged(catalog: Catalog, branch: Branch, changeset: Changeset) -> Rehearsal:
    progress, tables = catalog.session.progress, [catalog.layout.by_id[table] for table in changeset.edits]
    with catalog.session.in_usual_time_zone():
        keys = DrawnKeys(catalog, changeset)
        staging = Staging(catalog, branch, fire_triggers=changeset.fire_triggers)
        for done, table in enumerate(tables):
            progress.report(tr("Sending {table}", table=table.name), done / len(tables))
            staging.load(table, keys.applied(table, changeset.edits[table.id]()))
        progress.report(tr("Checking rules and links"))
        cascaded = cascades.carry_out(staging, changeset)
    require_recorded(catalog, [stage.table for stage in staging.stages.values()])
    with catalog.session.in_usual_time_zone():
        violations = rule_checks.violations(staging)
    return Rehearsal(staging, spatial_checks.of_staged(staging, changeset.merged) + violations, cascaded)


def _on_live_tables(catalog: Catalog, branch: Branch, changeset: Changeset) -> Rehearsal:
    """Let the tables' own constraints, triggers and rules do the work."""
    adding = {table for (table, _), keys in changeset.new_keys.items() if keys}
    with catalog.session.in_usual_time_zone():
        keys = DrawnKeys(catalog, changeset, later=live_edits.with_triggers(catalog, adding))

    def keyed(table: int, *, inserts: bool = True) -> Iterator[Edit]:
        edits = keys.applied(catalog.layout.by_id[table], changeset.edits[table]())
        return (edit for edit in edits if inserts or edit.template or edit.values is None)

    def foreseen(*, inserts: bool) -> Rehearsal:
        these = {table: partial(keyed, table, inserts=inserts) for table in changeset.edits}
        return _foreseen(catalog, branch, Changeset(these, {}, changeset.cascade_into, relinks=changeset.relinks))

    cascaded: dict[str, int] = {}
    if any(link.table in changeset.cascade_into and link.target in changeset.edits for link in catalog.layout.links):
        cascaded = foreseen(inserts=False).cascaded
    drawn = replace(changeset, edits={table: partial(keyed, table) for table in changeset.edits})
    try:
        if branch.origin is not None:
            result = live_edits.rehearse(catalog, branch, drawn)
            return replace(_staged(catalog, branch, result), cascaded=cascaded)
        require_recorded(catalog, live_edits.apply(catalog, drawn))
    except RulesError as refusal:
        # The cause may be a trigger's write to a table that was altered.
        require_recorded(catalog, catalog.layout.tables)
        plainer = {(v.table, v.feature, v.rule): v for v in foreseen(inserts=True).violations}
        violations = [plainer.get((v.table, v.feature, v.rule), v) if v.rule else v for v in refusal.violations]
        return Rehearsal(Staging(catalog, branch, fire_triggers=False), violations, cascaded)
    return Rehearsal(Staging(catalog, branch, fire_triggers=False), [], cascaded, applied=True)


def _foreseen(catalog: Catalog, branch: Branch, changeset: Changeset) -> Rehearsal:
    """What the layout alone tells of some edits, in plainer words than the server's. It leaves nothing staged."""
    rehearsal = _staged(catalog, branch, changeset)
    rehearsal.staging.clear()
    return rehearsal


def _counting(stage: Stage) -> Sql:
    return sql(
        """SELECT count(*) FILTER (WHERE e.versioning_feature IS NULL),
                  count(*) FILTER (WHERE e.versioning_feature = f.versioning_feature),
                  count(*) FILTER (WHERE f.versioning_feature IS NULL)
           FROM {fresh} f FULL JOIN {ended} e USING (versioning_feature)""",
        fresh=stage.fresh,
        ended=stage.ended,
    )


def _applied(stage: Stage, branch: Branch, rev: int) -> Sql:
    member = Membership(branch)
    return sql(
        """WITH born AS (
               INSERT INTO {table} ({columns}, versioning_feature, {begin}, {parent}) OVERRIDING SYSTEM VALUE
               SELECT {values}, versioning_feature, {rev}, e.versioning_id
               FROM {fresh} f LEFT JOIN {ended} e USING (versioning_feature)
               RETURNING versioning_id, versioning_feature)
           UPDATE {rows} v SET {end} = {rev} - 1, {child} = born.versioning_id
           FROM {ended} e LEFT JOIN born USING (versioning_feature) WHERE v.versioning_id = e.versioning_id""",
        table=qualified(stage.table),
        rows=own_rows(stage.table),
        columns=listed(stage.written),
        values=listed(stage.written, "f"),
        fresh=stage.fresh,
        ended=stage.ended,
        rev=rev,
        begin=member.begin,
        end=member.end,
        parent=member.parent,
        child=member.child,
    )
