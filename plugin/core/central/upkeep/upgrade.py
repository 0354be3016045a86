"""Bringing a repository to today's format, and its guards and privileges to what they should be.

Format 2 has stricter guards than format 1, and the column `revisions.ids_after` that they need.
"""

from __future__ import annotations

from ...model.text import listing, tr
from ..capture import installing
from ..catalog import revisions
from ..catalog.catalog import FORMAT, Catalog
from ..catalog.naming import CATALOG_TABLES
from ..guards import definitions, history_guards, implied_rights, link_guards, privileges
from ..guards.definitions import Trigger
from ..server.sql import Sql, joined, name, sql
from ..structure import restructure
from ..survey.findings import Survey
from ..survey.survey import require_unaltered, surveyed

# Nobody knows any more what such a revision's counts were, but its tables can be told from what it touched.
_MEND_REVISIONS = """
    UPDATE {revisions} r SET kind = CASE WHEN merged IS NULL THEN 'commit' ELSE 'merge' END, changes = coalesce((
        SELECT jsonb_object_agg(table_id, ARRAY[0, count, 0]) FROM (
            SELECT table_id, count(DISTINCT feature) FROM {touched} t, unnest(features) feature
            WHERE t.rev = r.rev AND table_id > 0 GROUP BY 1) tables), '{{}}')
    WHERE NOT {well_formed}
"""
_FOREIGN = "NOT EXISTS (SELECT FROM {revisions} r WHERE (r.rev, r.branch_id) = (t.rev, t.branch_id))"
_WITH_NULL = "EXISTS (SELECT FROM unnest(features) feature WHERE feature IS NULL)"
_MEND_LISTS = (
    "DELETE FROM {touched} t WHERE {foreign}",
    "UPDATE {touched} SET features = ARRAY(SELECT f FROM unnest(features) f WHERE f IS NOT NULL) WHERE {with_null}",
)


def upgrade(catalog: Catalog) -> list[str]:
    """Returns a sentence for each thing that was amiss."""
    session, survey = catalog.session, surveyed(catalog, catalog.layout)
    require_unaltered(survey.with_guards_restored())
    amiss = [tr("It had format {old}.", old=catalog.format)] if catalog.format < FORMAT else []
    amiss += _amiss(catalog, survey)
    if not amiss:
        implied_rights.settle(catalog, catalog.branches)
        return []
    wanted, functions, highest = _on_own_tables(catalog, survey), history_guards.functions(catalog), _id_ahead(catalog)
    # Under one lock, since readers take these in any order.
    session.lock_exclusively([name(*relation) for relation in sorted({trigger.place[:2] for trigger in wanted})])
    session.run(
        *(definitions.removal(*place) for place in definitions.in_place(catalog, wanted, wanted)),
        sql("DROP FUNCTION IF EXISTS {all} CASCADE", all=joined(catalog.own(one.name) for one in functions)),
        *(sql("DROP RULE {r} ON {t}", r=name(rule), t=catalog.own(table)) for table, rule in _rules(catalog)),
        sql("SELECT setval({ids}, {highest})", ids=catalog.id_sequence, highest=highest) if highest else sql(""),
        *(_on_records(catalog, statement) for statement in (*_MEND_LISTS, _MEND_REVISIONS)),
        _on_records(catalog, "ALTER TABLE {revisions} ADD IF NOT EXISTS ids_after bigint"),
        sql("UPDATE {header} SET format = {format}", header=catalog.own("versioning_repository"), format=FORMAT),
    )
    definitions.create(catalog, functions, wanted)
    catalog.forget()
    restructure.install_triggers(catalog, survey)
    implied_rights.settle(catalog, catalog.branches)
    implied_rights.protect_capture(catalog)
    return amiss


def problems(catalog: Catalog, survey: Survey) -> list[str]:
    """A sentence for each thing that `upgrade` would mend, apart from an earlier format and its guards."""
    found = _amiss(catalog, survey)
    return [*found, remedy()] if found else []


def remedy() -> str:
    return tr('The owner mends that with "Upgrade and repair" in QGIS, or "geostrata upgrade".')


