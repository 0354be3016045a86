"""Small models of the kinds that people have: right with live tables, and named by the report in place."""

import pytest

from geostrata import Repository
from support.live_twins import head, rows, table_rows

POINT = "GeomFromEWKT('SRID=2154;POINT({})')".format
EDITS = {
    "audit-trail-misfiled": ["UPDATE sign_view SET words = 'Yield'"],
    "editable-view-dead": ["UPDATE lamp_view SET watts = 75"],
    "function-sees-old-versions": ["UPDATE plot_view SET hectares = 12 WHERE id = 1"],
    "log-table-links-to-feature": ["INSERT INTO shed_view (name) VALUES ('new')", "DELETE FROM shed_view WHERE id = 1"],
    "not-null-filled-by-builtin-trigger": ["INSERT INTO notice_view (body) VALUES ('road closed')"],
    "rule-blocks": ["DELETE FROM path_view"],
    "solid-becomes-multipolygon": ["UPDATE block_view SET geom = ST_Translate(geom, 5, 5, 0)"],
    "stacked-materialized-views": ["DELETE FROM stop_view"],
    "trigger-reads-old-versions": [
        "DELETE FROM zone_view WHERE id = 1",
        f"INSERT INTO bench_view (geom) VALUES ({POINT('5 5')})",
    ],
    "trigger-writes-versioned": [
        f"UPDATE pole_view SET geom = {POINT('0 3')} WHERE id = 1",
        f"UPDATE pole_view SET geom = {POINT('51 51')} WHERE id = 2",
    ],
}
IN_PLACE = {
    "audit-trail-misfiled": ["the trigger note will see a temporary table"],
    "editable-view-dead": ["the trigger edit runs r.lamps_edit", "The view r.lamps can no longer be edited"],
    "function-sees-old-versions": ["The function r.farm_size", "The view r.farm_report relies on"],
    "log-table-links-to-feature": ["the trigger tell cannot link news", "trail.news links in from outside"],
    "rule-blocks": ["rewrite rules (tidy)"],
    "stacked-materialized-views": ["The view stops cannot be pointed"],
    "trigger-reads-old-versions": ["the trigger locate runs r.locate"],
    "trigger-writes-versioned": ["the trigger drag runs r.drag"],
}


def as_plain_sql(edit):
    verb, _, rest = edit.replace("GeomFromEWKT", "ST_GeomFromEWKT").partition("_view")
    words = verb.split()
    return " ".join([*words[:-1], f"r.{words[-1]}"]) + rest


@pytest.mark.parametrize("model", EDITS)
def test_commits_to_trunk_do_what_plain_sql_does(twins, model):
    editor = twins.db.editor(twins.load(model))
    for edit in EDITS[model]:
        editor.edit(edit).commit("Edit")
        twins.plain.run(as_plain_sql(edit))

    twins.agree()
    assert (editor.pending(), editor.status().warnings) == ([], ())
    for table in twins.repository.layout().versioned:
        assert editor.value(f"SELECT count(*) FROM {table.name}_view") == len(table_rows(twins.plain, table.name))


@pytest.mark.parametrize("model", EDITS)
def test_a_branch_runs_the_logic_without_a_trace_and_its_merge_does_not_run_it_again(twins, model):
    repository, db = twins.load(model), twins.db
    repository.create_branch("plan")
    editor, before = db.editor(repository, branch="plan"), rows(db)
    for edit in EDITS[model]:
        editor.edit(edit).commit("Edit")
        twins.plain.run(as_plain_sql(edit))

    names = [table.name for table in repository.layout().versioned]
    assert rows(db) == before
    assert [head(db, "plan", name) for name in names] == [table_rows(twins.plain, name) for name in names]

    repository.merge("plan").apply()
    assert [table_rows(db, name) for name in names] == [table_rows(twins.plain, name) for name in names]
    assert len(rows(db).get("trail.entry", ())) == 0
    assert repository.verify() == []


def test_what_a_trigger_did_comes_back_into_the_working_copy(twins):
    editor = twins.db.editor(twins.load("trigger-writes-versioned"))
    editor.edit(EDITS["trigger-writes-versioned"][0]).commit("Move")

    assert editor.value("SELECT AsText(geom) FROM cable_view") == "LINESTRING(0 3, 9 0)"


def test_an_edit_through_a_view_is_a_revision(twins):
    repository = twins.load("editable-view-dead")
    twins.run("UPDATE r.lamps SET watts = 60")

    twins.agree()
    assert [(c.table, c.changed) for c in repository.diff(1, 2)] == [("lamp", ("watts",))]


@pytest.mark.parametrize("model", IN_PLACE)
def test_the_report_names_what_historizing_in_place_would_break(db, model):
    db.load(f"models/{model}")
    in_place, live = (Repository(db.dsn, "r").plan(live=live) for live in (False, True))
    report = "\n".join(in_place.notes + in_place.blockers)

    assert [phrase for phrase in (*IN_PLACE[model], "--live") if phrase not in report] == []
    assert "farm_report will keep showing" not in report
    assert live.blockers == ()


def test_the_report_does_not_promise_that_a_failing_trigger_will_fire(db):
    db.load("models/trigger-writes-versioned")

    assert "drag will fire" not in "\n".join(Repository(db.dsn, "r").plan().notes)


