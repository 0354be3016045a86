"""Expressions and filters give offline what they gave on the server."""

import pytest
from qgis.core import (
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsField,
    QgsPalLayerSettings,
    QgsProject,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.gui import QgsAttributeForm
from qgis.PyQt.QtCore import QVariant

from geostrata import WorkingCopy
from geostrata.plugin.project.compat import is_null
from support.own_project import differences, saved
from support.qgis_analyst import feature, save

EXPRESSIONS = [
    "open = 'true'",
    "to_string(OPEN) || ' open' -- open",
    """format_date("Last seen", 'dd.MM.yyyy HH:mm')""",
    """year("Last seen") + day("Last seen" - make_datetime(2020, 1, 1, 0, 0, 0))""",
    "epoch(sent)",
    "details['depth'] + 1",
    "array_to_string(tags, '|')",
    "array_sum(sizes)",
    "$id",
    "aggregate('t', 'count', id, filter:=open = 'true' AND array_contains(tags, 'a'))",
    "attribute($currentfeature, 'tags')[0] || represent_value(open) IS NULL OR attribute('details')['depth'] = 2",
    "attribute(get_feature('u', 'id', 17), 'details')['depth'] || attribute(get_feature('u', 'id', $id), 'name')",
]
FILTERS = [
    "name ILIKE 'é%'",
    "name LIKE 'e%'",
    "\"name\" NOT LIKE '%*_'",
    "name LIKE '%\\%' OR name LIKE '%''%'",
    "open = 't' AND name <> 't'",
    "id::text LIKE '1_' AND name <> 'a::text'::text",
]


@pytest.fixture
def layer(analyst, db):
    db.historized(
        r"""CREATE TABLE t (id int PRIMARY KEY, name text, open boolean, "Last seen" timestamp, sent timestamptz,
                            details jsonb, tags text[], sizes int[], geom geometry(Point, 2154));
            INSERT INTO t VALUES
                (17, 'Été', true, '2030-07-15 08:00', '2030-07-15 08:00+02', '{"depth": 2}', '{a,"b, \"c\""}', '{1,2}'),
                (25, 'Eau*x', false, '2031-01-02 23:59:01', NULL, '{}', '{é}', '{-5}'),
                (12, 'eau 5%', NULL, NULL, NULL, NULL, NULL, NULL)""",
        live=True,
    )
    made = QgsVectorLayer(f'{db.dsn} key=id srid=2154 type=Point table="s"."t" (geom)', "t", "postgres")
    analyst.iface.setActiveLayer(QgsProject.instance().addMapLayer(made))
    analyst.wait()
    return made


def go_offline(analyst):
    analyst.more("Work offline…")
    analyst.dialog("Work offline").click("Work offline")


def shown(layer):
    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    label, found = layer.labeling().settings(), {}
    rule = layer.renderer().rootRule().children()[0].filterExpression()
    for one in layer.getFeatures():
        context.setFeature(one)
        found[one["id"]] = [
            *(one[f"v{number}"] for number in range(len(EXPRESSIONS))),
            QgsExpression(rule).evaluate(context),
            QgsExpression(label.fieldName).evaluate(context) if label.isExpression else one[label.fieldName],
            QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context),
        ]
    return {key: [None if is_null(value) else value for value in values] for key, values in found.items()}


def test_expressions_see_the_servers_types_and_come_back_as_they_were(analyst, layer, tmp_path):
    QgsProject.instance().addMapLayer(layer.clone()).setName("u")
    for number, expression in enumerate(EXPRESSIONS):
        layer.addExpressionField(expression, QgsField(f"v{number}", QVariant.String))
    renderer = QgsRuleBasedRenderer(QgsSymbol.defaultSymbol(layer.geometryType()))
    renderer.rootRule().children()[0].setFilterExpression("array_contains(tags, 'a')")
    layer.setRenderer(renderer)
    label = QgsPalLayerSettings()
    label.fieldName = "Last seen"
    layer.setLabeling(QgsVectorLayerSimpleLabeling(label))
    layer.setMapTipTemplate("open: [% coalesce(open, 'unknown') %]")
    online, project = shown(layer), saved(tmp_path / "t.qgs")

    go_offline(analyst)
    assert layer.providerType() == "spatialite"
    assert shown(layer) == online
    assert online[17][5:9] == ["3", 'a|b, "c"', "3", "17"]
    analyst.more("Work online")

    changed = differences(project, saved(tmp_path / "t.qgs"))
    assert not changed, changed