def _amiss(catalog: Catalog, survey: Survey) -> list[str]:
    found = []
    if revs := catalog.session.values(_on_records(catalog, "SELECT rev FROM {revisions} r WHERE NOT {well_formed}")):
        found.append(tr("The revisions {revs} are malformed.", revs=listing(sorted(revs))))
    false = "SELECT DISTINCT rev FROM {touched} t WHERE {foreign} OR {with_null} ORDER BY 1"
    if revs := catalog.session.values(_on_records(catalog, false)):
        found.append(tr("The lists of what the revisions {revs} touched have false entries.", revs=listing(revs)))
    found += [tr("{table} has a rewrite rule {rule}.", table=table, rule=rule) for table, rule in _rules(catalog)]
    if _id_ahead(catalog):
        found.append(tr("The sequence versioning_id_seq is behind the ids of the versions."))
    if catalog.format == FORMAT:
        found += _guard_problems(catalog, survey) + implied_rights.problems(catalog)
        found += installing.problems(catalog, survey) if catalog.live else []
    return found


def _rules(catalog: Catalog) -> list[tuple[str, ...]]:
    """Each rewrite rule on the catalog's tables, after its table."""
    query = "SELECT tablename, rulename FROM pg_rules WHERE schemaname = {schema} AND tablename = ANY ({tables})"
    return catalog.session.rows(sql(query, schema=catalog.schema, tables=list(CATALOG_TABLES)))


def _id_ahead(catalog: Catalog) -> int | None:
    """The highest id of a version, if the sequence would draw it again. None for a role that may not look."""
    tables = [name(schema, table.name) for schema in catalog.stores() for table in catalog.layout.versioned]
    query = sql(
        """SELECT max(id) FROM ({highest}) versions (id)
           WHERE id > CASE WHEN has_sequence_privilege({ids}, 'USAGE')
                           THEN coalesce(pg_sequence_last_value({ids}), 0) END""",
        highest=joined((sql("SELECT max(versioning_id) FROM {t}", t=table) for table in tables), " UNION ALL "),
        ids=catalog.id_sequence,
    )
    highest: int | None = catalog.session.value(query)
    return highest


def _guard_problems(catalog: Catalog, survey: Survey) -> list[str]:
    linking = [] if catalog.live else [link_guards.function(catalog)]
    altered = definitions.altered_functions(catalog, [*history_guards.functions(catalog), *linking])
    found = [tr("The function {name} is missing or altered, or open to everyone.", name=one) for one in altered]
    own, on_plain = _on_own_tables(catalog, survey), list(link_guards.triggers(catalog)) if linking else []
    present = definitions.in_place(catalog, [*own, *on_plain], own)
    # The owner may have no right to make triggers on a plain table.
    reachable = privileges.may_add_triggers(catalog, [relation.oid for relation in survey.relations.values()])
    needed = [*own, *(trigger for trigger in on_plain if trigger.place[:2] in reachable)]
    for place in sorted({*present, *(trigger.place for trigger in needed)}):
        if not present.get(place):
            table = ".".join(place[:2])
            found.append(
                tr("The trigger {name} on {table} is missing, altered or foreign.", name=place[2], table=table)
            )
    return found


def _on_own_tables(catalog: Catalog, survey: Survey) -> list[Trigger]:
    wanted = history_guards.on_catalog(catalog)
    for table in catalog.layout.versioned:
        for place in restructure.guarded_relations(catalog, survey, table):
            wanted += history_guards.on_table(*place, table)
        for archive in catalog.stores()[1:]:
            wanted += history_guards.on_table(archive, table.name, None)
    return wanted


def _on_records(catalog: Catalog, template: str) -> Sql:
    tables = {"revisions": catalog.own("revisions"), "touched": catalog.own("versioning_touched")}
    tests = {
        "well_formed": revisions.well_formed("r"),
        "foreign": sql(_FOREIGN, **tables),
        "with_null": sql(_WITH_NULL),
    }
    return sql(template, **tests, **tables)
