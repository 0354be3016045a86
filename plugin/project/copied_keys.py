"""Giving a copied feature a key of its own at once, so that a child added to it does not link to the original.

Splitting, duplicating and pasting copy every field. Only newer versions of QGIS have policies against that. Declaring
the key unique would have QGIS read all keys of the table for each new feature.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from qgis.core import (
    QgsExpression,
    QgsFeature,
    QgsFeatureRequest,
    QgsVectorLayer,
    QgsVectorLayerUndoCommandChangeAttribute,
)
from qgis.PyQt.QtCore import QObject, QTimer

from ..core.local.naming import FID
from ..core.model.errors import GeostrataError
from ..core.model.values import is_provisional
from . import edits, forms
from .compat import is_null, sure
from .drawings import Locate, Place

_Key = tuple[Any, ...]


class CopiedKeys(QObject):
    """It waits for the end of an edit command, which may yet delete the feature that has the key."""

    def __init__(self, layer: QgsVectorLayer, locate: Locate, parent: QObject) -> None:
        super().__init__(parent)
        self._layer, self._locate = layer, locate
        self._new: set[int] = set()
        self._given: dict[int, dict[int, Any]] = {}  # by feature id and field, for when an addition is redone
        self._soon = QTimer(self)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(self._look)
        layer.featureAdded.connect(self._on_added)
        layer.editCommandEnded.connect(self._look)
        layer.afterCommitChanges.connect(self._given.clear)
        layer.editingStopped.connect(self._given.clear)

    def _on_added(self, fid: int) -> None:
        if fid in self._given:
            self._set(fid, self._given[fid])
        elif fid < 0:
            self._new.add(fid)
            self._soon.start(0)

    def _look(self) -> None:
        if not self._new or self._layer.isEditCommandActive():
            return
        new, self._new = self._new, set()
        with suppress(GeostrataError):
            if (buffer := self._layer.editBuffer()) and (place := self._locate(self._layer)):
                self._renew(place, buffer.addedFeatures(), new)

    def _renew(self, place: Place, unsaved: dict[int, QgsFeature], new: set[int]) -> None:
        pasted = edits.command_is(self._layer, "QgisApp", "Features pasted")
        for names, generated in forms.generated_keys(place.view.local, place.layout):
            indexes = [self._layer.fields().indexOf(name) for name in generated]
            for fid, cut in self._cut(unsaved, new, indexes) if pasted else ():
                self._give(fid, {index: cut[index] for index in indexes})
                unsaved[fid] = self._layer.getFeature(fid)
            for fid in self._copies(place, unsaved, new, names, pasted=pasted):
                self._give(fid, {index: self._layer.defaultValue(index) for index in indexes})
        # Merging takes this for the id of a feature to overwrite. Without a key, it is all that tells a successor.
        for fid in new & unsaved.keys() if place.view.local.table.key else ():
            if unsaved[fid][FID]:
                self._give(fid, {self._layer.fields().indexOf(FID): 0})

    def _cut(self, unsaved: dict[int, QgsFeature], new: set[int], keys: list[int]) -> Iterator[tuple[int, QgsFeature]]:
        """Each new feature that was cut from this layer, with what it was. A policy has replaced its key."""
        buffer, provider = sure(self._layer.editBuffer()), sure(self._layer.dataProvider())
        sources = {unsaved[fid][FID]: fid for fid in new & unsaved.keys() if isinstance(unsaved[fid][FID], int)}
        deleted = [source for source in sources if buffer.isFeatureDeleted(source)]
        for was in provider.getFeatures(QgsFeatureRequest().setFilterFids(deleted)) if deleted else ():
            now = unsaved[sources[was.id()]]
            # Another layer's feature may have had the same id.
            if all(i in keys or is_null(old) or old == now[i] for i, old in enumerate(was.attributes())):
                yield now.id(), was

    def _copies(
        self, place: Place, unsaved: dict[int, QgsFeature], new: set[int], names: list[str], *, pasted: bool
    ) -> Iterator[int]:
        """The new features whose values in these fields are taken."""
        # Unsaved features count down from -1.
        keys = {fid: key for fid in sorted(unsaved, reverse=True) if (key := _key(unsaved[fid], names))}
        taken = {key for fid, key in keys.items() if fid not in new}
        holders, buffer = self._holders({keys[fid] for fid in keys.keys() & new}, names), sure(self._layer.editBuffer())
        taken.update(key for key, fid in holders.items() if not buffer.isFeatureDeleted(fid))
        # As on the server, a pasted feature draws its own key. One that was cut comes back as itself.
        table = place.view.local.table
        is_key = names == [place.view.local.names[column.id] for column in table.key]
        if pasted and is_key and len(names) == 1:
            foreign = {key for key in keys.values() if key not in holders and not is_provisional(key[0])}
            taken.update(foreign - place.working.deleted_keys(table.name))
        for fid, key in keys.items():
            if fid in new and key in taken:
                yield fid
            taken.add(key)

    def _holders(self, keys: set[_Key], names: list[str]) -> dict[_Key, int]:
        """The saved features that have these keys, and perhaps others."""
        if not keys:
            return {}
        firsts = ", ".join(QgsExpression.quotedValue(key[0]) for key in keys)
        request = QgsFeatureRequest().setFilterExpression(f"{QgsExpression.quotedColumnRef(names[0])} IN ({firsts})")
        found = sure(self._layer.dataProvider()).getFeatures(request.setFlags(QgsFeatureRequest.Flag.NoGeometry))
        return {_key(feature, names): feature.id() for feature in found}

    def _give(self, fid: int, values: dict[int, Any]) -> None:
        self._given.setdefault(fid, {}).update(values)
        self._set(fid, values)

    def _set(self, fid: int, values: dict[int, Any]) -> None:
        """Past the undo stack, so that one Undo still takes back the whole split or paste."""
        for index, value in values.items():
            QgsVectorLayerUndoCommandChangeAttribute(self._layer.editBuffer(), fid, index, value, value).redo()


def _key(feature: QgsFeature, names: list[str]) -> _Key:
    """Empty if a part of it is missing."""
    key = tuple(feature[name] for name in names)
    return key if all(isinstance(part, (int, float, str)) and not is_null(part) for part in key) else ()
