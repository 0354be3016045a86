"""Choosing what a new working copy will hold."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGroupBox,
    QLayout,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
)

from ...core.model.errors import InvalidInputError
from ...core.model.history import TRUNK, Schema
from ...core.model.progress import Progress
from ...core.model.scope import Area, Relation
from ...core.model.text import listing, tr
from ...core.repository import Related
from ...project.layers import references
from ...project.offline import links, matching
from ...project.offline.matching import Candidates, Name
from ...project.repositories import picked_features
from ...project.repositories.picked_features import Picked
from ...project.repositories.subject import Subject
from ..basics import map_view
from ..basics.widgets import Label, refill
from ..workbench.panel_state import Overview
from ..workbench.workbench import Touches, Workbench
from . import entries
from .source import SourceDialog

_SUFFIX = ".sqlite"


class PartBox(QGroupBox):
    """Narrows a checkout by tables, filters, an area or the selection."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._filters: dict[str, tuple[QTreeWidgetItem, QLineEdit]] = {}
        self._tables = QTreeWidget()
        self._tables.setHeaderLabels([tr("Table"), tr("Filter (SQL)")])
        self._tables.setRootIsDecorated(False)
        self._tables.setColumnWidth(0, 160)
        self._tables.setMaximumHeight(self.fontMetrics().height() * 9)
        self._area = entries.choice([tr("Everywhere"), tr("Current map extent"), tr("Selected polygons")])
        self._selected = QCheckBox(tr("Only the selected features"))
        form = QFormLayout(self)
        form.addRow(self._tables)
        form.addRow(tr("Area"), self._area)
        form.addRow(self._selected)
        form.addRow(Label(tr("Whatever these features link to comes along."), faint=True))

    def offer(self, tables: tuple[str, ...]) -> None:
        self._tables.clear()
        self._filters = {}
        for table in tables:
            item, condition = QTreeWidgetItem(self._tables, [table]), QLineEdit()
            item.setCheckState(0, Qt.CheckState.Checked)
            condition.setFrame(False)
            condition.setPlaceholderText(tr("All features"))
            condition.setAccessibleName(table)
            self._tables.setItemWidget(item, 1, condition)
            self._filters[table] = (item, condition)

    def tables(self) -> list[str]:
        """None are named if all are ticked, so that tables which are added later come too."""
        ticked = self._ticked()
        if not ticked:
            raise InvalidInputError(tr("Tick at least one table."))
        return [] if len(ticked) == len(self._filters) else ticked

    def where(self) -> dict[str, str]:
        return {table: text for table in self._ticked() if (text := self._filters[table][1].text().strip())}

    def area(self) -> Area | None:
        if self._area.currentIndex() == 1:
            return map_view.visible_area(self._bench.canvas)
        return picked_features.selected_area(self._bench.iface.activeLayer()) if self._area.currentIndex() else None

    def selection(self, subject: Subject) -> list[Picked]:
        if not self._selected.isChecked():
            return []
        picked = picked_features.selected(subject, self._ticked(), self._bench.copies, self._bench.live)
        if not picked:
            raise InvalidInputError(tr("Select features in a layer of {schema} first.", schema=subject.schema))
        return picked

    def _ticked(self) -> list[str]:
        return [table for table, (item, _) in self._filters.items() if item.checkState(0) == Qt.CheckState.Checked]


