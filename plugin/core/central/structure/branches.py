"""Creating, renaming, locking and deleting branches, and naming releases."""

from __future__ import annotations

import re
from dataclasses import replace

from ...model import names
from ...model.errors import InvalidInputError
from ...model.history import Branch, Release, Revision, RevisionKind
from ...model.layout import Table
from ...model.text import tr
from ..catalog import naming, revisions, timeline
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, own_rows
from ..catalog.revisions import Draft
from ..guards import implied_rights, permissions, privileges
from ..server import introspection
from ..server.sql import Sql, joined, name, sql
from . import archive, head_views, restructure
from .historize_plan import MOST_COLUMNS

LONGEST_NAME = names.IDENTIFIER_BYTES - len("_rev_begin")
_LIKE_A_REVISION = re.compile(r"r?\d+|\d+[-/.]\d+[-/.]\d+.*|today|yesterday", re.IGNORECASE)


def create(catalog: Catalog, typed: str, origin: Revision, message: str | None, author: str | None) -> Branch:
    """Start a branch whose first revision holds the same features as `origin`."""
    session, base = catalog.session, catalog.all_branches[origin.branch_id]
    wanted = _free_branch_name(catalog, typed)
    spare = next(
        (b for b in catalog.all_branches.values() if b.prefix and b.deleted and not _needed(catalog, b, origin)),
        None,
    )
    if spare is None:
        _require_room(catalog)
    catalog.lock_tables()
    for table in catalog.layout.versioned:
        start = timeline.starting_point(catalog, origin, table)
        archive.recall(catalog, table, catalog.all_branches[start.branch_id], start.rev)
    if spare:
        _move_columns(catalog, spare, wanted, recorded_as="")
    branch = register(catalog, wanted, start=catalog.newest() + 1, origin=origin.rev)
    draft = Draft(RevisionKind.BRANCH, message or tr("Start {branch}", branch=wanted), author)
    revisions.record(catalog, branch, draft)

    tables = catalog.layout.versioned
    for done, table in enumerate(tables):
        session.progress.report(tr("Branching {table}", table=table.name), done / len(tables))
        start = timeline.starting_point(catalog, origin, table)
        is_member = Membership(catalog.all_branches[start.branch_id]).at(start.rev)
        if spare or not table.inherits:
            _enrol(catalog, table, branch, is_member, reusing=spare is not None)
    session.run(
        *(restructure.analyzed(table, [branch]) for table in tables),
    )
    archive.follow(catalog, catalog.layout)
    head_views.create(catalog, branch, tables)
    permissions.inherit(catalog, branch, base)
    implied_rights.settle(catalog, [branch])
    return catalog.all_branches[branch.id]


def register(catalog: Catalog, branch_name: str, start: int, origin: int | None) -> Branch:
    """Enter a branch in the catalog, with an empty schema for its head views."""
    schema = naming.head_schema(catalog.name, branch_name)
    catalog.session.run(
        sql("CREATE SCHEMA {schema}", schema=name(schema)),
        sql(
            """INSERT INTO {branches} (id, name, prefix, head_schema, start, origin)
               SELECT coalesce(max(id), 0) + 1, {name}, {name}, {schema}, {start}, {origin} FROM {branches}""",
            branches=catalog.own("versioning_branches"),
            name=branch_name,
            schema=schema,
            start=start,
            origin=origin,
        ),
    )
    catalog.forget()
    return catalog.branches[-1]


def rename(catalog: Catalog, branch: Branch, typed: str) -> None:
    _require_not_trunk(branch)
    wanted = _free_branch_name(catalog, typed, branch)
    schema = naming.head_schema(catalog.name, wanted)
    catalog.lock_tables()
    _move_columns(catalog, branch, wanted, recorded_as=wanted)
    catalog.session.run(
        sql("ALTER SCHEMA {old} RENAME TO {new}", old=name(branch.head_schema), new=name(schema)),
        sql(
            "UPDATE {r} SET branch = {name} WHERE branch_id = {id}",
            r=catalog.own("revisions"),
            name=wanted,
            id=branch.id,
        ),
    )
    _amend(catalog, branch, name=wanted, head_schema=schema)


