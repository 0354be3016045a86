"""Taking over, in place, a schema that qgis-versioning 1.0 historized."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...model import names
from ...model.errors import InvalidInputError
from ...model.history import TRUNK, Branch
from ...model.layout import Layout, Link, Reaction, Rule, RuleKind, Table
from ...model.text import tr
from ..catalog import naming, own_tables
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed, qualified
from ..guards import history_guards
from ..server import introspection
from ..server.session import Session
from ..server.sql import Sql, any_of, joined, name, sql, verbatim
from ..survey import describe
from ..survey.findings import Survey
from ..survey.surveyor import Surveyor
from . import constraints, historize_plan, restructure, user_views


def adopt(session: Session, typed: str) -> str:
    """Adopt within the session's transaction. Returns the schema's exact name."""
    schemas = introspection.schemas(session)
    schema = names.pick(typed, {schema: schema for schema in schemas}, tr("schema"))
    if not historize_plan.is_legacy(session, schema):
        raise InvalidInputError(tr('"{schema}" was not historized by qgis-versioning 1.0.', schema=schema))
    if naming.archive_schema(schema) in schemas:
        raise InvalidInputError(
            tr(
                'Part of the history is in "{archive}". Move those rows back first.',
                archive=naming.archive_schema(schema),
            )
        )
    catalog = Catalog(session, schema)
    catalog.begin_maintenance()
    relations = [
        relation for relation in historize_plan.tables_of(session, schema).values() if _is_historized(session, relation)
    ]
    session.lock_exclusively([catalog.own("revisions"), *(name(schema, r.name) for r in relations)])

    _take_over_revisions(catalog)
    views = {branch: _retire_views(catalog, branch, relations) for branch in catalog.branches}
    for relation in relations:
        session.progress.report(tr("Adopting {table}", table=relation.name))
        _take_over_table(catalog, name(schema, relation.name))
    survey = Surveyor(session, Layout(1, ()), [branch.prefix for branch in catalog.branches]).survey(
        [r.oid for r in relations]
    )
    if survey.unfit:
        raise InvalidInputError("\n".join(survey.unfit))
    _take_over_constraints(catalog, survey)
    restructure.lift(catalog, survey)
    restructure.store(catalog, survey.layout)
    _find_origins(catalog)
    _note_changes(catalog)
    history_guards.guard_catalog(catalog)
    restructure.equip(catalog, survey)
    for branch, (users, retired) in views.items():
        user_views.repoint(session, users, branch.head_schema)
        session.run(*(sql("DROP VIEW {view}", view=view) for view in retired))
    return schema


def _is_historized(session: Session, relation: Any) -> bool:
    query = sql(
        "SELECT count(*) FROM pg_attribute WHERE attrelid = {oid} AND attname IN ('versioning_id', 'trunk_rev_begin')",
        oid=relation.oid,
    )
    return bool(session.value(query) > 1)


def _take_over_revisions(catalog: Catalog) -> None:
    session = catalog.session
    # Its dates have no time zone, and were written in the server's own.
    session.run(
        sql(
            """CREATE TEMP TABLE versioning_legacy ON COMMIT DROP AS
               SELECT rev, commit_msg, coalesce(branch, {trunk}) AS branch, author, coalesce(
                   date::timestamp AT TIME ZONE (SELECT reset_val FROM pg_settings
                   WHERE name = 'TimeZone'), now()) AS date
               FROM {revisions}""",
            trunk=TRUNK,
            revisions=catalog.own("revisions"),
        )
    )
    links = sql(
        "SELECT conrelid::regclass::text, conname FROM pg_constraint WHERE confrelid = {r}::regclass",
        r=session.text(catalog.own("revisions")),
    )
    session.run(
        *(
            sql("ALTER TABLE {t} DROP CONSTRAINT {c}", t=verbatim(table), c=name(link))
            for table, link in session.rows(links)
        ),
        sql("DROP TABLE {revisions}", revisions=catalog.own("revisions")),
    )
    own_tables.create(catalog)
    starts = session.rows(sql("SELECT branch, min(rev) FROM pg_temp.versioning_legacy GROUP BY 1 ORDER BY 2"))
    rows = [
        sql("({row})", row=joined([number, branch, branch, naming.head_schema(catalog.schema, branch), start]))
        for number, (branch, start) in enumerate(starts, 1)
    ]
    session.run(
        sql(
            "INSERT INTO {b} (id, name, prefix, head_schema, start) VALUES {rows}",
            b=catalog.own("versioning_branches"),
            rows=joined(rows),
        ),
        sql(
            """INSERT INTO {revisions} (rev, commit_msg, branch, date, author, branch_id, kind, parent)
               SELECT rev, commit_msg, branch, date, author, b.id,
                      CASE WHEN rev > start THEN 'commit' WHEN b.id = 1 THEN 'historize' ELSE 'branch' END,
                      lag(rev) OVER (PARTITION BY b.id ORDER BY rev)
               FROM pg_temp.versioning_legacy JOIN {branches} b ON b.name = branch""",
            revisions=catalog.own("revisions"),
            branches=catalog.own("versioning_branches"),
        ),
    )
    catalog.forget()


def _retire_views(catalog: Catalog, branch: Branch, relations: list[Any]) -> tuple[list[Any], list[Sql]]:
    """Cut the old head views loose from the tables. Returns the user's views on them, and what to drop later."""
    session, schema = catalog.session, branch.head_schema
    session.run(sql("CREATE SCHEMA IF NOT EXISTS {schema}", schema=name(schema)))
    present = [view for (view,) in introspection.present_views(session, schema, [r.name for r in relations])]
    users, retired = user_views.views_on(session, schema, present), []
    for number, view in enumerate(present):
        query = sql(
            """SELECT string_agg(format('NULL::%s AS %I', format_type(atttypid, atttypmod), attname), ', '
               ORDER BY attnum)
               FROM pg_attribute WHERE attrelid = {view}::regclass""",
            view=session.text(name(schema, view)),
        )
        session.run(
            sql(
                "CREATE OR REPLACE VIEW {view} AS SELECT {nothing}",
                view=name(schema, view),
                nothing=verbatim(session.value(query)),
            ),
            sql(
                "ALTER VIEW {view} RENAME TO {spare}",
                view=name(schema, view),
                spare=name(f"versioning_outdated_{number}"),
            ),
        )
        retired.append(name(schema, f"versioning_outdated_{number}"))
    return users, retired


