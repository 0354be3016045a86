"""Finding the few tables that have work waiting, in one statement however many tables there are."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache

from .database import Database
from .naming import LocalTable
from .sql import Sql, joined, sql

Probe = Callable[[LocalTable], Sql]

_MOST_TERMS = 500  # SQLite's limit for a compound SELECT


def tables_where(db: Database, probe: Probe, among: Iterable[LocalTable]) -> list[LocalTable]:
    """The tables for which the condition `probe` holds. The statement is cached, so that must be a plain function."""
    tables = tuple(among)
    return [tables[place] for query in _queries(probe, tables) for place in db.values(query)]


@lru_cache(maxsize=32)
def _queries(probe: Probe, tables: tuple[LocalTable, ...]) -> list[Sql]:
    terms = [sql("SELECT {place} WHERE {holds}", place=n, holds=probe(local)) for n, local in enumerate(tables)]
    return [joined(terms[start : start + _MOST_TERMS], " UNION ALL ") for start in range(0, len(terms), _MOST_TERMS)]
