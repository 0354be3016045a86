"""What follows from the permissions: the rights that each role needs beside them, and those that none may have."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from ...model.errors import NotPermittedError
from ...model.history import Branch
from ...model.text import listing, tr
from ..catalog.catalog import Catalog
from ..catalog.naming import CATALOG_TABLES, qualified
from ..server.sql import Sql, bigints, name, sql, verbatim
from . import live_permissions
from .history_guards import APPENDED, FUNCTIONS, GUARD
from .privileges import PUBLIC, Grants, granting, owner, partitions, revoking, sequences, writing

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
class Need:
    """A privilege that roles must have on a relation, or without one on the schema."""

    roles: Collection[str]
    privilege: str
    schema: str
    relation: str | None = None

    @property
    def grant(self) -> Sql:
        on = name(self.schema, self.relation) if self.relation else sql("SCHEMA {s}", s=name(self.schema))
        return granting(sql("{privilege} ON {on}", privilege=sql(self.privilege), on=on), self.roles)


def settle(catalog: Catalog, branches: Collection[Branch]) -> None:
    """Give the repository's own objects the tables' owner, and each role just the rights its table rights imply."""
    session, grants, tables = catalog.session, Grants(catalog), catalog.layout.versioned
    writers = {w for table in tables for branch in catalog.branches for w in grants.writers(table, branch)}
    session.run(*(verbatim(statement) for _, statement in _misowned(catalog, branches)))
    session.run(
        # An identity column needs no such right in a plain INSERT, but does when a commit draws its values.
        *(
            granting(sql("USAGE ON SEQUENCE {s}", s=verbatim(s)), writers)
            for s in ([] if catalog.live else sequences(catalog))
        ),
        *live_permissions.unshielded(catalog).values(),
        *(need.grant for need in _needs(catalog, branches, grants.readers, writers)),
        # A column added since the last grant needs its own.
        *(granting(writing(t, b), grants.column_writers(t, b)) for t in tables for b in branches),
        *(revoking(*held) for held in _excess(catalog, grants)),
    )


def protect_capture(catalog: Catalog, role: str | None = None) -> None:
    """Take TRIGGER on the live tables from a role, or from all. The tables are the user's, so `settle` leaves that."""
    makers = live_permissions.trigger_makers(catalog, catalog.layout.versioned)
    catalog.session.run(*(revoking(*held) for held in makers if role in (None, held[2])))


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
    found += unmet(catalog, _needs(catalog, branches, readers, {p.role for p in permissions if p.writes}))
    if exposed := list(live_permissions.unshielded(catalog)):
        found.append(tr("{objects} must have Geostrata's row-level security.", objects=listing(exposed)))
    if misowned := [what for what, _ in _misowned(catalog, branches)]:
        found.append(tr("{objects} must belong to {role}.", objects=listing(misowned), role=owner(catalog)))
    return found


def unmet(catalog: Catalog, needs: Iterable[Need]) -> list[str]:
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
) -> list[Need]:
    """`readers` are by table name."""
    tables, schemas = catalog.layout.versioned, _side_schemas(catalog, branches)
    anyone = {reader for table in tables for reader in readers[table.name]}
    return [
        Need([PUBLIC], "USAGE", catalog.schema, "versioning_id_seq"),
        *(Need(anyone, "SELECT", catalog.schema, table) for table in CATALOG_TABLES),
        *([Need(anyone, "SELECT", catalog.schema, "versioning_sources")] if catalog.live else []),
        *(Need(writers, "INSERT", catalog.schema, table) for table in APPENDED),
        *(Need(anyone, "USAGE", schema) for schema in schemas),
        *(Need(readers[table.name], "SELECT", schema, table.name) for schema in schemas for table in tables),
    ]


def _side_schemas(catalog: Catalog, branches: Collection[Branch]) -> list[str]:
    return [*(branch.head_schema for branch in branches), *(s for s in catalog.stores() if s != catalog.name)]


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
        partitions=partitions(catalog, catalog.layout.versioned),
    )
    return catalog.session.rows(query)


def _excess(catalog: Catalog, grants: Grants) -> list[tuple[str, ...]]:
    guard = catalog.session.text(catalog.own(GUARD))
    found = catalog.session.rows(sql(_EXCESS, guard=guard, ids=catalog.id_sequence, owner=owner(catalog)))
    schemas = _side_schemas(catalog, catalog.branches)
    return [*found, *(live_permissions.excess(catalog, schemas, grants.readers) if catalog.live else ())]


def follow_owner(catalog: Catalog, oids: Collection[int]) -> None:
    """Hand the history to a role that has the rights of all the live tables' owners. `settle` does the rest."""
    if not live_permissions.has_rights(catalog, owner(catalog), oids):
        heir = live_permissions.fit_owner(catalog, bigints(oids))
        if not live_permissions.has_rights(catalog, heir, oids):
            raise NotPermittedError(tr("The tables have several owners. Run this as a member of all of those roles."))
        catalog.session.run(sql("ALTER TABLE {t} OWNER TO {r}", t=qualified(catalog.layout.versioned[0]), r=name(heir)))
