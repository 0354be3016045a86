"""A relation that only the project defines, in a commit from Processing."""

from support import own_project
from support.editors import Editor


def test_a_commit_gives_children_their_parents_real_key(run, db, tmp_path):
    own_project.make_database(db, live=True)
    path = tmp_path / "water.sqlite"
    run("checkout", DATABASE=db.dsn, SCHEMA="water", OUTPUT=str(path), LOAD=True)
    copy, layers = Editor(path), own_project.layers()
    copy.edit("INSERT INTO pipes_view (id, diameter) VALUES (-5000000, 300)")
    copy.edit("INSERT INTO visits_view (pipe) VALUES (-5000000)")
    own_project.relate(layers.visits, "pipe", layers.pipes)

    run("commit", INPUT=str(path), MESSAGE="Visit")

    assert db.value("SELECT diameter FROM water.visits v JOIN water.pipes p ON p.id = v.pipe") == 300
