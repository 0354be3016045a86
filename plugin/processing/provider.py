"""Geostrata's entry in the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .checkout import Checkout
from .editing import Commit, Update
from .exporting import Breaches, Diff, Export
from .outside import Import, Pack, Unpack


class Provider(QgsProcessingProvider):
    def __init__(self, icon: QIcon) -> None:
        super().__init__()
        self._icon = icon

    def id(self) -> str:
        return "geostrata"

    def name(self) -> str:
        return "Geostrata"

    def icon(self) -> QIcon:
        return self._icon

    def loadAlgorithms(self) -> None:
        for algorithm in (Checkout, Update, Commit, Import, Pack, Unpack, Diff, Export, Breaches):
            self.addAlgorithm(algorithm())
