"""Triggers on the tables themselves: the guards, and the record of each edit.

A feature's live record keeps its `versioning_fid` for ever, because QGIS addresses it by that. When it is
first edited or deleted, its version from the server moves to `-versioning_fid`. A live record that differs from
the server has a negative `versioning_id`. Pending changes are thus found without a scan.
"""

from __future__ import annotations

from collections.abc import Iterable

from ...model.layout import Column
from ...model.text import tr
from ..file.local_copy import BASE, EDITING, IDLE, WRITING
from ..file.naming import LocalTable
from ..file.sql import Sql, all_of, joined, sql
from .column_types import Fault
from .definitions import Definition, trigger

EVENTS = ("INSERT", "UPDATE", "DELETE")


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


def triggers(local: LocalTable) -> list[Definition]:
    history = _history(local) if local.table.versioned else []
    return [*_guards(local), *history, *(_strictness(local) if local.table.strict else [])]


def _guards(local: LocalTable) -> list[Definition]:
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


def _history(local: LocalTable) -> list[Definition]:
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
        # It sorts after the ids of the features that have been added so far.
        "moment": sql("(SELECT printf('%012d %.8f', last_fid, julianday('now')) FROM versioning_state)"),
    }
    set_aside = """
        INSERT INTO {t} (versioning_fid, versioning_feature, versioning_id, versioning_curves,
                         {begin}, {end}, versioning_unset, {child}, {columns})
        {source}"""
    old = "-OLD.versioning_fid, OLD.versioning_feature, OLD.versioning_id, OLD.versioning_curves, OLD.{begin}, {base}"
    old += ", {moment}"
    first = sql(
        "OLD.versioning_id > 0 AND NOT EXISTS (SELECT 1 FROM {t} WHERE versioning_fid = -OLD.versioning_fid)", **parts
    )
    # SQLite passes a SELECT through a temporary table, which costs more than the write.
    replaced = sql("VALUES (" + old + ", -OLD.versioning_fid, {old})", **parts)
    removed = sql("SELECT " + old + ", NULL, {old} WHERE {first}", first=first, **parts)
    mark = """
        UPDATE {t} SET versioning_id = -versioning_fid, {begin} = {base} + 1, {parent} = versioning_id
        WHERE versioning_fid = OLD.versioning_fid AND versioning_id > 0"""
    as_before = """
        EXISTS (SELECT 1 FROM {t} b, {t} n WHERE b.versioning_fid = -{fid} AND n.versioning_fid = {fid}
                AND b.versioning_gone IS NULL AND {same})"""
    agreed = "DELETE FROM versioning_conflicts WHERE table_id = {id} AND fid = {fid} AND {when}"
    gone = sql("(SELECT versioning_gone FROM {t} WHERE versioning_fid = -OLD.versioning_fid)", **parts)
    old_fid, new_fid = Sql("OLD.versioning_fid"), Sql("NEW.versioning_fid")

    def unmarked(fid: Sql, when: object) -> list[Sql]:
        """Make a record clean again `when` it equals the server's version."""
        unmark = """
            UPDATE {t} SET (versioning_id, {begin}, {parent}) = (
                SELECT versioning_id, {begin}, NULL FROM {t} WHERE versioning_fid = -{fid})
            WHERE versioning_fid = {fid} AND {when}"""
        clean = sql("(SELECT versioning_id > 0 FROM {t} WHERE versioning_fid = {fid})", fid=fid, **parts)
        return [
            sql(unmark, fid=fid, when=when, **parts),
            sql("DELETE FROM {t} WHERE versioning_fid = -{fid} AND {clean}", fid=fid, clean=clean, **parts),
            sql(agreed, fid=fid, when=clean, **parts),
        ]

    returned = """
        NEW.versioning_fid > 0 AND {writing} = {editing}
        AND EXISTS (SELECT 1 FROM {t} WHERE versioning_fid = -NEW.versioning_fid)"""
    inherit = """
        UPDATE {t} SET (versioning_feature, versioning_curves, versioning_unset, {parent}) = (
            SELECT versioning_feature, versioning_curves, NULL, versioning_id
            FROM {t} WHERE versioning_fid = -NEW.versioning_fid)
        WHERE versioning_fid = NEW.versioning_fid"""
    return [
        # Before, not after: a cascade may reach this very record first.
        trigger(
            local.own("keep_base"),
            sql("BEFORE UPDATE OF {columns}", **parts),
            local.base,
            all_of([edited(local), first]),
            [sql(set_aside, source=replaced, **parts)],
        ),
        trigger(
            local.own("record_update"),
            sql("AFTER UPDATE OF {columns}", **parts),
            local.base,
            all_of([sql("OLD.versioning_id > 0"), edited(local)]),
            [sql(mark, **parts)],
        ),
        trigger(
            local.own("record_undo"),
            sql("AFTER UPDATE OF {columns}", **parts),
            local.base,
            all_of([sql("OLD.versioning_id < 0"), edited(local), sql(as_before, fid=old_fid, **parts)]),
            unmarked(old_fid, when=True),
        ),
        # A feature that was deleted and is inserted again with its key gets its old id.
        trigger(
            local.own("record_return"),
            sql("AFTER INSERT"),
            local.base,
            sql(returned, writing=WRITING, editing=EDITING, **parts),
            [
                sql(inherit, **parts),
                sql("UPDATE {t} SET {child} = versioning_fid WHERE versioning_fid = -NEW.versioning_fid", **parts),
                *unmarked(new_fid, when=sql(as_before, fid=new_fid, **parts)),
            ],
        ),
        trigger(
            local.own("record_delete"),
            sql("AFTER DELETE"),
            local.base,
            deleted(),
            [
                sql(
                    """UPDATE {t} SET {child} = NULL, versioning_unset = {moment}
                       WHERE versioning_fid = -OLD.versioning_fid""",
                    **parts,
                ),
                sql(set_aside, source=removed, **parts),
                sql(agreed, fid=old_fid, when=gone, **parts),
            ],
        ),
    ]


def _strictness(local: LocalTable) -> list[Definition]:
    message = tr("{table} is strict: a committed feature is read-only. Make a new edition.", table=local.table.name)
    body, committed = [sql("SELECT {refusal}", refusal=refusal(message))], sql("OLD.versioning_id > 0")
    update = sql("BEFORE UPDATE OF {columns}", columns=local.columns())
    return [
        trigger(local.own("strict_update"), update, local.base, all_of([committed, edited(local)]), body),
        trigger(local.own("strict_delete"), sql("BEFORE DELETE"), local.base, all_of([committed, deleted()]), body),
    ]
