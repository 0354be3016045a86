"""Running the core's operations off the main thread."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from typing import Any, TypeVar

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsTask
from qgis.PyQt.QtCore import pyqtSignal

from ..core.model.errors import CancelledError, GeostrataError
from ..core.model.progress import Progress
from ..core.model.text import tr
from .compat import sure, task_flags

T = TypeVar("T")
Work = Callable[[Progress], T]
Failed = Callable[[GeostrataError], object]


class Task(QgsTask):
    """`work` runs on another thread; then exactly one of `done` and `failed` runs on the main one."""

    stepped = pyqtSignal(str, float)  # a fraction below zero is unknown
    ended = pyqtSignal(object)  # the task itself

    def __init__(
        self, title: str, work: Work[Any], done: Callable[[Any], object], failed: Failed, *, quiet: bool
    ) -> None:
        super().__init__(title, task_flags(quiet=quiet))
        self._work, self._done, self._failed = work, done, failed
        self._progress = Progress(self._report)
        self._result: Any = None
        # This stands if the task is cancelled before it starts.
        self._error: GeostrataError | None = CancelledError()

    def run(self) -> bool:
        try:
            self._result, self._error = self._work(self._progress), None
        except GeostrataError as error:
            self._error = error
        except Exception as error:  # noqa: BLE001
            QgsMessageLog.logMessage(traceback.format_exc(), "Geostrata", Qgis.MessageLevel.Critical)
            self._error = GeostrataError(
                tr("Geostrata ran into a fault of its own: {error}. The message log has the details.", error=error)
            )
        # Failures are reported in the user's words, so QGIS need not announce them too.
        return True

    def cancel(self) -> None:
        if self._progress.cancel():
            super().cancel()

    def abandon(self) -> None:
        """Cancel, and tell nobody how it ends."""
        self._done = self._failed = lambda _: None
        self.cancel()

    def finished(self, result: bool) -> None:
        self.ended.emit(self)
        if self._error is None:
            self._done(self._result)
        else:
            self._failed(self._error)

    def _report(self, step: str, fraction: float | None) -> None:
        self.stepped.emit(step, -1.0 if fraction is None else fraction)
        if fraction is not None:
            self.setProgress(100 * fraction)


class Tasks:
    """Starts tasks and holds on to them, as Python would otherwise collect one that is running."""

    def __init__(self) -> None:
        self._running: list[Task] = []

    @property
    def idle(self) -> bool:
        return not self._running

    def start(
        self, title: str, work: Work[T], done: Callable[[T], object], failed: Failed, *, quiet: bool = False
    ) -> Task:
        def ending(callback: Callable[[Any], object]) -> Callable[[Any], None]:
            def end(outcome: Any) -> None:
                self._running.remove(task)
                callback(outcome)

            return end

        task = Task(title, work, ending(done), ending(failed), quiet=quiet)
        self._running.append(task)
        sure(QgsApplication.taskManager()).addTask(task)
        return task

    def close(self) -> None:
        running, self._running = self._running, []
        for task in running:
            task.abandon()
        for task in running:
            if task.status() == QgsTask.TaskStatus.Running:
                task.waitForFinished()


class Reader:
    """Reads one thing in the background, again and again. Only the answer to the latest question arrives."""

    def __init__(self, tasks: Tasks, title: str) -> None:
        self._tasks, self._title = tasks, title
        self._task: Task | None = None
        self._question: tuple[Work[Any], Callable[[Any], object], Failed] | None = None

    @property
    def busy(self) -> bool:
        return self._question is not None

    def read(self, work: Work[T], done: Callable[[T], object], failed: Failed) -> None:
        self._question = (work, done, failed)
        # An unreachable server holds a thread for seconds, and the map is drawn by the same few threads.
        if self._task is None:
            self._ask()

    def forget(self) -> None:
        self._question = None

    def _ask(self) -> None:
        question = self._question
        if question is None:
            return

        def answer(callback: Callable[[Any], object], outcome: object) -> None:
            self._task = None
            if self._question is question:
                self._question = None
                callback(outcome)
            else:
                self._ask()

        work, done, failed = question
        self._task = self._tasks.start(
            self._title, work, lambda result: answer(done, result), lambda error: answer(failed, error), quiet=True
        )
