"""The rows of one state of a branch, and their shapes in the form that the rules compare."""

from __future__ import annotations

from collections.abc import Callable, Collection

from ...model.history import Revision
from ...model.layout import Column, Table
from ...model.spatial_rules import LEAST_BUFFER
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, key_text
from ..catalog.versions import all_versions
from ..server.sql import Sql, bigints, joined, name, sql

# Gives a table's rows, as relations with a condition on their rows `v`.
State = Callable[[Table], list[tuple[Sql, Sql]]]

_MAGNITUDE = "greatest(1, -ST_XMin({g}), ST_XMax({g}), -ST_YMin({g}), ST_YMax({g}))"


def at(catalog: Catalog, revision: Revision) -> State:
    holds = Membership(catalog.all_branches[revision.branch_id], "v").at(revision.rev)
    return lambda table: [(all_versions(catalog, table, revision.rev), holds)]


def shapes(state: State, table: Table, column: Column, which: Sql) -> Sql:
    """A query for `feature`, `key` and `shape` of the rows `v` that meet a condition. It is planned by itself."""
    select = (
        "SELECT v.versioning_feature AS feature, {key} AS key, {g} AS shape FROM {source} v WHERE {its} AND {which}"
    )
    parts = {"key": key_text(table, "v"), "g": _straight(column), "which": which}
    selects = (sql(select, source=source, its=its, **parts) for source, its in state(table))
    return sql("({union} OFFSET 0)", union=joined(selects, " UNION ALL "))


def among(features: Collection[int]) -> Sql:
    return sql("v.versioning_feature IN (SELECT unnest({features}))", features=bigints(features))


def meeting(column: Column, box: Sql) -> Sql:
    return sql("{g}::geometry && {box}", g=name("v", column.name), box=box)


def magnitude(shape: Sql) -> Sql:
    return sql(_MAGNITUDE, g=shape)


def slack(shape: Sql, tolerance: float) -> Sql:
    """How far a shape may lie from where it should."""
    return sql(
        "greatest({tolerance}, {least} * {size})", tolerance=tolerance, least=LEAST_BUFFER, size=magnitude(shape)
    )


def _straight(column: Column) -> Sql:
    """Flat, and without curves. Two neighbours that share an arc get the same segments, whichever way it runs."""
    shape, space = sql("{g}::geometry", g=name("v", column.name)), column.space
    if space and space.may_be_complex:
        shape = sql("ST_ForceSFS(ST_CurveToLine({g}, 32, 0, 1))", g=shape)
    if space and (space.dimensions or not space.declared):
        shape = sql("ST_SetSRID(ST_Force2D({g}), {srid})", g=shape, srid=space.srid)
    return shape
