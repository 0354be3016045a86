"""Adding a link between versioned tables, which PostgreSQL cannot do: their keys repeat in their versions."""

from __future__ import annotations

from dataclasses import replace

from ...model import names
from ...model.errors import InvalidInputError
from ...model.history import Revision
from ...model.layout import Column, Link, Reaction, Table
from ...model.text import tr
from ..catalog.catalog import Catalog
from ..survey.survey import surveyed
from . import constraints, restructure

_REACTIONS = {
    reaction.value.lower(): reaction for reaction in (Reaction.NO_ACTION, Reaction.CASCADE, Reaction.SET_NULL)
}
_WIDEST = {"smallint": "bigint", "integer": "bigint", "character varying": "text"}


def add(catalog: Catalog, table: Table, typed: str, target: Table, on_delete: str, author: str | None) -> Revision:
    """Link a column to the target's primary key. The link follows when that key changes."""
    column, reaction = table.column(typed), names.pick(on_delete, _REACTIONS, tr("action"))
    if len(target.key) != 1 or not _comparable(column, target.key[0]):
        raise InvalidInputError(
            tr("{target} needs a primary key of one column, of the type {type}.", target=target.name, type=column.type)
        )
    if reaction is Reaction.SET_NULL and column.required:
        raise InvalidInputError(tr("{column} needs a value.", column=column.name))
    label = names.fitted(f"{table.name}_{column.name}", "_fkey")
    if any(link.columns == (column.id,) or link.name == label for link in catalog.layout.links_from(table)):
        raise InvalidInputError(tr("{column} is a link already.", column=column.name))
    link = Link(label, table.id, (column.id,), target.id, (target.key[0].id,), reaction, Reaction.CASCADE)
    catalog.lock_tables([table, target], catalog.branches)
    if catalog.live:
        live = replace(catalog.layout, tables=tuple(replace(end, schema=catalog.name) for end in (table, target)))
        catalog.session.run(*constraints.restore_link(live, link))
        survey = surveyed(catalog, catalog.layout)
    else:
        constraints.index_link(catalog.session, table, link)
        survey = surveyed(catalog, replace(catalog.layout, links=(*catalog.layout.links, link)))
    message = tr("Table changes: {changes}", changes=tr("there is a new link {link}", link=label))
    rev = restructure.enact(catalog, survey, message, author)
    if catalog.live:
        restructure.require_targets(catalog, survey.before)
    return catalog.revision(rev)


def _comparable(column: Column, key: Column) -> bool:
    return _WIDEST.get(column.base_type, column.base_type) == _WIDEST.get(key.base_type, key.base_type)
