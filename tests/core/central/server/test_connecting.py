"""Roles and time limits of a connection."""

import time

import psycopg2
import pytest
from psycopg2.extensions import make_dsn

from geostrata import GeostrataError, NotPermittedError, Progress, Repository, WorkingCopy
from geostrata.plugin.core.central.server.session import Server
from geostrata.plugin.core.model import address
from support.editors import Database
from support.gateways import pooler


@pytest.fixture
def roles(db):
    """A login with no rights of its own, and the role that it may take, which owns schema `s`."""
    name = db.value("SELECT current_database()")
    login, role = f"clerk_{name}", f"Éditeur's \\ {name}"
    db.run(
        f"""CREATE ROLE "{role}"; CREATE ROLE {login} LOGIN NOINHERIT IN ROLE "{role}";
            GRANT CREATE ON DATABASE {name} TO "{role}"; SET ROLE "{role}";
            CREATE SCHEMA s; CREATE TABLE s.t (id int PRIMARY KEY, v text); INSERT INTO s.t VALUES (1, 'a')"""
    )
    return login, role


def test_the_session_role_is_used_and_kept_and_leaves_nothing_on_a_pooled_connection(cluster, db, roles):
    login, role = roles
    with pooler(cluster, db.dsn, user=login) as dsn:
        repository = Repository(address.with_role(dsn, role), "s").historize()
        path = db.editor(repository).edit("UPDATE t_view SET v = 'b'").path

        assert WorkingCopy(path).commit("Change").revision.author == role
        assert Database(dsn, db.folder).value("SELECT current_user") == login
        with pytest.raises(NotPermittedError):
            Repository(dsn, "s").log()


def test_a_role_that_cannot_be_taken_is_refused_by_name(db, roles):
    dsn = make_dsn(db.dsn, user=roles[0])
    with pytest.raises(NotPermittedError, match='set role "postgres"'):
        Repository.schemas(f"{dsn} session_role=postgres")
    with pytest.raises(GeostrataError, match='role "absent" does not exist'):
        Repository.schemas(f"{dsn} session_role=absent")


def test_a_login_that_knows_only_libpq_works_with_a_role(db, roles):
    login, role = roles
    repository = Repository(address.with_role(db.dsn, role), "s", login=lambda dsn: make_dsn(dsn, user=login))
    assert repository.historize().log()[0].author == role


@pytest.mark.parametrize(
    ("dsn", "stored"),
    [
        ("session_role = gis dbname=d authcfg='abc1234'", "dbname=d authcfg=abc1234 session_role='gis'"),
        ("postgresql://me:pw@/d session_role=gis", "dbname=d user=me session_role='gis'"),
        ("d session_role=gis", "dbname=d session_role='gis'"),
        ("dbname=d session_role=''", "dbname=d"),
        (r"dbname=d password='a\' session_role=half authcfg=other b'", "dbname=d"),
    ],
)
def test_the_role_is_stored_and_no_part_of_a_password_is(dsn, stored):
    assert address.storable(dsn) == address.storable(stored) == stored


def test_a_failed_login_outside_qgis_says_that_qgis_keeps_it(db):
    dsn = make_dsn(db.dsn, user="nobody_known")

    with pytest.raises(GeostrataError, match="login is kept in QGIS"):
        Repository(f"{dsn} authcfg=abc1234", "s").log()
    with pytest.raises(GeostrataError, match=r"does not exist$"):
        Repository(f"{dsn} authcfg=abc1234", "s", login=lambda dsn: dsn).log()


def dawdling(seconds):
    """Progress that holds its operation up once."""
    pauses = [seconds]
    return Progress(lambda step, _: "nodes" in step and pauses and time.sleep(pauses.pop())), pauses


@pytest.mark.parametrize("limit", ["idle_in_transaction_session_timeout", "transaction_timeout"])
def test_a_limit_on_transactions_ends_no_work(db, water, office, limit):
    if db.value(f"SELECT current_setting('{limit}', true)") is None:
        pytest.skip("This PostgreSQL has no such limit.")
    hurried = Repository(make_dsn(db.dsn, options=f"-c {limit}=500ms"), "water")
    copy = WorkingCopy(office.edit("UPDATE nodes_view SET depth = 7").path, dsn=hurried.dsn)

    for work in (
        lambda progress: copy.commit("Deepen", progress=progress),
        lambda progress: hurried.checkout(db.folder / "slow.sqlite", progress=progress),
        lambda progress: hurried.export("trunk", db.folder / "slow.gpkg", progress=progress),
    ):
        progress, pauses = dawdling(1)
        work(progress)
        assert pauses == []

    assert WorkingCopy(db.folder / "slow.sqlite").status().revision == 2
    assert (db.folder / "slow.gpkg").exists()


@pytest.mark.parametrize(
    ("given", "environment", "expected"),
    [
        ("", {}, ("10", "30")),
        ("", {"PGCONNECT_TIMEOUT": "44"}, ("44", "30")),
        ("service=patient", {"PGCONNECT_TIMEOUT": "44"}, ("55", "66")),
        ("", {"PGSERVICE": "patient"}, ("55", "66")),
        ("service=plain", {}, ("10", "30")),
        ("service=plain", {"PGCONNECT_TIMEOUT": "44"}, ("44", "30")),
        ("service=shared", {}, ("77", "30")),
        ("service=patient connect_timeout=33", {}, ("33", "66")),
    ],
)
def test_the_users_connect_timeout_wins(db, monkeypatch, given, environment, expected):
    own = "[plain]\n#connect_timeout=1\nsslmode=disable\n[patient]\n  connect_timeout=55\nkeepalives_idle=66\n"
    (db.folder / ".pg_service.conf").write_text(own)
    (db.folder / "pg_service.conf").write_text("[shared]\nconnect_timeout=77\n[plain]\nconnect_timeout=2\n")
    for key in ("PGCONNECT_TIMEOUT", "PGSERVICE", "PGSERVICEFILE"):
        monkeypatch.delenv(key, raising=False)
    for key, value in {"HOME": str(db.folder), "PGSYSCONFDIR": str(db.folder), **environment}.items():
        monkeypatch.setenv(key, value)
    connect, used = psycopg2.connect, {}

    def noting(**parameters):
        connection = connect(**parameters)
        used.update(connection.get_dsn_parameters())
        return connection

    monkeypatch.setattr(psycopg2, "connect", noting)
    with Server(f"{db.dsn} {given}").transaction():
        monkeypatch.undo()

    assert (used["connect_timeout"], used["keepalives_idle"]) == expected
