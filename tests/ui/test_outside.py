"""Deliveries and field packages from the panel, and a crew that has QGIS without the plugin."""

import zipfile

import pytest
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.gui import QgsAttributeForm
from qgis.PyQt.QtCore import QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QTreeView

from geostrata import Counts
from support import own_project
from support.editors import Editor
from support.qgis_analyst import add, change, feature, save


def test_a_delivery_is_previewed_remapped_and_imported(analyst, office, tmp_path):
    pipes = analyst.open(office)["pipes"]
    analyst.iface.setActiveLayer(pipes)
    (tmp_path / "may.csv").write_text("id;DN;material\n1;150;CI\n2;80;far too long")
    analyst.more("Import a delivery…")
    dialog = analyst.dialog("Import a delivery").fill("File", tmp_path / "may.csv").click("Preview")

    bad = next(view.model() for view in dialog.visible(QTreeView) if view.model().headerData(0, 1) == "Row")
    assert (bad.index(0, 0).data(), "1 problem" in dialog.text) == ("3", True)
    for field, column in (("DN", "diameter"), ("material", "(ignored)")):
        next(box for box in dialog.visible(QComboBox) if box.accessibleName() == field).setCurrentText(column)
    dialog.click("Preview")
    assert "0 added, 1 modified, 0 deleted, 1 unchanged" in dialog.text
    assert ("Ignored: material" in dialog.text, office.pending()) == (True, [])
    dialog.click("Import")

    assert feature(pipes, "id = 1")["diameter"] == 150


