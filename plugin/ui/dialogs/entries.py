"""Entries that several dialogs ask for."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from qgis.core import QgsSettings
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import QStandardPaths, Qt
from qgis.PyQt.QtWidgets import QComboBox, QCompleter, QLineEdit, QListWidget, QListWidgetItem

from ...core.model.text import tr
from ...project.layers import tree
from ..basics.widgets import refill

_AUTHOR, _FOLDER = "geostrata/author", "geostrata/folder"


def choice(choices: Iterable[str], current: str = "", *, typable: bool = False) -> QComboBox:
    box = QComboBox()
    box.setEditable(typable)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    refill(box, choices, current)
    if typable:
        box.setEditText(current)
        # With inline completion, Enter would replace a selected text with some entry of the list.
        box.completer().setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
    return box


def revision(names: Iterable[str], current: str) -> QComboBox:
    box = choice(names, current, typable=True)
    hint = tr("A revision number, branch, release or date")
    box.lineEdit().setPlaceholderText(hint)
    box.setToolTip(hint)
    return box


def author() -> str | None:
    """The name that the user last signed with."""
    return str(QgsSettings().value(_AUTHOR, "")).strip() or None


class Author(QLineEdit):
    """It remembers the name for next time."""

    def __init__(self) -> None:
        super().__init__(author() or "")
        self.setPlaceholderText(tr("Your name, as the history will show it"))
        self.textChanged.connect(lambda text: QgsSettings().setValue(_AUTHOR, text))


def folder() -> Path:
    """Where new files go: beside the project, else where the last one went."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    candidates = (tree.project().homePath(), str(QgsSettings().value(_FOLDER, "")), documents)
    return next((Path(place) for place in candidates if place and Path(place).is_dir()), Path.home())


def remember_folder(file: Path) -> None:
    QgsSettings().setValue(_FOLDER, str(file.parent))


def free_path(stem: str, suffix: str) -> Path:
    stem = re.sub(r"[^\w.-]+", "_", stem)
    names = (f"{stem}{suffix}" if number == 1 else f"{stem}-{number}{suffix}" for number in itertools.count(1))
    return next(path for name in names if not (path := folder() / name).exists())


def located(typed: str) -> Path:
    """A bare name is in the usual folder."""
    return folder() / Path(typed.strip()).expanduser()


def completed(typed: str, suffix: str) -> Path:
    """A bare name goes to the usual folder, and gets its ending."""
    path = located(typed)
    return path if path.suffix else path.with_name(path.name + suffix)


def file_filter(suffix: str) -> str:
    return f"{tr('GeoPackage') if suffix == '.gpkg' else tr('Working copy')} (*{suffix})"


class NewFile(QgsFileWidget):
    def __init__(self, suffix: str) -> None:
        super().__init__()
        self._suffix, self._suggested = suffix, ""
        self.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        # Geostrata never overwrites a file, so the file dialog must not offer to.
        self.setConfirmOverwrite(False)
        self.setFilter(file_filter(suffix))

    def suggest(self, stem: str) -> None:
        """Propose a name that is free, unless the user has chosen one."""
        if self.filePath() == self._suggested:
            self._suggested = str(free_path(stem, self._suffix))
            self.setFilePath(self._suggested)


class TickList(QListWidget):
    """A short list of things to tick, each with a label."""

    def __init__(self) -> None:
        super().__init__()
        self._names: list[str] = []

    def offer(self, labels: Mapping[str, str], unticked: Collection[str] = ()) -> None:
        self.clear()
        self._names = list(labels)
        for name, label in labels.items():
            item = QListWidgetItem(label)
            item.setCheckState(Qt.CheckState.Unchecked if name in unticked else Qt.CheckState.Checked)
            self.addItem(item)
        row_height = max(self.sizeHintForRow(0), self.fontMetrics().height())
        self.setFixedHeight(min(max(len(labels), 2), 7) * row_height + 4 * self.frameWidth() + 2)

    def ticked(self) -> list[str]:
        items = zip(self._names, map(self.item, range(self.count())))
        return [name for name, item in items if item and item.checkState() == Qt.CheckState.Checked]

    def unticked(self) -> list[str]:
        ticked = self.ticked()
        return [name for name in self._names if name not in ticked]
