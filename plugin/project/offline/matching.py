"""Which of the project's layers a working copy can stand in for."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from qgis.core import QgsDataSourceUri, QgsMapLayer, QgsVectorLayer

from ...core.local.file.naming import FAMILIES
from ...core.model.history import TRUNK, Branch
from .. import connections
from ..compat import LINE, POINT, POLYGON
from ..layers import tree
from ..layers.copy_views import View
from ..repositories.subject import Subject, table_on_server

# The schema and name of a table or view.
Name = tuple[str, str]

_FAMILY = dict(zip((POINT, LINE, POLYGON), FAMILIES))


@dataclass(frozen=True)
class Candidates:
    """The layers on a repository's database: on its `versioned` tables, and on `others`, which can come read-only."""

    versioned: list[QgsVectorLayer]
    others: list[QgsVectorLayer]

    @classmethod
    def find(
        cls, subject: Subject, tables: Collection[str], branches: Sequence[Branch], branch: str, *, live: bool
    ) -> Candidates:
        """A project that shows the chosen branch keeps its layers of other branches. Any other gives trunk's."""
        layers = [layer for layer in _in_database(subject.dsn) if layer.isValid()]
        heads = {one.head_schema: one.name for one in branches}
        shows = {**heads, subject.schema: TRUNK if live else None}
        own = [layer for layer in layers if name_of(layer)[0] in shows and name_of(layer)[1] in tables]
        chosen, trunk = ([layer for layer in own if shows[name_of(layer)[0]] == name] for name in (branch, TRUNK))
        return cls(chosen or trunk, [layer for layer in layers if layer not in own])

    def matched(self, views: Iterable[View]) -> list[tuple[QgsVectorLayer, View]]:
        found = []
        for view in views:
            table = view.local.table
            for layer in self.versioned if table.versioned else self.others:
                schema, name = name_of(layer)
                if name == table.name and (table.versioned or schema == table.schema) and _draws(layer, view):
                    found.append((layer, view))
        return found


def name_of(layer: QgsMapLayer) -> Name:
    uri = QgsDataSourceUri(layer.source())
    return uri.schema() or "public", uri.table()


def on_servers() -> list[QgsMapLayer]:
    """The layers that need PostgreSQL."""
    layers = tree.project().mapLayers().values()
    return [layer for layer in layers if layer.providerType() in ("postgres", "postgresraster")]


def _in_database(dsn: str) -> list[QgsVectorLayer]:
    """Without those on queries."""
    named = [layer for layer in tree.vector_layers() if not (table_on_server(layer) or "(").startswith("(")]
    return [layer for layer in named if connections.same_database(dsn, connections.dsn_of(layer) or "")]


def _draws(layer: QgsVectorLayer, view: View) -> bool:
    column = view.drawing.column
    if QgsDataSourceUri(layer.source()).geometryColumn() != (column.name if column else ""):
        return False
    return view.drawing.type != "GEOMETRY" and view.family in (None, _FAMILY.get(layer.geometryType()))
