"""Which feature each row of a delivery is.

SQL first takes the rows that plainly equal their feature, which in a monthly dump are nearly all. Only the others are
read one by one. Nothing is saved until all are matched, as a saved row must not be the match of a later one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from ...formats.sheets import ROW
from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import Sql, all_of, joined, name, sql
from ...model import arcs
from ...model.geometry import Geometry
from ...model.layout import Column, Fill, Kind
from ...model.progress import Progress
from ...model.text import listing, tr
from ...model.values import Value, Values, is_provisional, named, part, shown
from ..writer import GENERATED, Problems, Writer, is_left_open
from .rows import Row, Rows, lost_zeros

_BATCH, _SLICE, _LONGEST_CODE = 2000, 100_000, 20
_TABLES = (
    # `differs` is NULL where the row has no difference.
    "CREATE TABLE sheet.versioning_matched (fid INTEGER PRIMARY KEY, row INTEGER UNIQUE, differs)",
    "CREATE TABLE sheet.versioning_new (row INTEGER PRIMARY KEY, key TEXT UNIQUE, fid)",
    "CREATE TABLE sheet.versioning_waiting (row INTEGER PRIMARY KEY)",
)


class Matching:
    """Without a `key`, rows are matched by their shapes; without those too, by all their values."""

    def __init__(
        self, copy: LocalCopy, local: LocalTable, rows: Rows, key: Sequence[Column], writer: Writer, problems: Problems
    ) -> None:
        self._copy, self._db, self._local, self._rows, self._key = copy, copy.db, local, rows, key
        self._writer, self._problems = writer, problems
        self.on_top = 0  # the rows without a key that are new, though a feature has their shape
        self._columns = [*rows.cells, *rows.shapes]
        self._shaped = next((column for column, shapes in rows.shapes.items() if shapes.indexes_layer), None)
        self._parts = {"source": rows.source, "row": name("s", ROW), "view": local.view}
        self._select = sql(
            "SELECT {c} FROM {view} v WHERE versioning_fid = ?", c=local.readable("v", self._columns), **self._parts
        )

    def run(self, progress: Progress) -> None:
        self._db.run(*map(Sql, _TABLES))
        step, total = tr("Comparing"), self._db.value(sql("SELECT count(*) FROM {source}", **self._parts))
        if self._key and total:
            self._match_plain_rows(progress, step, total)
        unmatched = sql("NOT EXISTS (SELECT 1 FROM sheet.versioning_matched WHERE row = {row})", **self._parts)
        for done, row in enumerate(self.rows(unmatched), self.count("versioning_matched")):
            if done % _BATCH == 0:
                progress.report(step, done / total)
            if not (self._key and self._by_key(row)):
                self._db.execute(sql("INSERT INTO sheet.versioning_waiting VALUES (?)"), [row.number])
        for match in (self._with_equal_feature, self._with_equal_shape):
            waiting = sql("{row} IN (SELECT row FROM sheet.versioning_waiting) AND {u}", u=unmatched, **self._parts)
            for done, row in enumerate(self.rows(waiting)):
                if done % _BATCH == 0:
                    progress.report(step)
                match(row)

    def count(self, table: str, condition: str = "1") -> int:
        return int(self._db.value(sql("SELECT count(*) FROM {t} WHERE {c}", t=name("sheet", table), c=Sql(condition))))

    def rows(self, condition: Sql) -> Iterator[Row]:
        """Those that cannot be read are noted as problems instead."""
        query = sql(
            "SELECT {selected} FROM {source} s WHERE {row} > ? AND {condition} ORDER BY 1 LIMIT {batch}",
            selected=self._rows.selected,
            condition=condition,
            batch=_BATCH,
            **self._parts,
        )
        last = -(2**63)
        while batch := self._rows.fetched(query, [last]):
            last = batch[-1][0]
            for row, problems in map(self._rows.read, batch):
                self._refuse(row, *problems)
                if not problems:
                    yield row

    def feature(self, fid: int) -> tuple[Values, set[str]]:
        """Its values in the mapped columns, and which of them are the segments of a curve."""
        values, curved = named(self._columns, self._db.rows(self._select, [fid])[0]), set[str]()
        holder = self._copy.tables[self._local.holder].table
        for record in self._writer.records[holder.id].these([fid]) if holder.curvable else ():
            exact, curved = self._writer.exact(holder, record)
            values.update({c.name: exact[c.name] for c in holder.geometries if c.name in values})
        return values, curved

    def _refuse(self, row: Row, *problems: str) -> None:
        self._problems.add(self._rows.layer, row.number, *problems)

    @cached_property
    def _keys(self) -> Sql:
        """A table or view in which a key is quickly found."""
        ids = {column.id for column in self._key}
        if any(set(rule.columns) == ids for rule in self._local.shown.plain_rules):
            return self._local.view
        parts = {"key": self._local.columns(these=self._key), **self._parts}
        self._db.run(
            sql("CREATE TABLE sheet.versioning_keys AS SELECT versioning_fid, {key} FROM {view}", **parts),
            sql("CREATE INDEX sheet.versioning_by_key ON versioning_keys ({key}, versioning_fid)", **parts),
        )
        return sql("sheet.versioning_keys")

    def _match_plain_rows(self, progress: Progress, step: str, total: int) -> None:
        def equal(alias: str) -> Sql:
            return all_of(self._rows.plainly_equal(column, alias) for column in self._key)

        if self._keys == self._local.view:
            found = sql("{view} v ON {equal}", equal=equal("v"), **self._parts)
        else:
            only = "(SELECT CASE count(*) WHEN 1 THEN min(k.versioning_fid) END FROM {keys} k WHERE {equal})"
            found = sql("{view} v ON v.versioning_fid = " + only, keys=self._keys, equal=equal("k"), **self._parts)
        insert = sql(
            """INSERT OR IGNORE INTO sheet.versioning_matched SELECT v.versioning_fid, {row}, NULL
               FROM {source} s CROSS JOIN {found} WHERE {row} BETWEEN ? AND ? AND {same}""",
            found=found,
            same=self._rows.plainly_same(),
            **self._parts,
        )
        start = sql(
            "SELECT {row} FROM {source} s WHERE {row} >= ? ORDER BY 1 LIMIT 1 OFFSET {n}", n=_SLICE, **self._parts
        )
        first, done = -(2**63), 0
        while first is not None:
            progress.report(step, done / total)
            following = self._db.value(start, [first])
            self._db.execute(insert, [first, 2**63 - 1 if following is None else following - 1])
            first, done = following, done + _SLICE

    def _by_key(self, row: Row) -> bool:
        """Returns False for a row whose key says nothing."""
        key = part(row.values, [column.name for column in self._key])
        if None in key:
            return False
        words = {"columns": listing([column.name for column in self._key]), "key": listing(list(map(shown, key)))}
        fids = self._with_key(row, key)
        if not fids and any(c.fill is Fill.DRAWN_KEY and is_provisional(value) for c, value in zip(self._key, key)):
            return False
        if len(fids) > 1:
            self._refuse(row, tr("Several features have the {columns} {key}. Choose another key.", **words))
        elif (other := self._claim(row, fids[0]) if fids else self._add(row, repr(key))) is not None:
            text = tr(
                "It repeats the {columns} {key} of row {row}.", row=self._rows.numbered(min(other, row.number)), **words
            )
            self._problems.add(self._rows.layer, max(other, row.number), text)
        return True

    def _with_key(self, row: Row, key: Sequence[Value]) -> list[int]:
        def found(choices: list[list[Value]]) -> list[tuple[int, ...]]:
            tests = (
                sql("{c} IN ({marks})", c=self._local.column(column), marks=joined([sql("?")] * len(values)))
                for column, values in zip(self._key, choices)
            )
            query = "SELECT versioning_fid, {key} FROM {keys} WHERE {tests} LIMIT 2"
            statement = sql(query, key=self._local.columns(these=self._key), keys=self._keys, tests=all_of(tests))
            return self._db.rows(statement, [value for values in choices for value in values])

        padded = [_padded(column, value) for column, value in zip(self._key, key)]
        exact = found([[value] for value in key])
        if exact or all(len(values) == 1 for values in padded):
            return [fid for fid, *_ in exact]
        alike = found(padded)
        for column, value, code in zip(self._key, key, alike[0][1:] if alike else ()):
            if value != code and not self._rows.cells[column].drops_zeros:
                # Both may be real codes, if the file has the other too.
                other = sql(
                    "SELECT 1 FROM {source} s WHERE {c} GLOB '0?*'",
                    c=self._rows.cells[column].field.of("s"),
                    **self._parts,
                )
                if self._db.execute(other).fetchone():
                    return []
                self._refuse(row, lost_zeros(column, value, code))
        return [fid for fid, *_ in alike]

    def _claim(self, row: Row, fid: int) -> int | None:
        """Returns the row that has that feature already."""
        other: int | None = self._db.value(sql("SELECT row FROM sheet.versioning_matched WHERE fid = ?"), [fid])
        if other is None:
            old, curved = self.feature(fid)
            changes = self._rows.differences(row, old, curved)
            # A key that has lost its zeros was named when it was looked up.
            keys = {column.name for column in self._key}
            self._refuse(row, *self._rows.doubts({f: v for f, v in changes.items() if f not in keys}, old))
            entry = [fid, row.number, bool(changes) or None]
            self._db.execute(sql("INSERT INTO sheet.versioning_matched VALUES (?, ?, ?)"), entry)
        return other

    def _add(self, row: Row, key: str | None = None) -> int | None:
        """Returns the row that has that key already."""
        other: int | None = self._db.value(sql("SELECT row FROM sheet.versioning_new WHERE key = ?"), [key])
        self._db.execute(sql("INSERT OR IGNORE INTO sheet.versioning_new VALUES (?, ?, NULL)"), [row.number, key])
        return other

    def _with_equal_feature(self, row: Row) -> None:
        drawn = {c.name for c in self._key if c.fill in GENERATED}
        for fid in self._candidates(row):
            if not self._is_claimed(fid) and set(self._rows.differences(row, *self.feature(fid))) <= drawn:
                self._db.execute(sql("INSERT INTO sheet.versioning_matched VALUES (?, ?, NULL)"), [fid, row.number])
                return

    def _with_equal_shape(self, row: Row) -> None:
        """A row that lacks its key is a new feature, also where another lies."""
        column, alike = self._shaped, []
        for fid in self._candidates(row) if column and row.values[column.name] else ():
            old, curved = self.feature(fid)
            if column and self._rows.shapes[column].same(
                old[column.name], row.values[column.name], curved=column.name in curved
            ):
                alike.append(fid)
        taken = sql("SELECT 1 FROM sheet.versioning_matched WHERE fid = ? AND differs IS NULL")
        free = [fid for fid in alike if not self._db.rows(taken, [fid])]
        if self._key or not free:
            self.on_top += bool(self._key and alike)
            self._add(row)
        elif len(free) > 1 or self._claim(row, free[0]) is not None:
            self._refuse(row, tr("Several features or rows have this shape. Choose a key that tells them apart."))

    def _is_claimed(self, fid: int) -> bool:
        return bool(self._db.rows(sql("SELECT 1 FROM sheet.versioning_matched WHERE fid = ?"), [fid]))

    def _candidates(self, row: Row) -> list[int]:
        shape = row.values[self._shaped.name] if self._shaped else None
        if not (self._shaped and isinstance(shape, Geometry)):
            return self._without_shape.get(self._bucket(row.values), [])
        west, east, south, north = arcs.bounds(shape.shape)
        shapes = self._rows.shapes[self._shaped]
        # The segments of a curve reach less far than the curve.
        slack = 2 * shapes.tolerance + (east - west + north - south) / 100
        query = sql(
            """SELECT pkid FROM {tree} CROSS JOIN {view} ON versioning_fid = pkid
               WHERE xmin <= ?1 + ?5 AND xmax >= ?2 - ?5 AND ymin <= ?3 + ?5 AND ymax >= ?4 - ?5
                 AND abs(MbrMinX({g}) - ?1) <= ?5 AND abs(MbrMaxY({g}) - ?4) <= ?5 ORDER BY 1""",
            tree=shapes.tree,
            g=self._local.column(self._shaped),
            **self._parts,
        )
        return self._db.values(query, [west, east, south, north, slack])

    @cached_property
    def _without_shape(self) -> dict[int, list[int]]:
        found, columns = defaultdict(list), list(self._rows.cells)
        query = sql(
            """SELECT {values} FROM {view} v
               WHERE {shape} IS NULL AND versioning_fid NOT IN (SELECT fid FROM sheet.versioning_matched)""",
            values=joined([sql("versioning_fid"), *map(self._local.column, columns)]),
            shape=self._local.column(self._shaped) if self._shaped else None,
            **self._parts,
        )
        for fid, *values in self._db.execute(query):
            found[self._bucket(named(columns, values))].append(fid)
        return found

    def _bucket(self, values: Values) -> int:
        """The same for any two rows without a difference."""
        cells = (cell for column, cell in self._rows.cells.items() if not is_left_open(column, None))
        return hash(tuple(cell.roughly(values[cell.column.name]) for cell in cells))


def _padded(column: Column, value: Value) -> list[Value]:
    """A code, and what it may have been before it lost its zeros."""
    code = column.kind is Kind.TEXT and str(value).isdigit()
    return [value, *(str(value).zfill(n) for n in range(len(str(value)) + 1, _LONGEST_CODE) if code)]
