"""Layers that join a working copy's, or relate to them."""

from qgis.core import QgsFeature, QgsProject, QgsVectorLayer, QgsVectorLayerJoinInfo
from qgis.gui import QgsAttributeForm, QgsEditorWidgetWrapper

from support.own_project import add_layer, relate
from support.qgis_analyst import feature, save


def test_a_join_of_all_fields_of_a_table_without_shapes_leaves_ok_enabled(analyst, db):
    db.historized(
        """CREATE TABLE plots (id int PRIMARY KEY, name text, geom geometry(Point, 2154));
           CREATE TABLE taxes (plot int PRIMARY KEY, amount int);
           INSERT INTO plots VALUES (1), (2); INSERT INTO taxes VALUES (1, 10)""",
        live=True,
    )
    plots, taxes = add_layer(db.dsn, "s", "plots", "geom"), add_layer(db.dsn, "s", "taxes", "", "plot")
    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(taxes)
    join.setJoinFieldName("plot")
    join.setTargetFieldName("id")
    assert plots.addJoin(join)
    analyst.iface.setActiveLayer(plots)
    analyst.wait()
    analyst.more("Work offline…")
    analyst.dialog("Work offline").click("Work offline")
    assert plots.providerType() == "spatialite"

    for plot in ("id = 1", "id = 2"):
        plots.startEditing()
        form = QgsAttributeForm(plots, feature(plots, plot))
        form.changeAttribute("name", "Meadow")

        assert not [one.field().name() for one in form.findChildren(QgsEditorWidgetWrapper) if one.isBlockingCommit()]
        assert form.save()
        save(plots)
        assert feature(plots, plot)["name"] == "Meadow"


def test_the_commit_dialog_names_an_outside_layer_that_holds_a_provisional_key(analyst, office):
    office.edit("INSERT INTO nodes_view (id, tag, geom) VALUES (-61133241, 'N9', MakePoint(9, 9))")
    nodes = analyst.open(office)["nodes"]
    for name, node in (("photos", -61133241), ("notes", 1)):
        outside = QgsProject.instance().addMapLayer(QgsVectorLayer("None?field=node:integer", name, "memory"))
        row = QgsFeature(outside.fields())
        row["node"] = node
        outside.dataProvider().addFeature(row)
        relate(outside, "node", nodes)

    analyst.panel.click("Commit…")

    warnings = analyst.dialog("Commit to trunk").text
    assert "photos refers to new features of nodes by their provisional keys" in warnings
    assert "notes" not in warnings
