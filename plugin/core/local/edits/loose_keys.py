"""Provisional keys that a commit would store as they are, because no link or relation has them replaced."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from ...model.layout import Column, Kind
from ...model.text import tr
from ...model.values import HIGHEST_RANDOM_KEY
from ...model.violations import Violation
from ..file.local_copy import LocalCopy
from ..file.local_link import local_relations
from ..file.naming import LocalTable
from ..file.records import is_edited
from ..file.sql import Sql, any_of, sql
from . import pending
from .whole_features import WholeFeatures

_NUMBERS = (Kind.INTEGER, Kind.REAL, Kind.LONG_NUMBER, Kind.TEXT)
# These can hold a key among other things, as a list with several choices or a label made from a key does.
_TEXTS = (Kind.TEXT, Kind.JSON, Kind.OTHER)
_KEY_IN_TEXT = re.compile(r"-[1-9][0-9]{6,}")
_LONGEST_KEY = len(str(-(2**63)))
_RULE = "provisional key"


class _Owner(NamedTuple):
    """A new feature, and the column in which it has a provisional key."""

    table: int
    column: int
    fid: int


def violations(copy: LocalCopy, only: Mapping[int, Collection[int]] | None = None) -> list[Violation]:
    """One for each such value that a commit of all edits, or of `only` these, would send or would leave behind."""
    edited = pending.edited_tables(copy)
    owners = _owners(copy, edited)
    if not owners and not copy.layout.relations:
        return []

    def sent(table: int, fid: int) -> bool:
        return only is None or fid in only.get(table, ())

    problems: dict[tuple[int, int, int, float], str] = {}
    for local, column in _unlinked(copy, edited, _NUMBERS):
        origins = copy.layout.key_sources(local.table, column)
        for fid, key, dangling in _suspects(copy, local, column) if owners or origins else ():
            holder_sent, of_key = sent(local.id, fid), owners.get(key, [])
            if replacing := [owner for owner in of_key if (owner.table, owner.column) in origins]:
                loose = holder_sent and not any(sent(owner.table, owner.fid) for owner in replacing)
            else:
                loose = any(holder_sent or sent(o.table, o.fid) for o in of_key) or (dangling and holder_sent)
            if loose:
                problems[local.id, column.id, fid, key] = _problem(copy, column, key, of_key)
    for local, column in _unlinked(copy, edited, _TEXTS) if owners else ():
        for fid, key in _keys_in_text(copy, local, column):
            if any(sent(local.id, fid) or sent(owner.table, owner.fid) for owner in owners.get(key, [])):
                problems[local.id, column.id, fid, key] = _problem_in_text(copy, column, key, owners[key])

    features = WholeFeatures(copy)
    return [
        Violation(whole.table.name, whole.feature, whole.key, problem, _RULE, whole.fid)
        for (table, _, fid, _), problem in problems.items()
        for whole in features.these({table: [fid]})
    ]


def _owners(copy: LocalCopy, edited: list[LocalTable]) -> dict[float, list[_Owner]]:
    found = defaultdict(list)
    for local in edited:
        for column in (c for c in local.table.columns if copy.layout.key_origin(local.table, c) == (local.id, c.id)):
            for fid, key, _ in _far_below_zero(copy, local, column, sql("n.{p} IS NULL", p=local.parent), sql("0")):
                found[key].append(_Owner(local.id, column.id, fid))
    return found


def _unlinked(
    copy: LocalCopy, edited: list[LocalTable], kinds: Collection[Kind]
) -> Iterator[tuple[LocalTable, Column]]:
    """The server checks the columns of links itself."""
    for local in edited:
        linked = {column for link in copy.layout.links_from(local.table) for column in link.columns}
        yield from ((local, c) for c in local.table.columns if c.kind in kinds and c.id not in linked)


def _suspects(copy: LocalCopy, local: LocalTable, column: Column) -> list[tuple[int, float, bool]]:
    """The edited values that look provisional, and whether the column's relations find no feature for them."""
    relations = [r for r in local_relations(copy) if r.source.id == local.id and column in r.drawn]
    dangling = sql("NOT ({found})", found=any_of(r.has_target("n") for r in relations)) if relations else sql("0")
    return _far_below_zero(copy, local, column, is_edited(local, (column.id,)), dangling)


def _far_below_zero(
    copy: LocalCopy, local: LocalTable, column: Column, which: Sql, flag: Sql
) -> list[tuple[int, float, bool]]:
    query = sql(
        """SELECT n.versioning_fid, CAST({value} AS NUMERIC), {flag} FROM {t} n INDEXED BY {pending}
           WHERE n.versioning_id < 0 AND CAST({value} AS NUMERIC) <= {highest} AND {which} ORDER BY 1""",
        value=local.column(column, "n"),
        flag=flag,
        t=local.base,
        pending=local.own("pending"),
        highest=HIGHEST_RANDOM_KEY,
        which=which,
    )
    return copy.db.rows(query)


def _keys_in_text(copy: LocalCopy, local: LocalTable, column: Column) -> Iterator[tuple[int, int]]:
    """The numbers that look provisional within edited values. A text that is only a key counts as a number."""
    query = sql(
        """SELECT n.versioning_fid, CAST({value} AS TEXT) FROM {t} n INDEXED BY {pending}
           WHERE n.versioning_id < 0 AND {value} GLOB '*-[1-9][0-9][0-9][0-9][0-9][0-9][0-9]*' AND {edited}
           ORDER BY 1""",
        value=local.column(column, "n"),
        t=local.base,
        pending=local.own("pending"),
        edited=is_edited(local, (column.id,)),
    )
    for fid, text in copy.db.rows(query):
        # No key is longer, and Python refuses to read a number of thousands of digits.
        keys = (key for key in _KEY_IN_TEXT.findall(text) if len(key) <= _LONGEST_KEY)
        yield from ((fid, int(key)) for key in keys if key != text or column.kind not in _NUMBERS)


def _problem_in_text(copy: LocalCopy, column: Column, key: float, owners: list[_Owner]) -> str:
    return tr(
        "{column} contains {key}, the provisional key of a new feature of {target}, and a key within a list or a text "
        "is not replaced with the real one. Take it out, and enter the real key after the commit.",
        column=column.name,
        key=str(key),
        target=copy.layout.by_id[owners[0].table].name,
    )


def _problem(copy: LocalCopy, column: Column, key: float, owners: list[_Owner]) -> str:
    words = {"column": column.name, "key": str(key).removesuffix(".0")}
    if not owners:
        return tr("{column} holds {key}, a provisional key that no feature has now. Relink or clear it.", **words)
    return tr(
        "{column} holds {key}, the provisional key of a new feature of {target}, and nothing would replace it with "
        'the real one. Add a relation between the two, in the QGIS project or with "geostrata relate". '
        "Or clear it, and enter the real key after the commit.",
        target=copy.layout.by_id[owners[0].table].name,
        **words,
    )
