"""Finishing a revision of live trunk. For a merge, revert or restore, that puts its result into the tables."""

from __future__ import annotations

import json
from typing import Any

from ...model.errors import RulesError
from ...model.history import Revision
from ...model.text import tr
from ..capture import catching_up, identities, table_specs
from ..catalog import revisions, timeline
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed, own_rows
from ..catalog.revisions import Draft
from ..server.sql import Sql, joined, sql
from .live_calls import patiently, violation
from .staging import Stage, Staging

# The edits from the versions `o` to the versions `n`.
_BETWEEN = """
    SELECT edit FROM (SELECT {edit} FROM ({old}) o FULL JOIN ({new}) n ON n.versioning_feature = o.versioning_feature
                      OFFSET 0) edits (edit) WHERE edit -> 'v' <> '{{}}'"""
_REACHED = """
    SELECT * FROM {history} WHERE {alive} AND versioning_feature IN (
        SELECT versioning_feature FROM {ended} UNION SELECT versioning_feature FROM {fresh} UNION ({touched}))"""
_DIFFER = """
    SELECT ARRAY(SELECT {identity} FROM ({a}) v ORDER BY 1) <> ARRAY(SELECT {identity} FROM ({b}) v ORDER BY 1)"""
_MEANT = """
    SELECT versioning_feature, {columns} FROM {fresh} UNION ALL SELECT versioning_feature, {columns} FROM {history}
    WHERE {before} AND versioning_feature IN (({touched}) EXCEPT SELECT versioning_feature FROM {ended})"""


def make(staging: Staging, draft: Draft) -> Revision:
    """Make a revision of what was applied, or else put exactly what is staged into the live tables."""
    catalog, session = staging.catalog, staging.catalog.session
    old = "SELECT v.* FROM {ended} JOIN {history} v USING (versioning_id)"
    edits = [
        _between(
            catalog, stage, sql(old, ended=stage.ended, history=own_rows(stage.table)), sql("TABLE {t}", t=stage.fresh)
        )
        for stage in staging.stages.values()
    ]

    def put(repairs: list[Any]) -> list[Any]:
        call = sql(
            """SELECT {own}.versioning_commit({edits}, ARRAY(SELECT jsonb_array_elements({repairs})),
                                              current_setting('search_path'))""",
            own=catalog.home,
            edits=sql("ARRAY({e})", e=joined(edits, " UNION ALL ")) if edits else "{}",
            repairs=json.dumps(repairs),
        )

        def commit(_at_once: bool) -> None:
            session.prepare(call)
            catalog.reread()

        patiently(catalog, commit)
        return _astray(staging, catalog.revision(catalog.trunk.head)) if edits else []

    stages = dict(staging.stages)
    ended = {table: sql("SELECT versioning_feature FROM {e}", e=stage.ended) for table, stage in stages.items()}
    catching_up.require_none(catching_up.unrecorded_rows(catalog, ended))
    session.prepare(revisions.opening(catalog, staging.branch, draft), sql("SAVEPOINT unrepaired" if edits else ""))
    if astray := put([]):
        session.run(sql("ROLLBACK TO unrepaired"))
        staging.stages = stages
        # Without its number, a row that comes back is the feature that had its key.
        if astray := put([edit if edit["at"] else {**edit, "f": None} for edit in astray]):
            problem = tr("A link of the live tables would change it otherwise. Make that change in a working copy")
            raise RulesError([violation(catalog, edit["t"], edit["f"], problem) for edit in astray])
    return catalog.revision(catalog.trunk.head)


def _between(catalog: Catalog, stage: Stage, old: Sql, new: Sql) -> Sql:
    return sql(_BETWEEN, edit=table_specs.edit_between(catalog.layout, stage.table), old=old, new=new)


def _astray(staging: Staging, revision: Revision) -> list[Any]:
    """The edits that trunk still lacks to be the staged head. A foreign key's own action may have gone further."""
    catalog, trunk, found = staging.catalog, Membership(staging.branch), []
    way = [timeline.Stretch(staging.branch, revision.rev - 1, revision.rev)]
    for table in (t for t in catalog.layout.versioned if t.name in revision.tables or t.id in staging.stages):
        stage, touched = staging.stage(table), timeline.features_touched(catalog, table, way)
        parts = {"ended": stage.ended, "fresh": stage.fresh, "touched": touched, "history": own_rows(table)}
        meant = sql(_MEANT, columns=listed(stage.written), before=trunk.at(revision.rev - 1), **parts)
        reached = sql(_REACHED, alive=trunk.alive, **parts)
        # Without a key, it does not matter which of two equal rows is which feature.
        if table.key or catalog.session.value(sql(_DIFFER, identity=identities.of(table, "v"), a=reached, b=meant)):
            found += catalog.session.values(_between(catalog, stage, reached, meant))
    return found
