"""Triggers on the views: they pass each edit on to the tables that hold the feature."""

from __future__ import annotations

from collections.abc import Sequence

from ...model import subtypes
from ...model.layout import Column, Fill
from ...model.text import tr
from ..file.local_copy import EDITING, IDLE, WRITING, LocalCopy
from ..file.local_link import LocalLink
from ..file.naming import FID, LocalTable
from ..file.records import unset_mark
from ..file.sql import Sql, joined, name, sql
from . import link_rules
from .column_types import Fault
from .definitions import Definition, trigger
from .edit_statements import EditStatements, about, reached_fid
from .table_triggers import EVENTS, refusal, refuse

_BEGIN = sql("UPDATE versioning_state SET writing = {editing}", editing=EDITING)
_DONE = sql("UPDATE versioning_state SET writing = {idle}", idle=IDLE)
_FORGET = sql("DELETE FROM versioning_reached")


def triggers(copy: LocalCopy, local: LocalTable, all_links: list[LocalLink]) -> list[Definition]:
    if not local.table.versioned:
        message = tr("{table} is not versioned, so it is read-only here.", table=local.table.name)
        return [_on_view(local, e.lower(), Sql(e), [sql("SELECT {refusal}", refusal=refusal(message))]) for e in EVENTS]
    levels = [EditStatements(copy, local, table, all_links) for table in subtypes.chain(copy.layout, local.table)]
    bodies = (
        _insert(local, levels),
        _update(local, levels),
        [_BEGIN, *link_rules.deletion(levels[0].local, levels[0].old_fid(), all_links)],
    )
    made = [_on_view(local, event.lower(), Sql(event), [*body, _DONE]) for event, body in zip(EVENTS, bodies)]
    made += [
        _null_was_chosen(local, level, column)
        for level in levels
        for column in level.editable
        if column.fill is Fill.SERVER
    ]
    for view in sorted({drawing.view for drawing in local.drawings()} - {local.view_name}):
        made += _forwarding(local, view)
    return made


def _insert(local: LocalTable, levels: list[EditStatements]) -> list[Sql]:
    opening = sql("{begin}, last_fid = last_fid + 1", begin=_BEGIN)
    inserts = [step for level in levels for step in level.insert()]
    if not local.table.key:
        return [opening, *inserts]
    return [opening, *(level.note_deleted(levels[0]) for level in reversed(levels)), *inserts, _FORGET]


def _update(local: LocalTable, levels: list[EditStatements]) -> list[Sql]:
    fixed = [Fault(sql("NEW.versioning_fid IS NOT OLD.versioning_fid"), tr("versioning_fid cannot be edited."))]
    for field in local.fields:
        changed = sql("NOT {same}", same=local.same("OLD", "NEW", [field.column]))
        if field.column.fill is Fill.COMPUTED:
            fixed.append(Fault(changed, about(local.table, field.column, tr("is computed, and cannot be edited."))))
        elif field.source.id == field.holder.version:
            fixed.append(
                Fault(changed, about(local.table, field.column, tr("changes only by a release of a new edition.")))
            )
    opening = [refuse(fixed, sql("versioning_state")), _BEGIN]
    if len(levels) == 1:
        return [*opening, *levels[0].update(levels[0].old_fid())]
    # The records are found by a key that the first write may change.
    found = joined(sql("({table}, {fid})", table=level.local.id, fid=level.old_fid()) for level in levels)
    return [
        *opening,
        sql("INSERT INTO versioning_reached VALUES {found}", found=found),
        *(step for level in levels for step in level.update(reached_fid(level.local.id))),
        _FORGET,
    ]


def _on_view(local: LocalTable, purpose: str, event: Sql, body: list[Sql], *, last: bool = True) -> Definition:
    if not local.mirrored:
        return trigger(local.own(f"edit_{purpose}"), sql("INSTEAD OF {event}", event=event), local.view, None, body)
    # IGNORE drops the statement's own write, which makes this an INSTEAD OF trigger on a real table.
    widened = sql(
        "SELECT {refusal} WHERE (SELECT count(*) FROM pragma_table_info({view})) <> {count}",
        refusal=refusal(
            tr(
                "A field was added to {view}, and cannot be kept. Update the working copy to remove it.",
                view=local.view_name,
            )
        ),
        view=local.view_name,
        count=len(local.shown.columns) + 1,
    )
    return trigger(
        local.own(f"edit_{purpose}"),
        sql("BEFORE {event}", event=event),
        local.view,
        sql("{writing} = {idle}", writing=WRITING, idle=IDLE),
        [widened, *body, sql("SELECT RAISE(IGNORE)")] if last else body,
    )


def _null_was_chosen(local: LocalTable, level: EditStatements, column: Column) -> Definition:
    """Naming a column in an UPDATE ends its wait for a default. Made last, this trigger fires first."""
    step = sql(
        """UPDATE {t} SET versioning_unset = replace(versioning_unset, {mark}, '')
           WHERE versioning_fid = {fid} AND versioning_unset IS NOT NULL""",
        t=level.local.base,
        mark=unset_mark(column),
        fid=level.old_fid(),
    )
    event = sql("UPDATE OF {column}", column=level.shown.column(column))
    return _on_view(local, f"set_{level.local.id}_{column.id}", event, [_BEGIN, step, _DONE], last=False)


def _forwarding(local: LocalTable, view: str) -> list[Definition]:
    """Pass edits of one family of a mixed layer on to the table's own view."""

    def step(template: str, columns: Sequence[Column] = ()) -> Sql:
        names, values = ([name(*row, FID), *(local.column(c, *row) for c in columns)] for row in ((), ("NEW",)))
        return sql(template, view=local.view, columns=joined(names), new=joined(values))

    shown = local.shown.columns
    update = "UPDATE {view} SET ({columns}) = ({new}) WHERE versioning_fid = OLD.versioning_fid"
    # An UPDATE that names such a column ends its wait for a default, so it is passed on only if it was named.
    waiting = [column for column in shown if column.fill is Fill.SERVER]
    cases = {
        "insert": (sql("INSERT"), step("INSERT INTO {view} ({columns}) VALUES ({new})", shown)),
        "update": (sql("UPDATE"), step(update, [column for column in shown if column not in waiting])),
        "delete": (sql("DELETE"), step("DELETE FROM {view} WHERE versioning_fid = OLD.versioning_fid")),
        **{f"set_{c.id}": (sql("UPDATE OF {c}", c=local.column(c)), step(update, [c])) for c in waiting},
    }
    return [
        trigger(name(f"{view}_{purpose}"), sql("INSTEAD OF {event}", event=event), name(view), None, [body])
        for purpose, (event, body) in cases.items()
    ]
