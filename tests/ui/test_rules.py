"""Spatial rules and stamps on the screen."""

from qgis.core import QgsDefaultValue, QgsProject
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QComboBox, QLineEdit

from geostrata.plugin.project.layers.styles import VERMILION
from geostrata.plugin.ui.dialogs.sketch import Sketch
from support.land import TABLES, add, box, extents, ruled
from support.two_sides import meet


def named(dialog, kind, name):
    return next(widget for widget in dialog.visible(kind) if widget.accessibleName() == name)


def test_the_owner_sets_rules_and_stamps_in_a_tables_settings(analyst, db):
    repository = db.historized(TABLES)
    analyst.open(db.editor(repository))

    analyst.manage("Table settings…")
    dialog = analyst.dialog("Table settings").fill("Table", "parcels")
    named(dialog, QComboBox, "Rule").setCurrentText("Features do not overlap")
    named(dialog, QLineEdit, "Tolerance").setText("1 cm")
    assert "0 or more" in dialog.click("Add").text
    named(dialog, QLineEdit, "Tolerance").setText("0,01")
    dialog.click("Add")
    named(dialog, QComboBox, "Rule").setCurrentText("Each lies within a feature of zones")
    dialog.tick("owner", number=dialog.showing("owner")).click("Save")

    assert [(str(rule), rule.tolerance) for rule in repository.rules()["parcels"]] == [
        ("no-overlap", 0.01),
        ("within zones", 0),
    ]
    assert repository.stamps()["parcels"] == ["owner"]
    analyst.manage("Table settings…")
    dialog = analyst.dialog("Table settings").fill("Table", "parcels")
    rule = "Features do not overlap"
    dialog.click_row(rule, number=dialog.showing(rule)).click("Remove").click("Save")
    assert list(map(str, repository.rules()["parcels"])) == ["within zones"]


def test_the_settings_of_several_tables_are_saved_together(analyst, db):
    repository = db.historized(TABLES)
    analyst.open(db.editor(repository))

    analyst.manage("Table settings…")
    dialog = analyst.dialog("Table settings").fill("Table", "parcels")
    named(dialog, QComboBox, "Rule").setCurrentText("Features do not overlap")
    named(dialog, QLineEdit, "Tolerance").setText("wide")
    assert "0 or more" in dialog.fill("Table", "pipes").text
    named(dialog, QLineEdit, "Tolerance").setText("0.5")
    dialog.tick("owner", number=dialog.showing("owner")).fill("Table", "pipes")
    named(dialog, QComboBox, "Rule").setCurrentText("Lines end on nodes")
    dialog.fill("Table", "parcels")
    assert dialog.rows(dialog.showing("Features do not overlap"))[0][1] == "0.5"
    dialog.click("Save")

    assert {table: list(map(str, rules)) for table, rules in repository.rules().items()} == {
        "parcels": ["no-overlap"],
        "pipes": ["ends-on nodes"],
    }
    assert repository.stamps()["parcels"] == ["owner"]


def test_the_place_of_a_refused_overlap_stays_marked_while_its_problem_is_open(analyst, db):
    analyst.open(db.editor(ruled(db)).edit(add("parcels", 8, box(5, 0, 15, 10))))

    def marked():
        bands = [item for item in analyst.plugin.bench.canvas.scene().items() if isinstance(item, QgsRubberBand)]
        return [band.asGeometry().area() for band in bands if band.strokeColor() == QColor(VERMILION)]

    analyst.more("Check my changes")
    dialog = analyst.dialog("Problems to correct").click_row("parcels")
    assert marked() == [50]
    canvas, sketch = analyst.plugin.bench.canvas, dialog.widget.findChild(Sketch)
    assert dialog.widget.y() >= canvas.mapToGlobal(canvas.rect().bottomLeft()).y() - dialog.widget.height()
    assert [band.asGeometry().area() for band in sketch.scene().items() if isinstance(band, QgsRubberBand)] == [50]
    dialog.click("Close")
    assert marked() == []


def test_the_reviewer_shows_both_features_and_the_place_and_repairs(analyst, db):
    repository = ruled(db)
    edits = {"first": [add("parcels", 7, box(40, 0, 50, 10))], "second": [add("parcels", 8, box(45, 0, 60, 10))]}
    analyst.open(meet(db, repository, "update", **edits)[0])

    analyst.panel.click("Resolve conflicts…")
    dialog = analyst.dialog("Conflicts")
    bands = [item for item in dialog.widget.findChild(Sketch).scene().items() if isinstance(item, QgsRubberBand)]
    drawn = [band.asGeometry().boundingBox() for band in bands]

    assert sorted((one.xMinimum(), one.xMaximum()) for one in drawn) == [(40, 50), (45, 50), (45, 60), (50, 60)]
    assert "Repair: Cut off the part of parcels 8 that overlaps parcels 7." in dialog.text
    dialog.click("Repair").click("Close")
    analyst.commit("Clipped")
    assert extents(repository)[8] == (50, 0, 60, 10)


def test_breaches_show_as_layers_that_a_project_does_not_keep(analyst, db, tmp_path):
    analyst.open(db.editor(ruled(db, live=True)))
    analyst.more("Show breaches of rules")
    assert "No spatial rule is broken" in analyst.message
    db.run("INSERT INTO s.parcels VALUES (7, NULL, ST_MakeEnvelope(5, 5, 15, 15)); DELETE FROM s.nodes WHERE id = 1")

    analyst.more("Show breaches of rules")
    analyst.more("Show breaches of rules")

    def shown():
        layers = [layer for layer in QgsProject.instance().mapLayers().values() if "Breaches" in layer.name()]
        return sorted((f["feature"], f["rule"], f.geometry().area()) for layer in layers for f in layer.getFeatures())

    assert shown() == [("1", "ends-on nodes", 0), ("7", "no-overlap", 25)]
    QgsProject.instance().write(str(tmp_path / "project.qgs"))
    assert "Breaches (" not in (tmp_path / "project.qgs").read_text(encoding="utf-8")


def test_a_default_that_qgis_applies_at_each_edit_is_no_conflict(analyst, db):
    repository = db.historized(
        "CREATE TABLE t (id int PRIMARY KEY, a int, b int, seen timestamptz, twice int); INSERT INTO t VALUES (1)"
    )
    copy = db.editor(repository)
    layer = analyst.open(copy)["t"]
    for field, expression in (("seen", "now()"), ("twice", "2 * a + 0 * year(now())")):
        layer.setDefaultValueDefinition(layer.fields().indexOf(field), QgsDefaultValue(expression, True))
    layer.startEditing()
    layer.changeAttributeValue(next(layer.getFeatures()).id(), layer.fields().indexOf("a"), 1)
    assert layer.commitChanges()
    db.editor(repository, "other").push("UPDATE t_view SET b = 1, twice = 7, seen = '2020-01-01 12:00:00+00'")

    assert [conflict.fields for conflict in copy.update().conflicts] == [("twice",)]
    assert copy.value("SELECT seen > '2021' FROM t_view")
