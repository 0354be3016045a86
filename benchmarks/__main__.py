"""Prints the table of `help/speed.md`. Name groups of cases to run only those; `huge` runs only then."""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from geostrata.plugin.demo.cluster import Cluster
from geostrata.plugin.demo.world import load_world

from . import (
    daily,
    deliveries,
    drawing,
    live,
    many_tables,
    merges,
    network,
    panel,
    rules,
    sizing,
    structure,
    team,
    transfers,
)
from .data import SCHEMA, Site
from .measuring import Cost, measured, report

SMALL, MEDIUM, LARGE, HUGE = 100_000, 200_000, 1_000_000, 10_000_000
SHORT_RUNS = 15
Sites = Callable[[object], Site]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--runs", type=int, default=3, help="how often each long case runs")
    parser.add_argument("--live", action="store_true", help="use live tables where a group does not try both ways")
    options = parser.parse_args()
    print("| Case | Geostrata | Peer | Ratio |\n|---|---|---|---|")
    # Default settings otherwise, so every commit is flushed to disk.
    with Cluster({"max_wal_size": "4GB"}) as cluster, tempfile.TemporaryDirectory(prefix="geostrata-") as folder:
        sites: dict[object, Site] = {}

        def site(content: object) -> Site:
            if content not in sites:
                sites[content] = made = Site(cluster, f"data_{content}", Path(folder), options.live)
                cluster.create_database(made.name)
                if content == "world":
                    measured(lambda: load_world(made.dsn))
                elif isinstance(content, int):
                    made.fill(content)
            return sites[content]

        for group in options.groups or [group for group in GROUPS if group != "huge"]:
            GROUPS[group](site, options.runs)


def checkouts(site: Sites, runs: int) -> None:
    for size in (MEDIUM, LARGE):
        transfers.checkout(site(size), SCHEMA, ["districts", "parcels"], f"{size:,} polygons", runs)
    transfers.checkout(site("world"), "world", ["countries", "provinces"], "Natural Earth", SHORT_RUNS)


def bulk_edits(site: Sites, runs: int) -> None:
    for changes in (SMALL, MEDIUM):
        transfers.bulk(site(MEDIUM), changes, runs)


def structures(site: Sites, runs: int) -> None:
    for size in (SMALL, LARGE):
        structure.historize_and_branch(site(size), f"{size:,} polygons", runs)


def direct_edits(site: Sites, runs: int) -> None:
    for size in (SMALL, LARGE):
        live.direct_edits(site(size), size, runs)


def big_merges(site: Sites, _runs: int) -> None:
    small, large = (merges.costs(site(size)) for size in (SMALL, LARGE))
    for name, cost in large.items():
        report(f"{name} {LARGE:,} changes", cost, f"{SMALL:,}", small[name])


def disputed_merges(site: Sites, _runs: int) -> None:
    small, large = (merges.costs_with_a_conflict(site(size)) for size in (SMALL, LARGE))
    for name, cost in large.items():
        report(f"{name} {LARGE:,} changes and a conflict", cost, f"{SMALL:,}", small[name])


def report_daily(small: dict[str, Cost], large: dict[str, Cost]) -> None:
    for name in ("Status", "Commit", "Update", "Diff", "Merge", "Edit", "Edit a field", "Insert"):
        report(f"{name}, 1,000 changes in 1,000,000", large[name], "in 100,000", small[name])
    report("Status, 1,000 changes in 1,000,000", large["Status"], "pygeodiff", large["pygeodiff"])
    for name in ("Edit", "Edit a field", "Insert"):
        report(f"{name} 1,000 in 1,000,000", large[name], "insert into a plain indexed table", large["plain insert"])
    report("Edit 1,000 in 1,000,000", large["Edit"], "the same edits of a plain indexed table", large["plain edit"])


GROUPS: dict[str, Callable[[Sites, int], None]] = {
    "checkout": checkouts,
    "daily": lambda site, _: report_daily(*daily.costs({size: site(size) for size in (SMALL, LARGE)}, SHORT_RUNS)),
    "bulk": bulk_edits,
    "merges": big_merges,
    "conflict": disputed_merges,
    "team": lambda site, runs: team.commits(site(10_000), runs),
    "import": lambda site, runs: deliveries.monthly_dump(site(LARGE), LARGE, runs),
    "rules": lambda site, _: rules.commits(site("empty"), (SMALL, LARGE), SHORT_RUNS),
    "structure": structures,
    "live": direct_edits,
    "drawing": lambda site, _: drawing.draw(site(SMALL)),
    "network": lambda site, _: network.round_trips(site(SMALL)),
    "tables": lambda site, runs: many_tables.checkout_and_commit(site("empty"), runs),
    "scale": lambda site, _: panel.many_of_everything(site("empty"), SHORT_RUNS),
    "huge": lambda site, _: sizing.once_through(site(HUGE), HUGE),
}

main()
