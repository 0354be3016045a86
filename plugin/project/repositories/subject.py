"""What a layer belongs to: a schema on a server, and perhaps a working copy of it."""

from __future__ import annotations

import re
from dataclasses import dataclass

from qgis.core import QgsDataSourceUri, QgsMapLayer, QgsVectorLayer

from ...core.api import Repository
from ...core.model import address
from ...core.model.history import TRUNK
from ...core.model.layout import Table
from .. import connections
from ..copies.open_copies import OpenCopies
from ..copies.open_copy import OpenCopy
from ..layers import tree

# A query layer's source does not say where it comes from.
SCHEMA_TAG, TABLE_TAG = "geostrata/schema", "geostrata/table"


@dataclass(frozen=True)
class Subject:
    """`schema` need not be versioned."""

    dsn: str
    schema: str
    copy: OpenCopy | None = None

    @classmethod
    def of_copy(cls, copy: OpenCopy) -> Subject:
        return cls(copy.dsn, copy.schema, copy)

    @classmethod
    def of_layer(cls, layer: QgsMapLayer, copies: OpenCopies) -> Subject | None:
        copy = copies.of(layer)
        return cls.of_copy(copy) if copy else cls.of_server_layer(layer)

    @classmethod
    def of_server_layer(cls, layer: QgsMapLayer) -> Subject | None:
        dsn = connections.dsn_of(layer)
        schema = QgsDataSourceUri(layer.source()).schema() or layer.customProperty(SCHEMA_TAG)
        return cls(dsn, str(schema)) if dsn is not None and schema else None

    @property
    def repository(self) -> Repository:
        return connections.repository(self.dsn, self.schema)

    @property
    def database(self) -> str:
        return address.described(self.dsn)

    @property
    def branch(self) -> str:
        """The one that the user is working on."""
        return self.copy.branch if self.copy else TRUNK

    def covers(self, other: Subject | None) -> bool:
        """Whether `other` is this schema too, or the head view of one of its branches."""
        if other is None or not connections.same_database(self.dsn, other.dsn):
            return False
        return other.schema == self.schema or bool(re.fullmatch(f"{re.escape(self.schema)}_.+_rev_head", other.schema))

    def layers(self, table: str, copies: OpenCopies) -> list[QgsVectorLayer]:
        """The project's layers that show a table of this schema as it is now: on the server, then in copies.

        Of each, the likeliest to be the user's main one comes first: unfiltered, and high in the layer tree.
        """
        places = {layer_id: place for place, layer_id in enumerate(tree.root().findLayerIds())}
        found = [
            layer
            for layer in tree.vector_layers()
            if table_of(layer, copies) == table
            and not layer.customProperty(SCHEMA_TAG)
            and self.covers(Subject.of_layer(layer, copies))
        ]
        found.sort(key=lambda layer: places.get(layer.id(), len(places)))
        return sorted(found, key=lambda layer: (copies.of(layer) is not None, bool(layer.subsetString())))

    def owner_of(self, table: Table) -> Subject:
        """A working copy also holds plain tables and views, of any schema."""
        return self if table.versioned else Subject(self.dsn, table.schema)

    def model_for(self, copies: OpenCopies, table: Table, layer: QgsVectorLayer) -> QgsVectorLayer | None:
        """The layer whose style suits a new `layer` of this table."""
        shown = self.owner_of(table).layers(table.name, copies)
        alike = [other for other in shown if other.geometryType() == layer.geometryType()]
        return alike[0] if alike else None


def table_of(layer: QgsVectorLayer, copies: OpenCopies) -> str | None:
    """The table that a layer of a working copy, of a revision or of the server shows."""
    if copy := copies.of(layer):
        return copy.table_name(layer)
    if layer.providerType() != "postgres":
        return None
    return str(layer.customProperty(TABLE_TAG) or table_on_server(layer))


def table_on_server(layer: QgsMapLayer) -> str | None:
    """The table or view that a PostGIS layer shows as it is now. None for a revision's layer."""
    if layer.providerType() != "postgres" or layer.customProperty(TABLE_TAG):
        return None
    return QgsDataSourceUri(layer.source()).table()