def lock(catalog: Catalog, branch: Branch, *, locked: bool) -> None:
    _amend(catalog, branch, locked=locked)


def delete(catalog: Catalog, branch: Branch) -> None:
    """Retire a branch. Its columns stay, under another name, until a new branch can reuse them."""
    _require_not_trunk(branch)
    if branch.locked:
        raise InvalidInputError(tr("{branch} is locked. Unlock it first.", branch=branch.name))
    catalog.lock_tables(branches=[branch])
    head_views.drop(catalog, branch)
    retired = f"{naming.RESERVED}branch_{branch.id}"
    _move_columns(catalog, branch, retired, recorded_as=retired)
    _amend(catalog, branch, deleted=True)


def release(catalog: Catalog, typed: str, rev: int, note: str, author: str | None) -> Release:
    wanted = _free_name(catalog, typed)
    catalog.session.run(
        sql(
            "INSERT INTO {releases} VALUES ({name}, {rev}, {note}, coalesce({author}, current_user))",
            releases=catalog.own("versioning_releases"),
            name=wanted,
            rev=rev,
            note=note.strip(),
            author=author,
        )
    )
    return next(release for release in catalog.releases() if release.name == wanted)


def _enrol(catalog: Catalog, table: Table, branch: Branch, is_member: Sql, *, reusing: bool) -> None:
    """Mark the members of a new branch, writing as few rows as possible."""
    session, member = catalog.session, Membership(branch)
    # With inheritance, these statements reach the child tables too.
    whole = naming.qualified(table)
    if reusing:
        session.run(
            sql(
                """UPDATE {table} SET {begin} = CASE WHEN {member} THEN {rev} END,
                                      {end} = NULL, {parent} = NULL, {child} = NULL
                   WHERE {member} OR {begin} IS NOT NULL""",
                table=own_rows(table),
                member=is_member,
                rev=branch.start,
                begin=member.begin,
                end=member.end,
                parent=member.parent,
                child=member.child,
            )
        )
        return
    # A wrong guess here costs only time.
    most = session.value(
        sql(
            """SELECT count(*) FILTER (WHERE {member}) * 2 >= count(*) FROM {table} TABLESAMPLE SYSTEM (
                   (SELECT least(100, 50000.0 / greatest(relpages, 1)) FROM pg_class WHERE oid = {text}::regclass))""",
            member=is_member,
            table=whole,
            text=session.text(whole),
        )
    )
    additions = restructure.branch_column_additions(branch.prefix, branch.start if most else None)
    session.run(
        sql("ALTER TABLE {table} {additions}", table=whole, additions=joined(additions)),
        sql("ALTER TABLE {table} ALTER {begin} DROP DEFAULT", table=whole, begin=member.begin),
        sql(
            "UPDATE {table} SET {begin} = {value} WHERE {member} IS {test}",
            table=whole,
            begin=member.begin,
            value=None if most else branch.start,
            member=is_member,
            test=sql("NOT TRUE" if most else "TRUE"),
        ),
    )


def _needed(catalog: Catalog, branch: Branch, origin: Revision) -> bool:
    """Whether anything that stays readable leads back to a revision of this deleted branch."""
    query = sql(
        """SELECT EXISTS (SELECT FROM {revisions} r WHERE branch_id = {branch} AND (
               rev IN (SELECT rev FROM {releases}) OR rev IN (SELECT origin FROM {branches} WHERE prefix <> '')
               OR rev IN (SELECT merged FROM {revisions})))""",
        revisions=catalog.own("revisions"),
        releases=catalog.own("versioning_releases"),
        branches=catalog.own("versioning_branches"),
        branch=branch.id,
    )
    return origin.branch_id == branch.id or bool(catalog.session.value(query))


