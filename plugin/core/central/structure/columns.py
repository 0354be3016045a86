"""Adding, renaming and dropping columns, and recording changes that an administrator made by hand."""

from __future__ import annotations

import re

import psycopg2

from ...model import names
from ...model.errors import InvalidInputError
from ...model.history import Revision
from ...model.layout import Fill, Table
from ...model.table_settings import TableSettings
from ...model.text import listing, tr
from ..capture import catching_up
from ..catalog import naming
from ..catalog.catalog import FORMAT, Catalog
from ..catalog.naming import qualified
from ..guards import implied_rights
from ..server.sql import Sql, name, sql, verbatim
from ..survey.findings import Survey
from ..survey.survey import surveyed
from . import history_types, restructure

_TYPE = re.compile(r'(?:[\w\s.,()\[\]]|"[^"]*")+')


def refresh(catalog: Catalog, author: str | None) -> Revision | None:
    """Record whatever was altered, or got past the capture. Returns trunk's last new revision, or None."""
    survey, rev, message = _surveyed(catalog), None, ""
    if (differences := survey.differences()) or survey.layout != catalog.layout:
        if not survey.layout.versioned:
            raise InvalidInputError(tr("All versioned tables are gone. Restore them from a backup."))
        message = tr("Table changes: {changes}", changes=listing(differences or [tr("linked tables")]))
        rev = restructure.enact(catalog, survey, message, author)
    elif catalog.live:
        restructure.install_triggers(catalog, survey)
        implied_rights.settle(catalog, catalog.branches)
    rev = (catching_up.record(catalog, author, message) if catalog.live else None) or rev
    return None if rev is None else catalog.revision(rev)


def _surveyed(catalog: Catalog) -> Survey:
    """A live column whose earlier values do not fit its new type counts as dropped and added."""
    if not catalog.live:
        return surveyed(catalog, catalog.layout)
    stored, lost = history_types.as_stored(catalog)
    survey = surveyed(catalog, stored)
    unfit = lost | history_types.unconvertible(catalog, survey)
    return surveyed(catalog, stored, renewed=unfit) if unfit else survey


def configure(catalog: Catalog, typed: str, wanted: TableSettings, author: str | None) -> Revision | None:
    """Change a table's settings. This also records any table changes, since those may be waiting for it."""
    survey = _surveyed(catalog)
    table = names.pick(typed, {table.name: table for table in survey.layout.versioned}, tr("versioned table"))
    if catalog.format < FORMAT and (wanted.rules or wanted.stamps):
        raise InvalidInputError(tr('"{schema}" has an earlier format. Upgrade it first.', schema=catalog.name))
    survey.configure(table, wanted)
    if survey.layout == catalog.layout and not survey.differences():
        return None
    message = tr(
        "Table changes: {changes}",
        changes=listing([tr("settings of {table}", table=table.name), *survey.differences()]),
    )
    rev = restructure.enact(catalog, survey, message, author)
    if catalog.live:
        catching_up.record(catalog, author)
    return catalog.revision(rev)


def add(catalog: Catalog, table: Table, typed: str, type_name: str, default: str | None, *, required: bool) -> None:
    """`default` is a value, not an expression."""
    session = catalog.session
    # to_regtype parses its argument as a type and nothing else, which makes it safe to splice.
    if not _TYPE.fullmatch(type_name) or not session.value(sql("SELECT to_regtype({t})::text", t=type_name)):
        raise InvalidInputError(tr('"{type}" is not a PostgreSQL type, such as text or integer.', type=type_name))
    if required and default is None:
        raise InvalidInputError(tr("A required column needs a default, for the features that exist."))
    catalog.lock_tables([table], catalog.branches, live=True)
    session.run(
        sql(
            "ALTER TABLE {table} ADD {column} {type} {default} {required}",
            table=catalog.live_table(table),
            column=name(_free_name(catalog, table, typed)),
            type=verbatim(type_name),
            default=sql("") if default is None else sql("DEFAULT {value}", value=default),
            required=sql("NOT NULL" if required else ""),
        )
    )


def rename(catalog: Catalog, table: Table, column: str, typed: str) -> None:
    catalog.lock_tables([table], catalog.branches, live=True)
    catalog.session.run(_renaming(catalog, table, table.column(column).name, _free_name(catalog, table, typed)))


