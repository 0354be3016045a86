"""Drawing a map window in QGIS, with ten versions of every feature stored."""

from __future__ import annotations

import subprocess
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from .data import PER_ROW, SPACING, Site, edit
from .measuring import Stopwatch, measured_parts, report, start_qgis

VERSIONS = 10
FRAMES = 101
# About 2,000 parcels.
_WINDOW = (PER_ROW * SPACING / 2, 200, PER_ROW * SPACING / 2 + 1000, 1000)


def draw(site: Site) -> None:
    plain_file, path = site.new_file(), site.new_file()
    options = ["-f", "SQLite", "-dsco", "SPATIALITE=YES", "-lco", "GEOMETRY_NAME=geom", "-nln", "parcels"]
    subprocess.run(["ogr2ogr", *options, str(plain_file), f"PG:{site.dsn}", "land.parcels"], check=True)
    with site.twin() as twin:
        copy = twin.repository.historize().checkout(path)
        for version in range(1, VERSIONS):
            edit(path, f"UPDATE parcels_view SET area = {version}")
            copy.commit("Resurvey")
        twin.rest()
        past = next(layer for layer in twin.repository.revision_layers(VERSIONS // 2) if layer.table.geometries)
        sources = {
            "working copy": ("spatialite", f"dbname='{path}'", "", "parcels_view", "versioning_fid"),
            "plain SpatiaLite table": ("spatialite", f"dbname='{plain_file}'", "", "parcels", ""),
            "head": ("postgres", twin.dsn, "land_trunk_rev_head", "parcels", "versioning_id"),
            "past revision": ("postgres", twin.dsn, "", f"({past.sql})", past.key),
            "plain PostGIS table": ("postgres", site.dsn, "land", "parcels", "id"),
        }
        costs = measured_parts(partial(_frames, site.folder, sources))
    for name, peer in (("working copy", "SpatiaLite"), ("head", "PostGIS"), ("past revision", "PostGIS")):
        report(f"Draw a window, {name}", costs[name], f"plain {peer} table", costs[f"plain {peer} table"])


def _frames(profile: Path, sources: Mapping[str, tuple[str, str, str, str, str]], watch: Stopwatch) -> None:
    """The layers take turns, so that a slow spell of the machine meets them all."""
    start_qgis(profile)
    from qgis.core import QgsDataSourceUri, QgsMapRendererSequentialJob, QgsMapSettings, QgsRectangle, QgsVectorLayer
    from qgis.PyQt.QtCore import QSize

    layers, settings = [], QgsMapSettings()
    for name, (provider, connection, schema, table, key) in sources.items():
        uri = QgsDataSourceUri(connection)
        uri.setDataSource(schema, table, "geom", "", key)
        layers.append(QgsVectorLayer(uri.uri(), name, provider))
    if len({len(list(layer.getFeatures(QgsRectangle(*_WINDOW)))) or layer.name() for layer in layers}) > 1:
        raise RuntimeError("The layers do not show the same features")
    settings.setExtent(QgsRectangle(*_WINDOW))
    settings.setOutputSize(QSize(1000, 800))
    for layer in layers * FRAMES:
        settings.setLayers([layer])
        job = QgsMapRendererSequentialJob(settings)
        with watch.timing(layer.name()):
            job.start()
            job.waitForFinished()
