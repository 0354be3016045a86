"""Who may read a repository and who may write each branch, held as PostgreSQL's own privileges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from ...model import names
from ...model.errors import InvalidInputError, NotPermittedError
from ...model.history import Branch, Permission
from ...model.layout import Table
from ...model.text import listing, tr
from ..catalog.catalog import Catalog
from ..catalog.naming import CATALOG_TABLES, Membership, listed, qualified
from ..server.sql import Sql, bigints, joined, name, sql, verbatim
from . import live_permissions
from .history_guards import APPENDED, FUNCTIONS, GUARD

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
_MISOWNED = """
    SELECT object, format('ALTER %s OWNER TO %I', object, {owner}) FROM (
        SELECT 'SCHEMA ' || quote_ident(nspname), nspowner FROM pg_namespace WHERE nspname = ANY ({schemas})
        UNION ALL
        SELECT format('TABLE %I.%I', nspname, relname), relowner
        FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
        WHERE nspname = ANY ({schemas}) AND relname = ANY ({tables}) OR nspname = {schema} AND relname = ANY ({records})
        UNION ALL
        SELECT format('FUNCTION %I.%I(%s)', nspname, proname, oidvectortypes(proargtypes)), proowner
        FROM pg_proc JOIN pg_namespace n ON n.oid = pronamespace
        WHERE nspname = {schema} AND (proname = ANY ({functions}) OR {live})
    ) objects (object, role) WHERE pg_get_userbyid(role) <> {owner}
    UNION ALL
    SELECT object, format('ALTER %s OWNER TO %I', object, pg_get_userbyid(whole_owner)) FROM ({partitions}) parts,
    format('TABLE %I.%I', nspname, relname) object WHERE NOT pg_has_role(relowner, whole_owner, 'USAGE')
"""

_PARTITIONS = """
    SELECT n.nspname, part.relname, part.relowner, whole.relowner AS whole_owner
    FROM pg_class whole JOIN pg_namespace home ON home.oid = whole.relnamespace, pg_partition_tree(whole.oid) tree
    JOIN pg_class part ON part.oid = tree.relid JOIN pg_namespace n ON n.oid = part.relnamespace
    WHERE home.nspname = {schema} AND whole.relname = ANY ({tables}) AND whole.relkind = 'p' AND level > 0
"""

# Whoever may make triggers can replace the guards, and whoever may set the sequence can have version ids repeat.
_EXCESS = """
    SELECT DISTINCT privilege_type, format('%I.%I', nspname, relname),
           CASE grantee WHEN 0 THEN 'PUBLIC' ELSE pg_get_userbyid(grantee) END
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace, aclexplode(relacl)
    WHERE (privilege_type = 'TRIGGER' AND c.oid IN (SELECT tgrelid FROM pg_trigger WHERE tgfoid = to_regproc({guard}))
           OR privilege_type = 'UPDATE' AND c.oid = {ids}::regclass)
      AND (grantee = 0 OR NOT (pg_has_role(grantee, relowner, 'USAGE') OR pg_has_role(grantee, {owner}::name, 'USAGE')))
"""

_LACKING = """
    SELECT role, privilege, concat_ws('.', schema, relation)
    FROM unnest({roles}::text[], {privileges}::text[], {schemas}::text[], {relations}::text[])
         needs (role, privilege, schema, relation)
    JOIN pg_namespace n ON nspname = schema LEFT JOIN pg_class c ON relnamespace = n.oid AND relname = relation,
    LATERAL (SELECT (CASE role WHEN 'PUBLIC' THEN 'public' ELSE role END)::name) named (who)
    WHERE NOT CASE WHEN relation IS NULL THEN has_schema_privilege(who, n.oid, privilege)
                   WHEN relkind = 'S' THEN has_sequence_privilege(who, c.oid, privilege)
                   ELSE has_table_privilege(who, c.oid, privilege) END
"""


@dataclass(frozen=True)
class _Need:
    """A privilege that roles must have on a relation, or without one on the schema."""

    roles: Collection[str]
    privilege: str
    schema: str
    relation: str | None = None

    @property
    def grant(self) -> Sql:
        on = name(self.schema, self.relation) if self.relation else sql("SCHEMA {s}", s=name(self.schema))
        return _grant(sql("{privilege} ON {on}", privilege=sql(self.privilege), on=on), self.roles)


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


def settle(catalog: Catalog, branches: Collection[Branch]) -> None:
    """Give the repository's own objects the tables' owner, and each role just the rights its table rights imply."""
    session, grants, tables = catalog.session, Grants(catalog), catalog.layout.versioned
    writers = {w for table in tables for branch in catalog.branches for w in grants.writers(table, branch)}
    session.run(*(verbatim(statement) for _, statement in _misowned(catalog, branches)))
    session.run(
        # An identity column needs no such right in a plain INSERT, but does when a commit draws its values.
        *(
            _grant(sql("USAGE ON SEQUENCE {s}", s=verbatim(s)), writers)
            for s in ([] if catalog.live else _sequences(catalog))
        ),
        *live_permissions.unshielded(catalog).values(),
        *(need.grant for need in _needs(catalog, branches, grants.readers, writers)),
        # A column added since the last grant needs its own.
        *(_grant(_writing(t, b), grants.column_writers(t, b)) for t in tables for b in branches),
        *(_revoke(*held) for held in _excess(catalog, grants)),
    )


def protect_capture(catalog: Catalog, role: str | None = None) -> None:
    """Take TRIGGER on the live tables from a role, or from all. The tables are the user's, so `settle` leaves that."""
    makers = live_permissions.trigger_makers(catalog, catalog.layout.versioned)
    catalog.session.run(*(_revoke(*held) for held in makers if role in (None, held[2])))


