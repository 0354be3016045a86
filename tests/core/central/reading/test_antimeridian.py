"""Areas that cross 180°, or the edge of a table's projection."""

import pytest

from geostrata import Area, InvalidInputError, LogFilter
from support.pacific import places

NEW_ZEALAND = ["Chathams", "Wellington"]
FIJI = ["Lau", "Suva"]


def selected(db, repository, area):
    return db.editor(repository, area=area).column("SELECT name FROM places_view ORDER BY 1")


@pytest.mark.parametrize("srid", [4326, 4167, 3857, 3994, 3832, 8857])
@pytest.mark.parametrize(
    ("area", "expected"),
    [
        (Area.box(5500000, -4500000, 7300000, -3300000, 3994), NEW_ZEALAND),
        (Area.box(178, -18, -178, -16, 4326), FIJI),
        (Area.box(178, -18, 182, -16, 4326), FIJI),
        (Area.box(-182, -18, -178, -16, 4326), FIJI),
        (Area.box(170, -50, 176, -35, 4326), ["Wellington"]),
        # EPSG:3994 has its edge at 80° west, and EPSG:3832 at 30° west.
        (Area.box(-90, -50, -20, -35, 4326), ["Chiloé"]),
        (Area.box(-400, -120, 400, 120, 4326), ["Chathams", "Chiloé", "Lau", "Ross", "Suva", "Wellington", "Zambezi"]),
        (Area.box(-2e6, -2e6, 2e6, 2e6, 3031), ["Ross"]),
    ],
)
def test_an_area_selects_what_is_in_it_on_both_sides(db, srid, area, expected):
    assert selected(db, places(db, srid), area) == expected


def test_a_box_needs_no_srid_on_longitudes_and_the_copy_keeps_to_it(db):
    repository = places(db)
    fiji = db.editor(repository, "fiji", area=Area.box(178, -18, -178, -16))
    office = db.editor(repository, "office")
    for name, longitude in (("Vanua Balavu", -179), ("Tahiti", -149), ("Counted to 360", 181)):
        office.push(f"INSERT INTO places_view (name, geom) VALUES ('{name}', MakePoint({longitude}, -17, 4326))")

    fiji.update()

    assert fiji.column("SELECT name FROM places_view ORDER BY 1") == ["Counted to 360", *FIJI, "Vanua Balavu"]
    for area in (Area.box(178, -18, -178, -16), Area.box(6500000, -1600000, 7000000, -1300000, 3994)):
        assert [revision.rev for revision in repository.log(LogFilter(area=area))] == [4, 2, 1]


def test_a_hole_beyond_180_is_left_out(db):
    outer = "5500000 -4500000, 7300000 -4500000, 7300000 -3300000, 5500000 -3300000, 5500000 -4500000"
    hole = "6900000 -4400000, 7200000 -4400000, 7200000 -3400000, 6900000 -3400000, 6900000 -4400000"
    assert selected(db, places(db), Area(f"POLYGON(({outer}), ({hole}))", 3994)) == ["Wellington"]


@pytest.mark.parametrize("box", [(9, 0, 0, 9), (10, 45, 5, 50), (700, 0, -5, 9), (178, -16, -178, -18)])
def test_numbers_in_the_wrong_order_are_refused(box):
    with pytest.raises(InvalidInputError, match="smaller numbers first"):
        Area.box(*box)


@pytest.mark.parametrize("srid", [None, 3994])
def test_west_beyond_east_is_refused_in_metres(db, water, srid):
    with pytest.raises(InvalidInputError, match="not read as longitudes on nodes"):
        db.editor(water, area=Area.box(9, 0, -1, 9, srid))
    with pytest.raises(InvalidInputError, match="not read as longitudes"):
        water.log(LogFilter(area=Area.box(9, 0, -1, 9, srid)))


@pytest.mark.parametrize(
    ("box", "expected"),
    [
        ((178, -18, -178, -16), ["cable", "zone"]),
        ((25, -18, 27, -16), []),
        ((-1, 66, 1, 70), ["flight"]),
        ((-180, -90, 180, 90), ["cable", "flight", "zone"]),
    ],
)
def test_a_geography_takes_the_short_way_round_the_globe(db, box, expected):
    repository = db.historized(
        """CREATE TABLE places (name text PRIMARY KEY, geom geography(Geometry, 4326));
           INSERT INTO places VALUES ('cable', 'LINESTRING(177 -17, -177 -17)'),
                                     ('flight', 'LINESTRING(-60 50, 60 50)'),
                                     ('zone', 'POLYGON((177 -19, -177 -19, -177 -15, 177 -15, 177 -19))')"""
    )

    assert selected(db, repository, Area.box(*box, 4326)) == expected


GRIDS = {
    2180: (14, 49, 24, 55),
    2193: (167, -47, 178, -35),
    32760: (174, -20, 180, -15),
    2154: (-4, 42, 8, 51),
    3035: (-6, 40, 25, 60),
    3413: (-180, 60, 179, 89),
    3031: (-180, -89, 179, -60),
}
BOXES = [
    (-180, -90, 180, 90),
    (-100.5, -41.5, 19.5, 80.5),
    (120.5, 65.5, 150.5, 80.5),
    (160.5, -85.5, 200.5, -70.5),
    (170.5, -60.5, 290.5, -17.5),
]


@pytest.mark.parametrize("srid", GRIDS)
def test_a_wide_area_selects_from_a_regions_grid_what_lies_in_it(db, srid):
    west, south, east, north = GRIDS[srid]
    step = 15 if east - west > 100 else 1
    repository = db.historized(
        f"""CREATE TABLE places (x int, y int, geom geometry(Point, {srid}));
            INSERT INTO places SELECT x, y, ST_Transform(ST_SetSRID(ST_Point(x, y), 4326), {srid})
            FROM generate_series({west}, {east}, {step}) x, generate_series({south}, {north}) y"""
    )
    grid = db.run("SELECT x, y FROM s.places ORDER BY 1, 2")

    for number, (west, south, east, north) in enumerate(BOXES):
        copy = db.editor(repository, f"box{number}", area=Area.box(west, south, east, north, 4326))

        inside = [(x, y) for x, y in grid if (x - west) % 360 <= east - west and south <= y <= north]
        assert copy.rows("SELECT x, y FROM places_view ORDER BY 1, 2") == inside


def test_a_mercator_map_goes_on_beyond_its_edge(db):
    assert selected(db, places(db, 3857), Area.box(19800000, -2100000, 20300000, -1800000, 3857)) == FIJI
