"""Where a server is, in a form that is safe to store."""

from __future__ import annotations

import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Protocol

import psycopg2
from psycopg2.extensions import make_dsn, parse_dsn

from .errors import InvalidInputError, OfflineError
from .text import tr

_SECRETS = ("password", "sslpassword")
# QGIS's additions to a connection string, which libpq refuses.
_AUTHCFG, _ROLE = "authcfg", "session_role"
# Every pair is matched, so that nothing inside a quoted value is taken for one.
_PAIR = re.compile(r"(?<!\S)(\w+)\s*=\s*(?:'((?:\\.|[^'\\])*)'|(?!')((?:\\.|[^\s\\])*))", re.DOTALL)


class Login(Protocol):
    """Any function that turns a connection string into the one to connect with, as by adding a password.

    It is called for each connection, and its result is never stored.
    """

    def __call__(self, dsn: str, /) -> str: ...


class OneTimeDsn(str):
    """What a `Login` returns when it wrote `files` for one connection, such as a decrypted key."""

    files: tuple[Path, ...]

    def __new__(cls, dsn: str, files: Iterable[Path] = ()) -> OneTimeDsn:
        made = super().__new__(cls, dsn)
        made.files = tuple(files)
        return made


@contextmanager
def logged_in(dsn: str, login: Login | None) -> Iterator[str]:
    """The string to connect with, which is good inside the block."""
    full = login(without_role(dsn)) if login else dsn
    try:
        yield full
    except OfflineError as error:
        if login or not authcfg(dsn):
            raise
        why = tr("This connection's login is kept in QGIS, and only the plugin can use it. Give another connection.")
        raise type(error)(f"{str(error).rstrip('.')}. {why}") from None
    finally:
        remove(full.files if isinstance(full, OneTimeDsn) else ())


def remove(files: Iterable[Path]) -> None:
    for file in files:
        with suppress(OSError):
            # QGIS makes them read-only, and Windows deletes no such file.
            file.chmod(stat.S_IRUSR | stat.S_IWUSR)
        with suppress(OSError):
            file.unlink()


def parameters(dsn: str) -> dict[str, str]:
    """The libpq parameters of a connection string or URI. A bare word is a database name, as in psql."""
    dsn = _without(dsn, _AUTHCFG, _ROLE).strip()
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
    """`dsn` without passwords. The id of a QGIS authentication configuration and the role stay."""
    kept = {key: value for key, value in sorted(parameters(dsn).items()) if key not in _SECRETS}
    text = f"{make_dsn(**kept)} {_AUTHCFG}={config}" if (config := authcfg(dsn)) else str(make_dsn(**kept))
    return with_role(text, role(dsn))


def authcfg(dsn: str) -> str:
    """The id of the QGIS authentication configuration to log in with, if any."""
    return config if re.fullmatch(r"\w+", config := _value(dsn, _AUTHCFG)) else ""


def role(dsn: str) -> str:
    """The role to act as once logged in, if any. QGIS calls it the session role."""
    return _value(dsn, _ROLE)


def with_role(dsn: str, name: str) -> str:
    escaped = re.sub(r"['\\]", r"\\\g<0>", name)
    return f"{without_role(dsn)} {_ROLE}='{escaped}'" if name else dsn


def without_role(dsn: str) -> str:
    rest = _without(dsn, _ROLE)
    return dsn if rest == dsn else rest.strip()


def described(dsn: str) -> str:
    """A short name for the database, for titles and messages."""
    given = parameters(dsn)
    name = given.get("dbname") or given.get("service") or given.get("user") or "PostgreSQL"
    host = given.get("host", "/")
    return name if host.startswith("/") else f"{name}@{host}"


def _value(dsn: str, key: str) -> str:
    values = {found: quoted or bare for found, quoted, bare in _PAIR.findall(dsn)}
    return re.sub(r"\\(.)", r"\1", values.get(key, ""))


def _without(dsn: str, *keys: str) -> str:
    return _PAIR.sub(lambda pair: "" if pair[1] in keys else pair[0], dsn)
