"""Data from outside: deliveries and field packages."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMatrix,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
)
from qgis.PyQt.QtCore import QThread

from ..core.model.deliveries import Packed
from ..core.model.errors import InvalidInputError
from ..core.model.progress import Progress
from ..core.model.text import tr
from ..project import reports
from ..project.compat import ANY_VECTOR, FOLDER, sure
from ..project.layers import tree
from ..project.outside import field_project
from ..project.outside.layer_sources import LayerSource
from .algorithm import Algorithm, Work, explained
from .editing import CopyAlgorithm, ask_for_copy, project_relations, results, saved_copy
from .inputs import Inputs, Values


class Import(CopyAlgorithm):
    def displayName(self) -> str:
        return tr("Import a delivery")

    def shortHelpString(self) -> str:
        return tr(
            "Turns the differences between a layer and a table of a working copy into pending edits. Features are "
            "matched by the primary key, by the columns that you name, or else by equal shapes."
        )

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        super().initAlgorithm()
        headers = [tr("Field of the delivery"), tr("Column")]
        for parameter in (
            QgsProcessingParameterString("TABLE", tr("Table")),
            QgsProcessingParameterVectorLayer("SOURCE", tr("Delivery"), [ANY_VECTOR]),
            QgsProcessingParameterString("KEY", tr("Match by"), optional=True),
            QgsProcessingParameterBoolean("REPLACE", tr("Delete the features that the delivery lacks"), False),
            QgsProcessingParameterBoolean("ADD_UNSEEN", tr("Add unseen features to a partial copy"), False),
            QgsProcessingParameterMatrix("COLUMNS", tr("Map or ignore fields"), 1, False, headers, optional=True),
            QgsProcessingParameterCrs("CRS", tr("Coordinate system of the delivery"), optional=True),
            QgsProcessingParameterBoolean("DRY_RUN", tr("Only show what would change"), False),
        ):
            self.addParameter(parameter)

    def plan(self, inputs: Inputs) -> Work:
        copy, table = saved_copy(inputs), inputs.text("TABLE")
        layer = self.parameterAsVectorLayer(inputs.values, "SOURCE", inputs.context)
        if layer is None:
            raise InvalidInputError(tr("The delivery cannot be opened."))
        source, crs = LayerSource(layer), self.parameterAsCrs(inputs.values, "CRS", inputs.context)
        options = {
            "key": [name.strip() for name in inputs.text("KEY").split(",") if name.strip()],
            "replace": inputs.flag("REPLACE"),
            "add_unseen": inputs.flag("ADD_UNSEEN"),
            "columns": {field: column or None for field, column in inputs.pairs("COLUMNS")},
            "srid": crs.postgisSrid() if crs.isValid() else None,
            "dry_run": inputs.flag("DRY_RUN"),
        }

        def work(progress: Progress, feedback: QgsProcessingFeedback) -> Values:
            imported = source.import_into(copy, table, progress, **options)
            feedback.pushInfo("\n".join(reports.of_delivery(imported)))
            for note in imported.notes:
                feedback.pushWarning(note)
            return results(copy, copy.status(offline=True).revision, imported.counts)

        return work


class Pack(Algorithm):
    _packed: Packed | None = None

    def displayName(self) -> str:
        return tr("Pack for the field")

    def shortHelpString(self) -> str:
        return tr("Writes a folder with a plain GeoPackage of a working copy, and a project with its styles and forms.")

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        ask_for_copy(self)
        self.addParameter(QgsProcessingParameterExtent("EXTENT", tr("Only this extent"), optional=True))
        self.addParameter(QgsProcessingParameterFolderDestination("OUTPUT", tr("New folder")))

    def plan(self, inputs: Inputs) -> Work:
        self._copy = copy = saved_copy(inputs)
        folder, area, relations = Path(inputs.text("OUTPUT")), inputs.area("EXTENT"), project_relations(copy)

        def work(progress: Progress, feedback: QgsProcessingFeedback) -> Values:
            copy.add_relations(relations)
            self._packed = copy.pack(folder, area=area, progress=progress)
            feedback.pushInfo(reports.of_packing(self._packed))
            return {"OUTPUT": str(self._packed.path.parent)}

        return work

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None) -> Values:
        # In a model, older versions of QGIS call this off the main thread, where the project must not be touched.
        if QThread.currentThread() is not tree.project().thread():
            sure(feedback).pushWarning(tr("A model cannot add a project to the package."))
        elif self._packed:
            with explained():
                field_project.write(self._copy, self._packed)
        return {}


class Unpack(CopyAlgorithm):
    def displayName(self) -> str:
        return tr("Bring back from the field")

    def shortHelpString(self) -> str:
        return tr("What is new in the package becomes pending edits. Photos are copied to the project's folder.")

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        super().initAlgorithm()
        self.addParameter(QgsProcessingParameterFile("PACKAGE", tr("Package's folder"), FOLDER))
        self.addParameter(QgsProcessingParameterBoolean("DELETIONS", tr("Allow it to delete most of a table"), False))
        self.addOutput(QgsProcessingOutputNumber("CONFLICTS", tr("Conflicts")))

    def plan(self, inputs: Inputs) -> Work:
        copy, folder, allowed = saved_copy(inputs), inputs.file("PACKAGE"), inputs.flag("DELETIONS")
        relations, home = project_relations(copy), tree.project().homePath() or None

        def work(progress: Progress, feedback: QgsProcessingFeedback) -> Values:
            copy.add_relations(relations)
            unpacked = copy.unpack(folder, files=home, allow_deletions=allowed, progress=progress)
            feedback.pushInfo(" ".join(reports.of_unpacking(unpacked)))
            for warning in reports.after_unpacking(unpacked):
                feedback.pushWarning(warning)
            revision = copy.status(offline=True).revision
            return {**results(copy, revision, unpacked.counts), "CONFLICTS": len(unpacked.conflicts)}

        return work
