"""Stamps, and shapes that are only drawn in another order, are no conflicts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from geostrata import Column, InvalidInputError, Kind, LayerEdits, Table, TableSettings
from geostrata.plugin.core.model import stamps
from geostrata.plugin.core.model.feature_merge import Leeway, three_way
from support.fixtures import both_ways
from support.outside import Crew
from support.two_sides import in_update_and_merge, meet

TABLE = """CREATE TABLE t (id int PRIMARY KEY, a int, b int, {when} timestamptz, {who} text,
                           geom geometry(Polygon, 2154));
           INSERT INTO t (id, geom) VALUES (1, 'POLYGON((0 0, 4 0, 4 4, 0 0))'), (2, NULL);"""
PLAIN = TABLE.format(when="seen", who="crew")
TRIGGER = """CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                 NEW.seen := clock_timestamp(); RETURN NEW; END $$;
             CREATE TRIGGER touch BEFORE INSERT OR UPDATE ON t FOR EACH ROW EXECUTE FUNCTION touch()"""
ROW = "SELECT a, b, extract(day FROM {when})::int, {who} FROM s_trunk_rev_head.t WHERE id = 1"


def edit(field, day, who, *, when="seen", by="crew"):
    return f"UPDATE t_view SET {field} = 1, {when} = '2030-01-{day} 12:00:00+00', {by} = '{who}' WHERE id = 1"


def redraw(ring):
    return [f"UPDATE t_view SET geom = GeomFromText('POLYGON(({ring}))', 2154) WHERE id = 1"]


def finish(copy):
    if copy:
        assert copy.conflicts() == []
        copy.commit("Together")


@both_ways
def test_a_triggers_stamp_is_no_conflict_in_a_merge_or_a_revert(db, live):
    repository = db.historized(PLAIN + TRIGGER, live=live)
    edits = {"first": ["UPDATE t_view SET a = 1"], "second": ["UPDATE t_view SET b = 1"]}
    seen = "SELECT seen FROM s_trunk_rev_head.t WHERE id = 1"

    assert meet(db, repository, "merge", **edits)[0] is None
    latest = db.value(seen)
    assert latest > db.value(seen.replace("trunk", "plan"))
    reverted = db.editor(repository).push("UPDATE t_view SET a = 2")
    db.editor(repository, "other").push("UPDATE t_view SET b = 2")
    latest = db.value(seen)
    assert repository.revert(reverted).apply().conflicts == 0
    assert db.run("SELECT a, b, seen FROM s_trunk_rev_head.t WHERE id = 1") == [(1, 2, latest)]


@in_update_and_merge
@pytest.mark.parametrize("days", [(11, 12), (12, 11)])
def test_the_stamps_of_the_later_edit_stand_together(db, way, days):
    names = {"when": "last_edited_date", "by": '"Last Edited User"'}
    repository = db.historized(TABLE.format(when=names["when"], who=names["by"]))
    first, second = (edit(field, day, f"on {day}", **names) for field, day in zip("ab", days))

    finish(meet(db, repository, way, first=[first], second=[second])[0])
    assert db.run(ROW.format(when=names["when"], who=names["by"])) == [(1, 1, 12, "on 12")]


@pytest.mark.parametrize(("mine", "later"), [("13:00:00+02", "they"), ("08:00:00-05", "me"), ("12:00:00.5", "me")])
def test_the_later_edit_is_told_across_time_zones(db, mine, later):
    repository = db.historized(TABLE.format(when="updated_at", who="updated_by"))
    first, second = (edit(f, 11, who, when="updated_at", by="updated_by") for f, who in (("a", "they"), ("b", "me")))

    finish(meet(db, repository, "update", first=[first], second=[second.replace("12:00:00+00", mine)])[0])
    assert db.run(ROW.format(when="updated_at", who="updated_by")) == [(1, 1, 11, later)]


@both_ways
def test_the_last_editor_stands_where_a_trigger_has_yet_to_stamp_the_time(db, live):
    repository = db.historized(TABLE.format(when="seen", who="modified_by") + TRIGGER, live=live)
    first, second = (f"UPDATE t_view SET {field} = 1, modified_by = '{who}'" for field, who in ("aA", "bB"))

    finish(meet(db, repository, "update", first=[first], second=[second])[0])
    assert db.run("SELECT a, b, modified_by FROM s_trunk_rev_head.t WHERE id = 1") == [(1, 1, "B")]


@given(st.permutations([("day", Kind.DATE), ("time", Kind.TIMESTAMP)]), st.sampled_from([None, "2030-04-01"]))
def test_the_order_of_the_columns_does_not_decide_which_edit_is_later(columns, their_day):
    table = Table(1, "s", "t", tuple(Column(n, name, "", "", kind) for n, (name, kind) in enumerate(columns)))
    mine, theirs = {"day": "2030-05-01", "time": "2030-05-01 00:00"}, {"day": their_day, "time": "2030-06-01 00:00"}

    assert three_way(dict.fromkeys(mine), mine, theirs, Leeway(table, list(mine))).values["time"] == theirs["time"]


def test_the_stamps_of_an_edit_that_is_given_up_go_with_it(db):
    repository = db.historized(TABLE.format(when="updated_at", who="updated_by"))
    first, second = (edit("a", day, day, when="updated_at", by="updated_by") for day in (11, 12))
    copy, _ = meet(db, repository, "update", first=[first], second=[second.replace("a = 1", "a = 2")])

    assert copy.resolve("theirs") == 1
    assert copy.changes() == []


def test_the_owner_names_stamps_and_rules_others_out(db):
    repository = db.historized(TABLE.format(when="updated_at", who="crew"))
    repository.configure("t", TableSettings(stamps={"CREW": True, "updated_at": False}))
    first, second = (edit(field, day, field, when="updated_at") for field, day in (("a", 11), ("b", 12)))

    assert repository.stamps() == {"t": ["crew"]}
    assert meet(db, repository, "update", first=[first], second=[second])[0].conflicts()[0].fields == ("updated_at",)
    with pytest.raises(InvalidInputError, match="cannot be a stamp"):
        repository.configure("t", TableSettings(stamps={"id": True}))


def test_what_the_editor_stamps_is_no_conflict_in_an_update_or_with_a_crew(db):
    repository = db.historized(PLAIN)
    copy = db.editor(repository)
    crew = Crew.of(copy)
    copy.save([LayerEdits("t", {1: {"b": 1, "seen": "2030-01-12 12:00:00+00", "crew": "me"}}, stamps=["seen", "crew"])])
    db.editor(repository, "other").push(edit("a", 11, "they"))

    assert copy.update().conflicts == []
    assert (
        copy.unpack(
            crew.edit("UPDATE t SET geom = NULL, seen = '2030-01-10 12:00:00', crew = 'crew' WHERE id = 1")
        ).conflicts
        == []
    )
    finish(copy)
    assert db.run(ROW.format(when="seen", who="crew")) == [(1, 1, 12, "me")]
    assert db.value("SELECT count(geom) FROM s_trunk_rev_head.t") == 0


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('NEW.x = now(); new."Y" := current_user;', ["x", "Y"]),
        ("IF TG_OP = 'INSERT' THEN NEW.x := now(); ELSE NEW.\"Y\" := now(); END IF;", ["Y"]),
        ("IF TG_OP = 'UPDATE' THEN NEW.x := now(); ELSIF TG_OP = 'INSERT' THEN NEW.\"Y\" := now(); END IF;", ["x"]),
        ("IF TG_OP <> 'UPDATE' THEN NEW.x := now(); END IF;", []),
        ("IF NEW IS DISTINCT FROM OLD THEN NEW.x := now(); END IF;", ["x"]),
        ('IF NEW.x IS NULL THEN NEW.x := now(); END IF; NEW."Y" := coalesce(NEW."Y", now());', []),
        ("IF NEW.state = 'closed' THEN NEW.x := now(); END IF;", []),
        ("CASE NEW.state WHEN 'closed' THEN NEW.x := now(); ELSE NULL; END CASE; NEW.\"Y\" := now();", ["Y"]),
        ("CASE WHEN NEW.state = 'open' THEN NULL; ELSE NEW.x := now(); END CASE;", []),
        ("CASE TG_OP WHEN 'INSERT' THEN NEW.x := now(); WHEN 'UPDATE' THEN NEW.\"Y\" := now(); END CASE;", ["Y"]),
        ("IF TG_OP = 'UPDATE' THEN v := CASE WHEN NEW.a THEN 1 ELSE 2 END; NEW.x := now(); END IF;", ["x"]),
        ("NEW.x := now(); IF NEW.state <> 'closed' THEN RETURN NEW; END IF; NEW.\"Y\" := now();", ["x"]),
        ("IF NEW IS NOT DISTINCT FROM OLD THEN RETURN NEW; END IF; NEW.x := now();", ["x"]),
        ("IF TG_OP = 'INSERT' THEN IF NEW.a THEN RETURN NEW; END IF; END IF; NEW.x := now();", ["x"]),
        ('NEW.x := OLD.x + 1; -- NEW."Y" := now();', ["x"]),
        ("NEW.x := ST_Area(NEW.geom); NEW.\"Y\" := 'not now';", []),
    ],
)
def test_a_trigger_stamps_only_what_it_sets_at_every_update(body, expected):
    table = Table(1, "s", "t", tuple(Column(n, name, "text", "text", Kind.TEXT) for n, name in enumerate("xY")))

    assert stamps.of(table, stamps.set_by_trigger(table, "f", f"BEGIN\n{body}\nRETURN NEW; END", [])) == expected


@pytest.mark.parametrize(
    ("firing", "expected"),
    [
        ("UPDATE OF a ON t FOR EACH ROW", []),
        ("INSERT OR UPDATE OF a, b, crew, geom ON t FOR EACH ROW", ["seen"]),
        ("UPDATE ON t FOR EACH ROW WHEN (NEW.a = 1)", []),
        ("UPDATE ON t FOR EACH ROW WHEN (OLD.* IS DISTINCT FROM NEW.*)", ["seen"]),
    ],
)
def test_a_trigger_that_fires_only_at_some_updates_makes_no_stamp(db, firing, expected):
    repository = db.historized(PLAIN + TRIGGER.replace("INSERT OR UPDATE ON t FOR EACH ROW", firing))

    assert repository.stamps() == {"t": expected}


def test_who_approved_a_feature_outlasts_a_later_edit_of_it(db):
    approving = "IF NEW.a IS NULL THEN RETURN NEW; END IF; NEW.crew := 'by ' || current_user; RETURN NEW;"
    repository = db.historized(PLAIN + TRIGGER.replace("RETURN NEW;", approving), live=True)
    repository.create_branch("plan")
    db.editor(repository, branch="plan").push("UPDATE t_view SET a = 1")
    db.run("UPDATE s.t SET b = 1")

    assert repository.merge("plan").apply().conflicts == 0
    assert db.run("SELECT a, b, left(crew, 2) FROM s.t WHERE id = 1") == [(1, 1, "by")]


states = st.fixed_dictionaries({name: st.integers(0, 2) for name in ("a", "b", "x")})


@given(states, states, states)
def test_a_stamp_changes_nothing_for_the_other_fields(base, mine, theirs):
    table = Table(1, "s", "t", ())
    plain, stamped = (three_way(base, mine, theirs, Leeway(table, these)) for these in ((), ("x",)))

    assert stamped.conflicts == tuple(field for field in plain.conflicts if field != "x")
    assert {**stamped.values, "x": 0} == {**plain.values, "x": 0}
    assert stamped.values["x"] in (mine["x"], theirs["x"])


@in_update_and_merge
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("0 0, 9 0, 9 9, 0 0", "9 9, 9 0, 0 0, 9 9"),
        ("0 0, 9 0, 9 9, 0 0", "4 0, 4 4, 0 0, 4 0"),
        ("4 4, 4 0, 0 0, 4 4", "0 0, 9 0, 9 9, 0 0"),
    ],
)
def test_the_same_ring_from_another_start_or_direction_is_the_same_edit(db, way, first, second):
    finish(meet(db, db.historized(PLAIN), way, first=redraw(first), second=redraw(second))[0])

    assert db.value("SELECT sum(ST_Area(geom)) FROM s_trunk_rev_head.t") == 40.5


@pytest.mark.parametrize(
    ("ring", "same"),
    [
        ("COMPOUNDCURVE((4 0, 2 -3, 0 0), CIRCULARSTRING(0 0, 2 2, 4 0))", True),
        ("COMPOUNDCURVE((2 -3, 4 0), CIRCULARSTRING(4 0, 2 2, 0 0), (0 0, 2 -3))", True),
        ("(0 0, 2 2, 4 0, 2 -3, 0 0)", False),
        ("COMPOUNDCURVE((0 0, 2 2, 4 0), CIRCULARSTRING(4 0, 2 -3, 0 0))", False),
    ],
)
def test_the_same_curved_ring_from_another_start_or_direction_is_the_same_edit(db, ring, same):
    repository = db.historized(
        "CREATE TABLE t (id int PRIMARY KEY, geom geometry(CurvePolygon)); INSERT INTO t VALUES (1, NULL)", live=True
    )
    redrawn = "UPDATE s.t SET geom = 'CURVEPOLYGON({})'"
    db.run(redrawn.format("COMPOUNDCURVE(CIRCULARSTRING(0 0, 2 2, 4 0), (4 0, 2 -3, 0 0))"))
    repository.create_branch("plan")
    db.editor(repository, branch="plan").push("DELETE FROM t_view")
    db.run(redrawn.format(ring))

    assert (repository.merge("plan").preview().conflicts == []) is same


@pytest.mark.parametrize(
    "typed",
    ["POLYGON ((0 0, 0.1 0, 1e-07 7, 0 0))", "srid=2154;polygon((0 0,0.1 0,0.0000001 7,0 0))\n"],
)
def test_a_shape_is_given_as_text(db, typed):
    edits = {"first": redraw("0 0, 9 0, 9 9, 0 0"), "second": redraw("0 0, 8 0, 8 8, 0 0")}
    copy, _ = meet(db, db.historized(PLAIN), "update", **edits)

    for wrong in (
        "POLYGON ((0 0, 9 0, 9…",
        "POLYGON ((0 0, 1 0, 1 1, 0 1))",
        "SRID=4326;" + typed.rpartition(";")[2],
        "POINT Z (1 2 3)",
    ):
        with pytest.raises(InvalidInputError, match="geom"):
            copy.resolve(fields={"geom": wrong})
    assert copy.resolve(fields={"geom": typed}) == 1
    assert copy.feature("t", "1").values["geom"].wkt == "POLYGON ((0 0, 0.1 0, 1e-07 7, 0 0))"
