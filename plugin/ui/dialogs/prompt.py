"""A small dialog put together from a sentence and a few entries."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from ...project import connections
from ...project.repositories.subject import Subject
from ...project.tasks import Work
from ..basics.widgets import Label
from ..workbench.workbench import Touches, Workbench
from . import entries
from .base import Dialog

T = TypeVar("T")


@dataclass
class Answer(Generic[T]):
    """What an entry holds. A task may read this, though it may not touch a widget."""

    value: T


class Prompt(Dialog):
    def __init__(self, bench: Workbench, subject: Subject, title: str, text: str, verb: str) -> None:
        super().__init__(bench, subject, title, verb)
        self._form = QFormLayout()
        self._required: list[Answer[str]] = []
        self._submit: Callable[[], object] = self.accept
        self.body.addWidget(Label(text))
        self.body.addSpacing(6)
        self.body.addLayout(self._form)
        self.body.addStretch()

    def line(self, label: str, text: str = "", *, hint: str = "", required: bool = True) -> Answer[str]:
        edit = QLineEdit(text)
        edit.setPlaceholderText(hint)
        return self._entry(label, edit, edit.textChanged.connect, text, required=required)

    def password(self, label: str) -> Answer[str]:
        edit = QLineEdit()
        edit.setEchoMode(QLineEdit.EchoMode.Password)
        return self._entry(label, edit, edit.textChanged.connect, "")

    def choice(self, label: str, choices: Iterable[str], current: str = "", *, typable: bool = False) -> Answer[str]:
        box = entries.choice(choices, current, typable=typable)
        return self._entry(label, box, box.currentTextChanged.connect, box.currentText())

    def revision(self, label: str, names: Iterable[str], current: str) -> Answer[str]:
        box = entries.revision(names, current)
        return self._entry(label, box, box.currentTextChanged.connect, current)

    def connection(self, label: str, dsn: str) -> Answer[str]:
        """One that QGIS knows, or a typed connection string."""
        known = {connection.name: connection.dsn for connection in connections.known()}
        current = next((name for name in known if known[name] == dsn), dsn)
        box, answer = entries.choice(known, current, typable=True), Answer(dsn)
        self._entry(label, box, box.currentTextChanged.connect, current)
        box.currentTextChanged.connect(lambda text: setattr(answer, "value", known.get(text, text)))
        return answer

    def new_file(self, label: str, stem: str, suffix: str) -> Answer[Path]:
        entry = entries.NewFile(suffix)
        entry.suggest(stem)
        self._entry(label, entry, entry.fileChanged.connect, entry.filePath())
        answer = Answer(Path(entry.filePath()))
        entry.fileChanged.connect(lambda typed: setattr(answer, "value", entries.completed(typed, suffix)))
        return answer

    def folder(self, label: str, suggested: Path | None = None) -> Answer[Path]:
        entry, answer = QgsFileWidget(), Answer(suggested or Path())
        entry.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        entry.setDefaultRoot(str(entries.folder()))
        entry.setFilePath(str(suggested or ""))
        self._entry(label, entry, entry.fileChanged.connect, entry.filePath())
        entry.fileChanged.connect(lambda typed: setattr(answer, "value", entries.located(typed)))
        return answer

    def tick(self, label: str, *, ticked: bool = False) -> Answer[bool]:
        box, answer = QCheckBox(label), Answer(ticked)
        box.setChecked(ticked)
        box.toggled.connect(lambda value: setattr(answer, "value", value))
        self._form.addRow(box)
        return answer

    def ask(self, work: Work[T], done: Callable[[T], object], touches: Touches = Touches.SERVER) -> None:
        """Show the dialog; its button runs `work`."""
        self.on_submit(lambda: self.perform(work, done, touches))

    def on_submit(self, submit: Callable[[], object]) -> None:
        """Show the dialog; its button calls `submit`."""
        self._submit = submit
        self.bench.present(self)

    def confirm(self, then: Callable[[], object]) -> None:
        """Show the dialog; its button closes it and calls `then`."""
        self.accepted.connect(then)
        self.bench.present(self)

    def submit(self) -> None:
        self._submit()

    def _entry(
        self,
        label: str,
        widget: QWidget,
        listen: Callable[[Callable[[str], None]], object],
        text: str,
        *,
        required: bool = True,
    ) -> Answer[str]:
        answer = Answer(text)

        def take(typed: str) -> None:
            answer.value = typed
            self.set_ready(all(needed.value.strip() for needed in self._required))

        if required:
            self._required.append(answer)
        self._form.addRow(label, widget)
        listen(take)
        take(text)
        return answer
