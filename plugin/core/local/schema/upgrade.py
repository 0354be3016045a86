"""Bringing a working copy of an earlier format to today's."""

from __future__ import annotations

import sqlite3
from contextlib import suppress

from ..file.local_copy import FORMAT, LocalCopy
from ..file.sql import sql
from . import structure


def upgrade(copy: LocalCopy) -> None:
    """So far, formats differ only in their triggers.

    A file that cannot be written just now works as it is, and is upgraded another time.
    """
    if copy.format < FORMAT:
        with suppress(sqlite3.OperationalError), copy.db.waiting(seconds=0), copy.db.transaction():
            structure.drop_triggers(copy)
            structure.create_triggers(copy)
            copy.db.run(sql("UPDATE versioning_copy SET format = {format}", format=FORMAT))
            copy.db.mark_schema()