def problems(catalog: Catalog) -> list[str]:
    """A sentence for each thing that `settle` or `protect_capture` would mend. Only full readers can lack a right."""
    tables, branches = catalog.layout.versioned, catalog.branches
    grants = Grants(catalog)
    permissions = grants.permissions(tables)
    readers = dict.fromkeys((table.name for table in tables), frozenset(p.role for p in permissions))
    excess = [*_excess(catalog, grants), *live_permissions.trigger_makers(catalog, tables)]
    found = [
        tr("{role} must not have {privilege} on {objects}.", role=role, privilege=privilege, objects=objects)
        for (role, privilege), objects in _by_role((role, what, on) for what, on, role in excess).items()
    ]
    found += _unmet(catalog, _needs(catalog, branches, readers, {p.role for p in permissions if p.writes}))
    if exposed := list(live_permissions.unshielded(catalog)):
        found.append(tr("{objects} must have Geostrata's row-level security.", objects=listing(exposed)))
    if misowned := [what for what, _ in _misowned(catalog, branches)]:
        found.append(tr("{objects} must belong to {role}.", objects=listing(misowned), role=owner(catalog)))
    return found


def _unmet(catalog: Catalog, needs: Iterable[_Need]) -> list[str]:
    rows = [(role, need.privilege, need.schema, need.relation) for need in needs for role in need.roles]
    columns = dict(zip(("roles", "privileges", "schemas", "relations"), map(list, zip(*rows))))
    return [
        tr("{role} lacks {privilege} on {objects}.", role=role, privilege=privilege, objects=objects)
        for (role, privilege), objects in _by_role(catalog.session.rows(sql(_LACKING, **columns))).items()
    ]


def _by_role(rows: Iterable[tuple[str, ...]]) -> dict[tuple[str, str], str]:
    grouped = defaultdict(list)
    for role, privilege, on in sorted(rows):
        grouped[role, privilege].append(on)
    return {key: listing(objects) for key, objects in grouped.items()}


def _needs(
    catalog: Catalog, branches: Collection[Branch], readers: Mapping[str, Collection[str]], writers: Collection[str]
) -> list[_Need]:
    """`readers` are by table name."""
    tables, schemas = catalog.layout.versioned, _side_schemas(catalog, branches)
    anyone = {reader for table in tables for reader in readers[table.name]}
    return [
        _Need([PUBLIC], "USAGE", catalog.schema, "versioning_id_seq"),
        *(_Need(anyone, "SELECT", catalog.schema, table) for table in CATALOG_TABLES),
        *([_Need(anyone, "SELECT", catalog.schema, "versioning_sources")] if catalog.live else []),
        *(_Need(writers, "INSERT", catalog.schema, table) for table in APPENDED),
        *(_Need(anyone, "USAGE", schema) for schema in schemas),
        *(_Need(readers[table.name], "SELECT", schema, table.name) for schema in schemas for table in tables),
    ]


def _side_schemas(catalog: Catalog, branches: Collection[Branch]) -> list[str]:
    return [*(branch.head_schema for branch in branches), *(s for s in catalog.stores() if s != catalog.name)]


def _sequences(catalog: Catalog) -> list[str]:
    tables = [catalog.session.text(catalog.live_table(table)) for table in catalog.layout.versioned]
    return catalog.session.values(sql(_SEQUENCES, tables=tables))


def _misowned(catalog: Catalog, branches: Collection[Branch]) -> list[tuple[str, ...]]:
    query = sql(
        _MISOWNED,
        owner=owner(catalog),
        schema=catalog.schema,
        schemas=_side_schemas(catalog, branches),
        tables=[table.name for table in catalog.layout.versioned],
        records=[*CATALOG_TABLES, "versioning_id_seq", *(live_permissions.CAPTURE_RECORDS if catalog.live else ())],
        live=catalog.live,
        functions=list(FUNCTIONS),
        partitions=_partitions(catalog, catalog.layout.versioned),
    )
    return catalog.session.rows(query)


def _partitions(catalog: Catalog, tables: Collection[Table]) -> Sql:
    return sql(_PARTITIONS, schema=catalog.schema, tables=[table.name for table in tables if table.partitioned])


