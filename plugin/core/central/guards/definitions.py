"""Geostrata's own triggers and their functions as data, so that one description both makes and checks them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..catalog.catalog import Catalog
from ..catalog.naming import CATALOG_TABLES
from ..server.sql import Sql, joined, name, sql

SEARCH_PATH = "search_path=pg_catalog, pg_temp"
GENERIC_PLAN = "plan_cache_mode=force_generic_plan"
# For a function whose plans are kept, though its tables grow.
BY_INDEX = ("enable_seqscan=off", "enable_bitmapscan=off", "jit=off", GENERIC_PLAN)
# The bits of pg_trigger.tgtype.
_ROW, _BEFORE = 1, 2
_EVENTS = {"INSERT": 4, "DELETE": 8, "UPDATE": 16, "TRUNCATE": 32}

_FUNCTIONS = """
    SELECT proname, prosrc, prosecdef, coalesce(proconfig, '{{}}')
    FROM pg_proc JOIN pg_namespace n ON n.oid = pronamespace
    WHERE nspname = {schema} AND proname = ANY ({names})
      AND NOT (prosecdef AND prorettype = 'trigger'::regtype
               AND has_function_privilege('public', pg_proc.oid, 'EXECUTE'))
"""

# Ours, wherever they are. And on the guarded tables, those that would pass for ours, or that run a function of
# someone who is not an owner with the rights of whoever commits.
_TRIGGERS = """
    SELECT n.nspname AS schema, relname AS relation, tgname AS name, tgtype AS type, tgargs AS arguments,
           CASE WHEN home.nspname = {schema} THEN proname ELSE '' END AS function,
           tgoldtable AS old_rows, tgnewtable AS new_rows, tgqual IS NOT NULL AS conditional,
           tgconstraint <> 0 AS deferred,
           tgenabled IN ('O', 'A') AND tgattr = '' AND NOT EXISTS (
               SELECT FROM pg_trigger part WHERE part.tgname = t.tgname AND part.tgenabled NOT IN ('O', 'A')
                  AND part.tgparentid <> 0 AND pg_partition_root(part.tgrelid) = c.oid) AS plain
    FROM pg_trigger t JOIN pg_class c ON c.oid = tgrelid JOIN pg_namespace n ON n.oid = relnamespace
    JOIN pg_proc p ON p.oid = tgfoid JOIN pg_namespace home ON home.oid = pronamespace
    WHERE NOT tgisinternal AND tgparentid = 0 AND relpersistence <> 't' AND (
        home.nspname = {schema} AND proname = ANY ({names})
        OR (n.nspname, relname) IN (SELECT * FROM unnest({schemas}::name[], {relations}::name[])) AND (
            tgname LIKE 'versioning\\_%'
            OR relname = ANY ({records}) AND NOT pg_has_role(proowner, relowner, 'USAGE')))
"""


@dataclass(frozen=True)
class Function:
    """Anyone may call one that is no trigger's, so it must check its caller if it runs `as_owner`."""

    name: str
    body: str
    as_owner: bool = False
    parameters: str = ""
    returns: str = "trigger"
    settings: tuple[str, ...] = (SEARCH_PATH,)

    def creation(self, catalog: Catalog) -> Sql:
        access = "REVOKE ALL ON FUNCTION {own} FROM PUBLIC" if self.as_owner else ""
        return sql(
            """CREATE OR REPLACE FUNCTION {own}({parameters}) RETURNS {returns} LANGUAGE plpgsql {how} AS {body};
               {access}""",
            own=(own := catalog.own(self.name)),
            parameters=sql(self.parameters),
            returns=sql(self.returns),
            how=sql(" ".join(["SECURITY DEFINER" * self.as_owner, *(f"SET {setting}" for setting in self.settings)])),
            body=self.body,
            access=sql(access if self.returns == "trigger" else "GRANT EXECUTE ON FUNCTION {own} TO PUBLIC", own=own),
        )


