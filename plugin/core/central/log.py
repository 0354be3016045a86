"""Reading history: the log, one feature's versions, and who last changed each feature."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..model import dates, names
from ..model.changes import Change, differing
from ..model.errors import InvalidInputError, NotFoundError
from ..model.history import Event, LayerQuery, LogFilter, Revision
from ..model.layout import Kind, Table
from ..model.text import tr
from ..model.values import key_of, key_parts, named
from . import archive, compare, selection, timeline, types
from .catalog import Catalog
from .naming import Membership, branch_columns
from .snapshots import Snapshot
from .sql import Sql, all_of, any_of, bigints, joined, name, sql

# Accents are folded by a table, because the unaccent extension cannot be relied on.
_ACCENTED = "".join(c for c in map(chr, range(0xC0, 0x250)) if len(names.fold(c)) == 1 and names.fold(c) != c)


def revisions(catalog: Catalog, wanted: LogFilter, limit: int | None, before: int | None) -> list[Revision]:
    conditions = list(_conditions(catalog, wanted))
    if before is not None:
        conditions.append(sql("rev < {before}", before=before))
    return catalog.revisions(all_of(conditions), limit)


def features_with_key(catalog: Catalog, table: Table, key: str) -> list[int]:
    """The features that ever had a key, on any branch."""
    parts = key_parts(table, key)
    if table.key:
        which = all_of(
            sql("{column} = {part}", column=name(column.name), part=int(part))
            if column.kind is Kind.INTEGER and part.strip().isdecimal()
            else sql(
                "{column}::text IN ({part}, {tidy})",
                column=name(column.name),
                part=part,
                tidy=names.tidy(part),
            )
            for column, part in zip(table.key, parts)
        )
    else:
        which = sql("versioning_feature = {number}", number=int(parts[0]))
    query = sql(
        "SELECT DISTINCT versioning_feature FROM {v} v WHERE {which}",
        v=archive.versions(catalog, table),
        which=which,
    )
    found = catalog.session.values(query)
    if not found:
        raise NotFoundError(tr('{table} has no feature with the key "{key}".', table=table.name, key=key))
    return found


def events(catalog: Catalog, table: Table, features: list[int]) -> list[Event]:
    """Every change to these features, on all branches, newest first."""
    branches = [branch for branch in catalog.all_branches.values() if branch.prefix]
    marks = [sql("ARRAY[{four}]", four=joined(map(name, branch_columns(branch.prefix)))) for branch in branches]
    query = sql(
        """SELECT versioning_id, versioning_feature, ARRAY[{marks}], {values} FROM {v} v
           WHERE versioning_feature = ANY ({f})""",
        marks=joined(marks),
        values=joined(types.readable(column, name(column.name)) for column in table.columns),
        v=archive.versions(catalog, table),
        f=bigints(features),
    )
    rows = catalog.session.rows(query)
    values: dict[int | None, Any] = {row[0]: named(table.columns, row[3:]) for row in rows}
    steps = []
    for version, feature, memberships, *_ in rows:
        # Branches share a version; the first to hold it is the one where it was made.
        first = min((marks[0] for marks in memberships if marks[0]), default=None)
        for begin, end, parent, child in memberships:
            if begin and (begin == first or parent):
                steps.append((begin, feature, values.get(parent), values[version]))
            if end and not child:
                steps.append((end + 1, feature, values[version], None))
    made = {r.rev: r for r in catalog.revisions(sql("rev = ANY ({revs})", revs=bigints(step[0] for step in steps)))}
    return [
        Event(
            made[rev],
            Change(table.name, feature, key_of(table, new or old or {}, feature), old, new, differing(old, new)),
        )
        for rev, feature, old, new in sorted(steps, key=lambda step: step[0], reverse=True)
    ]


def blame_layer(snapshot: Snapshot, table: Table) -> LayerQuery:
    catalog = snapshot.catalog
    begins = [Membership(branch, "v").begin for branch in catalog.all_branches.values() if branch.prefix]
    query = sql(
        """SELECT {columns}, versioning_feature, r.rev::text AS versioning_revision, r.author AS versioning_author,
                  to_char(r.date, 'YYYY-MM-DD HH24:MI:SSOF') AS versioning_date, r.commit_msg AS versioning_message
           FROM {versions} v JOIN {revisions} r ON r.rev = least({begins}) WHERE {holds}""",
        columns=compare.shown_columns(snapshot, table, "v"),
        versions=snapshot.versions(table),
        revisions=catalog.own("revisions"),
        begins=joined(begins),
        holds=snapshot.holds("v"),
    )
    extras = ("versioning_revision", "versioning_author", "versioning_date", "versioning_message")
    return LayerQuery(table, catalog.session.text(query), "versioning_feature", extras)


def _conditions(catalog: Catalog, wanted: LogFilter) -> Iterator[Sql]:
    if wanted.branch:
        branch = catalog.branch(wanted.branch)
        yield timeline.on_line(catalog, branch) if wanted.inherited else sql("branch_id = {id}", id=branch.id)
    if wanted.author:
        yield _contains(sql("author"), wanted.author)
    if wanted.text:
        yield _contains(sql("concat_ws(' ', commit_msg, author)"), wanted.text)
    for typed, test, end in ((wanted.since, "date >= {moment}", 0), (wanted.until, "date <= {moment}", 1)):
        if typed:
            period = dates.period(typed)
            if period is None:
                raise InvalidInputError(tr('"{text}" is no date. Write it as 2030-12-31.', text=typed))
            yield sql(test, moment=period[end])
    tables = [catalog.layout.table(wanted.table)] if wanted.table else catalog.layout.versioned
    if wanted.table:
        yield sql("changes ? {id}", id=str(tables[0].id))
    if wanted.area:
        members = [Membership(branch) for branch in catalog.all_branches.values() if branch.prefix]
        yield sql("kind <> 'branch'")
        yield any_of(
            sql(
                "rev IN (SELECT unnest(ARRAY[{revs}]) FROM {versions} v WHERE {inside})",
                revs=joined(sql("{begin}, {end} + 1", begin=member.begin, end=member.end) for member in members),
                versions=archive.versions(catalog, table),
                inside=selection.in_area(table, wanted.area, "v"),
            )
            for table in tables
            if table.versioned
        )


def _contains(text: Sql, typed: str) -> Sql:
    return sql(
        "strpos(lower(translate({text}, {accented}, {plain})), lower(translate({typed}, {accented}, {plain}))) > 0",
        text=text,
        typed=names.tidy(typed),
        accented=_ACCENTED,
        plain="".join(map(names.fold, _ACCENTED)),
    )