def _move_columns(catalog: Catalog, branch: Branch, prefix: str, recorded_as: str) -> None:
    """Rename a branch's columns. Recorded as "", they are no longer its own: they pass to a new branch."""
    session, statements = catalog.session, []
    for table in catalog.layout.versioned:
        schemas = catalog.stores()[1:] if table.inherits else catalog.stores()
        statements += [
            sql(
                "ALTER TABLE {t} RENAME {old} TO {new}",
                t=name(schema, table.name),
                old=name(old),
                new=name(new),
            )
            for schema in schemas
            for old, new in zip(naming.branch_columns(branch.prefix), naming.branch_columns(prefix))
        ]
    if not recorded_as:
        statements += _wiped(catalog, replace(branch, prefix=prefix))
    session.run(*statements)
    _amend(catalog, branch, prefix=recorded_as)


def _wiped(catalog: Catalog, branch: Branch) -> list[Sql]:
    """Remove what a former branch left on its columns: write permissions and archived marks."""
    columns = [name(column) for column in naming.branch_columns(branch.prefix)]
    grants, statements = privileges.Grants(catalog), []
    former = catalog.all_branches[branch.id]
    for table in catalog.layout.versioned:
        statements += [privileges.revoked(table, columns, role) for role in grants.column_writers(table, former)]
        statements += [
            sql(
                "UPDATE {table} SET ({columns}) = (NULL, NULL, NULL, NULL) WHERE {begin} IS NOT NULL",
                table=name(schema, table.name),
                columns=joined(columns),
                begin=columns[0],
            )
            for schema in catalog.stores()[1:]
        ]
    return statements


def _amend(catalog: Catalog, branch: Branch, **values: object) -> None:
    settings = joined(sql("{field} = {value}", field=name(field), value=value) for field, value in values.items())
    branches = catalog.own("versioning_branches")
    catalog.session.run(sql("UPDATE {b} SET {settings} WHERE id = {id}", b=branches, settings=settings, id=branch.id))
    catalog.forget()


def _require_not_trunk(branch: Branch) -> None:
    if branch.origin is None:
        raise InvalidInputError(tr("{branch} cannot be renamed or deleted.", branch=branch.name))


def _require_room(catalog: Catalog) -> None:
    query = sql(
        """SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
           WHERE nspname = {schema} AND relname = ANY ({tables}) AND relnatts + 4 > {most}""",
        schema=catalog.schema,
        tables=[table.name for table in catalog.layout.versioned],
        most=MOST_COLUMNS,
    )
    if table := catalog.session.value(query):
        raise InvalidInputError(
            tr(
                "A branch needs four columns, and {table} has reached PostgreSQL's {most}. "
                "Delete a branch that was never merged, released or branched from.",
                table=table,
                most=MOST_COLUMNS,
            )
        )


def _free_name(catalog: Catalog, typed: str, renaming: Branch | None = None) -> str:
    """A name that can stand for a revision without ambiguity."""
    wanted = names.tidy(typed)
    if not 0 < len(wanted.encode()) <= LONGEST_NAME or not wanted.isprintable():
        raise InvalidInputError(
            tr(
                "A name has 1 to {most} printable characters; accented letters count twice.",
                most=LONGEST_NAME,
            )
        )
    if _LIKE_A_REVISION.fullmatch(wanted):
        raise InvalidInputError(tr('"{name}" could be taken for a revision or a date. Add a word.', name=wanted))
    taken = [branch.name for branch in catalog.branches if branch != renaming]
    for other in [*taken, *(release.name for release in catalog.releases())]:
        if names.fold(other) == names.fold(wanted):
            raise InvalidInputError(tr('There is a branch or release "{name}" already.', name=other))
    return wanted


def _free_branch_name(catalog: Catalog, typed: str, renaming: Branch | None = None) -> str:
    wanted = _free_name(catalog, typed, renaming)
    needed = {column.lower() for column in naming.branch_columns(wanted)}
    clashes = [f"{t.name}.{c.name}" for t in catalog.layout.versioned for c in t.columns if c.name.lower() in needed]
    clashes += list(introspection.schemas(catalog.session).keys() & {naming.head_schema(catalog.name, wanted)})
    if wanted.lower().startswith(naming.RESERVED):
        clashes.append(naming.RESERVED)
    if clashes:
        raise InvalidInputError(
            tr(
                'A branch "{name}" would clash with {other}. Choose another name.',
                name=wanted,
                other=clashes[0],
            )
        )
    return wanted
