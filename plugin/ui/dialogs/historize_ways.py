"""The two ways to historize, and what each does, in the user's words."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QRadioButton, QVBoxLayout, QWidget

from ...core.central.catalog.naming import history_schema
from ...core.model.history import Plan
from ...core.model.text import listing, tr
from ..basics.widgets import Label


class Ways(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._live, self._in_place = QRadioButton(tr("Live tables")), QRadioButton(tr("In place"))
        sentences = {
            self._live: tr("The tables stay as they are, and every edit from any program is recorded beside them."),
            self._in_place: tr("The tables hold every version themselves, and are edited only through working copies."),
        }
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for button, sentence in sentences.items():
            label = Label(sentence, faint=True)
            label.setIndent(button.iconSize().width() + 6)
            layout.addWidget(button)
            layout.addWidget(label)
        self._live.setChecked(True)
        self._live.toggled.connect(self.changed)

    @property
    def live(self) -> bool:
        return self._live.isChecked()

    def choose(self, *, live: bool) -> None:
        """Without a signal."""
        self.blockSignals(True)
        (self._live if live else self._in_place).setChecked(True)
        self.blockSignals(False)


def consequences(plan: Plan) -> Iterator[str]:
    """What holds for every plan of this way. The plan's own notes have the particulars."""
    tables, history = listing(plan.tables), history_schema(plan.schema)
    if not plan.converts:
        yield tr('This can be undone at any time, with "Unhistorize…" under "Manage the repository".')
    if not plan.live:
        yield tr("History columns are added to {tables}. No feature changes.", tables=tables)
        yield tr("The tables can then be edited only through a working copy. Other programs read them through views.")
        return
    if plan.converts:
        yield tr("The versioned tables lose their history columns, and hold the latest state of trunk.")
        yield tr("Every revision, branch and permission is kept, and working copies go on. There is no way back.")
    if plan.tables:
        yield tr("Triggers that record edits are added to {tables}. No column or feature changes.", tables=tables)
    yield tr('The history is kept in the schema "{schema}".', schema=history)
    yield tr("QGIS and other programs edit the tables directly. Each transaction becomes a revision on trunk.")
