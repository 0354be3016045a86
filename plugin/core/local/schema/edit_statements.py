"""The statements that write one table's part of an edit, and that refuse what breaks a rule."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...model import checks, subtypes
from ...model.layout import Column, Fill, Kind, Rule, RuleKind, Table
from ...model.text import listing, tr
from ..file.local_copy import BASE, LocalCopy
from ..file.local_link import LocalLink
from ..file.naming import LocalTable
from ..file.records import is_deleted_here, on_either_side, unset_mark
from ..file.sql import Sql, all_of, any_of, joined, sql
from . import column_types, link_rules
from .column_types import Fault
from .table_triggers import refuse

_NEW_FID = Sql("(SELECT last_fid FROM versioning_state)")
_REACHED = "(SELECT fid FROM versioning_reached WHERE table_id = {table})"

# A view cannot tell a column that was left out from one set to NULL. A client that gives any `versioning_fid`,
# as Geostrata's layers do, declares that it has filled in the constant defaults itself. A table reports a
# missing key as -1.
_NULL_IS_MEANT = Sql("coalesce(NEW.versioning_fid, -1) <> -1")


def reached_fid(table_id: int) -> Sql:
    """The id that a trigger has noted for a table's record; NULL if it noted none."""
    return sql(_REACHED, table=table_id)


def _inserted_fid(table_id: int) -> Sql:
    return sql("coalesce({earlier}, {new})", earlier=reached_fid(table_id), new=_NEW_FID)


