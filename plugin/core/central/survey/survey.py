"""Comparing the real tables with the recorded layout. Nothing here writes.

Historize, adding a table, changing a column and recording an administrator's ALTER TABLE are all the same job:
survey the tables, then have `restructure.enact` make the repository match.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from ...model.errors import InvalidInputError, StructureChangedError
from ...model.layout import Layout, Table
from ...model.text import listing, tr
from ..catalog.catalog import Catalog
from ..server import introspection
from .findings import Survey
from .live_surveyor import LiveSurveyor
from .surveyor import Surveyor


def require_recorded(catalog: Catalog, tables: Iterable[Table]) -> Survey:
    """Refuse to work on tables that no longer are what the layout says."""
    part = replace(catalog.layout, tables=tuple(tables), links=())
    # A trigger of one live table can write any other.
    part = catalog.layout if catalog.live and part.tables else part
    survey = surveyed(catalog, part) if part.tables else Survey(part, part)
    require_unaltered(survey)
    return survey


def require_unaltered(survey: Survey) -> None:
    if survey.unfit:
        remedy = tr("The tables' owner must undo that. Your edits are safe meanwhile.")
        raise InvalidInputError(" ".join([*survey.unfit, remedy]))
    if differences := survey.differences():
        raise StructureChangedError(
            tr(
                "The tables were altered outside Geostrata: {differences}. Their owner records that with "
                '"Record table changes" in QGIS, or "geostrata refresh". Your edits are safe meanwhile.',
                differences=listing(differences),
            )
        )


def surveyed(
    catalog: Catalog, before: Layout, adding: Collection[int] = (), renewed: Collection[tuple[int, int]] = ()
) -> Survey:
    """Survey the tables of `before`, and the tables with the oids `adding` as new members.

    The live columns that are `renewed`, by table id and column id, count as other ones than were recorded.
    """
    if former := next((table.schema for table in before.versioned if table.schema != catalog.schema), None):
        raise InvalidInputError(tr("This schema was historized as {schema}. Give it that name again.", schema=former))
    if catalog.live:
        return LiveSurveyor(catalog, before, renewed).survey(adding)
    prefixes = [branch.prefix for branch in catalog.all_branches.values()]
    views = [table.name for table in before.versioned]
    sources = introspection.view_sources(catalog.session, catalog.trunk.head_schema, views) if views else {}
    return Surveyor(catalog.session, before, prefixes, sources).survey(adding)
