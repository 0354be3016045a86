"""The PostgreSQL servers that QGIS knows, and logging in to them. Passwords are held in memory only."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from psycopg2.extensions import make_dsn
from qgis.core import QgsCredentials, QgsDataSourceUri, QgsMapLayer, QgsProviderRegistry

from ..core.api import Repository
from ..core.model import address
from .compat import sure
from .layers import tree

_logins: dict[str, dict[str, str]] = {}
# In a layer's source. QGIS ignores the second, which only Geostrata's own connections take.
_QGIS_ROLE, _OUR_ROLE = "session_role", "geostrata_role"
# For a certificate, QGIS writes the decrypted key and the certificates to new files named like this, each time.
_WRITTEN_FILE = re.compile(r"\bssl(?:key|cert|rootcert)='((?:(?!' \w+=').)*[/\\]tmppki_[-{}0-9a-f]+\.pem)'")


@dataclass(frozen=True)
class Connection:
    """`dsn` holds no password."""

    name: str
    dsn: str


def saved() -> list[Connection]:
    """The connections of the Browser panel."""
    stored = sure(sure(QgsProviderRegistry.instance()).providerMetadata("postgres")).connections(False)
    return [Connection(name, of_source(stored[name].uri())) for name in sorted(stored)]


def known() -> list[Connection]:
    """The saved connections, then those that only loaded layers use."""
    found = saved()
    for layer in tree.project().mapLayers().values():
        dsn = dsn_of(layer)
        if dsn is not None and all(dsn != connection.dsn for connection in found):
            found.append(Connection(address.described(dsn), dsn))
    return found


def dsn_of(layer: QgsMapLayer) -> str | None:
    return of_source(layer.source()) if layer.providerType() == "postgres" else None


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
    _logins[_account(dsn)] = {"user": user, "password": password} if user else {"password": password}


def login(dsn: str) -> str:
    """`dsn` with the user's credentials, to connect with once and never to keep."""
    given, authcfg = address.parameters(dsn), address.authcfg(dsn)
    expanded = QgsDataSourceUri(f"authcfg={authcfg}").connectionInfo(True) if authcfg else ""
    written = [Path(file) for file in _WRITTEN_FILE.findall(expanded)]
    try:
        full = make_dsn(**{**given, **address.parameters(expanded), **_logins.get(_account(dsn), {})})
    except BaseException:
        address.remove(written)
        raise
    return address.OneTimeDsn(full, written)


def layer_uri(dsn: str) -> QgsDataSourceUri:
    """The start of a layer's source. A password goes to QGIS's own cache, so that no project holds it."""
    uri, credentials = QgsDataSourceUri(_account(dsn)), _logins.get(_account(dsn))
    if credentials:
        user = credentials.get("user", uri.username())
        sure(QgsCredentials.instance()).put(uri.connectionInfo(False), user, credentials["password"])
    if role := address.role(dsn):
        # QGIS could not open the layer at all: it hands the role to libpq along with a cached password, and cuts it
        # at a space.
        uri.setParam(_OUR_ROLE if credentials or " " in role else _QGIS_ROLE, role)
    return uri


def role_not_taken(layer: QgsMapLayer) -> str:
    """The session role that `layer_uri` had to keep from QGIS, if any."""
    return QgsDataSourceUri(layer.source()).param(_OUR_ROLE)


def noted(dsn: str) -> str:
    """`dsn` without its password, which is remembered for logging in."""
    given, storable = address.parameters(dsn), address.storable(dsn)
    if "password" in given and _account(dsn) not in _logins:
        remember(storable, given.get("user", ""), given["password"])
    return storable


def _account(dsn: str) -> str:
    """What a password belongs to, whichever role is taken afterwards."""
    return address.storable(address.without_role(dsn))


def of_source(source: str) -> str:
    uri = QgsDataSourceUri(source)
    return noted(address.with_role(uri.connectionInfo(False), uri.param(_QGIS_ROLE) or uri.param(_OUR_ROLE)))
