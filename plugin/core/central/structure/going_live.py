"""Converting a repository that was historized in place into a live one, with all that it holds."""

from __future__ import annotations

from dataclasses import replace

from ...model.errors import InvalidInputError
from ...model.layout import Fill, Layout
from ...model.text import tr
from ..capture import installing
from ..catalog import naming
from ..catalog.catalog import FORMAT, Catalog
from ..catalog.naming import own_rows, qualified
from ..catalog.versions import stored_columns
from ..guards import history_guards, implied_rights, live_permissions, permissions, privileges
from ..server.sql import joined, name, sql, verbatim
from ..survey.survey import require_unaltered, surveyed
from . import head_views, history_tables, restructure, unhistorize, user_views


def convert(old: Catalog, author: str | None) -> Catalog:
    """The user's tables go back to what they were, with trunk's head. Returns the catalog in its new place."""
    session, survey = old.session, surveyed(old, old.layout)
    require_unaltered(survey)
    if old.format < FORMAT:
        raise InvalidInputError(tr('"{schema}" has an earlier format. Upgrade it first.', schema=old.name))
    old.lock_tables(branches=old.branches)
    rights = privileges.Grants(old).permissions(old.layout.versioned)
    views = user_views.views_on(session, old.trunk.head_schema, [table.name for table in old.layout.versioned])
    catalog = Catalog(session, old.name, live=True)
    layout = _in_history_schema(catalog, old.layout)

    session.run(sql("CREATE SCHEMA {home}", home=catalog.home))
    history_tables.create(catalog, survey, layout.versioned, filled=False)
    _copy_versions(old, layout)
    user_views.repoint(session, views, old.name)
    session.run(live_permissions.read_check(catalog).creation(catalog))
    for branch in old.branches:
        head_views.create(catalog, branch, layout.versioned, replacing=True)
    unhistorize.restore_tables(old, old.trunk)
    user_views.refill(session, views)
    session.run(
        *(sql("ALTER TABLE {t} SET SCHEMA {home}", t=old.own(t), home=catalog.home) for t in naming.CATALOG_TABLES),
        sql("ALTER SEQUENCE {s} SET SCHEMA {home}", s=old.own("versioning_id_seq"), home=catalog.home),
    )
    installing.create_tables(catalog)

    # All tables count as new to the equipping, and none to the history.
    catalog.layout = layout
    survey = surveyed(catalog, layout)
    survey.unequipped = list(survey.layout.versioned)
    history_guards.guard_catalog(catalog)
    for archive in catalog.stores()[1:]:
        for table in layout.versioned:
            history_guards.guard_table(catalog, archive, table.name, None)
    restructure.enact(catalog, survey, tr("Keep the history beside live tables"), author)
    for right in (right for right in rights if right.role != privileges.owner(catalog)):
        permissions.carry_over(catalog, right)
    implied_rights.settle(catalog, catalog.branches)
    return catalog


def _in_history_schema(catalog: Catalog, layout: Layout) -> Layout:
    tables = (
        replace(table, schema=catalog.schema, inherits=False, partitions=(), triggers=()) if table.versioned else table
        for table in layout.tables
    )
    return replace(layout, tables=tuple(tables))


def _copy_versions(old: Catalog, layout: Layout) -> None:
    for table in layout.versioned:
        old.session.progress.report(tr("Historizing {table}", table=table.name))
        stored, own = stored_columns(old, table), {column.name for column in table.columns + table.dropped}
        computed = {column.name for column in table.columns if column.fill is Fill.COMPUTED}
        old.session.run(
            sql(
                """ALTER TABLE {history} {additions}, ALTER versioning_id SET DEFAULT nextval({ids});
                   INSERT INTO {history} ({columns}) SELECT {columns} FROM {table}""",
                history=qualified(table),
                additions=joined(sql("ADD {c} {t}", c=name(c), t=verbatim(t)) for c, t in stored if c not in own),
                ids=old.id_sequence,
                columns=joined(name(column) for column, _ in stored if column not in computed),
                table=own_rows(table, old.name),
            )
        )
