"""A throwaway PostGIS server, reachable only through a private Unix socket."""

from __future__ import annotations

import os
import pwd
import stat
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import psycopg2
from psycopg2 import sql
from psycopg2.extensions import make_dsn

from .binaries import find_binaries

SUPERUSER = "postgres"

_TEMPLATE = "template_postgis"
# It only names the socket file, so clusters never compete for it.
_PORT = 5432
_FIRST_WITH_STRATEGY = 15
# A socket's whole path must fit in about 100 bytes.
_LONGEST_PARENT = 60
_LOCALE = "C.UTF-8" if sys.platform == "linux" else "en_US.UTF-8"


class ClusterError(RuntimeError):
    """The private server could not start, or is not running."""


class Cluster:
    """A PostgreSQL cluster in a temporary folder, with `settings` added to its configuration.

    The server and its data are removed by `stop`, or when this process ends in any way.

        with Cluster({"fsync": "off"}) as cluster:
            dsn = cluster.create_database("survey")
    """

    def __init__(self, settings: Mapping[str, str] | None = None) -> None:
        self._settings = dict(settings or {})
        self._folder: Path | None = None
        self._supervisor: subprocess.Popen[str] | None = None

    def __enter__(self) -> Cluster:
        self.start()
        return self

    def __exit__(self, *_exception: object) -> None:
        self.stop()

    @property
    def folder(self) -> Path:
        """Holds the socket, `server.log` and `data`. It is the `host` of a connection."""
        if self._folder is None:
            raise ClusterError("The private PostgreSQL server is not running. Start it first.")
        return self._folder

    def start(self) -> None:
        """Make an empty cluster and wait until it takes connections."""
        if self._supervisor is not None:
            raise ClusterError("The private PostgreSQL server is already running.")
        try:
            binaries = find_binaries()
        except FileNotFoundError as error:
            raise ClusterError(str(error)) from error

        account = _server_account()
        self._folder = _make_folder(account)
        try:
            self._write_settings()
            self._supervisor = _start_supervisor(binaries, self._folder, account)
            _wait_until_ready(self._supervisor)
            self._execute(sql.SQL("CREATE DATABASE {}").format(sql.Identifier(_TEMPLATE)))
            self._execute(sql.SQL("CREATE EXTENSION postgis"), _TEMPLATE)
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        """End the server and delete its data. Does nothing if it is not running."""
        supervisor, self._supervisor, self._folder = self._supervisor, None, None
        if supervisor is not None:
            # Closing the pipe would not do while a forked child holds it open too.
            supervisor.communicate("stop\n")

    def dsn(self, database: str = "postgres", user: str = SUPERUSER) -> str:
        """Return a libpq connection string. No role needs a password."""
        return make_dsn(host=str(self.folder), port=_PORT, dbname=database, user=user)

    def create_database(self, name: str, template: str = _TEMPLATE) -> str:
        """Make a database with PostGIS installed, or a copy of another, and return its connection string."""
        # Since version 15 the server would copy it page by page through its log, which takes twice as long.
        how = " STRATEGY file_copy" if self._version >= _FIRST_WITH_STRATEGY else ""
        statement = sql.SQL("CREATE DATABASE {} TEMPLATE {}" + how)
        self._execute(statement.format(sql.Identifier(name), sql.Identifier(template)))
        return self.dsn(name)

    def drop_database(self, name: str) -> None:
        """Remove a database if it exists, ending the connections to it."""
        self._execute(sql.SQL("DROP DATABASE IF EXISTS {} WITH (FORCE)").format(sql.Identifier(name)))

    @property
    def _version(self) -> float:
        return float((self.folder / "data" / "PG_VERSION").read_text(encoding="ascii"))

    def _execute(self, statement: sql.Composable, database: str = "postgres") -> None:
        with closing(psycopg2.connect(self.dsn(database))) as connection:
            connection.autocommit = True
            connection.cursor().execute(statement)

    def _write_settings(self) -> None:
        # These come last so that no setting can open a trusting server to the network.
        private = {"listen_addresses": "", "unix_socket_directories": f'"{self.folder}"', "port": str(_PORT)}
        lines = [f"{name} = {_quote(value)}\n" for name, value in (*self._settings.items(), *private.items())]
        file = self.folder / "settings.conf"
        file.write_text("".join(lines), encoding="utf-8")
        # The server's account must read it whatever the umask is. The folder keeps others out.
        file.chmod(0o644)


def _quote(value: str) -> str:
    return "'" + value.replace("\\", "\\\\").replace("'", "''") + "'"


def _server_account() -> pwd.struct_passwd | None:
    """PostgreSQL refuses to run as root. Anyone else runs it as themselves."""
    if os.geteuid() != 0:
        return None
    try:
        return pwd.getpwnam("postgres")
    except KeyError:
        return pwd.getpwnam("nobody")


def _make_folder(account: pwd.struct_passwd | None) -> Path:
    parent = Path(tempfile.gettempdir()).resolve()
    reachable = account is None or all(path.stat().st_mode & stat.S_IXOTH for path in (parent, *parent.parents))
    if not reachable or len(os.fsencode(parent)) > _LONGEST_PARENT:
        parent = Path("/tmp")  # noqa: S108
    folder = Path(tempfile.mkdtemp(prefix="geostrata-pg-", dir=parent))
    if account is not None:
        os.chown(folder, account.pw_uid, account.pw_gid)
    return folder


def _start_supervisor(binaries: Path, folder: Path, account: pwd.struct_passwd | None) -> subprocess.Popen[str]:
    # Passed as text because the server's account may not be allowed to read this package.
    script = Path(__file__).with_name("supervisor.sh").read_text(encoding="utf-8")
    identity: dict[str, Any] = {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []} if account else {}
    return subprocess.Popen(  # noqa: S603
        ["/bin/sh", "-c", script, "geostrata-supervisor", str(binaries), str(folder), SUPERUSER, _LOCALE],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        cwd="/",
        env={name: value for name, value in os.environ.items() if not name.startswith(("PG", "LC_", "LANG"))},
        # A signal to this process group must not take the supervisor away before it has cleaned up.
        start_new_session=True,
        **identity,
    )


def _wait_until_ready(supervisor: subprocess.Popen[str]) -> None:
    output = []
    for line in supervisor.stdout or ():
        if line == "ready\n":
            return
        output.append(line)
    raise ClusterError("The private PostgreSQL server did not start:\n" + "".join(output))
