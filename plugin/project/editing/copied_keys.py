"""Giving a copied feature a key of its own at once, so that a child added to it does not link to the original.

Splitting, duplicating and pasting copy every field. Only newer versions of QGIS have policies against that. Declaring
the key unique would have QGIS read all keys of the table for each new feature.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsFeature,
    QgsFeatureRequest,
    QgsVectorLayer,
    QgsVectorLayerUndoCommandChangeAttribute,
)
from qgis.PyQt.QtCore import QObject

from ...core.local.file.naming import FID
from ...core.model.errors import GeostrataError
from ...core.model.values import is_provisional
from .. import timers
from ..compat import is_null, sure
from ..layers import forms
from ..layers.copy_views import Locate, Place
from . import edit_buffer, unique_values

_Key = tuple[Any, ...]


class CopiedKeys(QObject):
    """It waits for the end of an edit command, which may yet delete the feature that has the key."""

    def __init__(self, layer: QgsVectorLayer, locate: Locate, parent: QObject) -> None:
        super().__init__(parent)
        self._layer, self._locate = layer, locate
        self._new: set[int] = set()
        self._unsaved: dict[tuple[str, ...], dict[_Key, int]] = {}  # by a rule's fields, the new feature with each key
        self._given: dict[int, list[tuple[int, Any, Any]]] = {}  # by feature id: a field, its copied and its own value
        self._heirs: dict[int, int] = {}  # for a deleted feature, the new one that has its values
        self._cut: list[QgsFeature] = []  # with their unsaved edits; they may be pasted after a save
        self._soon = timers.once(self, self._look)
        layer.featureAdded.connect(self._on_added)
        layer.editCommandStarted.connect(self._note_cut)
        layer.editCommandEnded.connect(self._look)
        layer.afterCommitChanges.connect(self._forget)
        layer.editingStopped.connect(self._forget)

    def _forget(self) -> None:
        self._cut = [was for was in self._cut if was.id() not in self._heirs]
        self._unsaved, self._given, self._heirs = {}, {}, {}

    def _note_cut(self) -> None:
        if edit_buffer.command_is(self._layer, "QgisApp", "Features cut"):
            self._cut = self._layer.selectedFeatures()

    def _on_added(self, fid: int) -> None:
        if fid in self._given:
            # Redoing the addition brings the copied values back.
            for index, copied, own in self._given[fid]:
                if self._layer.getFeature(fid)[index] == copied:
                    self._set(fid, index, own)
        elif fid < 0:
            self._new.add(fid)
            self._soon.start(0)

    def _look(self) -> None:
        if not self._new or self._layer.isEditCommandActive():
            return
        buffer, fids, self._new = self._layer.editBuffer(), self._new, set()
        with suppress(GeostrataError):
            if buffer and (place := self._locate(self._layer)):
                request = QgsFeatureRequest().setFilterFids([fid for fid in fids if buffer.isFeatureAdded(fid)])
                # Unsaved features count down from -1.
                self._renew(place, sorted(self._layer.getFeatures(request), key=QgsFeature.id, reverse=True))

    def _renew(self, place: Place, new: list[QgsFeature]) -> None:
        fields, pasted = self._layer.fields(), edit_buffer.command_is(self._layer, "QgisApp", "Features pasted")
        if not edit_buffer.command_is(self._layer, "QgisApp", "Merged features"):
            self._succeed(place, new, pasted=pasted)
        for names, generated in forms.generated_keys(place.view.local, place.layout):
            indexes = [fields.indexOf(name) for name in generated]
            taken, unsaved = self._taken(place, new, names, pasted=pasted), self._unsaved.setdefault(tuple(names), {})
            for feature in (feature for feature in new if _key(feature, names)):
                holder = unsaved.get(key := _key(feature, names), feature.id())
                if key in taken or (holder != feature.id() and sure(self._layer.editBuffer()).isFeatureAdded(holder)):
                    self._give(feature, {index: self._layer.defaultValue(index) for index in indexes})
                unsaved[_key(feature, names)] = feature.id()
        # Merging takes this for the id of a feature to overwrite. Without a key, it is all that tells a successor.
        for feature in (feature for feature in new if feature[FID] and place.view.local.table.key):
            self._give(feature, {fields.indexOf(FID): 0})

    def _succeed(self, place: Place, new: list[QgsFeature], *, pasted: bool) -> None:
        """Give a feature that was cut and pasted, or replaced by a tool, the unique values that QGIS took from it."""
        if not (pasted or any(feature[FID] for feature in new)):
            return
        deleted, unique = self._without_heir(pasted=pasted), unique_values.fields(self._layer, place)
        stored = range(1, len(sure(self._layer.dataProvider()).fields()))
        copied = [index for index in stored if not self._layer.defaultValueDefinition(index).applyOnUpdate()]
        # QGIS 3.22 does not paste a feature's id along.
        by_shape = {bytes(was.geometry().asWkb()): fid for fid, was in deleted.items() if pasted and was.hasGeometry()}
        for now in new:
            was = deleted.get((not is_null(now[FID]) and now[FID]) or by_shape.get(bytes(now.geometry().asWkb()), 0))
            # Another layer's feature may have had the same id.
            if was and all(self._alike(index, was[index], now[index], unique) for index in copied):
                self._heirs[deleted.pop(was.id()).id()] = now.id()
                self._give(now, {index: was[index] for index in unique})
        # An heir may have been cut and pasted in its turn.
        self._heirs = {source: self._heirs.get(heir, heir) for source, heir in self._heirs.items()}

    def _without_heir(self, *, pasted: bool) -> dict[int, QgsFeature]:
        """The deleted features that a new one may take the place of, by id."""
        layer, buffer = self._layer, sure(self._layer.editBuffer())
        heirs = {source for source, heir in self._heirs.items() if buffer.isFeatureAdded(heir)}
        names = layer.fields().names()
        cut = {was.id(): was for was in self._cut if pasted and was.fields().names() == names}
        back = {now.id() for now in layer.getFeatures(QgsFeatureRequest().setFilterFids(list(cut)))} if cut else set()
        saved = edit_buffer.saved(layer, list(set(buffer.deletedFeatureIds()) - heirs - cut.keys()))
        return {was.id(): was for was in [*saved, *cut.values()] if was.id() not in heirs and was.id() not in back}

    def _alike(self, index: int, old: Any, new: Any, unique: list[int]) -> bool:
        replaced = index in unique and (not isinstance(old, str) or self._layer.defaultValueDefinition(index).isValid())
        return is_null(old) or old == new or replaced or (index in unique and unique_values.is_renamed(old, new))

    def _taken(self, place: Place, new: list[QgsFeature], names: list[str], *, pasted: bool) -> set[_Key]:
        """The values in these fields that new features must give up, because of saved ones."""
        keys, local = {key for feature in new if (key := _key(feature, names))}, place.view.local
        holders, buffer = self._holders(keys, names), sure(self._layer.editBuffer())
        taken = {key for key, fid in holders.items() if not buffer.isFeatureDeleted(fid)}
        # As on the server, a pasted feature draws its own key. One that was deleted comes back as itself.
        if pasted and len(names) == 1 and names == [local.names[column.id] for column in local.table.key]:
            foreign = {key for key in keys if key not in holders and not is_provisional(key[0])}
            taken |= foreign - place.working.deleted_keys(local.table.name)
        return taken

    def _holders(self, keys: set[_Key], names: list[str]) -> dict[_Key, int]:
        """The saved features that have these keys, and perhaps others."""
        if not keys:
            return {}
        firsts = ", ".join(QgsExpression.quotedValue(key[0]) for key in keys)
        request = QgsFeatureRequest().setFilterExpression(f"{QgsExpression.quotedColumnRef(names[0])} IN ({firsts})")
        found = sure(self._layer.dataProvider()).getFeatures(request.setFlags(QgsFeatureRequest.Flag.NoGeometry))
        return {_key(feature, names): feature.id() for feature in found}

    def _give(self, feature: QgsFeature, values: dict[int, Any]) -> None:
        for index, value in values.items():
            self._given.setdefault(feature.id(), []).append((index, feature[index], value))
            feature[index] = value
            self._set(feature.id(), index, value)

    def _set(self, fid: int, index: int, value: Any) -> None:
        """Past the undo stack, so that one Undo still takes back the whole split or paste."""
        QgsVectorLayerUndoCommandChangeAttribute(self._layer.editBuffer(), fid, index, value, value).redo()


def _key(feature: QgsFeature, names: list[str]) -> _Key:
    """Empty if a part of it is missing."""
    key = tuple(feature[name] for name in names)
    return key if all(isinstance(part, (int, float, str)) and not is_null(part) for part in key) else ()
