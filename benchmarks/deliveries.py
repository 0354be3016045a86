"""Importing a delivery of which a hundredth differs."""

from __future__ import annotations

import subprocess
from functools import partial
from pathlib import Path

from geostrata import WorkingCopy

from .data import Site
from .measuring import measured, measured_command, median, report


def monthly_dump(site: Site, size: int, runs: int) -> None:
    """A third each of the differences are in a field, in the shape, and in new features."""
    with site.twin() as twin:
        repository, path = twin.repository.historize(live=True), site.new_file()
        measured(partial(repository.checkout, path))
        measured(repository.unhistorize)
        twin.run(
            f"""UPDATE land.parcels SET owner = 'Sold' WHERE id % 300 = 0;
                UPDATE land.parcels SET geom = ST_Translate(geom, 1, 1) WHERE id % 300 = 100;
                UPDATE land.parcels SET id = id + {size} WHERE id % 300 = 200"""
        )
        files = {"GeoPackage": site.new_file("gpkg"), "shapefile": site.new_file("shp")}
        for file in files.values():
            query = "SELECT id + 0 AS id, district, owner, area, surveyed, built, geom FROM land.parcels"
            subprocess.run(["ogr2ogr", str(file), f"PG:{twin.dsn}", "-sql", query, "-nln", "parcels"], check=True)
    for label, file in files.items():
        ours, theirs = [], []
        for _ in range(runs):
            ours.append(measured(partial(_import, path, file, size)))
            measured(WorkingCopy(path).discard)
            again = site.new_file(file.suffix[1:])
            theirs.append(measured_command(["ogr2ogr", str(again), str(file)]))
            for part in again.parent.glob(f"{again.stem}.*"):
                part.unlink()
        report(
            f"Import {size:,} polygons, 1% different, from a {label}", median(ours), "`ogr2ogr` copy", median(theirs)
        )
    path.unlink()


def _import(path: Path, file: Path, size: int) -> None:
    counts = WorkingCopy(path).import_delivery("parcels", file).counts
    if abs(counts.total - size / 100) > 3:
        raise RuntimeError(f"The import found {counts}.")
