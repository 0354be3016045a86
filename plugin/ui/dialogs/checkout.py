"""Choosing what a new working copy will hold."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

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
from ...core.model.scope import Area
from ...core.model.text import listing, tr
from ...core.repository import Related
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
        self._file = entries.NewFile(_SUFFIX)
        self._partly, self._part = QCheckBox(tr("Only a part of the data")), PartBox(bench)
        self._part.hide()
        self._partly.toggled.connect(self._part.setVisible)
        self.body.insertWidget(0, Label(tr("A working copy is your own file to edit, with or without the server.")))
        self.form.addRow(tr("Branch"), self._branch)
        self.form.addRow(tr("Revision"), self._revision)
        self.form.addRow(tr("Save as"), self._file)
        for table, conditions in related.items():
            self.body.addWidget(Label(tr("{table} where {conditions}", table=table, conditions=listing(conditions))))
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

    def submit(self) -> None:
        subject, part, partly = self.subject, self._part, self._partly.isChecked()
        if subject is None or not self._file.filePath().strip():
            raise InvalidInputError(tr("Choose where to save the working copy."))
        path = entries.completed(self._file.filePath(), _SUFFIX)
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
                progress=progress,
            ).path

        self.perform(check_out, self._done, Touches.NOTHING)

    def _on_overview(self, overview: Overview) -> None:
        typed = self._revision.currentText()
        refill(self._branch, overview.branch_names, self._first_branch)
        self._releases = {release.name: release.rev for release in overview.releases}
        refill(self._revision, self._releases)
        self._revision.setEditText(typed)
        self._suggest_file()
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
            branch = self._branch.currentText()
            self._file.suggest(self.subject.schema if branch == TRUNK else f"{self.subject.schema}-{branch}")
