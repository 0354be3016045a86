"""Reading and writing one feature's records: its version from the server, and its live state."""

from __future__ import annotations

import json
import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ...model.geometry import Geometry
from ...model.layout import Column, Fill, Table
from ...model.values import ROW_HEAD, Row, Value, Values, in_transit, key_of, named
from .local_copy import LocalCopy
from .naming import LocalTable
from .sql import Sql, name, sql

# Ends the `versioning_unset` of a record that an ON DELETE action has deleted or unlinked.
REACHED_MARK = "+"


@dataclass(frozen=True)
class Version:
    """A feature as the server has it, or had it until revision `gone` deleted it."""

    id: int
    begin: int
    values: Values
    # Separated by commas: the id of each column that has arcs on the server, and "id:TYPE" for one with a solid.
    curves: str | None = None
    gone: int | None = None

    @classmethod
    def of(cls, table: Table, row: Row) -> Version:
        return cls(row[1], row[2], named(table.columns, row[ROW_HEAD:]), row[3])


@dataclass(frozen=True)
class Record:
    """`base` is None for a feature that was added here. `mine` is None for one that is not shown."""

    fid: int
    feature: int
    base: Version | None
    mine: Values | None
    unset: str | None = None

    @property
    def theirs(self) -> Values | None:
        """The feature on the branch, at the copy's revision."""
        return None if self.base is None or self.base.gone else self.base.values

    @property
    def pending(self) -> bool:
        return self.mine != self.theirs

    @property
    def known(self) -> Values:
        """Its live values, or else its last ones."""
        return self.mine or (self.base.values if self.base else {})

    def key(self, table: Table) -> str:
        return key_of(table, self.known, self.feature)

    def chosen_fields(self, table: Table) -> list[str]:
        """The fields of a new feature that the user gave, and did not leave to the server."""
        return [
            column.name
            for column in table.columns
            if column.fill is not Fill.COMPUTED
            and (self.known[column.name] is not None or unset_mark(column) not in (self.unset or ""))
        ]

    def with_values(self, values: Values | None) -> Record:
        return replace(self, mine=values)


def solids(curves: str | None) -> dict[int, str]:
    """By column id, the types of the solids that a version's `curves` lists."""
    marks = (mark.partition(":") for mark in curves.split(",")) if curves else ()
    return {int(column): kind for column, _, kind in marks if kind}


def unset_mark(column: Column) -> str:
    """How `versioning_unset` notes that a new record leaves this column to the server's default."""
    return f"[{column.id}]"


def new_feature() -> int:
    """A number for a new feature, drawn as the views' triggers draw it."""
    return secrets.randbits(62) | 1 << 62


def on_either_side(alias: str, condition: Sql) -> Sql:
    """A condition on indexed columns, for live records and for versions that were set aside."""
    return sql("({fid} > 0 AND {c} OR {fid} < 0 AND {c})", fid=name(alias, "versioning_fid"), c=condition)


def is_edited(local: LocalTable, columns: tuple[int, ...]) -> Sql:
    """Whether the live record `n` differs in these columns from what the branch has."""
    return sql(
        """NOT EXISTS (SELECT 1 FROM {t} b
                       WHERE b.versioning_fid = -n.versioning_fid AND b.versioning_gone IS NULL AND {same})""",
        t=local.base,
        same=local.same("b", "n", local.table.these(columns)),
    )


def is_deleted_here(local: LocalTable, alias: str) -> Sql:
    """The condition that a record is the server's version of a feature whose deletion is pending."""
    condition = "{r}.versioning_fid < 0 AND {r}.versioning_gone IS NULL AND {r}.{child} IS NULL"
    return sql(condition, r=Sql(alias), child=local.child)


def pending_fids(local: LocalTable) -> Sql:
    """A query for the features with a pending change."""
    return sql(
        """SELECT versioning_fid AS fid FROM {t} INDEXED BY {pending} WHERE versioning_id < 0
           UNION SELECT -versioning_fid FROM {t} WHERE versioning_fid < 0 AND versioning_gone IS NULL""",
        t=local.base,
        pending=local.own("pending"),
    )


