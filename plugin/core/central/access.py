"""Who may read a repository and who may write each branch, held as PostgreSQL's own privileges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from ..model import names
from ..model.errors import InvalidInputError, NotPermittedError
from ..model.history import Branch, Permission
from ..model.layout import Table
from ..model.text import tr
from .catalog import Catalog
from .guards import APPENDED, FUNCTIONS
from .naming import CATALOG_TABLES, Membership, listed, qualified
from .sql import Sql, joined, name, sql, verbatim

PUBLIC = "PUBLIC"
LEVELS = ("none", "read", "write")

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


# Statements for just the objects that have another owner, since even a needless one would lock readers out.
_STRAYS = """
    SELECT format('ALTER %s OWNER TO %I', object, {owner}) FROM (
        SELECT 'SCHEMA ' || quote_ident(nspname), nspowner FROM pg_namespace WHERE nspname = ANY ({schemas})
        UNION ALL
        SELECT format('TABLE %I.%I', nspname, relname), relowner
        FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
        WHERE nspname = ANY ({schemas}) AND relname = ANY ({tables}) OR nspname = {schema} AND relname = ANY ({records})
        UNION ALL
        SELECT format('FUNCTION %I.%I()', nspname, proname), proowner
        FROM pg_proc JOIN pg_namespace n ON n.oid = pronamespace
        WHERE nspname = {schema} AND proname = ANY ({functions})
    ) objects (object, role) WHERE pg_get_userbyid(role) <> {owner}
"""


class Grants:
    """The privileges on the versioned tables, as they stand."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self.readers: dict[str, set[str]] = defaultdict(set)  # roles by table name
        self._writers: dict[tuple[str, str | None], set[str]] = defaultdict(set)
        tables = [table.name for table in catalog.layout.versioned]
        for table, role, privilege, field in catalog.session.rows(sql(_GRANTS, schema=catalog.schema, tables=tables)):
            if privilege == "UPDATE":
                self._writers[table, field].add(role)
            elif field is None:
                self.readers[table].add(role)

    def column_writers(self, table: Table, branch: Branch) -> set[str]:
        return self._writers[table.name, f"{branch.prefix}_rev_end"]

    def writers(self, table: Table, branch: Branch) -> set[str]:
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
    query = sql(
        """SELECT pg_get_userbyid(relowner) FROM pg_class
           WHERE oid = coalesce(to_regclass({table}), {revisions}::regclass)""",
        table=catalog.session.text(qualified(catalog.layout.versioned[0])),
        revisions=catalog.session.text(catalog.own("revisions")),
    )
    return str(catalog.session.value(query))


def require_owner(catalog: Catalog) -> None:
    role = owner(catalog)
    if not catalog.session.value(sql("SELECT pg_has_role({role}, 'USAGE')", role=role)):
        raise NotPermittedError(
            tr("Only {role}, who owns the tables, and the members of that role can do this.", role=role)
        )


def settle(catalog: Catalog, branches: Collection[Branch]) -> None:
    """Give the repository's own objects the tables' owner, and each role the rights its table rights imply."""
    grants, tables = Grants(catalog), catalog.layout.versioned
    readers = {reader for table in tables for reader in grants.readers[table.name]}
    writers = {w for table in tables for branch in catalog.branches for w in grants.writers(table, branch)}
    schemas = [*(branch.head_schema for branch in branches), *catalog.stores()[1:]]
    strays = sql(
        _STRAYS,
        owner=owner(catalog),
        schema=catalog.schema,
        schemas=schemas,
        tables=[table.name for table in tables],
        records=[*CATALOG_TABLES, "versioning_id_seq"],
        functions=list(FUNCTIONS),
    )
    drawn = sql(_SEQUENCES, tables=[catalog.session.text(qualified(table)) for table in tables])
    catalog.session.run(
        *map(verbatim, catalog.session.values(strays)),
        # An identity column needs no such right in a plain INSERT, but does when a commit draws its values.
        *(_grant(sql("USAGE ON SEQUENCE {s}", s=verbatim(s)), writers) for s in catalog.session.values(drawn)),
        _grant(sql("SELECT ON {records}", records=joined(map(catalog.own, CATALOG_TABLES))), readers),
        _grant(sql("INSERT ON {records}", records=joined(map(catalog.own, APPENDED))), writers),
        *(_grant(sql("USAGE ON SCHEMA {schema}", schema=name(schema)), readers) for schema in schemas),
        *(_grant(sql("SELECT ON {v}", v=name(s, t.name)), grants.readers[t.name]) for s in schemas for t in tables),
        # A column added since the last grant needs its own.
        *(_grant(_writing(t, b), grants.column_writers(t, b)) for t in tables for b in branches),
    )


