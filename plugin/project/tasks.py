"""Running the core's operations off the main thread."""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable
from typing import Any, TypeVar

from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsTask
from qgis.PyQt.QtCore import QObject, QRunnable, Qt, QThreadPool, pyqtSignal

from ..core.model.errors import CancelledError, GeostrataError
from ..core.model.progress import Progress
from ..core.model.text import tr
from . import timers
from .compat import sure

T = TypeVar("T")
Work = Callable[[Progress], T]
Failed = Callable[[GeostrataError], object]

_OWN_THREADS = 8
_START_WITHIN_MS = 100


def explained(error: Exception) -> GeostrataError:
    """The error that is being handled, in words for the user."""
    if isinstance(error, GeostrataError):
        return error
    QgsMessageLog.logMessage(traceback.format_exc(), "Geostrata", Qgis.MessageLevel.Critical)
    return GeostrataError(
        tr("Geostrata ran into a fault of its own: {error}. The message log has the details.", error=error)
    )


class Task(QObject):
    """`work` runs once, on the first thread that calls `run`. Then `done` or `failed` runs on the main thread."""

    stepped = pyqtSignal(str, float)  # a fraction below zero is unknown
    ended = pyqtSignal(object)  # the task itself
    _returned = pyqtSignal()

    def __init__(self, title: str, work: Work[Any], done: Callable[[Any], object], failed: Failed) -> None:
        super().__init__()
        self.title = title
        self._work, self._done, self._failed = work, done, failed
        self._progress = Progress(lambda step, part: self.stepped.emit(step, -1.0 if part is None else part))
        self._claim, self._over = threading.Lock(), threading.Event()
        self._result: Any = None
        self._error: GeostrataError | None = None
        self._returned.connect(self._finish, Qt.ConnectionType.QueuedConnection)  # type: ignore[call-arg]

    def run(self) -> None:
        if not self._claim.acquire(blocking=False):
            return
        try:
            if self._progress.cancelled:
                raise CancelledError
            self._result = self._work(self._progress)
        except Exception as error:  # noqa: BLE001
            self._error = explained(error)
        self._returned.emit()
        self._over.set()

    def see_through(self) -> None:
        """Do the work, or wait for the thread that is doing it."""
        self.run()
        self._over.wait()

    def cancel(self) -> bool:
        """Returns False when it is too late."""
        return self._progress.cancel()

    def abandon(self) -> None:
        """Cancel, wait until the work has stopped, and tell nobody how it ended."""
        self._done = self._failed = lambda _: None
        self.cancel()
        self.see_through()

    def _finish(self) -> None:
        self.ended.emit(self)
        self.deleteLater()
        if self._error is None:
            self._done(self._result)
        else:
            self._failed(self._error)


class _Listed(QgsTask):
    """A task in QGIS's own list, with its progress and its cancel button."""

    def __init__(self, task: Task) -> None:
        super().__init__(task.title, QgsTask.Flag.CanCancel)
        self._task = task
        task.stepped.connect(self._on_step)
        task.ended.connect(self._leave_queue)

    def run(self) -> bool:
        self._task.see_through()
        # Failures are reported in the user's words, so QGIS need not announce them too.
        return True

    def cancel(self) -> None:
        if self._task.cancel():
            super().cancel()

    def _on_step(self, _step: str, fraction: float) -> None:
        if fraction >= 0:
            self.setProgress(100 * fraction)

    def _leave_queue(self) -> None:
        if self.status() == QgsTask.TaskStatus.Queued:
            super().cancel()


class _Unlisted(QRunnable):
    def __init__(self, task: Task) -> None:
        super().__init__()
        self._task = task

    def run(self) -> None:
        self._task.run()


class Tasks(QObject):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._running: list[Task] = []
        self._listed: set[_Listed] = set()
        self._pool = QThreadPool(self)
        self._pool.setMaxThreadCount(_OWN_THREADS)
        self._closed = False

    @property
    def idle(self) -> bool:
        return not self._running

    def start(
        self, title: str, work: Work[T], done: Callable[[T], object], failed: Failed, *, quiet: bool = False
    ) -> Task:
        """A `quiet` task stays out of QGIS's list, and off the few threads that draw the map."""
        task = Task(title, work, done, failed)
        # A timer can fire between closing and deletion. Its task would lose its thread pool, and never end.
        if self._closed:
            return task
        task.setParent(self)
        task.ended.connect(self._on_end)
        self._running.append(task)
        if quiet:
            self._pool.start(_Unlisted(task))
            return task
        # Python would collect the half of this object that does the work.
        listed = _Listed(task)
        self._listed.add(listed)
        listed.destroyed.connect(lambda: self._listed.discard(listed))
        sure(QgsApplication.taskManager()).addTask(listed)
        # QGIS queues its tasks on the few threads that draw the map. A copy must not stay busy waiting for those.
        timers.once(task, lambda: self._pool.start(_Unlisted(task)), _START_WITHIN_MS).start()
        return task

    def close(self) -> None:
        """End all tasks. None starts afterwards."""
        self._closed = True
        for task in self._running:
            task.cancel()
        for task in self._running:
            task.abandon()
        self._running.clear()
        self._pool.waitForDone()

    def _on_end(self, task: Task) -> None:
        if task in self._running:
            self._running.remove(task)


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
        # An unreachable server holds a thread for seconds, so questions must not pile up.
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
