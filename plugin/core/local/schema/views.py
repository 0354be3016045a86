"""The `<table>_view` of each table: the query behind it, and the upkeep of a real table that stands in for one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...model import layer_fields, routes
from ...model.layer_fields import Field, Role
from ...model.layout import Step
from ...model.routes import Match, Test
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink
from ..file.naming import LocalTable
from ..file.sql import Sql, all_of, joined, name, sql
from . import column_types
from .definitions import Definition, trigger


def create(copy: LocalCopy, local: LocalTable) -> None:
    parts = {"view": local.view, "query": _query(copy, local)}
    if not local.mirrored:
        copy.db.run(sql("CREATE VIEW {view} AS {query}", **parts))
        return
    columns = joined(
        sql("{name} {type}", name=local.column(c), type=column_types.declared(c)) for c in local.shown.columns
    )
    copy.db.run(
        sql("CREATE TABLE {view} (versioning_fid INTEGER PRIMARY KEY AUTOINCREMENT, {c})", c=columns, **parts),
        sql("INSERT INTO {view} {query}", **parts),
    )


def drop(copy: LocalCopy, local: LocalTable) -> None:
    copy.db.run(sql("DROP TABLE {view}" if local.mirrored else "DROP VIEW {view}", view=local.view))


def widened(copy: LocalCopy, local: LocalTable) -> bool:
    """Whether someone added a field to the real table that stands in for a view."""
    count = sql("SELECT count(*) FROM pragma_table_info({view})", view=local.view_name)
    return local.mirrored and copy.db.value(count) != len(local.shown.columns) + 1


def triggers(copy: LocalCopy, local: LocalTable) -> Iterator[Definition]:
    """Keep a stand-in table equal to the query, whichever of the tables behind it changes."""
    if not local.mirrored:
        return
    parts = {"view": local.view, "query": _query(copy, local), "columns": local.columns(these=local.shown.columns)}
    # This reads the tables, not NEW, which is out of date once a cascade has reached the same record.
    refresh = sql(
        """UPDATE {view} SET ({columns}) = (SELECT {columns}
           FROM ({query} AND r0.versioning_fid = {view}.versioning_fid))""",
        **parts,
    )
    cases = [
        (
            "AFTER INSERT",
            "NEW",
            "INSERT INTO {view} (versioning_fid, {columns}) {query} AND r0.versioning_fid = NEW.versioning_fid",
        ),
        ("AFTER UPDATE OF {own}", "NEW", "{refresh} WHERE versioning_fid = NEW.versioning_fid"),
        ("AFTER DELETE", "OLD", "DELETE FROM {view} WHERE versioning_fid = OLD.versioning_fid"),
    ]
    for number, (event, row, step) in enumerate(cases):
        live, body = Sql(f"{row}.versioning_fid > 0"), [sql(step, refresh=refresh, **parts)]
        yield trigger(local.own(f"mirror_{number}"), sql(event, own=local.columns()), local.base, live, body)

    below = layer_fields.downward(copy.layout, local.table)
    ways = [*(field.steps for field in local.fields), *(steps for _, steps in below)]
    for number, steps in enumerate(dict.fromkeys(way[:length] for way in ways for length in range(1, len(way) + 1))):
        source = _table_at(copy, steps[-1])
        for event, rows in (("INSERT", ["NEW"]), ("UPDATE OF {c}", ["OLD", "NEW"]), ("DELETE", ["OLD"])):
            body = [
                sql("{r} WHERE versioning_fid IN ({f})", r=refresh, f=_reaching(copy, local, steps, row))
                for row in rows
            ]
            purpose, live = f"follow_{number}_{event.split()[0].lower()}", Sql(f"{rows[0]}.versioning_fid > 0")
            yield trigger(local.own(purpose), sql("AFTER " + event, c=source.columns()), source.base, live, body)


def matching(copy: LocalCopy, local: LocalTable, match: Match) -> Sql:
    """A query for the ids, in the table's layer, of the features that meet conditions on related features."""
    to_holder = next(steps for level, steps in routes.upward(copy.layout, local.table) if level.id == local.holder)
    return sql(
        "SELECT {fid} FROM {t} r0 {joins} WHERE r0.versioning_fid > 0 AND {meets}",
        fid=name(f"r{len(to_holder)}", "versioning_fid"),
        t=local.base,
        joins=_joins(copy, to_holder, "r"),
        meets=_meets(copy, match, "r0"),
    )


