"""Drawing a map window in QGIS, with ten and with a hundred versions of its features stored."""

from __future__ import annotations

import subprocess
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from .data import PER_ROW, SPACING, Site, edit
from .measuring import Stopwatch, measured_parts, report, start_qgis

FEW, MANY = 10, 100
FRAMES = 101
# About 2,000 parcels.
_WINDOW = (PER_ROW * SPACING / 2, 200, PER_ROW * SPACING / 2 + 1000, 1000)
_AROUND_THE_WINDOW = f"id % {PER_ROW} BETWEEN 490 AND 560 AND id < 60 * {PER_ROW}"
# By name: the provider, the connection, the schema, the table and its key.
Sources = Mapping[str, tuple[str, str, str, str, str]]


def draw(site: Site) -> None:
    plain_file, path = site.new_file(), site.new_file()
    options = ["-f", "SQLite", "-dsco", "SPATIALITE=YES", "-lco", "GEOMETRY_NAME=geom", "-nln", "parcels"]
    subprocess.run(["ogr2ogr", *options, str(plain_file), f"PG:{site.dsn}", "land.parcels"], check=True)
    plain = {
        "plain SpatiaLite table": ("spatialite", f"dbname='{plain_file}'", "", "parcels", ""),
        "plain PostGIS table": ("postgres", site.dsn, "land", "parcels", "id"),
    }
    with site.twin() as twin:
        copy = twin.historize().checkout(path)

        def resurvey(versions: range, which: str) -> None:
            for version in versions:
                edit(path, f"UPDATE parcels_view SET area = {version} WHERE {which}")
                copy.commit("Resurvey")

        resurvey(range(1, FEW), "true")
        _compare(twin, path, plain, FEW // 2, f"{FEW} versions")
        resurvey(range(FEW, MANY), _AROUND_THE_WINDOW)
        _compare(twin, path, plain, MANY // 2, f"{MANY} versions")
        twin.repository.archive("trunk")
        _compare(twin, path, plain, MANY // 2, f"{MANY} versions, archived")


def _compare(site: Site, path: Path, plain: Sources, rev: int, label: str) -> None:
    site.rest()
    past = next(layer for layer in site.repository.revision_layers(rev) if layer.table.geometries)
    sources = {
        "working copy": ("spatialite", f"dbname='{path}'", "", "parcels_view", "versioning_fid"),
        "head": ("postgres", site.dsn, "land_trunk_rev_head", "parcels", "versioning_id"),
        "past revision": ("postgres", site.dsn, "", f"({past.sql})", past.key),
    }
    costs = measured_parts(partial(_frames, site.folder, {**sources, **plain}))
    for name, peer in (("working copy", "SpatiaLite"), ("head", "PostGIS"), ("past revision", "PostGIS")):
        report(f"Draw a window, {name}, {label}", costs[name], f"plain {peer} table", costs[f"plain {peer} table"])


def _frames(profile: Path, sources: Sources, watch: Stopwatch) -> None:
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
