"""Drawing a map window in QGIS, with ten versions of every feature stored."""

from __future__ import annotations

import os
import statistics
import subprocess
import time
from functools import partial

from .data import PER_ROW, SPACING, Site, edit
from .measuring import measured, report

VERSIONS = 10
FRAMES = 15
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
        plain = measured(partial(_frame, "postgres", site.dsn, "land", "parcels", "id"))
        cases = {
            "working copy": (
                measured(partial(_frame, "spatialite", f"dbname='{path}'", "", "parcels_view", "versioning_fid")),
                measured(partial(_frame, "spatialite", f"dbname='{plain_file}'", "", "parcels", "")),
            ),
            "head": (
                measured(partial(_frame, "postgres", twin.dsn, "land_trunk_rev_head", "parcels", "versioning_id")),
                plain,
            ),
            "past revision": (measured(partial(_frame, "postgres", twin.dsn, "", f"({past.sql})", past.key)), plain),
        }
    for name, (ours, theirs) in cases.items():
        report(f"Draw a window, {name}", ours, "plain table", theirs)


def _frame(provider: str, connection: str, schema: str, table: str, key: str) -> float:
    """The median time of one frame. QGIS is imported here, so that only this process carries it."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from qgis.core import (
        QgsApplication,
        QgsDataSourceUri,
        QgsMapRendererSequentialJob,
        QgsMapSettings,
        QgsRectangle,
        QgsVectorLayer,
    )
    from qgis.PyQt.QtCore import QSize

    application = QgsApplication([], False)
    application.initQgis()
    uri = QgsDataSourceUri(connection)
    uri.setDataSource(schema, table, "geom", "", key)
    layer, settings, times = QgsVectorLayer(uri.uri(), "parcels", provider), QgsMapSettings(), []
    if not list(layer.getFeatures(QgsRectangle(*_WINDOW))):
        raise RuntimeError(f"Nothing to draw in {table}")
    settings.setLayers([layer])
    settings.setExtent(QgsRectangle(*_WINDOW))
    settings.setOutputSize(QSize(1000, 800))
    for _ in range(FRAMES):
        job, start = QgsMapRendererSequentialJob(settings), time.perf_counter()
        job.start()
        job.waitForFinished()
        times.append(time.perf_counter() - start)
    # Python must not destroy QGIS's objects; the process ends without that.
    _kept.extend([application, layer, job])
    return statistics.median(times)


_kept: list[object] = []