def _take_over_table(catalog: Catalog, table: Sql) -> None:
    """Widen the ids, and give all versions that parent links connect one feature number."""
    session, members = catalog.session, [Membership(branch) for branch in catalog.branches]
    bookkeeping = [
        "versioning_id",
        *(column for branch in catalog.branches for column in naming.branch_columns(branch.prefix)),
    ]
    found = sql(
        """WITH marks AS (SELECT array_agg(attnum) AS numbers FROM pg_attribute
                          WHERE attrelid = {table}::regclass AND attname = ANY ({columns}))
           SELECT 1, format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname), contype
           FROM pg_constraint, marks WHERE conrelid = {table}::regclass AND conkey <@ numbers AND contype IN ('f', 'p')
           UNION ALL SELECT 2, format('DROP INDEX %s', indexrelid::regclass), 'i'
           FROM pg_index, marks
           WHERE indrelid = {table}::regclass AND indkey::smallint[] <@ numbers AND NOT indisprimary
           UNION ALL SELECT 3, format('DROP SEQUENCE %s CASCADE', s), 's'
           FROM pg_get_serial_sequence({table}, 'versioning_id') s WHERE s IS NOT NULL
           ORDER BY 1, 3""",
        table=session.text(table),
        columns=bookkeeping,
    )
    ids = [name("versioning_id"), *(column for member in members for column in (member.parent, member.child))]
    session.run(
        *(verbatim(statement) for _, statement, _ in session.rows(found)),
        sql(
            """ALTER TABLE {table} {widen}, ALTER versioning_id
               SET DEFAULT nextval({sequence}), ADD versioning_feature bigint;
               WITH RECURSIVE step AS (
                   SELECT versioning_id AS version, parent FROM {table}, unnest(ARRAY[{parents}]) parent
                   WHERE parent IS NOT NULL
               ), descent AS (
                   SELECT versioning_id AS version, versioning_id AS root FROM {table} WHERE num_nonnulls({parents}) = 0
                   UNION SELECT step.version, root FROM descent JOIN step ON step.parent = descent.version)
               UPDATE {table} t SET versioning_feature = roots.root
               FROM (SELECT version, min(root) AS root FROM descent GROUP BY 1) roots
               WHERE roots.version = t.versioning_id;
               UPDATE {table} SET versioning_feature = versioning_id WHERE versioning_feature IS NULL;
               ALTER TABLE {table} ALTER versioning_feature SET NOT NULL;
               SELECT setval({sequence}, greatest(max(versioning_id), nextval({sequence}))) FROM {table}""",
            table=table,
            widen=joined(sql("ALTER {column} TYPE bigint", column=column) for column in ids),
            sequence=catalog.id_sequence,
            parents=joined(member.parent for member in members),
        ),
    )


