"""The features that a rule compares with some shapes, which a partial copy therefore needs for its conflicts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from ...model.layout import Layout
from ...model.spatial_rules import Demand
from ..catalog.catalog import Catalog
from ..catalog.naming import own_rows
from ..server.sql import Sql, bigints, name, sql
from . import states

# By table id and column id, a query for shapes `g`.
Shapes = Mapping[tuple[int, int], Sql]


def of_boxes(
    catalog: Catalog, layout: Layout, boxes: Mapping[tuple[int, int], Sequence[Sequence[float]]]
) -> dict[int, set[int]]:
    """By table id. A box is west, south, east and north."""
    query = """SELECT ST_MakeEnvelope(b[1], b[2], b[3], b[4]) AS g
               FROM (SELECT unnest({boxes}::text[])::float8[]) boxes (b)"""
    texts = {place: ["{" + ",".join(map(repr, box)) + "}" for box in these] for place, these in boxes.items()}
    return _around(catalog, layout, {place: sql(query, boxes=these) for place, these in texts.items() if these})


def of_features(catalog: Catalog, features: Mapping[int, Collection[int]]) -> dict[int, set[int]]:
    """Those of any version of these features. Both are by table id."""
    tables = [catalog.layout.by_id[table] for table, these in features.items() if these]
    shapes = {(t.id, c.id): _shapes_of(catalog, (t.id, c.id), features[t.id]) for t in tables for c in t.geometries}
    return _around(catalog, catalog.layout, shapes)


def _around(catalog: Catalog, layout: Layout, shapes: Shapes) -> dict[int, set[int]]:
    """Every version counts, so that a feature which has moved away is found too."""
    found: dict[int, set[int]] = defaultdict(set)

    def add(place: tuple[int, int], near: Sql, tolerance: float) -> list[int]:
        table, shape = catalog.layout.by_id[place[0]], name("near", "g")
        box = sql("ST_Expand({g}, 2 * {slack})", g=shape, slack=states.slack(shape, tolerance))
        query = sql(
            """SELECT DISTINCT f.* FROM ({near}) near,
               LATERAL (SELECT versioning_feature FROM {t} v WHERE {meeting} OFFSET 0) f""",
            near=near,
            t=own_rows(table),
            meeting=states.meeting(table.by_id[place[1]], box),
        )
        features = catalog.session.values(query)
        found[table.id].update(features)
        return features

    for own, other, tolerance in _compared(layout):
        if own in shapes:
            add(other, shapes[own], tolerance)
        if own != other and other in shapes and (resting := add(own, shapes[other], tolerance)):
            # They may rest on yet another.
            add(other, _shapes_of(catalog, own, resting), tolerance)
    return found


def _compared(layout: Layout) -> Iterator[tuple[tuple[int, int], tuple[int, int], float]]:
    for table in layout.versioned:
        for rule in (rule for rule in table.spatial_rules if rule.demand is not Demand.VALID):
            yield (table.id, rule.column), (rule.other or table.id, rule.other_column or rule.column), rule.tolerance


def _shapes_of(catalog: Catalog, place: tuple[int, int], features: Collection[int]) -> Sql:
    table = catalog.layout.by_id[place[0]]
    query = "SELECT {g}::geometry AS g FROM {t} WHERE versioning_feature IN (SELECT unnest({features}))"
    return sql(query, g=name(table.by_id[place[1]].name), t=own_rows(table), features=bigints(features))
