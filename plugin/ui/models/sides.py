"""One conflict field by field: base, mine, theirs, and the result that the user puts together."""

from __future__ import annotations

from typing import Any, Union

from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, Qt
from qgis.PyQt.QtGui import QFont, QPixmap

from ...core.model import dates
from ...core.model.changes import FieldChange
from ...core.model.conflicts import Conflict, ConflictKind, Side
from ...core.model.dates import to_the_minute
from ...core.model.geometry import Geometry
from ...core.model.layout import Kind, Layout
from ...core.model.text import tr
from ...core.model.values import Value, Values
from ...project.layers import styles
from ..basics import words
from .rows import ROOT
from .side_names import SideNames

FIELD, BASE, MINE, THEIRS, RESULT = range(5)
SIDES = {MINE: Side.MINE, THEIRS: Side.THEIRS}
COLOURS = {BASE: styles.GREY, MINE: styles.BLUE, THEIRS: styles.ORANGE, RESULT: styles.GREEN}

Choice = Union[Side, Value]
_Role = Qt.ItemDataRole


class SidesModel(QAbstractTableModel):
    """The disputed fields come first."""

    def __init__(self) -> None:
        super().__init__()
        self.conflict: Conflict | None = None
        self.choices: dict[str, Choice] = {}
        self.names = SideNames()
        self._fields: list[str] = []
        self._layout: Layout | None = None

    def show(self, conflict: Conflict | None, layout: Layout) -> None:
        self.beginResetModel()
        # A refused value is corrected without choosing the others again.
        if conflict != self.conflict:
            self.choices = {}
        self.conflict, self._layout = conflict, words.as_shown(layout)
        fields = list(conflict.mine or conflict.theirs or conflict.base or ()) if conflict else []
        self._fields = sorted(fields, key=lambda field: not self._disputed(field))
        self.endResetModel()

    @property
    def complete(self) -> bool:
        """Whether each disputed field has its result."""
        conflict = self.conflict
        return bool(conflict and conflict.by_field and self.choices and set(conflict.fields) <= set(self.choices))

    @property
    def result(self) -> Values:
        """The values that are settled so far."""
        conflict = self.conflict
        if conflict is None or not conflict.by_field:
            return {}
        values = {f: value for f, value in (conflict.state(conflict.pending) or {}).items() if not self._disputed(f)}
        for field, choice in self.choices.items():
            values[field] = (conflict.state(choice) or {})[field] if isinstance(choice, Side) else choice
        return values

    def pick(self, index: QModelIndex) -> None:
        """Take the value of the cell for the result, if it is mine or theirs."""
        if self.conflict and self.conflict.by_field and index.column() in SIDES:
            field = self._fields[index.row()]
            if self._disputed(field):
                self.choose(field, SIDES[index.column()])

    def choose(self, field: str, choice: Choice) -> None:
        self.choices[field] = choice
        row = self._fields.index(field)
        self.dataChanged.emit(self.index(row, FIELD), self.index(row, RESULT))

    def rowCount(self, parent: QModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self._fields)

    def columnCount(self, parent: QModelIndex = ROOT) -> int:
        return RESULT + 1

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or self.conflict is None:
            return None
        if role == _Role.DecorationRole and section in COLOURS:
            swatch = QPixmap(10, 10)
            swatch.fill(styles.tint(COLOURS[section], 255))
            return swatch
        if role != _Role.DisplayRole:
            return None
        heading = (tr("Field"), tr("Base"), *map(self.names.heading, SIDES.values()), tr("Result"))[section]
        if section in SIDES and (credit := self.conflict.credits.get(SIDES[section])):
            return f"{heading}: {credit.author}\n{to_the_minute(credit.date)}"
        return (
            f"{heading}\n{tr('not committed')}" if SIDES.get(section) is Side.MINE is self.conflict.pending else heading
        )

    def flags(self, index: QModelIndex) -> Any:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() == RESULT and self._typable(index) else flags

    def data(self, index: QModelIndex, role: int = _Role.DisplayRole) -> Any:
        field, column = self._fields[index.row()], index.column()
        if role == _Role.DisplayRole:
            return self._text(field, column, 80)
        if role == _Role.ToolTipRole:
            return words.tooltip(self._text(field, column, 1000))
        if role == _Role.EditRole:
            value = self.result.get(field)
            return "" if value is None else dates.as_local(str(value)) if self._is_instant(field) else str(value)
        if role == _Role.FontRole and column == FIELD and self._disputed(field):
            font = QFont()
            font.setBold(True)
            return font
        if role == _Role.BackgroundRole and self._disputed(field) and column in (MINE, THEIRS, RESULT):
            chosen = field in self.choices and (column == RESULT or self.choices[field] is SIDES[column])
            return styles.tint(COLOURS[column], 110 if chosen else 35)
        return None

    def setData(self, index: QModelIndex, value: Any, role: int = _Role.EditRole) -> bool:
        # Leaving the editor without typing is no choice.
        if role != _Role.EditRole or value == self.data(index, role):
            return False
        field, typed = self._fields[index.row()], None if value == "NULL" else value or None
        self.choose(field, dates.as_utc(typed) if typed and self._is_instant(field) else typed)
        return True

    def _disputed(self, field: str) -> bool:
        conflict = self.conflict
        if conflict and conflict.kind is ConflictKind.EDITED_AND_DELETED:
            return (conflict.mine or conflict.theirs or {}).get(field) != (conflict.base or {}).get(field)
        return conflict is not None and field in conflict.fields

    def _typable(self, index: QModelIndex) -> bool:
        if not (self.conflict and self.conflict.by_field and self._layout):
            return False
        column = self._layout.table(self.conflict.table).column(self._fields[index.row()])
        return self._disputed(column.name) and column.kind not in (Kind.GEOMETRY, Kind.BYTES)

    def _is_instant(self, field: str) -> bool:
        return bool(self.conflict and self._layout and self._layout.table(self.conflict.table).column(field).is_instant)

    def _text(self, field: str, column: int, most: int) -> str:
        conflict = self.conflict
        if conflict is None or column == FIELD:
            return field
        values = {BASE: conflict.base, MINE: conflict.mine, THEIRS: conflict.theirs, RESULT: self.result}[column]
        if values is None:
            return tr("deleted") if conflict.base and column != BASE else ""
        if field not in values:
            return tr("Pick or type") if column == RESULT and conflict.by_field else ""
        if column == RESULT and isinstance(self.choices.get(field), Geometry):
            return tr("combined")
        base = (conflict.base or {}).get(field)
        return words.new_value_text(self._layout, conflict.table, FieldChange(field, base, values[field]), most)
