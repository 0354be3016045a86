"""Drawing real keys for provisional ones, and rewriting the links to them."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterable, Iterator, Sequence

from ...model.changes import Changeset, Edit
from ...model.errors import InvalidInputError
from ...model.layout import Column, Table
from ...model.text import tr
from ...model.values import is_provisional
from ..capture import services
from ..catalog.catalog import Catalog
from ..catalog.naming import own_rows
from ..server.sql import name, sql, verbatim

# Each round draws twice as many. That overtakes a sequence that lags its table by up to 16 million.
_MOST_ROUNDS = 24


class Undrawn(str):
    """A provisional key that the server replaces at its first use. `place` is its table, column and number."""

    place: tuple[int, int, int]

    @classmethod
    def at(cls, key: str, place: tuple[int, int, int]) -> Undrawn:
        undrawn = cls(key)
        undrawn.place = place
        return undrawn


class DrawnKeys:
    """The keys of the tables in `later` stay `Undrawn`, since their triggers may ask for `currval` or set a key."""

    def __init__(self, catalog: Catalog, changeset: Changeset, later: Collection[int] = ()) -> None:
        numbers = itertools.count(1)
        self._catalog = catalog
        self._layout = catalog.layout.with_relations(changeset.relations)
        self._real: dict[tuple[int, int], dict[str, str]] = {}
        for (table_id, column_id), keys in changeset.new_keys.items():
            table = catalog.layout.by_id[table_id]
            provisional = list(dict.fromkeys(filter(is_provisional, keys)))
            if provisional and catalog.layout.key_origin(table, table.by_id[column_id]) == (
                table_id,
                column_id,
            ):
                if table_id in later and all(map(is_provisional, keys)):
                    drawn: Sequence[str] = [Undrawn.at(k, (table_id, column_id, next(numbers))) for k in provisional]
                else:
                    drawn = self._draw(table, table.by_id[column_id], len(provisional), set(keys))
                self._real[table_id, column_id] = dict(zip(provisional, drawn))

    def applied(self, table: Table, edits: Iterable[Edit]) -> Iterator[Edit]:
        real: dict[int, dict[str, str]] = {}
        for column in table.columns:
            for source in filter(self._real.__contains__, self._layout.key_sources(table, column)):
                real.setdefault(column.id, {}).update(self._real[source])
        for edit in edits:
            if edit.values and real:
                swapped = {c: keys[key] for c, keys in real.items() if (key := edit.values.get(c)) in keys and key}
                yield edit._replace(values={**edit.values, **swapped})
            else:
                yield edit

    def _draw(self, table: Table, column: Column, count: int, typed: set[str]) -> list[str]:
        """Values of the column's default that no version holds and no new feature was given by hand."""
        alone = any(rule.columns == (column.id,) for rule in table.plain_rules)
        leads = any(rule.columns[0] == column.id for rule in table.plain_rules)
        unused = sql("NOT EXISTS (SELECT FROM {t} v WHERE {c} = drawn)", t=own_rows(table), c=name("v", column.name))
        must_differ = alone or (leads and "nextval(" in (column.default or ""))
        keys: list[str] = []
        for attempt in range(_MOST_ROUNDS):
            query = sql(
                """WITH draws AS MATERIALIZED (SELECT ({default})::{type} AS drawn, n
                   FROM generate_series(1, {count}) n)
                   SELECT drawn::text FROM draws WHERE {unused} ORDER BY n LIMIT {wanted}""",
                default=verbatim(services.drawing(self._catalog, column.default or "NULL")),
                type=verbatim(column.base_type),
                count=min((count - len(keys)) << attempt, max(count, 1 << _MOST_ROUNDS - 1)),
                unused=unused if must_differ else True,
                wanted=count + len(typed),
            )
            keys += [key for key in self._catalog.session.values(query) if not (must_differ and key in typed)]
            if len(keys) >= count:
                return keys
        raise InvalidInputError(
            tr(
                "The default of {table}.{column} gives only keys that are taken. Its sequence must be moved on.",
                table=table.name,
                column=column.name,
            )
        )
