"""Permissions of a live repository. Its tables' own privileges say who may read it, and who may write trunk."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from ...model.layout import Table
from ..catalog.catalog import Catalog
from ..server.sql import Sql, joined, name, sql, verbatim
from .definitions import Function

CAPTURE_RECORDS = ("versioning_notes", "versioning_sources")

# A role must be able to use the schema as well. Where row-level security decides, none but the owner may read.
_GRANTS = """
    SELECT relname, CASE role WHEN 0 THEN 'PUBLIC' ELSE pg_get_userbyid(role) END, privilege_type
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace,
    aclexplode(coalesce(relacl, acldefault('r', relowner))) given,
    LATERAL (SELECT given.grantee
             UNION SELECT user_of.grantee FROM aclexplode(coalesce(nspacl, acldefault('n', nspowner))) user_of
             WHERE given.grantee = 0) roles (role)
    WHERE nspname = {schema} AND relname = ANY ({tables}) AND privilege_type IN ('SELECT', 'UPDATE')
      AND NOT relrowsecurity
      AND has_schema_privilege(CASE role WHEN 0 THEN 'public' ELSE pg_get_userbyid(role) END, n.oid, 'USAGE')
"""
_HELD = """
    SELECT privilege_type, format('%I.%I', nspname, relname), relname,
           CASE grantee WHEN 0 THEN 'PUBLIC' ELSE pg_get_userbyid(grantee) END
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace, aclexplode(relacl)
    WHERE (nspname = ANY ({schemas}) AND relname = ANY ({tables}) AND privilege_type <> 'TRIGGER'
           OR nspname = {home} AND relname = ANY ({records}) AND privilege_type <> 'SELECT')
      AND (grantee = 0 OR NOT pg_has_role(grantee, relowner, 'USAGE'))
"""
_TRIGGER_MAKERS = """
    SELECT DISTINCT privilege_type, format('%I.%I', n.nspname, c.relname),
           CASE grantee WHEN 0 THEN 'PUBLIC' ELSE pg_get_userbyid(grantee) END
    FROM pg_class whole JOIN pg_namespace home ON home.oid = whole.relnamespace
    LEFT JOIN LATERAL pg_partition_tree(whole.oid) tree ON true
    JOIN pg_class c ON c.oid = coalesce(tree.relid, whole.oid) JOIN pg_namespace n ON n.oid = c.relnamespace,
    aclexplode(c.relacl)
    WHERE home.nspname = {schema} AND whole.relname = ANY ({tables}) AND privilege_type = 'TRIGGER'
      AND (grantee = 0 OR NOT pg_has_role(grantee, c.relowner, 'USAGE'))
"""
_FIRST_OWNER = """
    SELECT coalesce(min(rolname::text), current_user) FROM pg_roles r
    WHERE r.oid IN (SELECT relowner FROM pg_class WHERE oid = ANY ({oids}::oid[]))
      AND NOT EXISTS (SELECT FROM pg_class
                      WHERE oid = ANY ({oids}::oid[]) AND NOT pg_has_role(r.oid, relowner, 'USAGE'))
"""


# The history's own privileges follow those of the live tables only at `refresh`. Until then this shuts out a role that
# has lost its right to a table. It claims to be immutable so that it runs while a query is planned: a condition that
# stayed in the plan would keep row-level security from using the spatial index.
_MAY_READ = """
DECLARE live record; history oid;
BEGIN
    SELECT c.oid, c.relnamespace, c.relname INTO live FROM pg_proc p JOIN pg_trigger t ON t.tgfoid = p.oid
    JOIN pg_class c ON c.oid = t.tgrelid AND NOT c.relispartition JOIN pg_namespace n ON n.oid = p.pronamespace
    WHERE n.nspname = {schema} AND p.proname = format('versioning_%s_note', table_id)::name LIMIT 1;
    SELECT i.indrelid INTO history FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
    JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE n.nspname = {schema} AND c.relname = format('versioning_%s_id', table_id)::name;
    IF has_table_privilege(history, 'SELECT') AND (row_security_active(live.oid)
       OR NOT (has_table_privilege(live.oid, 'SELECT') AND has_schema_privilege(live.relnamespace, 'USAGE'))) THEN
        RAISE '% may not read all of %, and so not its history', current_user, live.relname
            USING ERRCODE = 'insufficient_privilege';
    END IF;
    RETURN true;
