"""What every command and screen works with: QGIS's window, the open copies, live layers, tasks and messages."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum, auto
from typing import Any, TypeVar

from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtWidgets import QDialog

from ...core.model.errors import BusyError, CancelledError, GeostrataError
from ...core.model.text import tr
from ...project import connections
from ...project.compat import sure
from ...project.copies.open_copies import OpenCopies
from ...project.repositories.live_layers import LiveLayers
from ...project.repositories.subject import Subject
from ...project.tasks import Failed, Task, Tasks, Work
from ..basics.widgets import Command
from .messages import Messages
from .panel_state import PanelState

T = TypeVar("T")
Remedies = Callable[["Workbench", Subject, GeostrataError], "Command | None"]


class Touches(Enum):
    """What an operation changes, which decides what must wait for it and what is refreshed after it."""

    NOTHING = auto()
    SERVER = auto()
    FILE = auto()  # the user can go on editing
    FEATURES = auto()  # the copy's layers are read-only meanwhile


class Workbench(QObject):
    started = pyqtSignal(Task)  # an operation that no dialog shows the progress of
    server_changed = pyqtSignal()
    panel_wanted = pyqtSignal()

    def __init__(self, iface: QgisInterface, remedies: Remedies) -> None:
        super().__init__(iface.mainWindow())
        self.iface = iface
        self.canvas = sure(iface.mapCanvas())
        self.messages = Messages(sure(iface.messageBar()), self.present)
        # This also notes the passwords of saved connections, which a reopened working copy may need.
        connections.saved()
        self.tasks = Tasks(self)
        self.copies = OpenCopies(self)
        self.live = LiveLayers(self.tasks, self)
        self.state = PanelState(self.tasks, self.copies, self.live, self)
        self._remedies = remedies
        self._dialogs: list[QDialog] = []

    def run(
        self,
        subject: Subject,
        title: str,
        work: Work[T],
        done: Callable[[T], object],
        touches: Touches = Touches.NOTHING,
    ) -> None:
        """Do `work` in a task, with its progress in the panel and its failure in the message bar."""
        if task := self.start(subject, title, work, done, lambda error: self.report(subject, error), touches):
            self.started.emit(task)

    def start(
        self,
        subject: Subject,
        title: str,
        work: Work[T],
        done: Callable[[T], object],
        failed: Failed,
        touches: Touches,
    ) -> Task | None:
        copy = subject.copy if touches in (Touches.FILE, Touches.FEATURES) else None
        if copy and copy.busy:
            failed(BusyError(tr("{name} is busy. Wait until its task has ended.", name=copy.title)))
            return None

        def ending(callback: Callable[[Any], object]) -> Callable[[Any], None]:
            def end(outcome: Any) -> None:
                if copy:
                    copy.busy = False
                    self.copies.refresh(copy)
                    copy.resume_editing()
                if copy and copy is self.state.copy:
                    # The panel is reading the file already, since it has changed.
                    self.state.ask_server()
                    self.state.changed.emit()
                elif touches is not Touches.NOTHING:
                    self.state.refresh()
                if touches in (Touches.SERVER, Touches.FILE):
                    self.server_changed.emit()
                with self.reporting(subject):
                    callback(outcome)

            return end

        if copy:
            copy.busy = True
            if touches is Touches.FEATURES:
                copy.pause_editing()
            self.state.changed.emit()
        return self.tasks.start(title, work, ending(done), ending(failed))

    def remedy(self, subject: Subject | None, error: GeostrataError) -> Command | None:
        return self._remedies(self, subject, error) if subject else None

    def report(self, subject: Subject | None, error: GeostrataError) -> None:
        if isinstance(error, CancelledError):
            self.messages.note(str(error))
        else:
            self.messages.warn(str(error), offer=self.remedy(subject, error))

    @contextmanager
    def reporting(self, subject: Subject) -> Iterator[None]:
        """For the work that is left to the main thread when a task has ended."""
        try:
            yield
        except GeostrataError as error:
            self.report(subject, error)

    def present(self, dialog: QDialog) -> None:
        """Show a dialog, and keep it until it closes or the plugin is unloaded."""

        def forget() -> None:
            if dialog in self._dialogs:
                self._dialogs.remove(dialog)
                dialog.deleteLater()

        self._dialogs.append(dialog)
        dialog.finished.connect(forget)
        dialog.show()

    def dialogs(self, kind: type[T]) -> list[T]:
        return [dialog for dialog in self._dialogs if isinstance(dialog, kind)]

    def close(self) -> None:
        self.state.keep_watch(False)
        self.tasks.close()
        for dialog in list(self._dialogs):
            dialog.done(QDialog.DialogCode.Rejected)
        self.messages.clear()
        self.live.close()
        self.copies.close()
        self.deleteLater()
