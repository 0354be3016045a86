"""Looking at the past: revisions, comparisons, blame, one feature's versions, and exports."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from qgis.core import QgsFeature, QgsVectorLayer

from ...core.model.errors import InvalidInputError
from ...core.model.history import LayerQuery, LogFilter, Revision
from ...core.model.progress import Progress
from ...core.model.spatial_rules import Breach
from ...core.model.text import tr
from ...project.repositories import breach_layers, history_layers, picked_features
from ...project.repositories.subject import Subject
from ..basics import map_view, words
from ..basics.widgets import Command
from ..dialogs import entries
from ..dialogs.feature_history import FeatureHistoryDialog
from ..dialogs.prompt import Answer, Prompt
from ..workbench.workbench import Touches, Workbench
from . import merging

Layers = tuple[Revision, list[LayerQuery]]
Compared = tuple[Revision, Revision, list[LayerQuery]]


def read_layers(subject: Subject, rev: int | str, branch: str | None = None, *, blame: bool = False) -> Layers:
    """`branch` is the one on which a date is read."""
    repository = subject.repository
    revision = repository.revision(rev, branch=branch)
    return revision, repository.revision_layers(revision.rev, blame=blame)


def view(bench: Workbench, subject: Subject, rev: int | str) -> None:
    bench.run(subject, tr("Opening a revision"), lambda _: read_layers(subject, rev), partial(_show, bench, subject))


def travel(bench: Workbench, subject: Subject, names: Sequence[str], branches: Sequence[str]) -> None:
    text = tr("Show the data as it was, for instance at 12, at a release, on 2030-12-31 or yesterday.")
    prompt = Prompt(bench, subject, tr("View a revision"), text, tr("View"))
    rev = prompt.revision(tr("Revision"), names, "")
    anywhere = tr("Any; trunk for a date")
    branch = prompt.choice(tr("Branch"), [anywhere, *branches])
    prompt.ask(
        lambda _: read_layers(subject, rev.value, None if branch.value == anywhere else branch.value),
        partial(_show, bench, subject),
        Touches.NOTHING,
    )


def blame(bench: Workbench, subject: Subject, rev: int | str) -> None:
    def read(_: Progress) -> tuple[Layers, list[str]]:
        revisions = subject.repository.log(LogFilter())
        authors = sorted({revision.author for revision in revisions if revision.counts.total or revision.rev == 1})
        return read_layers(subject, rev, blame=True), authors

    def show(found: tuple[Layers, list[str]]) -> None:
        (revision, queries), authors = found
        title = tr("Who changed {what}", what=words.revision_title(subject.schema, revision))
        history_layers.show_blame(subject, title, queries, authors)

    bench.run(subject, tr("Finding who changed what"), read, show)


def breaches(bench: Workbench, subject: Subject, branch: str) -> None:
    def read(progress: Progress) -> tuple[Revision, list[Breach]]:
        if not subject.repository.rules():
            raise InvalidInputError(
                tr("{schema} has no spatial rules. Its owner sets them in Table settings.", schema=subject.schema)
            )
        revision = subject.repository.revision(branch)
        return revision, subject.repository.breaches(revision.rev, progress=progress)

    def show(found: tuple[Revision, list[Breach]]) -> None:
        what = words.revision_title(subject.schema, found[0])
        if (group := breach_layers.show(tr("Breaches in {what}", what=what), subject.schema, found[1])) is not None:
            offer = Command(tr("Zoom to them"), partial(map_view.zoom_to_layers, bench.canvas, group.findLayerIds()))
            bench.messages.note(tr("{count:# breach is|# breaches are} on the map.", count=len(found[1])), offer=offer)
        else:
            bench.messages.done(tr("No spatial rule is broken in {what}.", what=what))

    bench.run(subject, tr("Finding breaches"), read, show)


def compare(bench: Workbench, subject: Subject, old: int | str, new: int | str) -> None:
    work = partial(_read_comparison, subject, old, new)
    bench.run(subject, tr("Comparing revisions"), lambda _: work(), partial(_show_comparison, bench, subject))


def ask_to_compare(bench: Workbench, subject: Subject, names: Sequence[str], old: str, new: str) -> None:
    text = tr("Show the features that were added, modified and deleted between two revisions.")
    prompt = Prompt(bench, subject, tr("Compare revisions"), text, tr("Compare"))
    first, second = prompt.revision(tr("From"), names, old), prompt.revision(tr("To"), names, new)
    prompt.ask(
        lambda _: _read_comparison(subject, first.value, second.value),
        partial(_show_comparison, bench, subject),
        Touches.NOTHING,
    )


def export(bench: Workbench, subject: Subject, rev: int | str) -> None:
    text = tr("Save all tables as they are at {rev} in a new GeoPackage.", rev=_named(rev))
    prompt = Prompt(bench, subject, tr("Export a revision"), text, tr("Export"))
    path = prompt.new_file(tr("Save as"), f"{subject.schema}-{rev}", ".gpkg")
    with_blame = prompt.tick(tr("Add who last changed each feature, and when"))
    _export(prompt, path, lambda file, p: subject.repository.export(rev, file, blame=with_blame.value, progress=p))


def export_changes(bench: Workbench, subject: Subject, old: int, new: int) -> None:
    text = tr("Save what changed from revision {old} to {new} in a new GeoPackage.", old=old, new=new)
    prompt = Prompt(bench, subject, tr("Export changes"), text, tr("Export"))
    path = prompt.new_file(tr("Save as"), f"{subject.schema}-{old}-to-{new}", ".gpkg")
    _export(prompt, path, lambda file, progress: subject.repository.export_diff(old, new, file, progress=progress))


def feature_history(bench: Workbench, layer: QgsVectorLayer, feature: QgsFeature) -> None:
    subject = Subject.of_layer(layer, bench.copies)
    try:
        picked = picked_features.pick(layer, [feature], bench.copies, bench.live)
    except InvalidInputError as error:
        bench.report(subject, error)
        return
    if subject is None or picked is None:
        bench.messages.note(tr("{layer} is not versioned.", layer=layer.name()))
        return
    bench.state.follow([layer])
    # A head view's layer names its own schema, and the panel knows the repository behind it.
    if not subject.copy and bench.state.subject and bench.state.subject.covers(subject):
        subject = bench.state.subject
    bench.present(FeatureHistoryDialog(bench, subject, picked, partial(merging.restore_feature, bench, subject)))


def _show(bench: Workbench, subject: Subject, layers: Layers) -> None:
    revision, queries = layers
    history_layers.show_revision(subject, words.revision_title(subject.schema, revision), queries, bench.copies)


def _read_comparison(subject: Subject, old: int | str, new: int | str) -> Compared:
    repository = subject.repository
    first, second = repository.revision(old), repository.revision(new)
    return first, second, repository.diff_layers(first.rev, second.rev)


def _show_comparison(bench: Workbench, subject: Subject, compared: Compared) -> None:
    old, new, queries = compared
    values = {"schema": subject.schema, "old": old.rev, "new": new.rev}
    if queries:
        group = history_layers.show_comparison(subject, tr("{schema}: changes from {old} to {new}", **values), queries)
        offer = Command(tr("Zoom to them"), partial(map_view.zoom_to_layers, bench.canvas, group.findLayerIds()))
        bench.messages.note(tr("The changes from revision {old} to {new} are on the map.", **values), offer=offer)
    else:
        bench.messages.note(tr("No feature differs between revisions {old} and {new}.", **values))


def _export(prompt: Prompt, path: Answer[Path], write: Callable[[Path, Progress], None]) -> None:
    def work(progress: Progress) -> Path:
        write(path.value, progress)
        return path.value

    def done(file: Path) -> None:
        entries.remember_folder(file)
        prompt.bench.messages.done(tr("Saved as {path}.", path=file))

    prompt.ask(work, done, Touches.NOTHING)


def _named(rev: int | str) -> str:
    return tr("revision {rev}", rev=rev) if isinstance(rev, int) else rev
