"""How a table takes part in subtypes, editions and related fields; and its spatial rules and stamps."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGroupBox

from ...core.model import routes, stamps, subtypes, table_settings
from ...core.model.history import Revision
from ...core.model.layout import Column, Kind, Link, Policy, Table
from ...core.model.table_settings import TableSettings
from ...core.model.text import listing, tr
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Label, refill
from ..workbench.workbench import Touches, Workbench
from . import entries
from .rule_list import RuleList
from .table import TableDialog


class TableSettingsDialog(TableDialog):
    def __init__(
        self, bench: Workbench, subject: Subject, table: str | None, done: Callable[[Revision | None], object]
    ) -> None:
        text = tr("These apply to all branches. Working copies take them when they update.")
        super().__init__(bench, subject, table, tr("Table settings"), text, tr("Save"))
        self._done, self._in_degrees = done, set[tuple[str, str]]()
        self._unsaved: list[tuple[str, TableSettings]] = []
        self._subtype, self._strict = QCheckBox(), QCheckBox(tr("Committed editions are read-only"))
        self._discriminator, self._version, self._related = QComboBox(), QComboBox(), entries.TickList()
        self._discriminator.setToolTip(tr("It is kept filled with the name of each feature's subtype."))
        self._version.setToolTip(tr("A new edition keeps the rest of the key, and takes the next number here."))
        self._policies: dict[Link, QComboBox] = {}
        self._links = QGroupBox(tr("In a new edition"))
        self._links_form = QFormLayout(self._links)
        self.form.addRow("", self._subtype)
        self.form.addRow(tr("Type column"), self._discriminator)
        self.form.addRow(tr("Version column"), self._version)
        self.form.addRow("", self._strict)
        self.form.addRow(tr("Related fields"), self._related)
        self._stamps, self._rules, self._stamped = entries.TickList(), RuleList(), dict[str, list[str]]()
        self._stamps.setToolTip(tr("They tell when a feature was last edited, or by whom, and never conflict."))
        self.form.addRow(tr("Stamps"), self._stamps)
        self.body.addWidget(self._rules)
        self.body.addWidget(self._links)
        self.body.addStretch()
        self.retry()

    def retry(self) -> None:
        repository = self.about.repository
        readers = repository.layout, repository.stamps, repository.in_degrees
        self.load(tr("Reading the tables"), lambda _: [read() for read in readers], self._take)

    def _take(self, found: list[Any]) -> None:
        layout, self._stamped, self._in_degrees = found
        self._unsaved.clear()
        self.take_layout(layout)

    def show_table(self, table: Table) -> None:
        layout, stamped = self.tables, self._stamped.get(table.name, [])
        self._rules.show_table(layout, table, [column for name, column in self._in_degrees if name == table.name])
        names = sorted((c.name for c in table.columns if stamps.can_be(table, c)), key=lambda name: name not in stamped)
        self._stamps.offer({name: name for name in names}, [name for name in names if name not in stamped])
        parents = [layout.by_id[link.target].name for link in subtypes.candidates(layout, table)]
        self._subtype.setText(words.menu_text(tr("It is a kind of {parent}", parent=parents[0])) if parents else "")
        self._subtype.setVisible(len(parents) == 1)
        self._subtype.setChecked(subtypes.parent_link(layout, table) is not None)
        self._strict.setChecked(table.strict)
        texts = [c for c in table.columns if c.kind in (Kind.TEXT, Kind.ENUM) and c not in table.key]
        _offer_columns(self._discriminator, texts, table.discriminator)
        _offer_columns(self._version, [c for c in table.key if c.kind is Kind.INTEGER and table.key[1:]], table.version)

        shown = [route.name for route in table.related]
        paths = {path: path for path in (*shown, *routes.paths(layout, table, single=True))}
        self._related.offer(paths, [path for path in paths if path not in shown])
        while self._links_form.rowCount():
            self._links_form.removeRow(0)
        self._policies = {link: self._add_policy(link) for link in layout.links_from(table) if not link.inherits}
        self._links.setVisible(bool(self._policies))

    def leave_table(self, table: Table) -> None:
        """What was entered for it is saved with the rest."""
        settings = self._entered(table.name)
        if (changed := table_settings.applied(self.tables, table, settings)) != self.tables:
            self.tables, self._stamped[table.name] = changed, self._stamps.ticked()
            self._unsaved.append((table.name, settings))

    def submit(self) -> None:
        repository, author, unsaved = self.about.repository, entries.author(), self._unsaved
        shown = self.table, self._entered(self.table)

        def save(_progress: object) -> Revision | None:
            made = None
            # After a failure, the next attempt goes on from there.
            while unsaved:
                made = repository.configure(*unsaved[0], author=author) or made
                del unsaved[0]
            return repository.configure(*shown, author=author) or made

        self.perform(save, self._done, Touches.SERVER)

    def _entered(self, table: str) -> TableSettings:
        had, ticked = set(self._stamped.get(table, [])), set(self._stamps.ticked())
        return TableSettings(
            subtype=None if self._subtype.isHidden() else self._subtype.isChecked(),
            discriminator=_chosen_column(self._discriminator),
            version=_chosen_column(self._version),
            strict=self._strict.isChecked(),
            related=self._related.ticked(),
            policies={link.name: box.currentData() for link, box in self._policies.items() if box.currentData()},
            stamps={column: column in ticked for column in had ^ ticked},
            rules=self._rules.wanted,
            dropped_rules=self._rules.dropped,
        )

    def _add_policy(self, link: Link) -> QComboBox:
        table, target = self.tables.ends(link)
        box = QComboBox()
        if link.policy is None:
            box.addItem(tr("As usual"), None)
        for policy, label in ((Policy.CLONE, tr("Clone")), (Policy.SHARE, tr("Share")), (Policy.SKIP, tr("Skip"))):
            box.addItem(label, policy.value)
        box.setCurrentIndex(box.findData(link.policy.value) if link.policy else 0)
        box.setToolTip(tr("As usual, a new edition clones what links to the feature, and shares what it links to."))
        columns = listing([column.name for column in table.these(link.columns)])
        caption = Label(
            tr("Link to {target}", target=target.name if columns == target.name else f"{target.name} ({columns})")
        )
        self._links_form.addRow(caption, box)
        return box


def _offer_columns(box: QComboBox, columns: list[Column], current: int | None) -> None:
    refill(box, [tr("None"), *(column.name for column in columns)])
    box.setCurrentIndex(next((place for place, column in enumerate(columns, 1) if column.id == current), 0))
    box.setEnabled(bool(columns))


def _chosen_column(box: QComboBox) -> str:
    return box.currentText() if box.currentIndex() > 0 else ""