def _meets(copy: LocalCopy, match: Match, alias: str) -> Sql:
    local = copy.tables[match.table.id]
    # SQLite 3.51.0 turns a bare EXISTS into a join, which loses rows if they are nested. The comparison prevents that.
    related = [
        sql(
            "EXISTS (SELECT 1 FROM {t} {other} WHERE {reached} AND {meets}) = 1",
            t=copy.tables[inner.table.id].base,
            other=name(f"{alias}_"),
            reached=_reached(copy, step, alias, f"{alias}_"),
            meets=_meets(copy, inner, f"{alias}_"),
        )
        for step, inner in match.steps.items()
    ]
    return all_of([*(_test(local.column(test.column, alias), test) for test in match.tests), *related])


def _test(value: Sql, test: Test) -> Sql:
    if test.value is None:
        return sql("{value} {operator}", value=value, operator=Sql(test.operator))
    if test.operator == "~":
        return sql("instr(lower({value}), lower({part})) > 0", value=value, part=test.value)
    typed = column_types.tidied(test.column, sql("{typed}", typed=test.value))
    return sql("{value} {operator} {typed}", value=value, operator=Sql(test.operator), typed=typed)


def _query(copy: LocalCopy, local: LocalTable) -> Sql:
    """The layer's rows. Its own table is `r0`, and where it is a real view, its ancestors are `r1` and so on."""
    # A spatial filter finds rows by the id of the table that holds the geometry, so a view must join that.
    ancestry = list(routes.upward(copy.layout, local.table))[: 1 if local.mirrored else None]
    aliases = {steps: f"r{len(steps)}" for _, steps in ancestry}

    def value(field: Field) -> Sql:
        if field.stored and field.steps in aliases:
            return copy.tables[field.holder.id].column(field.source, aliases[field.steps])
        return _derived(copy, local, field)

    return sql(
        "SELECT {fid} AS versioning_fid, {values} FROM {t} r0 {joins} WHERE r0.versioning_fid > 0",
        fid=name(next(aliases[steps] for level, steps in ancestry if level.id == local.holder), "versioning_fid"),
        values=joined(sql("{v} AS {name}", v=value(field), name=local.column(field.column)) for field in local.fields),
        t=local.base,
        joins=_joins(copy, ancestry[-1][1], "r"),
    )


def _derived(copy: LocalCopy, local: LocalTable, field: Field) -> Sql:
    if field.role is not Role.TYPE:
        return _along(copy, field.steps, copy.tables[field.holder.id].column(field.source, f"d{len(field.steps)}"))
    below = layer_fields.downward(copy.layout, local.table)
    types = [_along(copy, steps, sql("{name}", name=table.name)) for table, steps in below]
    return sql("coalesce({types}, {own})", types=joined(types), own=local.table.name)


def _along(copy: LocalCopy, steps: Sequence[Step], value: Sql) -> Sql:
    """`value` of the row that `steps` lead to from `r0`; the rows on the way are `d1` and so on."""
    return sql(
        "(SELECT {value} FROM {first} d1 {joins} WHERE {reached})",
        value=value,
        first=_table_at(copy, steps[0]).base,
        joins=_joins(copy, steps[1:], "d", 1),
        reached=_reached(copy, steps[0], "r0", "d1"),
    )


def _reaching(copy: LocalCopy, local: LocalTable, steps: Sequence[Step], row: str) -> Sql:
    """A query for the records from which `steps` lead to a trigger's OLD or NEW row."""
    return sql(
        "SELECT u0.versioning_fid FROM {t} u0 {joins} WHERE u0.versioning_fid > 0 AND {reached}",
        t=local.base,
        joins=_joins(copy, steps[:-1], "u"),
        reached=_reached(copy, steps[-1], f"u{len(steps) - 1}", row),
    )


def _joins(copy: LocalCopy, steps: Sequence[Step], stem: str, first: int = 0) -> Sql:
    clauses = []
    for number, step in enumerate(steps, first):
        alias = f"{stem}{number + 1}"
        reached = _reached(copy, step, f"{stem}{number}", alias)
        clauses.append(sql("JOIN {t} {alias} ON {r}", t=_table_at(copy, step).base, alias=name(alias), r=reached))
    return joined(clauses, " ")


def _table_at(copy: LocalCopy, step: Step) -> LocalTable:
    return copy.tables[routes.link_of(copy.layout, step).target if step.forward else step.table]


def _reached(copy: LocalCopy, step: Step, origin: str, alias: str) -> Sql:
    """The condition that `alias` is a live record one step from `origin`."""
    link = LocalLink(copy, routes.link_of(copy.layout, step))
    joins = link.joins(origin, alias) if step.forward else link.joins(alias, origin)
    return sql("{fid} > 0 AND {joins}", fid=name(alias, "versioning_fid"), joins=joins)
