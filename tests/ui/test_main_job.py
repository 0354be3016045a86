from pathlib import Path

from geostrata import Repository
from geostrata.plugin.demo.world import load_world
from support.qgis_application import run_story


def test_the_main_job_can_be_clicked_through_in_the_real_qgis(db, tmp_path):
    load_world(db.dsn)

    failure = run_story(tmp_path, db.dsn, Path(__file__).with_name("main_job.py"), str(tmp_path))

    assert failure is None, failure
    world = Repository(db.dsn, "world")
    assert [(r.branch, r.author) for r in world.log()][1:3] == [("trunk", "Field crew"), ("trunk", "Office")]
    (luxembourg,) = [change for change in world.diff(1, "trunk") if change.table == "countries"]
    assert luxembourg.new["name"] == "Luxemburg"
    assert (6.0, 50.3) in luxembourg.new["geom"].shape.all_vertices()
    names = db.column("SELECT name FROM world_trunk_rev_head.provinces WHERE name ~ 'Wyoming|Utah|Dogger' ORDER BY 1")
    assert names == ["Dogger Bank", "Wyoming", "Wyoming"]
    assert db.value("SELECT count(*) FROM world_trunk_rev_head.provinces WHERE name ~ 'Dakota'") == 1
    assert world.verify() == []
