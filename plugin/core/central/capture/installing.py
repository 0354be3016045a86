"""Making the capture match the layout, checking it, and taking it away."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.layout import Table
from ...model.text import tr
from ..catalog.catalog import Catalog
from ..catalog.naming import CAPTURE_TRIGGERS
from ..guards import definitions, history_guards, implied_rights, live_permissions
from ..guards.definitions import Function, Trigger
from ..server.sql import joined, name, sql, verbatim
from ..survey.findings import Survey
from . import applying, comparing, noting, recording, rehearsal, services, statements, table_specs

_INSTALLED = """
    SELECT nspname, relname, tgname FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid
    JOIN pg_class c ON c.oid = tgrelid JOIN pg_namespace n ON n.oid = relnamespace
    WHERE pronamespace = {home}::regnamespace AND tgname = ANY ({names}) AND pg_has_role(relowner, 'USAGE')
      AND has_schema_privilege(n.oid, 'USAGE')"""


def create_tables(catalog: Catalog) -> None:
    catalog.session.run(sql(noting.TABLES, own=catalog.home), live_permissions.read_check(catalog).creation(catalog))


def install(catalog: Catalog, survey: Survey) -> None:
    """Triggers that are right stay, since dropping one would shut readers out."""
    session, functions, triggers = catalog.session, _functions(catalog, survey), _triggers(catalog, survey)
    implied_rights.follow_owner(catalog, [survey.relations[table.id].oid for table in catalog.layout.versioned])
    _drop_functions(catalog, keep=[*history_guards.FUNCTIONS, *(function.name for function in functions)])
    definitions.create(catalog, functions, [])
    present = definitions.in_place(catalog, triggers, [])
    taken = {(holder.schema, holder.name, t.name) for holder, t in survey.capture_triggers}
    wrong = [trigger for trigger in triggers if not present.get(trigger.place)]
    session.run(*(definitions.removal(*t.place) for t in wrong if t.place in present or t.place in taken))
    definitions.create(catalog, [], wrong)
    _drop_strays(catalog, triggers)
    # The history may have been rewritten, and so look empty to an older snapshot. This makes such a transaction fail.
    session.run(sql("UPDATE {b} SET id = id WHERE origin IS NULL", b=catalog.own("versioning_branches")))
    sources = catalog.own("versioning_sources")
    rows = [
        sql("({row})", row=joined([table.id, survey.relations[table.id].oid, survey.column_numbers(table)]))
        for table in catalog.layout.versioned
    ]
    session.run(sql("DELETE FROM {sources}; INSERT INTO {sources} VALUES {rows}", sources=sources, rows=joined(rows)))


def problems(catalog: Catalog, survey: Survey) -> list[str]:
    triggers = _triggers(catalog, survey)
    present = definitions.in_place(catalog, triggers, [])
    found = [
        tr("The function {name} is missing or altered, or open to everyone.", name=one)
        for one in definitions.altered_functions(catalog, _functions(catalog, survey))
    ]
    return found + [
        tr("The trigger {name} on {table} is missing, altered or foreign.", name=t.name, table=".".join(t.place[:2]))
        for t in triggers
        if not present.get(t.place)
    ]


def remove(catalog: Catalog) -> None:
    """The triggers go with their functions."""
    _drop_functions(catalog, keep=[])


def _drop_functions(catalog: Catalog, keep: list[str]) -> None:
    query = sql(
        """SELECT oid::regprocedure::text FROM pg_proc
           WHERE pronamespace = {home}::regnamespace AND proname LIKE 'versioning\\_%' AND proname <> ALL ({keep})""",
        home=catalog.session.text(name(catalog.schema)),
        keep=keep,
    )
    catalog.session.run(*(sql("DROP FUNCTION {f} CASCADE", f=verbatim(f)) for f in catalog.session.values(query)))


def _drop_strays(catalog: Catalog, wanted: list[Trigger]) -> None:
    """A partition that was detached, or a table that was set aside, still has the triggers of a live one."""
    query = sql(_INSTALLED, home=catalog.session.text(catalog.home), names=list(CAPTURE_TRIGGERS.values()))
    strays = set(catalog.session.rows(query)) - {trigger.place for trigger in wanted}
    catalog.session.run(*(definitions.removal(*place) for place in sorted(strays)))


def _functions(catalog: Catalog, survey: Survey) -> list[Function]:
    parts = table_specs, statements, applying, recording, services, rehearsal
    found = [function for part in parts for function in part.functions(catalog)]
    by_oid = {survey.relations[table.id].oid: table for table in catalog.layout.versioned}
    for table in catalog.layout.versioned:
        inherited = bool(survey.relations[table.id].children) and not table.partitioned
        heirs = list(dict.fromkeys(_heirs(survey, by_oid, table))) if inherited else []
        found += [noting.function(catalog, table, heirs, inherited=inherited), comparing.function(catalog, table)]
    return [*found, comparing.origin_function(catalog), live_permissions.read_check(catalog)]


def _heirs(survey: Survey, by_oid: dict[int, Table], table: Table) -> Iterator[Table]:
    for child in (by_oid[oid] for oid in survey.relations[table.id].children if oid in by_oid):
        yield child
        yield from _heirs(survey, by_oid, child)


def _triggers(catalog: Catalog, survey: Survey) -> list[Trigger]:
    return [
        noting.due_trigger(catalog),
        *(
            trigger
            for table in catalog.layout.versioned
            for relation in (survey.relations[table.id], *survey.partitions[table.id])
            for trigger in noting.triggers(table, relation)
        ),
    ]
