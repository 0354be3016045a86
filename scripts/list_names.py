"""Writes tests/promises/names/COMMIT.txt: all that programs can rely on in the release made from that commit."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from geostrata.plugin.demo.cluster import Cluster

TESTS = Path(__file__).resolve().parents[1] / "tests"
LISTING = """
    import os
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from qgis.core import QgsApplication
    from support import promised_json, promised_names

    application = QgsApplication([], False, {folder!r})
    sections = dict(
        Python=promised_names.python_names(),
        Commands=promised_names.command_names(),
        JSON=promised_json.json_names(Database({dsn!r}, Path({folder!r}))),
        Processing=promised_names.algorithm_names(),
    )
    print(promised_names.written(sections))
"""


def main(commit: str) -> None:
    sys.path.insert(0, str(TESTS))
    from support.promised_names import LISTS
    from support.released import unpacked

    with tempfile.TemporaryDirectory() as folder, Cluster() as cluster:
        run = unpacked(commit, Path(folder))
        text = run(LISTING.format(dsn=cluster.create_database("names"), folder=folder))
    (LISTS / f"{commit}.txt").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("Usage: list_names.py COMMIT")
    main(sys.argv[1])
