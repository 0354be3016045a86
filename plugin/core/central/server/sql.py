"""Composing PostgreSQL statements. Whatever is not already SQL becomes a quoted literal."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable

from psycopg2.sql import SQL, Composable, Identifier, Literal

from ...model.errors import InvalidInputError
from ...model.text import tr

Sql = Composable

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def sql(template: str, /, **parts: object) -> Sql:
    return SQL(template).format(**{key: _composable(part) for key, part in parts.items()})


def name(*parts: str) -> Sql:
    return Identifier(*parts)


def verbatim(text: str) -> Sql:
    """Text that is SQL already, such as a definition that the server printed."""
    return SQL(text)


def joined(parts: Iterable[object], between: str = ", ") -> Sql:
    return SQL(between).join([_composable(part) for part in parts])


def all_of(conditions: Iterable[Sql]) -> Sql:
    return sql("({parts})", parts=joined(list(conditions) or [True], " AND "))


def any_of(conditions: Iterable[Sql]) -> Sql:
    return sql("({parts})", parts=joined(list(conditions) or [False], " OR "))


def bigints(numbers: Iterable[int]) -> Sql:
    """An array in one literal, which the server parses much faster than ARRAY[...]."""
    return sql("{items}::bigint[]", items="{" + json.dumps(list(map(int, numbers)), separators=(",", ":"))[1:-1] + "}")


def _composable(part: object) -> Sql:
    if isinstance(part, str) and _UNSTORABLE.search(part):
        raise InvalidInputError(tr("{text} has a NUL character or is not valid UTF-8.", text=ascii(part[:60])))
    return part if isinstance(part, Composable) else Literal(part)
