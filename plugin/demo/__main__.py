"""`make demo`: Geostrata on Natural Earth's countries and provinces, on a server that goes when the demo ends."""

from __future__ import annotations

import argparse
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from ..core.model.errors import GeostrataError
from . import desktop, sample, story
from .cluster import Cluster, ClusterError


def demo(screenshot: Path) -> None:
    print("Starting a private PostGIS server, and loading the countries and provinces of the world.", flush=True)
    with Cluster({"fsync": "off"}) as cluster, tempfile.TemporaryDirectory(prefix="geostrata-demo-") as scratch:
        folder, dsn = Path(scratch), cluster.create_database("demo")
        repository = sample.make_repository(dsn)
        copies = [str(folder / "field.sqlite"), str(folder / "office.sqlite")]
        if desktop.has_display():
            survey = sample.make_overlap(repository, folder / "survey.sqlite")
            for path in copies:
                repository.checkout(path)
            print("QGIS opens with two working copies, office and field. Edit one, commit, then update the other.")
            print("In a third, survey, two new areas overlap. Click Resolve conflicts to see that.")
            print("Everything is deleted when you close QGIS.", flush=True)
            desktop.run_qgis(folder, dsn, _startup([str(survey.path), *copies], None), unseen=False)
            return
        story.tell(dsn, folder)
        screenshot.parent.mkdir(parents=True, exist_ok=True)
        if desktop.run_qgis(folder, dsn, _startup(copies, str(screenshot)), unseen=True):
            raise story.StoryError("QGIS saved no screenshot:\n" + (folder / "qgis.log").read_text(encoding="utf-8"))
        print(f"\nThere is no display, so here is a screenshot of QGIS: {screenshot}")


def _startup(copies: list[str], screenshot: str | None) -> str:
    return f"from geostrata.plugin.demo import scene\nscene.open_copies({copies!a}, {screenshot!a})\n"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m geostrata.plugin.demo", description=__doc__)
    parser.add_argument(
        "--screenshot", type=Path, default=Path("build/demo.png"), help="where it goes without a display"
    )
    # Ending through an exception closes QGIS and removes the files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        demo(parser.parse_args().screenshot.absolute())
    except (ClusterError, FileNotFoundError, GeostrataError, story.StoryError, subprocess.TimeoutExpired) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
