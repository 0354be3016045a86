"""One table of a field package that has come back, and how it differs from what was packed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from ...formats.projections import System
from ...formats.sheets import ROW, Holds, Sheet, SheetField
from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import joined, name, sql
from ...model import names
from ...model.deliveries import DeliveryError
from ...model.errors import InvalidInputError
from ...model.layout import Column, Fill
from ...model.progress import Progress
from ...model.text import tr
from ...model.values import Value, Values
from .. import shapes
from ..cells import Cell
from ..shapes import Shapes
from ..writer import Problems
from . import manifest, pairing
from .manifest import IDENTITY
from .pairing import Row
from .reading import Package


class Differences(NamedTuple):
    changed: dict[int, Row | None]  # by packed feature; None if it is deleted
    again: dict[int, Row]  # by the feature that it was brought as
    new: list[Row]


class Layer:
    """Tables and fields go by the names that they had when they were packed."""

    def __init__(self, copy: LocalCopy, package: Package, local: LocalTable, progress: Progress) -> None:
        self._package, self._local, self.table = package, local, local.table
        self._sheets = [_sheet(package, layer, progress) for layer in package.about.layers[local.id]]
        self.name, main = self._sheets[0].layer, self._sheets[0]
        shaped = dict(zip(self.table.geometries, self._sheets))
        self._fields = {
            c: _field(shaped.get(c, main), None if c.space else local.names[c.id]) for c in self.table.columns
        }
        self._cells = {c.name: Cell(c, replace(f, width=0), main) for c, f in self._fields.items() if not c.space}
        self._as_packed, self.shapes = {}, {}
        for column, space in ((column, column.space) for column in shaped if column.space):
            system = System.numbered(copy.db, space.srid)
            self._as_packed[column.name] = Shapes(space, system, system)
            self.shapes[column.name] = Shapes(space, System.described(self._fields[column].system), system)
        # The packed features, and the rows, that are not plainly as they were packed.
        self._known, self._read_rows = dict[int, Row](), list[Row]()
        layout = package.about.layout
        links = [link for link in (*layout.links, *layout.relations) if link.table == local.id]
        self.linking = [column.name for link in links for column in self.table.these(link.columns)]
        self.size = 0  # when it was packed

    @property
    def added_fields(self) -> list[str]:
        used = {*self._fields.values(), _field(self._sheets[0], IDENTITY)}
        return [field.name for field in self._sheets[0].fields if field not in used and field.stored != ROW]

    @cached_property
    def identities(self) -> Counter[str | None]:
        return Counter(row.identity for row in self._read_rows)

    def compare(self, problems: Problems) -> None:
        """A row whose identity is its own and whose cells are as packed is not looked at further."""
        untouched = set[int]()
        for fid, identity, cells, packed, shared in self._rows(problems):
            if packed is not None and not shared and manifest.as_json(cells) == packed:
                untouched.add(int(identity))
                continue
            try:
                values = self._read(cells, self.shapes)
                self._read_rows.append(Row(fid, identity, values))
            except InvalidInputError as error:
                problems.add(self.name, fid, str(error))
        self._known = {
            f: self._as_row(f, fid, cells)
            for f, fid, cells in self._package.packed(self.table.id)
            if f not in untouched
        }
        self.size = len(untouched) + len(self._known)

    def differences(self, added: Mapping[int, Row]) -> Differences:
        """`added` are the features that the package has brought before."""
        pairs = pairing.paired(self.table, self.linking, self._known, added, self._read_rows, self.differing)
        continuing = set(pairs.values())
        changed = {
            feature: pairs.get(feature)
            for feature, old in self._known.items()
            if feature not in pairs or self.differing(old.values, pairs[feature].values)
        }
        again = {feature: row for feature, row in pairs.items() if feature in added}
        return Differences(changed, again, [row for row in self._read_rows if row not in continuing])

    def packed(self, feature: int) -> Row | None:
        return next((self._as_row(*found) for found in self._package.packed(self.table.id, feature)), None)

    def packed_keys(self, fields: Sequence[str]) -> Iterator[tuple[int, tuple[Value, ...]]]:
        places = [(self._cells[f], [c.name for c in self.table.columns].index(f)) for f in fields if f in self._cells]
        for feature, _, cells in self._package.packed(self.table.id):
            yield feature, tuple(cell.read(cells[at]) for cell, at in places)

    def same(self, field: str, old: Value, new: Value, *, curved: bool = False) -> bool:
        if field in self.shapes:
            return self.shapes[field].same(old, new, curved=curved)
        return self._cells[field].same(old, new)

    def differing(self, old: Values, new: Values, curved: Collection[str] = ()) -> list[str]:
        fields = (c.name for c in self.table.columns if c.fill is not Fill.COMPUTED and c.name in old and c.name in new)
        return [field for field in fields if not self.same(field, old[field], new[field], curved=field in curved)]

    def _as_row(self, feature: int, fid: int, cells: Sequence[Any]) -> Row:
        return Row(fid, str(feature), self._read(cells, self._as_packed))

    def _read(self, cells: Sequence[Any], readers: dict[str, Shapes]) -> Values:
        values: dict[str, Value] = {}
        for column, cell in zip(self.table.columns, cells):
            try:
                if column.space:
                    wkb = cell.hex() if isinstance(cell, bytes) else cell
                    values[column.name] = readers[column.name].read(shapes.from_wkb(wkb) if wkb else None)
                else:
                    values[column.name] = self._cells[column.name].read(cell)
            except InvalidInputError as error:
                raise InvalidInputError(f"{column.name}: {error}") from None
        return values

    def _rows(self, problems: Problems) -> Iterator[tuple[int, Any, list[Any], str | None, bool]]:
        """Each with its `fid`, identity and cells; the packed cells of that identity; and whether others share it."""
        db, main, columns = self._package.db, self._sheets[0], self.table.columns
        further = {
            column: self._further(column, sheet) for column, sheet in zip(self.table.geometries[1:], self._sheets[1:])
        }
        key = [columns.index(column) for column in self.table.key if not column.space]
        with main.attached(db) as source:
            parts = {
                "source": source,
                "identity": sql("nullif(CAST({i} AS TEXT), '')", i=_field(main, IDENTITY).of("s")),
            }
            shared = set(db.values(sql("SELECT {identity} FROM {source} s GROUP BY 1 HAVING count(*) > 1", **parts)))
            query = sql(
                """SELECT {row}, {identity}, p.cells, {cells} FROM {source} s
                   LEFT JOIN {packed} p ON p.table_id = {id} AND p.feature = {identity} ORDER BY 1""",
                row=name("s", ROW),
                cells=joined(None if column in further else self._fields[column].of("s") for column in columns),
                packed=name(manifest.PACKED),
                id=self.table.id,
                **parts,
            )
            with closing(db.execute(query)) as rows:
                for fid, identity, packed, *cells in rows:
                    for column, found in further.items():
                        cells[columns.index(column)] = found.take(identity, tuple(cells[at] for at in key))
                    yield fid, identity, cells, packed, identity in shared
        for found in further.values():
            found.report(problems)

    def _further(self, column: Column, sheet: Sheet) -> _Further:
        key = [_field(sheet, self._local.names[c.id]) for c in self.table.key if not c.space]
        cells = joined(field.of("s") for field in (_field(sheet, IDENTITY), self._fields[column], *key))
        with sheet.attached(self._package.db) as source:
            query = sql("SELECT {row}, {cells} FROM {source} s ORDER BY 1", row=name(ROW), cells=cells, source=source)
            return _Further(sheet.layer, self._package.db.rows(query), self.name)


class _Further:
    """The layer of a further geometry column. A row names its feature by identity, or else by key."""

    def __init__(self, layer: str, rows: list[Any], main: str) -> None:
        self._layer, self._main, self._used = layer, main, set[int]()
        self._shapes, self._drawn = defaultdict[object, list[tuple[int, bytes]]](list), list[int]()
        for fid, identity, shape, *key in (row for row in rows if row[2] is not None):
            self._shapes[identity or tuple(key)].append((fid, shape))
            self._drawn.append(fid)
        self._stray: set[int] = {fid for fid, identity, *_ in rows if not identity}

    def take(self, identity: str | None, key: tuple[Any, ...]) -> bytes | None:
        found = [*self._shapes.get(identity, ()), *(self._shapes.get(key, ()) if key and None not in key else ())]
        self._used.update(fid for fid, _ in found[:1])
        self._stray.update(fid for fid, _ in found[1:])
        return found[0][1] if found else None

    def report(self, problems: Problems) -> None:
        """The shape of a feature that was deleted goes with it."""
        for fid in (fid for fid in self._drawn if fid in self._stray and fid not in self._used):
            problems.add(self._layer, fid, tr("It must be the only shape of a feature of {layer}.", layer=self._main))


def _sheet(package: Package, layer: str, progress: Progress) -> Sheet:
    found = names.match(layer, {name: name for name in package.layers})
    if found is None:
        raise DeliveryError(tr("The package lacks the layer {layer}. Nothing was changed.", layer=layer))
    return package.sheet(found, progress)


def _field(sheet: Sheet, wanted: str | None) -> SheetField:
    """With None, its shapes."""
    drawn = next((field for field in sheet.fields if field.holds is Holds.SHAPES), None)
    plain = {field.name: field for field in sheet.fields if field is not drawn}
    if found := drawn if wanted is None else names.match(wanted, plain):
        return found
    text = tr(
        "The package's layer {layer} lacks {column}. Nothing was changed.",
        layer=sheet.layer,
        column=wanted or tr("its shapes"),
    )
    raise DeliveryError(text)
