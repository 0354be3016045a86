"""Prints the table of `help/speed.md`. Name groups of cases to run only those."""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from geostrata.plugin.demo.cluster import Cluster
from geostrata.plugin.demo.world import load_world

from . import daily, deliveries, drawing, live, network, panel, structure, transfers
from .data import SCHEMA, Site
from .measuring import Cost, measured, report

SMALL, LARGE = 100_000, 1_000_000
SHORT_RUNS = 15
GROUPS = ("checkout", "daily", "bulk", "import", "structure", "live", "drawing", "network", "scale")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--runs", type=int, default=3, help="how often each long case runs")
    options = parser.parse_args()
    print("| Case | Geostrata | Peer | Ratio |\n|---|---|---|---|")
    # Default settings otherwise, so every commit is flushed to disk.
    with Cluster({"max_wal_size": "4GB"}) as cluster, tempfile.TemporaryDirectory(prefix="geostrata-") as folder:
        sites: dict[object, Site] = {}

        def site(content: object) -> Site:
            if content not in sites:
                sites[content] = made = Site(cluster, f"data_{content}", Path(folder))
                cluster.create_database(made.name)
                if content == "world":
                    measured(lambda: load_world(made.dsn))
                elif isinstance(content, int):
                    made.fill(content)
            return sites[content]

        for group in options.groups or GROUPS:
            run(group, site, options.runs)


def run(group: str, site: Callable[[object], Site], runs: int) -> None:
    if group == "checkout":
        for size in (SMALL, LARGE):
            transfers.checkout(site(size), SCHEMA, ["districts", "parcels"], f"{size:,} polygons", runs)
        transfers.checkout(site("world"), "world", ["countries", "provinces"], "Natural Earth", SHORT_RUNS)
    elif group == "daily":
        report_daily(*daily.costs({size: site(size) for size in (SMALL, LARGE)}, SHORT_RUNS))
    elif group == "bulk":
        transfers.bulk(site(200_000), 100_000, runs)
        transfers.bulk(site(200_000), 200_000, runs)
    elif group == "import":
        deliveries.monthly_dump(site(LARGE), LARGE, runs)
    elif group == "structure":
        for size in (SMALL, LARGE):
            structure.historize_and_branch(site(size), f"{size:,} polygons", runs)
    elif group == "live":
        for size in (SMALL, LARGE):
            live.direct_edits(site(size), size, runs)
    elif group == "drawing":
        drawing.draw(site(SMALL))
    elif group == "network":
        network.round_trips(site(SMALL))
    else:
        panel.many_of_everything(site("empty"), SHORT_RUNS)


def report_daily(small: dict[str, Cost], large: dict[str, Cost]) -> None:
    for name in ("Status", "Commit", "Update", "Diff", "Merge", "Edit", "Edit a field", "Insert"):
        report(f"{name}, 1,000 changes in 1,000,000", large[name], "in 100,000", small[name])
    report("Status, 1,000 changes in 1,000,000", large["Status"], "pygeodiff", large["pygeodiff"])
    for name in ("Edit", "Edit a field", "Insert"):
        report(f"{name} 1,000 in 1,000,000", large[name], "insert into a plain indexed table", large["plain insert"])
    report("Edit 1,000 in 1,000,000", large["Edit"], "the same edits of a plain indexed table", large["plain edit"])


main()
