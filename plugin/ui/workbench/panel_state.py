"""What the panel is about, and what is known of it. It follows the selected layer or group."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from qgis.core import QgsMapLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...core.api import Repository, WorkingCopy
from ...core.model.changes import Change
from ...core.model.errors import GeostrataError, NotFoundError
from ...core.model.history import TRUNK, Branch, Release, Schema
from ...core.model.layout import Layout
from ...core.model.progress import Progress
from ...core.model.results import Status
from ...core.model.text import tr
from ...project import connections
from ...project.copies.open_copies import OpenCopies
from ...project.copies.open_copy import OpenCopy
from ...project.layers import tree
from ...project.offline import last_files
from ...project.offline.last_files import LeftBehind
from ...project.repositories import history_layers
from ...project.repositories.live_layers import LiveLayers
from ...project.repositories.subject import Subject
from ...project.tasks import Reader, Tasks

LISTED_CHANGES = 1000  # of each table
_POLL_MS = 60_000


@dataclass(frozen=True)
class Pending:
    """What a working copy's file says."""

    status: Status
    changes: list[Change]
    in_conflict: frozenset[tuple[str, int]]  # features by table and id

    @classmethod
    def read(cls, copy: WorkingCopy, _progress: Progress) -> Pending:
        status = copy.status(offline=True)
        conflicts = copy.conflicts() if status.conflicts else []
        return cls(status, copy.changes(limit=LISTED_CHANGES), frozenset((c.table, c.fid) for c in conflicts))


@dataclass(frozen=True)
class Overview:
    """What the server says. A schema that is not versioned has no `layout`, but is described by `plain`."""

    schema: str
    layout: Layout | None = None
    branches: list[Branch] = field(default_factory=list)
    releases: list[Release] = field(default_factory=list)
    plain: Schema | None = None
    status: Status | None = None
    outdated: bool = False  # stored by an older Geostrata
    live: bool = False

    @classmethod
    def read(cls, subject: Subject, _progress: Progress) -> Overview:
        if subject.copy is None:
            found = _schema_of(subject)
            if not found.versioned:
                return cls(found.name, plain=found)
            subject = replace(subject, schema=found.name)
        status = subject.copy.working.status() if subject.copy else None
        if status and status.problem:
            raise status.problem
        repository = subject.repository
        parts = repository.layout(), repository.branches(), repository.releases()
        return cls(
            subject.schema, *parts, status=status, outdated=repository.needs_upgrade(), live=repository.is_live()
        )

    @property
    def tables(self) -> list[str]:
        return [table.name for table in self.layout.versioned] if self.layout else []

    @property
    def branch_names(self) -> list[str]:
        return [branch.name for branch in self.branches]

    @property
    def names(self) -> list[str]:
        """Everything that can be typed for a revision, besides numbers and dates."""
        return self.branch_names + [release.name for release in self.releases]


