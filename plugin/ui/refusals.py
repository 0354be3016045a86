"""Saying why an edit is not possible. QGIS itself only says that it is not."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import QgsVectorLayer

from ..core.model.text import tr
from ..project.subject import Subject
from .commands import editing, starting, upkeep
from .widgets import Offer
from .workbench import Workbench


def explain_save(bench: Workbench, layer: QgsVectorLayer, reason: str) -> None:
    copy = bench.copies.of(layer)
    # What this layer links to may be waiting unsaved in another.
    several = copy and len(copy.unsaved) > 1
    bench.messages.warn(
        tr("{layer} was not saved. {reason} Your edits are still in the layer.", layer=layer.name(), reason=reason),
        offer=Offer(tr("Save all layers"), partial(editing.save_all, bench, copy)) if copy and several else None,
        topic=layer.id(),
    )


def withdraw(bench: Workbench, layer: QgsVectorLayer) -> None:
    bench.messages.settle(layer.id())


def explain_fields(bench: Workbench, layer: QgsVectorLayer) -> None:
    copy = bench.copies.of(layer)
    columns = copy and partial(upkeep.columns, bench, Subject.of_copy(copy), copy.table_name(layer))
    bench.messages.warn(
        tr(
            "The fields of {layer} are shared with everyone, so they are changed in the repository.", layer=layer.name()
        ),
        offer=Offer(tr("Columns…"), columns) if columns else None,
    )


def explain_provider(bench: Workbench, path: Path) -> None:
    bench.messages.warn(
        tr("{name} is a working copy. To edit it, open it through Geostrata.", name=path.name),
        offer=Offer(tr("Open it"), partial(starting.load, bench, path)),
    )


def explain_buffering(bench: Workbench, switched_off: bool) -> None:
    bench.messages.warn(
        tr("Buffered transaction groups can lose edits of a working copy."),
        tr("They were switched off for this project.")
        if switched_off
        else tr("Stop editing all layers, so that they can be switched off, and check that your edits were saved."),
    )
