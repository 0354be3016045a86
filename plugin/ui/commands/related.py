"""Features that span tables: finding them by what they link to, and making a new edition of one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import partial

from qgis.core import QgsFeature, QgsVectorLayer

from ...core.model.changes import Change
from ...core.model.history import LayerQuery
from ...core.model.text import listing, tr
from ...project.copies.open_copy import OpenCopy
from ...project.repositories import history_layers
from ...project.repositories.subject import Subject
from ..dialogs.prompt import Prompt
from ..dialogs.related import RelatedDialog
from ..dialogs.saving import with_edits_saved
from ..workbench.workbench import Touches, Workbench
from . import starting


def find(bench: Workbench, subject: Subject, table: str | None = None) -> None:
    uses: dict[str, Callable[[RelatedDialog, str, list[str]], object]] = {}
    if subject.copy:
        uses[tr("Select them")] = partial(_select, subject.copy)
        uses[tr("Filter the layer to them")] = partial(_filter, subject.copy)
    uses[tr("View them from the server")] = _view
    uses[tr("Check them out")] = _check_out
    bench.present(RelatedDialog(bench, subject, table, uses))


def new_edition(bench: Workbench, layer: QgsVectorLayer, feature: QgsFeature) -> None:
    copy = bench.copies.of(layer)
    table, fid = copy.table_name(layer) if copy else None, feature.id()
    if copy is None or table is None:
        return

    def done(added: list[Change]) -> None:
        counts = Counter(change.table for change in added)
        layer.selectByIds([change.fid for change in added[:1] if change.fid is not None])
        tables = listing([f"{name} ({count})" for name, count in counts.items()])
        bench.messages.done(tr("The new edition is selected. Added: {tables}. Edit it, then commit.", tables=tables))

    def ask() -> None:
        text = tr("Copy this feature of {table}, with all that belongs to it, as a new edition beside it.", table=table)
        prompt = Prompt(bench, Subject.of_copy(copy), tr("New edition"), text, tr("Create edition"))
        prompt.ask(lambda _: copy.working.release(table, fid), done, Touches.FEATURES)

    with_edits_saved(bench, copy, ask)


def _select(copy: OpenCopy, dialog: RelatedDialog, table: str, conditions: list[str]) -> None:
    def done(fids: list[int]) -> None:
        for layer in copy.layers(table):
            layer.selectByIds(fids)
        dialog.bench.messages.note(
            tr("{count:# feature|# features} of {table} selected.", count=len(fids), table=table)
        )

    work = partial(dialog.perform, lambda _: copy.working.select_ids(table, conditions), done, Touches.NOTHING)
    with_edits_saved(dialog.bench, copy, work)


def _filter(copy: OpenCopy, dialog: RelatedDialog, table: str, conditions: list[str]) -> None:
    def done(subset: str) -> None:
        copy.filter(table, subset)
        dialog.bench.messages.note(tr("{table} is filtered. The layer's own Filter dialog clears that.", table=table))

    work = partial(dialog.perform, lambda _: copy.working.select_filter(table, conditions), done, Touches.NOTHING)
    with_edits_saved(dialog.bench, copy, work)


def _view(dialog: RelatedDialog, table: str, conditions: list[str]) -> None:
    subject, copies = dialog.about, dialog.bench.copies

    def done(queries: list[LayerQuery]) -> None:
        title = tr("{table} where {conditions}", table=table, conditions=listing(conditions))
        history_layers.show_revision(subject, title, queries, copies)

    work = partial(subject.repository.revision_layers, subject.branch, related={table: conditions})
    dialog.perform(lambda _: work(), done, Touches.NOTHING)


def _check_out(dialog: RelatedDialog, table: str, conditions: list[str]) -> None:
    dialog.accept()
    starting.check_out(dialog.bench, dialog.about, dialog.about.branch, related={table: conditions})
