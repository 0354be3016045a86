"""The read-only views of each branch's head."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...model.history import Branch
from ...model.layout import Table
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed, qualified
from ..guards import live_permissions
from ..server import introspection
from ..server.sql import Sql, name, sql
from . import constraints, user_views


def create(catalog: Catalog, branch: Branch, tables: Iterable[Table], *, replacing: bool = False) -> None:
    # The table's own columns come first and in order: `introspection.view_sources` tells renames from that.
    catalog.session.run(
        *(
            sql(
                """CREATE {replace} VIEW {view} AS
                   SELECT {columns}, versioning_id, versioning_feature FROM {table} WHERE {alive} {check}""",
                check=sql("AND {may}" if catalog.live else "", may=live_permissions.may_read(catalog, table)),
                replace=sql("OR REPLACE" if replacing else ""),
                view=name(branch.head_schema, table.name),
                columns=listed(table.columns),
                table=qualified(table),
                alive=Membership(branch).alive,
            )
            for table in tables
        )
    )


def follow(catalog: Catalog, branch: Branch, changed: Sequence[tuple[Table, Table]]) -> None:
    """Make the head views of tables, each given as it was and is, show today's. The user's views on them stay."""
    if not changed:
        return
    session, schema = catalog.session, branch.head_schema
    session.run(sql("CREATE SCHEMA IF NOT EXISTS {schema}", schema=name(schema)))
    present = {view for (view,) in introspection.present_views(session, schema, [old.name for old, _ in changed])}
    kept = [(old, new) for old, new in changed if old.name in present]
    session.run(*constraints.moves(schema, [(old.name, new.name) for old, new in kept]))
    create(catalog, branch, [new for old, new in changed if old.name not in present])
    for old, new in kept:
        _rebuild(catalog, branch, old, new)


def _rebuild(catalog: Catalog, branch: Branch, old: Table, new: Table) -> None:
    session, schema = catalog.session, branch.head_schema
    renamed = [(column.name, today.name) for column in old.columns if (today := new.stored(column))]
    session.run(*constraints.renamings(name(schema, new.name), renamed))
    views = user_views.views_on(session, schema, [new.name])
    session.run(sql("ALTER VIEW {view} RENAME TO versioning_outdated", view=name(schema, new.name)))
    create(catalog, branch, [new])
    user_views.repoint(session, views, schema)
    session.run(sql("DROP VIEW {view}", view=name(schema, "versioning_outdated")))


def removal(branch: Branch, table: Table) -> Sql:
    return sql("DROP VIEW IF EXISTS {view}", view=name(branch.head_schema, table.name))


def drop(catalog: Catalog, branch: Branch) -> None:
    """Remove a branch's views. The server refuses while the user's own objects depend on them."""
    catalog.session.run(
        *(removal(branch, table) for table in catalog.layout.versioned),
        sql("DROP SCHEMA IF EXISTS {schema}", schema=name(branch.head_schema)),
    )
