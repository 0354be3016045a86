"""Finding revisions, and the way from one to another."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...model import dates, names
from ...model.errors import InvalidInputError, NotFoundError
from ...model.history import Branch, Revision
from ...model.layout import Table
from ...model.text import listing, tr
from ..server.sql import Sql, any_of, joined, sql
from .catalog import Catalog
from .naming import Membership
from .versions import all_versions

_NUMBER = re.compile(r"[r#]?(\d{1,9})", re.IGNORECASE)


@dataclass(frozen=True)
class Stretch:
    """The revisions of one branch after `after`, up to `until`."""

    branch: Branch
    after: int
    until: int


def resolve(catalog: Catalog, typed: int | str, branch: Branch | None = None) -> Revision:
    """The revision that a number, branch, release or date means. A date is read on `branch`, or on trunk."""
    text = str(typed).strip()
    named = {release.name: release.rev for release in catalog.releases()}
    named.update({other.name: other.head for other in catalog.branches})
    if number := _NUMBER.fullmatch(text):
        return readable(catalog, catalog.revision(int(number[1])))
    if (rev := names.match(text, named)) is not None:
        return catalog.revision(rev)
    period = dates.period(text)
    if period is None:
        raise NotFoundError(
            tr(
                '"{text}" is no revision number, date, branch or release. The names are: {names}.',
                text=text,
                names=listing(sorted(named)),
            )
        )
    branch = branch or catalog.trunk
    revision = catalog.find_revision(sql("date <= {end} AND {on}", end=period[1], on=on_line(catalog, branch)))
    if revision is None:
        first = dates.to_the_minute(catalog.revision(1).date)
        raise NotFoundError(tr("The history begins on {first}, after {text}.", first=first, text=text))
    return revision


def chosen(catalog: Catalog, typed: int | str | None, branch_name: str | None) -> Revision:
    """A revision; or, given a branch too, that branch's head at that point. With neither, the head of trunk."""
    if branch_name is None:
        return resolve(catalog, catalog.trunk.head if typed is None else typed)
    branch = catalog.branch(branch_name)
    wanted = resolve(catalog, branch.head if typed is None else typed, branch)
    revision = catalog.find_revision(sql("branch_id = {b} AND rev <= {rev}", b=branch.id, rev=wanted.rev))
    if revision is None:
        raise InvalidInputError(
            tr(
                "{branch} begins at revision {start}, after {rev}.",
                branch=branch.name,
                start=branch.start,
                rev=wanted.rev,
            )
        )
    return revision


def starting_point(catalog: Catalog, revision: Revision, table: Table) -> Revision:
    """`revision`, unless the table was historized later: then every branch takes it up from that revision."""
    return revision if revision.rev >= table.since else catalog.revision(table.since)


def readable(catalog: Catalog, revision: Revision) -> Revision:
    if not catalog.all_branches[revision.branch_id].prefix:
        raise NotFoundError(
            tr(
                "Revision {rev} went with the deleted branch {branch}.",
                rev=revision.rev,
                branch=revision.branch,
            )
        )
    return revision


def line(catalog: Catalog, branch: Branch, rev: int) -> list[Stretch]:
    """The way back from a revision to the first one, through the branches that each was made from."""
    stretches = [Stretch(branch, branch.start, rev)]
    while (origin := stretches[-1].branch.origin) is not None:
        base = catalog.all_branches[catalog.revision(origin).branch_id]
        stretches.append(Stretch(base, base.start, origin))
    return stretches


def on_line(catalog: Catalog, branch: Branch) -> Sql:
    """The condition for a branch's revisions, and those that it inherited."""
    stretches = line(catalog, branch, branch.head)
    return any_of(sql("(branch_id = {b} AND rev <= {rev})", b=s.branch.id, rev=s.until) for s in stretches)


def between(catalog: Catalog, one: Revision, other: Revision) -> list[Stretch]:
    """The stretches in which lie all changes that tell two revisions apart."""
    ways = [line(catalog, catalog.all_branches[revision.branch_id], revision.rev) for revision in (one, other)]
    shared = []
    while all(ways) and ways[0][-1].branch == ways[1][-1].branch:
        shared = [way.pop() for way in ways]
    fork = Stretch(shared[0].branch, *sorted(stretch.until for stretch in shared))
    stretches = [fork, *ways[0], *ways[1]]
    if any(stretch.branch.strayed for stretch in stretches[1:]):
        return [Stretch(stretch.branch, 0, stretch.until) for stretch in stretches]
    return [stretch for stretch in stretches if stretch.after < stretch.until]


def tables_touched(catalog: Catalog, stretches: list[Stretch]) -> list[Table]:
    touched = {table.id for s in stretches for table in catalog.tables_changed(s.branch, s.after, s.until)}
    return [table for table in catalog.layout.versioned if table.id in touched]


def features_touched(catalog: Catalog, table: Table, stretches: list[Stretch]) -> Sql:
    """A query for the features of which a version began or ended in these stretches.

    They come from a list kept for each revision. Indexes on each branch's columns would do as well, but every query
    locks all indexes of its table, and 50 branches of 200 tables would exhaust the server's locks.
    """
    selects = [_touched(catalog, table, stretch) for stretch in stretches]
    return joined(selects or [sql("SELECT 0::bigint AS versioning_feature WHERE false")], " UNION ")


def _touched(catalog: Catalog, table: Table, stretch: Stretch) -> Sql:
    if stretch.after >= catalog.layout.by_id[table.id].since:
        # In format 1 a writer can list a NULL, which would pass for a deleted feature.
        return sql(
            """(SELECT DISTINCT versioning_feature FROM {touched}, unnest(features) versioning_feature
                WHERE table_id = {table} AND branch_id = {branch} AND rev > {after} AND rev <= {until}
                  AND versioning_feature IS NOT NULL ORDER BY 1)""",
            touched=catalog.own("versioning_touched"),
            table=table.id,
            branch=stretch.branch.id,
            after=stretch.after,
            until=stretch.until,
        )
    # The table's first features are on no list.
    return sql(
        "SELECT DISTINCT versioning_feature FROM {versions} v WHERE {began} OR {ended}",
        versions=all_versions(catalog, catalog.layout.by_id[table.id], stretch.after),
        began=Membership(stretch.branch).began(stretch.after, stretch.until),
        ended=Membership(stretch.branch).ended(stretch.after, stretch.until),
    )
