"""A streaming replica and PgBouncer, both on private sockets; and a slow network's round trips."""

import contextlib
import os
import shutil
import subprocess
import time

import psycopg2
import pytest
from psycopg2.extensions import make_dsn

from geostrata import NotPermittedError, Repository
from geostrata.plugin.demo.binaries import find_binaries
from support.editors import Database, Editor
from support.fixtures import both_ways
from support.wire import Wire


def until(condition):
    for _ in range(400):
        with contextlib.suppress(psycopg2.OperationalError):
            if condition():
                return
        time.sleep(0.05)
    raise TimeoutError


@pytest.fixture
def beside(cluster, db):
    """Run programs as the server's account. Returns a function that starts one, and the database behind it."""
    folder, account, started = cluster.folder / "beside", cluster.folder.stat(), []
    folder.mkdir(0o700)
    identity = {"user": account.st_uid, "group": account.st_gid, "extra_groups": []} if os.geteuid() == 0 else {}
    os.chown(folder, account.st_uid, account.st_gid)

    def start(*command, once=False):
        process = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL, **identity)
        if once:
            assert process.wait() == 0
            return None
        started.append(process)
        site = Database(make_dsn(db.dsn, host=str(folder)), db.folder)
        until(lambda: site.value("SELECT true"))
        return site

    start.folder = folder
    yield start
    for process in started:
        process.terminate()
        process.wait()
    shutil.rmtree(folder)


@both_ways
def test_reads_come_from_a_replica_and_one_that_lags_never_takes_a_copy_backwards(cluster, db, water, beside):
    binaries = find_binaries()
    beside(
        binaries / "pg_basebackup",
        "--dbname",
        cluster.dsn(),
        "-D",
        "data",
        "-R",
        "--checkpoint=fast",
        "--no-sync",
        once=True,
    )
    standby = beside(binaries / "postgres", "-D", "data", "-k", beside.folder, "-c", "listen_addresses=")
    mirror = Repository(standby.dsn, "water")
    with pytest.raises(NotPermittedError, match="primary server"):
        standby.editor(mirror, "unaware").edit("UPDATE nodes_view SET depth = 1").commit("Try")
    editor = standby.editor(mirror, primary=db.dsn)

    standby.run("SELECT pg_wal_replay_pause()")
    editor.edit("UPDATE nodes_view SET depth = 9").commit("Deepen")
    db.editor(water, "other").push("DELETE FROM nodes_view WHERE id = 3")
    assert (editor.update().revision, editor.column("SELECT depth FROM nodes_view")) == (2, [9, 9, 9])

    standby.run("SELECT pg_wal_replay_resume()")
    until(lambda: len(mirror.log()) == 3)
    assert editor.update().arrived.deleted == 1
    assert standby.value(f"SELECT count(*) FROM ({mirror.diff_layers(1, 3)[0].sql}) layer") == 5
    assert (len(mirror.history("nodes", "3")), mirror.verify()) == (3, [])


@both_ways
def test_everything_works_through_pgbouncer_in_transaction_mode(cluster, db, beside, live):
    (beside.folder / "users.txt").write_text('"postgres" ""\n')
    (beside.folder / "pool.ini").write_text(
        f"[databases]\n* = host={cluster.folder}\n"
        f"[pgbouncer]\nunix_socket_dir = {beside.folder}\nlisten_port = 5432\n"
        "auth_type = trust\nauth_file = users.txt\npool_mode = transaction\ndefault_pool_size = 1\n"
    )
    pooled = beside(shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin"), "pool.ini")
    state = """SELECT array_agg(setting ORDER BY name), (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory')
               FROM pg_settings"""
    before = pooled.run(state)
    db.load("awkward")

    repository = Repository(pooled.dsn, "Réseau Eau").historize(live=live)
    repository.create_branch("plan")
    for branch in ("trunk", "plan"):
        editor = pooled.editor(repository, branch, branch=branch).edit(
            f"UPDATE nodes_view SET tag = '{branch}' WHERE id = 1"
        )
        assert editor.check().violations == []
        editor.push()
    repository.archive(repository.merge("plan").apply(take="theirs").revision.rev)

    assert ([row["tag"] for row in repository.features("nodes")], repository.verify()) == (["plan", "N2"], [])
    assert pooled.run(state) == before


@both_ways
def test_round_trips_depend_on_tables_not_on_features(db, water):
    def round_trips(work, editor):
        with Wire(db.dsn) as wire:
            work(Editor(editor.path, dsn=wire.dsn))
        return wire.round_trips

    writer, reader, counts = db.editor(water, "writer"), db.editor(water, "reader"), []
    for features in (1, 1500):
        writer.edit(
            f"""INSERT INTO pipes_view (node)
                WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < {features})
                SELECT 1 FROM n""",
            "UPDATE pipes_view SET diameter = 1 + coalesce(diameter, 0)",
        )
        counts.append((round_trips(lambda copy: copy.commit("Add"), writer), round_trips(Editor.update, reader)))

    assert counts[0] == counts[1]
