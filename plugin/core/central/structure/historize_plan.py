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
from ...model.text import tr
from ..catalog import naming
from ..catalog.catalog import Catalog, require_own_name
from ..guards.history_guards import LINK_GUARD
from ..server import introspection
from ..server.session import Session
from ..server.sql import sql
from ..survey.findings import Survey
from ..survey.live_surveyor import LiveSurveyor
from ..survey.survey import surveyed
from ..survey.surveyor import Surveyor
from . import historize_notes, user_views

MOST_COLUMNS = 1600
# QGIS saves projects and styles in these, beside the data.
HOUSEKEEPING = ("qgis_projects", "layer_styles")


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
    for schema, catalog in Catalog.all(session).items():
        readable = catalog is not None and _readable(session, catalog.schema)
        versioned = tuple(table.name for table in catalog.layout.versioned) if catalog and readable else ()
        plain = tuple(table for table in tables_of(session, schema) if table not in versioned)
        legacy = catalog is None and is_legacy(session, schema)
        found.append(Schema(schema, versioned, plain, legacy, live=catalog is not None and catalog.live))
    archives = {naming.archive_schema(schema.name) for schema in found if schema.versioned}
    return [schema for schema in found if (schema.versioned or schema.plain) and schema.name not in archives]


def catalog_for(session: Session, typed_schema: str, *, live: bool) -> tuple[Catalog, bool]:
    """The schema's catalog, and whether it exists yet. One that does keeps its way, whatever `live` says."""
    schemas = Catalog.all(session)
    schema = names.pick(typed_schema, {schema: schema for schema in schemas}, tr("schema"))
    if schemas[schema]:
        return Catalog.open(session, schema), True
    require_own_name(session, schema)
    return Catalog(session, schema, live=live), False


def planned(
    session: Session, typed_schema: str, typed_tables: Sequence[str], not_subtypes: Sequence[str], *, live: bool
) -> tuple[Plan, Survey]:
    """Plan to historize the named tables, or all that are not versioned yet. A conversion adds only named ones."""
    catalog, exists = catalog_for(session, typed_schema, live=live)
    converts, live = live and not catalog.live, live or catalog.live
    before = catalog.layout if exists else Layout(0, ())
    adding, left_out = _chosen(catalog, before, typed_tables, converts=converts)
    if exists:
        survey = surveyed(catalog, before, adding)
    else:
        survey = (LiveSurveyor(catalog, before) if live else Surveyor(session, before, [])).survey(adding)
    layout = survey.layout
    parents = {t.name: chain[-2].name for t in survey.added if len(chain := subtypes.chain(layout, t)) > 1}
    for typed in not_subtypes:
        survey.configure(layout.table(typed), TableSettings(subtype=False))
    prefixes = [branch.prefix for branch in catalog.all_branches.values()] if exists else [TRUNK]
    blockers = [
        *([] if exists else _schema_blockers(catalog)),
        *(_in_the_way(session, naming.history_schema(catalog.name)) if converts or (live and not exists) else ()),
        *survey.unfit,
        *(blocker for table in survey.added for blocker in _table_blockers(survey, table, prefixes, live=live)),
        *subtypes.problems(survey.layout),
    ]
    notes = list(historize_notes.of_either_way(survey))
    notes += [tr("{table} is QGIS's own, and is left out unless you name it.", table=table) for table in left_out]
    if live:
        notes += historize_notes.of_live_tables(catalog, survey)
    else:
        views = user_views.views_on(session, catalog.name, [table.name for table in survey.added])
        notes += historize_notes.of_in_place(session, survey, views)
        only_in_place = [*_link_blockers(survey, catalog.name), *_view_blockers(views)]
        blockers += only_in_place
        if only_in_place or any(survey.relations[table.id].rules for table in survey.added):
            blockers.append(historize_notes.live_advice())
    tables = tuple(table.name for table in survey.added)
    plainer = {} if live else historize_notes.without_constraint_names(survey)
    return Plan(catalog.name, tables, tuple(notes), tuple(blockers), parents, live, converts, plainer), survey


def _chosen(catalog: Catalog, before: Layout, typed: Sequence[str], *, converts: bool) -> tuple[list[int], list[str]]:
    """The oids of the tables to add, and the names of those that are left out as QGIS's own."""
    available, versioned = tables_of(catalog.session, catalog.name), {table.name for table in before.versioned}
    by_default = [] if converts else [relation for name, relation in available.items() if name not in HOUSEKEEPING]
    chosen = [names.pick(name, available, tr("table")) for name in typed] or by_default
    adding = _with_families([relation for relation in chosen if relation.name not in versioned], available)
    if not (adding or converts):
        raise InvalidInputError(
            tr('These tables of "{schema}" are versioned already.', schema=catalog.name)
            if chosen
            else tr('The schema "{schema}" has no tables.', schema=catalog.name)
        )
    return adding, [name for name in HOUSEKEEPING if name in available.keys() - versioned and by_default and not typed]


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


def _schema_blockers(catalog: Catalog) -> Iterator[str]:
    session, schema = catalog.session, catalog.name
    if is_legacy(session, schema):
        yield tr('"{schema}" was historized by qgis-versioning. Adopt it instead.', schema=schema)
        return
    taken = sql(
        """SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
           WHERE nspname = {schema} AND relname = ANY ({names})""",
        schema=schema,
        names=[*naming.CATALOG_TABLES, "versioning_id_seq"],
    )
    for relation in () if catalog.live else session.values(taken):
        yield tr('Geostrata needs the name "{name}" for itself. Rename that table or view.', name=relation)
    yield from _in_the_way(session, naming.head_schema(schema, TRUNK))
    may_create = sql(
        """SELECT has_database_privilege(current_database(), 'CREATE')
                  AND ({live} OR has_schema_privilege({s}, 'CREATE'))""",
        live=catalog.live,
        s=schema,
    )
    if not session.value(may_create):
        yield tr('Your role needs the CREATE privilege on the database and on "{schema}".', schema=schema)


def _in_the_way(session: Session, schema: str) -> Iterator[str]:
    if schema in introspection.schemas(session):
        yield tr('The schema "{name}" is in the way. Rename it.', name=schema)


def _table_blockers(survey: Survey, table: Table, prefixes: list[str], *, live: bool) -> Iterator[str]:
    relation = survey.relations[table.id]
    members = {survey.relations[added.id].oid for added in survey.added}
    reserved = {column for prefix in prefixes for column in naming.branch_columns(prefix)}
    problems = {
        tr("it belongs to {owner}, and only its owner can historize it", owner=relation.owner): not relation.owned,
        tr("it is a typed table, which takes no further columns"): relation.typed and not live,
        tr("the history needs its name; rename it, or leave it out"): (
            live and (table.name in naming.CATALOG_TABLES or table.name.startswith(naming.RESERVED))
        ),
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
        if trigger.name.startswith(LINK_GUARD) and trigger.function_schema != relation.schema:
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