def test_scrolling_through_the_fields_changes_no_mapping(analyst, office, tmp_path):
    analyst.iface.setActiveLayer(analyst.open(office)["pipes"])
    (tmp_path / "may.csv").write_text("id;diameter\n1;150")
    analyst.more("Import a delivery…")
    dialog = analyst.dialog("Import a delivery").fill("File", tmp_path / "may.csv").click("Preview")
    box = next(box for box in dialog.visible(QComboBox) if box.accessibleName() == "diameter")

    held = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    turn = QWheelEvent(QPointF(), QPointF(), QPoint(), QPoint(0, 120), *held, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(box, turn)

    assert box.currentText() == "diameter"


def test_any_layer_is_a_delivery_as_it_is_shown(analyst, db):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, seen timestamptz, day date, tags text[], details jsonb, open boolean,
                           geom geometry(CurvePolygon, 2154));
           INSERT INTO t SELECT n, now(), now(), '{a,"b c"}', '{"a": [1]}', true,
                                'CURVEPOLYGON(CIRCULARSTRING(0 0, 2 0, 0 0))' FROM generate_series(1, 3) n;
           CREATE TABLE public.newer AS TABLE t;
           UPDATE public.newer SET tags = '{z}', seen = '2030-01-01 08:00+02' WHERE id > 1"""
    )
    copy = db.editor(repository)
    analyst.open(copy)
    source = QgsVectorLayer(f'{db.dsn} key=id table="public"."newer" (geom) sql=id < 3', "newer", "postgres")
    QgsProject.instance().addMapLayer(source)
    analyst.more("Import a delivery…")

    analyst.dialog("Import a delivery").fill("Or from", "newer").click("Preview").click("Import")

    (changed,) = copy.changes()
    assert {field.name: field.new for field in changed.fields} == {"seen": "2030-01-01 06:00:00+00", "tags": "{z}"}


@pytest.fixture
def crew(analyst, db, tmp_path):
    """The layers of a package's project, which was packed from the analyst's own."""
    own_project.make_database(db, live=True)
    db.run("INSERT INTO water.visits (pipe, remark) VALUES (1, 'Old')")
    analyst.iface.setActiveLayer(own_project.build(f"{db.dsn} password=s3cret", live=True).pipes)
    analyst.wait()
    own = own_project.layers()
    listed = own.pipes.editorWidgetSetup(at := own.pipes.fields().indexOf("material"))
    own.pipes.setEditorWidgetSetup(at, type(listed)("ValueRelation", {**listed.config(), "LayerSource": "s3cret"}))
    own_project.saved(tmp_path / "water.qgs")
    analyst.more("Work offline…")
    analyst.dialog("Work offline").click("Work offline")
    analyst.more("Pack for the field…")
    analyst.dialog("Pack for the field").fill("New folder", tmp_path / "packed").click("Pack")
    assert "are packed" in analyst.message
    project = QgsProject()
    assert project.read(str((tmp_path / "packed").rename(tmp_path / "phone") / "packed.qgz"))
    yield {layer.name(): layer for layer in project.mapLayers().values()}
    project.clear()


def bring_back(analyst, tmp_path):
    analyst.more("Bring back from the field…")
    analyst.dialog("Bring back from the field").fill("Package's folder", tmp_path / "phone").click("Bring back")
    assert not analyst.dialogs, analyst.dialog("").text
    return Editor(tmp_path / "water.sqlite")


def test_the_packages_project_has_the_forms_and_needs_nothing_else(crew, tmp_path):
    pipes, visits = crew["pipes"], crew["visits"]
    with zipfile.ZipFile(tmp_path / "phone" / "packed.qgz") as archive:
        text = archive.read("packed.qgs").decode()

    assert [word for word in ("s3cret", "GeostrataValue", "water.sqlite", str(tmp_path)) if word in text] == []
    assert all(layer.isValid() and layer.providerType() == "ogr" for layer in crew.values())
    assert pipes.editorWidgetSetup(pipes.fields().indexOf("material")).config()["Layer"] == crew["materials"].id()
    relation = pipes.project().relationManager().relation("visits")
    assert (relation.referencingLayer(), relation.isValid(), 'relation="visits"' in text) == (visits, True, True)
    assert (feature(pipes, "id = 1")["nodes_tag"], crew["materials"].readOnly()) == ("N1", True)


def test_what_qgis_tools_do_to_a_package_comes_back_right(analyst, db, crew, tmp_path):
    pipes, visits = crew["pipes"], crew["visits"]
    key = add(pipes, "LINESTRING(5 5, 6 6)", diameter=7)["id"]
    pipes.splitFeatures([QgsPointXY(25, -1), QgsPointXY(25, 1)])
    pasted = QgsFeature(feature(pipes, "id = 2"))
    pasted["fid"], pasted["diameter"] = None, 81
    pipes.addFeature(pasted)
    save(pipes)
    add(visits, pipe=key, remark="New")
    save(visits)

    assert bring_back(analyst, tmp_path).status(offline=True).tables == {"pipes": Counts(3, 1), "visits": Counts(1)}
    analyst.commit("Monday")
    merged = QgsGeometry.unaryUnion([one.geometry() for one in pipes.getFeatures("diameter = 100")]).mergeLines()
    original, piece = sorted(one.id() for one in pipes.getFeatures("diameter = 100"))
    change(pipes, "diameter = 7", diameter=8).changeGeometry(original, merged)
    pipes.deleteFeature(piece)
    save(pipes)
    assert bring_back(analyst, tmp_path).status(offline=True).counts == Counts(0, 2, 1)
    analyst.commit("Tuesday")

    rows = """SELECT p.id <= 2, diameter, round(ST_Length(geom)), remark
              FROM water.pipes p LEFT JOIN water.visits ON pipe = p.id"""
    assert db.run(f"{rows} ORDER BY 2") == [(0, 8, 1, "New"), (1, 80, 50, None), (0, 81, 50, None), (1, 100, 30, "Old")]


def test_a_form_of_the_package_saves_what_was_typed_and_nothing_else(analyst, db, tmp_path, in_paris):
    repository = db.historized(
        """CREATE TABLE t (id serial PRIMARY KEY, state text DEFAULT 'good', open boolean DEFAULT false,
                           seen timestamptz, noted timestamp, day date, depth numeric(5, 2), details jsonb,
                           tags text[]);
           INSERT INTO t
           VALUES (1, 'broken', NULL, '2030-07-15 08:00:00.9+00', now(), now(), 1.25, '{"a": 1}', '{a}')"""
    )
    copy = db.editor(repository)
    analyst.open(copy)
    analyst.more("Pack for the field…")
    analyst.dialog("Pack for the field").fill("New folder", tmp_path / "phone").click("Pack")
    project = QgsProject()
    project.read(str(tmp_path / "phone" / "phone.qgz"))
    (layer,) = project.mapLayers().values()

    layer.startEditing()
    form = QgsAttributeForm(layer, feature(layer, "id = 1"))
    form.changeAttribute("state", "good")
    assert form.save()
    assert add(layer)["open"] is False
    save(layer)
    del form
    project.clear()
    copy.unpack(tmp_path / "phone")

    assert [change.changed for change in copy.changes()] == [("state",), ("id", "state", "open")]


def test_an_overwritten_layer_brings_only_its_edits(analyst, crew, tmp_path):
    path = str(tmp_path / "phone" / "data.gpkg")
    stored = QgsVectorLayer(f"{path}|layername=pipes", "pipes", "ogr")
    reordered = stored.materialize(QgsFeatureRequest().setFilterExpression("false"))
    reordered.dataProvider().addFeatures(sorted(stored.getFeatures(), key=lambda one: -one["id"]))
    save(change(reordered, "id = 2", diameter=9))
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.layerName, options.actionOnExistingFile = "pipes", QgsVectorFileWriter.CreateOrOverwriteLayer
    options.attributes = list(range(1, reordered.fields().count()))
    assert not QgsVectorFileWriter.writeAsVectorFormatV3(
        reordered, path, QgsProject.instance().transformContext(), options
    )[0]

    (changed,) = bring_back(analyst, tmp_path).changes()

    assert (changed.key, changed.changed) == ("2", ("diameter",))
