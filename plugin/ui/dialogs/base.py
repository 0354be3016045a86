"""A dialog that does its work in a task and shows what went wrong beside the user's entries."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtWidgets import QAbstractItemView, QDialog, QDialogButtonBox, QPushButton, QVBoxLayout, QWidget

from ...core.model.errors import CancelledError, GeostrataError
from ...project.repositories.subject import Subject
from ...project.tasks import Reader, Work
from ..basics import words
from ..basics.progress import TaskProgress
from ..basics.widgets import Notice, is_enter
from ..workbench.workbench import Touches, Workbench

T = TypeVar("T")


class Dialog(QDialog):
    """Subclasses fill `body`. With a `verb`, its button calls `submit`; without one there is only Close.

    Enter presses the button that has the focus, or else `ok`. Ctrl+Enter presses `ok` from anywhere.
    """

    def __init__(self, bench: Workbench, subject: Subject | None, title: str, verb: str | None = None) -> None:
        super().__init__(bench.iface.mainWindow())
        self.bench, self.subject = bench, subject
        self.setWindowTitle(title)
        self._content = QWidget()
        self.body = QVBoxLayout(self._content)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.notice = Notice()
        self._progress = TaskProgress(cancel_button=False)
        self._readers: dict[str, Reader] = {}
        self._working = False
        self._ready = True
        self._grave = False
        self._focused: QWidget | None = None

        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Cancel if verb else standard.Close)
        self.buttons.rejected.connect(self.reject)
        # Qt would make it the default button whenever it has the focus, as it does while the other is disabled.
        for button in self.buttons.findChildren(QPushButton):
            button.setAutoDefault(False)
        self.ok = QPushButton(verb or "", self)
        if verb:
            self.buttons.addButton(self.ok, QDialogButtonBox.ButtonRole.AcceptRole)
        else:
            self.ok.hide()
        self.ok.setDefault(True)
        self.buttons.accepted.connect(self._on_submit)

        layout = QVBoxLayout(self)
        layout.addWidget(self._content, 1)
        for part in (self.notice, self._progress, self.buttons):
            layout.addWidget(part)
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 64)

    def submit(self) -> None:
        self.accept()

    def set_ready(self, ready: bool) -> None:
        """Whether the entries are complete enough to go ahead."""
        self._ready = ready
        self.ok.setEnabled(ready and not self._working)

    def warn(self, *, grave: bool = True) -> None:
        """For what cannot be taken back: only its own button sets it off."""
        self._grave = grave
        self.ok.setAutoDefault(False)
        self.ok.setDefault(not grave)

    def load(self, what: str, work: Work[T], done: Callable[[T], object]) -> None:
        """Read something in the background. A later call for the same `what` replaces an earlier one."""
        if what not in self._readers:
            self._readers[what] = Reader(self.bench.tasks, what)
        self._readers[what].read(work, done, self.fail)

    def forget(self, what: str) -> None:
        if what in self._readers:
            self._readers[what].forget()

    def perform(self, work: Work[T], done: Callable[[T], object], touches: Touches, *, close: bool = True) -> None:
        """Run `work` while the entries are locked. If it fails they stay, to be corrected."""

        def succeeded(result: Any) -> None:
            self._set_working(False)
            if close:
                self.accept()
            done(result)

        def failed(error: GeostrataError) -> None:
            self._set_working(False)
            self.fail(error)

        if self.subject is None or self._working:
            return
        self.notice.say("")
        self._set_working(True)
        if task := self.bench.start(self.subject, self.windowTitle(), work, succeeded, failed, touches):
            self._progress.follow(task)

    def fail(self, error: GeostrataError) -> None:
        remedy = self.bench.remedy(self.subject, error)
        self.notice.say(words.lines(str(error).splitlines()), remedy, urgent=not isinstance(error, CancelledError))
        # Qt would squeeze the entries to make room for wrapped text.
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def retry(self) -> None:
        """Load again whatever failed for want of a login."""

    def reject(self) -> None:
        """While work is under way this cancels it, and the dialog stays to say how it ended."""
        if self._working:
            self._progress.cancel()
        else:
            super().reject()

    def done(self, result: int) -> None:
        for reader in self._readers.values():
            reader.forget()
        super().done(result)

    def showEvent(self, event: Any) -> None:
        """The first entry gets the focus, unless the dialog has chosen another. Without one, a harmless button does."""
        super().showEvent(event)
        # The box has just made it the default button again.
        self.ok.setDefault(not self._grave)
        # Tab would jump to the box's proxy, past its other buttons.
        self.buttons.setFocusProxy(None)  # type: ignore[arg-type]
        for view in self._content.findChildren(QAbstractItemView):
            view.setTabKeyNavigation(False)
        if event.spontaneous() or self._content.isAncestorOf(self.focusWidget()):
            return
        entries = [
            entry
            for entry in self._content.findChildren(QWidget)
            if entry.focusPolicy() & Qt.FocusPolicy.TabFocus and entry.isVisibleTo(self) and entry.isEnabled()
        ]
        entries.sort(key=lambda entry: entry.mapTo(self, QPoint()).y())
        leave = next(button for button in self.buttons.buttons() if button is not self.ok)
        [*entries, leave if self._grave or self.ok.isHidden() else self.ok][0].setFocus(Qt.FocusReason.TabFocusReason)

    def keyPressEvent(self, event: Any) -> None:
        if not is_enter(event):
            super().keyPressEvent(event)
            return
        # A key that is held down would go on to confirm the next dialog.
        if event.isAutoRepeat():
            return
        focused = self.focusWidget()
        if isinstance(focused, QPushButton) and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            focused.click()
        elif not self._grave:
            self.ok.click()

    def _on_submit(self) -> None:
        try:
            self.submit()
        except GeostrataError as error:
            self.fail(error)

    def _set_working(self, working: bool) -> None:
        if working:
            self._focused = self.focusWidget()
            # Qt would pass the focus on to Cancel, for a second Enter to press.
            self.setFocus()
        self._working = working
        self._content.setEnabled(not working)
        self.set_ready(self._ready)
        if not working and self._focused is not None:
            self._focused.setFocus()
