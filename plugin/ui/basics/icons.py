"""The plugin's own icons."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtGui import QIcon

_RESOURCES = Path(__file__).resolve().parents[3] / "resources"


def icon(name: str) -> QIcon:
    return QIcon(str(_RESOURCES / "icons" / f"{name}.svg"))


def logo() -> QIcon:
    return QIcon(str(_RESOURCES / "geostrata.svg"))
