"""The project's own layers go offline and come back."""

import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from psycopg2.extensions import make_dsn
from qgis.core import (
    Qgis,
    QgsCategorizedSymbolRenderer,
    QgsEditorWidgetSetup,
    QgsProject,
    QgsRelation,
    QgsRenderContext,
    QgsRendererCategory,
    QgsSymbol,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
    QgsVectorLayerUtils,
)
from qgis.gui import QgsAttributeEditorContext, QgsAttributeForm, QgsRelationReferenceWidget

from geostrata import Repository
from geostrata.plugin.project.compat import gui_children
from support import own_project
from support.fixtures import both_ways, on_live_tables
from support.own_project import differences, layers, saved
from support.qgis_analyst import add, change, feature, save

LINE = "LINESTRING(1 1, 2 2)"


@pytest.fixture
def way(cluster):
    """A link to the server's socket folder. Without it, there is no server."""
    with tempfile.TemporaryDirectory(dir=cluster.folder.parent) as folder:
        link = Path(folder, "s")
        link.symlink_to(cluster.folder)
        yield link


@contextmanager
def stopped(way, db):
    target = way.resolve()
    way.unlink()
    db.run("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name ~* 'qgis'")
    yield
    way.symlink_to(target)


@pytest.fixture
def repository(db, live):
    return own_project.make_database(db, live=live)


@pytest.fixture
def own(analyst, db, repository, live, way):
    built = own_project.build(make_dsn(db.dsn, host=way, password="s3cret"), live=live)
    analyst.iface.setActiveLayer(built.pipes)
    analyst.wait()
    return built


def go_offline(analyst):
    analyst.more("Work offline…")
    analyst.dialog("Work offline").click("Work offline")
    assert "works offline" in analyst.message, [analyst.dialog("").text for _ in analyst.dialogs]


def go_online(analyst):
    analyst.more("Work online")
    assert "online again" in analyst.message


def reopen(analyst, file):
    project = QgsProject.instance()
    assert project.write(str(file))
    project.clear()
    analyst.wait()
    assert project.read(str(file))
    analyst.wait()
    return layers()


def providers():
    return {layer.providerType() for layer in QgsProject.instance().mapLayers().values()}


def add_visited_pipe(pipes, visits):
    key = add(pipes, LINE, diameter=300, node=1)["id"]
    save(pipes)
    add(visits, pipe=key, remark="New")
    save(visits)
    assert key < 0


@both_ways
def test_a_project_goes_offline_is_edited_and_comes_back_the_same(analyst, db, own, way, tmp_path):
    file = tmp_path / "water.qgs"
    analyst.iface.setActiveLayer(reopen(analyst, file).pipes)
    analyst.wait()
    before = saved(file)
    go_offline(analyst)

    with stopped(way, db):
        own = reopen(analyst, file)
        assert providers() == {"spatialite"}
        assert [feature(own.pipes, "id = 1")[name] for name in ("nodes_tag", "deep")] == ["N1", 1.5]
        assert (own.nodes.featureCount(), own.materials.readOnly(), own.wide.readOnly()) == (2, True, True)
        relation = QgsProject.instance().relationManager().relation("visits")
        assert (relation.isValid(), relation.strength()) == (True, QgsRelation.Composition)
        add_visited_pipe(own.pipes, own.visits)
        assert feature(own.pipes, "diameter = 300")["visited"] == 1
        analyst.wait()
        analyst.more("Work online")
        assert providers() == {"spatialite"}

    analyst.notice_news()
    analyst.commit("Visit")
    go_online(analyst)

    assert providers() == {"postgres"}
    assert feature(own.visits, "remark = 'New'")["pipe"] == feature(own.pipes, "diameter = 300")["id"] > 0
    changed = differences(before, saved(file))
    assert not changed, changed
    assert b"s3cret" not in (tmp_path / "water.sqlite").read_bytes()


