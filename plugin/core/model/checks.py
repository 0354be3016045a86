"""Simple CHECK constraints, restated so that SQLite and QGIS can apply them at edit time.

Only what means exactly the same in all three is restated: comparisons of numbers, equality of texts, lists,
NULL tests, AND, OR and NOT. The server applies every other check at commit.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from .layout import Column, Fill, Kind, Rule, Table

_TOKEN = re.compile(
    r"""\s*(?:
        '(?P<signed>-?\d+(?:\.\d+)?)'::(?:integer|bigint|numeric|double\ precision)
      | (?P<cast>::(?:text|character\ varying|bigint|numeric|double\ precision)(?:\[\])?(?![\w(]))
      | (?P<text>'(?:[^'\\]|'')*')
      | (?P<number>\d+(?:\.\d+)?)
      | (?P<list>=\ ANY|<>\ ALL)
      | (?P<order><=|>=|<(?!>)|>)
      | (?P<word>(?:AND|OR|NOT|IS|NULL)\b|<>|=|[(),\]]|ARRAY\[)
      | "(?P<quoted>(?:[^"]|"")+)"
      | (?P<name>[a-z_][a-z0-9_]*)(?![\w(.])
    )""",
    re.VERBOSE,
)
_NAME = re.compile(r"""'(?:[^']|'')*'|::\w+|"((?:[^"]|"")+)"|([\w$]+)\b(?![(.])""")
_LIST = re.compile(r"IN \( (\( )?ARRAY\[ (.*?) \] \)(?(1) \))")


def restated(table: Table, condition: str, reference: Callable[[Column], str]) -> str | None:
    """`condition`, as PostgreSQL prints it, in portable syntax; None where that cannot be done safely."""
    columns = {column.name: column for column in table.columns}
    words: list[str] = []
    fillings: list[str] = []
    used: list[Column] = []
    seen: set[str] = set()
    at = 0
    while at < len(condition):
        token = _TOKEN.match(condition, at)
        if not token or not token.lastgroup:
            return None
        at, kind, text = token.end(), token.lastgroup, token[token.lastgroup]
        seen.add(kind)
        if kind in ("name", "quoted"):
            column = columns.get(text.replace('""', '"'))
            if column is None:
                return None
            used.append(column)
            text = reference(column)
        if kind in ("name", "quoted", "text"):
            words.append("{}")
            fillings.append(text)
        elif kind == "list":
            words.append("IN" if text == "= ANY" else "NOT IN")
        elif kind != "cast":
            words.append(text)
    template = _LIST.sub(r"IN ( \2 )", " ".join(words))
    if "ARRAY" in template or not _comparable(used, seen, condition):
        return None
    return template.format(*fillings)


def columns_read(table: Table, rule: Rule) -> list[Column]:
    """Those that a rule's terms and condition name, also through a computed column or a partition's bounds."""
    texts = [*(term.expression for term in rule.terms), rule.condition or ""]
    named = {column.name for column in table.columns} if rule.partition else _names(texts)
    named |= _names(c.default or "" for c in table.columns if c.name in named and c.fill is Fill.COMPUTED)
    return [column for column in table.columns if column.name in named]


def _names(expressions: Iterable[str]) -> set[str]:
    return {quoted.replace('""', '"') or bare for text in expressions for quoted, bare in _NAME.findall(text)}


def _comparable(columns: list[Column], seen: set[str], condition: str) -> bool:
    if any(column.fill in (Fill.DRAWN_KEY, Fill.SERVER, Fill.COMPUTED) for column in columns):
        return False
    if all(column.kind in (Kind.INTEGER, Kind.REAL) for column in columns):
        return "text" not in seen and "::text" not in condition
    # Collations order text differently, and char(n) and citext have their own idea of equality.
    exact = all(column.base_type.startswith(("text", "character varying")) for column in columns)
    return exact and not seen & {"order", "number", "signed"} and not any(c.collation for c in columns)