class EditStatements:
    """Writes `table` for an edit of `view`, which is its own view or that of one of its subtypes.

    It checks the record `n` as stored, after SQLite has converted its types.
    """

    def __init__(self, copy: LocalCopy, view: LocalTable, table: Table, all_links: list[LocalLink]) -> None:
        layout = copy.layout
        self._copy, self._table, self._links = copy, table, all_links
        self._chain = subtypes.chain(layout, view.table)
        self.local = copy.tables[table.id]
        names = {f.source.id: view.names[f.column.id] for f in view.fields if f.stored and f.holder.id == table.id}
        keys = zip(subtypes.key_columns(layout, table), subtypes.key_columns(layout, view.table))
        # The table's columns under the names that they have in OLD and NEW.
        self.shown = replace(self.local, names={**names, **{mine: view.names[theirs] for mine, theirs in keys}})
        self._discriminator = table.by_id.get(table.discriminator or 0) if subtypes.children(layout, table) else None
        self._inherited_key = table.key if table is not self._chain[0] else ()
        self.editable = [
            column
            for column in table.columns
            if column.fill is not Fill.COMPUTED and column not in (self._discriminator, *self._inherited_key)
        ]

    def old_fid(self) -> Sql:
        """The id of this table's record of the feature OLD."""
        if len(self._chain) == 1:
            return sql("OLD.versioning_fid")
        key = all_of(
            sql("{a} = {b}", a=self.local.column(c, "k"), b=self.shown.column(c, "OLD")) for c in self._table.key
        )
        return sql(
            "(SELECT k.versioning_fid FROM {t} k WHERE k.versioning_fid > 0 AND {key})", t=self.local.base, key=key
        )

    def note_deleted(self, root: EditStatements) -> Sql:
        """Note the record whose pending deletion freed the key of NEW. The insert brings that feature back.

        A feature cannot change its type, so the chain's last table decides, and must be asked first.
        """
        layout = self._copy.layout
        key = [root._key_value(column) for column in root._table.these(subtypes.key_columns(layout, root._table))]

        def with_key(table: Table, deleted: bool = True) -> Sql:
            local, columns = self._copy.tables[table.id], table.these(subtypes.key_columns(layout, table))
            return sql(
                "FROM {t} k WHERE {side} AND {same}",
                t=local.base,
                side=is_deleted_here(local, "k") if deleted else sql("k.versioning_fid > 0"),
                same=all_of(sql("{c} = {v}", c=local.column(c, "k"), v=value) for c, value in zip(columns, key)),
            )

        rivals = [with_key(root._table, deleted=False), *map(with_key, subtypes.children(layout, self._table))]
        last = self._table is self._chain[-1]
        return sql(
            "INSERT INTO versioning_reached SELECT {id}, -k.versioning_fid {deleted} AND {free} LIMIT 1",
            id=self.local.id,
            deleted=with_key(self._table),
            free=all_of(sql("NOT EXISTS (SELECT 1 {rival})", rival=rival) for rival in rivals)
            if last
            else sql("{fid} IS NOT NULL", fid=reached_fid(self._chain[-1].id)),
        )

    def insert(self) -> list[Sql]:
        local, fid = self.local, _inserted_fid(self.local.id)
        computed = [column for column in self._table.columns if column.fill is Fill.COMPUTED]
        values = {
            **{column: self._first_value(column) for column in self.editable},
            **{column: self._before_deletion(column) for column in computed},
            **self._structural_values(),
        }
        waiting = [
            sql("CASE WHEN {value} IS NULL THEN {mark} ELSE '' END", value=values[column], mark=unset_mark(column))
            for column in self.editable
            if column.fill is Fill.SERVER
        ]
        # A random feature number needs no server, and still names the same feature in a copy of this file.
        insert = sql(
            """INSERT INTO {t} (versioning_fid, versioning_feature, versioning_id, versioning_unset, {begin}, {columns})
               VALUES ({fid}, (random() & 0x3fffffffffffffff) | 0x4000000000000000, -{fid}, {unset}, {base} + 1,
                       {values})""",
            t=local.base,
            fid=fid,
            unset=joined(waiting or [None], " || "),
            begin=local.begin,
            base=BASE,
            columns=local.columns(these=values),
            values=joined(values.values()),
        )
        return [insert, *self._checked(fid, updating=False)]

    def update(self, fid: Sql) -> list[Sql]:
        # SQLite rewrites the index entries of all columns that an UPDATE names, so keys are set only if one changes.
        # They are set together, or a cascade would follow a key that never existed.
        linked = {column for link in self._copy.layout.links_to(self._table) for column in link.target_columns}
        keys = [column for column in self.editable if column in self._table.key or column.id in linked]
        others = [column for column in self.editable if column not in keys]
        writes = [self._write(columns, fid) for columns in (others, keys) if columns]
        return [*writes, *self._checked(fid, updating=True)]

    def _write(self, columns: list[Column], fid: Sql) -> Sql:
        # In a statement over several rows, NEW misses what an earlier row's cascade wrote. Only real edits pass.
        settings = [
            sql(
                "{column} = CASE WHEN {same} THEN {column} ELSE {value} END",
                column=self.local.column(column),
                same=self.shown.same("OLD", "NEW", [column]),
                value=self._tidied(column),
            )
            for column in columns
        ]
        return sql(
            "UPDATE {t} SET {settings} WHERE versioning_fid = {fid} AND NOT {same}",
            t=self.local.base,
            settings=joined(settings),
            fid=fid,
            same=self.shown.same("OLD", "NEW", columns),
        )

    def _structural_values(self) -> dict[Column, Sql]:
        """A subtype's key, which is its root's; and a parent's discriminator, which names its child."""
        layout, root = self._copy.layout, self._copy.tables[self._chain[0].id]
        keys = zip(*(table.these(subtypes.key_columns(layout, table)) for table in (self._table, root.table)))
        values = {
            mine: sql(
                "(SELECT {k} FROM {t} WHERE versioning_fid = {f})",
                k=root.column(theirs),
                t=root.base,
                f=_inserted_fid(root.id),
            )
            for mine, theirs in keys
            if self._inherited_key
        }
        if column := self._discriminator:
            below = self._chain[self._chain.index(self._table) + 1 :]
            values[column] = sql("{name}", name=below[0].name if below else column.constant)
        return values

    def _tidied(self, column: Column) -> Sql:
        return column_types.tidied(column, self.shown.column(column, "NEW"))

    def _before_deletion(self, column: Column) -> Sql:
        """The value that a feature had, if the insert brings one back. What was generated for it once stays."""
        return sql(
            "(SELECT {column} FROM {t} WHERE versioning_fid = -{fid})",
            column=self.local.column(column),
            t=self.local.base,
            fid=reached_fid(self.local.id),
        )

    def _key_value(self, column: Column) -> Sql:
        return self._first_value(column) if column.fill is Fill.CONSTANT else self._tidied(column)

    def _first_value(self, column: Column) -> Sql:
        value, before = self._tidied(column), self._before_deletion(column)
        if column.fill is Fill.SERVER:
            return sql("coalesce({value}, {before})", value=value, before=before)
        if column.fill is Fill.CONSTANT:
            return sql(
                "coalesce({value}, CASE WHEN {required} OR NOT {meant} THEN {constant} END)",
                value=value,
                required=column.required,
                meant=_NULL_IS_MEANT,
                constant=column_types.constant(column),
            )
        if column.fill is Fill.RANDOM_UUID:
            made = sql("CreateUUID()")
        elif self._copy.layout.key_origin(self._table, column) == (self._table.id, column.id):
            made = self._provisional(column)
            # Only a new feature has its provisional numbers replaced by the commit.
            value = sql("coalesce(CASE WHEN {v} GLOB '-[0-9]*' THEN {before} END, {v})", v=value, before=before)
        else:
            return value
        # Splitting or pasting a feature in QGIS copies its key.
        rules = [
            r for r in self._table.plain_rules if column.id in r.columns and set(r.columns) <= set(self.shown.names)
        ]
        copied = any_of(self._taken(rule, self.shown, "NEW", sql("1")) for rule in rules)
        return sql(
            "CASE WHEN {given} IS NULL OR {copied} THEN coalesce({before}, {made}) ELSE {value} END",
            given=self._tidied(column),
            copied=copied,
            before=before,
            made=made,
            value=value,
        )

    def _provisional(self, column: Column) -> Sql:
        if column.kind is not Kind.INTEGER or not any(rule.columns[0] == column.id for rule in self._table.plain_rules):
            return sql("-{fid}", fid=_NEW_FID)
        return sql(
            """CASE WHEN EXISTS (SELECT 1 FROM {t} t WHERE {taken})
                    THEN (SELECT min(lowest) - 1 FROM (
                              SELECT min({column}) AS lowest FROM {t} WHERE versioning_fid > 0
                              UNION ALL SELECT min({column}) FROM {t} WHERE versioning_fid < 0))
                    ELSE -{fid} END""",
            t=self.local.base,
            taken=on_either_side("t", sql("{column} = -{fid}", column=self.local.column(column), fid=_NEW_FID)),
            column=self.local.column(column),
            fid=_NEW_FID,
        )

    def _taken(self, rule: Rule, named: LocalTable, row: str, also: Sql) -> Sql:
        """Whether a live record `o` has the values of `row` in a unique rule's columns."""
        test = "{a} IS {b}" if rule.nulls_equal else "{a} = {b}"
        equal = [
            sql(test, a=self.local.column(c, "o"), b=named.column(c, row)) for c in self._table.these(rule.columns)
        ]
        same = all_of([*equal, also])
        return sql("EXISTS (SELECT 1 FROM {t} o WHERE o.versioning_fid > 0 AND {same})", t=self.local.base, same=same)

    def own_faults(self, *, updating: bool) -> list[tuple[Sequence[Column], Fault]]:
        """What can be wrong with the record `n` by itself, each with the columns that it concerns."""
        fields = [([column], f) for column in self.editable for f in self._field_faults(column, updating=updating)]
        return [*fields, *self._rule_faults(rule for rule in self._table.rules if rule.kind is RuleKind.CHECK)]

    def _rule_faults(self, rules: Iterable[Rule]) -> list[tuple[Sequence[Column], Fault]]:
        return [(self._table.these(rule.columns), fault) for rule in rules if (fault := self._rule_fault(rule))]

    def _checked(self, fid: Sql, *, updating: bool) -> list[Sql]:
        """Fields, then rules across fields, then links. An edit answers only for the columns that it changes."""
        found = self.own_faults(updating=updating)
        found += self._rule_faults(rule for rule in self._table.rules if rule.kind is not RuleKind.CHECK)
        for link in self._links:
            if link.source.id == self._table.id and (fault := link_rules.dangling(self._copy, link)):
                found.append((link.columns, fault))
            if updating and link.target.id == self._table.id and (fault := link_rules.abandoned(link, self.shown)):
                found.append((link.keys, fault))
        faults = [
            Fault(
                sql("{changed} AND ({c})", changed=self._changed(columns) if updating else 1, c=fault.condition),
                fault.message,
            )
            for columns, fault in found
        ]
        return [refuse(faults, sql("{t} n WHERE n.versioning_fid = {f}", t=self.local.base, f=fid))] if faults else []

    def _changed(self, columns: Iterable[Column]) -> Sql:
        shown = [column for column in columns if column.id in self.shown.names]
        return any_of(sql("{a} IS NOT {b}", a=self.local.column(c, "n"), b=self.shown.column(c, "OLD")) for c in shown)

    def _field_faults(self, column: Column, *, updating: bool) -> list[Fault]:
        value = self.local.column(column, "n")
        # A provisional key may be beyond a small integer's range.
        drawn = self._copy.layout.key_sources(self._table, column)
        excused = sql(
            "{v} IS NULL OR {v} GLOB '-[0-9]*' AND {v} NOT GLOB '?*[^0-9]*'" if drawn else "{v} IS NULL", v=value
        )
        found = [
            Fault(sql("NOT ({e}) AND ({f})", e=excused, f=fault.condition), about(self._table, column, fault.message))
            for fault in column_types.faults(column, value)
        ]
        if column.required and (updating or column.fill is not Fill.SERVER):
            found.append(Fault(sql("{value} IS NULL", value=value), about(self._table, column, tr("needs a value."))))
        return found

    def _rule_fault(self, rule: Rule) -> Fault | None:
        table = self._table
        if rule.partition or rule.deferrable:
            return None
        if rule.plain:
            columns = listing([column.name for column in table.these(rule.columns)])
            message = tr("{table}: another feature has the same {columns}.", table=table.name, columns=columns)
            return Fault(self._taken(rule, self.local, "n", sql("o.versioning_fid <> n.versioning_fid")), message)
        if rule.kind is RuleKind.CHECK and rule.condition:
            condition = checks.restated(table, rule.condition, lambda column: self.local.column(column, "n"))
            message = tr(
                "{table}: this breaks the rule {rule}: {condition}.",
                table=table.name,
                rule=rule.name,
                condition=rule.condition,
            )
            return Fault(sql("NOT ({condition})", condition=Sql(condition)), message) if condition else None
        return None


def about(table: Table, column: Column, problem: str) -> str:
    return f"{table.name}: {column.name} {problem}"