def extend(catalog: Catalog, added: Collection[Table]) -> None:
    """Give newly versioned tables the permissions that all the others share."""
    ids = {table.id for table in added}
    others = [table for table in catalog.layout.versioned if table.id not in ids]
    for permission in Grants(catalog).permissions(others) if added else ():
        if permission.role != owner(catalog):
            assign(catalog, permission.role, list(map(catalog.branch, permission.writes)), added)


def inherit(catalog: Catalog, branch: Branch, base: Branch) -> None:
    """Start a new branch with the writers of the branch it came from."""
    grants = Grants(catalog)
    catalog.session.run(
        *(_grant(_writing(t, branch), grants.column_writers(t, base)) for t in catalog.layout.versioned)
    )


def find_role(catalog: Catalog, typed: str) -> str:
    roles = {role: role for role in [*all_roles(catalog), PUBLIC]}
    role = names.pick(typed, roles, tr("role"))
    if role == owner(catalog):
        raise InvalidInputError(tr("{role} owns the tables, and so can always read and write them.", role=role))
    return role


def all_roles(catalog: Catalog) -> list[str]:
    return catalog.session.values(sql("SELECT rolname FROM pg_roles WHERE rolname !~ '^pg_' ORDER BY 1"))


def grant(catalog: Catalog, typed_role: str, level: str, branch: Branch | None) -> None:
    role, level = (
        find_role(catalog, typed_role),
        names.pick(level, {level: level for level in LEVELS}, tr("permission")),
    )
    if level == "none" and branch:
        raise InvalidInputError(tr('Reading covers all branches. To stop commits to one, set it to "read".'))
    grants, tables = Grants(catalog), catalog.layout.versioned
    others = [
        b for b in catalog.branches if branch and b != branch and all(role in grants.writers(t, b) for t in tables)
    ]
    these = ([branch] if branch else catalog.branches) if level == "write" else []
    writable = None if level == "none" else others + these
    assign(catalog, role, writable, tables)
    _require_no_more(catalog, role, writable)
    settle(catalog, catalog.branches)


def _require_no_more(catalog: Catalog, role: str, branches: Collection[Branch] | None) -> None:
    """REVOKE takes back only what the owner gave."""
    grants = Grants(catalog)
    barred = [branch for branch in catalog.branches if branch not in (branches or ())]
    for table in catalog.layout.versioned:
        if any(role in grants.writers(table, b) for b in barred) or (
            branches is None and role in grants.readers[table.name]
        ):
            raise InvalidInputError(
                tr(
                    "{role} has rights on {table} from another role than the owner. That role must revoke them first.",
                    role=role,
                    table=table.name,
                )
            )


def assign(catalog: Catalog, role: str, branches: Collection[Branch] | None, tables: Collection[Table]) -> None:
    """Let `role` read `tables` and write them on exactly these branches; with None, not even read them."""
    session, who = catalog.session, _role(role)
    schemas = [*catalog.stores(), *(branch.head_schema for branch in catalog.branches)]
    relations = [name(schema, table.name) for schema in schemas for table in tables]
    relations += [catalog.own(table) for table in CATALOG_TABLES]
    session.run(sql("REVOKE ALL ON {relations} FROM {role}", relations=joined(relations), role=who))
    if branches is None:
        return
    statements = [_grant(sql("SELECT ON {t}", t=joined(map(qualified, tables))), [role])]
    statements += [_grant(_writing(table, branch), [role]) for table in tables for branch in branches]
    # The server only warns about these where they are not the owner's to give.
    linked = [table for table in catalog.layout.narrowed(tables).tables if not table.versioned]
    statements += [_grant(sql("USAGE ON SCHEMA {s}", s=name(t.schema)), [role]) for t in (*tables, *linked)]
    statements += [_grant(sql("SELECT ON {t}", t=qualified(table)), [role]) for table in linked]
    session.run(*statements)


def revoked(table: Table, columns: list[Sql], role: str) -> Sql:
    return sql("REVOKE ALL ({c}) ON {t} FROM {role}", c=joined(columns), t=qualified(table), role=_role(role))


def _writing(table: Table, branch: Branch) -> Sql:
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


def _grant(what: Sql, roles: Collection[str]) -> Sql:
    return sql("GRANT {what} TO {roles}", what=what, roles=joined(map(_role, sorted(roles)))) if roles else sql("")


def _role(role: str) -> Sql:
    return sql(PUBLIC) if role == PUBLIC else name(role)
