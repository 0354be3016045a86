"""Data from outside: importing a delivery, and sending out and bringing back a field package."""

from __future__ import annotations

from functools import partial

from ...core.model.deliveries import Imported, Packed, Unpacked
from ...core.model.progress import Progress
from ...core.model.text import tr
from ...project import reports
from ...project.copies.open_copy import OpenCopy
from ...project.layers import tree
from ...project.offline import links
from ...project.outside import field_project
from ...project.repositories import picked_features
from ...project.repositories.subject import Subject
from ..basics import map_view
from ..dialogs import entries
from ..dialogs.delivery import DeliveryDialog
from ..dialogs.prompt import Prompt
from ..dialogs.saving import with_edits_saved
from ..workbench.workbench import Touches, Workbench
from . import editing


def import_delivery(bench: Workbench, copy: OpenCopy, table: str | None = None) -> None:
    def done(imported: Imported) -> None:
        text = tr("Imported into {table}: {counts}. Review, then commit.", table=imported.table, counts=imported.counts)
        bench.messages.done(text)

    active = (copy.table_name(layer) for layer in copy.layers() if layer is bench.iface.activeLayer())
    bench.present(DeliveryDialog(bench, copy, table or next(active, None), done))


def pack(bench: Workbench, copy: OpenCopy) -> None:
    text = tr("A crew can edit the package in QField, Mergin Maps, ArcGIS or any QGIS. Give them the whole folder.")
    prompt = Prompt(bench, Subject.of_copy(copy), tr("Pack for the field"), text, tr("Pack"))
    folder = prompt.folder(tr("New folder"), entries.free_path(f"{copy.path.stem}-field", ""))
    everywhere, visible = tr("Everywhere"), tr("Current map extent")
    where = prompt.choice(tr("Area"), [everywhere, visible, tr("Selected polygons")])

    def done(packed: Packed) -> None:
        field_project.write(copy.working, packed)
        bench.messages.done(reports.of_packing(packed))

    def start() -> None:
        area = map_view.visible_area(bench.canvas) if where.value == visible else None
        if where.value not in (everywhere, visible):
            area = picked_features.selected_area(bench.iface.activeLayer())
        relations = links.of_copy(copy)

        def work(progress: Progress) -> Packed:
            copy.working.add_relations(relations)
            return copy.working.pack(folder.value, area=area, progress=progress)

        with_edits_saved(bench, copy, partial(prompt.perform, work, done, Touches.FILE))

    prompt.on_submit(start)


def unpack(bench: Workbench, copy: OpenCopy) -> None:
    text = tr("What is new in the package becomes pending edits. Photos are copied to the project's folder.")
    prompt = Prompt(bench, Subject.of_copy(copy), tr("Bring back from the field"), text, tr("Bring back"))
    folder = prompt.folder(tr("Package's folder"))
    allowed = prompt.tick(tr("Allow it to delete most of a table"))

    def done(unpacked: Unpacked) -> None:
        sentences, warnings = reports.of_unpacking(unpacked), reports.after_unpacking(unpacked)
        if warnings:
            editing.warn(bench, copy, [*sentences, *warnings], len(unpacked.conflicts))
        else:
            bench.messages.done(*sentences)

    def start() -> None:
        relations, home = links.of_copy(copy), tree.project().homePath() or None

        def work(progress: Progress) -> Unpacked:
            copy.working.add_relations(relations)
            return copy.working.unpack(folder.value, files=home, allow_deletions=allowed.value, progress=progress)

        with_edits_saved(bench, copy, partial(prompt.perform, work, done, Touches.FEATURES))

    prompt.on_submit(start)
