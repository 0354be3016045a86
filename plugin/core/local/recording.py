"""Triggers on the tables themselves: the guard, the record of each edit, and what must follow the live rows.

A feature's live record keeps its `versioning_fid` for ever, because QGIS addresses it by that. When it is
first edited or deleted, its version from the server moves to `-versioning_fid`. A live record that differs from
the server has a negative `versioning_id`. Pending changes are thus found without a scan.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..model.layout import Column
from ..model.text import tr
from .copy import BASE, EDITING, IDLE, WRITING
from .fields import Fault
from .naming import LocalTable
from .sql import Sql, all_of, joined, name, sql

EVENTS = ("INSERT", "UPDATE", "DELETE")


def trigger(trigger_name: Sql, event: Sql, on: Sql, when: Sql | None, body: Iterable[Sql]) -> Sql:
    return sql(
        "CREATE TRIGGER {name} {event} ON {on} {when} BEGIN\n{body};\nEND",
        name=trigger_name,
        event=event,
        on=on,
        when=sql("WHEN {when}", when=when) if when else sql(""),
        body=joined(body, ";\n"),
    )


def refusal(message: str) -> Sql:
    # After ABORT, QGIS keeps its transaction open, and every later save reports success and is lost.
    return sql("RAISE(ROLLBACK, {message})", message=message)


def refuse(found: list[Fault], source: Sql) -> Sql:
    """A statement that refuses the edit for the first fault that holds on a FROM and WHERE clause."""
    cases = [sql("WHEN {c} THEN {refusal}", c=fault.condition, refusal=refusal(fault.message)) for fault in found]
    return sql("SELECT CASE {cases} END FROM {source}", cases=joined(cases, "\n"), source=source)


def edited(local: LocalTable, these: Iterable[Column] | None = None) -> Sql:
    """For an UPDATE trigger: the user changed these columns of a live record."""
    return sql(
        "{writing} = {editing} AND OLD.versioning_fid > 0 AND NOT {same}",
        writing=WRITING,
        editing=EDITING,
        same=local.same("OLD", "NEW", these),
    )


def deleted() -> Sql:
    """For a DELETE trigger: the user deleted a live record."""
    return sql("{writing} = {editing} AND OLD.versioning_fid > 0", writing=WRITING, editing=EDITING)


def triggers(local: LocalTable) -> list[Sql]:
    following = [step for column in local.table.geometries for step in _spatial_index(local, column)]
    return [*_guards(local), *(_history(local) if local.table.versioned else ()), *following, *_mirror(local)]


def _guards(local: LocalTable) -> list[Sql]:
    message = tr("{table} is Geostrata's own record. Edit {view} instead.", table=local.name, view=local.view_name)
    return [
        trigger(
            local.own(f"guard_{event.lower()}"),
            Sql(f"BEFORE {event}"),
            local.base,
            sql("{writing} = {idle}", writing=WRITING, idle=IDLE),
            [sql("SELECT {refusal}", refusal=refusal(message))],
        )
        for event in EVENTS
    ]


def _history(local: LocalTable) -> list[Sql]:
    parts = {
        "t": local.base,
        "id": local.id,
        "base": BASE,
        "begin": local.begin,
        "end": local.end,
        "parent": local.parent,
        "child": local.child,
        "columns": local.columns(),
        "old": local.columns("OLD"),
        "same": local.same("b", "n"),
    }
    set_aside = """
        INSERT INTO {t} (versioning_fid, versioning_feature, versioning_id, versioning_curves,
                         {begin}, {end}, {child}, {columns})
        SELECT -OLD.versioning_fid, OLD.versioning_feature, OLD.versioning_id, OLD.versioning_curves,
               OLD.{begin}, {base}, {successor}, {old}
        WHERE OLD.versioning_id > 0 AND NOT EXISTS (SELECT 1 FROM {t} WHERE versioning_fid = -OLD.versioning_fid)"""
    mark = """
        UPDATE {t} SET versioning_id = -versioning_fid, {begin} = {base} + 1, {parent} = versioning_id
        WHERE versioning_fid = OLD.versioning_fid AND versioning_id > 0"""
    unmark = """
        UPDATE {t} SET (versioning_id, {begin}, {parent}) = (
            SELECT versioning_id, {begin}, NULL FROM {t} WHERE versioning_fid = -OLD.versioning_fid)
        WHERE versioning_fid = OLD.versioning_fid AND OLD.versioning_id < 0 AND EXISTS (
            SELECT 1 FROM {t} b, {t} n WHERE b.versioning_fid = -OLD.versioning_fid
            AND n.versioning_fid = OLD.versioning_fid AND b.versioning_gone IS NULL AND {same})"""
    unmarked = sql("(SELECT versioning_id FROM {t} WHERE versioning_fid = OLD.versioning_fid) > 0", **parts)
    agreed = "DELETE FROM versioning_conflicts WHERE table_id = {id} AND fid = OLD.versioning_fid AND {when}"
    gone = sql("(SELECT versioning_gone FROM {t} WHERE versioning_fid = -OLD.versioning_fid)", **parts)
    return [
        # Before, not after: a cascade may reach this very record first.
        trigger(
            local.own("keep_base"),
            sql("BEFORE UPDATE OF {columns}", **parts),
            local.base,
            all_of([sql("OLD.versioning_id > 0"), edited(local)]),
            [sql(set_aside, successor=sql("-OLD.versioning_fid"), **parts)],
        ),
        trigger(
            local.own("record_update"),
            sql("AFTER UPDATE OF {columns}", **parts),
            local.base,
            edited(local),
            [
                sql(mark, **parts),
                sql(unmark, **parts),
                sql("DELETE FROM {t} WHERE versioning_fid = -OLD.versioning_fid AND {when}", when=unmarked, **parts),
                sql(agreed, when=unmarked, **parts),
            ],
        ),
        trigger(
            local.own("record_delete"),
            sql("AFTER DELETE"),
            local.base,
            deleted(),
            [
                sql("UPDATE {t} SET {child} = NULL WHERE versioning_fid = -OLD.versioning_fid", **parts),
                sql(set_aside, successor=None, **parts),
                sql(agreed, when=gone, **parts),
            ],
        ),
    ]


def _spatial_index(local: LocalTable, column: Column) -> list[Sql]:
    """Keep the R-tree, and the count and extent that QGIS reads on opening, true for the live records.

    SpatiaLite's own triggers would index old versions too, and they refuse with ABORT.
    """
    parts = {
        "rtree": name(local.rtree(column)),
        "old": local.column(column, "OLD"),
        "new": local.column(column, "NEW"),
        "these": sql(
            "view_name = lower({v}) AND view_geometry = lower({g})",
            v=local.view_name,
            g=local.names[column.id],
        ),
    }
    remove = sql("DELETE FROM {rtree} WHERE pkid = OLD.versioning_fid", **parts)
    add = sql(
        """INSERT INTO {rtree} SELECT NEW.versioning_fid, MbrMinX({new}), MbrMaxX({new}), MbrMinY({new}), MbrMaxY({new})
           WHERE MbrMinX({new}) <= MbrMaxX({new}) AND MbrMinY({new}) <= MbrMaxY({new})""",
        **parts,
    )
    bounds = [
        sql(
            "{bound} = coalesce(CASE WHEN row_count THEN {wider}({bound}, {of}({new})) ELSE {of}({new}) END, {bound})",
            bound=Sql(f"extent_{wider}_{axis}"),
            wider=Sql(wider),
            of=Sql(f"Mbr{wider}{axis}"),
            **parts,
        )
        for wider in ("min", "max")
        for axis in "xy"
    ]
    statistics = "UPDATE views_geometry_columns_statistics SET {settings} WHERE {these}"

    def counted(step: int, *settings: Sql) -> Sql:
        return sql(statistics, settings=joined([sql("row_count = row_count + {n}", n=step), *settings]), **parts)

    moved = sql("OLD.versioning_fid > 0 AND {old} IS NOT {new}", **parts)
    cases = [
        ("insert", sql("AFTER INSERT"), sql("NEW.versioning_fid > 0"), [add, counted(1, *bounds)]),
        (
            "update",
            sql("AFTER UPDATE OF {c}", c=local.column(column)),
            moved,
            [remove, add, counted(0, *bounds)],
        ),
        ("delete", sql("AFTER DELETE"), sql("OLD.versioning_fid > 0"), [remove, counted(-1)]),
    ]
    return [
        trigger(local.own(f"index_{column.id}_{n}"), event, local.base, when, body) for n, event, when, body in cases
    ]


def _mirror(local: LocalTable) -> list[Sql]:
    if not local.mirrored:
        return []
    parts = {"t": local.base, "mirror": local.view, "columns": local.columns(), "new": local.columns("NEW")}
    # The update reads the table, not NEW, which is out of date once a cascade has reached the same record.
    cases = [
        (
            "AFTER INSERT",
            "NEW",
            "INSERT INTO {mirror} (versioning_fid, {columns}) VALUES (NEW.versioning_fid, {new})",
        ),
        (
            "AFTER UPDATE OF {columns}",
            "NEW",
            """UPDATE {mirror} SET ({columns}) = (SELECT {columns} FROM {t} WHERE versioning_fid = NEW.versioning_fid)
               WHERE versioning_fid = NEW.versioning_fid""",
        ),
        ("AFTER DELETE", "OLD", "DELETE FROM {mirror} WHERE versioning_fid = OLD.versioning_fid"),
    ]
    return [
        trigger(
            local.own(f"mirror_{n}"),
            sql(event, **parts),
            local.base,
            Sql(f"{row}.versioning_fid > 0"),
            [sql(step, **parts)],
        )
        for n, (event, row, step) in enumerate(cases)
    ]
