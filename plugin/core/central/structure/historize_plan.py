"""What historizing will do to a schema, and what blocks it. Nothing here writes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ...model import names, subtypes
from ...model.errors import InvalidInputError
from ...model.history import TRUNK, Plan, Schema
from ...model.layout import Layout, Table
from ...model.table_settings import TableSettings
from ...model.text import listing, tr
from ..catalog import naming
from ..catalog.catalog import Catalog
from ..guards.history_guards import LINK_GUARD
from ..server import introspection
from ..server.session import Session
from ..server.sql import bigints, sql
from ..survey.survey import Survey, Surveyor, surveyed
from . import user_views

MOST_COLUMNS = 1600


def tables_of(session: Session, schema: str) -> dict[str, Any]:
    """The user's tables in a schema, by name."""
    found = introspection.relations(session, sql("n.nspname = {schema}", schema=schema)).values()
    is_repository = any(relation.name == "versioning_repository" for relation in found)
    return {
        relation.name: relation
        for relation in sorted(found, key=lambda relation: relation.name)
        if not (relation.is_partition or relation.of_extension or relation.kind == "f")
        and not (is_repository and relation.name in naming.CATALOG_TABLES)
    }


def overview(session: Session) -> list[Schema]:
    found = []
    for schema, is_repository in introspection.schemas(session).items():
        versioned = (
            [table.name for table in Catalog(session, schema).layout.versioned]
            if is_repository and _readable(session, schema)
            else []
        )
        plain = [table for table in tables_of(session, schema) if table not in versioned]
        found.append(Schema(schema, tuple(versioned), tuple(plain), not is_repository and is_legacy(session, schema)))
    archives = {naming.archive_schema(schema.name) for schema in found if schema.versioned}
    return [schema for schema in found if (schema.versioned or schema.plain) and schema.name not in archives]


def planned(
    session: Session, typed_schema: str, typed_tables: Sequence[str], not_subtypes: Sequence[str] = ()
) -> tuple[Plan, Survey]:
    """Plan to historize the named tables, or all that are not versioned yet."""
    schemas = introspection.schemas(session)
    schema = names.pick(typed_schema, {schema: schema for schema in schemas}, tr("schema"))
    catalog = Catalog.open(session, schema) if schemas[schema] else None
    available = tables_of(session, schema)
    versioned = {table.name for table in catalog.layout.versioned} if catalog else set()
    chosen = [names.pick(typed, available, tr("table")) for typed in typed_tables] or available.values()
    adding = _with_families([relation for relation in chosen if relation.name not in versioned], available)
    if not adding:
        raise InvalidInputError(
            tr('These tables of "{schema}" are versioned already.', schema=schema)
            if chosen
            else tr('The schema "{schema}" has no tables.', schema=schema)
        )
    if catalog:
        survey = surveyed(catalog, catalog.layout, adding)
    else:
        survey = Surveyor(session, Layout(0, ()), [], {}).survey(adding)
    layout = survey.layout
    parents = {t.name: chain[-2].name for t in survey.added if len(chain := subtypes.chain(layout, t)) > 1}
    for typed in not_subtypes:
        survey.configure(layout.table(typed), TableSettings(subtype=False))
    views = user_views.views_on(session, schema, [table.name for table in survey.added])
    prefixes = [branch.prefix for branch in catalog.all_branches.values()] if catalog else [TRUNK]
    blockers = [
        *([] if catalog else _schema_blockers(session, schema, schemas)),
        *survey.unfit,
        *(blocker for table in survey.added for blocker in _table_blockers(survey, table, prefixes)),
        *_link_blockers(survey, schema),
        *_view_blockers(views),
        *subtypes.problems(survey.layout),
    ]
    notes = [*_notes(survey), *_view_notes(session, survey, views)]
    return Plan(schema, tuple(table.name for table in survey.added), tuple(notes), tuple(blockers), parents), survey


