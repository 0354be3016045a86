"""The records that nearly every transaction needs, read in one round trip.

They are read before the format is known, so a later one must keep these tables and columns.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

from ...model import layout_cache
from ...model.history import Branch
from ...model.layout import Layout
from ..server.session import Session
from ..server.sql import Sql, name, sql

_MOST_RECENT = 100

_BRANCHES = """
    SELECT id, name, prefix, head_schema, start, origin,
           coalesce((SELECT max(rev) FROM {own}.revisions WHERE branch_id = b.id), start), locked, deleted, strayed
    FROM {own}.versioning_branches b ORDER BY id"""
_LAYOUT = """
    SELECT digest, CASE WHEN digest <> ALL ({known}) THEN text END AS text
    FROM (SELECT layout::text FROM {own}.versioning_layouts WHERE rev <= coalesce({rev}, rev)
          ORDER BY rev DESC LIMIT 1) newest (text),
         encode(sha256(convert_to(text, 'UTF8')), 'hex') digest"""
_REVISIONS = """
    SELECT rev, branch, coalesce(author, '') AS author, coalesce(commit_msg, '') AS message, kind, branch_id, parent,
           merged, ticket::text, coalesce(role, '') AS role, changes::text,
           to_char(date AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI:SS.US+00:00') AS date
    FROM {own}.revisions r WHERE {which} ORDER BY rev DESC LIMIT {limit}"""


class StoredLayout:
    """The layout at a revision, or the newest. The server sends it only if this process has not parsed it yet."""

    def __init__(self, session: Session, schema: str, rev: int | None = None) -> None:
        self._known = layout_cache.known()
        self._answer = session.ask(sql(_LAYOUT, own=name(schema), rev=rev, known=list(self._known)))

    @cached_property
    def parsed(self) -> Layout:
        ((digest, text),) = self._answer
        return self._known.get(digest) or layout_cache.parsed(text)


class Records:
    """`recent` has the newest revisions, back to `since` unless there are many, as rows of `revisions_query`."""

    def __init__(self, session: Session, schema: str, since: int | None) -> None:
        own, which = name(schema), sql("rev >= {since}", since=since)
        header = session.ask(sql("SELECT format, id::text, archived_before FROM {own}.versioning_repository", own=own))
        branches = session.ask(sql(_BRANCHES, own=own))
        self.layout = StoredLayout(session, schema)
        self.recent = list(session.ask(revisions_query(schema, which, _MOST_RECENT))) if since else []
        (found,) = header
        self.format: int = found.format
        self.identity: str = found.id
        self.archived_before: int | None = found.archived_before
        self.branches = {row.id: Branch(*row) for row in branches}

    def recent_between(self, branch: Branch, after: int, until: int) -> list[Any] | None:
        """A branch's revisions in that span, or None if they are not all among the recent ones."""
        if not self.recent or after + 1 < self.recent[-1].rev or until > self.recent[0].rev:
            return None
        return [row for row in self.recent if row.branch_id == branch.id and after < row.rev <= until]


def revisions_query(schema: str, which: Sql, limit: int | None) -> Sql:
    """The revisions that meet a condition on `r`, newest first."""
    return sql(_REVISIONS, own=name(schema), which=which, limit=limit)
