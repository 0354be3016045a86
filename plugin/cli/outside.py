"""Commands for data from outside: deliveries and field packages."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from ..core.api import WorkingCopy
from ..core.model.scope import Area
from ..core.model.text import counted, listing
from . import reports
from .options import FILE_OR_FOLDER, Pairs, command, json_flag, on_copy, srid_number, with_area
from .output import as_json, reporting, say


@command("import north.sqlite pipes contractor.zip --key code --dry-run", name="import")
@on_copy
@click.argument("table")
@click.argument("source", type=FILE_OR_FOLDER)
@click.option("--layer", metavar="L", help="Default: the only layer, or that named as the table.")
@click.option(
    "--key", metavar="COLUMN", multiple=True, help="Match by these. Default: the primary key, or else shapes."
)
@click.option("--replace", is_flag=True, help="Also delete the features that the file lacks.")
@click.option("--srid", metavar="N", help="The file's coordinate system, whatever it says itself.")
@click.option("--map", "mapped", metavar="FIELD COLUMN", nargs=2, multiple=True, help="Read a field into this column.")
@click.option("--ignore", metavar="FIELD", multiple=True, help="Leave this field of the file out.")
@click.option("--encoding", metavar="NAME", help="That of a text file or shapefile, such as cp1250.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark, where the file leaves it open.")
@click.option("--day-first/--month-first", default=None, help="How to read 01/02/2030.")
@click.option("--add-unseen", is_flag=True, help="In a partial copy, take rows that may lie outside it for new.")
@click.option("--dry-run", is_flag=True, help="Only show what would change.")
@json_flag
def import_delivery(
    copy: WorkingCopy,
    table: str,
    source: Path,
    srid: str | None,
    mapped: Pairs,
    ignore: tuple[str, ...],
    json: bool,
    **options: Any,
) -> None:
    """Turn the differences between a file and a table into pending edits."""
    columns = {**dict(mapped), **dict.fromkeys(ignore)}
    with reporting() as progress:
        done = copy.import_delivery(
            table, source, srid=srid_number(srid), columns=columns, progress=progress, **options
        )
    if json:
        fields = ("table", "layer", "unchanged", "mapping", "ignored", "key", "kept", "notes")
        as_json({**{field: getattr(done, field) for field in fields}, **asdict(done.counts)})
        return
    pairs = [field if field == to else f"{field} -> {to}" for field, to in done.mapping.items() if to]
    lines = [
        f"{done.table}: {done.counts}, {done.unchanged} unchanged.",
        f"Matched by: {', '.join(done.key) or 'equal shapes or values'}",
        f"Columns: {', '.join(pairs)}",
        done.ignored and f"Ignored: {', '.join(done.ignored)}",
        done.kept and f"Left as they are: {', '.join(done.kept)}",
        *done.notes,
        "This was a dry run. Nothing was changed."
        if options["dry_run"]
        else done.counts.total and "Review, then commit.",
    ]
    say("\n".join(str(line) for line in lines if line))


@command("pack north.sqlite crew-a --bbox 700000,6600000,701000,6601000")
@on_copy
@click.argument("folder", type=FILE_OR_FOLDER)
@with_area
@json_flag
def pack(copy: WorkingCopy, folder: Path, area: Area | None, json: bool) -> None:
    """Write a field package: a plain GeoPackage that any app can edit."""
    with reporting() as progress:
        done = copy.pack(folder, area=area, progress=progress)
    if json:
        as_json({"path": str(done.path), "features": dict(done.features)})
    else:
        layers = listing([f"{layer} ({count})" for layer, count in done.features.items()])
        say(f"Packed {layers} to {done.path}. Bring the whole folder back with: geostrata unpack")


@command("unpack north.sqlite crew-a")
@on_copy
@click.argument("folder", type=FILE_OR_FOLDER)
@click.option(
    "--files", metavar="FOLDER", type=FILE_OR_FOLDER, help="Where photos go. Default: beside the working copy."
)
@click.option("--allow-deletions", is_flag=True, help="Go ahead even if it deletes most of a table.")
@json_flag
def unpack(copy: WorkingCopy, folder: Path, files: Path | None, allow_deletions: bool, json: bool) -> None:
    """Bring in what is new in a field package."""
    with reporting() as progress:
        done = copy.unpack(folder, files=files, allow_deletions=allow_deletions, progress=progress)
    if json:
        copied = list(map(str, done.files))
        as_json({**reports.counts(done.tables), "conflicts": len(done.conflicts), "files": copied, "notes": done.notes})
    else:
        lines = [f"{table}: {counts}" for table, counts in done.tables.items()]
        lines += [f"Copied {counted(len(done.files), 'file')}."] if done.files else []
        say(
            "\n".join(
                [
                    *(lines if lines or done.conflicts else ["Nothing new."]),
                    *(f"Warning: {note}" for note in done.notes),
                ]
            )
        )
        reports.say_conflicts(done.conflicts)
    reports.stop_for(done.conflicts)


COMMANDS = [import_delivery, pack, unpack]
