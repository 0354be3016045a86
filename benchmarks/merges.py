"""Merge, revert and diff when every feature has changed."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path

from geostrata import Proposal

from .data import SCHEMA, Site, edit
from .measuring import Cost, measured, measured_command


def costs(site: Site) -> dict[str, Cost]:
    with site.twin() as twin:
        repository, path = twin.historize(), site.new_file()
        start = repository.create_branch("plan").head
        measured(partial(_sell_all, twin, path))
        path.unlink()
        twin.rest()
        command = [str(Path(sys.executable).with_name("geostrata")), "diff", twin.dsn, SCHEMA, str(start), "plan"]
        found = {"Diff": measured_command(command), "Merge": measured(repository.merge("plan").apply)}
        twin.rest()
        return {**found, "Revert": measured(repository.revert("trunk").apply)}


def costs_with_a_conflict(site: Site) -> dict[str, Cost]:
    with site.twin() as twin:
        repository, path, other = twin.historize(), site.new_file(), site.new_file()
        repository.create_branch("plan")
        measured(partial(_sell_all, twin, path))
        path.unlink()
        copy = repository.checkout(other, features={"parcels": ["1"]})
        edit(other, "UPDATE parcels_view SET owner = 'Kept'")
        copy.commit("An heir")
        twin.rest()
        merge = repository.merge("plan")
        return {
            "Preview": measured(partial(merge.preview, limit=1000)),
            "Merge": measured(partial(_take_theirs, merge)),
        }


def _take_theirs(merge: Proposal) -> None:
    if merge.apply(take="theirs").conflicts != 1:
        raise RuntimeError("The merge did not have its conflict")


def _sell_all(site: Site, path: Path) -> None:
    copy = site.repository.checkout(path, branch="plan")
    edit(path, "UPDATE parcels_view SET owner = 'Sold'")
    copy.commit("Sales")
