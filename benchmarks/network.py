"""Round trips to the server, counted by a relay."""

from __future__ import annotations

from geostrata import WorkingCopy
from support.wire import Wire

from .data import Site, edit


def round_trips(site: Site) -> None:
    for live in (False, True):
        _count(site, live=live)


def _count(site: Site, *, live: bool) -> None:
    with site.twin() as twin:
        repository = twin.repository.historize(live=live)
        writer, reader = (repository.checkout(site.new_file()).path for _ in range(2))
        for changes in (1, 1000, 100_000):
            edit(writer, f"UPDATE parcels_view SET area = area + 1 WHERE id <= {changes}")
            with Wire(twin.dsn) as committing, Wire(twin.dsn) as updating:
                WorkingCopy(writer, dsn=committing.dsn).commit("Count")
                WorkingCopy(reader, dsn=updating.dsn).update()
            counts = f"commit {committing.round_trips}, update {updating.round_trips}"
            print(f"| Round trips, {changes:,} changes{', live' * live} | {counts} | | |")
