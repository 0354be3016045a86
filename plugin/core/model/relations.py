"""Relations that only the user's project knows, as links that do nothing but carry provisional keys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from . import layer_fields, names
from .errors import InvalidInputError
from .layer_fields import Field
from .layout import Layout, Link, Table
from .scope import Relation
from .text import tr


def added(layout: Layout, relations: Iterable[Relation]) -> Layout:
    """The layout with those of the relations that it can use, and does not have yet."""
    for relation in relations:
        for link in list(_as_links(layout, relation)):
            if not _known(layout, link) and not _circular(layout, link):
                layout = layout.with_relations([*layout.relations, link])
    return layout


def of_layout(layout: Layout) -> list[Relation]:
    """Its relations, under today's names."""
    found = []
    for link in layout.relations:
        (table, target), (columns, target_columns) = layout.ends(link), layout.paired_names(link)
        found.append(Relation(table.name, tuple(columns), target.name, tuple(target_columns)))
    return found


def require_usable(layout: Layout, relation: Relation) -> None:
    """For a relation that someone typed, where `added` would pass over a mistake."""
    for typed, columns in ((relation.table, relation.columns), (relation.target, relation.target_columns)):
        table = names.pick(typed, _tables(layout), tr("versioned table"))
        for column in columns:
            names.pick(column, _fields(layout, table), tr("column"))


def _as_links(layout: Layout, relation: Relation) -> Iterator[Link]:
    """One link, unless a subtype's columns are stored at several levels."""
    if not relation.columns or len(relation.columns) != len(relation.target_columns):
        raise InvalidInputError(
            tr(
                "The relation from {table} to {target} needs as many columns at one end as at the other.",
                table=relation.table,
                target=relation.target,
            )
        )
    mine = _found(layout, relation.table, relation.columns)
    theirs = _found(layout, relation.target, relation.target_columns)
    by_ends: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for a, b in zip(mine, theirs):
        by_ends.setdefault((a.holder.id, b.holder.id), []).append((a.source.id, b.source.id))
    for (table, target), pairs in by_ends.items():
        columns, target_columns = zip(*sorted(pairs))
        yield Link("", table, columns, target, target_columns)


def _found(layout: Layout, typed: str, columns: Iterable[str]) -> list[Field]:
    """All of these fields, or none."""
    table = names.match(typed, _tables(layout))
    found = [names.match(column, _fields(layout, table)) for column in columns] if table else []
    return [field for field in found if field] if all(found) else []


def _tables(layout: Layout) -> dict[str, Table]:
    return {table.name: table for table in layout.versioned}


def _fields(layout: Layout, table: Table) -> dict[str, Field]:
    return {f.column.name: f for f in layer_fields.fields(layout, table) if f.stored and not f.column.space}


def _known(layout: Layout, link: Link) -> bool:
    def ends(one: Link) -> object:
        return one.table, one.target, set(zip(one.columns, one.target_columns))

    return ends(link) in map(ends, (*layout.links, *layout.relations))


def _circular(layout: Layout, link: Link) -> bool:
    """Whether a column would take its keys from itself, as with a link that is given backwards."""
    target = layout.by_id[link.target]
    return any((link.table, mine.id) in layout.key_trail(target, theirs) for mine, theirs in layout.pairs(link))
