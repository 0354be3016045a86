"""The values that an algorithm was given."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import QgsGeometry, QgsProcessingAlgorithm, QgsProcessingContext, QgsRectangle

from ..core.model.errors import InvalidInputError
from ..core.model.scope import Area, crosses_180
from ..core.model.text import tr
from ..project.compat import is_null
from ..project.layers import shapes

Values = dict[Any, Any]


@dataclass(frozen=True)
class Inputs:
    """Reads them in the forms that the core takes."""

    algorithm: QgsProcessingAlgorithm
    values: Values
    context: QgsProcessingContext

    def text(self, name: str) -> str:
        return self.algorithm.parameterAsString(self.values, name, self.context).strip()

    def flag(self, name: str) -> bool:
        return self.algorithm.parameterAsBoolean(self.values, name, self.context)

    def file(self, name: str) -> Path:
        return Path(self.algorithm.parameterAsFile(self.values, name, self.context))

    def new_file(self, name: str) -> Path:
        return Path(self.algorithm.parameterAsFileOutput(self.values, name, self.context)).absolute()

    def pairs(self, name: str) -> Iterator[tuple[str, str]]:
        """The filled rows of a table of two columns, which Processing gives cell by cell."""
        given = self.algorithm.parameterAsMatrix(self.values, name, self.context)
        cells = ["" if is_null(cell) else str(cell).strip() for cell in given]
        return (pair for pair in zip(cells[::2], [*cells[1::2], ""]) if any(pair))

    def area(self, name: str) -> Area | None:
        if not self.values.get(name):
            return None
        box = self.algorithm.parameterAsExtent(self.values, name, self.context)
        crs = self.algorithm.parameterAsExtentCrs(self.values, name, self.context)
        if (crs.isGeographic() or not crs.isValid()) and (across := _across_180(self.values[name])):
            return shapes.area(QgsGeometry.fromWkt(across.wkt), crs) if crs.isValid() else across
        if box.isEmpty():
            raise InvalidInputError(tr("The extent is empty."))
        return shapes.area(QgsGeometry.fromRect(box), crs)


def _across_180(extent: object) -> Area | None:
    """QGIS would swap the west and east of such an extent, and so give the rest of the world."""
    if isinstance(extent, QgsRectangle):
        west, east, south, north = extent.xMinimum(), extent.xMaximum(), extent.yMinimum(), extent.yMaximum()
    else:
        try:
            west, east, south, north = map(float, str(extent).partition("[")[0].split(","))
        except ValueError:
            return None
    south, north = sorted((south, north))
    return Area.box(west, south, east, north) if crosses_180(west, south, east, north) else None
