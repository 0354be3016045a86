"""Triggers on the views: they tidy what the user wrote, store it, and refuse what breaks a rule."""

from __future__ import annotations

from ..model import checks
from ..model.layout import Column, Fill, Kind, Rule, RuleKind
from ..model.text import listing, tr
from . import fields, linking
from .copy import BASE, EDITING, IDLE, WRITING, LocalCopy
from .fields import Fault
from .linking import LocalLink
from .naming import LocalTable
from .recording import EVENTS, refusal, refuse, trigger
from .sql import Sql, all_of, any_of, joined, name, sql

_NEW_FID = Sql("(SELECT last_fid FROM versioning_state)")
_OLD_FID = Sql("OLD.versioning_fid")
_DONE = sql("UPDATE versioning_state SET writing = {idle}", idle=IDLE)

# A view cannot tell a column that was left out from one set to NULL. A client that gives any `versioning_fid`,
# as Geostrata's layers do, declares that it has filled in the constant defaults itself. A table reports a
# missing key as -1.
_NULL_IS_MEANT = Sql("coalesce(NEW.versioning_fid, -1) <> -1")


def triggers(copy: LocalCopy, local: LocalTable, all_links: list[LocalLink]) -> list[Sql]:
    if local.table.versioned:
        editor = _Editor(copy, local, all_links)
        bodies = [editor.insert(), editor.update(), editor.delete()]
    else:
        message = tr("{table} is not versioned, so it is read-only here.", table=local.table.name)
        bodies = [[sql("SELECT {refusal}", refusal=refusal(message))]] * len(EVENTS)
    made = [_on_view(local, event.lower(), Sql(event), body) for event, body in zip(EVENTS, bodies)]
    if local.table.versioned:
        made += [_null_was_chosen(local, column) for column in local.table.columns if column.fill is Fill.SERVER]
    for view in {drawing.view for drawing in local.drawings()} - {local.view_name}:
        made += _forwarding(local, view)
    return made


def unset_mark(column: Column) -> str:
    """How `versioning_unset` notes that a new record leaves this column to the server's default."""
    return f"[{column.id}]"


def _on_view(local: LocalTable, purpose: str, event: Sql, body: list[Sql], *, last: bool = True) -> Sql:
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
        count=len(local.table.columns) + 1,
    )
    return trigger(
        local.own(f"edit_{purpose}"),
        sql("BEFORE {event}", event=event),
        local.view,
        sql("{writing} = {idle}", writing=WRITING, idle=IDLE),
        [widened, *body, sql("SELECT RAISE(IGNORE)")] if last else body,
    )


def _null_was_chosen(local: LocalTable, column: Column) -> Sql:
    """Naming a column in an UPDATE ends its wait for a default. Made last, this trigger fires first."""
    step = sql(
        """UPDATE {t} SET versioning_unset = replace(versioning_unset, {mark}, '')
           WHERE versioning_fid = OLD.versioning_fid AND versioning_unset IS NOT NULL""",
        t=local.base,
        mark=unset_mark(column),
    )
    body = [sql("UPDATE versioning_state SET writing = {editing}", editing=EDITING), step, _DONE]
    return _on_view(local, f"set_{column.id}", sql("UPDATE OF {c}", c=local.column(column)), body, last=False)


def _forwarding(local: LocalTable, view: str) -> list[Sql]:
    """Pass edits of one family of a mixed layer on to the table's own view."""
    parts = {"view": local.view, "columns": local.columns(), "new": local.columns("NEW")}
    steps = (
        "INSERT INTO {view} (versioning_fid, {columns}) VALUES (NEW.versioning_fid, {new})",
        """UPDATE {view} SET (versioning_fid, {columns}) = (NEW.versioning_fid, {new})
           WHERE versioning_fid = OLD.versioning_fid""",
        "DELETE FROM {view} WHERE versioning_fid = OLD.versioning_fid",
    )
    return [
        trigger(
            name(f"{view}_{event.lower()}"),
            Sql(f"INSTEAD OF {event}"),
            name(view),
            None,
            [sql(step, **parts)],
        )
        for event, step in zip(EVENTS, steps)
    ]


