"""One run through a repository's life at a size that is too slow to repeat. The manual's sizing rests on it."""

from __future__ import annotations

from functools import partial

from geostrata import WorkingCopy

from .data import SCHEMA, Site, edit
from .measuring import measured, report

CHANGES = 1000


def once_through(site: Site, size: int) -> None:
    path, plain = site.new_file(), site.size(SCHEMA)
    report(f"Historize {size:,}", measured(site.historize))
    site.rest()
    stored = site.size(SCHEMA) + site.size(f"{SCHEMA}_versions")
    report(f"Check out {size:,}", measured(partial(site.repository.checkout, path)))
    sizes = f"repository {stored / 1e6:.0f} MB, working copy {path.stat().st_size / 1e6:.0f} MB"
    print(f"| Size, {size:,} | {sizes} | plain tables: {plain / 1e6:.0f} MB | |")
    edit(path, f"UPDATE parcels_view SET owner = 'Sold' WHERE id % {size // CHANGES} = 0")
    report(f"Commit {CHANGES:,} changes in {size:,}", measured(partial(WorkingCopy(path).commit, "Sales")))
    path.unlink()
    report(f"Branch {size:,}", measured(partial(site.repository.create_branch, "plan")))
