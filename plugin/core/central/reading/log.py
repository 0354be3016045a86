"""Reading history: the log, and one feature's versions."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence

from ...model import dates, names, subtypes
from ...model.errors import InvalidInputError, NotFoundError
from ...model.history import Event, LogFilter, Revision
from ...model.layout import Kind, Table
from ...model.text import tr
from ...model.values import key_parts
from ..catalog import timeline
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, branch_columns
from ..catalog.versions import all_versions
from ..server.sql import Sql, all_of, any_of, bigints, joined, name, sql
from . import comparisons
from .areas import AreaFilter
from .snapshots import Snapshot

# Accents are folded by a table, because the unaccent extension cannot be relied on.
_ACCENTED = "".join(c for c in map(chr, range(0xC0, 0x250)) if len(names.fold(c)) == 1 and names.fold(c) != c)


def revisions(catalog: Catalog, wanted: LogFilter, limit: int | None, before: int | None) -> list[Revision]:
    conditions = list(_conditions(catalog, wanted))
    if before is not None:
        conditions.append(sql("rev < {before}", before=before))
    return catalog.revisions(all_of(conditions), limit)


def feature_with_key(catalog: Catalog, table: Table, key: str, at: Sequence[Revision]) -> int:
    """The feature that has a key at the first of these revisions where any has; else the last one that had it."""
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
        "SELECT versioning_feature FROM {versions} v WHERE {which} ORDER BY {preferences} LIMIT 1",
        versions=all_versions(catalog, table),
        which=which,
        preferences=joined(
            [*(sql("{h} IS NOT TRUE", h=Snapshot.of(catalog, r).holds("v")) for r in at), sql("versioning_id DESC")]
        ),
    )
    for feature in catalog.session.values(query):
        return int(feature)
    raise NotFoundError(tr('{table} has no feature with the key "{key}".', table=table.name, key=key))


def with_other_parts(catalog: Catalog, features: Mapping[int, Collection[int]]) -> dict[int, set[int]]:
    """These features by table id, and their parts in the other tables of their families."""
    found = {table_id: set(these) for table_id, these in features.items()}
    for table_id, these in features.items():
        table, given = catalog.layout.by_id[table_id], sql("SELECT unnest({these})", these=bigints(these))
        for other in subtypes.family(catalog.layout, table):
            if other.id != table_id:
                parts = catalog.session.values(comparisons.counterparts(catalog, table, other, given)) if these else []
                found.setdefault(other.id, set()).update(parts)
    return found


def events(catalog: Catalog, features: Mapping[int, Collection[int]]) -> list[Event]:
    """Every change, on all branches, to features given with all their parts. Newest first."""
    revs = {
        rev
        for table_id, these in features.items()
        for rev in _changing_revs(catalog, catalog.layout.by_id[table_id], these)
    }
    made = catalog.revisions(sql("rev = ANY ({revs})", revs=bigints(revs)))
    parents = {r.rev: r for r in catalog.revisions(sql("rev = ANY ({p})", p=bigints(r.parent or 0 for r in made)))}
    found = []
    for revision in made:
        comparison = comparisons.Comparison(catalog, parents.get(revision.parent or 0), revision)
        for table in (table for table in comparison.layout.versioned if table.id in features):
            roots = sql("SELECT unnest({f})", f=bigints(features[subtypes.chain(comparison.layout, table)[0].id]))
            found += [Event(revision, change) for change in comparison.changes(table, roots)]
    return found


def _changing_revs(catalog: Catalog, table: Table, features: Collection[int]) -> Iterator[int]:
    branches = [branch for branch in catalog.all_branches.values() if branch.prefix]
    query = sql(
        "SELECT ARRAY[{marks}] FROM {versions} v WHERE versioning_feature = ANY ({features})",
        marks=joined(
            sql("ARRAY[{four}]", four=joined(map(name, branch_columns(branch.prefix)))) for branch in branches
        ),
        versions=all_versions(catalog, table),
        features=bigints(features),
    )
    for memberships in catalog.session.values(query):
        # Branches share a version, and the first to hold it is the one where it was made.
        yield min((begin for begin, *_ in memberships if begin), default=0)
        yield from (end + 1 for _, end, _, _ in memberships if end)


def _conditions(catalog: Catalog, wanted: LogFilter) -> Iterator[Sql]:
    if wanted.branch:
        branch = catalog.branch(wanted.branch)
        yield timeline.on_line(catalog, branch) if wanted.inherited else sql("branch_id = {id}", id=branch.id)
    if wanted.author:
        yield _contains(catalog, sql("author"), wanted.author)
    if wanted.text:
        yield _contains(catalog, sql("concat_ws(' ', commit_msg, author)"), wanted.text)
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
        area = AreaFilter(catalog.session, wanted.area)
        members = [Membership(branch) for branch in catalog.all_branches.values() if branch.prefix]
        yield sql("kind <> 'branch'")
        yield any_of(
            sql(
                "rev IN (SELECT unnest(ARRAY[{revs}]) FROM {versions} v WHERE {inside})",
                revs=joined(sql("{begin}, {end} + 1", begin=member.begin, end=member.end) for member in members),
                versions=all_versions(catalog, table),
                inside=area.touches(table, "v"),
            )
            for table in tables
            if table.versioned
        )


def _contains(catalog: Catalog, text: Sql, typed: str) -> Sql:
    session = catalog.session
    accented = "".join(letter for letter in _ACCENTED if session.encoding != "SQL_ASCII" and session.can_store(letter))
    return sql(
        "strpos(lower(translate({text}, {accented}, {plain})), lower(translate({typed}, {accented}, {plain}))) > 0",
        text=text,
        typed=names.tidy(typed),
        accented=accented,
        plain="".join(map(names.fold, accented)),
    )
