"""A connection to a SpatiaLite file, and its errors in the user's words."""

from __future__ import annotations

import hashlib
import itertools
import os
import secrets
import sqlite3
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ...model.errors import BusyError, FormatError, GeostrataError, InvalidInputError, NotFoundError
from ...model.text import tr
from .sql import Sql, joined, sql

OLDEST_SQLITE = (3, 35)
BUSY_WAIT_SECONDS = 5  # SpatiaLite sets this wait for a locked file on each connection that loads it
_MOST_PARAMETERS = 32766
_ROWS_PER_STATEMENT = 20
_CACHED_STATEMENTS = 2000
_EXTENSION_NAMES = ("mod_spatialite", "mod_spatialite.so", "mod_spatialite.dylib", "mod_spatialite.dll")
# The libraries of QGIS.app: in the first for QGIS 3's installers, in the second for those built with vcpkg.
_BUNDLE_FOLDERS = ("Contents/MacOS/lib", "Contents/Frameworks")


@lru_cache(maxsize=4)
def _insertion(into: Sql, width: int, count: int) -> Sql:
    row = sql("({marks})", marks=joined([sql("?")] * width))
    return sql("INSERT INTO {into} VALUES {rows}", into=into, rows=joined([row] * count))


class Database:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection

    def run(self, *statements: Sql) -> None:
        for statement in statements:
            self.connection.execute(statement)

    def execute(self, statement: Sql, parameters: Sequence[Any] = ()) -> sqlite3.Cursor:
        return self.connection.execute(statement, parameters)

    def execute_each(self, statement: Sql, rows: Iterable[Sequence[Any]]) -> None:
        self.connection.executemany(statement, rows)

    def insert(self, into: Sql, columns: Sequence[Sequence[Any]]) -> None:
        """Insert rows that are given column by column. Many to a statement is twice as fast as one by one."""
        width, values = len(columns), [iter(column) for column in columns]
        most = min(_ROWS_PER_STATEMENT, _MOST_PARAMETERS // width)
        with nullcontext() if self.connection.in_transaction else self.transaction(write=False):
            groups = itertools.islice(zip(*values * most), len(columns[0]) // most)
            self.connection.executemany(_insertion(into, width, most), groups)
            self.connection.executemany(_insertion(into, width, 1), zip(*values))

    def rows(self, query: Sql, parameters: Sequence[Any] = ()) -> list[Any]:
        return self.execute(query, parameters).fetchall()

    def value(self, query: Sql, parameters: Sequence[Any] = ()) -> Any:
        rows = self.rows(query, parameters)
        return rows[0][0] if rows else None

    def values(self, query: Sql, parameters: Sequence[Any] = ()) -> list[Any]:
        return [row[0] for row in self.execute(query, parameters)]

    def mark_schema(self) -> None:
        """An open connection keeps the schema that it parsed while this number stays, even in another file's place."""
        self.run(sql("PRAGMA schema_version = {number}", number=secrets.randbits(30)))

    def has_table(self, table: str) -> bool:
        return bool(self.rows(sql("SELECT 1 FROM pragma_table_info(?) LIMIT 1"), [table]))

    @contextmanager
    def waiting(self, *, seconds: int) -> Iterator[None]:
        """In this block, give up on a locked file sooner than usual."""
        self.run(sql("PRAGMA busy_timeout = {ms}", ms=1000 * seconds))
        try:
            yield
        finally:
            self.run(sql("PRAGMA busy_timeout = {ms}", ms=1000 * BUSY_WAIT_SECONDS))

    @contextmanager
    def transaction(self, *, write: bool = True) -> Iterator[None]:
        """QGIS cannot save while this is open, so nothing in it may wait for the network."""
        self.connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        try:
            yield
            self.connection.commit()
        finally:
            self.connection.rollback()


@contextmanager
def opened(path: Path, cached_statements: int = _CACHED_STATEMENTS) -> Iterator[Database]:
    """Connect to a file that exists."""
    require_file(path)
    with explaining(path):
        db = connect(path, cached_statements)
        with closing(db.connection):
            yield db


def require_file(path: Path) -> tuple[int, int]:
    """Returns what tells this file from another that takes its name."""
    with suppress(FileNotFoundError):
        if path.is_file():
            found = path.stat()
            return found.st_dev, found.st_ino
    raise NotFoundError(tr("There is no file {path}.", path=path))


def connect(path: Path, cached_statements: int = _CACHED_STATEMENTS) -> Database:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise GeostrataError(tr("Geostrata needs SQLite 3.35 or later, not {found}.", found=sqlite3.sqlite_version))
    try:
        connection = sqlite3.connect(
            _without_creating(path),
            uri=True,
            isolation_level=None,
            cached_statements=cached_statements,
            check_same_thread=False,
        )
    except sqlite3.OperationalError:
        require_file(path)
        raise
    try:
        _load_spatialite(connection)
        for setting in (
            "trusted_schema = ON",
            "secure_delete = OFF",
            "cache_size = -32000",
            "temp.cache_size = -16000",
        ):
            connection.execute(f"PRAGMA {setting}")
    except BaseException:
        connection.close()
        raise
    return Database(connection)


@contextmanager
def explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise _explained(error, path) from error


@contextmanager
def claimed(path: Path) -> Iterator[None]:
    """Keep other Geostrata operations off a file, while QGIS goes on saving edits to it.

    The lock is SQLite's own on an empty side file: it works on every platform and ends with the process.
    It does not reach other users of the file; `LocalCopy.syncing` catches those.
    """
    owner = os.getuid() if hasattr(os, "getuid") else ""
    digest = hashlib.sha256(os.fsencode(path.resolve())).hexdigest()[:24]
    lock = temporary_folder() / f"geostrata-{owner}-{digest}.lock"
    with closing(sqlite3.connect(lock, timeout=0, isolation_level=None)) as connection:
        try:
            connection.execute("PRAGMA journal_mode = OFF")
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            raise in_use(path) from None
        try:
            yield
        finally:
            with suppress(OSError):
                lock.unlink()


def temporary_folder() -> Path:
    try:
        return Path(tempfile.gettempdir())
    except OSError as error:
        raise GeostrataError(tr("No temporary file can be written; the disk may be full.")) from error


def in_use(path: Path) -> BusyError:
    return BusyError(tr("{path} is in use by another Geostrata operation. Wait for it to end.", path=path))


def _without_creating(path: Path) -> str:
    """Given a plain path, SQLite would bring back a deleted file, empty. It takes no server's name as a URI's host."""
    whole = path.absolute().as_posix()
    return f"file://{'' if whole.startswith('/') else '/'}{quote(os.fsencode(whole), safe='/:')}?mode=rw"


def _load_spatialite(connection: sqlite3.Connection) -> None:
    if not hasattr(connection, "enable_load_extension"):
        raise GeostrataError(
            tr("This Python cannot load SpatiaLite. Use the Python of QGIS, or that of your Linux distribution.")
        )
    connection.enable_load_extension(True)
    chosen = os.environ.get("SPATIALITE_LIBRARY_PATH")
    for extension in [chosen] if chosen else [*_bundled_extensions(), *_EXTENSION_NAMES]:
        try:
            connection.load_extension(extension)
        except sqlite3.OperationalError:
            continue
        connection.enable_load_extension(False)
        return
    raise GeostrataError(
        tr(
            "mod_spatialite was not found. Install it (on Debian and Ubuntu: libsqlite3-mod-spatialite), "
            "or give its path in SPATIALITE_LIBRARY_PATH."
        )
    )


def _bundled_extensions() -> list[str]:
    """mod_spatialite in the macOS application that this Python belongs to, often with a version in its name.

    It goes before any other, which would bring a second GEOS and PROJ into QGIS.
    """
    places = [Path(place) for place in (sys.executable, sys.prefix) if place]
    bundles = dict.fromkeys(folder for place in places for folder in place.parents if folder.suffix == ".app")
    return [
        str(file)
        for bundle, folder in itertools.product(bundles, _BUNDLE_FOLDERS)
        for file in sorted((bundle / folder).glob("mod_spatialite.*"))
        if file.suffix in (".so", ".dylib")
    ]


def _explained(error: sqlite3.Error, path: Path) -> GeostrataError:
    reason = str(error)
    if isinstance(error, sqlite3.IntegrityError):
        return InvalidInputError(reason)
    if "locked" in reason:
        return BusyError(tr("{path} is in use by another program. Nothing was changed; try again.", path=path))
    if "not a database" in reason:
        return FormatError(tr("{path} is not a Geostrata working copy.", path=path))
    if "malformed" in reason:
        return FormatError(tr("{path} is damaged or cut short. Use a backup, or check out again.", path=path))
    if "full" in reason or "I/O" in reason:
        return GeostrataError(
            tr("{path} cannot be written; the disk may be full ({reason}).", path=path, reason=reason)
        )
    if "readonly" in reason or "unable to open" in reason:
        return GeostrataError(tr("{path} or its folder is write-protected.", path=path))
    return GeostrataError(tr("SQLite failed on {path}: {reason}.", path=path, reason=reason))
