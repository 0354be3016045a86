"""Saying why an edit is not possible. QGIS itself only says that it is not."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from qgis.core import QgsFeature, QgsVectorLayer, QgsVectorLayerUtils
from qgis.PyQt.QtCore import QCoreApplication, QTimer

from ...core.model.text import tr
from ...core.model.values import is_provisional, shown
from ...project.compat import is_null, sure
from ...project.editing.edit_buffer import Edits, saved
from ...project.editing.save_guard import Refusal
from ...project.layers import tree
from ...project.repositories.subject import Subject
from ..basics import map_view
from ..basics.widgets import Command
from ..commands import editing, starting, upkeep
from ..workbench.workbench import Workbench


def explain_save(bench: Workbench, layer: QgsVectorLayer, refusal: Refusal) -> None:
    reason = " ".join(filter(None, [refusal.reason, _culprit(bench, layer, refusal)]))
    text = tr("{layer} was not saved. {reason} Your edits are still in the layer.", layer=layer.name(), reason=reason)
    topic = layer.id()
    say = partial(bench.messages.warn, text, offer=_way_out(bench, layer, refusal), topic=topic)
    say()

    def uncover(name: str) -> None:
        _drop_commit_errors(bench, name)
        if bench.messages.is_covered(topic):
            say()

    # QGIS is about to put a message over this one. That only counts the edits, and would outlast a successful save.
    QTimer.singleShot(0, partial(uncover, layer.name()))


def withdraw(bench: Workbench, layer: QgsVectorLayer) -> None:
    bench.messages.settle(layer.id())


def explain_fields(bench: Workbench, layer: QgsVectorLayer) -> None:
    copy = bench.copies.of(layer)
    columns = copy and partial(upkeep.columns, bench, Subject.of_copy(copy), copy.table_name(layer))
    bench.messages.warn(
        tr(
            "The fields of {layer} are shared with everyone, so they are changed in the repository.", layer=layer.name()
        ),
        offer=Command(tr("Columns…"), columns) if columns else None,
    )


def explain_provider(bench: Workbench, path: Path) -> None:
    bench.messages.warn(
        tr("{name} is a working copy. To edit it, open it through Geostrata.", name=path.name),
        offer=Command(tr("Open it"), partial(starting.load, bench, path)),
    )


def explain_buffering(bench: Workbench, switched_off: bool) -> None:
    bench.messages.warn(
        tr("Buffered transaction groups can lose edits of a working copy."),
        tr("They were switched off for this project.")
        if switched_off
        else tr("Stop editing all layers, so that they can be switched off, and check that your edits were saved."),
    )


def _drop_commit_errors(bench: Workbench, layer_name: str) -> None:
    bar = sure(bench.iface.messageBar())
    text = QCoreApplication.translate("QgisApp", "Could not commit changes to layer %1").replace("%1", layer_name)
    for item in bar.items():
        if item.text() == text:
            bar.popWidget(item)


def _culprit(bench: Workbench, layer: QgsVectorLayer, refusal: Refusal) -> str:
    """Names the feature as the attribute table shows it: by its key, and by its name if it has one."""
    copy = bench.copies.of(layer)
    view = copy.view_of(layer) if copy else None
    if refusal.fid is None or refusal.gone or view is None:
        return ""
    feature = _feature(layer, refusal.fid)
    if not feature.isValid():
        return ""
    parts = [feature[view.local.names[column.id]] for column in view.local.table.key]
    key = ",".join(str(part) for part in parts if not is_null(part))
    label = QgsVectorLayerUtils.getFeatureDisplayString(layer, feature)
    names = [shown(name) for name in dict.fromkeys([key, label]) if name]
    name = " ".join([*names[:1], *(f'"{label}"' for label in names[1:])])
    if refusal.fid < 0 and (not key or any(map(is_provisional, parts))):
        return tr("This concerns the new feature {name}.", name=name) if name else tr("This concerns a new feature.")
    return tr("This concerns feature {name}.", name=name or refusal.fid)


def _feature(layer: QgsVectorLayer, fid: int) -> QgsFeature:
    """Only the provider still has one that the user has deleted."""
    feature = layer.getFeature(fid)
    return feature if feature.isValid() else next(iter(saved(layer, [fid])), feature)


def _way_out(bench: Workbench, layer: QgsVectorLayer, refusal: Refusal) -> Command | None:
    copy, fid, layer_id = bench.copies.of(layer), refusal.fid, layer.id()

    def with_layer(act: Callable[[QgsVectorLayer], object]) -> None:
        if isinstance(still := tree.project().mapLayer(layer_id), QgsVectorLayer) and still.isEditable():
            act(still)

    if fid is not None and refusal.gone:
        return Command(
            tr("Drop that feature's edits"), partial(with_layer, lambda it: Edits.of(it).without(fid).put(it))
        )
    # What this layer links to may be waiting unsaved in another.
    if copy and len(copy.unsaved) > 1:
        return Command(tr("Save all layers"), partial(editing.save_all, bench, copy))
    if fid is not None and layer.getFeature(fid).isValid():
        return Command(tr("Select it"), partial(with_layer, lambda it: map_view.flash_feature(bench.canvas, it, fid)))
    return None
