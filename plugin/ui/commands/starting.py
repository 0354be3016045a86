"""Beginning: historizing or adopting a schema, and getting a working copy into the project."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.PyQt.QtWidgets import QFileDialog

from ...core.model.errors import GeostrataError
from ...core.model.history import TRUNK, Branch, Plan
from ...core.model.layout import Layout
from ...core.model.text import listing, tr
from ...core.repository import Related
from ...project.copies.open_copy import OpenCopy
from ...project.layers import originals, tree
from ...project.repositories import converted_layers, head_layers
from ...project.repositories.subject import Subject
from ..basics.widgets import Command
from ..dialogs import entries
from ..dialogs.checkout import CheckoutDialog
from ..dialogs.historize import HistorizeDialog
from ..dialogs.prompt import Prompt
from ..dialogs.source import SourceDialog
from ..workbench.workbench import Workbench


def historize(bench: Workbench, subject: Subject | None, *, converting: bool = False) -> None:
    done = partial(_historized, bench)
    bench.present(HistorizeDialog(bench, subject, done, partial(adopt, bench), converting=converting))


def how_to_edit(*, live: bool) -> str:
    if live:
        return tr(
            "Edit the versioned tables as always: each save goes into the history. "
            "To work offline or on a branch, check out a working copy."
        )
    return tr("To edit, check out a working copy.")


def adopt(bench: Workbench, subject: Subject) -> None:
    text = tr(
        '"{schema}" was historized by qgis-versioning. Geostrata can take it over, with every revision and branch. '
        "Commit that plugin's working copies first: afterwards they can no longer be committed.",
        schema=subject.schema,
    )
    Prompt(bench, subject, tr("Adopt a schema"), text, tr("Adopt")).ask(
        lambda progress: subject.repository.adopt(progress=progress),
        lambda _: _offer_checkout(bench, subject, tr("{schema} is adopted.", schema=subject.schema)),
    )


def check_out(
    bench: Workbench, subject: Subject | None, branch: str = TRUNK, rev: str = "", related: Related | None = None
) -> None:
    def done(path: Path) -> None:
        entries.remember_folder(path)
        if copy := load(bench, path):
            _hide_originals(bench, copy)
            bench.messages.done(tr("{name} is ready. Edit its layers as usual, then commit.", name=path.name))

    bench.present(CheckoutDialog(bench, subject, branch, rev, related or {}, done))


def open_copy(bench: Workbench) -> None:
    chooser = QFileDialog(bench.iface.mainWindow(), tr("Open a working copy"), str(entries.folder()))
    chooser.setFileMode(QFileDialog.FileMode.ExistingFile)
    chooser.setNameFilters([entries.file_filter(".sqlite"), f"{tr('All files')} (*)"])
    chooser.fileSelected.connect(lambda file: load(bench, Path(file)))
    bench.present(chooser)


def open_repository(bench: Workbench, subject: Subject | None) -> None:
    dialog = SourceDialog(bench, subject, tr("Open a repository"), tr("Open"))
    dialog.accepted.connect(lambda: show(bench, dialog.subject))
    dialog.begin()
    bench.present(dialog)


def show(bench: Workbench, subject: Subject | None) -> None:
    bench.state.turn_to(subject)
    bench.panel_wanted.emit()


def load(bench: Workbench, path: Path) -> OpenCopy | None:
    """Bring a working copy's layers into the project, unless they are there, and turn to it."""
    try:
        copy = bench.copies.open(path)
    except GeostrataError as error:
        bench.report(None, error)
        return None
    subject = Subject.of_copy(copy)
    if not copy.layers():
        copy.load(partial(subject.model_for, bench.copies))
    if layers := copy.layers():
        bench.iface.setActiveLayer(next(layer for layer in tree.layers_in(tree.group_of(layers[0])) if layer in layers))
    show(bench, subject)
    return copy


def _hide_originals(bench: Workbench, copy: OpenCopy) -> None:
    """Two sets of the same features would be drawn, and snapped to, over each other."""
    subject = Subject.of_copy(copy)
    for local in copy.tables.values():
        for layer in subject.owner_of(local.table).layers(local.table.name, bench.copies):
            if (bench.copies.of(layer) is None or originals.of(layer)) and (node := tree.root().findLayer(layer.id())):
                node.setItemVisibilityChecked(False)


def _historized(bench: Workbench, subject: Subject, plan: Plan, trunk: Branch, layout: Layout) -> None:
    sentences = [tr("Now versioned: {tables}.", tables=listing(plan.tables))] if plan.tables else []
    if plan.converts:
        sentences.append(tr("{schema} has live tables now.", schema=subject.schema))
        tables = [table.name for table in layout.versioned]
        converted_layers.follow_history(subject, tables, bench.copies)
        if head_layers.follow_tables(subject, tables, bench.copies, trunk.head_schema):
            sentences.append(tr("The layers of trunk are back on the tables, and can be edited."))
    elif not plan.live and head_layers.follow_head(subject, plan.tables, trunk.head_schema, bench.copies):
        sentences.append(tr("Their layers show the latest state, read-only."))
    if bench.state.copy and subject.covers(bench.state.subject):
        bench.messages.done(*sentences, *([tr("Working copies get them when they update.")] if plan.tables else []))
    elif plan.live:
        show(bench, subject)
        bench.messages.done(*sentences, tr("Each save goes into the history."))
    else:
        _offer_checkout(bench, subject, *sentences)


def _offer_checkout(bench: Workbench, subject: Subject, *sentences: str) -> None:
    show(bench, subject)
    offer = Command(tr("Check out…"), partial(check_out, bench, subject))
    bench.messages.done(*sentences, how_to_edit(live=False), offer=offer)