@both_ways
def test_a_project_that_was_never_reopened_comes_back_the_same(analyst, own, tmp_path):
    own.pipes.styleManager().addStyleFromLayer("Other")
    for style in ("Other", "default"):
        own.pipes.styleManager().setCurrentStyle(style)
    before = saved(tmp_path / "water.qgs")
    go_offline(analyst)
    own.pipes.styleManager().setCurrentStyle("Other")
    assert add(own.pipes, LINE)["id"] < 0
    own.pipes.rollBack()
    own.pipes.styleManager().setCurrentStyle("default")
    go_online(analyst)

    changed = differences(before, saved(tmp_path / "water.qgs"))
    assert not changed, changed


@on_live_tables
def test_what_layer_properties_changes_by_itself_is_put_back(analyst, own):
    own.pipes.temporalProperties().setStartField("material")
    before = [own.pipes.editorWidgetSetup(n).type() for n in range(own.pipes.fields().count())]
    go_offline(analyst)
    for index in range(own.pipes.fields().count()):
        widget = own.pipes.editorWidgetSetup(index)
        own.pipes.setEditorWidgetSetup(index, QgsEditorWidgetSetup(widget.type(), {**widget.config(), "Added": True}))
    ours = [n for n, kind in enumerate(before) if own.pipes.editorWidgetSetup(n).type() != kind]
    own.pipes.temporalProperties().setStartField("")
    go_online(analyst)

    assert ours
    assert [own.pipes.editorWidgetSetup(n).type() for n in range(own.pipes.fields().count())] == before
    assert own.pipes.temporalProperties().startField() == "material"


