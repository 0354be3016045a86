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
from ..model.history import TRUNK, LayerQuery
from ..model.layout import Layout
from ..model.text import tr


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
