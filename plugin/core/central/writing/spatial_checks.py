"""Refusing a revision for the breaches of spatial rules that it brings."""

from __future__ import annotations

from collections.abc import Mapping

from ...model.history import Revision
from ...model.rule_settings import ruled_columns
from ...model.violations import Violation
from ..catalog import timeline
from ..catalog.catalog import Catalog
from ..server.sql import Sql, name, sql
from ..spatial import breaches, states
from ..spatial.states import State
from .staging import Head, Staging


def of_staged(staging: Staging, merged: int | None) -> list[Violation]:
    catalog, stages = staging.catalog, staging.stages
    staged = [(stages[table], column) for table, column in sorted(ruled_columns(catalog.layout)) if table in stages]
    index = "CREATE INDEX ON {fresh} USING gist (({g}::geometry))"
    catalog.session.prepare(*(sql(index, fresh=s.fresh, g=name(s.table.by_id[column].name)) for s, column in staged))
    features = "SELECT versioning_feature FROM {fresh} UNION SELECT versioning_feature FROM {ended}"
    touched = {stage.table.id: sql(features, fresh=stage.fresh, ended=stage.ended) for stage, _ in staged}
    return _violations(catalog, staging.parts, Head(catalog, staging.branch).parts, merged, touched)


def of_written(catalog: Catalog, revision: Revision) -> list[Violation]:
    """What the triggers of live tables have made of a commit is known only once it is a revision."""
    ruled = {table for table, _ in ruled_columns(catalog.layout)}
    way = [timeline.Stretch(catalog.trunk, revision.rev - 1, revision.rev)]
    tables = [table for table in catalog.layout.versioned if table.id in ruled and table.name in revision.tables]
    if not (tables and revision.parent):
        return []
    touched = {table.id: timeline.features_touched(catalog, table, way) for table in tables}
    before = states.at(catalog, catalog.revision(revision.parent))
    return _violations(catalog, Head(catalog, catalog.trunk).parts, before, None, touched)


def _violations(
    catalog: Catalog, now: State, before: State, merged: int | None, touched: Mapping[int, Sql]
) -> list[Violation]:
    if not touched:
        return []
    earlier = [before, *([states.at(catalog, catalog.revision(merged))] if merged else [])]
    return [
        Violation(one.table, one.feature, one.key, one.problem, one.rule, place=one.place)
        for one in breaches.brought(catalog, now, earlier, touched)
    ]
