"""Where a table's versions are: in the table itself, and in the archive."""

from __future__ import annotations

from collections.abc import Collection

from ...model.history import Branch
from ...model.layout import Table
from ..server.sql import Sql, any_of, joined, name, sql, verbatim
from . import naming
from .catalog import Catalog
from .naming import Membership, own_rows

# A query cannot name a table that does not exist yet, but query_to_xml takes one as text, and runs only once there is
# something to find. In hexadecimal, any value passes through XML. To the planner this part costs next to nothing, so
# the real table keeps its indexes.
_ARCHIVED_LATER = """
    (WITH found AS MATERIALIZED (
         SELECT convert_from(decode(line, 'hex'), 'UTF8')::text[] AS cells
         FROM xmltable('/table/row' PASSING (
                  CASE WHEN (SELECT archived_before FROM {header}) > {since}
                       THEN query_to_xml({query}, false, false, '') END) COLUMNS line text)),
          typed AS MATERIALIZED (SELECT {values} FROM found)
     TABLE typed)"""
_LINES = "SELECT encode(convert_to(ARRAY[{cells}]::text, 'UTF8'), 'hex') AS line FROM {archive} WHERE {seen}"


def all_versions(catalog: Catalog, table: Table, since: int | None = None, *, only_of: Branch | None = None) -> Sql:
    """All versions of a table, for a FROM clause; or at least those that revisions from `since` on can see.

    With `only_of`, at least those that this branch has at `since` itself.
    """
    archived, lasting = (catalog.archived_before or 0) > (since or 0), catalog.lasting_on
    if not archived and not lasting:
        return own_rows(table)
    columns = stored_columns(catalog, table, lasting)
    selects = [
        sql("SELECT {c} FROM {t}", c=joined(name(column) for column, _ in columns), t=own_rows(table, schema))
        for schema in (catalog.stores() if archived else [table.schema])
    ]
    if archived and only_of and only_of.origin is None:
        # The archive's spatial indexes hold trunk's spans.
        span = Membership(only_of).span
        selects[-1] = sql("{archive} WHERE {span} @> {rev}", archive=selects[-1], span=span, rev=since)
    if not archived:
        selects.append(_archived_later(catalog, table, columns, since or 0))
    return sql("({union})", union=joined(selects, " UNION ALL "))


def _archived_later(catalog: Catalog, table: Table, columns: list[tuple[str, str]], since: int) -> Sql:
    """The versions that an archive will have taken from the table by the time that the query runs."""
    ends = (Membership(branch).end for branch in catalog.lasting_on if branch.prefix)
    lines = sql(
        _LINES,
        cells=joined(sql("{column}::text", column=name(column)) for column, _ in columns),
        archive=name(naming.archive_schema(catalog.name), table.name),
        seen=any_of(sql("{end} >= {since}", end=end, since=since) for end in ends),
    )
    return sql(
        _ARCHIVED_LATER,
        header=catalog.own("versioning_repository"),
        since=since,
        query=catalog.session.text(lines),
        values=joined(
            sql("cells[{n}]::{type} AS {column}", n=n, type=verbatim(type_name), column=name(column))
            for n, (column, type_name) in enumerate(columns, 1)
        ),
    )


def stored_columns(catalog: Catalog, table: Table, branches: Collection[Branch] = ()) -> list[tuple[str, str]]:
    """The name and type of every column of the real table; given `branches`, without those of the others."""
    columns = [(column.name, column.type) for column in table.columns + table.dropped]
    columns += [("versioning_id", "bigint"), ("versioning_feature", "bigint")]
    for branch in branches or catalog.all_branches.values():
        columns += zip(naming.branch_columns(branch.prefix), naming.COLUMN_TYPES) if branch.prefix else []
    return columns
