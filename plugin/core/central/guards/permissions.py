"""Who may read a repository and who may write each branch, as its owner chooses."""

from __future__ import annotations

from collections.abc import Collection

from ...model import names
from ...model.errors import InvalidInputError
from ...model.history import Branch, Permission
from ...model.layout import Table
from ...model.text import tr
from ..catalog.catalog import Catalog
from ..catalog.naming import CATALOG_TABLES, listed, qualified
from ..server.sql import joined, name, sql
from . import implied_rights, live_permissions
from .implied_rights import Need
from .privileges import PUBLIC, Grants, grantee, granting, owner, partitions, sequences, writing

LEVELS = ("none", "read", "write")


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
    catalog.session.run(*(granting(writing(t, branch), writers(t, base)) for t in catalog.layout.versioned))


def withdraw_from_branches(catalog: Catalog) -> None:
    """Without the guards, what let a role write a branch would let it insert into the table."""
    grants, tables = Grants(catalog), catalog.layout.versioned
    catalog.session.run(
        *(
            sql(
                "REVOKE INSERT ({c}) ON {t} FROM {role}",
                c=listed(table.columns),
                t=qualified(table),
                role=grantee(role),
            )
            for table in tables
            for role in {
                role for branch in catalog.all_branches.values() for role in grants.column_writers(table, branch)
            }
        )
    )


def carry_over(catalog: Catalog, permission: Permission) -> None:
    """Give a role on a repository that has gone live what it had before."""
    branches = list(map(catalog.branch, permission.writes))
    assign(catalog, permission.role, branches, catalog.layout.versioned)
    level = "write" if catalog.trunk in branches else ""
    catalog.session.run(*live_permissions.assignment(catalog, grantee(permission.role), level, sequences(catalog)))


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
        catalog.session.run(*live_permissions.assignment(catalog, grantee(role), on_trunk, sequences(catalog)))
        implied_rights.protect_capture(catalog, role)
        # What it may write of only some tables stays, unless trunk is meant.
        writable = writable if on_trunk else [catalog.trunk, *(writable or ())]
    _require_no_more(catalog, role, writable)
    implied_rights.settle(catalog, catalog.branches)
    unmet = [] if writable is None else implied_rights.unmet(catalog, _needs_beside(catalog, role, tables))
    return [*unmet, tr("Their owner must grant that, or checkouts will fail.")] if unmet else []


def _needs_beside(catalog: Catalog, role: str, tables: Collection[Table]) -> list[Need]:
    """What a reader of `tables` needs on objects that others may own."""
    linked = [table for table in catalog.layout.narrowed(tables).tables if not table.versioned]
    return [
        *(Need([role], "USAGE", schema) for schema in sorted({table.schema for table in (*tables, *linked)})),
        *(Need([role], "SELECT", table.schema, table.name) for table in linked),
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
    session, who = catalog.session, grantee(role)
    schemas = [*catalog.stores(), *(branch.head_schema for branch in catalog.branches)]
    relations = [name(schema, table.name) for schema in schemas for table in tables]
    relations += [catalog.own(table) for table in CATALOG_TABLES]
    relations += [name(*partition[:2]) for partition in session.rows(partitions(catalog, tables))]
    session.run(sql("REVOKE ALL ON {relations} FROM {role}", relations=joined(relations), role=who))
    if branches is None:
        return
    statements = [granting(sql("SELECT ON {t}", t=joined(map(qualified, tables))), [role])]
    by_column = [branch for branch in branches if branch.origin is not None or not catalog.live]
    statements += [granting(writing(table, branch), [role]) for table in tables for branch in by_column]
    # The server only warns about these where they are not the owner's to give.
    session.run(*statements, *(need.grant for need in _needs_beside(catalog, role, tables)))