class CheckoutDialog(SourceDialog):
    def __init__(
        self,
        bench: Workbench,
        subject: Subject | None,
        branch: str,
        rev: str,
        related: Related,
        done: Callable[[Path], object],
    ) -> None:
        super().__init__(bench, subject, tr("Check out a working copy"), tr("Check out"))
        self._done, self._first_branch, self._related = done, branch, related
        self._branch = QComboBox()
        self._branch.currentTextChanged.connect(self._suggest_file)
        self._revision = entries.revision([], rev)
        self._revision.lineEdit().setPlaceholderText(tr("The latest; or a number, release or date"))
        self._revision.currentTextChanged.connect(self._follow_revision)
        self._releases: dict[str, int] = {}
        self.file = entries.NewFile(_SUFFIX)
        self._partly, self._part = QCheckBox(tr("Only a part of the data")), PartBox(bench)
        self._part.hide()
        self._partly.toggled.connect(self._part.setVisible)
        self.intro = Label(tr("A working copy is your own file to edit, with or without the server."))
        self.body.insertWidget(0, self.intro)
        self._overview: Overview | None = None
        self._others: list[Name] = []
        self._extras, self._extras_title = entries.TickList(), Label(tr("These come along read-only:"))
        self.form.addRow(tr("Branch"), self._branch)
        self.form.addRow(tr("Revision"), self._revision)
        self.form.addRow(tr("Save as"), self.file)
        for table, conditions in related.items():
            self.body.addWidget(Label(tr("{table} where {conditions}", table=table, conditions=listing(conditions))))
        for part in (self._extras_title, self._extras):
            self.body.addWidget(part)
            part.hide()
        self.body.addWidget(self._partly)
        self.body.addWidget(self._part)
        self.body.addStrut(self.fontMetrics().averageCharWidth() * 72)
        self.layout().setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.begin()

    def schema_chosen(self, schema: Schema | None) -> None:
        what = tr("Listing branches")
        self.set_ready(False)
        self.forget(what)
        self._part.offer(schema.versioned if schema else ())
        if self.subject:
            self.load(what, partial(Overview.read, self.subject), self._on_overview)

    def branch(self) -> str:
        return self._branch.currentText()

    def path(self) -> Path:
        if not self.file.filePath().strip():
            raise InvalidInputError(tr("Choose where to save the working copy."))
        return entries.completed(self.file.filePath(), _SUFFIX)

    def is_narrowed(self) -> bool:
        return self._partly.isChecked() or bool(self._revision.currentText().strip())

    def candidates(self) -> Candidates:
        subject, overview = self.subject, self._overview
        if subject is None or overview is None:
            return Candidates([], [])
        return Candidates.find(subject, overview.tables, overview.branches, self.branch(), live=overview.live)

    def extras(self) -> list[Name]:
        return [self._others[int(number)] for number in self._extras.ticked()]

    def relations(self, subject: Subject) -> list[Relation]:
        layout = self._overview.layout if self._overview else None
        return links.of_project(subject, tables=layout.versioned if layout else ())

    def wants(self, layer: QgsVectorLayer, candidates: Candidates) -> bool:
        """Whether a layer on a view or a plain table comes along unless the user says otherwise."""
        return references.used_by(candidates.versioned, layer)

    def suggest_file(self, subject: Subject, branch: str) -> None:
        self.file.suggest(subject.schema if branch == TRUNK else f"{subject.schema}-{branch}")

    def submit(self) -> None:
        subject, part, partly, path = self.subject, self._part, self._partly.isChecked(), self.path()
        if subject is None:
            return
        extras, relations = self.extras(), self.relations(subject)
        branch, rev = self._branch.currentText(), self._revision.currentText().strip() or None
        tables, where, area = (part.tables(), part.where(), part.area()) if partly else ([], {}, None)
        picked = part.selection(subject) if partly else []

        def check_out(progress: Progress) -> Path:
            chosen = picked_features.by_table(picked)
            return subject.repository.checkout(
                path,
                branch=branch,
                rev=rev,
                tables=tables,
                area=area,
                where=where,
                features=chosen,
                related=self._related,
                relations=relations,
                extras=extras,
                progress=progress,
            ).path

        self.perform(check_out, self._done, Touches.NOTHING)

    def _on_overview(self, overview: Overview) -> None:
        typed = self._revision.currentText()
        refill(self._branch, overview.branch_names, self._first_branch)
        self._releases = {release.name: release.rev for release in overview.releases}
        refill(self._revision, self._releases)
        self._revision.setEditText(typed)
        self._overview = overview
        self._suggest_file()
        self._offer_extras()
        self.set_ready(True)
        self._follow_revision()

    def _follow_revision(self) -> None:
        """A number or a release lies on one branch, which the user need not know."""
        what, typed, subject = tr("Finding the revision"), self._revision.currentText().strip(), self.subject
        self.forget(what)
        self.notice.say("")
        if subject and (typed in self._releases or typed.isdecimal()):
            self.load(what, lambda _: subject.repository.revision(typed).branch, self._branch.setCurrentText)

    def _suggest_file(self) -> None:
        if self.subject:
            self.suggest_file(self.subject, self.branch())

    def _offer_extras(self) -> None:
        candidates = self.candidates()
        self._others = sorted({matching.name_of(layer) for layer in candidates.others})
        wanted = {matching.name_of(layer) for layer in candidates.others if self.wants(layer, candidates)}
        names = {str(number): name for number, name in enumerate(self._others)}
        labels = {number: ".".join(name) for number, name in names.items()}
        self._extras.offer(labels, [number for number, name in names.items() if name not in wanted])
        for part in (self._extras_title, self._extras):
            part.setVisible(bool(names))
