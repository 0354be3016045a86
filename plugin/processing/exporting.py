"""Saving a revision, the difference between two, or its breaches as a GeoPackage."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputMultipleLayers,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
    QgsProviderRegistry,
)

from ..core.model.history import TRUNK
from ..core.model.progress import Progress
from ..core.model.text import tr
from ..project.compat import sure
from . import source
from .algorithm import Work
from .inputs import Inputs, Values


class _GeoPackageAlgorithm(source.RepositoryAlgorithm):
    def ask_for_destination(self) -> None:
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "GeoPackage", "GeoPackage (*.gpkg)"))
        self.offer_loading()
        self.addOutput(QgsProcessingOutputMultipleLayers("OUTPUT_LAYERS", tr("Layers")))


class Diff(_GeoPackageAlgorithm):
    def displayName(self) -> str:
        return tr("Compare revisions")

    def shortHelpString(self) -> str:
        return tr(
            "Saves the features that were added, modified or deleted between two revisions as a new GeoPackage. "
            "The field versioning_change tells which. For a revision, give a number, a branch, a release or a date."
        )

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        self.ask_for_repository()
        self.addParameter(QgsProcessingParameterString("OLD", tr("Older revision")))
        self.addParameter(QgsProcessingParameterString("NEW", tr("Newer revision"), TRUNK))
        self.ask_for_destination()

    def plan(self, inputs: Inputs) -> Work:
        repository, old, new = source.repository(inputs), inputs.text("OLD"), inputs.text("NEW")
        return _saving(inputs, lambda path, progress: repository.export_diff(old, new, path, progress=progress))


class Export(_GeoPackageAlgorithm):
    def displayName(self) -> str:
        return tr("Export a revision")

    def shortHelpString(self) -> str:
        return tr(
            "Saves all tables, as they were at a revision, as a new GeoPackage. "
            "For the revision, give a number, a branch, a release or a date."
        )

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        self.ask_for_repository()
        self.addParameter(QgsProcessingParameterString("REVISION", tr("Revision"), TRUNK))
        self.addParameter(QgsProcessingParameterBoolean("BLAME", tr("Show who changed what"), False))
        self.ask_for_destination()

    def plan(self, inputs: Inputs) -> Work:
        repository, rev, blame = source.repository(inputs), inputs.text("REVISION"), inputs.flag("BLAME")
        return _saving(inputs, lambda path, progress: repository.export(rev, path, blame=blame, progress=progress))


class Breaches(_GeoPackageAlgorithm):
    def displayName(self) -> str:
        return tr("Show breaches of rules")

    def shortHelpString(self) -> str:
        return tr("Saves the places where a branch or revision breaks the spatial rules as a new GeoPackage.")

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        self.ask_for_repository()
        self.addParameter(QgsProcessingParameterString("REVISION", tr("Revision"), TRUNK))
        self.ask_for_destination()

    def plan(self, inputs: Inputs) -> Work:
        repository, rev = source.repository(inputs), inputs.text("REVISION")
        return _saving(inputs, lambda path, progress: repository.breaches(rev, out=path, progress=progress))


def _saving(inputs: Inputs, write: Callable[[Path, Progress], object]) -> Work:
    path, load, context = inputs.new_file("OUTPUT"), inputs.flag("LOAD"), inputs.context

    def work(progress: Progress, _feedback: QgsProcessingFeedback) -> Values:
        write(path, progress)
        found = sure(QgsProviderRegistry.instance()).querySublayers(str(path))
        layers = {layer.name(): f"{path}|layername={layer.name()}" for layer in found}
        for name, uri in layers.items() if load else ():
            details = QgsProcessingContext.LayerDetails(name, context.project())
            details.forceName = True
            context.addLayerToLoadOnCompletion(uri, details)
        return {"OUTPUT": str(path), "OUTPUT_LAYERS": list(layers.values())}

    return work