def test_categories_of_a_boolean_are_drawn_offline_and_a_filter_on_time_is_named(analyst, db):
    db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, open boolean, seen timestamptz, geom geometry(Point, 2154));
           INSERT INTO t VALUES (1, true, now()), (2, false, now()), (3, NULL, now())""",
        live=True,
    )
    layer = QgsVectorLayer(
        f'{db.dsn} key=id srid=2154 type=Point table="s"."t" (geom) sql=seen > \'2000-01-01\'', "t", "postgres"
    )
    categories = [
        QgsRendererCategory(value, QgsSymbol.defaultSymbol(layer.geometryType()), "") for value in (True, False)
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("open", categories))
    analyst.iface.setActiveLayer(QgsProject.instance().addMapLayer(layer))
    analyst.wait()
    go_offline(analyst)
    assert "times are text" in analyst.message

    renderer, context = layer.renderer().clone(), QgsRenderContext()
    context.expressionContext().appendScope(layer.createExpressionContextScope())
    renderer.startRender(context, layer.fields())
    drawn = []
    for one in layer.getFeatures():
        context.expressionContext().setFeature(one)
        drawn.append(renderer.willRenderFeature(one, context))
    renderer.stopRender(context)
    go_online(analyst)

    assert (drawn, layer.renderer().classAttribute()) == ([True, True, False], "open")


@on_live_tables
def test_a_layer_that_was_duplicated_offline_is_named_on_going_online(analyst, own):
    go_offline(analyst)
    QgsProject.instance().addMapLayer(own.nodes.clone()).setName("Twin")
    go_online(analyst)

    assert "stay on water (trunk): Twin" in analyst.message


@on_live_tables
def test_a_new_group_takes_after_the_unfiltered_layer_of_a_table_that_is_shown_twice(analyst, own, tmp_path):
    for name in ("A few", "Some"):
        other = QgsVectorLayer(own.pipes.source(), name, "postgres")
        other.setSubsetString("id = 1")
        QgsProject.instance().addMapLayer(other)
    analyst.check_out(tmp_path / "second.sqlite")

    assert "visited" in analyst.layer("second", "pipes").fields().names()


@on_live_tables
def test_what_the_user_changes_offline_stays(analyst, own):
    go_offline(analyst)
    own.nodes.setEditorWidgetSetup(own.nodes.fields().indexOf("depth"), QgsEditorWidgetSetup("Hidden", {}))
    own.nodes.setSubsetString("id = 1")
    own.pipes.setSubsetString("material GLOB 'C*'")
    own.pipes.setDisplayExpression("diameter")
    go_online(analyst)

    assert own.nodes.editorWidgetSetup(own.nodes.fields().indexOf("depth")).type() == "Hidden"
    assert (own.nodes.subsetString(), own.pipes.displayExpression()) == ("id = 1", "diameter")
    assert "pipes has its earlier one" in analyst.message


@on_live_tables
def test_going_online_saves_and_commits_first(analyst, db, own):
    go_offline(analyst)
    change(own.pipes, "id = 1", diameter=7)

    analyst.panel.click("Work online")
    analyst.dialog("Unsaved edits").click("Save and continue")
    analyst.dialog("Work online").click("Cancel")
    assert providers() == {"spatialite"}
    analyst.panel.click("Work online")
    analyst.dialog("Work online").click("Commit…")
    analyst.dialog("Commit").fill("Message", "Narrow").click("Commit")

    assert providers() == {"postgres"}
    save(change(own.pipes, "diameter = 7", diameter=8))
    assert db.value("SELECT diameter FROM water.pipes WHERE id = 1") == 8


@on_live_tables
def test_a_project_without_its_file_can_go_online(analyst, own, tmp_path):
    file, project = tmp_path / "water.qgs", QgsProject.instance()
    saved(file)
    colour = own.pipes.renderer().symbol().color().name()
    go_offline(analyst)
    saved(file)
    project.clear()
    analyst.wait()
    (tmp_path / "water.sqlite").unlink()
    project.read(str(file))
    analyst.wait()

    analyst.choose(analyst.iface.menu.actions()[0].menu(), "Work online")
    analyst.dialog("Work online").click("Work online")

    own = layers()
    assert (providers(), own.nodes.featureCount()) == ({"postgres"}, 2)
    assert (own.pipes.renderer().symbol().color().name(), feature(own.pipes, "id = 1")["nodes_tag"]) == (colour, "N1")
    assert not own.pipes.defaultValueDefinition(own.pipes.fields().indexOf("id")).expression()


@on_live_tables
def test_the_map_is_drawn_again_after_each_switch(analyst, own, qtbot):
    for switch in (go_offline, go_online):
        with qtbot.waitSignal(own.wide.repaintRequested):
            switch(analyst)


@on_live_tables
def test_unsaved_edits_keep_the_project_online(analyst, own):
    change(own.pipes, "id = 1", diameter=7)
    analyst.panel.click("Work offline…")

    assert "Save your edits to pipes" in analyst.dialog("Work offline").click("Work offline").text
    own.pipes.rollBack()


@on_live_tables
def test_what_does_not_come_along_is_named(analyst, db, own, way):
    own_project.add_layer(make_dsn(db.dsn, host=way), "", "(SELECT 1 AS id, 2 AS query)", "")
    assert own.pipes.setSubsetString("material ~* '^c'")
    go_offline(analyst)

    assert "The filter of pipes does not work offline" in analyst.message
    assert "still need the server: query" in analyst.message
    assert own.pipes.featureCount() == 2
    go_online(analyst)
    assert own.pipes.subsetString() == "material ~* '^c'"


@on_live_tables
def test_going_offline_again_updates_the_same_file(analyst, db, own, tmp_path):
    saved(tmp_path / "water.qgs")
    go_offline(analyst)
    db.run("INSERT INTO lists.materials VALUES ('PE', 'Polyethylene')")
    analyst.panel.click("Update")
    assert own.materials.featureCount() == 3
    go_online(analyst)
    db.run("UPDATE water.pipes SET diameter = 500")
    go_offline(analyst)

    assert [file.name for file in tmp_path.glob("*.sqlite")] == ["water.sqlite"]
    assert (feature(own.pipes, "id = 2")["diameter"], own.wide.featureCount()) == (500, 2)


@on_live_tables
def test_a_new_column_offline_leaves_nothing_behind(analyst, own, repository):
    go_offline(analyst)
    repository.add_column("pipes", "laid", "integer", default="1990")
    analyst.panel.click("Update")
    assert feature(own.pipes, "id = 1")["laid"] == 1990
    assert len(QgsProject.instance().mapLayers()) == 5
    go_online(analyst)

    assert not any(own.pipes.defaultValueDefinition(index).expression() for index in own.pipes.attributeList())
    assert list(QgsProject.instance().relationManager().relations()) == ["visits"]


@on_live_tables
@pytest.mark.parametrize("mode", ["AutomaticGroups", "BufferedGroups"])
def test_the_transaction_mode_comes_back(analyst, db, own, mode):
    project, modes = QgsProject.instance(), getattr(Qgis, "TransactionMode", None)
    if modes:
        project.setTransactionMode(getattr(modes, mode))
    elif mode == "BufferedGroups":
        pytest.skip("This QGIS has no buffered groups.")
    else:
        project.setAutoTransaction(True)
    go_offline(analyst)
    save(change(own.pipes, "id = 1", diameter=7))
    analyst.wait()
    analyst.commit("Narrow")
    go_online(analyst)

    assert project.transactionMode() == getattr(modes, mode) if modes else project.autoTransaction()
    save(change(own.pipes, "diameter = 7", diameter=8))
    assert db.value("SELECT diameter FROM water.pipes WHERE id = 1") == 8


@on_live_tables
def test_a_relation_that_is_added_offline_counts_as_a_link(analyst, db, own):
    QgsProject.instance().relationManager().removeRelation("visits")
    go_offline(analyst)
    add_visited_pipe(own.pipes, own.visits)
    own_project.relate(own.visits, "pipe", own.pipes)
    analyst.wait()
    analyst.panel.click("Commit…")
    assert "provisional" not in analyst.dialog("Commit").text
    analyst.dialog("Commit").fill("Message", "Visit").click("Commit")

    assert db.value("SELECT diameter FROM water.visits v JOIN water.pipes p ON p.id = v.pipe") == 300


def join(layer, field, other, key, *, upsert=False):
    made = QgsVectorLayerJoinInfo()
    made.setJoinLayer(other)
    made.setJoinFieldName(key)
    made.setTargetFieldName(field)
    made.setEditable(upsert)
    made.setUpsertOnEdit(upsert)
    assert layer.addJoin(made)


@on_live_tables
@pytest.mark.parametrize("tie", ["list", "join to the parent", "join to the child"])
def test_a_value_relation_or_a_join_counts_as_a_link(analyst, db, own, tie):
    QgsProject.instance().relationManager().removeRelation("visits")
    if tie == "list":
        listed = QgsEditorWidgetSetup("ValueRelation", {"Layer": own.pipes.id(), "Key": "id", "Value": "diameter"})
        own.visits.setEditorWidgetSetup(own.visits.fields().indexOf("pipe"), listed)
    elif tie == "join to the parent":
        join(own.visits, "pipe", own.pipes, "id")
    else:
        join(own.pipes, "id", own.visits, "pipe")
    go_offline(analyst)
    add_visited_pipe(own.pipes, own.visits)
    analyst.wait()
    assert "provisional" not in analyst.panel.text
    analyst.commit("Visit")

    assert db.value("SELECT diameter FROM water.visits v JOIN water.pipes p ON p.id = v.pipe") == 300


def test_a_join_that_upserts_adds_a_row_only_for_a_value_that_was_entered(analyst, db, tmp_path):
    db.historized(
        """CREATE TABLE plots (id serial PRIMARY KEY, name text);
           CREATE TABLE taxes (id serial PRIMARY KEY, plot int, amount int, currency text DEFAULT 'EUR')""",
        live=True,
    )
    plots, taxes = (own_project.add_layer(db.dsn, "s", table, "") for table in ("plots", "taxes"))
    join(plots, "id", taxes, "plot", upsert=True)
    analyst.iface.setActiveLayer(plots)
    analyst.wait()
    before = saved(tmp_path / "plots.qgs")
    go_offline(analyst)
    taxes.startEditing()
    add(plots, name="Free")
    add(plots, name="Taxed", taxes_amount=5)
    save(plots)
    save(taxes)
    analyst.wait()
    analyst.commit("Survey")
    go_online(analyst)

    taxed = db.value("SELECT array_agg(name || amount) FROM s.taxes t JOIN s.plots p ON p.id = t.plot")
    assert (taxed, db.value("SELECT count(*) FROM s.taxes")) == (["Taxed5"], 1)
    changed = differences(before, saved(tmp_path / "plots.qgs"))
    assert not changed, changed


@on_live_tables
def test_a_project_that_was_closed_without_saving_leads_back_to_its_edits(analyst, own, tmp_path):
    file, project = tmp_path / "water.qgs", QgsProject.instance()
    saved(file)
    go_offline(analyst)
    save(change(own.pipes, "id = 1", diameter=7))
    analyst.wait()
    project.clear()
    analyst.wait()
    assert project.read(str(file))
    analyst.iface.setActiveLayer(layers().pipes)
    analyst.wait()

    assert "water.sqlite, which holds 1 pending edit" in analyst.panel.text
    go_offline(analyst)
    assert feature(layers().pipes, "id = 1")["diameter"] == 7
    analyst.commit("Narrow")
    go_online(analyst)
    assert "pending" not in analyst.panel.text


@both_ways
def test_a_new_group_refers_to_its_own_layers(analyst, own, tmp_path):
    analyst.check_out(tmp_path / "north.sqlite")
    pipes, visits, nodes, materials = (analyst.layer("north", n) for n in ("pipes", "visits", "nodes", "materials"))
    project = QgsProject.instance()

    (relation,) = project.relationManager().referencingRelations(visits)
    assert (relation.referencedLayer(), relation.strength()) == (pipes, QgsRelation.Composition)
    assert visits.editorWidgetSetup(visits.fields().indexOf("pipe")).config()["Relation"] == relation.id()
    assert pipes.editFormConfig().tabs()[0].children()[-1].relation().id() == relation.id()
    assert pipes.editorWidgetSetup(pipes.fields().indexOf("material")).config()["Layer"] == materials.id()
    save(change(nodes, "id = 1", tag="Mine", depth=4))
    add_visited_pipe(pipes, visits)
    assert [feature(pipes, "diameter = 300")[name] for name in ("nodes_tag", "deep", "visited")] == ["Mine", 4, 1]
    assert [project.layerTreeRoot().findLayer(one).isVisible() for one in (own.pipes, own.wide, pipes)] == [0, 1, 1]


@on_live_tables
def test_features_go_by_the_users_display_expression_or_a_sensible_name(analyst, own):
    own.visits.setDisplayExpression('"remark"')
    go_offline(analyst)

    assert QgsVectorLayerUtils.getFeatureDisplayString(own.pipes, feature(own.pipes, "id = 2")) == "2"
    assert QgsVectorLayerUtils.getFeatureDisplayString(own.nodes, feature(own.nodes, "id = 2")) == "N2"
    assert own.visits.displayExpression() == '"remark"'


def open_form(analyst, layer, shown, mode=QgsAttributeEditorContext.SingleEditMode):
    layer.startEditing()
    form = QgsAttributeForm(layer, shown)
    form.setMode(mode)
    form.show()
    form.activateWindow()
    analyst.wait(form.isActiveWindow)
    return form


@on_live_tables
def test_a_form_opens_with_the_cursor_past_the_provisional_key(analyst, own):
    # A list of children needs the application's tools.
    QgsProject.instance().removeMapLayer(own.pipes)
    go_offline(analyst)

    form = open_form(
        analyst, own.nodes, QgsVectorLayerUtils.createFeature(own.nodes), QgsAttributeEditorContext.AddFeatureMode
    )

    assert form.focusWidget().objectName() == "tag"


def test_a_composite_link_has_a_picker(analyst, db):
    db.run(
        """CREATE SCHEMA city; CREATE TABLE city.houses (street text, number int, PRIMARY KEY (street, number));
           CREATE TABLE city.meters (id int PRIMARY KEY, number int, street text,
                                     FOREIGN KEY (street, number) REFERENCES city.houses);
           INSERT INTO city.houses VALUES ('High', 1), ('Low', 2); INSERT INTO city.meters VALUES (1, 1, 'High')"""
    )
    meters = analyst.open(db.editor(Repository(db.dsn, "city").historize(), "city"))["meters"]
    form = open_form(analyst, meters, feature(meters, "id = 1"))
    (picker,) = [one for one in gui_children(form, QgsRelationReferenceWidget) if one.isVisible()]
    analyst.wait(lambda: picker.referencedFeature().isValid())

    relation = picker.relation()
    house = feature(relation.referencedLayer(), "number = 2")
    picker.setForeignKeys([house[index] for index in relation.referencedFields()])
    analyst.wait(lambda: picker.referencedFeature().id() == house.id())
    assert form.save()
    save(meters)

    assert [feature(meters, "id = 1")[name] for name in ("street", "number")] == ["Low", 2]