def test_a_one_to_one_table_with_a_column_name_of_its_target_is_no_obstacle(twins):
    twins.run(
        """CREATE SCHEMA r; CREATE TABLE r.asset (id int PRIMARY KEY, remark text);
           CREATE TABLE r.valve (id int PRIMARY KEY REFERENCES r.asset, turns int);
           CREATE TABLE r.survey (id int PRIMARY KEY REFERENCES r.valve, remark text)"""
    )
    plan = twins.repository.plan(live=True)
    assert (plan.subtypes, plan.blockers) == ({"valve": "asset"}, ())
    assert "survey will be no subtype of valve" in "".join(plan.notes)

    editor = twins.db.editor(twins.repository.historize(live=True))
    editor.push("INSERT INTO valve_view (id, remark) VALUES (1, 'a')", "INSERT INTO survey_view (id) VALUES (1)")
    twins.plain.run("INSERT INTO r.asset VALUES (1, 'a'); INSERT INTO r.valve VALUES (1)")
    twins.plain.run("INSERT INTO r.survey VALUES (1)")
    twins.agree()
    assert twins.repository.refresh() is None


def test_the_report_follows_calls_into_any_schema(db):
    db.load("models/function-sees-old-versions")
    db.run(
        """CREATE SCHEMA far; CREATE TABLE far.plot (id int); CREATE TABLE far.inbox (n int DEFAULT r.farm_size(1));
           CREATE FUNCTION far.twice() RETURNS bigint LANGUAGE sql AS 'SELECT 2 * R.Farm_Size(1)';
           CREATE FUNCTION far.both() RETURNS bigint LANGUAGE sql AS 'SELECT count(*) FROM far.inbox i, "r".plot p';
           CREATE FUNCTION far.own() RETURNS bigint LANGUAGE sql AS 'SELECT count(*) FROM far.plot -- from r.plot';
           CREATE VIEW far.total AS SELECT sum(hectares) FROM r.farm_report;
           CREATE FUNCTION far.whole(p r.plot) RETURNS int LANGUAGE sql AS 'SELECT p.id';
           CREATE POLICY known ON far.plot USING (id IN (SELECT id FROM r.plot));
           CREATE RULE feed AS ON INSERT TO far.inbox DO ALSO INSERT INTO r.farm VALUES (NEW.n)"""
    )
    report = "\n".join(Repository(db.dsn, "r").plan().notes)

    named = ["function far.twice", "function far.both", "view far.total", "rule feed", "column n of table far.inbox"]
    named += ["function far.whole", "policy known"]
    assert [name for name in named if name not in report] == []
    assert "far.own" not in report


@pytest.mark.parametrize("live", [False, True])
def test_qgis_own_tables_are_left_out_unless_named(db, live):
    db.load("models/qgis-housekeeping-tables")
    repository = Repository(db.dsn, "r")
    assert "qgis_projects is QGIS's own" in "".join(repository.plan(live=live).notes)

    repository.historize(live=live)
    db.run("INSERT INTO r.qgis_projects VALUES ('map', '{}', '')")

    assert [table.name for table in repository.layout().tables] == ["kerb"]
    assert len(repository.historize(["qgis_projects"]).layout().versioned) == 2


@pytest.mark.parametrize("live", [False, True])
def test_the_report_warns_that_topogeometry_shapes_are_not_versioned(db, live):
    db.load("models/topogeometry")
    repository = Repository(db.dsn, "r")

    assert "field.shape is a TopoGeometry" in "".join(repository.plan(live=live).notes)
    assert db.editor(repository.historize(live=live)).push("UPDATE field_view SET name = 'b'") == 2


SOLIDS = """
    CREATE TABLE t (id int PRIMARY KEY, geom geometry(GeometryZ, 2154));
    INSERT INTO t VALUES (1, 'SRID=2154;TIN Z(((0 0 0,0 1 0,1 1 0,0 0 0)),((0 0 0,0 0 1,0 1 0,0 0 0)))'),
                         (2, 'SRID=2154;TRIANGLE Z((0 0 0,0 1 0,1 1 0,0 0 0))'),
                         (3, 'SRID=2154;POLYHEDRALSURFACE Z(((0 0 0,0 1 0,1 1 0,1 0 0,0 0 0)))')"""


def test_an_edited_solid_keeps_its_type_or_else_warns(db):
    editor = db.editor(db.historized(SOLIDS)).edit("UPDATE t_view SET geom = ST_Translate(geom, 1, 1, 1)")
    types = "SELECT GeometryType(geom) FROM s_trunk_rev_head.t ORDER BY id"
    assert editor.status().warnings == ()
    editor.commit("Move")
    assert db.column(types) == ["TIN", "TRIANGLE", "POLYHEDRALSURFACE"]

    editor.edit("UPDATE t_view SET geom = (SELECT geom FROM t_view WHERE id = 3) WHERE id = 1")
    assert editor.status().warnings == (
        "t 1: geom is a solid on the server. Because of this edit, it will become plain polygons.",
    )
    editor.commit("Square")
    assert db.column(types)[0] == "MULTIPOLYGON"
