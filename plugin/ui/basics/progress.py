"""A running task's step and progress."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from ...core.model.text import tr
from ...project.tasks import Task
from .widgets import Command, Label, row


class TaskProgress(QWidget):
    """It is visible only while its task runs."""

    def __init__(self, *, cancel_button: bool) -> None:
        super().__init__()
        self._task: Task | None = None
        self._step, self._bar = Label(faint=True), QProgressBar()
        self._bar.setTextVisible(False)
        self._bar.setMaximumHeight(10)
        buttons = [Command(tr("Cancel"), self.cancel).button()] if cancel_button else []
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._step)
        layout.addLayout(row(self._bar, *buttons))
        self.hide()

    def follow(self, task: Task) -> None:
        self._task = task
        task.stepped.connect(self._on_step)
        task.ended.connect(self._on_end)
        self._on_step(task.title, -1)
        self.show()

    def cancel(self) -> None:
        if self._task is not None:
            self._task.cancel()

    def _on_step(self, step: str, fraction: float) -> None:
        self._step.setText(f"{step}…")
        self._bar.setRange(0, 0 if fraction < 0 else 100)
        self._bar.setValue(round(100 * fraction))

    def _on_end(self, task: Task) -> None:
        if task is self._task:
            self._task = None
            self.hide()
