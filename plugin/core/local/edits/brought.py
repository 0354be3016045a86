"""What field packages have brought so far, so that one that comes again adds only what is new.

A feature's entry is settled by its commit. A discard takes an unsettled one back, so the package can bring it again.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ..file.local_copy import LocalCopy
from ..file.sql import Sql, sql

_TABLES = (
    """CREATE TABLE IF NOT EXISTS versioning_returns (
           number INTEGER PRIMARY KEY, package TEXT NOT NULL, strand INTEGER, folder TEXT NOT NULL,
           digest TEXT NOT NULL)""",
    """CREATE TABLE IF NOT EXISTS versioning_brought (
           table_id INTEGER, fid INTEGER, feature INTEGER, strand INTEGER, settled INTEGER, number INTEGER, state TEXT,
           PRIMARY KEY (table_id, fid, feature, strand, settled))""",
)


class Return(NamedTuple):
    """One time that a package came back. Copies of it that were edited apart have a strand each."""

    strand: int
    folder: str
    digest: str


class Entry(NamedTuple):
    table_id: int
    fid: int  # of its record, or 0
    feature: int
    state: str  # how the package had it


def returns(copy: LocalCopy, package: str) -> list[Return]:
    """The oldest first."""
    copy.db.run(*map(Sql, _TABLES))
    query = sql("SELECT strand, folder, digest FROM versioning_returns WHERE package = ? ORDER BY number")
    return [Return(*row) for row in copy.db.rows(query, [package])]


def entries(copy: LocalCopy, strand: int) -> list[Entry]:
    """Of two for one feature, the later counts."""
    query = sql("SELECT table_id, fid, feature, state FROM versioning_brought WHERE strand = ? ORDER BY number")
    return [Entry(*row) for row in copy.db.rows(query, [strand])]


def note(copy: LocalCopy, package: str, folder: str, digest: str, strands: list[int], new: Iterable[Entry]) -> None:
    """Record a return that continues `strands`, and so joins them. Without any, it begins one."""
    insert = sql("INSERT INTO versioning_returns (package, folder, digest) VALUES (?, ?, ?)")
    number = copy.db.execute(insert, [package, folder, digest]).lastrowid
    strand = strands[0] if strands else number
    copy.db.execute(sql("UPDATE versioning_returns SET strand = ? WHERE number = ?"), [strand, number])
    for table in map(Sql, ("versioning_returns", "versioning_brought")):
        join = sql("UPDATE OR REPLACE {table} SET strand = ? WHERE strand = ?", table=table)
        copy.db.execute_each(join, [(strand, other) for other in strands[1:]])
    copy.db.execute_each(
        sql("REPLACE INTO versioning_brought VALUES (?, ?, ?, ?, 0, ?, ?)"),
        [(entry.table_id, entry.fid, entry.feature, strand, number, entry.state) for entry in new],
    )


def settle(copy: LocalCopy, table_id: int, sent: Sql) -> None:
    """`sent` is a query for the ids of the records that a commit has sent."""
    if copy.db.has_table("versioning_brought"):
        update = "UPDATE OR REPLACE versioning_brought SET settled = 1 WHERE {its} AND NOT settled AND fid IN ({sent})"
        copy.db.run(sql(update, its=sql("table_id = {id}", id=table_id), sent=sent))


def forget(copy: LocalCopy, table_id: int, fids: Collection[int]) -> None:
    if copy.db.has_table("versioning_brought"):
        delete = sql("DELETE FROM versioning_brought WHERE table_id = ? AND fid = ? AND NOT settled")
        copy.db.execute_each(delete, [(table_id, fid) for fid in fids])
