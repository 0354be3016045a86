"""Regenerates the manual's pictures in help/images, by clicking through the demo in the real QGIS.

Usage: .venv/bin/python scripts/screenshots.py [FOLDER]
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from geostrata.plugin.demo import sample
from geostrata.plugin.demo.cluster import Cluster
from geostrata.plugin.demo.world import load_world

ROOT = Path(__file__).resolve().parent.parent


def main(images: Path) -> str | None:
    sys.path.append(str(ROOT / "tests"))
    from support.qgis_application import run_story

    images.mkdir(parents=True, exist_ok=True)
    with Cluster({"fsync": "off"}) as cluster, tempfile.TemporaryDirectory(prefix="geostrata-") as scratch:
        dsn = cluster.create_database("demo")
        sample.make_repository(dsn)
        load_world(dsn, "atlas")
        story = Path(__file__).resolve().with_name("screenshots_story.py")
        return run_story(Path(scratch), dsn, story, dsn, scratch, str(images))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).absolute() if sys.argv[1:] else ROOT / "help" / "images"))
