"""The daily round with a working copy: update and commit."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)
from qgis.PyQt.QtCore import QThread

from ..core.api import WorkingCopy
from ..core.model.changes import Counts
from ..core.model.errors import ActionNeededError
from ..core.model.progress import Progress
from ..core.model.scope import Relation
from ..core.model.text import listing, tr
from ..project import connections, reports
from ..project.layers import copy_views, tree
from ..project.offline import links
from ..project.repositories import head_layers
from ..project.repositories.subject import Subject
from .algorithm import Algorithm, Work
from .inputs import Inputs, Values


class CopyAlgorithm(Algorithm):
    def initAlgorithm(self, configuration: Values | None = None) -> None:
        ask_for_copy(self)
        # The file comes out again so that a model can put one step after another.
        self.addOutput(QgsProcessingOutputFile("OUTPUT", tr("Working copy")))
        self.addOutput(QgsProcessingOutputNumber("REVISION", tr("Revision")))
        self.addOutput(QgsProcessingOutputNumber("ADDED", tr("Features added")))
        self.addOutput(QgsProcessingOutputNumber("MODIFIED", tr("Features modified")))
        self.addOutput(QgsProcessingOutputNumber("DELETED", tr("Features deleted")))


class Update(CopyAlgorithm):
    def displayName(self) -> str:
        return tr("Update")

    def shortHelpString(self) -> str:
        return tr(
            "Brings what others committed into a working copy, and keeps your own changes. "
            "Conflicts are counted, and wait for you in the Geostrata panel."
        )

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputNumber("CONFLICTS", tr("Conflicts")))

    def plan(self, inputs: Inputs) -> Work:
        copy = saved_copy(inputs)

        def work(progress: Progress, feedback: QgsProcessingFeedback) -> Values:
            updated = copy.update(progress=progress)
            feedback.pushInfo(reports.of_update(copy.path.name, updated))
            for warning in reports.warnings(updated):
                feedback.pushWarning(warning)
            return {**results(copy, updated.revision, updated.arrived), "CONFLICTS": len(updated.conflicts)}

        return work


class Commit(CopyAlgorithm):
    _changed: str | None = None  # the connection of the database that has a new revision

    def displayName(self) -> str:
        return tr("Commit")

    def shortHelpString(self) -> str:
        return tr(
            "Sends all changes of a working copy to the server as one new revision. "
            "If others have committed meanwhile, it must update first, and then stops only for a conflict."
        )

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        super().initAlgorithm()
        self.addParameter(QgsProcessingParameterString("MESSAGE", tr("Message"), multiLine=True))
        self.addParameter(QgsProcessingParameterString("AUTHOR", tr("Author"), optional=True))
        self.addParameter(QgsProcessingParameterBoolean("UPDATE", tr("Update first if needed"), False))

    def plan(self, inputs: Inputs) -> Work:
        copy, message, author = saved_copy(inputs), inputs.text("MESSAGE"), inputs.text("AUTHOR") or None
        update, relations = inputs.flag("UPDATE"), project_relations(copy)

        def work(progress: Progress, feedback: QgsProcessingFeedback) -> Values:
            copy.add_relations(relations)
            committed = copy.commit(message, author=author, update=update, progress=progress)
            status = copy.status(offline=True)
            feedback.pushInfo(" ".join(reports.of_commit(committed)))
            for warning in reports.after_commit(committed, status.conflicts):
                feedback.pushWarning(warning)
            if committed is None:
                return results(copy, status.revision, Counts())
            self._changed = copy.repository().dsn
            return results(copy, committed.revision.rev, committed.revision.counts)

        return work

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None) -> Values:
        # In a model, older versions of QGIS call this off the main thread.
        if self._changed and QThread.currentThread() is tree.project().thread():
            head_layers.reload(self._changed)
        return {}


def ask_for_copy(algorithm: Algorithm) -> None:
    algorithm.addParameter(QgsProcessingParameterFile("INPUT", tr("Working copy"), fileFilter="SpatiaLite (*.sqlite)"))


def project_relations(copy: WorkingCopy) -> list[Relation]:
    origin = copy.repository()
    return links.of_project(Subject(origin.dsn, origin.schema), copy.path, copy_views.views(copy.tables()))


def saved_copy(inputs: Inputs) -> WorkingCopy:
    """The core sees only the file, so it would leave out the edits that a layer still holds."""
    path = inputs.file("INPUT").resolve()
    unsaved = [
        layer.name() for layer in tree.vector_layers() if layer.isModified() and copy_views.file_of(layer) == path
    ]
    if unsaved:
        raise ActionNeededError(tr("Save your edits to {layers} first.", layers=listing(unsaved)))
    # This notes the passwords of saved connections, which the copy may need.
    connections.saved()
    return WorkingCopy(path, login=connections.login)


def results(copy: WorkingCopy, revision: int, counts: Counts) -> Values:
    return {
        "OUTPUT": str(copy.path),
        "REVISION": revision,
        "ADDED": counts.inserted,
        "MODIFIED": counts.updated,
        "DELETED": counts.deleted,
    }
