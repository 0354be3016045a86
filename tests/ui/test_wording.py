"""What features are called, how their shapes are said to have changed, and long messages."""

import pytest
from qgis.core import QgsField, QgsGeometry
from qgis.PyQt.QtWidgets import QTextBrowser

from geostrata.plugin.core.model.geometry import Geometry
from geostrata.plugin.project.layers import shape_changes

SQUARE = "POLYGON((0 0, 10 0, 10 10, 0 10, 0 0))"


def names(analyst):
    model = analyst.panel.view().model()
    table = model.index(0, 0)
    return [model.index(row, 0, table).data() for row in range(model.rowCount(table))]


def geometry(wkt, srid):
    plain = Geometry(QgsGeometry.fromWkt(wkt).asWkb().data().hex())
    return Geometry.of(plain.shape, plain.dimensions, srid)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("material || ' ' || diameter", ["1 · CI 7", "2 · CI 80", "PE 160"]),
        ("'Pipe ' || id", ["Pipe 1", "Pipe 2", "Pipe (new)"]),
        ("$length || ' m'", ["1 · 30 m", "2 · 50 m", "New in pipes · PE · 160"]),
        ("bore", ["1 · DN7", "2 · DN80", "DN160"]),
        ("id", ["pipes 1", "pipes 2", "New in pipes · PE · 160"]),
        ("not an expression (", ["pipes 1", "pipes 2", "New in pipes · PE · 160"]),
    ],
)
def test_features_go_by_their_display_expression(analyst, office, expression, expected):
    office.edit(
        "UPDATE pipes_view SET diameter = 7 WHERE id = 1",
        "DELETE FROM pipes_view WHERE id = 2",
        "INSERT INTO pipes_view (material, diameter) VALUES ('PE', 160)",
    )
    pipes = analyst.open(office)["pipes"]
    pipes.addExpressionField("'DN' || diameter", QgsField("bore", pipes.fields().field("material").type()))

    pipes.setDisplayExpression(expression)

    assert sorted(names(analyst)) == sorted(expected)


def test_a_new_feature_goes_by_its_name_alone(analyst, office):
    analyst.open(office.edit("INSERT INTO nodes_view (tag, geom) VALUES ('Well', MakePoint(1, 1, 2154))"))

    assert names(analyst) == ["Well"]


@pytest.mark.parametrize(
    ("old", "new", "srid", "expected"),
    [
        ("POINT(0 0)", "POINT(0 3.2)", 2154, "moved 3.2 m"),
        ("POINT(0 0)", "POINT(0 0.04)", 2154, "moved 4 cm"),
        ("POINT(0 0)", "POINT(0 100)", 2263, "moved 30 m"),
        ("POINT(0 60)", "POINT(0.001 60)", 4326, "moved 56 m"),
        ("POINT(0 0)", "POINT(0 1)", 4326, "moved 111 km"),
        ("POINT(0 8399738)", "POINT(100 8399738)", 3857, "moved 50 m"),
        ("POINT(0 0)", "POINT(3 4)", 0, "moved 5"),
        ("POINTZ(0 0 1)", "POINTZ(0 0 2)", 2154, "Z or M changed"),
        (SQUARE, "POLYGON((0 0, 10.4 0, 10.4 10, 0 10, 0 0))", 2154, "area +4%"),
        (SQUARE, "POLYGON((0 0, 5 0, 5 10, 0 10, 0 0))", 4326, "area -50%"),
        (SQUARE, "POLYGON((2 0, 12 0, 12 10, 2 10, 2 0))", 2154, "moved 2 m"),
        (SQUARE, "POLYGON((0 0, 10 0, 12 10, 2 10, 0 0))", 2154, "reshaped by up to 2 m"),
        ("LINESTRING(0 0, 10 0)", "LINESTRING(0 0, 12 0)", 4326, "length +20%"),
        ("LINESTRING(0 0, 10 0)", "LINESTRING(10 0, 0 0)", 2154, "reversed"),
        ("LINESTRING(0 0, 10 0)", "LINESTRING(0 0, 5 0, 10 0)", 2154, "1 vertex added"),
        ("LINESTRING(0 0, 10 0)", SQUARE, 2154, "reshaped"),
        ("LINESTRING EMPTY", "LINESTRING(0 0, 10 0)", 2154, "reshaped"),
    ],
)
def test_a_change_of_shape_is_put_in_words(qgis_app, old, new, srid, expected):
    assert shape_changes.described(geometry(old, srid), geometry(new, srid)) == expected


def test_the_bar_grows_with_a_message_and_offers_the_rest_of_a_very_long_one(analyst):
    messages = analyst.plugin.bench.messages
    messages.done(*["This sentence is one of several."] * 9)
    analyst.wait()
    (browser,) = analyst.bar.visible(QTextBrowser)
    assert browser.verticalScrollBar().maximum() == 0
    assert not analyst.bar.can("Read all")

    messages.done(*["This sentence is one of many."] * 90, "The end.")
    analyst.wait()
    analyst.bar.click("Read all")

    assert "The end." in analyst.dialog("Geostrata").text
