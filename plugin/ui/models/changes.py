"""Changes as a tree of table, feature and field."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QAbstractItemModel, QModelIndex, Qt, pyqtSignal

from ...core.api import WorkingCopy
from ...core.model.changes import Change, Counts, FieldChange
from ...core.model.layout import Layout
from ...core.model.text import tr
from ...project.layers import styles
from ...project.repositories.feature_names import FeatureNames
from ..basics import words
from ..basics.icons import icon
from .rows import ROOT

_Role = Qt.ItemDataRole
_State = Qt.CheckState


@dataclass(frozen=True)
class Ticks:
    """The features that the user has unticked, by table and id. Every other change is ticked, listed or not.

    The id None stands for a table's changes beyond those that are listed.
    """

    off: frozenset[tuple[str, int | None]] = frozenset()
    listed: tuple[Change, ...] = ()

    def changes(self, copy: WorkingCopy) -> list[Change]:
        """The ticked ones. This reads the file, so it belongs in a task."""
        seen = {(change.table, change.fid) for change in self.listed}
        return [
            change
            for change in copy.changes()
            if (change.table, change.fid if (change.table, change.fid) in seen else None) not in self.off
        ]


class _Node:
    """A feature makes the nodes of its fields only when they are asked for."""

    def __init__(self, parent: _Node | None, row: int, item: str | Change | FieldChange | int) -> None:
        self.parent, self.row, self.item = parent, row, item
        self._children: list[_Node] | None = None if isinstance(item, Change) else []

    @property
    def children(self) -> list[_Node]:
        if self._children is None:
            fields = self.item.fields if isinstance(self.item, Change) else []
            self._children = [_Node(self, row, field) for row, field in enumerate(fields)]
        return self._children

    def add(self, item: str | Change | int) -> _Node:
        self.children.append(_Node(self, len(self.children), item))
        return self.children[-1]

    @property
    def keys(self) -> list[tuple[str, int | None]]:
        """What this node's tick stands for."""
        if isinstance(self.item, Change):
            return [(self.item.table, self.item.fid)]
        if isinstance(self.item, int) and self.parent:
            return [(str(self.parent.item), None)]
        return [key for child in self.children for key in child.keys]


