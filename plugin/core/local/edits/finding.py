"""Finding features in a working copy: by key, by their id in a layer, or by their related features."""

from __future__ import annotations

from collections.abc import Iterable

from ...model import names, routes
from ...model.changes import Feature
from ...model.errors import NotFoundError
from ...model.layout import Table
from ...model.text import tr
from ...model.values import Values, in_transit, key_parts
from ..file.local_copy import LocalCopy
from ..file.naming import LocalTable
from ..file.records import Records, on_either_side
from ..file.sql import Sql, all_of, sql
from ..schema import column_types, views
from .whole_features import WholeFeature, WholeFeatures


def with_key(copy: LocalCopy, local: LocalTable, key: str) -> list[int]:
    """The ids of a table's records, live or deleted, that have or had a key."""
    parts = key_parts(local.table, key)
    found = _with_parts(copy, local, parts) or _with_parts(copy, local, [names.tidy(part) for part in parts])
    if not found:
        raise NotFoundError(tr('{table} has no feature with the key "{key}".', table=local.table.name, key=key))
    return found


def live(copy: LocalCopy, local: LocalTable, key: str | int) -> WholeFeature:
    """The feature that has a key now, or, given a number, the one with that id in the table's layer."""
    chosen = {local.holder: [key]} if isinstance(key, int) else {local.id: with_key(copy, local, key)}
    found = [whole for whole in WholeFeatures(copy).these(chosen) if whole.mine]
    if not found:
        raise NotFoundError(
            tr('{table} has no feature "{key}". If it is new, save its layer.', table=local.table.name, key=key)
        )
    # A key that was changed may since have gone to another feature.
    return min(found, key=lambda whole: whole.key != str(key).strip())


def next_edition(copy: LocalCopy, table: Table, values: Values) -> int:
    """One more than the highest edition of the feature with the rest of this key."""
    local, rest = copy.tables[table.id], [column for column in table.key if column.id != table.version]
    query = sql(
        "SELECT coalesce(max({version}), 0) + 1 FROM {t} t WHERE {same}",
        version=local.column(table.by_id[table.version or 0]),
        t=local.base,
        same=on_either_side("t", local.equal_to_parameters(rest)),
    )
    return int(copy.db.value(query, [in_transit(values[column.name]) for column in rest]))


def selection(copy: LocalCopy, local: LocalTable, conditions: Iterable[str]) -> Sql:
    return views.matching(copy, local, routes.match(copy.layout, local.table, conditions))


def layer_filter(copy: LocalCopy, local: LocalTable, conditions: Iterable[str]) -> str:
    return sql("versioning_fid IN ({selection})", selection=selection(copy, local, conditions))


def feature_of(whole: WholeFeature) -> Feature:
    return Feature(whole.table.name, whole.fid, whole.key, whole.mine or {})


def _with_parts(copy: LocalCopy, local: LocalTable, parts: list[str]) -> list[int]:
    equal = all_of(
        sql(
            "{column} = {value}",
            column=local.column(column),
            value=column_types.tidied(column, sql("{part}", part=part)),
        )
        for column, part in zip(local.table.key, parts)
    )
    which = equal if local.table.key else sql("versioning_feature = {number}", number=parts[0])
    return Records(copy, local).fids_where(which)
