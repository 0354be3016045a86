"""Importing a delivery: the user sees what it would change, and can put the mapping right, before anything does."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from ...core.model.deliveries import BadRow, DeliveryError, Imported
from ...core.model.errors import GeostrataError, InvalidInputError
from ...core.model.text import tr
from ...core.outside.deliveries import mapping
from ...project import reports
from ...project.compat import sure
from ...project.copies.open_copy import OpenCopy
from ...project.layers import tree
from ...project.outside.layer_sources import LayerSource
from ...project.repositories.subject import Subject
from ...project.tasks import Work
from ..basics.widgets import Label, fit_columns, list_view, refill
from ..models.rows import RowsModel
from ..workbench.workbench import Touches, Workbench
from . import entries
from .base import Dialog
from .saving import with_edits_saved

_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "cp850", "iso8859-15")


class _Habits(QWidget):
    """What a file can leave open."""

    def __init__(self, changed: Callable[[], object]) -> None:
        super().__init__()
        found = tr("Find it out")
        self._srid = QLineEdit()
        self._srid.setPlaceholderText(tr("The file's own, or else the table's"))
        self._encoding = entries.choice(["", *_ENCODINGS], typable=True)
        self._encoding.lineEdit().setPlaceholderText(found)
        self._decimal = entries.choice([found, tr("Point"), tr("Comma")])
        self._dates = entries.choice([found, tr("Day first"), tr("Month first")])
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("SRID"), self._srid)
        form.addRow(tr("Encoding"), self._encoding)
        form.addRow(tr("Decimal mark"), self._decimal)
        form.addRow(tr("Dates"), self._dates)
        for signal in (
            self._srid.textChanged,
            *(b.currentTextChanged for b in (self._encoding, self._decimal, self._dates)),
        ):
            signal.connect(changed)

    def options(self) -> dict[str, Any]:
        srid = self._srid.text().strip().lower().removeprefix("epsg:")
        if srid and not srid.isdecimal():
            raise InvalidInputError(tr("An SRID is a number such as 4326."))
        return {
            "srid": int(srid) if srid else None,
            "encoding": self._encoding.currentText().strip() or None,
            "decimal": (None, ".", ",")[self._decimal.currentIndex()],
            "day_first": (None, True, False)[self._dates.currentIndex()],
        }


class _ColumnChoice(QComboBox):
    def wheelEvent(self, event: QWheelEvent | None) -> None:
        """Scrolling through the list of fields must not change their columns."""
        sure(event).ignore()


class DeliveryDialog(Dialog):
    """Its button previews, and imports only what has been previewed."""

    def __init__(self, bench: Workbench, copy: OpenCopy, table: str | None, done: Callable[[Imported], object]) -> None:
        super().__init__(bench, Subject.of_copy(copy), tr("Import a delivery"), tr("Preview"))
        self._copy, self._done, self._previewed = copy, done, False
        self._tables = {local.table.name: local.table for local in copy.tables.values() if local.table.versioned}
        self._chosen: dict[str, str | None] = {}
        own = copy.layers()
        self._layer_ids = [layer.id() for layer in tree.layers_in(tree.root()) if layer.isValid() and layer not in own]
        names = [layer.name() for layer in map(tree.project().mapLayer, self._layer_ids) if layer is not None]
        self._table, self._source = entries.choice(self._tables, table or ""), entries.choice([tr("A file"), *names])
        self._file, self._layer = QgsFileWidget(), entries.choice([])
        self._file.setDefaultRoot(str(entries.folder()))
        self._key = entries.choice([], typable=True)
        self._key.lineEdit().setPlaceholderText(tr("The primary key, or else equal shapes"))
        self._key.setToolTip(tr("Put commas between several columns."))
        self._replace = QCheckBox(tr("Delete the features that the delivery lacks"))
        self._unseen = QCheckBox(tr("Add unseen features to a partial copy"))
        more, self._habits = QCheckBox(tr("Say how the file is written")), _Habits(self._on_change)
        more.toggled.connect(self._habits.setVisible)
        self._fields = QTreeWidget()
        self._fields.setHeaderLabels([tr("Field of the delivery"), tr("Column")])
        self._fields.setRootIsDecorated(False)
        self._fields.setColumnWidth(0, 220)
        self._bad: RowsModel[BadRow] = RowsModel(
            {tr("Row"): lambda bad: bad.row or "", tr("Problem"): lambda bad: bad.problem}
        )
        self._bad_view, self._summary = list_view(self._bad), Label()

        self._form = QFormLayout()
        for label, entry in (
            (tr("File"), self._file),
            (tr("Or from"), self._source),
            (tr("Layer"), self._layer),
            (tr("Into"), self._table),
            (tr("Match by"), self._key),
        ):
            self._form.addRow(label, entry)
        self.body.addWidget(Label(tr("Only real differences become edits. You review and commit them as usual.")))
        self.body.addLayout(self._form)
        for part in (self._replace, self._unseen, more, self._habits, self._fields, self._bad_view, self._summary):
            self.body.addWidget(part)
        self._habits.hide()
        self._unseen.setVisible(copy.working.status(offline=True).partial)
        for signal in (self._file.fileChanged, self._source.currentIndexChanged):
            signal.connect(self._on_source)
        for signal in (self._table.currentIndexChanged, self._layer.currentIndexChanged):
            signal.connect(self._start_over)
        for signal in (self._key.currentTextChanged, self._replace.toggled, self._unseen.toggled):
            signal.connect(self._on_change)
        self._on_source()
        self.resize(640, 620)

    def submit(self) -> None:
        if self._previewed:
            work = self._work(dry_run=False)
            with_edits_saved(self.bench, self._copy, partial(self.perform, work, self._done, Touches.FEATURES))
        else:
            preview = partial(self.perform, self._work(dry_run=True), self._on_preview, Touches.FILE, close=False)
            with_edits_saved(self.bench, self._copy, preview)

    def fail(self, error: GeostrataError) -> None:
        self._on_change()
        if isinstance(error, DeliveryError):
            self._show(error.layers, self._layer.currentText(), error.mapping, error.rows)
            error = InvalidInputError(str(error).splitlines()[0])
        super().fail(error)

    def _work(self, *, dry_run: bool) -> Work[Imported]:
        typed, table = self._key.currentText().strip(), self._table.currentText()
        whole = any(column.name == typed for column in self._tables[table].columns)
        options = {
            "layer": self._layer.currentText() or None,
            "key": [typed] if whole else [name.strip() for name in typed.split(",") if name.strip()],
            "replace": self._replace.isChecked(),
            "add_unseen": self._unseen.isChecked(),
            "columns": dict(self._chosen),
            "dry_run": dry_run,
            **self._habits.options(),
        }
        working, path = self._copy.working, entries.located(self._file.filePath())
        if not self._source.currentIndex():
            return lambda progress: working.import_delivery(table, path, progress=progress, **options)
        layer: Any = tree.project().mapLayer(self._layer_ids[self._source.currentIndex() - 1])
        if layer is None:
            raise InvalidInputError(tr("{layer} is no longer in the project.", layer=self._source.currentText()))
        return partial(LayerSource(layer).import_into, working, table, **options)

    def _on_source(self) -> None:
        self._file.setEnabled(not self._source.currentIndex())
        refill(self._layer, [])
        self._start_over()

    def _start_over(self) -> None:
        self._chosen = {}
        columns = self._tables[self._table.currentText()].columns if self._tables else ()
        typed = self._key.currentText()
        refill(self._key, ["", *(column.name for column in columns if not column.space)], typed)
        self._show([self._layer.itemText(n) for n in range(self._layer.count())], self._layer.currentText(), {}, [])
        self.notice.say("")
        self._on_change()

    def _on_change(self) -> None:
        self._previewed = False
        self._summary.setText("")
        self.ok.setText(tr("Preview"))
        self.set_ready(bool(self._tables and (self._source.currentIndex() or self._file.filePath().strip())))

    def _on_preview(self, preview: Imported) -> None:
        self._show(preview.layers, preview.layer, preview.mapping, [])
        self._summary.setText("\n".join([*reports.of_delivery(preview), *preview.notes]))
        if preview.counts.total:
            self._previewed = True
            self.ok.setText(tr("Import"))

    def _show(self, layers: Sequence[str], layer: str, mapped: Mapping[str, str | None], bad: Sequence[BadRow]) -> None:
        several = len(layers) > 1 and not self._source.currentIndex()
        refill(self._layer, layers if several else [], layer)
        for part in (self._layer, self._form.labelForField(self._layer)):
            part.setVisible(several)
        self._fields.clear()
        targets = list(mapping.targets(self._tables[self._table.currentText()])) if mapped else []
        for field, column in mapped.items():
            box = _ColumnChoice()
            refill(box, [tr("(ignored)"), *targets], column or "")
            box.setAccessibleName(field)
            box.currentIndexChanged.connect(partial(self._on_mapping, field, [None, *targets]))
            self._fields.setItemWidget(QTreeWidgetItem(self._fields, [field]), 1, box)
        self._bad.fill(bad)
        self._bad_view.setVisible(bool(bad))
        fit_columns(self._bad_view)

    def _on_mapping(self, field: str, targets: Sequence[str | None], index: int) -> None:
        self._chosen[field] = targets[index]
        self._on_change()
