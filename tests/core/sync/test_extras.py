"""Views and plain tables that come along read-only."""

import sqlite3

import pytest

from geostrata import GeostrataError
from support.fixtures import both_ways

RINGS, KINDS = ("maps", "rings"), ("maps", "kinds")


@pytest.fixture
def maps(db, water):
    db.run(
        """CREATE SCHEMA maps; CREATE TABLE maps.kinds (code int PRIMARY KEY, label text);
           INSERT INTO maps.kinds VALUES (1, 'one'), (2, 'two');
           CREATE VIEW maps.rings AS SELECT id, tag, ST_Buffer(geom, 1) AS geom FROM water_trunk_rev_head.nodes"""
    )


def extra(copy, place):
    (found,) = [local for local in copy.tables() if (local.table.schema, local.table.name) == place]
    return found


@both_ways
def test_views_and_plain_tables_come_along_read_only_and_refresh(db, water, maps):
    copy = db.editor(water, extras=[RINGS])
    (drawing,) = extra(copy, RINGS).drawings()
    assert (drawing.view, drawing.type, drawing.column.space.srid) == ("rings_view", "POLYGON", 2154)
    assert not extra(copy, RINGS).table.versioned
    with pytest.raises(sqlite3.DatabaseError):
        copy.edit("DELETE FROM rings_view")

    copy.push("DELETE FROM nodes_view WHERE id = 3")
    copy.update(extras=[KINDS, RINGS])

    assert copy.rows("SELECT tag, SRID(geom) FROM rings_view ORDER BY 1") == [("N1", 2154), ("N2", 2154)]
    assert copy.column("SELECT label FROM kinds_view") == ["one", "two"]
    assert not copy.update().reshaped
    assert copy.value("SELECT format FROM versioning_copy") == 3


def test_an_extra_follows_its_columns_and_its_geometry_type(db, water, maps):
    copy = db.editor(water, extras=[RINGS])
    db.run(
        """DROP VIEW maps.rings; CREATE MATERIALIZED VIEW maps.rings AS
           SELECT id::text, depth, CASE id WHEN 1 THEN ST_Multi(geom) ELSE geom END AS geom
           FROM water_trunk_rev_head.nodes"""
    )

    assert copy.update().reshaped

    assert [drawing.type for drawing in extra(copy, RINGS).drawings()] == ["MULTIPOINT"]
    assert copy.row("SELECT id, depth, AsText(geom) FROM rings_view WHERE depth = 2") == ("2", 2, "MULTIPOINT(100 0)")


@both_ways
@pytest.mark.parametrize(
    "damage",
    ["DROP TABLE maps.kinds", "DROP TABLE maps.kinds; CREATE VIEW maps.kinds AS SELECT 1 / 0 AS n, ''::text AS label"],
)
def test_an_extra_that_cannot_be_read_keeps_its_rows_and_blocks_nothing(db, water, maps, office, damage):
    copy = db.editor(water, extras=[KINDS])
    water.create_branch("plan")
    office.push("UPDATE nodes_view SET depth = 9 WHERE id = 2")
    db.run(damage)

    copy.edit("UPDATE nodes_view SET depth = 7 WHERE id = 1").commit("Dig", update=True)
    (note,) = copy.update().notes
    copy.switch("plan")

    assert note.startswith("maps.kinds cannot be read")
    assert copy.column("SELECT label FROM kinds_view") == ["one", "two"]


def test_a_wrong_name_stops_a_checkout_and_is_only_noted_by_an_update(db, water, maps, office):
    with pytest.raises(GeostrataError, match=r"maps\.nothing cannot be read: there is no such view"):
        db.editor(water, extras=[("maps", "nothing")])

    assert len(office.update(extras=[("maps", "nothing"), KINDS]).notes) == 1
    assert office.update().notes == ()
    assert office.value("SELECT count(*) FROM kinds_view") == 2


@both_ways
def test_an_extra_makes_way_for_tables_that_are_versioned_later(db, water, maps):
    db.run("CREATE TABLE water.valves (id serial PRIMARY KEY); INSERT INTO water.valves DEFAULT VALUES")
    copy = db.editor(water, tables=["nodes"], extras=[("water", "valves"), KINDS])
    water.historize(["valves"], live=water.is_live())

    copy.push("INSERT INTO valves_view (id) VALUES (5)")

    assert [(t.name, t.versioned) for t in copy.layout().tables] == [
        ("nodes", True),
        ("valves", True),
        ("kinds", False),
    ]


def test_awkward_views_come_along(db, water):
    db.run(
        """CREATE VIEW public.pipes_view AS SELECT 1 AS versioning_fid, '{1}'::int[] AS "a ""b", '{}'::json AS j,
               'POINT(1 2)'::geography AS place, 'POINT Z (1 2 3)'::geometry AS high;
           CREATE VIEW public.pipes AS SELECT geom FROM water_trunk_rev_head.nodes
               UNION ALL SELECT geom FROM water_trunk_rev_head.pipes;
           CREATE VIEW public.empty AS SELECT ST_Centroid(geom) AS geom FROM water_trunk_rev_head.nodes LIMIT 0"""
    )
    places = [("public", name) for name in ("pipes_view", "pipes", "empty")]
    copy = db.editor(water, extras=[*places, ("water", "pipes")])

    odd, mixed, empty = (extra(copy, place) for place in places)

    assert [(d.type, d.column.space.srid, d.column.space.dimensions) for d in odd.drawings()] == [
        ("POINT", 4326, ""),
        ("POINT", 0, "Z"),
    ]
    assert [copy.value(f'SELECT count(*) FROM "{d.view}"') for d in mixed.drawings()] == [5, 3, 2, 0]
    assert empty.drawings()[0].column.space.srid == 2154
    assert copy.feature("pipes_view", "1").table == "pipes"
    assert not copy.update().reshaped
