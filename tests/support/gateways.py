"""Other ways to the test's database: PgBouncer on a private socket, and a copy on loopback that wants a certificate."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

import psycopg2
from psycopg2.extensions import make_dsn

from geostrata.plugin.demo.binaries import find_binaries


class _Site:
    """A folder in which programs run as the server's account."""

    def __init__(self, cluster, folder):
        owner = cluster.folder.stat()
        self.folder = Path(folder)
        os.chown(folder, owner.st_uid, owner.st_gid)
        self._how = {"cwd": folder, "stderr": subprocess.DEVNULL}
        if os.geteuid() == 0:
            self._how.update(user=owner.st_uid, group=owner.st_gid, extra_groups=[])

    def run(self, *command):
        subprocess.run(command, check=True, **self._how)

    @contextmanager
    def serving(self, dsn, *command, stop=signal.SIGQUIT):
        with subprocess.Popen(command, **self._how) as process:
            try:
                for _ in range(400):
                    try:
                        with closing(psycopg2.connect(dsn)):
                            break
                    except psycopg2.OperationalError:
                        time.sleep(0.05)
                yield
            finally:
                process.send_signal(stop)


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def pooler(cluster, dsn, user):
    """The connection string of a PgBouncer in transaction mode, whose clients all share one connection."""
    with tempfile.TemporaryDirectory(dir=cluster.folder) as folder:
        site, pooled = _Site(cluster, folder), make_dsn(dsn, host=folder, user=user)
        (site.folder / "users").write_text(f'"{user}" ""\n')
        lines = ["[databases]", f"* = host={cluster.folder}", "[pgbouncer]", f"unix_socket_dir = {folder}"]
        lines += ["listen_port = 5432", "auth_type = trust", "auth_file = users", "pool_mode = transaction"]
        (site.folder / "pool.ini").write_text("\n".join([*lines, "default_pool_size = 1", ""]))
        program = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
        # Started from a background job, PgBouncer 1.18 ignores SIGQUIT.
        with site.serving(pooled, program, "pool.ini", stop=signal.SIGKILL):
            yield pooled


@contextmanager
def certified(cluster, dsn):
    """A connection string, and the folder of `postgres.crt` and `postgres.key`, without which it is refused."""
    with tempfile.TemporaryDirectory(dir=cluster.folder) as folder:
        site, binaries = _Site(cluster, folder), find_binaries()
        for who in ("localhost", "postgres"):
            files = f"-subj /CN={who} -keyout {who}.key -out {who}.crt"
            site.run(*f"openssl req -x509 -newkey rsa:2048 -nodes -days 2 {files}".split())
        site.run(binaries / "pg_basebackup", "-d", cluster.dsn(), "-D", "data", "--checkpoint=fast", "--no-sync")
        (site.folder / "data" / "pg_hba.conf").write_text("local all all trust\nhostssl all all 127.0.0.1/32 cert\n")
        port = _free_port()
        settings = {"listen_addresses": "127.0.0.1", "port": port, "ssl": "on", "ssl_ca_file": "../postgres.crt"}
        settings.update(ssl_cert_file="../localhost.crt", ssl_key_file="../localhost.key")
        command = [binaries / "postgres", "-D", "data", "-k", folder, *(f"--{k}={v}" for k, v in settings.items())]
        with site.serving(make_dsn(dsn, host=folder, port=port), *command):
            yield make_dsn(dsn, host="127.0.0.1", port=port, sslmode="prefer"), site.folder
