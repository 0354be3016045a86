"""Historize and branch, beside doing the same by updating every row."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from .data import Site, edit
from .measuring import measured, median, report

_COLUMNS = "ADD {0}_rev_begin integer, ADD {0}_rev_end integer, ADD {0}_parent bigint, ADD {0}_child bigint"
_HISTORIZE = f"""
    ALTER TABLE land.parcels DROP CONSTRAINT parcels_pkey, ADD versioning_id bigserial PRIMARY KEY,
    {_COLUMNS.format("trunk")};
    UPDATE land.parcels SET trunk_rev_begin = 1"""
_BRANCH = f"""
    SET geostrata.maintenance = on;
    ALTER TABLE land.parcels DISABLE TRIGGER USER, {_COLUMNS.format("peer")};
    UPDATE land.parcels SET peer_rev_begin = 3 WHERE trunk_rev_end IS NULL"""


def historize_and_branch(site: Site, label: str, runs: int) -> None:
    costs = {name: [] for name in ("historize", "peer historize", "branch", "peer branch")}
    for _ in range(runs):
        with site.twin() as twin:
            costs["peer historize"].append(measured(partial(twin.run, _HISTORIZE)))
        with site.twin() as twin:
            costs["historize"].append(measured(twin.repository.historize))
            path = site.new_file()
            measured(partial(_end_one_in_a_hundred, twin, path))
            path.unlink()
            twin.rest()
            costs["branch"].append(measured(partial(twin.repository.create_branch, "plan")))
            twin.rest()
            costs["peer branch"].append(measured(partial(twin.run, _BRANCH)))
    found = {name: median(each) for name, each in costs.items()}
    report(f"Historize, {label}", found["historize"], "add key and columns, update all", found["peer historize"])
    report(f"Branch, {label}, 1% ended", found["branch"], "add columns, update all", found["peer branch"])


def _end_one_in_a_hundred(site: Site, path: Path) -> None:
    copy = site.repository.checkout(path)
    edit(path, "UPDATE parcels_view SET owner = 'Sold' WHERE id % 100 = 0")
    copy.commit("Sales")
