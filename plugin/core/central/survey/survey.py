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
from .findings import Survey
from .live_surveyor import LiveSurveyor
from .surveyor import Surveyor


def require_recorded(catalog: Catalog, tables: Iterable[Table]) -> None:
    """Refuse to work on tables that no longer are what the layout says. A transaction looks at each once."""
    recorded(catalog, [table for table in tables if catalog.unaltered.get(table.id) != table])


def recorded(catalog: Catalog, tables: Collection[Table]) -> Survey:
    """A survey of these tables, which must be what the layout says."""
    part = replace(catalog.layout, tables=tuple(tables), links=())
    part = _with_neighbours(catalog, part) if catalog.live else part
    survey = surveyed(catalog, part) if part.tables else Survey(part, part)
    if catalog.live and survey.differences():
        # Only the whole tells whether a neighbour is gone or has another name.
        survey = surveyed(catalog, catalog.layout)
    require_unaltered(survey)
    catalog.unaltered.update({table.id: table for table in tables})
    return survey


def _with_neighbours(catalog: Catalog, part: Layout) -> Layout:
    """Live tables keep their foreign keys. The tables at the other ends count as plain, so the survey stops there."""
    layout, chosen = catalog.layout, {table.id for table in part.versioned}
    links = tuple(link for link in layout.links if chosen & {link.table, link.target})
    others = {end for link in links for end in (link.table, link.target)} - part.by_id.keys()
    plain = [
        replace(table, versioned=False, schema=catalog.name) if table.versioned else table
        for table in layout.tables
        if table.id in others
    ]
    return replace(part, tables=(*part.tables, *plain), links=links)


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
    return Surveyor(catalog.session, before, prefixes, catalog.trunk.head_schema).survey(adding)
