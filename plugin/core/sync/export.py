"""Saving layers of a repository as a GeoPackage."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..central.catalog.catalog import Catalog
from ..central.reading import layer_queries, snapshots
from ..formats import geopackage
from ..local.file.naming import local_tables
from ..local.file.new_file import new_database
from ..model.errors import InvalidInputError
from ..model.history import TRUNK, LayerQuery
from ..model.layout import Column, Kind, Layout, Space, Table
from ..model.spatial_rules import Breach
from ..model.text import tr
from ..model.values import in_transit


def export(catalog: Catalog, queries: Sequence[LayerQuery], path: Path) -> None:
    progress, tables = catalog.session.progress, tuple(layer.table for layer in queries)
    # A name means the same table in every export, whichever others are left out.
    every = {table.id: replace(table, related=()) for table in (*catalog.layout.versioned, *tables)}
    named = local_tables(Layout(0, tuple(every.values())), TRUNK)
    names = geopackage.layer_names(list(named.values()))
    with new_database(path) as db:
        geopackage.begin(db, snapshots.coordinate_systems(catalog, tables))
        for done, layer in enumerate(queries):
            progress.report(tr("Exporting {table}", table=layer.table.name), done / len(queries))
            geopackage.add(
                db, named[layer.table.id], names[layer.table.id], layer.extras, layer_queries.rows(catalog, layer)
            )
        catalog.session.confirm_reads()
        progress.point_of_no_return()


def export_breaches(catalog: Catalog, breaches: Sequence[Breach], path: Path) -> None:
    """A layer of places for each table that has rules."""
    ruled = [_of_places(table) for table in catalog.layout.versioned if table.spatial_rules]
    if not ruled:
        raise InvalidInputError(tr("{schema} has no spatial rules.", schema=catalog.name))
    named = local_tables(Layout(0, tuple(ruled)), TRUNK)
    names = geopackage.layer_names(list(named.values()))
    with new_database(path) as db:
        geopackage.begin(db, snapshots.coordinate_systems(catalog, ruled))
        for table in ruled:
            rows = [(in_transit(b.place), b.key, b.rule, b.problem) for b in breaches if b.table == table.name]
            geopackage.add(db, named[table.id], names[table.id], ("feature", "rule", "problem"), iter([rows]))
        catalog.session.progress.point_of_no_return()


def _of_places(table: Table) -> Table:
    shapes = table.by_id[table.spatial_rules[0].column].space
    space = Space("GEOMETRY", "", shapes.srid if shapes else 0, declared=True)
    return Table(
        table.id, table.schema, table.name, (Column(1, "place", "geometry", "geometry", Kind.GEOMETRY, space=space),)
    )
