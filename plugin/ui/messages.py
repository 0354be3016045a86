"""Speaking through QGIS's message bar."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from qgis.core import Qgis
from qgis.gui import QgsMessageBar, QgsMessageBarItem

from . import words
from .widgets import Offer

_TITLE = "Geostrata"
_SECONDS = 8


class Messages:
    def __init__(self, bar: QgsMessageBar) -> None:
        self._bar = bar

    def done(self, *sentences: str, offer: Offer | None = None) -> None:
        self._push(" ".join(sentences), Qgis.MessageLevel.Success, _SECONDS, offer)

    def note(self, *sentences: str, offer: Offer | None = None) -> None:
        self._push(" ".join(sentences), Qgis.MessageLevel.Info, _SECONDS, offer)

    def warn(self, *sentences: str, offer: Offer | None = None) -> None:
        """It stays until the user closes it, or until Geostrata has later news."""
        self._push(" ".join(sentences), Qgis.MessageLevel.Warning, 0, offer)

    def clear(self) -> None:
        for item in self._bar.items():
            if item.title() == _TITLE:
                self._bar.popWidget(item)

    def _push(self, text: str, level: Qgis.MessageLevel, seconds: int, offer: Offer | None) -> None:
        self.clear()
        item = QgsMessageBarItem(_TITLE, words.as_html(text), level, seconds)
        if offer:
            item.layout().addWidget(replace(offer, take=partial(self._take, offer)).button())
        self._bar.pushItem(item)

    def _take(self, offer: Offer) -> None:
        self.clear()
        offer.take()