def drop(catalog: Catalog, table: Table, typed: str) -> None:
    """Hide a column and free it of its rules. Its values stay, for the revisions that had it."""
    session, column = catalog.session, table.column(typed)
    hidden = f"{naming.DROPPED}{table.id}_{column.id}"
    if len(table.columns) == 1:
        raise InvalidInputError(tr("{table} has no other column.", table=table.name))
    if catalog.live:
        catalog.lock_tables([table], catalog.branches, live=True)
        session.run(sql("ALTER TABLE {t} DROP {c}", t=catalog.live_table(table), c=name(column.name)))
        return
    try:
        with session.savepoint():
            session.run(sql("SELECT NULL::{type}", type=verbatim(column.type)))
    except psycopg2.IntegrityError:
        problem = tr(
            "New versions would hold NULL in {column}, which its type {type} must allow first.",
            column=column.name,
            type=column.type,
        )
        raise InvalidInputError(problem) from None
    catalog.lock_tables([table], catalog.branches)
    session.run(_renaming(catalog, table, column.name, hidden))
    users = [link.name for link in catalog.layout.links_to(table) if column.id in link.target_columns]
    users += _users(catalog, table, column.name, hidden)
    if users:
        raise InvalidInputError(tr("{column} is still used by {users}.", column=column.name, users=listing(users)))

    steps = ["DROP EXPRESSION IF EXISTS" if column.fill is Fill.COMPUTED else "DROP IDENTITY IF EXISTS"]
    steps += ["DROP DEFAULT", "DROP NOT NULL"]
    checks = [rule for rule in table.rules if rule.definition and not rule.lifted and column.id in rule.columns]
    session.run(
        *(sql("ALTER TABLE {t} ALTER {c} {step}", t=qualified(table), c=name(hidden), step=sql(s)) for s in steps),
        *(sql("ALTER TABLE {t} DROP CONSTRAINT {r}", t=qualified(table), r=name(rule.name)) for rule in checks),
    )


def _users(catalog: Catalog, table: Table, shown: str, hidden: str) -> list[str]:
    """The computed columns and the user's views that read a column."""
    relations = [(name(branch.head_schema, table.name), shown) for branch in catalog.branches]
    users = []
    for relation, column in [*relations, (qualified(table), hidden)]:
        query = sql(
            """SELECT coalesce(ev_class::regclass::text, other.attname)
               FROM pg_depend JOIN pg_attribute a ON (a.attrelid, a.attnum) = (refobjid, refobjsubid)
               LEFT JOIN pg_rewrite r ON classid = 'pg_rewrite'::regclass AND r.oid = objid AND {is_view}
               LEFT JOIN pg_attrdef d ON classid = 'pg_attrdef'::regclass AND d.oid = objid AND adnum <> a.attnum
               LEFT JOIN pg_attribute other ON other.attrelid = a.attrelid AND other.attnum = coalesce(
                   adnum, CASE WHEN classid = 'pg_class'::regclass AND objid = a.attrelid THEN objsubid END)
               WHERE refclassid = 'pg_class'::regclass AND refobjid = to_regclass({relation})
                 AND a.attname = {column} AND (r.oid IS NOT NULL OR other.attnum IS NOT NULL)""",
            relation=catalog.session.text(relation),
            column=column,
            is_view=column != hidden,
        )
        users += catalog.session.values(query)
    return users


def _renaming(catalog: Catalog, table: Table, old: str, new: str) -> Sql:
    return sql(
        "ALTER TABLE {table} RENAME {old} TO {new}", table=catalog.live_table(table), old=name(old), new=name(new)
    )


def _free_name(catalog: Catalog, table: Table, typed: str) -> str:
    wanted = names.tidy(typed)
    reserved = [c for branch in catalog.all_branches.values() for c in naming.branch_columns(branch.prefix)]
    if not 0 < len(wanted.encode()) <= names.IDENTIFIER_BYTES:
        raise InvalidInputError(tr("A column's name has 1 to {most} bytes.", most=names.IDENTIFIER_BYTES))
    if wanted in reserved or wanted.lower().startswith(naming.RESERVED):
        raise InvalidInputError(tr('Geostrata needs the column name "{name}" for itself.', name=wanted))
    if any(column.name == wanted for column in table.columns):
        raise InvalidInputError(tr('{table} has a column "{name}" already.', table=table.name, name=wanted))
    return wanted