def _excess(catalog: Catalog, grants: Grants) -> list[tuple[str, ...]]:
    guard = catalog.session.text(catalog.own(GUARD))
    found = catalog.session.rows(sql(_EXCESS, guard=guard, ids=catalog.id_sequence, owner=owner(catalog)))
    schemas = _side_schemas(catalog, catalog.branches)
    return [*found, *(live_permissions.excess(catalog, schemas, grants.readers) if catalog.live else ())]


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
    writers = grants.writers if catalog.live else grants.column_writers
    catalog.session.run(*(_grant(_writing(t, branch), writers(t, base)) for t in catalog.layout.versioned))


def withdraw_from_branches(catalog: Catalog) -> None:
    """Without the guards, what let a role write a branch would let it insert into the table."""
    grants, tables = Grants(catalog), catalog.layout.versioned
    catalog.session.run(
        *(
            sql("REVOKE INSERT ({c}) ON {t} FROM {role}", c=listed(table.columns), t=qualified(table), role=_role(role))
            for table in tables
            for role in {
                role for branch in catalog.all_branches.values() for role in grants.column_writers(table, branch)
            }
        )
    )


def follow_owner(catalog: Catalog, oids: Collection[int]) -> None:
    """Hand the history to a role that has the rights of all the live tables' owners. `settle` does the rest."""
    if not live_permissions.has_rights(catalog, owner(catalog), oids):
        heir = live_permissions.fit_owner(catalog, bigints(oids))
        if not live_permissions.has_rights(catalog, heir, oids):
            raise NotPermittedError(tr("The tables have several owners. Run this as a member of all of those roles."))
        catalog.session.run(sql("ALTER TABLE {t} OWNER TO {r}", t=qualified(catalog.layout.versioned[0]), r=name(heir)))


def carry_over(catalog: Catalog, permission: Permission) -> None:
    """Give a role on a repository that has gone live what it had before."""
    branches = list(map(catalog.branch, permission.writes))
    assign(catalog, permission.role, branches, catalog.layout.versioned)
    level = "write" if catalog.trunk in branches else ""
    catalog.session.run(*live_permissions.assignment(catalog, _role(permission.role), level, _sequences(catalog)))


def find_role(catalog: Catalog, typed: str) -> str:
    roles = {role: role for role in [*all_roles(catalog), PUBLIC]}
    role = names.pick(typed, roles, tr("role"))
    if role == owner(catalog):
        raise InvalidInputError(tr("{role} owns the tables, and so can always read and write them.", role=role))
    return role


def all_roles(catalog: Catalog) -> list[str]:
    return catalog.session.values(sql("SELECT rolname FROM pg_roles WHERE rolname !~ '^pg_' ORDER BY 1"))


def grant(catalog: Catalog, typed_role: str, level: str, branch: Branch | None) -> list[str]:
    """Returns a sentence for each privilege that the role needs, and that is not the owner's to give."""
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
    if catalog.live:
        on_trunk = level if branch in (None, catalog.trunk) else ""
        catalog.session.run(*live_permissions.assignment(catalog, _role(role), on_trunk, _sequences(catalog)))
        protect_capture(catalog, role)
        # What it may write of only some tables stays, unless trunk is meant.
        writable = writable if on_trunk else [catalog.trunk, *(writable or ())]
    _require_no_more(catalog, role, writable)
    settle(catalog, catalog.branches)
    unmet = [] if writable is None else _unmet(catalog, _needs_beside(catalog, role, tables))
    return [*unmet, tr("Their owner must grant that, or checkouts will fail.")] if unmet else []


def _needs_beside(catalog: Catalog, role: str, tables: Collection[Table]) -> list[_Need]:
    """What a reader of `tables` needs on objects that others may own."""
    linked = [table for table in catalog.layout.narrowed(tables).tables if not table.versioned]
    return [
        *(_Need([role], "USAGE", schema) for schema in sorted({table.schema for table in (*tables, *linked)})),
        *(_Need([role], "SELECT", table.schema, table.name) for table in linked),
    ]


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
    relations += [name(*partition[:2]) for partition in session.rows(_partitions(catalog, tables))]
    session.run(sql("REVOKE ALL ON {relations} FROM {role}", relations=joined(relations), role=who))
    if branches is None:
        return
    statements = [_grant(sql("SELECT ON {t}", t=joined(map(qualified, tables))), [role])]
    by_column = [branch for branch in branches if branch.origin is not None or not catalog.live]
    statements += [_grant(_writing(table, branch), [role]) for table in tables for branch in by_column]
    # The server only warns about these where they are not the owner's to give.
    session.run(*statements, *(need.grant for need in _needs_beside(catalog, role, tables)))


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


def _revoke(privilege: str, on: str, role: str) -> Sql:
    return sql("REVOKE {p} ON {on} FROM {role} CASCADE", p=verbatim(privilege), on=verbatim(on), role=_role(role))


def _role(role: str) -> Sql:
    return sql(PUBLIC) if role == PUBLIC else name(role)
