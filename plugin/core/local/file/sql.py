"""Composing SQLite statements. Whatever is not already `Sql` becomes a quoted literal."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache


class Sql(str):
    """Text that is safe to run."""

    __slots__ = ()


def sql(template: str, /, **parts: object) -> Sql:
    quoted = {key: part if type(part) is Sql else _quoted(part) for key, part in parts.items()}
    return Sql(template.format_map(quoted))


@lru_cache(maxsize=1024)
def name(*parts: str) -> Sql:
    return Sql(".".join('"' + part.replace('"', '""') + '"' for part in parts))


def unquoted(one_name: Sql) -> str:
    return one_name[1:-1].replace('""', '"')


def joined(parts: Iterable[object], between: str = ", ") -> Sql:
    return Sql(between.join(map(_quoted, parts)))


def all_of(conditions: Iterable[Sql]) -> Sql:
    return _balanced(list(conditions) or [Sql("1")], " AND ")


def any_of(conditions: Iterable[Sql]) -> Sql:
    return _balanced(list(conditions) or [Sql("0")], " OR ")


def _balanced(conditions: list[Sql], operator: str) -> Sql:
    """SQLite refuses expressions deeper than 1,000, which a flat chain over a wide table would be."""
    group = 64
    if len(conditions) > group:
        conditions = [_balanced(conditions[at : at + group], operator) for at in range(0, len(conditions), group)]
    return Sql(f"({operator.join(conditions)})")


def _quoted(part: object) -> str:
    if isinstance(part, Sql):
        return part
    if part is None:
        return "NULL"
    if isinstance(part, int):
        return str(int(part))
    if isinstance(part, float):
        return repr(part)
    return "'" + str(part).replace("'", "''") + "'"
