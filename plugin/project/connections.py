"""The PostgreSQL servers that QGIS knows, and logging in to them. Passwords are held in memory only."""

from __future__ import annotations

import re
from dataclasses import dataclass

from psycopg2.extensions import make_dsn
from qgis.core import QgsCredentials, QgsDataSourceUri, QgsMapLayer, QgsProviderRegistry

from ..core.model import address
from ..core.repository import Repository
from . import tree
from .compat import sure

_logins: dict[str, dict[str, str]] = {}


@dataclass(frozen=True)
class Connection:
    """`dsn` holds no password."""

    name: str
    dsn: str


def saved() -> list[Connection]:
    """The connections of the Browser panel."""
    stored = sure(sure(QgsProviderRegistry.instance()).providerMetadata("postgres")).connections(False)
    return [Connection(name, _of_source(stored[name].uri())) for name in sorted(stored)]


def known() -> list[Connection]:
    """The saved connections, then those that only loaded layers use."""
    found = saved()
    for layer in tree.project().mapLayers().values():
        dsn = dsn_of(layer)
        if dsn is not None and all(dsn != connection.dsn for connection in found):
            found.append(Connection(address.described(dsn), dsn))
    return found


def dsn_of(layer: QgsMapLayer) -> str | None:
    return _of_source(layer.source()) if layer.providerType() == "postgres" else None


def same_database(one: str, other: str) -> bool:
    """Whether two connections lead to one place, whoever logs in."""

    def place(dsn: str) -> list[str | None]:
        given = {"port": "5432", **address.parameters(dsn)}
        return [given.get(key) for key in ("service", "host", "port", "dbname")]

    return place(one) == place(other)


def repository(dsn: str, schema: str) -> Repository:
    return Repository(dsn, schema, login=login)


def remember(dsn: str, user: str, password: str) -> None:
    """Log in with these until QGIS closes."""
    _logins[address.storable(dsn)] = {"user": user, "password": password} if user else {"password": password}


def login(dsn: str) -> str:
    """`dsn` with the user's credentials, to connect with and never to keep."""
    parameters = address.parameters(dsn)
    if authcfg := re.search(r"\bauthcfg='?\w+'?", dsn):
        parameters.update(address.parameters(QgsDataSourceUri(authcfg[0]).connectionInfo(True)))
    parameters.update(_logins.get(address.storable(dsn), {}))
    return str(make_dsn(**parameters))


def layer_uri(dsn: str) -> QgsDataSourceUri:
    """The start of a layer's source. A password goes to QGIS's own cache, so that no project holds it."""
    uri = QgsDataSourceUri(address.storable(dsn))
    if credentials := _logins.get(address.storable(dsn)):
        user = credentials.get("user", uri.username())
        sure(QgsCredentials.instance()).put(uri.connectionInfo(False), user, credentials["password"])
    return uri


def noted(dsn: str) -> str:
    """`dsn` without its password, which is remembered for logging in."""
    given, storable = address.parameters(dsn), address.storable(dsn)
    if "password" in given and storable not in _logins:
        remember(storable, given.get("user", ""), given["password"])
    return storable


def _of_source(source: str) -> str:
    return noted(QgsDataSourceUri(source).connectionInfo(False))
