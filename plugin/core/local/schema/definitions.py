"""Making and dropping many objects in one go.

For each CREATE and DROP, SQLite reads its whole schema table, so thousands take a time that grows with their square.
Triggers and views have no pages, only a row of that table, and these rows are written here directly.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from ..file.database import Database
from ..file.sql import Sql, joined, name, sql, unquoted

T = TypeVar("T")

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
    if _written(db, sql("INSERT INTO sqlite_master VALUES (?, ?, ?, 0, ?)"), rows):
        _parse_anew(db)
    else:
        db.run(*(one.statement for one in definitions))


def drop_triggers(db: Database) -> None:
    if _written(db, sql("DELETE FROM {ours}", ours=_OUR_TRIGGERS), [()]):
        _parse_anew(db)
    else:
        ours = db.values(sql("SELECT name FROM {ours}", ours=_OUR_TRIGGERS))
        db.run(*(sql("DROP TRIGGER {trigger}", trigger=name(one)) for one in ours))


def creating_for(db: Database, items: Iterable[T]) -> Iterator[T]:
    """Yield each item while the schema table is empty, for making tables and indexes. SQLite remembers its rows.

    They are put back at the end, so the loop must run through, or else its transaction be rolled back.
    """
    taken: list[Any] = []

    def take() -> None:
        rows = db.rows(sql("SELECT * FROM sqlite_master ORDER BY rowid"))
        taken.extend(rows if _written(db, sql("DELETE FROM sqlite_master"), [()]) else ())

    for item in items:
        take()
        yield item
    # The rows must keep their order, in which an index follows its table.
    take()
    _written(db, sql("INSERT INTO sqlite_master VALUES (?, ?, ?, ?, ?)"), taken)


def _written(db: Database, statement: Sql, rows: Sequence[Sequence[object]]) -> bool:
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
    return True


def _parse_anew(db: Database) -> None:
    """Now, while a faulty row can still be rolled back."""
    db.mark_schema()
    db.rows(sql("SELECT 1 FROM sqlite_master LIMIT 1"))