class PanelState(QObject):
    changed = pyqtSignal()

    def __init__(self, tasks: Tasks, copies: OpenCopies, live: LiveLayers, parent: QObject) -> None:
        super().__init__(parent)
        self.subject: Subject | None = None
        self.pending: Pending | None = None
        self.left_behind: LeftBehind | None = None
        self.overview: Overview | None = None
        self.file_problem: GeostrataError | None = None
        self.server_problem: GeostrataError | None = None
        self._copies, self._live = copies, live
        self._from_layer = False
        self._file = Reader(tasks, tr("Reading the working copy"))
        self._server = Reader(tasks, tr("Asking the server"))
        self._poll = QTimer(self)
        self._poll.setInterval(_POLL_MS)
        self._poll.timeout.connect(self.ask_server)
        copies.listed.connect(self.drop_if_gone)
        copies.edited.connect(self.changed)
        copies.changed.connect(self._on_copy_changed)
        live.listed.connect(self._turn_to_live_layers)
        live.saved.connect(self._on_direct_save)

    @property
    def copy(self) -> OpenCopy | None:
        return self.subject.copy if self.subject else None

    @property
    def status(self) -> Status | None:
        return self.pending.status if self.pending else None

    @property
    def branch(self) -> str:
        return self.subject.branch if self.subject else TRUNK

    @property
    def behind(self) -> int | None:
        """None while the server has not told it for the copy's present revision."""
        asked = self.overview.status if self.overview and not self.server_problem else None
        return asked.behind if asked and self.status and asked.revision == self.status.revision else None

    @property
    def online(self) -> bool:
        """Whether the subject is a repository that has answered."""
        return bool(self.overview and self.overview.layout and not self.server_problem)

    @property
    def live(self) -> bool:
        return bool(self.overview and self.overview.live)

    def keep_watch(self, watching: bool) -> None:
        """Ask the server for news now and then, while someone can see them."""
        if watching:
            self._poll.start()
        else:
            self._poll.stop()

    def follow(self, layers: Sequence[QgsMapLayer]) -> None:
        """Turn to what these layers belong to. A base map or the like changes nothing."""
        subjects = [subject for layer in layers if (subject := Subject.of_layer(layer, self._copies))]
        subject = next((subject for subject in subjects if subject.copy), subjects[0] if subjects else None)
        if subject is None:
            return
        # A revision's layer tells nothing new about a repository that is shown already, perhaps with its copy.
        # A live table's does: its edits do not go through that copy.
        shown = self.subject and not subject.copy and self.online and self.subject.covers(subject)
        if shown and not (self.copy and any(map(self._live.table_of, layers))):
            return
        self.turn_to(self._with_its_copy(subject) if all(map(history_layers.shows_past, layers)) else subject)
        self._from_layer = True

    def turn_to(self, subject: Subject | None) -> None:
        self._from_layer = False
        if subject != self.subject:
            self.subject = subject
            self.pending = self.left_behind = self.overview = self.file_problem = self.server_problem = None
            self.refresh()

    def refresh(self) -> None:
        self._read_file()
        self.ask_server()
        self.changed.emit()

    def drop_if_gone(self) -> None:
        """When the subject's layers have left the project, turn to a working copy or a live table that is in it."""
        if self.copy:
            stays = self.copy in list(self._copies)
        elif self.subject:
            subjects = (Subject.of_layer(layer, self._copies) for layer in tree.vector_layers())
            stays = not self._from_layer or any(map(self.subject.covers, subjects))
        else:
            stays = False
        if not stays:
            self.turn_to(next(map(Subject.of_copy, self._copies), None))
            self._turn_to_live_layers()

    def _with_its_copy(self, subject: Subject) -> Subject:
        """A repository's working copy, if the project has one. The one that is shown comes first."""
        copies = [self.copy, *self._copies] if self.copy else self._copies
        return next((found for found in map(Subject.of_copy, copies) if found.covers(subject)), subject)

    def _turn_to_live_layers(self) -> None:
        if self.subject is None:
            self.follow(self._live.layers())

    def _on_direct_save(self, dsn: str) -> None:
        if self.subject and (self.live or not self.online) and connections.same_database(dsn, self.subject.dsn):
            self.ask_server()

    def _on_copy_changed(self, copy: OpenCopy) -> None:
        if copy is not self.copy:
            return
        self.subject = Subject.of_copy(copy)
        self._read_file()

    def _read_file(self) -> None:
        self._file.forget()
        if self.copy:
            self._file.read(partial(Pending.read, self.copy.working), self._on_pending, self._on_file_problem)
        elif self.subject and (last := last_files.recall(self.subject)):
            self._file.read(lambda _: LeftBehind.read(last), self._on_left_behind, self._on_file_problem)

    def ask_server(self) -> None:
        self._server.forget()
        if self.subject:
            self._server.read(partial(Overview.read, self.subject), self._on_overview, self._on_server_problem)

    def _on_pending(self, pending: Pending) -> None:
        moved = self.status is not None and self.status.revision != pending.status.revision
        self.pending, self.file_problem = pending, None
        if moved and self.behind is None and not self._server.busy:
            self.ask_server()
        self.changed.emit()

    def _on_left_behind(self, found: LeftBehind | None) -> None:
        self.left_behind = found
        self.changed.emit()

    def _on_file_problem(self, error: GeostrataError) -> None:
        self.pending, self.file_problem = None, error
        self.changed.emit()

    def _on_overview(self, overview: Overview) -> None:
        self.overview, self.server_problem = overview, None
        if self.subject:
            self.subject = replace(self.subject, schema=overview.schema)
            self._live.learn(self.subject, overview.layout if overview.live else None)
        self.changed.emit()

    def _on_server_problem(self, error: GeostrataError) -> None:
        self.server_problem = error
        self.changed.emit()


def _schema_of(subject: Subject) -> Schema:
    """The subject's schema, or the repository whose head view it is."""
    schemas = Repository.schemas(subject.dsn, login=connections.login)
    own = [schema for schema in schemas if schema.name == subject.schema]
    owners = [s for s in schemas if (s.versioned or s.legacy) and Subject(subject.dsn, s.name).covers(subject)]
    if not (own or owners):
        raise NotFoundError(tr('The schema "{schema}" has no tables.', schema=subject.schema))
    return max(own or owners, key=lambda schema: len(schema.name))
