"""Bringing a field package's edits back into a working copy."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from ...formats import gdal, sources
from ...local.conflicts import review, undo_journal
from ...local.edits import brought
from ...local.file.local_copy import LocalCopy
from ...model.deliveries import DeliveryError, ManyDeletionsError, Unpacked
from ...model.errors import ActionNeededError
from ...model.progress import Progress
from ...model.text import listing, tr
from ...model.values import Value
from .. import writer
from ..writer import Problems
from . import manifest, reading, returns
from .attachments import Attachments
from .layers import Layer
from .merging import Merging
from .reading import Package
from .returns import Edit, News

# Fewer are no accident, unless they are all that a table has.
_FEWEST_SUSPECT_DELETIONS = 3


def unpack(copy: LocalCopy, folder: Path, home: Path, progress: Progress, *, allow_deletions: bool) -> Unpacked:
    """Attachments are copied to `home`."""
    writer.require_ready(copy)
    with gdal.quietly(), reading.opened(folder) as package:
        _require_fitting(copy, package)
        layers, notes = _compared(copy, package, progress)
        attachments = Attachments(folder, home)
        with copy.syncing():
            if returns.is_outdated(copy, package):
                return Unpacked(
                    {}, review.described(copy), notes=(tr("A later state of this package has come already."),)
                )
            news = returns.news(copy, package, layers)
            if not allow_deletions:
                _require_few_deletions(news)
            merging = Merging(copy, package.name, layers, news, attachments.renamed)
            saved = merging.run(lambda done: progress.report(tr("Saving the differences"), done))
            merging.problems.require_none()
            entries = [edit.entry(fid) for edit, fid in saved]
            brought.note(copy, package.about.id, str(folder), package.digest, news.strands, entries)
            if saved:
                undo_journal.forget(copy)
            progress.point_of_no_return()
            files, conflicts = attachments.copy(), review.described(copy)
    notes += [
        *news.notes,
        *merging.notes,
        *_left_out(copy, news),
        *attachments.notes((v for e in news.edits for v in _entered(e).values()), files),
    ]
    notes += sorted({note for layer in layers.values() for shapes in layer.shapes.values() for note in shapes.notes})
    return Unpacked(merging.counts, conflicts, files, (*package.notes, *notes))


def _require_fitting(copy: LocalCopy, package: Package) -> None:
    about, origin = package.about, copy.origin
    if about.repository != origin.repository:
        raise DeliveryError(tr("This package comes from another repository. Nothing was changed."))
    if about.branch != origin.branch:
        package.notes.append(
            tr("It was packed from {one}, and has come into {other}.", one=about.branch, other=origin.branch)
        )
    elif about.revision > origin.base:
        raise ActionNeededError(
            tr("The package is of revision {rev}. Update this working copy first.", rev=about.revision)
        )


def _compared(copy: LocalCopy, package: Package, progress: Progress) -> tuple[dict[int, Layer], list[str]]:
    """The layers whose edits the copy can take, and what there is to say of all else."""
    layers, notes, problems = {}, [], Problems()
    for local in package.about.tables.values():
        if not local.table.versioned and package.about.layers[local.id][0] not in package.layers:
            continue
        layer = Layer(copy, package, local, progress)
        layer.compare(problems if local.table.versioned else Problems())
        today = copy.layout.by_id.get(local.id)
        if local.table.versioned and today and today.versioned:
            layers[local.id] = layer
        elif any(layer.differences({})):
            if local.table.versioned:
                text = tr("The package has edits of {table}, which this working copy lacks.", table=layer.name)
                raise DeliveryError(text)
            notes.append(tr("{table} is read-only, so its edits stay in the package.", table=layer.name))
        if fields := layer.added_fields:
            notes.append(
                tr("The new fields {fields} of {table} stay in the package.", fields=listing(fields), table=layer.name)
            )
    problems.require_none()
    known = {name.lower() for names in package.about.layers.values() for name in names}
    ours = (*known, manifest.ABOUT, manifest.PACKED, *sources.LAYERS_OF_QGIS)
    if others := [name for name in package.layers if name.lower() not in ours]:
        notes.append(
            tr("The new layers {layers} stay in the package. Import them as a delivery.", layers=listing(others))
        )
    return layers, notes


def _require_few_deletions(news: News) -> None:
    deleted = Counter(edit.layer for edit in news.edits if edit.packed and edit.after is None)
    for layer, count in deleted.items():
        if 2 * count > layer.size and count >= min(_FEWEST_SUSPECT_DELETIONS, max(layer.size, 2)):
            raise ManyDeletionsError(layer.name, count, layer.size)


def _entered(edit: Edit) -> Mapping[str, Value]:
    values = edit.after.values if edit.after else {}
    return {field: values[field] for field in edit.layer.differing(edit.before, values)} if edit.before else values


def _left_out(copy: LocalCopy, news: News) -> list[str]:
    dropped = {
        f"{edit.layer.name}.{column.name}"
        for edit in news.edits
        for column in edit.layer.table.columns
        if column.id not in copy.layout.by_id[edit.layer.table.id].by_id and _entered(edit).get(column.name) is not None
    }
    text = tr("Edits of dropped columns stay in the package: {columns}.", columns=listing(sorted(dropped)))
    return [text] if dropped else []
