"""Algorithms that read from a repository, and how the user names one."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterDatabaseSchema,
    QgsProcessingParameterProviderConnection,
    QgsProcessingParameterString,
)

from ..core.api import Repository
from ..core.model import address, names
from ..core.model.errors import GeostrataError, InvalidInputError
from ..core.model.text import tr
from ..project import connections
from .algorithm import Algorithm
from .inputs import Inputs, Values


class RepositoryAlgorithm(Algorithm):
    def ask_for_repository(self) -> None:
        for parameter in (
            QgsProcessingParameterProviderConnection("CONNECTION", tr("Saved connection"), "postgres", optional=True),
            QgsProcessingParameterString("DATABASE", tr("Or a connection string, without a password"), optional=True),
            QgsProcessingParameterDatabaseSchema("SCHEMA", tr("Schema"), "CONNECTION"),
        ):
            self.addParameter(parameter)

    def checkParameterValues(self, parameters: Values, context: QgsProcessingContext) -> tuple[bool, str | None]:
        """The dialog asks this before it writes the inputs to its log and to the history."""
        try:
            _connection_string(Inputs(self, parameters, context))
        except GeostrataError as error:
            return False, str(error)
        return super().checkParameterValues(parameters, context)


def repository(inputs: Inputs) -> Repository:
    """A connection string goes first, because the dialog selects a saved connection by itself."""
    saved = {connection.name: connection.dsn for connection in connections.saved()}
    dsn, name = _connection_string(inputs), inputs.text("CONNECTION")
    if not dsn and not name:
        raise InvalidInputError(tr("Choose a saved connection, or give a connection string."))
    return connections.repository(dsn or names.pick(name, saved, tr("connection")), inputs.text("SCHEMA"))


def _connection_string(inputs: Inputs) -> str:
    dsn = inputs.text("DATABASE")
    if address.parameters(dsn) != address.parameters(address.storable(dsn)):
        raise InvalidInputError(
            tr(
                "Processing keeps its inputs in logs, so leave the password out. Use a saved connection, "
                "authcfg=…, the PostgreSQL password file or PGPASSWORD."
            )
        )
    return dsn
