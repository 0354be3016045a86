"""Speaking through QGIS's message bar."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from qgis.core import Qgis
from qgis.gui import QgsMessageBar, QgsMessageBarItem
from qgis.PyQt.QtCore import QObject, QSizeF, Qt
from qgis.PyQt.QtWidgets import QDialog, QMessageBox, QTextBrowser, QWidget

from ...core.model.text import tr
from ..basics import words
from ..basics.widgets import Command

_TITLE = "Geostrata"
_SECONDS = 8
_LETTERS_A_SECOND = 12
_MOST_LINES = 6


class _Fitter(QObject):
    """Makes a message as tall as its text. By itself, the bar shows a line and a half of whatever it is given."""

    def __init__(self, browser: QTextBrowser, read_all: QWidget) -> None:
        super().__init__(browser)
        self._browser, self._read_all = browser, read_all
        browser.document().documentLayout().documentSizeChanged.connect(self._fit)

    def _fit(self, size: QSizeF) -> None:
        browser = self._browser
        needed = int(size.height()) + 2 * browser.frameWidth() + 1
        most = (_MOST_LINES + 1) * browser.fontMetrics().lineSpacing()
        browser.setFixedHeight(min(needed, most))
        if browser.isVisible() and needed > most:
            self._read_all.show()


class Messages:
    """Only the latest message is kept. `present` shows a dialog."""

    def __init__(self, bar: QgsMessageBar, present: Callable[[QDialog], object]) -> None:
        self._bar, self._present = bar, present
        self._topic: object = None

    def done(self, *sentences: str, offer: Command | None = None) -> None:
        self._push(" ".join(sentences), Qgis.MessageLevel.Success, _SECONDS, offer)

    def note(self, *sentences: str, offer: Command | None = None) -> None:
        self._push(" ".join(sentences), Qgis.MessageLevel.Info, _SECONDS, offer)

    def warn(self, *sentences: str, offer: Command | None = None, topic: object = None) -> None:
        """It stays until the user closes it, its `topic` is settled, or there is later news."""
        self._push(" ".join(sentences), Qgis.MessageLevel.Warning, 0, offer)
        self._topic = topic

    def is_covered(self, topic: object) -> bool:
        """Whether the warning on this topic still stands, beneath someone else's message."""
        titles = [item.title() for item in self._bar.items()] if topic == self._topic else []
        return _TITLE in titles[1:]

    def settle(self, topic: object) -> None:
        if topic == self._topic:
            self.clear()

    def clear(self) -> None:
        self._topic = None
        for item in self._bar.items():
            if item.title() == _TITLE:
                self._bar.popWidget(item)

    def _push(self, text: str, level: Qgis.MessageLevel, seconds: int, offer: Command | None) -> None:
        self.clear()
        seconds = seconds and max(seconds, len(text) // _LETTERS_A_SECOND)
        item = QgsMessageBarItem(_TITLE, words.as_html(text), level, seconds)
        if offer:
            item.layout().addWidget(replace(offer, run=partial(self._take, offer)).button())
        read_all = Command(tr("Read all"), partial(self._spell_out, text)).button()
        item.layout().addWidget(read_all)
        read_all.setVisible("\n" in text)
        for browser in item.findChildren(QTextBrowser):
            _Fitter(browser, read_all)
        self._bar.pushItem(item)

    def _take(self, offer: Command) -> None:
        self.clear()
        offer.run()

    def _spell_out(self, text: str) -> None:
        box = QMessageBox(QMessageBox.Icon.NoIcon, _TITLE, text, parent=self._bar.window())
        box.setTextFormat(Qt.TextFormat.PlainText)
        self._present(box)
