"""A commit of 1,000 reshaped parcels, with and without the rules valid and no-overlap."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial

from geostrata import RuleSetting, TableSettings, WorkingCopy

from .data import PER_ROW, Site, edit
from .measuring import Cost, measured, median, report

CHANGES = 1000

# Slanted, so that each parcel touches eight others and its box overlaps theirs.
_PARCELS = """
    CREATE SCHEMA land;
    CREATE TABLE land.parcels (id serial, owner text, area double precision, geom geometry(Polygon, 2154));
    INSERT INTO land.parcels (owner, area, geom)
    SELECT 'Owner ' || n, n / 7.0, ST_SetSRID(ST_Affine(
               ST_Translate('POLYGON((0 0, 10 0, 20 0, 20 10, 20 20, 10 20, 0 20, 0 10, 0 0))',
                            n %% %(row)s * 20, n / %(row)s * 20), 1, 0.25, -0.25, 1, 700000, 6600000), 2154)
    FROM generate_series(1, %(size)s) n;
    ALTER TABLE land.parcels ADD PRIMARY KEY (id);
    CREATE INDEX ON land.parcels USING gist (geom)
"""
# One vertex moves inwards, and at the next turn back to its neighbour's edge. Half the parcels are a turn ahead.
_RESHAPE = """UPDATE parcels_view SET geom = MakePolygon(ST_SetPoint(ST_ExteriorRing(geom), 1,
                  ST_Translate(ST_PointN(ST_ExteriorRing(geom), 2), 0, 1 - (id / {step} + {turn}) % 2 * 2, 0)))
              WHERE id % {step} = 7 AND ({turn} > 0 OR id / {step} % 2 = 0)"""


def commits(empty: Site, sizes: Sequence[int], runs: int) -> None:
    for size, live in ((size, live) for live in (False, True) for size in sizes):
        with ExitStack() as stack:
            copies = [_copy(stack.enter_context(empty.twin()), size, live=live, ruled=ruled) for ruled in (True, False)]
            turns = [[_commit(copy, size, turn) for copy in copies] for turn in range(1 + runs)]
            ruled, plain = map(median, zip(*turns[1:]))
            report(f"Commit 1,000 in {size:,} parcels{', live' * live}", ruled, "without rules", plain)
            for copy in copies:
                copy.path.unlink()


def _copy(site: Site, size: int, *, live: bool, ruled: bool) -> WorkingCopy:
    site.run(_PARCELS, {"size": size, "row": PER_ROW})
    repository, path = site.repository.historize(live=live), site.new_file()
    repository.configure("parcels", TableSettings(rules=[RuleSetting("valid"), RuleSetting("no-overlap")] * ruled))
    site.rest()
    measured(partial(repository.checkout, path))
    return WorkingCopy(path)


def _commit(copy: WorkingCopy, size: int, turn: int) -> Cost:
    measured(partial(edit, copy.path, _RESHAPE.format(turn=turn, step=size // CHANGES)))
    return measured(partial(copy.commit, "Survey"))
