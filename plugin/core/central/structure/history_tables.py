"""The tables that keep a live repository's versions, beside the user's own and in step with them."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence

from ...model.layout import Column, Fill, RuleKind, Table
from ..capture import identities
from ..catalog.catalog import Catalog
from ..catalog.naming import RESERVED, Membership, listed, own_rows, qualified
from ..catalog.versions import all_versions
from ..guards import live_permissions, privileges
from ..server.sql import Sql, bigints, joined, name, sql, verbatim
from ..survey.findings import Survey
from . import constraints, head_views
from .history_types import definition, retyped, retyping

# A feature that only a branch or the past has gets a value of its own, if the column needs one.
_VALUES = """
    CREATE TEMP TABLE versioning_values AS
    SELECT f.versioning_feature AS feature, coalesce(l.value::{type}, ({otherwise})::{type}) AS value
    FROM (SELECT DISTINCT versioning_feature FROM {versions} v) f
    LEFT JOIN (SELECT versioning_feature, {identity} AS identity, row_number() OVER (PARTITION BY {identity}) AS nth
               FROM {history} WHERE {alive}) h USING (versioning_feature)
    LEFT JOIN (SELECT {c} AS value, {identity} AS identity, row_number() OVER (PARTITION BY {identity}) AS nth
               FROM {live}) l USING (identity, nth)"""


def create(catalog: Catalog, survey: Survey, tables: Sequence[Table], *, filled: bool = True) -> None:
    """With the user's columns, and no constraint or default."""
    oids = bigints(survey.relations[table.id].oid for table in tables)
    known = survey.before.tables and filled
    owner = privileges.owner(catalog) if known else live_permissions.fit_owner(catalog, oids)
    for table in tables:
        parts = {"t": qualified(table), "live": identities.live_rows(catalog, table)}
        catalog.session.run(
            # With room on its page, ending a version touches no index.
            sql(
                "CREATE TABLE {t} ({c}) WITH (fillfactor = 85)",
                c=joined(map(definition, table.columns + table.dropped)),
                **parts,
            ),
            sql("ALTER TABLE {t} OWNER TO {owner}", owner=name(owner), **parts),
            sql(
                "INSERT INTO {t} ({c}) SELECT {c} FROM {live}" if filled else "",
                c=listed(identities.written(table)),
                **parts,
            ),
        )


def follow(catalog: Catalog, survey: Survey) -> None:
    """Give the existing tables the names and columns that the live ones have now."""
    session, pairs = catalog.session, [(old, survey.layout.by_id.get(old.id)) for old in survey.before.versioned]
    moves = [(old.name, new.name if new else f"{RESERVED}gone_{old.id}") for old, new in pairs]
    for old in (old for old, new in pairs if new is None or retyped(old, new)):
        session.run(*(head_views.removal(branch, old) for branch in catalog.branches))
    session.run(*constraints.moves(catalog.schema, moves))
    for old, new in ((old, new) for old, new in pairs if new and new.columns != old.columns):
        renamed = [(column.name, today.name) for column in old.columns if (today := new.stored(column))]
        session.run(*constraints.renamings(qualified(new), renamed), *_alterations(catalog, old, new))


def take_values(catalog: Catalog, old: Table, new: Table, column: Column) -> None:
    """Give all versions of a feature the value that its live row has in a new column."""
    known = [today for was in identities.columns(old) if (today := new.by_id.get(was.id))]
    stores = [own_rows(new, schema) for schema in catalog.stores()]
    parts = {
        "c": name(column.name),
        "identity": sql("ROW({known})::text", known=listed(known)),
        "live": identities.live_rows(catalog, new),
        "history": stores[0],
        "alive": Membership(catalog.trunk).alive,
        "versions": all_versions(catalog, new),
        "otherwise": verbatim((column.default if column.required else None) or "NULL"),
    }
    update = (
        "UPDATE {store} v SET {c} = n.value FROM pg_temp.versioning_values n WHERE n.feature = v.versioning_feature"
    )
    catalog.session.run(
        sql(_VALUES, type=verbatim(column.base_type), **parts),
        *(sql(update, store=store, **parts) for store in stores),
        sql("DROP TABLE pg_temp.versioning_values"),
    )


def index(catalog: Catalog, table: Table) -> None:
    """Make the indexes for its key, unique rules and shapes, and drop those of rules that are gone."""
    rules = [rule for rule in table.rules if rule.kind is not RuleKind.PRIMARY_KEY and not rule.partition]
    hows = [rule.index for rule in rules if rule.index]
    hows += [catalog.session.text(sql("USING gist ({g})", g=name(column.name))) for column in table.geometries]
    if table.key:
        # A key's head version comes first, however many others there are.
        head = sql("({key}, {begin} DESC NULLS LAST)", key=listed(table.key), begin=Membership(catalog.trunk).begin)
        hows.append(catalog.session.text(head))
    stem = f"{RESERVED}{table.id}_by_"
    wanted = {stem + hashlib.sha256(how.encode()).hexdigest()[:8]: how for how in hows}
    present = sql(
        "SELECT indexname FROM pg_indexes WHERE schemaname = {schema} AND starts_with(indexname, {stem})",
        schema=catalog.schema,
        stem=stem,
    )
    made = set(catalog.session.values(present))
    catalog.session.run(
        *(sql("DROP INDEX {i}", i=catalog.own(index)) for index in made - wanted.keys()),
        *(
            sql("CREATE INDEX {i} ON {t} {how}", i=name(index), t=qualified(table), how=verbatim(how))
            for index, how in wanted.items()
            if index not in made
        ),
    )


def _alterations(catalog: Catalog, old: Table, new: Table) -> list[Sql]:
    """A computed column follows the others, since it reads them."""
    steps: list[Sql] = []
    later, archived = [], []
    for was in old.columns:
        today = new.stored(was) or was
        if was.fill is Fill.COMPUTED and (today.fill, today.default) != (was.fill, was.default):
            steps.insert(0, sql("ALTER {c} DROP EXPRESSION", c=name(today.name)))
        if today.type != was.type:
            steps.append(retyping(catalog, new, was, today, today.name))
            archived.append(retyping(catalog, new, was, today, was.name))
    for column in (column for column in new.columns if column.id not in old.by_id):
        if column.fill is Fill.COMPUTED:
            later.append(sql("ADD {definition}", definition=definition(column)))
        else:
            # As in the live table, the rows that exist take the default. Drawing one would move the user's sequence.
            drawn = column.fill not in (Fill.CONSTANT, Fill.NOTHING) and column.type == column.base_type
            default = verbatim("NULL" if drawn else column.default or "NULL")
            steps.append(sql("ADD {definition} DEFAULT {default}", definition=definition(column), default=default))
            steps.append(sql("ALTER {c} DROP DEFAULT", c=name(column.name)))
    return [
        *(sql("ALTER TABLE {t} {step}", t=qualified(new), step=step) for step in (*steps, *later)),
        *(
            sql("ALTER TABLE {t} {s}", t=name(schema, old.name), s=s)
            for schema in catalog.stores()[1:]
            for s in archived
        ),
    ]