END
"""
_UNSHIELDED = """
    SELECT nspname, relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE nspname = ANY ({schemas}) AND relname = ANY ({tables})
      AND NOT (relrowsecurity AND EXISTS (SELECT FROM pg_policy WHERE polrelid = c.oid AND polname = {policy}))
"""
_MAY_READ_NAME = "versioning_may_read"


def read_check(catalog: Catalog) -> Function:
    body = catalog.session.text(sql(_MAY_READ, schema=catalog.schema))
    return Function(_MAY_READ_NAME, body, False, "table_id integer", "boolean IMMUTABLE")


def may_read(catalog: Catalog, table: Table) -> Sql:
    """A condition that is true, or raises an error."""
    return sql("{check}({id})", check=catalog.own(_MAY_READ_NAME), id=table.id)


def unshielded(catalog: Catalog) -> dict[str, Sql]:
    """The history's tables that do not ask `may_read`, each with the statement that mends it."""
    by_name = {table.name: table for table in catalog.layout.versioned}
    query = sql(_UNSHIELDED, schemas=catalog.stores(), tables=list(by_name), policy=_MAY_READ_NAME)
    return {
        f"{schema}.{table}": sql(
            """ALTER TABLE {t} ENABLE ROW LEVEL SECURITY; DROP POLICY IF EXISTS {policy} ON {t};
               CREATE POLICY {policy} ON {t} USING ({check})""",
            t=name(schema, table),
            policy=name(_MAY_READ_NAME),
            check=may_read(catalog, by_name[table]),
        )
        for schema, table in (catalog.session.rows(query) if catalog.live else ())
    }


def grants(catalog: Catalog) -> list[tuple[str, ...]]:
    """Each table's name with a role that has SELECT or UPDATE on it."""
    tables = [table.name for table in catalog.layout.versioned]
    return catalog.session.rows(sql(_GRANTS, schema=catalog.name, tables=tables))


def excess(catalog: Catalog, schemas: list[str], readers: Mapping[str, Collection[str]]) -> Iterator[tuple[str, ...]]:
    """The privileges on the history that the live tables do not warrant, each with its object and its role."""
    tables = [table.name for table in catalog.layout.versioned]
    query = sql(_HELD, schemas=schemas, tables=tables, home=catalog.schema, records=list(CAPTURE_RECORDS))
    for privilege, on, table, role in catalog.session.rows(query):
        if privilege != "SELECT" or role not in readers[table]:
            yield privilege, on, role


def trigger_makers(catalog: Catalog, tables: Collection[Table]) -> list[tuple[str, ...]]:
    """Each TRIGGER privilege on a live table or a partition of it, with its object and its role.

    It is enough to replace the capture, and a trigger runs with the owner's rights in a merge or a rehearsal.
    """
    query = sql(_TRIGGER_MAKERS, schema=catalog.name, tables=[table.name for table in tables])
    return catalog.session.rows(query) if catalog.live else []


def has_rights(catalog: Catalog, role: str, oids: Collection[int]) -> bool:
    """Whether a role has the rights of the owners of these tables."""
    query = "SELECT bool_and(pg_has_role({role}::name, relowner, 'USAGE')) FROM pg_class WHERE oid = ANY ({o}::oid[])"
    return bool(catalog.session.value(sql(query, role=role, o=list(oids))))


def fit_owner(catalog: Catalog, oids: Sql) -> str:
    """The owner of these tables who has the rights of all the others; else the role at work."""
    return str(catalog.session.value(sql(_FIRST_OWNER, oids=oids)))


def assignment(catalog: Catalog, role: Sql, level: str, sequences: Collection[str] = ()) -> list[Sql]:
    """The statements that give a role just this level on the live tables. With "", it keeps what it may write."""
    parts = {
        "role": role,
        "tables": joined(map(catalog.live_table, catalog.layout.versioned)),
        "schema": name(catalog.name),
    }
    read = ["GRANT USAGE ON SCHEMA {schema} TO {role}", "GRANT SELECT ON {tables} TO {role}"]
    templates = {
        "": read,
        "none": ["REVOKE ALL ON {tables} FROM {role}"],
        "read": [*read, "REVOKE INSERT, UPDATE, DELETE, TRUNCATE ON {tables} FROM {role}"],
        "write": [*read, "GRANT INSERT, UPDATE, DELETE ON {tables} TO {role}"],
    }
    draws = [sql("GRANT USAGE ON SEQUENCE {s} TO {role}", s=verbatim(s), role=role) for s in sequences]
    return [*(sql(template, **parts) for template in templates[level]), *(draws if level == "write" else ())]
