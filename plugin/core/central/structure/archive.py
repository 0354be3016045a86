"""Moving old versions to `<schema>_archive`, where they stay readable."""

from __future__ import annotations

from ...model.errors import InvalidInputError
from ...model.history import Branch
from ...model.layout import Fill, Layout, Table
from ...model.text import tr
from ..catalog import naming
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, own_rows
from ..catalog.versions import stored_columns
from ..guards import history_guards, implied_rights
from ..server import introspection
from ..server.sql import Sql, all_of, joined, name, sql, verbatim
from . import constraints


def archive(catalog: Catalog, before: int) -> int:
    """Move the versions that no revision from `before` on shows, on any branch. Returns how many moved."""
    session, schema = catalog.session, naming.archive_schema(catalog.name)
    first_time = not catalog.archived_before
    if first_time:
        if schema in introspection.schemas(session):
            raise InvalidInputError(tr('The schema "{name}" is in the way. Rename it.', name=schema))
        session.run(sql("CREATE SCHEMA {schema}", schema=name(schema)))
    header = catalog.own("versioning_repository")
    session.run(sql("UPDATE {h} SET archived_before = greatest(archived_before, {rev})", h=header, rev=before))
    catalog.forget()
    if first_time:
        follow(catalog, catalog.layout)
        implied_rights.settle(catalog, [])

    members = [Membership(branch) for branch in catalog.all_branches.values() if branch.prefix]
    # A branch's last revision may lie before `before`, but then it sees only versions that have not ended.
    old = all_of(sql("({b} IS NULL OR {e} < {rev})", b=m.begin, e=m.end, rev=before) for m in members)
    moved, tables = 0, catalog.layout.versioned
    for done, table in enumerate(tables):
        session.progress.report(tr("Archiving {table}", table=table.name), done / len(tables))
        moved += _move(catalog, table, catalog.schema, schema, old)
        _index_shapes(catalog, table)
    return moved


def _index_shapes(catalog: Catalog, table: Table) -> None:
    """By place and by revision, so that a map of one revision reads no other's versions.

    The real tables have no such index: ending a version would have to write to it, and to all their others too.
    """
    target, span = name(catalog.stores()[1], table.name), Membership(catalog.trunk).span
    for column in table.geometries:
        statement = "CREATE INDEX IF NOT EXISTS {index} ON {t} USING gist ({g}, ({span}))"
        index = name(f"versioning_{table.id}_shape_{column.id}")
        catalog.session.run(sql(statement, index=index, t=target, g=name(column.name), span=span))
    catalog.session.run(sql("ANALYZE {t}", t=target))


def recall(catalog: Catalog, table: Table, branch: Branch, rev: int) -> None:
    """Bring back the versions of a revision that is about to become the head of a new branch."""
    if catalog.archived_before and rev < catalog.archived_before:
        _move(catalog, table, catalog.stores()[1], catalog.schema, Membership(branch).at(rev))


def follow(catalog: Catalog, before: Layout) -> None:
    """Give the archive's tables, which matched `before`, the names and columns of the real ones."""
    if not catalog.archived_before:
        return
    session, schema = catalog.session, catalog.stores()[1]
    today = catalog.layout.by_id
    session.run(*constraints.moves(schema, [(t.name, today[t.id].name) for t in before.versioned if t.id in today]))
    for table in catalog.layout.versioned:
        old, target = before.by_id.get(table.id, table), name(schema, table.name)
        if old.versioned:
            renamed = [(column.name, kept.name) for column in old.columns if (kept := table.stored(column))]
            session.run(*constraints.renamings(target, renamed))
        defaults = {c.name: c.default for c in table.columns if c.fill is not Fill.COMPUTED}
        additions = [
            sql(
                "ADD IF NOT EXISTS {column} {type} DEFAULT {default}",
                column=name(column),
                type=verbatim(type_name),
                default=verbatim(defaults.get(column) or "NULL"),
            )
            for column, type_name in stored_columns(catalog, table)
        ]
        indexed = [name("versioning_id"), name("versioning_feature")]
        session.run(
            sql("CREATE TABLE IF NOT EXISTS {table} ()", table=target),
            sql("ALTER TABLE {table} {additions}, REPLICA IDENTITY FULL", table=target, additions=joined(additions)),
            # An archived default must not keep a sequence or function from being dropped.
            *(sql("ALTER TABLE {t} ALTER {c} DROP DEFAULT", t=target, c=name(column)) for column in defaults),
            *(
                sql(
                    "CREATE INDEX IF NOT EXISTS {i} ON {t} ({c})",
                    i=name(f"versioning_{table.id}_{n}"),
                    t=target,
                    c=c,
                )
                for n, c in enumerate(indexed)
            ),
        )
        history_guards.guard_table(catalog, schema, table.name, None)


def _move(catalog: Catalog, table: Table, source: str, target: str, which: Sql) -> int:
    computed = {c.name for c in table.columns if c.fill is Fill.COMPUTED and target == catalog.schema}
    columns = joined(name(column) for column, _ in stored_columns(catalog, table) if column not in computed)
    statement = sql(
        """WITH taken AS (DELETE FROM {source} WHERE {which} RETURNING {columns}),
                put AS (INSERT INTO {target} ({columns}) OVERRIDING SYSTEM VALUE SELECT * FROM taken RETURNING 1)
           SELECT count(*) FROM put""",
        source=own_rows(table, source),
        target=name(target, table.name),
        which=which,
        columns=columns,
    )
    return int(catalog.session.value(statement))