@dataclass(frozen=True)
class Trigger:
    """`function` is one of the repository's own. Of a condition, only its presence is checked."""

    schema: str
    relation: str
    name: str
    function: str
    events: tuple[str, ...]
    arguments: tuple[str, ...] = ()
    old_rows: str | None = None
    new_rows: str | None = None
    before: bool = False
    each_row: bool = False
    when: Sql | None = None
    always: bool = False  # also under session_replication_role = replica
    deferred: bool = False

    @property
    def place(self) -> tuple[str, str, str]:
        return self.schema, self.relation, self.name

    def creation(self, catalog: Catalog) -> Sql:
        tables = {"OLD": self.old_rows, "NEW": self.new_rows}
        referenced = [sql(age + " TABLE AS {rows}", rows=name(rows)) for age, rows in tables.items() if rows]
        return sql(
            """CREATE {kind} {name} {moment} {events} ON {table} {deferral} {rows} FOR EACH {unit} {when}
               EXECUTE FUNCTION {f}({a}); {always}""",
            kind=sql("CONSTRAINT TRIGGER" if self.deferred else "TRIGGER"),
            deferral=sql("DEFERRABLE INITIALLY DEFERRED" if self.deferred else ""),
            always=sql(
                "ALTER TABLE ONLY {table} ENABLE ALWAYS TRIGGER {name}" if self.always else "",
                table=name(self.schema, self.relation),
                name=name(self.name),
            ),
            name=name(self.name),
            moment=sql("BEFORE" if self.before else "AFTER"),
            events=joined(map(sql, self.events), " OR "),
            table=name(self.schema, self.relation),
            rows=sql("REFERENCING {tables}", tables=joined(referenced, " ")) if referenced else sql(""),
            unit=sql("ROW" if self.each_row else "STATEMENT"),
            when=sql("WHEN ({when})", when=self.when) if self.when else sql(""),
            f=catalog.own(self.function),
            a=joined(self.arguments),
        )


def create(catalog: Catalog, functions: Iterable[Function], triggers: Iterable[Trigger]) -> None:
    catalog.session.run(*(f.creation(catalog) for f in functions), *(trigger.creation(catalog) for trigger in triggers))


def removal(schema: str, relation: str, trigger: str) -> Sql:
    return sql("DROP TRIGGER IF EXISTS {name} ON {table}", name=name(trigger), table=name(schema, relation))


def altered_functions(catalog: Catalog, wanted: list[Function]) -> list[str]:
    """The names of those that are missing or are not as described."""
    query = sql(_FUNCTIONS, schema=catalog.schema, names=[f.name for f in wanted])
    found = catalog.session.rows(query)
    return [
        f.name
        for f in wanted
        if (f.name, f.body, f.as_owner, [one.replace("'", "") for one in f.settings]) not in found
    ]


def in_place(catalog: Catalog, wanted: list[Trigger], on_own_tables: list[Trigger]) -> dict[tuple[str, ...], bool]:
    """The place of each trigger that is, or passes for, one of the repository's, and whether it is as `wanted`."""
    described = {trigger.place: trigger for trigger in wanted}
    guarded = {trigger.place[:2] for trigger in on_own_tables}
    relations = sorted(guarded)
    query = sql(
        _TRIGGERS,
        schema=catalog.schema,
        names=sorted({trigger.function for trigger in wanted}),
        schemas=[schema for schema, _ in relations],
        relations=[relation for _, relation in relations],
        records=list(CATALOG_TABLES),
    )
    found = {(row.schema, row.relation, row.name): row for row in catalog.session.records(query)}
    return {
        place: place in described and _matches(row, described[place])
        for place, row in found.items()
        # What someone attaches to a table of their own is their business.
        if place in described or place[:2] in guarded
    }


def _matches(row: Any, trigger: Trigger) -> bool:
    kind = sum(map(_EVENTS.__getitem__, trigger.events)) + _ROW * trigger.each_row + _BEFORE * trigger.before
    # A function that takes no arguments ignores those of format 1.
    arguments = "".join(f"{argument}\0" for argument in trigger.arguments).encode() or bytes(row.arguments)
    wanted = trigger.function, kind, arguments, trigger.old_rows, trigger.new_rows, trigger.when is not None, True
    return trigger.deferred == row.deferred and wanted == (
        row.function,
        row.type,
        bytes(row.arguments),
        row.old_rows,
        row.new_rows,
        row.conditional,
        row.plain,
    )
