import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import psycopg2
import pytest

from geostrata.plugin.demo.cluster import Cluster, ClusterError

OWNER = """
import signal, time
from geostrata.plugin.demo.cluster import Cluster
signal.signal(signal.SIGINT, signal.default_int_handler)
with Cluster({"fsync": "off"}) as cluster:
    print(cluster.folder, flush=True)
    time.sleep(120)
"""


def value(dsn, query):
    with closing(psycopg2.connect(dsn)) as connection, connection.cursor() as cursor:
        cursor.execute(query)
        return cursor.fetchone()[0]


def server_pid(folder):
    return int((folder / "data/postmaster.pid").read_text().split()[0])


def is_running(pid):
    # Where nothing reaps orphans, an ended server stays listed as a zombie.
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def is_gone(folder, pid):
    deadline = time.monotonic() + 30
    while folder.exists() or is_running(pid):
        if time.monotonic() > deadline:
            return False
        time.sleep(0.05)
    return True


def test_a_new_database_has_postgis_and_utf8(dsn):
    assert value(dsn, "SELECT ST_AsText(ST_MakePoint(1, 2))") == "POINT(1 2)"
    assert value(dsn, "SELECT lower('ÉTUDE')") == "étude"


def test_the_server_is_private(cluster):
    assert value(cluster.dsn(), "SHOW listen_addresses") == ""
    assert cluster.folder.stat().st_mode & 0o077 == 0


def test_settings_reach_the_server(cluster):
    assert value(cluster.dsn(), "SHOW fsync") == "off"


def test_a_database_in_use_can_be_dropped(cluster):
    with closing(psycopg2.connect(cluster.create_database("Étude 'Nord'"))):
        cluster.drop_database("Étude 'Nord'")

    assert value(cluster.dsn(), "SELECT count(*) FROM pg_database WHERE datname LIKE 'Étude%'") == 0


def test_stopping_leaves_nothing_even_with_an_unusable_temporary_folder(tmp_path, monkeypatch):
    too_long_for_a_socket = tmp_path / ("x" * 120)
    too_long_for_a_socket.mkdir(mode=0o700)
    monkeypatch.setattr(tempfile, "tempdir", str(too_long_for_a_socket))

    with Cluster({"fsync": "off"}) as cluster:
        folder, pid = cluster.folder, server_pid(cluster.folder)

    assert not folder.exists()
    assert is_gone(folder, pid)
    with pytest.raises(ClusterError, match="not running"):
        cluster.dsn()


def test_a_failed_start_gives_the_servers_reason():
    with pytest.raises(ClusterError, match="no_such_setting"):
        Cluster({"no_such_setting": "on"}).start()


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda ending: ending.name)
def test_the_server_ends_with_its_owner(ending):
    command = [sys.executable, "-c", OWNER]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as owner:
        folder = Path(owner.stdout.readline().strip())
        pid = server_pid(folder)
        assert is_running(pid)
        os.killpg(owner.pid, ending)

    assert is_gone(folder, pid)
