"""Work offline and Work online: the two switches of the project's layers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsDataSourceUri, QgsVectorLayer

from ...core.local.file.naming import FID
from ...core.model.errors import ActionNeededError
from ...core.model.text import listing, tr
from ..compat import pass_on_defaults
from ..copies.open_copies import OpenCopies
from ..copies.open_copy import OpenCopy
from ..layers import copy_views, expressions, originals, relations, settings, tree
from ..layers.copy_views import View
from ..layers.originals import Original
from . import dependents, filters, matching, transaction_groups
from .matching import Candidates

_RECENT_DISPLAYS = "dualview/previewExpressions"


def go_offline(candidates: Candidates, copy: OpenCopy, copies: OpenCopies) -> list[str]:
    """Switch each layer that the copy can stand in for. Returns what the user must know."""
    pairs = [(layer, view) for layer, view in candidates.matched(copy.views) if view.open(copy.path).isValid()]
    layers, notes = [layer for layer, _ in pairs], []
    _stop_editing(layers)
    # A join shows one layer's fields in another, so all are read before any is switched.
    before = {layer.id(): _read_styles(layer) for layer in layers}
    with transaction_groups.regrouped(offline=True):
        sources = {layer.id(): layer.source() for layer in layers}
        for layer, view in pairs:
            notes += _to_copy(layer, view, copy)
        for layer, view in pairs:
            original = Original(sources[layer.id()], layer.subsetString())
            # A head view is read-only for want of a working copy.
            unlock = view.local.table.versioned and QgsDataSourceUri(original.source).schema() != copy.schema
            for style in settings.in_each_style(layer):
                layer.setReadOnly(layer.readOnly() and not unlock)
                copy.fit(layer, view)
                original.note(style, before[layer.id()][style], settings.read(layer))
            originals.keep(layer, original)
        copy.relate()
        for layer in (layer for layer in layers if len(before[layer.id()]) > 1):
            for _ in settings.in_each_style(layer):
                copy.relate()
        copies.take_in(layers)
    dependents.refresh(layers, copy.conversions)
    if left := [layer.name() for layer in matching.on_servers()]:
        notes.append(tr("These layers still need the server: {layers}.", layers=listing(sorted(left))))
    return notes


def stranded() -> list[QgsVectorLayer]:
    """The layers that work offline in a file that is not there, as when the project came without it."""
    offline = (layer for layer in tree.vector_layers() if not layer.isValid() and originals.of(layer))
    return [layer for layer in offline if (path := copy_views.file_of(layer)) and not path.exists()]


def go_online(these: Sequence[QgsVectorLayer], copies: OpenCopies) -> list[str]:
    """Switch layers back. The caller sees to their copy's pending edits. Returns what the user must know."""
    offline = {layer: original for layer in these if (original := originals.of(layer))}
    back = {layer: original for layer, original in offline.items() if _opens(original.source)}
    layers, notes = list(back), []
    _stop_editing(layers)
    now = {layer.id(): _read_styles(layer) if layer.isValid() else {} for layer in layers}
    others_stay = any(originals.of(layer) for layer in tree.vector_layers() if layer not in back)
    with transaction_groups.regrouped(offline=others_stay):
        relations.unrelate(layers)
        for layer, original in back.items():
            notes += _to_server(layer, original)
        for layer, original in back.items():
            for style in settings.in_each_style(layer):
                _put_back(layer, original.to_put_back(style, now[layer.id()].get(style)))
            originals.forget(layer.id())
        copies.let_go(layers)
    if not others_stay:
        tree.project().removeEntry(originals.SCOPE, "/")
    dependents.refresh(layers, lambda _: expressions.Conversions())
    if left := [layer.name() for layer in offline if layer not in back]:
        notes.append(tr("These layers stay offline, as the server cannot open them: {layers}.", layers=listing(left)))
    return notes


def require_saved(layers: Sequence[QgsVectorLayer]) -> None:
    """Pointing a layer elsewhere would drop its unsaved edits."""
    if unsaved := [layer.name() for layer in _with_their_groups(layers) if layer.isModified()]:
        raise ActionNeededError(tr("Save your edits to {layers} first.", layers=listing(unsaved)))


def _with_their_groups(layers: Sequence[QgsVectorLayer]) -> Sequence[QgsVectorLayer]:
    return tree.vector_layers() if transaction_groups.in_use() or transaction_groups.is_waiting() else layers


def _stop_editing(layers: Sequence[QgsVectorLayer]) -> None:
    require_saved(layers)
    for layer in _with_their_groups(layers):
        if layer.isEditable():
            layer.rollBack()


def _read_styles(layer: QgsVectorLayer) -> dict[str, settings.Settings]:
    return {style: settings.read(layer) for style in settings.in_each_style(layer)}


def _to_copy(layer: QgsVectorLayer, view: View, copy: OpenCopy) -> list[str]:
    subset, fields = layer.subsetString(), set(layer.fields().names())
    _switch(layer, view.source(str(copy.path), ""), "spatialite")
    return filters.take_offline(layer, subset, fields - set(layer.fields().names()), view.columns)


def _to_server(layer: QgsVectorLayer, original: Original) -> list[str]:
    subset = layer.subsetString() if layer.isValid() else original.subset
    _switch(layer, original.source, "postgres")
    pass_on_defaults(tree.project(), layer)
    return filters.take_online(layer, subset) if subset != original.subset else []


def _switch(layer: QgsVectorLayer, source: str, provider: str) -> None:
    # The features have other ids there.
    layer.removeSelection()
    copy_views.open_source(layer, source, provider)


def _put_back(layer: QgsVectorLayer, users: settings.Settings) -> None:
    if "columns" not in users:
        config = layer.attributeTableConfig()
        config.update(layer.fields())
        layer.setAttributeTableConfig(config)
    settings.put(layer, users)
    expressions.restore(layer)
    settings.reread_form(layer)
    times: Any = layer.temporalProperties()
    # Layer Properties picks the first field of numbers, at any OK.
    if times.durationField() == FID:
        times.setDurationField("")
    relations.forget_partners(layer)
    copy_views.unmark(layer)
    # A list of features remembers each display expression that it has shown.
    recent = layer.customProperty(_RECENT_DISPLAYS)
    if isinstance(recent, list) and (kept := [text for text in recent if FID not in text]) != recent:
        layer.removeCustomProperty(_RECENT_DISPLAYS)
        if kept:
            layer.setCustomProperty(_RECENT_DISPLAYS, kept)


def _opens(source: str) -> bool:
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    return QgsVectorLayer(source, "", "postgres", options).isValid()
