"""The server's errors in the user's words."""

from __future__ import annotations

import re

import psycopg2

from ...model.errors import BusyError, CancelledError, GeostrataError, LoginError, NotPermittedError, OfflineError
from ...model.progress import Progress
from ...model.text import tr

# libpq gives no code for a failed connection. This is the word in some of PostgreSQL's languages.
_PASSWORD = re.compile(
    r"passwor[dt]|mot de passe|contrase|senha|l.senord|hasł|heslo|парол|密码|パスワード", re.IGNORECASE
)


def of_connecting(error: psycopg2.Error | UnicodeDecodeError, database: str) -> GeostrataError:
    """A refusal comes in the server's own language and encoding."""
    text = error.object.decode(errors="replace") if isinstance(error, UnicodeDecodeError) else str(error)
    reason = " ".join(text.split())
    if _PASSWORD.search(reason):
        return LoginError(
            tr(
                "{database} refused the login: {reason}. Geostrata stores no passwords; keep yours in "
                "QGIS, in the PostgreSQL password file or in PGPASSWORD.",
                database=database,
                reason=reason,
            )
        )
    return OfflineError(tr("Cannot reach {database}: {reason}", database=database, reason=reason))


def reason_of(error: psycopg2.Error) -> str:
    """The server's own words, in one line."""
    out_of_resources = (error.pgcode or "").startswith("53")
    words = [
        error.diag.message_primary or str(error),
        error.diag.message_detail,
        out_of_resources and error.diag.message_hint,
    ]
    return " ".join(". ".join(word.rstrip(".") for word in words if word).split())


def explained(error: psycopg2.Error, progress: Progress) -> GeostrataError:
    cut_off = not isinstance(error, psycopg2.ProgrammingError)
    code, reason = error.pgcode or ("08" if cut_off else ""), reason_of(error)
    if progress.cancelled:
        return CancelledError()
    if code.startswith(("08", "57P")):
        return OfflineError(
            tr("The connection to the server was lost ({reason}). It is safe to try again.", reason=reason)
        )
    if code == "40001":
        return BusyError(tr("The server broke off: {reason}. Nothing was changed; try again.", reason=reason))
    if code in ("55P03", "40P01"):
        return BusyError(tr("The repository is busy with someone else's work. Nothing was changed; try again."))
    if code == "25006":
        return NotPermittedError(tr("This server is read-only. Connect to the primary server to make changes."))
    if code == "42501":
        return NotPermittedError(tr("Your database role may not do this: {reason}.", reason=reason))
    return GeostrataError(tr("PostgreSQL refused, and nothing was changed: {reason}.", reason=reason))
