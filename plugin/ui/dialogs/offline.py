"""Choosing the working copy that the project's own layers switch to."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from qgis.core import QgsVectorLayer

from ...core.api import WorkingCopy
from ...core.model.errors import InvalidInputError
from ...core.model.history import TRUNK
from ...core.model.progress import Progress
from ...core.model.text import tr
from ...project import connections, reports
from ...project.offline import last_files, switching
from ...project.offline.matching import Candidates
from ...project.repositories.subject import Subject
from ..basics.widgets import Label
from ..workbench.workbench import Touches, Workbench
from .checkout import CheckoutDialog


class OfflineDialog(CheckoutDialog):
    """`done` gets the file, the layers to switch, and the warnings of an update."""

    def __init__(
        self, bench: Workbench, subject: Subject | None, done: Callable[[Path, Candidates, Sequence[str]], object]
    ) -> None:
        self._switch = done
        super().__init__(bench, subject, subject.branch if subject else TRUNK, "", {}, self._on_file)
        self.setWindowTitle(tr("Work offline"))
        self.ok.setText(tr("Work offline"))
        self.intro.setText(
            tr("The project's layers switch to a working copy, with their forms and relations, until you go online.")
        )
        self._reuse = Label(tr("This file exists. It is updated, and keeps the part of the data it has."), faint=True)
        self.form.addRow(self._reuse)
        self._reuse.hide()
        self.file.fileChanged.connect(lambda typed: self._reuse.setVisible(Path(typed).is_file()))

    def wants(self, layer: QgsVectorLayer, candidates: Candidates) -> bool:
        return True

    def suggest_file(self, subject: Subject, branch: str) -> None:
        used = (copy.path for copy in self.bench.copies if copy.borrowed and subject.covers(Subject.of_copy(copy)))
        last = next(used, None) or last_files.recall(subject)
        if last is None:
            super().suggest_file(subject, branch)
        elif not self.file.filePath():
            self.file.setFilePath(str(last))

    def submit(self) -> None:
        candidates, path = self.candidates(), self.path()
        if not (candidates.versioned or (path.exists() and self.extras())):
            raise InvalidInputError(
                tr("The project has no layer on these versioned tables. Add some, or check out a new group of layers.")
            )
        switching.require_saved([*candidates.versioned, *candidates.others])
        if path.exists() and self.subject:
            self._update(self.subject, path.resolve())
        else:
            super().submit()

    def _update(self, subject: Subject, path: Path) -> None:
        working = WorkingCopy(path, login=connections.login)
        origin = working.repository()
        if origin.schema != subject.schema or not connections.same_database(origin.dsn, subject.dsn):
            raise InvalidInputError(tr("{name} is a copy of another repository. Choose a new file.", name=path.name))
        if self.is_narrowed():
            raise InvalidInputError(tr("Another revision or another part of the data needs a new file."))
        copy = next((copy for copy in self.bench.copies if copy.path == path), None)
        switching.require_saved(copy.layers() if copy else [])
        branch, extras, relations = self.branch(), self.extras(), self.relations(subject)

        def update(progress: Progress) -> list[str]:
            if working.status(offline=True).branch != branch:
                working.switch(branch, progress=progress)
            updated = working.update(extras=extras, progress=progress)
            working.add_relations(relations)
            return list(reports.warnings(updated))

        self.subject = Subject(subject.dsn, subject.schema, copy)
        self.perform(update, lambda warnings: self._on_file(path, warnings), Touches.FEATURES)

    def _on_file(self, path: Path, warnings: Sequence[str] = ()) -> None:
        # Layers may have come or gone meanwhile.
        self._switch(path, self.candidates(), warnings)