def test_a_form_keeps_what_lists_and_defaults_would_lose_to_the_files_types(analyst, db, layer, tmp_path):
    db.run(
        "CREATE TABLE public.words (word text PRIMARY KEY, used boolean); INSERT INTO public.words VALUES ('é', true)"
    )
    words = QgsProject.instance().addMapLayer(QgsVectorLayer(f'{db.dsn} table="public"."words"', "words", "postgres"))
    listed = {
        "Layer": words.id(),
        "Key": "word",
        "Value": "word",
        "AllowMulti": True,
        "FilterExpression": "used = 'true'",
    }
    at = layer.fields().indexOf
    layer.setEditorWidgetSetup(at("tags"), QgsEditorWidgetSetup("ValueRelation", listed))
    layer.setEditorWidgetSetup(
        at("open"), QgsEditorWidgetSetup("ValueMap", {"map": [{"Yes": "true"}, {"No": "false"}]})
    )
    layer.setDefaultValueDefinition(at("name"), QgsDefaultValue("'Size ' || sizes[0]", True))
    project = saved(tmp_path / "t.qgs")
    go_offline(analyst)

    layer.startEditing()
    form = QgsAttributeForm(layer, feature(layer, "id = 25"))
    form.changeAttribute("Last seen", "2032-01-01 00:00:00")
    assert form.save()
    save(layer)
    analyst.wait()
    assert layer.editorWidgetSetup(layer.fields().indexOf("open")).config()["map"] == [{"Yes": "1"}, {"No": "0"}]
    assert [change.changed for change in WorkingCopy(tmp_path / "s.sqlite").changes()] == [("name", "Last seen")]
    analyst.commit("Seen")
    analyst.more("Work online")

    assert db.run("SELECT name, tags FROM s.t WHERE id = 25") == [("Size -5", ["é"])]
    changed = differences(project, saved(tmp_path / "t.qgs"))
    assert not changed, changed


def test_an_expression_that_is_edited_offline_comes_back_with_the_edit(analyst, layer):
    layer.setMapTipTemplate("[% open %]")
    go_offline(analyst)
    layer.setMapTipTemplate(layer.mapTipTemplate().replace("%]", "OR id = 1 %]"))
    analyst.more("Work online")

    assert layer.mapTipTemplate() == "[% open OR id = 1 %]"


def test_common_filters_match_the_same_features(analyst, layer):
    layers = [QgsProject.instance().addMapLayer(layer.clone()) for _ in FILTERS]
    assert all(one.setSubsetString(subset) for one, subset in zip(layers, FILTERS))

    def matched():
        return [sorted(feature["id"] for feature in one.getFeatures()) for one in layers]

    assert matched() == [[17], [12], [12, 17], [12], [17], [12, 17]]
    go_offline(analyst)
    assert matched() == [[17], [12], [12, 17], [12], [17], [12, 17]]
    assert "filter" not in analyst.message
    analyst.more("Work online")
    assert [one.subsetString() for one in layers] == FILTERS


def test_filters_that_sqlite_answers_in_its_own_way_are_named(analyst, db):
    db.historized(
        """CREATE TYPE size AS ENUM ('small', 'big');
           CREATE TABLE t (id int PRIMARY KEY, name text, laid date, size size)""",
        live=True,
    )
    doubtful = ["upper(name) = 'ÉTÉ'", "laid >= '1.1.2005'", "size > 'small'", "\"name\" BETWEEN 'a' AND 'f'"]
    sure = ["upper(name) = 'EAU'", "laid >= '2005-01-01' AND name <> 'é'", "id > 1 AND size = 'big'"]
    for subset in (*doubtful, *sure):
        made = QgsVectorLayer(f'{db.dsn} key=id table="s"."t" sql={subset}', subset, "postgres")
        analyst.iface.setActiveLayer(QgsProject.instance().addMapLayer(made))
    analyst.wait()
    go_offline(analyst)

    assert [subset for subset in (*doubtful, *sure) if f"{subset} may match other" in analyst.message] == doubtful
