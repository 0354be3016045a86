from datetime import timedelta

import pytest
from osgeo import ogr

from geostrata import Area, InvalidInputError, LogFilter, NotFoundError


@pytest.fixture
def story(db, water, office):
    """2: node 1 deepened. 3: node 3 deleted, node 4 added. 4: plan begins. 5: node 1 rekeyed there."""
    office.push("UPDATE nodes_view SET depth = 3 WHERE id = 1", message="Relevé été", author="Équipe Nord")
    office.push(
        "DELETE FROM nodes_view WHERE id = 3", "INSERT INTO nodes_view (geom) VALUES (MakePoint(9, 9))", author="Office"
    )
    water.create_branch("plan")
    db.editor(water, "plan", branch="plan").push(
        "UPDATE pipes_view SET node = NULL WHERE id = 1", "UPDATE nodes_view SET id = 10 WHERE id = 1", author="Planner"
    )
    return water


def summary(changes):
    return [(change.table, change.key, change.action.value) for change in changes]


def test_a_diff_lists_added_modified_and_deleted_features_in_either_direction(story):
    assert summary(story.diff(1, "trunk")) == [
        ("nodes", "1", "modified"),
        ("nodes", "3", "deleted"),
        ("nodes", "4", "added"),
    ]
    assert summary(story.diff(3, 2)) == [("nodes", "3", "added"), ("nodes", "4", "deleted")]
    assert [(field.name, field.old, field.new) for field in story.diff(1, "plan")[0].fields] == [
        ("id", 1, 10),
        ("depth", 1.5, 3),
    ]
    assert story.diff(3, 4) == []


def test_an_edit_that_was_undone_is_no_difference(water, office):
    office.push("UPDATE nodes_view SET depth = 3 WHERE id = 1")
    office.push("UPDATE nodes_view SET depth = 1.5 WHERE id = 1")

    assert water.diff(1, 3) == []


def test_layers_are_queries_for_a_revision_a_diff_and_blame(db, story):
    def rows(layers, columns):
        return db.run(f"SELECT {columns} FROM ({layers[0].sql}) layer ORDER BY 1, 2")

    assert rows(story.revision_layers(2), "id, depth") == [(1, 3), (2, 2), (3, None)]
    assert rows(story.diff_layers(1, 3), "id, versioning_change, versioning_fields") == [
        (1, "before", "depth"),
        (1, "modified", "depth"),
        (3, "deleted", None),
        (4, "added", None),
    ]
    assert rows(story.revision_layers("plan", blame=True), "id, versioning_author") == [
        (2, "postgres"),
        (4, "Office"),
        (10, "Planner"),
    ]


@pytest.mark.parametrize(
    ("wanted", "revs"),
    [
        (LogFilter(), [5, 4, 3, 2, 1]),
        (LogFilter(branch="plan"), [5, 4]),
        (LogFilter(branch="plan", inherited=True), [5, 4, 3, 2, 1]),
        (LogFilter(author="equipe"), [2]),
        (LogFilter(text="RELEVE ÉTÉ"), [2]),
        (LogFilter(text="%"), []),
        (LogFilter(table="pipes"), [5, 1]),
        (LogFilter(area=Area.box(490, 490, 510, 510)), [3, 1]),
        (LogFilter(since="yesterday", until="today", branch="trunk"), [3, 2, 1]),
        (LogFilter(until="31.12.1999"), []),
    ],
)
def test_the_log_is_filtered(story, wanted, revs):
    assert [revision.rev for revision in story.log(wanted)] == revs


def test_the_log_comes_in_pages(story):
    assert [[r.rev for r in story.log(limit=2, before=before)] for before in (None, 4, 2)] == [[5, 4], [3, 2], [1]]


def test_a_revision_is_found_by_number_name_or_date(story):
    second = story.revision(2).date

    assert [story.revision(typed).rev for typed in (" 2 ", "r2", "PLAN", "today", second.isoformat())] == [
        2,
        2,
        5,
        3,
        2,
    ]
    assert story.revision("today", branch="plan").rev == 5
    for typed, cause in (
        (99, "newest is 5"),
        ("nowhere", "plan, trunk"),
        (f"{second - timedelta(days=2):%Y-%m-%d}", "history begins"),
    ):
        with pytest.raises(NotFoundError, match=cause):
            story.revision(typed)
    with pytest.raises(InvalidInputError, match="ambiguous"):
        story.revision("01/02/2030")


