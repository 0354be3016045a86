"""Making a working copy."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMatrix,
    QgsProcessingParameterString,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import QThread

from ..core.model.errors import InvalidInputError
from ..core.model.progress import Progress
from ..core.model.text import tr
from ..project.compat import sure
from ..project.copies.open_copy import OpenCopy
from ..project.layers import tree
from ..project.offline import links
from ..project.repositories.subject import Subject
from . import source
from .algorithm import Work, explained
from .inputs import Inputs, Values


class Checkout(source.RepositoryAlgorithm):
    def displayName(self) -> str:
        return tr("Check out")

    def shortHelpString(self) -> str:
        return tr(
            "Copies a branch to a new working copy, which can be edited offline. Name tables, with or without "
            "a filter, or give an extent, to copy only a part. Whatever that part links to comes along."
        )

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        self.ask_for_repository()
        headers = [tr("Table"), tr("Filter (SQL)")]
        for parameter in (
            QgsProcessingParameterString("BRANCH", tr("Branch"), optional=True),
            QgsProcessingParameterString("REVISION", tr("Revision"), optional=True),
            QgsProcessingParameterMatrix("TABLES", tr("Only these tables"), 1, False, headers, optional=True),
            QgsProcessingParameterExtent("EXTENT", tr("Only this extent"), optional=True),
            QgsProcessingParameterFileDestination("OUTPUT", tr("Working copy"), "SpatiaLite (*.sqlite)"),
        ):
            self.addParameter(parameter)
        self.offer_loading()
        self.addOutput(QgsProcessingOutputNumber("REVISION", tr("Revision")))

    def plan(self, inputs: Inputs) -> Work:
        repository, path, area = source.repository(inputs), inputs.new_file("OUTPUT"), inputs.area("EXTENT")
        branch, rev, filters = inputs.text("BRANCH") or None, inputs.text("REVISION") or None, _filters(inputs)
        where = {table: condition for table, condition in filters.items() if condition}
        self._to_load = path if inputs.flag("LOAD") else None
        relations = links.of_project(Subject(repository.dsn, repository.schema))

        def work(progress: Progress, feedback: QgsProcessingFeedback) -> Values:
            copy = repository.checkout(
                path,
                branch=branch,
                rev=rev,
                tables=list(filters),
                area=area,
                where=where,
                relations=relations,
                progress=progress,
            )
            if Path(QgsProcessingUtils.tempFolder()) in path.parents:
                feedback.pushWarning(tr("This file is temporary. Edits that you do not commit go when QGIS closes."))
            return {"OUTPUT": str(copy.path), "REVISION": copy.status(offline=True).revision}

        return work

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None) -> Values:
        if self._to_load is None:
            return {}
        # In a model, older versions of QGIS call this off the main thread, where the project must not be touched.
        if QThread.currentThread() is tree.project().thread():
            with explained():
                OpenCopy(self._to_load.resolve()).load(lambda *_: None)
        else:
            sure(feedback).pushWarning(tr("A model cannot add these layers. Open the working copy from the panel."))
        return {}


def _filters(inputs: Inputs) -> dict[str, str]:
    rows = list(inputs.pairs("TABLES"))
    filters = dict(rows)
    if len(filters) < len(rows) or "" in filters:
        raise InvalidInputError(tr("Each row must name a table, and each table can have only one row."))
    return filters