def is_legacy(session: Session, schema: str) -> bool:
    """Whether qgis-versioning historized this schema."""
    query = sql(
        """SELECT count(DISTINCT attname) = 3 AND NOT bool_or(relname = 'versioning_repository')
           FROM pg_attribute JOIN pg_class c ON c.oid = attrelid JOIN pg_namespace n ON n.oid = relnamespace
           WHERE nspname = {schema} AND relkind = 'r' AND (
               relname = 'versioning_repository' OR attname IN ('versioning_id', 'trunk_rev_begin', 'commit_msg'))""",
        schema=schema,
    )
    return bool(session.value(query))


def _readable(session: Session, schema: str) -> bool:
    query = sql(
        """SELECT has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')
           FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
           WHERE nspname = {s} AND relname = 'versioning_layouts'""",
        s=schema,
    )
    return bool(session.value(query))


def _with_families(chosen: list[Any], available: dict[str, Any]) -> list[int]:
    """Tables related by INHERITS share their columns, so they can only be versioned together."""
    by_oid = {relation.oid: relation for relation in available.values()}
    oids = list(dict.fromkeys(relation.oid for relation in chosen))
    for oid in oids:
        oids.extend(kin for kin in by_oid[oid].parents + by_oid[oid].children if kin in by_oid and kin not in oids)
    return oids


def _schema_blockers(session: Session, schema: str, schemas: dict[str, bool]) -> Iterator[str]:
    if is_legacy(session, schema):
        yield tr('"{schema}" was historized by qgis-versioning. Adopt it instead.', schema=schema)
        return
    taken = sql(
        """SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
           WHERE nspname = {schema} AND relname = ANY ({names})""",
        schema=schema,
        names=[*naming.CATALOG_TABLES, "versioning_id_seq"],
    )
    for relation in session.values(taken):
        yield tr('Geostrata needs the name "{name}" for itself. Rename that table or view.', name=relation)
    if naming.head_schema(schema, TRUNK) in schemas:
        yield tr('The schema "{name}" is in the way. Rename it.', name=naming.head_schema(schema, TRUNK))
    may_create = sql(
        "SELECT has_database_privilege(current_database(), 'CREATE') AND has_schema_privilege({s}, 'CREATE')",
        s=schema,
    )
    if not session.value(may_create):
        yield tr('Your role needs the CREATE privilege on the database and on "{schema}".', schema=schema)


def _table_blockers(survey: Survey, table: Table, prefixes: list[str]) -> Iterator[str]:
    relation = survey.relations[table.id]
    members = {survey.relations[added.id].oid for added in survey.added}
    reserved = {column for prefix in prefixes for column in naming.branch_columns(prefix)}
    problems = {
        tr("it belongs to {owner}, and only its owner can historize it", owner=relation.owner): not relation.owned,
        tr("it is a typed table, which takes no further columns"): relation.typed,
        tr("it has no columns"): not table.columns,
        tr("it shares columns through INHERITS with a table that is not historized with it"): (
            not table.partitioned and not members.issuperset(relation.parents + relation.children)
        ),
        tr("PostgreSQL allows {most} columns, and the history needs more", most=MOST_COLUMNS): (
            len(table.columns) + len(reserved) + 2 > MOST_COLUMNS
        ),
    }
    for column in survey.details.columns[relation.oid] if survey.details else ():
        if column.name in reserved or column.name.lower().startswith(naming.RESERVED):
            problems[tr('Geostrata needs the column name "{name}" for itself', name=column.name)] = True
    for trigger in survey.details.triggers[relation.oid] if survey.details else ():
        if trigger.name.startswith(LINK_GUARD) and trigger.function_schema != table.schema:
            problems[tr('it is linked with the repository "{schema}"', schema=trigger.function_schema)] = True
    yield from (f"{table.name}: {problem}." for problem, applies in problems.items() if applies)


def _link_blockers(survey: Survey, schema: str) -> Iterator[str]:
    for link in survey.new_links:
        relation = survey.relations[link.table]
        if not relation.owned and not survey.layout.by_id[link.table].versioned:
            yield tr(
                "{table} links to {schema} and belongs to {owner}. Historize as a role that owns both.",
                table=f"{relation.schema}.{relation.name}",
                schema=schema,
                owner=relation.owner,
            )


