"""A project that someone has spent weeks on, over `cases/water.sql`."""

import difflib
import re
from types import SimpleNamespace
from xml.etree import ElementTree

from qgis.core import (
    QgsAttributeEditorContainer,
    QgsAttributeEditorField,
    QgsAttributeEditorRelation,
    QgsDataSourceUri,
    QgsEditFormConfig,
    QgsEditorWidgetSetup,
    QgsField,
    QgsLayoutFrame,
    QgsLayoutItemAttributeTable,
    QgsLayoutItemMap,
    QgsMapThemeCollection,
    QgsPrintLayout,
    QgsProject,
    QgsRelation,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
)
from qgis.PyQt.QtCore import QVariant

from geostrata import Repository

NAMES = ("nodes", "pipes", "visits", "materials", "wide")


def make_database(db, *, live):
    """No foreign key leads from a visit to its pipe."""
    db.load("water")
    db.run("CREATE TABLE water.visits (id serial PRIMARY KEY, pipe int, remark text)")
    db.run(
        """CREATE SCHEMA lists; CREATE TABLE lists.materials (code text PRIMARY KEY, label text);
           INSERT INTO lists.materials VALUES ('CI', 'Cast iron'), ('PVC', 'Plastic');
           CREATE VIEW lists.wide AS SELECT id, diameter, geom FROM water.pipes WHERE diameter >= 100"""
    )
    return Repository(db.dsn, "water").historize(live=live)


def layers():
    found = {layer.name(): layer for layer in QgsProject.instance().mapLayers().values()}
    return SimpleNamespace(**found)


def add_layer(dsn, schema, table, geometry, key="id"):
    uri = QgsDataSourceUri(dsn)
    uri.setDataSource(schema, table, geometry, "", key)
    layer = QgsVectorLayer(uri.uri(), table.split()[-1].strip(")"), "postgres")
    assert layer.isValid()
    layer.setReadOnly(schema.endswith("_head"))
    return QgsProject.instance().addMapLayer(layer)


def relate(child, field, parent, key="id"):
    relation = QgsRelation()
    relation.setId(child.name())
    relation.setName(child.name().title())
    relation.setReferencingLayer(child.id())
    relation.setReferencedLayer(parent.id())
    relation.addFieldPair(field, key)
    relation.setStrength(QgsRelation.Composition)
    QgsProject.instance().relationManager().addRelation(relation)
    return relation


def build(dsn, *, live):
    project, schema = QgsProject.instance(), "water" if live else "water_trunk_rev_head"
    nodes, pipes = add_layer(dsn, schema, "nodes", "geom"), add_layer(dsn, schema, "pipes", "geom")
    visits, materials = add_layer(dsn, schema, "visits", ""), add_layer(dsn, "lists", "materials", "", "code")
    add_layer(dsn, "lists", "wide", "geom")
    relation = relate(visits, "pipe", pipes)

    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(nodes)
    join.setJoinFieldName("id")
    join.setTargetFieldName("node")
    join.setJoinFieldNamesSubset(["tag"])
    assert pipes.addJoin(join)
    pipes.addExpressionField("attribute(get_feature('nodes', 'id', node), 'depth')", QgsField("deep", QVariant.Double))
    pipes.addExpressionField("relation_aggregate('visits', 'count', id)", QgsField("visited", QVariant.Int))
    listed = {"Layer": materials.id(), "Key": "code", "Value": "label"}
    pipes.setEditorWidgetSetup(pipes.fields().indexOf("material"), QgsEditorWidgetSetup("ValueRelation", listed))
    nodes.setEditorWidgetSetup(nodes.fields().indexOf("depth"), QgsEditorWidgetSetup("Range", {"Min": 0, "Max": 9.5}))
    picker = QgsEditorWidgetSetup("RelationReference", {"Relation": relation.id(), "AllowNULL": True})
    visits.setEditorWidgetSetup(visits.fields().indexOf("pipe"), picker)
    nodes.setSubsetString('"id" <> 3')

    form = pipes.editFormConfig()
    form.setLayout(QgsEditFormConfig.TabLayout)
    form.clearTabs()
    tab = QgsAttributeEditorContainer("Pipe", None)
    for name in ("id", "diameter", "material"):
        tab.addChildElement(QgsAttributeEditorField(name, pipes.fields().indexOf(name), tab))
    tab.addChildElement(QgsAttributeEditorRelation(relation, tab))
    form.addTab(tab)
    pipes.setEditFormConfig(form)

    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName("Plan")
    sheet = QgsLayoutItemMap(layout)
    sheet.setLayers([pipes, nodes])
    sheet.setKeepLayerSet(True)
    layout.addLayoutItem(sheet)
    table = QgsLayoutItemAttributeTable.create(layout)
    layout.addMultiFrame(table)
    table.setVectorLayer(nodes)
    table.setDisplayedFields(["tag"])
    table.addFrame(QgsLayoutFrame(layout, table))
    layout.atlas().setCoverageLayer(pipes)
    project.layoutManager().addLayout(layout)
    theme = QgsMapThemeCollection.MapThemeRecord()
    theme.addLayerRecord(QgsMapThemeCollection.MapThemeLayerRecord(pipes))
    project.mapThemeCollection().insert("Pipes", theme)
    return layers()


def saved(file):
    """Save the project. Returns its lines, without what changes at any save or with the data."""
    assert QgsProject.instance().write(str(file))
    root = ElementTree.parse(file).getroot()
    root.attrib.pop("saveDateTime")
    for layer in root.iter("maplayer"):
        for extent in [*layer.findall("extent"), *layer.findall("wgs84extent")]:
            layer.remove(extent)
    # QGIS lists these in no fixed order.
    for unordered in root.iter("individual-layer-settings"):
        unordered[:] = sorted(unordered, key=lambda setting: setting.get("id"))
    text = ElementTree.canonicalize(ElementTree.tostring(root), strip_text=True)
    return re.sub(r"attachment:///\w+", "", text).replace("><", ">\n<").splitlines()


def differences(before, after):
    return "\n".join(difflib.unified_diff(before, after, lineterm="", n=1))