@pytest.mark.parametrize("key", ["1", "10"])
def test_a_features_history_spans_branches_and_keys(story, key):
    events = story.history("nodes", key)

    assert [(e.revision.rev, e.revision.branch, e.change.changed) for e in events[:2]] == [
        (5, "plan", ("id",)),
        (2, "trunk", ("depth",)),
    ]
    assert summary(event.change for event in events[2:]) == [("nodes", "1", "added")]


def test_a_deleted_feature_has_a_history_too(story):
    assert [event.change.action.value for event in story.history("nodes", "3")] == ["deleted", "added"]


def test_a_revision_is_exported_with_curves_and_every_geometry_column(awkward, tmp_path):
    awkward.export(1, tmp_path / "all.gpkg")

    source = ogr.Open(str(tmp_path / "all.gpkg"))
    shapes = source.GetLayer("shapes")
    assert shapes.GetSpatialRef().GetAuthorityCode(None) == "2056"
    first = {
        name: source.GetLayer(name).GetFeature(1)
        for name in ("shapes", "shapes_label_at", "shapes_anything", "samples", "Order")
    }
    assert first["shapes"].geometry().ExportToIsoWkt() == "COMPOUNDCURVE Z (CIRCULARSTRING Z (0 0 1,1 1 1,2 0 1))"
    assert first["shapes_label_at"].geometry().ExportToIsoWkt() == "POINT ZM (1 2 3 4)"
    assert first["shapes_anything"].geometry().IsEmpty()
    assert (first["samples"]["big"], first["samples"]["ok"], first["Order"]["fid"]) == (9007199254740993, False, 5)
    with pytest.raises(InvalidInputError, match="never overwrites"):
        awkward.export(1, tmp_path / "all.gpkg")


def test_a_diff_is_exported(story, tmp_path):
    story.export_diff(1, 3, tmp_path / "diff.gpkg")

    source = ogr.Open(str(tmp_path / "diff.gpkg"))
    assert sorted((f["id"], f["versioning_change"]) for f in source.GetLayer("nodes")) == [
        (1, "modified"),
        (3, "deleted"),
        (4, "added"),
    ]


def test_archived_history_stays_readable_and_old_copies_still_update(db, field, story):
    def everything():
        return (
            [list(story.features("nodes", rev)) for rev in range(1, 6)],
            story.diff(1, 5),
            story.history("nodes", "1"),
        )

    before = everything()

    assert story.archive(4) == 2
    assert db.run("SELECT id, depth FROM water_archive.nodes ORDER BY 1") == [(1, 1.5), (3, None)]
    assert everything() == before
    assert str(field.update().arrived) == "1 added, 1 modified, 1 deleted"
    story.restore(1).apply()
    assert story.diff(1, "trunk") == []


def test_the_archive_follows_table_changes_and_gives_back_what_a_new_branch_needs(db, story):
    story.archive(5)
    story.rename_column("nodes", "depth", "cover")
    story.add_column("nodes", "kind", "text", default="manhole", required=True)
    story.drop_column("nodes", "tag")
    story.create_branch("back then", 1)

    assert db.run('SELECT id, cover, kind FROM "water_back then_rev_head".nodes ORDER BY 1') == [
        (1, 1.5, "manhole"),
        (2, 2, "manhole"),
        (3, None, "manhole"),
    ]
    assert next(iter(story.features("nodes", 1)))["tag"] == "N1"


def test_an_export_refuses_to_mix_coordinate_systems(db, tmp_path):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, geom geometry);
           INSERT INTO t VALUES (1, 'SRID=4326;POINT(1 1)'), (2, 'SRID=3857;POINT(1000 1000)')"""
    )

    with pytest.raises(InvalidInputError, match="cannot mix coordinate systems"):
        repository.export(1, tmp_path / "t.gpkg")