def _view_blockers(views: Sequence[Any]) -> Iterator[str]:
    for view in views:
        problems = {
            tr("it belongs to {owner}", owner=view.owner): not view.owned,
            tr("its GROUP BY relies on a primary key; list all its columns there"): view.relies_on_key,
            tr("it reads a table with ONLY"): bool(re.search(r"\b(FROM|JOIN) \(*ONLY ", view.definition)),
            tr("it is materialized and other views read it"): view.materialized and view.depended_on,
        }
        for problem in (problem for problem, applies in problems.items() if applies):
            yield tr("The view {view} cannot be pointed at trunk: {problem}.", view=view.name, problem=problem)


def _notes(survey: Survey) -> Iterator[str]:
    layout = survey.layout
    for table in survey.added:
        rules = [rule.name for rule in table.rules if rule.lifted]
        rules += [link.name for link in layout.links_from(table) if layout.by_id[link.target].versioned]
        if rules:
            yield tr(
                "{table}: each commit will check {rules} on live rows.",
                table=table.name,
                rules=listing(rules),
            )
        yield from _convention_notes(layout, table)
        if not table.key:
            yield tr("{table} has no primary key. Its features will be known by number.", table=table.name)
    for relation, trigger in survey.live_triggers:
        words = {"table": relation.name, "name": trigger.name}
        if relation.is_partition:
            yield tr("{table}: the trigger {name} belongs to one partition and will no longer fire.", **words)
        elif re.search(r"\b(new|old)\.\*|%rowtype", trigger.source, re.IGNORECASE):
            yield tr("{table}: the trigger {name} uses whole rows, which may fail commits. Name its columns.", **words)
        else:
            yield tr("{table}: the trigger {name} will fire at commit, never on past versions.", **words)
    for link in survey.new_links:
        table, target = layout.ends(link)
        plain = target if table.versioned else table
        words = {"link": link.name, "plain": f"{plain.schema}.{plain.name}"}
        if not target.versioned:
            yield tr("{plain} is not versioned. Working copies will hold it read-only, for {link}.", **words)
        elif not table.versioned:
            yield tr("{plain} links in from outside. {link} will hold against trunk, without cascades.", **words)
        if not plain.versioned and not survey.relations[plain.id].may_add_triggers:
            yield tr("You may not add a trigger to {plain}, so edits there can break {link}.", **words)


def _convention_notes(layout: Layout, table: Table) -> Iterator[str]:
    if link := subtypes.parent_link(layout, table):
        yield tr(
            "{table} is a subtype of {parent}: its layer will show the columns of both.",
            table=table.name,
            parent=layout.by_id[link.target].name,
        )
    if table.version:
        yield tr(
            "{table}: {column} numbers editions, and will change only with a new one.",
            table=table.name,
            column=table.by_id[table.version].name,
        )


def _view_notes(session: Session, survey: Survey, views: Sequence[Any]) -> Iterator[str]:
    for view in views:
        yield tr("The view {view} will keep showing the current data of trunk.", view=view.name)
    for part in (part for table in survey.added for part in survey.partitions[table.id]):
        for view in user_views.views_on(session, part.schema, [part.name]):
            yield tr("The view {view} reads a single partition, and will show every version.", view=view.name)
    readers = sql(
        r"""SELECT DISTINCT proname FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace
            WHERE (nspname = {schema} AND prosrc ~* {pattern} OR p.oid IN (
                       SELECT objid FROM pg_depend WHERE classid = 'pg_proc'::regclass
                          AND refclassid = 'pg_class'::regclass AND refobjid = ANY ({tables}::oid[])))
              AND NOT EXISTS (
                SELECT FROM pg_depend WHERE classid = 'pg_proc'::regclass AND objid = p.oid AND deptype = 'e')""",
        tables=bigints(survey.relations[table.id].oid for table in survey.added),
        schema=survey.added[0].schema,
        pattern=r"(from|join|into|update)\s+(\S+\.)?\"?(" + "|".join(re.escape(t.name) for t in survey.added) + r")\M",
    )
    for function in session.values(readers):
        yield tr(
            "The function {name} seems to use these tables. It will see every version, and cannot write to them.",
            name=function,
        )
