"""Calling the server's functions that edit live tables: waiting for rows, and naming what is refused."""

from __future__ import annotations

import json
import random
import time
from collections.abc import Callable
from typing import TypeVar

import psycopg2
import psycopg2.errors

from ...model.errors import RulesError
from ...model.text import tr
from ...model.violations import Violation
from ..capture import applying, services, statements
from ..catalog.catalog import Catalog
from ..catalog.naming import key_text, own_rows
from ..server.session import LOCK_WAIT_SECONDS
from ..server.sql import sql

T = TypeVar("T")


def patiently(catalog: Catalog, call: Callable[[bool], T]) -> T:
    """Make a call that applies edits. It backs off from rows that others hold, and names what is refused."""
    session, deadline = catalog.session, time.monotonic() + LOCK_WAIT_SECONDS
    unnamed: list[Violation] = []
    while True:
        try:
            with session.savepoint(), session.in_usual_time_zone(), session.waiting_for_locks(services.ROW_WAIT):
                result = call(bool(unnamed))
        except (psycopg2.errors.LockNotAvailable, psycopg2.errors.DeadlockDetected):
            if time.monotonic() > deadline:
                raise
            session.progress.report(tr("Waiting for other writers"))
            time.sleep(random.uniform(0.01, 0.2))  # noqa: S311  # nosec B311
            continue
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


def violation(
    catalog: Catalog, table_id: int | None, feature: int | None, reason: str, rule: str | None = None
) -> Violation:
    reasons = {
        statements.GONE: tr(
            "It is no longer in the table. Another of these edits has taken it along. Commit in two steps"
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
