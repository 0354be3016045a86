"""Where a table's versions are: in the table itself, and in the archive."""

from __future__ import annotations

from ...model.layout import Table
from ..server.sql import Sql, joined, name, sql
from . import naming
from .catalog import Catalog
from .naming import own_rows


def all_versions(catalog: Catalog, table: Table, since: int | None = None) -> Sql:
    """All versions of a table, for a FROM clause; or at least those that revisions from `since` on can see."""
    if not catalog.archived_before or (since is not None and since >= catalog.archived_before):
        return own_rows(table)
    columns = joined(name(column) for column, _ in stored_columns(catalog, table))
    selects = [sql("SELECT {c} FROM {t}", c=columns, t=own_rows(table, schema)) for schema in catalog.stores()]
    return sql("({union})", union=joined(selects, " UNION ALL "))


def stored_columns(catalog: Catalog, table: Table) -> list[tuple[str, str]]:
    """The name and type of every column of the real table."""
    columns = [(column.name, column.type) for column in table.columns + table.dropped]
    columns += [("versioning_id", "bigint"), ("versioning_feature", "bigint")]
    for branch in catalog.all_branches.values():
        columns += zip(naming.branch_columns(branch.prefix), naming.COLUMN_TYPES) if branch.prefix else []
    return columns
