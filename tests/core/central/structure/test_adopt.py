import pytest

from geostrata import InvalidInputError, Repository

AT = """SELECT name, depth FROM water.wells
        WHERE ({0}_rev_end IS NULL OR {0}_rev_end >= {1}) AND {0}_rev_begin <= {1} ORDER BY 1"""


@pytest.fixture
def legacy(db):
    db.load("qgis-versioning-1.0")
    return Repository(db.dsn, "water")


def wells(repository, rev):
    return sorted((row["name"], row["depth"]) for row in repository.features("wells", rev))


def test_a_legacy_schema_is_recognised_and_not_historized_again(db, legacy):
    assert [schema.name for schema in Repository.schemas(db.dsn) if schema.legacy] == ["water"]
    with pytest.raises(InvalidInputError, match="Adopt it instead"):
        legacy.historize()


def test_every_revision_and_branch_stays_intact(db, legacy):
    db.run("CREATE VIEW deep AS SELECT name FROM water_plan_rev_head.wells WHERE depth > 25")
    revisions = db.run("SELECT rev, branch, commit_msg FROM water.revisions ORDER BY rev DESC")
    states = {rev: db.run(AT.format(branch, rev)) for rev, branch, _ in revisions}

    legacy.adopt()

    assert [(r.rev, r.branch, r.message) for r in legacy.log()] == revisions
    assert {rev: wells(legacy, rev) for rev in states} == states
    assert [(branch.name, branch.origin) for branch in legacy.branches()] == [("trunk", None), ("plan", 3)]
    assert [event.revision.rev for event in legacy.history("wells", "1")] == [6, 2, 1]
    assert (db.column("TABLE deep"), legacy.verify()) == (["South"], [])
    with pytest.raises(InvalidInputError, match="not historized by qgis-versioning"):
        legacy.adopt()


def test_an_adopted_schema_is_checked_out_committed_to_and_merged(db, legacy):
    editor = db.editor(legacy.adopt())
    with pytest.raises(Exception, match="still link"):
        editor.edit("DELETE FROM wells_view WHERE id = 1")

    assert editor.push("INSERT INTO wells_view (name, geom) VALUES ('West', MakePoint(0, 0))") == 7
    legacy.merge("plan").apply()

    assert editor.value("SELECT id FROM wells_view WHERE name = 'West'") == 5
    assert wells(legacy, "trunk") == [("East", 22), ("North", 25), ("South", 30), ("West", None)]
    assert [row["diameter"] for row in legacy.features("mains")] == [110, 160]
    assert legacy.verify() == []


def test_a_branch_that_matches_no_revision_still_compares_rightly(db, legacy):
    db.run("UPDATE water.wells SET plan_rev_begin = 4 WHERE name = 'Old'")
    db.run("UPDATE water.wells SET plan_rev_begin = NULL WHERE name = 'South'; UPDATE water.mains SET well_id = 1")
    legacy.adopt()

    assert [(change.key, change.action.value) for change in legacy.diff(3, 4)] == [("2", "deleted"), ("3", "added")]


def test_a_failed_adoption_changes_nothing(db, legacy):
    db.run("CREATE VIEW authors AS SELECT author FROM water.revisions")
    with pytest.raises(Exception, match="authors"):
        legacy.adopt()

    assert db.value("SELECT count(*) FROM water.versioning_constraints") == 3
