"""What the project's own layers were before they went offline.

It is kept in the project, not in the layers' properties: those travel with a copied or exported style, and a source may
hold a password.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any

from qgis.core import QgsMapLayer, QgsVectorLayer

from ..compat import sure
from . import settings, tree
from .settings import Settings

SCOPE = "GeostrataOffline"


@dataclass
class Original:
    source: str
    subset: str = ""  # the filter that the layer was given offline
    # By style and setting: the user's value, and the one that took its place.
    changed: dict[str, dict[str, list[Any]]] = field(default_factory=dict)

    def note(self, style: str, before: Settings, after: Settings) -> None:
        changed = self.changed.setdefault(style, dict(self._of(style)))
        for name, value in before.items():
            if value != after.get(name):
                users, ours = changed.get(name, (value, value))
                changed[name] = [users if _is_ours(name, value, users, ours) else value, after.get(name)]
            elif value and name in settings.TIME_FIELDS:
                # Layer Properties clears a field that is text offline, at any OK.
                changed[name] = [value, ""]
            elif name.startswith("widget/") and not value[0]:
                # It also fixes the widget of a joined field, by the type that this has offline.
                changed[name] = [value, ["TextEdit", {}]]

    def to_put_back(self, style: str, now: Settings | None) -> Settings:
        """Whatever the user has changed since stays. A layer that has lost its file cannot tell how it is `now`."""
        changed = self._of(style).items()
        return {n: users for n, (users, ours) in changed if now is None or _is_ours(n, now.get(n), users, ours)}

    def _of(self, style: str) -> dict[str, list[Any]]:
        """A style that was added or renamed offline began as another."""
        return self.changed.get(style, next(iter(self.changed.values()), {}))


def _is_ours(name: str, value: Any, users: Any, ours: Any) -> bool:
    """Layer Properties fills a widget's options in by itself, so those do not tell that the user has changed it."""
    if not (name.startswith("widget/") and value and ours):
        return bool(value == ours)
    kind, options = value
    return kind == ours[0] and (kind != users[0] or all(options.get(key) == one for key, one in ours[1].items()))


def of(layer: QgsMapLayer) -> Original | None:
    """None unless the layer is working offline."""
    text = tree.project().readEntry(SCOPE, _key(layer.id()))[0] if layer.providerType() == "spatialite" else ""
    return Original(**json.loads(text)) if text else None


def keep(layer: QgsMapLayer, original: Original) -> None:
    tree.project().writeEntry(SCOPE, _key(layer.id()), json.dumps(asdict(original)))


def forget(layer_id: str) -> None:
    project = tree.project()
    if project.readEntry(SCOPE, _key(layer_id))[1]:
        project.removeEntry(SCOPE, _key(layer_id))


@contextmanager
def noting(layers: Iterable[QgsVectorLayer]) -> Iterator[None]:
    """What this block changes on layers that work offline is put back when they go online."""
    noted = [(layer, original, settings.read(layer)) for layer in layers if (original := of(layer))]
    try:
        yield
    finally:
        for layer, original, before in noted:
            original.note(sure(layer.styleManager()).currentStyle(), before, settings.read(layer))
            keep(layer, original)


def _key(layer_id: str) -> str:
    """It becomes the name of an XML element."""
    return f"layer_{layer_id.encode().hex()}"
