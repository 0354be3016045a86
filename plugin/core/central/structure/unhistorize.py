"""Turning a repository back into plain tables."""

from __future__ import annotations

from ...model.history import Branch
from ...model.layout import Table
from ...model.names import fitted
from ..capture import installing
from ..catalog import naming
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, own_rows, qualified
from ..catalog.versions import all_versions
from ..guards import history_guards, permissions
from ..server import introspection
from ..server.sql import Sql, joined, name, sql
from . import constraints, head_views, shape_indexes, user_views


def unhistorize(catalog: Catalog, branch: Branch, *, keep_history: bool) -> str | None:
    """Leave `branch`'s head in plain tables. Returns the schema that keeps the history, if any does."""
    session, layout = catalog.session, catalog.layout
    catalog.lock_tables(branches=catalog.branches)
    history = _keep_history(catalog) if keep_history else None

    views = user_views.views_on(session, catalog.trunk.head_schema, [table.name for table in layout.versioned])
    user_views.repoint(session, views, catalog.name)
    for other in catalog.branches:
        head_views.drop(catalog, other)
    if catalog.live:
        _stop_capturing(catalog, branch)
    else:
        restore_tables(catalog, branch)
    beside = [schema for schema in catalog.stores() if schema != catalog.name]
    session.run(
        *(sql("DROP TABLE {t}", t=name(schema, t.name)) for schema in beside for t in layout.versioned),
        sql("DROP TABLE {records}", records=joined(map(catalog.own, naming.CATALOG_TABLES))),
        sql("DROP SEQUENCE {ids}", ids=catalog.own("versioning_id_seq")),
        *(sql("DROP SCHEMA {schema}", schema=name(schema)) for schema in beside),
    )
    user_views.refill(session, views)
    return history


def _stop_capturing(catalog: Catalog, branch: Branch) -> None:
    session = catalog.session
    if branch != catalog.trunk:
        session.run(sql("SELECT {own}.versioning_become({branch}, 0, false)", own=catalog.home, branch=branch.id))
    # A table with a trigger yet to fire cannot be dropped. Without its notes, this one does nothing.
    session.run(sql("DELETE FROM {own}.versioning_notes; SET CONSTRAINTS ALL IMMEDIATE", own=catalog.home))
    session.lock_exclusively([catalog.live_table(table) for table in catalog.layout.versioned])
    installing.remove(catalog)
    gone = sql(
        "SELECT tablename FROM pg_tables WHERE schemaname = {s} AND tablename LIKE 'versioning\\_gone%'",
        s=catalog.schema,
    )
    tables = ["versioning_notes", "versioning_sources", *session.values(gone)]
    session.run(sql("DROP TABLE {tables}", tables=joined(map(catalog.own, tables))))


def restore_tables(catalog: Catalog, branch: Branch) -> None:
    """Make the tables that hold every version plain again, with a branch's head. No view may read their history."""
    session, layout = catalog.session, catalog.layout
    functions = joined(map(catalog.own, history_guards.FUNCTIONS))
    permissions.withdraw_from_branches(catalog)
    session.run(
        sql("DROP FUNCTION IF EXISTS {functions} CASCADE", functions=functions),
        *(
            sql("DELETE FROM {t} WHERE NOT {alive}", t=own_rows(t), alive=Membership(branch).alive)
            for t in layout.versioned
        ),
        *(
            sql("DROP INDEX IF EXISTS {i}", i=name(catalog.schema, constraints.link_index(link)))
            for link in layout.links
        ),
        *shape_indexes.removals(catalog),
        # Parents first: their columns take those of their children along.
        *(
            _without_history_columns(catalog, table)
            for table in sorted(layout.versioned, key=lambda t: (t.inherits, t.id))
        ),
        *(
            step
            for t in layout.versioned
            for rule in t.rules
            if rule.lifted
            for step in constraints.restore_rule(t, rule)
        ),
        *(step for link in layout.links for step in constraints.restore_link(layout, link)),
        *(
            sql(
                "ALTER TABLE {table} ENABLE TRIGGER {trigger}",
                table=qualified(table),
                trigger=name(trigger.name),
            )
            for table in layout.versioned
            for trigger in introspection.triggers(session, qualified(table))
            if trigger.name in table.triggers
        ),
    )


def _keep_history(catalog: Catalog) -> str:
    """Copy every version and the catalog to a new schema, as plain tables."""
    taken = introspection.schemas(catalog.session)
    names = (fitted(catalog.name, "_history" + (f"_{n}" if n > 1 else "")) for n in range(1, len(taken) + 2))
    schema = next(candidate for candidate in names if candidate not in taken)
    sources = {table.name: all_versions(catalog, table) for table in catalog.layout.versioned}
    # Without its header, the copy is not mistaken for a repository.
    sources.update({table: catalog.own(table) for table in naming.CATALOG_TABLES if table != "versioning_repository"})
    catalog.session.run(
        sql("CREATE SCHEMA {schema}", schema=name(schema)),
        *(
            sql("CREATE TABLE {t} AS SELECT * FROM {s} v", t=name(schema, table), s=source)
            for table, source in sources.items()
        ),
    )
    return schema


def _without_history_columns(catalog: Catalog, table: Table) -> Sql:
    columns = ["versioning_id", "versioning_feature", *(column.name for column in table.dropped)]
    columns += [c for b in catalog.all_branches.values() if b.prefix for c in naming.branch_columns(b.prefix)]
    drops = joined(sql("DROP IF EXISTS {column}", column=name(column)) for column in columns)
    return sql("ALTER TABLE {table} {drops}", table=qualified(table), drops=drops)
