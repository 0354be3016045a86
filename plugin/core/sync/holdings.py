"""The tables that a working copy is to hold: the repository's, within its scope, and its extras."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace

from ..central.catalog.catalog import Catalog
from ..central.reading import extras
from ..central.reading.extras import UnreadableError
from ..central.survey.survey import recorded
from ..model.layout import FIRST_EXTRA_ID, Layout, Table
from ..model.scope import Scope


@dataclass(frozen=True)
class Holdings:
    layout: Layout
    scope: Scope
    fresh: frozenset[int]  # the extras whose rows are to be read
    unreadable: dict[int, UnreadableError]  # these stay as they were, if the copy has them
    stamped: dict[int, set[int]]  # by table id, the columns that triggers stamp


def worked_out(catalog: Catalog, scope: Scope, before: Layout | None = None, *, refreshing: bool = True) -> Holdings:
    """`before` is what the copy holds so far. Without `refreshing`, its extras stay as they are."""
    before = before or Layout(0, ())
    versioned = {(s, table.name): table.id for table in catalog.layout.versioned for s in (catalog.name, table.schema)}
    if scope.tables:
        # Read as a plain table, a versioned one would show all its versions, or another branch.
        wanted = [versioned[place] for place in scope.extras if place in versioned]
        scope = replace(scope, tables=tuple(dict.fromkeys([*scope.tables, *wanted])))
    layout = scope.narrow(catalog.layout).with_relations(before.relations)
    survey = recorded(catalog, layout.tables)

    held = {*versioned, *((table.schema, table.name) for table in layout.tables)}
    tables, unreadable = [], {}
    for old in _so_far(before, [place for place in scope.extras if place not in held]):
        try:
            tables.append(extras.described(catalog, old) if refreshing else old)
        except UnreadableError as error:
            tables.append(old)
            unreadable[old.id] = error
    # One that was never read is not asked for again, since its name may be a mistake.
    given_up = {(table.schema, table.name) for table in tables if table.id in unreadable and not table.columns}
    return Holdings(
        replace(layout, tables=(*layout.tables, *(table for table in tables if table.columns))),
        replace(scope, extras=tuple(place for place in scope.extras if place not in given_up)),
        frozenset(table.id for table in tables if refreshing and table.id not in unreadable),
        unreadable,
        survey.stamped(),
    )


def _so_far(before: Layout, places: list[tuple[str, str]]) -> list[Table]:
    """The extras as the copy has them. A new one has no columns yet."""
    known = {(table.schema, table.name): table for table in before.tables if table.extra}
    ids = itertools.count(max((table.id + 1 for table in known.values()), default=FIRST_EXTRA_ID))
    return [known.get(place) or Table(next(ids), *place, (), versioned=False) for place in places]
