"""Where a server is, in a form that is safe to store."""

from __future__ import annotations

import re
from collections.abc import Callable

import psycopg2
from psycopg2.extensions import make_dsn, parse_dsn

from .errors import InvalidInputError
from .text import tr

# Turns a connection string into the one to connect with. QGIS uses it to add the user's credentials.
Login = Callable[[str], str]

_SECRETS = ("password", "sslpassword")
_AUTHCFG = re.compile(r"(?:^|\s)authcfg='?(\w+)'?(?=\s|$)")


def parameters(dsn: str) -> dict[str, str]:
    """The libpq parameters of a connection string or URI. A bare word is a database name, as in psql."""
    dsn = _AUTHCFG.sub("", dsn).strip()
    if dsn and "=" not in dsn and "://" not in dsn:
        return {"dbname": dsn}
    try:
        return dict(parse_dsn(dsn))
    except psycopg2.ProgrammingError:
        # libpq's own message quotes the string, which may hold a password.
        raise InvalidInputError(
            tr(
                'The connection is not understood. Write it as "host=… dbname=… user=…", '
                '"service=…" or "postgresql://user@host/database".'
            )
        ) from None


def storable(dsn: str) -> str:
    """`dsn` without passwords. The id of a QGIS authentication configuration is no secret, and stays."""
    kept = {key: value for key, value in sorted(parameters(dsn).items()) if key not in _SECRETS}
    authcfg = _AUTHCFG.search(dsn)
    return f"{make_dsn(**kept)} authcfg={authcfg[1]}" if authcfg else str(make_dsn(**kept))


def described(dsn: str) -> str:
    """A short name for the database, for titles and messages."""
    given = parameters(dsn)
    name = given.get("dbname") or given.get("service") or given.get("user") or "PostgreSQL"
    host = given.get("host", "/")
    return name if host.startswith("/") else f"{name}@{host}"
