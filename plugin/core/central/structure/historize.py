"""Turning plain tables into a repository, or adding them to one."""

from __future__ import annotations

from collections.abc import Sequence

from ...model.errors import InvalidInputError
from ...model.history import TRUNK
from ...model.text import listing, tr
from ..catalog import own_tables
from ..catalog.catalog import Catalog
from ..catalog.naming import qualified
from ..guards import history_guards
from ..server import introspection
from ..server.session import Session
from . import branches, historize_plan, restructure


def historize(
    session: Session, typed_schema: str, tables: Sequence[str], not_subtypes: Sequence[str], author: str | None
) -> str:
    """Historize within the session's transaction. Returns the schema's exact name."""
    intended, survey = historize_plan.planned(session, typed_schema, tables, not_subtypes)
    if intended.blockers:
        heading = tr('"{schema}" cannot be historized yet:', schema=intended.schema)
        raise InvalidInputError("\n".join([heading, *intended.blockers]))

    catalog = Catalog(session, intended.schema)
    is_repository = introspection.schemas(session)[intended.schema]
    if is_repository:
        catalog.lock()
    catalog.begin_maintenance()
    session.lock_exclusively(list(map(qualified, survey.added)))
    # Until those locks were held, the tables could still change.
    intended, survey = historize_plan.planned(session, intended.schema, intended.tables, not_subtypes)
    if not is_repository:
        own_tables.create(catalog)
        history_guards.guard_catalog(catalog)
        branches.register(catalog, TRUNK, start=1, origin=None)
    restructure.enact(catalog, survey, tr("Historize {tables}", tables=listing(intended.tables)), author)
    return intended.schema
