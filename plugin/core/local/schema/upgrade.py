"""Bringing a working copy of an earlier format to today's."""

from __future__ import annotations

import sqlite3
from contextlib import suppress

from ..file.local_copy import FORMAT, TABLES_SINCE_FORMAT_2, LocalCopy
from ..file.sql import Sql, sql
from . import structure


def upgrade(copy: LocalCopy) -> None:
    """Format 2 has other triggers, and some more tables of its own.

    A file that cannot be written just now works as it is, and is upgraded another time.
    """
    if copy.format < FORMAT or not copy.is_current:
        with suppress(sqlite3.OperationalError), copy.db.waiting(seconds=0), copy.db.transaction():
            copy.db.run(*map(Sql, TABLES_SINCE_FORMAT_2))
            structure.renew_triggers(copy)
            copy.db.run(sql("UPDATE versioning_copy SET format = max(format, {format})", format=FORMAT))
