"""Moving many features: checkout, and commit and update in bulk."""

from __future__ import annotations

from collections import defaultdict
from contextlib import closing
from functools import partial
from pathlib import Path

import psycopg2

from geostrata import Repository, WorkingCopy

from .data import Site, edit
from .measuring import Stopwatch, measured, measured_command, measured_parts, median, report


def checkout(site: Site, schema: str, tables: list[str], label: str, runs: int) -> None:
    """Both tools read the same plain columns; Geostrata's database is historized."""
    ours, theirs = [], []
    with site.twin() as twin:
        repository = Repository(twin.dsn, schema).historize(live=site.live)
        twin.rest()
        for _ in range(runs):
            copy, package = site.new_file(), site.new_file("gpkg")
            ours.append(measured(partial(repository.checkout, copy)))
            layers = [f"{schema}.{table}" for table in tables]
            theirs.append(measured_command(["ogr2ogr", "-f", "GPKG", str(package), f"PG:{site.dsn}", *layers]))
            file_size = copy.stat().st_size
            copy.unlink()
            package.unlink()
        sizes = [
            f"{size / 1e6:.0f} MB"
            for size in (twin.size(schema) + twin.size(f"{schema}_versions"), file_size, site.size(schema))
        ]
    print(f"| Size, {label} | repository {sizes[0]}, working copy {sizes[1]} | plain tables: {sizes[2]} | |")
    report(f"Checkout, {label}", median(ours), "`ogr2ogr -f GPKG`", median(theirs))


def bulk(site: Site, changes: int, runs: int) -> None:
    commits, updates, copies = [], [], defaultdict(list)
    for _ in range(runs):
        with site.twin() as twin:
            for part, cost in measured_parts(partial(_plain_writes, twin, changes, site.new_file("txt"))).items():
                copies[part].append(cost)
            repository = twin.historize()
            twin.rest()
            writer, reader = site.new_file(), site.new_file()
            for path in (writer, reader):
                measured(partial(repository.checkout, path))
            edit(
                writer,
                f"UPDATE parcels_view SET owner = 'Sold', geom = ST_Translate(geom, 1, 1, 0) WHERE id <= {changes}",
            )
            commits.append(measured(partial(WorkingCopy(writer).commit, "Bulk")))
            updates.append(measured(WorkingCopy(reader).update))
            writer.unlink()
            reader.unlink()
    for part, costs in copies.items():
        report(f"Commit {changes:,} changes", median(commits), part, median(costs))
    report(f"Update with {changes:,} changes", median(updates))


def _plain_writes(site: Site, rows: int, spool: Path, watch: Stopwatch) -> None:
    """A COPY into an empty table; then the least that a commit of edits must write in this storage format."""
    with closing(psycopg2.connect(site.dsn)) as connection, spool.open("w+b") as file:
        cursor = connection.cursor()
        cursor.copy_expert(f"COPY (SELECT *, NULL FROM land.parcels WHERE id <= {rows}) TO STDOUT", file)
        cursor.execute(
            """CREATE TABLE public.peer (LIKE land.parcels INCLUDING INDEXES, ended integer);
               ALTER TABLE public.peer ADD FOREIGN KEY (district) REFERENCES land.districts"""
        )
        connection.commit()
        file.seek(0)
        with watch.timing("COPY into an indexed table"):
            cursor.copy_expert("COPY public.peer FROM STDIN", file)
            connection.commit()
        cursor.execute("ALTER TABLE public.peer DROP CONSTRAINT peer_pkey; CREATE INDEX ON public.peer (id)")
        connection.commit()
        file.seek(0)
        with watch.timing("end the rows of that table, and COPY new ones"):
            cursor.execute("UPDATE public.peer SET ended = 1")
            cursor.copy_expert("COPY public.peer FROM STDIN", file)
            connection.commit()
        cursor.execute("DROP TABLE public.peer")
        connection.commit()
    spool.unlink()