class ChangesModel(QAbstractItemModel):
    """Under a table come its features, then a number if more have changed than are listed."""

    ticked = pyqtSignal()

    def __init__(self, *, tickable: bool) -> None:
        super().__init__()
        self._tickable = tickable
        self._root = _Node(None, 0, "")
        self._changes: list[Change] = []
        self._totals: dict[str, int] = {}
        self._layout: Layout | None = None
        self._names: FeatureNames | None = None
        self._in_conflict: Collection[tuple[str, int]] = ()
        self.headings = tr("Change"), tr("Old"), tr("New")
        self._off: set[tuple[str, int | None]] = set()
        self._icons = {action: icon(action.value) for action in styles.ACTION_COLOURS}

    @property
    def ticks(self) -> Ticks:
        off = set(self._off)
        # An edit that is made later must not slip into a table of which nothing is ticked.
        off.update((str(table.item), None) for table in self._root.children if off.issuperset(table.keys))
        return Ticks(frozenset(off), tuple(self._changes))

    @property
    def ticked_count(self) -> int:
        nodes = (node for table in self._root.children for node in table.children)
        return sum(n.item if isinstance(n.item, int) else 1 for n in nodes if self._off.isdisjoint(n.keys))

    def untick(self, ticks: Ticks) -> None:
        """Start from these ticks at the next `fill`."""
        self._off = set(ticks.off)

    def clear(self) -> None:
        self.fill([], None, None)

    def fill(
        self,
        changes: Sequence[Change],
        layout: Layout | None,
        names: FeatureNames | None,
        counts: Mapping[str, Counts] | None = None,
        in_conflict: Collection[tuple[str, int]] = (),
    ) -> None:
        """`in_conflict` has features by table and id."""
        self.beginResetModel()
        self._names, self._in_conflict = names, in_conflict
        self._root, self._changes = _Node(None, 0, ""), list(changes)
        self._layout = layout and words.as_shown(layout, {change.table for change in changes})
        tables: dict[str, _Node] = {}
        for change in changes:
            if change.table not in tables:
                tables[change.table] = self._root.add(change.table)
            tables[change.table].add(change)
        self._totals = {name: len(node.children) for name, node in tables.items()}
        for name, counted in (counts or {}).items():
            if name in tables and counted.total > self._totals[name]:
                tables[name].add(counted.total - self._totals[name])
                self._totals[name] = counted.total
        self._off &= set(self._root.keys)
        self.endResetModel()
        self.ticked.emit()

    def change_at(self, index: QModelIndex) -> Change | None:
        """The change of a feature's row, or of one of its fields."""
        node = self._node(index)
        items = (node.item, node.parent.item if node.parent else None)
        return next((item for item in items if isinstance(item, Change)), None)

    def is_one_text(self, index: QModelIndex) -> bool:
        """Whether a row has no old and new value, so that its text can take the whole width."""
        item = self._node(index).item
        return not isinstance(item, FieldChange) or words.is_reshaping(item)

    def index(self, row: int, column: int, parent: QModelIndex = ROOT) -> QModelIndex:
        children = self._node(parent).children
        return self.createIndex(row, column, children[row]) if 0 <= row < len(children) else QModelIndex()

    def parent(self, index: QModelIndex) -> QModelIndex:  # type: ignore[override]
        parent = self._node(index).parent
        return QModelIndex() if parent is None or parent is self._root else self.createIndex(parent.row, 0, parent)

    def hasChildren(self, parent: QModelIndex = ROOT) -> bool:
        item = self._node(parent).item
        return bool(item.changed) if isinstance(item, Change) else self.rowCount(parent) > 0

    def rowCount(self, parent: QModelIndex = ROOT) -> int:
        return 0 if parent.column() > 0 else len(self._node(parent).children)

    def columnCount(self, parent: QModelIndex = ROOT) -> int:
        return 3

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        return self.headings[section] if role == _Role.DisplayRole else None

    def flags(self, index: QModelIndex) -> Any:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsUserCheckable if self._has_tick(index) else flags

    def data(self, index: QModelIndex, role: int = _Role.DisplayRole) -> Any:
        node = self._node(index)
        if role == _Role.DisplayRole:
            return self._texts(node, 80)[index.column()]
        if role == _Role.ToolTipRole:
            return words.tooltip(self._tip(node, index.column()))
        if role == _Role.DecorationRole and index.column() == 0 and isinstance(node.item, Change):
            warning = self._has_conflict(node)
            return QgsApplication.getThemeIcon("/mIconWarning.svg") if warning else self._icons[node.item.action]
        if role == _Role.BackgroundRole and self._has_conflict(node):
            return styles.tint(styles.ORANGE, 55)
        if role == _Role.CheckStateRole and self._has_tick(index):
            keys = node.keys
            partly = _State.Checked if self._off.isdisjoint(keys) else _State.PartiallyChecked
            return _State.Unchecked if self._off.issuperset(keys) else partly
        return None

    def setData(self, index: QModelIndex, value: Any, role: int = _Role.EditRole) -> bool:
        if role != _Role.CheckStateRole:
            return False
        keys = set(self._node(index).keys)
        self._off = self._off | keys if _State(value) == _State.Unchecked else self._off - keys
        table = index.parent() if index.parent().isValid() else index
        self.dataChanged.emit(table, table)
        self.dataChanged.emit(self.index(0, 0, table), self.index(self.rowCount(table) - 1, 0, table))
        self.ticked.emit()
        return True

    def _node(self, index: QModelIndex) -> _Node:
        node: _Node = index.internalPointer() if index.isValid() else self._root
        return node

    def _has_tick(self, index: QModelIndex) -> bool:
        return self._tickable and index.column() == 0 and not isinstance(self._node(index).item, FieldChange)

    def _has_conflict(self, node: _Node) -> bool:
        return isinstance(node.item, Change) and (node.item.table, node.item.fid) in self._in_conflict

    def _name(self, change: Change) -> str:
        return self._names.of_change(change) if self._names else change.key

    def _texts(self, node: _Node, most: int) -> Sequence[str]:
        item = node.item
        if isinstance(item, str):
            return f"{item} ({self._totals[item]})", "", ""
        if isinstance(item, int):
            return tr("and {count} more", count=item), "", ""
        if isinstance(item, Change):
            name = self._name(item)
            return tr("{feature} (conflict)", feature=name) if self._has_conflict(node) else name, "", ""
        change = node.parent.item if node.parent else None
        if not isinstance(change, Change):
            return item.name, "", ""
        if words.is_reshaping(item):
            return f"{item.name}: {words.new_value_text(self._layout, change.table, item)}", "", ""
        old = words.value_text(self._layout, change.table, item.name, item.old, most) if change.old else ""
        return item.name, old, words.new_value_text(self._layout, change.table, item, most) if change.new else ""

    def _tip(self, node: _Node, column: int) -> str:
        if isinstance(node.item, Change):
            return "\n".join([f"{styles.action_name(node.item.action)}: {self._name(node.item)}", *node.item.warnings])
        return self._texts(node, 1000)[column]
