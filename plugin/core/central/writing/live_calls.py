"""Calling the server's functions that edit live tables: waiting for rows, and naming what is refused."""

from __future__ import annotations

import json
import random
import time
from collections.abc import Callable
from typing import TypeVar

import psycopg2
import psycopg2.errors

from ...model.errors import BusyError, InvalidInputError, RulesError
from ...model.text import tr
from ...model.violations import Violation
from ..capture import applying, services, statements
from ..catalog.catalog import Catalog
from ..catalog.naming import key_text, own_rows
from ..server.failures import reason_of
from ..server.session import LOCK_WAIT_SECONDS
from ..server.sql import sql

T = TypeVar("T")

_FIRST_PLEA_SECONDS = 2.0
# Whoever waits for a row that a finished block of PL/pgSQL has written waits for the whole transaction, and goes on
# waiting when a savepoint gives that row back.
_WAITED_FOR = """
    SELECT EXISTS (SELECT FROM pg_locks theirs JOIN pg_locks ours USING (transactionid)
                   WHERE ours.pid = pg_backend_pid() AND NOT theirs.granted)"""


class InTheWayError(BusyError):
    """This transaction and another wait for each other, so this one must end. A new one may well get through."""

    def __init__(self) -> None:
        super().__init__(tr("The repository is busy with someone else's work. Nothing was changed; try again."))


def patiently(catalog: Catalog, call: Callable[[bool], T], *, beside_others: bool = False) -> T:
    """Make a call that applies edits. It backs off from rows that others hold, and names what is refused.

    Backing off loses its place in the queue, so a call that works `beside_others` would never get a row that is always
    in demand. After a while it asks for the tables to itself; ever more rarely, as that makes their writers wait.
    """
    session, start, next_plea = catalog.session, time.monotonic(), _FIRST_PLEA_SECONDS
    unnamed: list[Violation] = []
    while True:
        try:
            with session.savepoint(), session.in_usual_time_zone(), session.waiting_for_locks(services.ROW_WAIT):
                result = call(bool(unnamed))
        except (psycopg2.errors.LockNotAvailable, psycopg2.errors.DeadlockDetected):
            if (waited := time.monotonic() - start) > LOCK_WAIT_SECONDS:
                raise
            if session.value(sql(_WAITED_FOR)):
                raise InTheWayError from None
            if beside_others and waited > next_plea:
                beside_others, next_plea = not session.done_within("3s", catalog.hold_writers), 2 * waited + 4
            session.progress.report(tr("Waiting for other writers"))
            time.sleep(random.uniform(0.01, 0.2))  # noqa: S311  # nosec B311
            continue
        except psycopg2.errors.ProgramLimitExceeded as error:
            raise _too_large(error) from error
        except psycopg2.Error as error:
            if error.pgcode != applying.REFUSED:
                raise
            refusals = json.loads(error.diag.message_detail or "[]")
            found = [violation(catalog, *refusal) for refusal in refusals]
            # A deferred rule does not tell which edit broke it. Checked at once, it does.
            if refusals[0][0] is not None or unnamed:
                raise RulesError(found) from None
            unnamed = found
            continue
        if unnamed:
            raise RulesError(unnamed)
        return result


def _too_large(error: psycopg2.Error) -> InvalidInputError:
    """The edits travel as one array. What a single row exceeds comes as a refusal of that row instead."""
    problem = tr(
        "Live tables take up to 1 GB of changes at once, and these are more ({reason}). Nothing was changed. "
        "Commit or merge them in parts.",
        reason=reason_of(error),
    )
    return InvalidInputError(problem)


def violation(
    catalog: Catalog, table_id: int | None, feature: int | None, reason: str, rule: str | None = None
) -> Violation:
    reasons = {
        statements.GONE: tr(
            "It is no longer in the table. Another of these edits has taken it along. Commit in two steps"
        ),
        applying.WAITS: tr(
            "It waits for another edit, of a key or a link. If that one breaks no rule, make them in two commits"
        ),
        statements.DISCARDED: tr("A trigger of the table discards this edit"),
    }
    problem = " ".join(reasons.get(reason, reason).rstrip(".").split()) + "."
    if table_id is None or feature is None:
        return Violation(catalog.name, 0, "", problem, rule)
    table = catalog.layout.by_id[table_id]
    latest = "SELECT {key} FROM {versions} v WHERE versioning_feature = {feature} ORDER BY versioning_id DESC LIMIT 1"
    key = catalog.session.value(sql(latest, key=key_text(table, "v"), versions=own_rows(table), feature=feature))
    return Violation(table.name, feature, key or f"#{feature}", problem, rule)
