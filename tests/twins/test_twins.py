"""Each of QGIS's editing tools, used on a working copy and on plain PostGIS layers."""

import pytest

from geostrata import Repository
from support import twin_attributes, twin_digitizing, twin_sessions, twins
from support.editors import Database

MODULES = (twin_digitizing, twin_attributes, twin_sessions)


@pytest.fixture(scope="session")
def room(cluster):
    running = twins.Room(cluster.dsn())
    yield running
    running.close()


@pytest.fixture(scope="session")
def databases(cluster):
    """A plain and a versioned database to copy, and the keys that their tables begin with."""
    for name in ("plain_land", "versioned_land"):
        db = Database(cluster.create_database(name), None)
        db.load("twin")
    Repository(db.dsn, "land").historize()
    return {table: db.column(f"SELECT to_jsonb(id) FROM land.{table}") for table in twins.TABLES}


@pytest.fixture
def copy_of(cluster, databases, tmp_path):
    made = []

    def make(template):
        made.append(f"twin_{len(made)}")
        db = Database(cluster.create_database(made[-1], template), tmp_path)
        db.run(f"ALTER DATABASE {made[-1]} SET TimeZone = 'Europe/Paris'")
        return db

    yield make
    for name in made:
        cluster.drop_database(name)


def identities(db):
    return {
        (table, key): feature
        for table in twins.TABLES
        for key, feature in db.run(f"SELECT id, versioning_feature FROM land_trunk_rev_head.{table}")
    }


@pytest.mark.parametrize(
    ("module", "name"), [pytest.param(module, name, id=name) for module in MODULES for name in module.SCENES]
)
def test_a_tool_gives_the_same_rows_as_on_plain_layers(room, databases, copy_of, tmp_path, module, name):
    scene, plain = module.SCENES[name], copy_of("plain_land")
    request = {"module": module.__name__, "name": name, "folder": str(tmp_path)}
    untouched = twins.rows(plain, "land", databases)
    if trouble := room.play(dsn=plain.dsn, copy=None, reopened=False, **request):
        pytest.fail(f"On plain layers: {trouble}")
    plain.run(f"SET search_path = land, public; {scene.mend}")
    wanted = twins.rows(plain, "land", databases)
    assert (wanted == untouched) == scene.idle

    for project in ("new", "reopened"):
        db = copy_of("versioned_land")
        repository, before = Repository(db.dsn, "land"), identities(db)
        copy = db.editor(repository, project)

        if trouble := room.play(dsn=db.dsn, copy=str(copy.path), reopened=project == "reopened", **request):
            pytest.fail(f"In a {project} project: {trouble}")
        copy.commit("Edit")

        if wrong := twins.differences(twins.rows(db, "land_trunk_rev_head", databases), wanted, scene.made_up):
            pytest.fail("\n".join([f"In a {project} project:", *wrong]))
        assert {key: feature for key, feature in identities(db).items() if key in before}.items() <= before.items()
