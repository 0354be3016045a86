"""Keeping connections to a file between operations.

SQLite parses all triggers for each new connection, which takes over a tenth of a second for 200 tables.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from . import database
from .database import Database
from .sql import sql

_LONGEST_WAIT_SECONDS = 0.5


class ConnectionPool:
    """Lends each connection to one thread at a time. An idle one holds no lock."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._returned = threading.Condition()
        self._idle: list[tuple[Database, object]] = []  # each with the identity of the file that it has open
        self._lent = 0
        self._opening_seconds = 0.0
        self._closed = False

    @contextmanager
    def opened(self) -> Iterator[Database]:
        identity = database.require_file(self._path)
        with database.explaining(self._path), self._counted() as kept, ExitStack() as cleanup:
            db = self._connection(kept, identity)
            cleanup.callback(db.connection.close)
            yield db
            # Another file may be copied over this one, and SQLite would trust cached pages if its counter is the same.
            db.run(sql("PRAGMA shrink_memory"))
            tidy = not (db.connection.in_transaction or db.rows(sql("SELECT 1 FROM temp.sqlite_master")))
            with self._returned:
                if tidy and not self._closed:
                    self._idle.append((db, identity))
                    cleanup.pop_all()

    def close(self) -> None:
        """Connections that are lent out close when they come back."""
        with self._returned:
            idle, self._idle, self._closed = self._idle, [], True
        for db, _ in idle:
            db.connection.close()

    @contextmanager
    def _counted(self) -> Iterator[tuple[Database, object] | None]:
        """Yield an idle connection, if there is one by the time that a new one would be open."""
        with self._returned:
            self._returned.wait_for(lambda: self._idle or not self._lent, self._opening_seconds)
            kept = self._idle.pop() if self._idle else None
            self._lent += 1
        try:
            yield kept
        finally:
            with self._returned:
                self._lent -= 1
                self._returned.notify()

    def _connection(self, kept: tuple[Database, object] | None, identity: object) -> Database:
        if kept and kept[1] == identity:
            return kept[0]
        if kept:
            kept[0].connection.close()
        start = time.monotonic()
        db = database.connect(self._path)
        self._opening_seconds = min(time.monotonic() - start, _LONGEST_WAIT_SECONDS)
        return db
