"""The indexes on keys, links and feature numbers.

Live records and the versions that were set aside have separate indexes. An edit then writes to the small ones only,
and not to a page of each large one. SQLite uses them where a query says `versioning_fid > 0` or `< 0` in those words.
"""

from __future__ import annotations

from ..file.local_copy import LocalCopy
from ..file.naming import LocalTable
from ..file.sql import Sql, sql


def of_edits(copy: LocalCopy, local: LocalTable) -> list[Sql]:
    """The small indexes. A new table gets them before its rows, which spares a scan for each."""
    pending = _index(local, "pending", local.base, sql("(versioning_id) WHERE versioning_id < 0"))
    return [pending, *_of_side(copy, local, "kept_", sql("versioning_fid < 0"))] if local.table.versioned else [pending]


def of_live_records(copy: LocalCopy, local: LocalTable) -> list[Sql]:
    return _of_side(copy, local, "", sql("versioning_fid > 0"))


def of_stand_in(copy: LocalCopy, local: LocalTable) -> list[Sql]:
    """For the real table that stands in for a view."""
    return [_index(local, f"shown_{label}", local.view, body) for label, body in _keys(copy, local).items()]


def _of_side(copy: LocalCopy, local: LocalTable, prefix: str, side: Sql) -> list[Sql]:
    return [
        _index(local, prefix + label, local.base, sql("{body} WHERE {side}", body=body, side=side))
        for label, body in {**_keys(copy, local), "feature": sql("(versioning_feature)")}.items()
    ]


def _keys(copy: LocalCopy, local: LocalTable) -> dict[str, Sql]:
    table, layout = local.table, copy.layout
    wanted = {rule.columns for rule in table.plain_rules} | {link.columns for link in layout.links_from(table)}
    wanted |= {link.target_columns for link in layout.links_to(table)}
    needed = sorted(ids for ids in wanted if not any(other != ids and other[: len(ids)] == ids for other in wanted))
    return {"_".join(["by", *map(str, ids)]): sql("({c})", c=local.columns(these=table.these(ids))) for ids in needed}


def _index(local: LocalTable, label: str, on: Sql, body: Sql) -> Sql:
    return sql("CREATE INDEX IF NOT EXISTS {index} ON {on} {body}", index=local.own(label), on=on, body=body)