class _Editor:
    """The statements that edit one table. They check the record `n` as stored, after SQLite converted its types."""

    def __init__(self, copy: LocalCopy, local: LocalTable, all_links: list[LocalLink]) -> None:
        self._copy, self._local, self._links = copy, local, all_links
        self._table = local.table
        self._written = [column for column in local.table.columns if column.fill is not Fill.COMPUTED]

    def insert(self) -> list[Sql]:
        local = self._local
        waiting = [
            sql(
                "CASE WHEN {value} IS NULL THEN {mark} ELSE '' END",
                value=self._tidied(column),
                mark=unset_mark(column),
            )
            for column in self._written
            if column.fill is Fill.SERVER
        ]
        # A random feature number needs no server, and still names the same feature in a copy of this file.
        insert = sql(
            """INSERT INTO {t} (versioning_fid, versioning_feature, versioning_id, versioning_unset, {begin}, {columns})
               VALUES ({fid}, (random() & 0x3fffffffffffffff) | 0x4000000000000000, -{fid}, {unset}, {base} + 1,
               {values})""",
            t=local.base,
            fid=_NEW_FID,
            unset=joined(waiting or [None], " || "),
            begin=local.begin,
            base=BASE,
            columns=local.columns(these=self._written),
            values=joined(map(self._first_value, self._written)),
        )
        begin = sql("UPDATE versioning_state SET writing = {editing}, last_fid = last_fid + 1", editing=EDITING)
        return [begin, insert, *self._checked(_NEW_FID, updating=False), _DONE]

    def update(self) -> list[Sql]:
        local = self._local
        fixed = [Fault(sql("NEW.versioning_fid IS NOT OLD.versioning_fid"), tr("versioning_fid cannot be edited."))]
        fixed += [
            Fault(
                sql("NOT {same}", same=local.same("OLD", "NEW", [column])),
                self._about(column, tr("is computed by the server.")),
            )
            for column in self._table.columns
            if column.fill is Fill.COMPUTED
        ]
        # In a statement over several rows, NEW misses what an earlier row's cascade wrote. Only real edits pass.
        settings = [
            sql(
                "{column} = CASE WHEN {same} THEN {column} ELSE {value} END",
                column=local.column(column),
                same=local.same("OLD", "NEW", [column]),
                value=self._tidied(column),
            )
            for column in self._written
        ]
        return [
            refuse(fixed, sql("versioning_state")),
            sql("UPDATE versioning_state SET writing = {editing}", editing=EDITING),
            sql(
                "UPDATE {t} SET {settings} WHERE versioning_fid = {fid}",
                t=local.base,
                settings=joined(settings),
                fid=_OLD_FID,
            ),
            *self._checked(_OLD_FID, updating=True),
            _DONE,
        ]

    def delete(self) -> list[Sql]:
        begin = sql("UPDATE versioning_state SET writing = {editing}", editing=EDITING)
        return [begin, *linking.deletion(self._local, _OLD_FID, self._links), _DONE]

    def _tidied(self, column: Column) -> Sql:
        return fields.tidied(column, self._local.column(column, "NEW"))

    def _first_value(self, column: Column) -> Sql:
        value = self._tidied(column)
        if column.fill is Fill.CONSTANT:
            constant = fields.tidied(column, sql("{constant}", constant=column.constant))
            return sql(
                "coalesce({value}, CASE WHEN {required} OR NOT {meant} THEN {constant} END)",
                value=value,
                required=column.required,
                meant=_NULL_IS_MEANT,
                constant=constant,
            )
        if column.fill is Fill.RANDOM_UUID:
            made = sql("CreateUUID()")
        elif self._copy.layout.key_origin(self._table, column) == (self._table.id, column.id):
            made = self._provisional(column)
        else:
            return value
        # Splitting or pasting a feature in QGIS copies its key.
        copied = any_of(
            self._taken(rule, "NEW", sql("1")) for rule in self._table.plain_rules if column.id in rule.columns
        )
        return sql(
            "CASE WHEN {value} IS NULL OR {copied} THEN {made} ELSE {value} END",
            value=value,
            copied=copied,
            made=made,
        )

    def _provisional(self, column: Column) -> Sql:
        if column.kind is not Kind.INTEGER or not any(rule.columns[0] == column.id for rule in self._table.plain_rules):
            return sql("-{fid}", fid=_NEW_FID)
        return sql(
            """CASE WHEN EXISTS (SELECT 1 FROM {t} WHERE {column} = -{fid})
                    THEN (SELECT min({column}) - 1 FROM {t}) ELSE -{fid} END""",
            t=self._local.base,
            column=self._local.column(column),
            fid=_NEW_FID,
        )

    def _taken(self, rule: Rule, row: str, also: Sql) -> Sql:
        """Whether a live record `o` has the values of `row` in a unique rule's columns."""
        local, test = self._local, "{a} IS {b}" if rule.nulls_equal else "{a} = {b}"
        equal = [sql(test, a=local.column(c, "o"), b=local.column(c, row)) for c in self._table.these(rule.columns)]
        return sql(
            "EXISTS (SELECT 1 FROM {t} o WHERE o.versioning_fid > 0 AND {same})",
            t=local.base,
            same=all_of([*equal, also]),
        )

    def _checked(self, fid: Sql, *, updating: bool) -> list[Sql]:
        """Fields, then rules across fields, then links. An edit answers only for the columns that it changes."""

        def touching(columns: tuple[Column, ...], fault: Fault) -> Fault:
            changed = [sql("NOT {same}", same=self._local.same("n", "OLD", columns))] if updating else []
            return Fault(all_of([*changed, sql("({condition})", condition=fault.condition)]), fault.message)

        found = [touching((c,), fault) for c in self._written for fault in self._field_faults(c, updating=updating)]
        for rule in sorted(self._table.rules, key=lambda rule: rule.kind is not RuleKind.CHECK):
            if fault := self._rule_fault(rule):
                found.append(touching(self._table.these(rule.columns), fault))
        found += linking.faults(self._copy, self._local, self._links, updating=updating)
        return (
            [refuse(found, sql("{t} n WHERE n.versioning_fid = {fid}", t=self._local.base, fid=fid))] if found else []
        )

    def _field_faults(self, column: Column, *, updating: bool) -> list[Fault]:
        value = self._local.column(column, "n")
        # A provisional key may be beyond a small integer's range.
        drawn = self._copy.layout.key_origin(self._table, column)
        excused = sql(
            "{v} IS NULL OR {drawn} AND {v} GLOB '-[0-9]*' AND {v} NOT GLOB '?*[^0-9]*'",
            v=value,
            drawn=bool(drawn),
        )
        found = [
            Fault(
                sql("NOT ({excused}) AND ({fault})", excused=excused, fault=fault.condition),
                self._about(column, fault.message),
            )
            for fault in fields.faults(column, value)
        ]
        if column.required and (updating or column.fill is not Fill.SERVER):
            found.append(Fault(sql("{value} IS NULL", value=value), self._about(column, tr("needs a value."))))
        return found

    def _rule_fault(self, rule: Rule) -> Fault | None:
        table = self._table
        if rule.partition or rule.deferrable:
            return None
        if rule.plain:
            columns = listing([column.name for column in table.these(rule.columns)])
            message = tr("{table}: another feature has the same {columns}.", table=table.name, columns=columns)
            return Fault(self._taken(rule, "n", sql("o.versioning_fid <> n.versioning_fid")), message)
        if rule.kind is RuleKind.CHECK and rule.condition:
            condition = checks.restated(table, rule.condition, lambda column: self._local.column(column, "n"))
            message = tr(
                "{table}: this breaks the rule {rule}: {condition}.",
                table=table.name,
                rule=rule.name,
                condition=rule.condition,
            )
            return Fault(sql("NOT ({condition})", condition=Sql(condition)), message) if condition else None
        return None

    def _about(self, column: Column, problem: str) -> str:
        return f"{self._table.name}: {column.name} {problem}"
