"""Extents across 180°, from Processing and from the map."""

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsRectangle
from qgis.gui import QgsMapCanvas

from geostrata.plugin.ui.basics.map_view import visible_area
from support.editors import Editor
from support.pacific import places

NAMES = "SELECT name FROM places_view ORDER BY 1"
# EPSG:3994 without its code.
CUSTOM = "PROJ:+proj=merc +lat_ts=-41 +lon_0=100 +x_0=1 +datum=WGS84"


@pytest.mark.parametrize(
    ("extent", "expected"),
    [
        ("5500000,7300000,-4500000,-3300000 [EPSG:3994]", ["Chathams", "Wellington"]),
        ("178,-178,-18,-16 [EPSG:4326]", ["Lau", "Suva"]),
        ("178,-178,-18,-16", ["Lau", "Suva"]),
        ("178,182,-18,-16 [EPSG:4326]", ["Lau", "Suva"]),
        ("-178,178,-18,-16 [EPSG:4326]", ["Zambezi"]),
    ],
)
def test_processings_extent_may_cross_180(db, run, tmp_path, extent, expected):
    places(db)
    made = run("checkout", DATABASE=db.dsn, SCHEMA="s", EXTENT=extent, OUTPUT=str(tmp_path / "part.sqlite"))
    assert Editor(made["OUTPUT"]).column(NAMES) == expected


@pytest.mark.parametrize(
    ("crs", "extent"),
    [
        ("EPSG:3994", (5500000, -4500000, 7300000, -3300000)),
        (CUSTOM, (5500000, -4500000, 7300000, -3300000)),
        ("EPSG:4326", (170, -48, 188, -36)),
        ("EPSG:3857", (19000000, -6000000, 21000000, -4500000)),
    ],
)
def test_the_maps_extent_may_cross_180(db, qgis_app, crs, extent):
    canvas = QgsMapCanvas()
    canvas.setDestinationCrs(QgsCoordinateReferenceSystem(crs))
    canvas.setExtent(QgsRectangle(*extent))
    assert db.editor(places(db), area=visible_area(canvas)).column(NAMES) == ["Chathams", "Wellington"]
