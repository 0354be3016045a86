"""The spatial indexes that rules need, where the user's own tables have none."""

from __future__ import annotations

from ...model.rule_settings import ruled_columns
from ..catalog.catalog import Catalog
from ..catalog.naming import RESERVED, qualified
from ..server.sql import Sql, name, sql

_INDEXED = """
    SELECT EXISTS (SELECT FROM pg_index JOIN pg_attribute ON (attrelid, attnum) = (indrelid, indkey[0])
                   JOIN pg_opclass class ON class.oid = indclass[0]
                   WHERE indrelid = {table}::regclass AND indpred IS NULL AND indisvalid AND attname = {column}
                     AND opcname IN ('gist_geometry_ops_2d', 'spgist_geometry_ops_2d'))"""


def create(catalog: Catalog) -> None:
    session = catalog.session
    for table_id, column_id in sorted(ruled_columns(catalog.layout)):
        table = catalog.layout.by_id[table_id]
        column = table.by_id[column_id].name
        if not session.value(sql(_INDEXED, table=session.text(qualified(table)), column=column)):
            statement = "CREATE INDEX IF NOT EXISTS {index} ON {t} USING gist (({g}::geometry))"
            session.run(sql(statement, index=name(_name(table_id, column_id)), t=qualified(table), g=name(column)))


def removals(catalog: Catalog) -> list[Sql]:
    """Also of those whose rules are gone."""
    tables = catalog.layout.versioned
    names = [_name(table.id, column.id) for table in tables for column in table.columns + table.dropped if column.space]
    return [sql("DROP INDEX IF EXISTS {index}", index=catalog.own(index)) for index in names]


def _name(table_id: int, column_id: int) -> str:
    return f"{RESERVED}{table_id}_shape_{column_id}"
