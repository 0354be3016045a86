"""What the table would take of a delivery, but its sender can hardly have meant."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import sql
from ...model.deliveries import MOST_LISTED
from ...model.layout import Column
from ...model.text import listing, tr
from ...model.values import Values, in_transit
from ..writer import Problems
from .rows import Row, Rows


class Oddities:
    """It is shown each edit before that is saved. `key` is what the rows were matched by."""

    def __init__(
        self, copy: LocalCopy, local: LocalTable, rows: Rows, key: Sequence[Column], problems: Problems
    ) -> None:
        self._db, self._local, self._rows, self._problems = copy.db, local, rows, problems
        self._last_fid = copy.reserve_fids(0)
        self._strays, self._emptied, self._namesakes = list[int](), list[int](), Counter[str]()
        unique = (local.shown.these(rule.columns) for rule in local.shown.plain_rules)
        self._unused_keys = [] if key else [columns for columns in unique if set(columns) <= set(rows.cells)]

    def see_change(self, row: Row, changes: Values) -> None:
        if any(column.name in changes and changes[column.name] is None for column in self._rows.shapes):
            self._emptied.append(row.number)
        self._see_place(row, changes)

    def see_addition(self, row: Row) -> None:
        self._see_place(row, row.values)
        for columns in self._unused_keys:
            query = sql(
                """SELECT 1 FROM {view} WHERE {equal}
                   AND versioning_fid NOT IN (SELECT fid FROM sheet.versioning_matched) AND versioning_fid <= ?""",
                view=self._local.view,
                equal=self._local.equal_to_parameters(columns),
            )
            if self._db.rows(query, [*(in_transit(row.values[column.name]) for column in columns), self._last_fid]):
                self._namesakes[listing([column.name for column in columns])] += 1

    def advice(self) -> Iterator[str]:
        for columns, count in self._namesakes.most_common(1):
            yield tr(
                "{count:# new row has|# new rows have} the {columns} of a feature with another shape. "
                "To keep such features with their history and children, match by {columns}.",
                count=count,
                columns=columns,
            )

    def notes(self) -> Iterator[str]:
        if self._emptied:
            yield tr(
                "These rows have no shape, so their features lose theirs: {rows}.", rows=self._listed(self._emptied)
            )
        if self._strays:
            yield tr(
                "These rows lie far from where the table's features can be: {rows}.", rows=self._listed(self._strays)
            )

    def _see_place(self, row: Row, values: Values) -> None:
        for column, shapes in self._rows.shapes.items():
            point = shapes.stray_point(values.get(column.name))
            if point and shapes.assumed:
                text = tr(
                    "{x} {y} is far from where the table's features can be. Correct it, or name the file's SRID.",
                    x=point[0],
                    y=point[1],
                )
                self._problems.add(self._rows.layer, row.number, f"{column.name}: {text}")
            elif point:
                self._strays.append(row.number)

    def _listed(self, rows: list[int]) -> str:
        # Only the first are shown, and numbering a row takes a query.
        rows = sorted(rows)
        return listing([*map(self._rows.numbered, rows[:MOST_LISTED]), *rows[MOST_LISTED:]])
