"""Turning plain tables into a repository, or adding them to one."""

from __future__ import annotations

from collections.abc import Sequence

from ...model.errors import InvalidInputError
from ...model.history import TRUNK
from ...model.text import listing, tr
from ..capture import installing
from ..catalog import own_tables
from ..catalog.catalog import Catalog
from ..guards import history_guards, privileges
from ..server.session import Session
from ..server.sql import sql
from . import branches, going_live, historize_plan, restructure


def historize(
    session: Session,
    typed_schema: str,
    tables: Sequence[str],
    not_subtypes: Sequence[str],
    author: str | None,
    *,
    live: bool,
) -> str:
    """Historize within the session's transaction. Returns the schema's exact name."""
    catalog, exists = historize_plan.catalog_for(session, typed_schema, live=live)
    intended, survey = historize_plan.planned(session, catalog.name, tables, not_subtypes, live=live)
    if intended.blockers:
        heading = tr('"{schema}" cannot be historized yet:', schema=intended.schema)
        raise InvalidInputError("\n".join([heading, *intended.blockers]))

    if exists:
        catalog.lock()
        if intended.live:
            privileges.require_owner(catalog)
    added = [catalog.live_table(table) for table in survey.added]
    if added and intended.live:
        session.lock_exclusively(added, readers=True)
    if exists:
        catalog.hold_writers()
    catalog.begin_maintenance()
    if intended.converts:
        catalog = going_live.convert(catalog, author)
    if not added:
        return catalog.name
    if not catalog.live:
        session.lock_exclusively(added)
    # Until those locks were held, the tables could still change.
    intended, survey = historize_plan.planned(session, catalog.name, intended.tables, not_subtypes, live=live)
    if not exists:
        _found(catalog)
    restructure.enact(catalog, survey, tr("Historize {tables}", tables=listing(intended.tables)), author)
    return catalog.name


def _found(catalog: Catalog) -> None:
    if catalog.live:
        catalog.session.run(sql("CREATE SCHEMA {home}", home=catalog.home))
    own_tables.create(catalog)
    if catalog.live:
        installing.create_tables(catalog)
    history_guards.guard_catalog(catalog)
    branches.register(catalog, TRUNK, start=1, origin=None)
