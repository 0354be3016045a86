"""Recording a revision."""

from __future__ import annotations

import json
import uuid
from collections.abc import Mapping
from dataclasses import astuple, dataclass, field

from ...model.changes import Counts
from ...model.errors import InvalidInputError
from ...model.history import Branch, RevisionKind
from ...model.text import tr
from ..server.sql import Sql, name, sql
from .catalog import TABLE_ID, Catalog

LONGEST_MESSAGE = 10_000
LONGEST_AUTHOR = 200


@dataclass(frozen=True)
class Draft:
    """A revision yet to be made. Without an `author`, the database role is credited."""

    kind: RevisionKind
    message: str
    author: str | None = None
    merged: int | None = None
    ticket: str = field(default_factory=lambda: str(uuid.uuid4()))

    def __post_init__(self) -> None:
        if not self.message.strip():
            raise InvalidInputError(tr("Write a message that says what you changed."))
        if len(self.message) > LONGEST_MESSAGE or len(self.author or "") > LONGEST_AUTHOR:
            raise InvalidInputError(
                tr(
                    "A message can have {message} characters and an author's name {author}.",
                    message=LONGEST_MESSAGE,
                    author=LONGEST_AUTHOR,
                )
            )


def well_formed(alias: str) -> Sql:
    """The condition that a row of `revisions` has a known kind, and three counts for each table in its changes."""
    return sql(
        """({r}.kind = ANY ({kinds}) AND CASE jsonb_typeof({r}.changes) WHEN 'object' THEN NOT EXISTS (
               SELECT FROM jsonb_each({r}.changes) WHERE key !~ {table} OR value::text !~ {counts}) ELSE false END)""",
        r=name(alias),
        kinds=[kind.value for kind in RevisionKind],
        table=TABLE_ID,
        counts="^[[][0-9]{1,18}(, [0-9]{1,18}){2}[]]$",
    )


def record(catalog: Catalog, branch: Branch, draft: Draft, counts: Mapping[int, Counts] | None = None) -> int:
    """Open the next revision. The server itself sets its number, parent, date and role."""
    rev = int(catalog.session.value(opening(catalog, branch, draft, counts)))
    catalog.forget()
    return rev


def opening(catalog: Catalog, branch: Branch, draft: Draft, counts: Mapping[int, Counts] | None = None) -> Sql:
    return sql(
        """INSERT INTO {revisions} (branch_id, kind, commit_msg, author, merged, ticket, changes)
           VALUES ({branch}, {kind}, {message}, {author}, {merged}, {ticket}, {changes}) RETURNING rev""",
        revisions=catalog.own("revisions"),
        branch=branch.id,
        kind=draft.kind.value,
        message=draft.message.strip(),
        author=(draft.author or "").strip() or None,
        merged=draft.merged,
        ticket=draft.ticket,
        changes=json.dumps({table: astuple(count) for table, count in (counts or {}).items()}),
    )