def _take_over_constraints(catalog: Catalog, survey: Survey) -> None:
    """Put the keys and links that qgis-versioning noted into the surveyed layout."""
    session, noted = catalog.session, catalog.own("versioning_constraints")
    if not session.value(sql("SELECT to_regclass({t})::text", t=session.text(noted))):
        return
    tables, links = {table.name: table for table in survey.layout.versioned}, list(survey.layout.links)
    query = sql(
        "SELECT table_from, columns_from::text[], table_to, columns_to::text[], deltype, updtype FROM {t}",
        t=noted,
    )
    for source, columns, target, keys, on_delete, on_update in session.rows(query):
        if source not in tables:
            continue
        table = tables[source]
        ids = tuple(table.column(column).id for column in columns)
        if target is None:
            tables[source] = _with_key(session, survey, table, ids)
        elif target in tables:
            deleting, updating = (describe.REACTIONS.get(c, Reaction.NO_ACTION) for c in (on_delete, on_update))
            key_ids = tuple(tables[target].column(key).id for key in keys)
            links.append(
                Link(
                    names.fitted("_".join([source, *columns]), "_fkey"),
                    table.id,
                    ids,
                    tables[target].id,
                    key_ids,
                    deleting,
                    updating,
                )
            )
    updated = {table.id: table for table in tables.values()}
    survey.layout = replace(
        survey.layout, tables=tuple(updated.get(t.id, t) for t in survey.layout.tables), links=tuple(links)
    )
    session.run(sql("DROP TABLE {noted}", noted=noted))


def _with_key(session: Session, survey: Survey, table: Table, ids: tuple[int, ...]) -> Table:
    definition = session.text(sql("PRIMARY KEY ({columns})", columns=listed(table.these(ids))))
    key = constraints.reworded(
        session, Rule(names.fitted(table.name, "_pkey"), RuleKind.PRIMARY_KEY, definition), table, table
    )
    rules = (key, *table.rules) if key else table.rules
    survey.new_rules += [(table, key)] if key else []
    return replace(table, rules=rules, columns=tuple(describe.in_context(column, rules) for column in table.columns))


def _find_origins(catalog: Catalog) -> None:
    """qgis-versioning did not record where a branch came from: it is the newest revision with the same versions."""
    for branch in catalog.branches[1:]:
        earlier = catalog.revisions(sql("rev < {start}", start=branch.start))
        heads_first = sorted(earlier, key=lambda r: any(o.branch_id == r.branch_id and o.rev > r.rev for o in earlier))
        same = (r for r in heads_first if not _differs(catalog, branch, catalog.all_branches[r.branch_id], r.rev))
        origin = next(same, None)
        rev = (origin or next(r for r in earlier if r.branch_id == catalog.trunk.id)).rev
        catalog.session.run(
            sql(
                "UPDATE {b} SET origin = {rev}, strayed = {strayed} WHERE id = {id}",
                b=catalog.own("versioning_branches"),
                rev=rev,
                strayed=origin is None,
                id=branch.id,
            ),
            sql(
                "UPDATE {r} SET parent = {rev} WHERE rev = {start}",
                r=catalog.own("revisions"),
                rev=rev,
                start=branch.start,
            ),
        )
    catalog.forget()


def _differs(catalog: Catalog, branch: Branch, base: Branch, rev: int) -> bool:
    tests = [
        sql(
            "EXISTS (SELECT FROM {table} WHERE ({one} IS TRUE) <> ({other} IS TRUE))",
            table=qualified(table),
            one=Membership(branch).at(branch.start),
            other=Membership(base).at(rev),
        )
        for table in catalog.layout.versioned
    ]
    return bool(catalog.session.value(sql("SELECT {any}", any=any_of(tests))))


def _note_changes(catalog: Catalog) -> None:
    template = """
        WITH steps (rev, verb, feature) AS (
            SELECT {begin}, CASE WHEN {parent} IS NULL THEN 'i' ELSE 'u' END, versioning_feature FROM {table}
            UNION ALL SELECT {end} + 1, CASE WHEN {child} IS NULL THEN 'd' END, versioning_feature FROM {table}
        ), listed AS (
            INSERT INTO {touched} SELECT {id}::integer, {branch}, rev, array_agg(feature) FROM steps
            WHERE rev > {start} GROUP BY rev
        ), counted AS (
            SELECT rev, ARRAY[count(*) FILTER (WHERE verb = 'i'), count(*) FILTER (WHERE verb = 'u'),
                              count(*) FILTER (WHERE verb = 'd')] AS counts FROM steps GROUP BY rev)
        UPDATE {revisions} r SET changes = changes || jsonb_build_object({id}, counts) FROM counted
        WHERE counted.rev = r.rev AND r.branch_id = {branch} AND (r.kind <> 'branch' OR {strayed})"""
    catalog.session.run(
        *(
            sql(
                template,
                revisions=catalog.own("revisions"),
                id=str(table.id),
                table=qualified(table),
                branch=branch.id,
                strayed=branch.strayed,
                start=branch.start,
                touched=catalog.own("versioning_touched"),
                **{role: getattr(Membership(branch), role) for role in ("begin", "end", "parent", "child")},
            )
            for table in catalog.layout.versioned
            for branch in catalog.branches
        )
    )
