"""PostgreSQL's own privileges on a repository: who owns it, who holds which, and the statements that give them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from ...model.errors import NotPermittedError
from ...model.history import Branch, Permission
from ...model.layout import Table
from ...model.text import tr
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed, qualified
from ..server.sql import Sql, bigints, joined, name, sql, verbatim
from . import live_permissions

PUBLIC = "PUBLIC"

_GRANTS = """
    SELECT relname, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE pg_get_userbyid(grantee) END, privilege_type, field
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace,
    LATERAL (SELECT NULL::name, coalesce(relacl, acldefault('r', relowner))
             UNION ALL
             SELECT attname, attacl FROM pg_attribute
             WHERE attrelid = c.oid AND attacl IS NOT NULL AND attname LIKE '%\\_rev\\_end') lists (field, acl),
    aclexplode(acl)
    WHERE nspname = {schema} AND relname = ANY ({tables}) AND privilege_type IN ('SELECT', 'UPDATE')
"""

_SEQUENCES = """
    SELECT s.oid::regclass::text FROM pg_class s
    WHERE relkind = 'S' AND pg_has_role(relowner, 'USAGE') AND s.oid IN (
        SELECT objid FROM pg_depend WHERE deptype = 'i' AND refobjid = ANY ({tables}::regclass[])
        UNION
        SELECT refobjid FROM pg_depend JOIN pg_attrdef d ON classid = 'pg_attrdef'::regclass AND objid = d.oid
        WHERE adrelid = ANY ({tables}::regclass[]))
"""

_PARTITIONS = """
    SELECT n.nspname, part.relname, part.relowner, whole.relowner AS whole_owner
    FROM pg_class whole JOIN pg_namespace home ON home.oid = whole.relnamespace, pg_partition_tree(whole.oid) tree
    JOIN pg_class part ON part.oid = tree.relid JOIN pg_namespace n ON n.oid = part.relnamespace
    WHERE home.nspname = {schema} AND whole.relname = ANY ({tables}) AND whole.relkind = 'p' AND level > 0
"""


class Grants:
    """The privileges on the versioned tables, as they stand."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self.readers: dict[str, set[str]] = defaultdict(set)  # roles by table name
        self._writers: dict[tuple[str, str | None], set[str]] = defaultdict(set)
        tables = [table.name for table in catalog.layout.versioned]
        rows = catalog.session.rows(sql(_GRANTS, schema=catalog.schema, tables=tables))
        for table, role, privilege, field in rows:
            if privilege == "UPDATE":
                self._writers[table, field].add(role)
            elif field is None and not catalog.live:
                self.readers[table].add(role)
        self._live_writers: dict[str, set[str]] = defaultdict(set)
        for table, role, privilege in live_permissions.grants(catalog) if catalog.live else ():
            (self._live_writers if privilege == "UPDATE" else self.readers)[table].add(role)

    def column_writers(self, table: Table, branch: Branch) -> set[str]:
        return self._writers[table.name, f"{branch.prefix}_rev_end"]

    def writers(self, table: Table, branch: Branch) -> set[str]:
        if self._catalog.live and branch.origin is None:
            return self._live_writers[table.name]
        return self._writers[table.name, None] | self.column_writers(table, branch)

    def permissions(self, tables: Collection[Table]) -> list[Permission]:
        """What each role may do on all of `tables`."""
        roles = set.intersection(*(self.readers[table.name] for table in tables)) if tables else set()
        branches = self._catalog.branches
        return [
            Permission(role, tuple(b.name for b in branches if all(role in self.writers(t, b) for t in tables)))
            for role in sorted(roles)
        ]


def owner(catalog: Catalog) -> str:
    """The owner of the first table, to whom the repository's own objects belong too."""
    return str(catalog.session.value(owner_query(catalog)))


def owner_query(catalog: Catalog) -> Sql:
    return sql(
        """SELECT pg_get_userbyid(relowner) FROM pg_class
           WHERE oid = coalesce(to_regclass({table}), {revisions}::regclass)""",
        table=catalog.session.text(qualified(catalog.layout.versioned[0])),
        revisions=catalog.session.text(catalog.own("revisions")),
    )


def require_owner(catalog: Catalog) -> None:
    role = owner(catalog)
    if not catalog.session.value(sql("SELECT pg_has_role({role}, 'USAGE')", role=role)):
        raise NotPermittedError(
            tr("Only {role}, who owns the tables, and the members of that role can do this.", role=role)
        )


def may_add_triggers(catalog: Catalog, oids: Collection[int]) -> set[tuple[str, ...]]:
    """The schemas and names of those of these tables on which the owner may make triggers."""
    query = sql(
        """SELECT nspname, relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
           WHERE c.oid = ANY ({oids}::oid[]) AND has_table_privilege({owner}::name, c.oid, 'TRIGGER')""",
        oids=bigints(oids),
        owner=owner(catalog),
    )
    return set(catalog.session.rows(query))


def sequences(catalog: Catalog) -> list[str]:
    tables = [catalog.session.text(catalog.live_table(table)) for table in catalog.layout.versioned]
    return catalog.session.values(sql(_SEQUENCES, tables=tables))


def partitions(catalog: Catalog, tables: Collection[Table]) -> Sql:
    return sql(_PARTITIONS, schema=catalog.schema, tables=[table.name for table in tables if table.partitioned])


def revoked(table: Table, columns: list[Sql], role: str) -> Sql:
    return sql("REVOKE ALL ({c}) ON {t} FROM {role}", c=joined(columns), t=qualified(table), role=grantee(role))


def writing(table: Table, branch: Branch) -> Sql:
    member = Membership(branch)
    return sql(
        "INSERT ({columns}, versioning_id, versioning_feature, {begin}, {parent}), UPDATE ({end}, {child}) ON {table}",
        columns=listed(table.columns + table.dropped),
        begin=member.begin,
        parent=member.parent,
        end=member.end,
        child=member.child,
        table=qualified(table),
    )


def granting(what: Sql, roles: Collection[str]) -> Sql:
    return sql("GRANT {what} TO {roles}", what=what, roles=joined(map(grantee, sorted(roles)))) if roles else sql("")


def revoking(privilege: str, on: str, role: str) -> Sql:
    return sql("REVOKE {p} ON {on} FROM {role} CASCADE", p=verbatim(privilege), on=verbatim(on), role=grantee(role))


def grantee(role: str) -> Sql:
    return sql(PUBLIC) if role == PUBLIC else name(role)
