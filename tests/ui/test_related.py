"""Features that span tables: subtypes, editions and related fields."""

import pytest
from qgis.core import QgsProject
from qgis.gui import QgsAttributeForm, QgsGui, QgsRelationWidgetWrapper
from qgis.PyQt.QtTest import QTest

from geostrata import Repository
from geostrata.plugin.ui.dialogs.related import ConditionRow
from support.qgis_analyst import add, change, feature, save


@pytest.fixture
def town(db):
    db.load("related")
    return Repository(db.dsn, "town").historize()


@pytest.fixture
def planner(db, town):
    return db.editor(town, "planner")


@pytest.fixture
def layers(analyst, planner):
    return analyst.open(planner)


def find(analyst, table, use, *conditions):
    analyst.more("Find by related features…")
    dialog = analyst.dialog("Find by").fill("Table", table).fill("Then", use)
    for _ in conditions[1:]:
        dialog.click("Add a condition")
    for row, (path, value) in zip(dialog.visible(ConditionRow), conditions):
        assert row.path.findText(path) >= 0
        row.path.setCurrentText(path)
        row.value.setText(value)
    dialog.click("Find")


def test_a_subtype_can_be_switched_off_at_historize(analyst, db):
    db.load("related")
    analyst.panel.click("Historize…")

    analyst.dialog("Historize").fill("Schema", "town").tick("hydrant is a kind of asset", number=1).click("Historize")

    layout = Repository(db.dsn, "town").layout()
    assert sorted(layout.by_id[link.table].name for link in layout.links if link.inherits) == ["relief_valve", "valve"]


def test_a_subtype_is_added_and_edited_as_one_feature(analyst, town, layers):
    add(layers["valve"], "POINT(9 9)", diameter=50, installed="2020-02-02")
    save(layers["valve"])
    save(change(layers["relief_valve"], "id = 2", diameter=90, opens_at_bar=7.0))
    analyst.wait()

    assert sorted(row[0] for row in analyst.panel.rows() if "(" in row[0]) == ["relief_valve (1)", "valve (1)"]
    assert layers["asset"].featureCount() == 4
    node = QgsProject.instance().layerTreeRoot().findLayer(layers["asset"].id())
    assert "1 added, 1 modified" in analyst.iface.layerTreeView().indicators(node)[0].toolTip()
    analyst.commit("Valves")

    assert [(valve["id"], valve["diameter"]) for valve in town.features("valve")] == [(2, 90), (4, 50)]


def test_saving_untouched_forms_changes_nothing(planner, layers):
    for layer in layers.values():
        layer.startEditing()
        form = QgsAttributeForm(layer, next(layer.getFeatures()))
        form.show()
        QTest.qWait(150)
        assert form.save()
        save(layer)

    assert planner.changes() == []


def test_a_conflict_on_an_inherited_field_is_reviewed_on_the_subtype(analyst, db, town, planner):
    planner.edit("UPDATE hydrant_view SET installed = '2011-01-01'")
    db.editor(town, "other").push("UPDATE asset_view SET installed = '2012-01-01' WHERE id = 3")
    analyst.open(planner)
    analyst.panel.click("Update").click("Resolve conflicts…")

    analyst.dialog("Conflicts").click_row("installed", 3, 1).click("Use the result")

    assert planner.value("SELECT installed FROM hydrant_view") == "2012-01-01"


def test_a_form_lists_its_many_to_many_partners(layers):
    form = QgsAttributeForm(layers["plan"], feature(layers["plan"], "id = 1"))

    partners = [wrapper.nmRelationId() for wrapper in form.findChildren(QgsRelationWidgetWrapper)]

    manager = QgsProject.instance().relationManager()
    assert [manager.relation(one).referencedLayer().name() for one in partners if one] == ["theme"]
    assert "valve" not in [relation.name() for relation in manager.relations().values()]


def test_a_feature_action_releases_a_new_edition(analyst, layers):
    plan = layers["plan"]
    actions = {action.text(): action for action in QgsGui.mapLayerActionRegistry().mapLayerActions(plan)}
    assert plan.editFormConfig().readOnly(plan.fields().indexOf("version"))

    actions["New edition…"].triggerForFeature(plan, feature(plan, "id = 1"))
    analyst.dialog("New edition").click("Create edition")

    assert [(new["id"], new["version"]) for new in plan.selectedFeatures()] == [(1, 2)]
    assert layers["zone"].featureCount() == 4


def test_table_settings_add_a_related_field_that_follows_its_source(analyst, town, layers):
    analyst.manage("Table settings…")
    dialog = analyst.dialog("Table settings").fill("Table", "plan")
    dialog.tick("authority.name", number=dialog.showing("authority.name"))
    dialog.click("Committed editions are read-only").fill("Link to authority", "Clone").click("Save")
    analyst.bar.click("Update my working copy")

    save(change(layers["authority"], "id = 1", name="Port office"))
    analyst.wait()

    assert feature(layers["plan"], "id = 1")["authority.name"] == "Port office"
    plan = town.layout().table("plan")
    assert (plan.strict, [link.policy.value for link in town.layout().links_from(plan)]) == (True, ["clone"])


@pytest.mark.parametrize(("scope", "count"), [("local", 1), ("national", 0)])
def test_conditions_on_one_link_select_by_the_same_related_feature(analyst, layers, scope, count):
    find(analyst, "plan", "Select them", ("theme.active", "true"), ("theme.scope", scope))

    assert layers["plan"].selectedFeatureCount() == count
    assert f"{count} feature{'s' * (count != 1)} of plan selected" in analyst.message


def test_a_layer_filtered_by_related_features_can_still_be_saved(analyst, planner, layers):
    find(analyst, "zone", "Filter the layer to them", ("rule.wording", "Four storeys at most"))

    assert [zone["land_use"] for zone in layers["zone"].getFeatures()] == ["housing"]
    save(change(layers["zone"], "id = 1", land_use="shops"))
    assert planner.pending() == [("zone", "1", "modified")]


def test_related_features_are_viewed_and_checked_out(analyst, layers):
    find(analyst, "zone", "View them from the server", ("rule.id", "1"))
    assert analyst.layer("zone where", "zone").featureCount() == 1

    find(analyst, "zone", "Check them out", ("rule.id", "1"))
    analyst.dialog("Check out").click("Check out")

    assert analyst.layer("town (trunk)", "zone").featureCount() == 1