class Records:
    """The records of one table."""

    def __init__(self, copy: LocalCopy, local: LocalTable) -> None:
        self._copy, self._db, self.local = copy, copy.db, local
        self._select = sql(
            """SELECT versioning_feature, versioning_id, {begin}, versioning_curves, {values},
                      versioning_gone, versioning_unset
               FROM {t} r WHERE versioning_fid = ?""",
            begin=local.begin,
            values=local.readable("r"),
            t=local.base,
        )
        self._insert = sql(
            """INSERT INTO {t} (versioning_fid, versioning_feature, versioning_id, {begin}, {end}, {parent}, {child},
                                versioning_curves, versioning_unset, versioning_gone, {columns})
               VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, {values})""",
            t=local.base,
            begin=local.begin,
            end=local.end,
            parent=local.parent,
            child=local.child,
            columns=local.columns(),
            values=local.placeholders,
        )
        self._delete = sql("DELETE FROM {t} WHERE versioning_fid IN (?1, -?1)", t=local.base)

    def get(self, fid: int) -> Record | None:
        table = self.local.table
        live, kept = (self._db.execute(self._select, [rowid]).fetchone() for rowid in (fid, -fid))
        if live is None and kept is None:
            return None
        source = kept or (live if live[1] > 0 else None)
        base = replace(Version.of(table, source), gone=source[-2]) if source else None
        mine = named(table.columns, live[ROW_HEAD:]) if live else None
        return Record(fid, (live or kept)[0], base, mine, live[-1] if live else None)

    def has(self, fid: int) -> bool:
        return bool(self._db.rows(sql("SELECT 1 FROM {t} WHERE versioning_fid IN (?1, -?1)", t=self.local.base), [fid]))

    def these(self, fids: Iterable[int]) -> Iterator[Record]:
        return (record for fid in fids if (record := self.get(fid)))

    def pending(self) -> Iterator[Record]:
        return self.these(self._db.values(pending_fids(self.local)))

    def features(self) -> set[int]:
        """Every feature of which there is a record."""
        return set(self._db.values(sql("SELECT versioning_feature FROM {t}", t=self.local.base)))

    def with_feature(self, feature: int) -> Record | None:
        return next(self.these(self.fids_where(sql("versioning_feature = ?1"), [feature])), None)

    def fids_where(self, condition: Sql, parameters: Sequence[object] = ()) -> list[int]:
        """The features of which the live record or the server's version meets a condition on indexed columns."""
        query = sql(
            "SELECT DISTINCT abs(versioning_fid) FROM {t} t WHERE {either} ORDER BY 1",
            t=self.local.base,
            either=on_either_side("t", condition),
        )
        return self._db.values(query, parameters)

    def store(self, record: Record) -> None:
        """Write a feature's records as the triggers would have left them. Needs `LocalCopy.syncing`."""
        fid, base, rev = record.fid, record.base, self._copy.origin.base
        self._db.execute(self._delete, [fid])
        if base and record.mine and not record.pending:
            self._put(
                (fid, record.feature, base.id, base.begin, None, None, None, base.curves, None, None),
                record.mine,
            )
            return
        if base:
            end, child = base.gone - 1 if base.gone else rev, -fid if record.mine else None
            self._put(
                (-fid, record.feature, base.id, base.begin, end, None, child, base.curves, None, base.gone),
                base.values,
            )
        if record.mine:
            parent, curves = (base.id, base.curves) if base else (None, None)
            self._put(
                (fid, record.feature, -fid, rev + 1, None, parent, None, curves, record.unset, None),
                record.mine,
            )

    def _put(self, bookkeeping: tuple[object, ...], values: Values) -> None:
        self._db.execute(self._insert, [*bookkeeping, *(in_transit(values[c.name]) for c in self.local.table.columns)])


class RecordsByTable(dict[int, Records]):
    """The records of all tables, by table id."""

    def __init__(self, copy: LocalCopy) -> None:
        super().__init__()
        self._copy = copy

    def __missing__(self, table_id: int) -> Records:
        return self.setdefault(table_id, Records(self._copy, self._copy.tables[table_id]))


def packed(table: Table, values: Values | None) -> str:
    """Values as JSON, by column id so that they outlast a rename."""
    if values is None:
        return "null"
    return json.dumps({column.id: _plain(values[column.name]) for column in table.columns if column.name in values})


def unpacked(table: Table, text: str) -> dict[str, Value] | None:
    stored = json.loads(text)
    if stored is None:
        return None
    return {column.name: _rich(stored[str(column.id)]) for column in table.columns if str(column.id) in stored}


def _plain(value: Value) -> object:
    if isinstance(value, Geometry):
        return {"geometry": value.ewkb}
    return {"bytes": value.hex()} if isinstance(value, bytes) else value


def _rich(value: Value | dict[str, str]) -> Value:
    if not isinstance(value, dict):
        return value
    return Geometry(value["geometry"]) if "geometry" in value else bytes.fromhex(value["bytes"])
