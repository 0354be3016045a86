"""Storing and dropping many triggers and views in one go.

For each CREATE and DROP, SQLite reads its whole schema table, so thousands take a time that grows with their square.
Triggers and views have no pages, only a row of that table, and these rows are written here directly.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..file.database import Database
from ..file.sql import Sql, joined, name, sql, unquoted

_OUR_TRIGGERS = sql("sqlite_master WHERE type = 'trigger' AND name GLOB 'versioning_*'")


@dataclass(frozen=True)
class Definition:
    type: str
    name: Sql
    on: Sql
    statement: Sql


def trigger(trigger_name: Sql, event: Sql, on: Sql, when: Sql | None, body: Iterable[Sql]) -> Definition:
    statement = sql(
        "CREATE TRIGGER {name} {event} ON {on} {when} BEGIN\n{body};\nEND",
        name=trigger_name,
        event=event,
        on=on,
        when=sql("WHEN {when}", when=when) if when else sql(""),
        body=joined(body, ";\n"),
    )
    return Definition("trigger", trigger_name, on, statement)


def view(view_name: Sql, query: Sql) -> Definition:
    return Definition("view", view_name, view_name, sql("CREATE VIEW {name} AS {query}", name=view_name, query=query))


def store(db: Database, definitions: Sequence[Definition]) -> None:
    """Within a transaction. Of two triggers for one event, the later fires first."""
    rows = [(one.type, unquoted(one.name), unquoted(one.on), one.statement) for one in definitions]
    if not _written(db, sql("INSERT INTO sqlite_master VALUES (?, ?, ?, 0, ?)"), rows):
        db.run(*(one.statement for one in definitions))


def drop_triggers(db: Database) -> None:
    if not _written(db, sql("DELETE FROM {ours}", ours=_OUR_TRIGGERS), [()]):
        ours = db.values(sql("SELECT name FROM {ours}", ours=_OUR_TRIGGERS))
        db.run(*(sql("DROP TRIGGER {trigger}", trigger=name(one)) for one in ours))


def _written(db: Database, statement: Sql, rows: Sequence[Sequence[str]]) -> bool:
    """False where SQLite allows no writing to its schema table."""
    db.run(sql("PRAGMA writable_schema = ON"))
    try:
        db.execute_each(statement, rows)
    except sqlite3.OperationalError as error:
        if "may not be modified" in str(error):
            return False
        raise
    finally:
        db.run(sql("PRAGMA writable_schema = OFF"))
    db.mark_schema()
    # This has SQLite parse the new rows, while a faulty one can still be rolled back.
    db.rows(sql("SELECT 1 FROM sqlite_master LIMIT 1"))
    return True
