"""The form of a layer that joins a working copy's."""

from qgis.core import QgsVectorLayerJoinInfo
from qgis.gui import QgsAttributeForm, QgsEditorWidgetWrapper

from support.own_project import add_layer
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
