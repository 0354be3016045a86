"""What tables and columns are called in a working copy.

They keep their names wherever SQLite, SpatiaLite and QGIS can tell them apart and open them. The names are
derived from the layout each time, so these rules are part of the file format.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial

from ...model import layer_fields
from ...model.geometry import STAND_INS
from ...model.layer_fields import Field, Role
from ...model.layout import Column, Layout, Space, Table
from .sql import Sql, all_of, joined, name, sql

FID = "versioning_fid"
_RTREE_SUFFIXES = ("", "_node", "_rowid", "_parent")
FAMILIES = ("POINT", "LINESTRING", "POLYGON")

# AsEWKB takes nine times as long as AsBinary. For a plain 2D geometry they differ only in the header, whose type
# and SRID stand at fixed places in SpatiaLite's own form.
_AS_EWKB = """CASE WHEN substr({g}, 2, 1) = x'01' AND substr({g}, 41, 3) = x'000000'
                   THEN '01' || hex(substr({g}, 40, 3)) || '20' || hex(substr({g}, 3, 4)) || substr(hex(AsBinary({g})),
                   11)
                   ELSE AsEWKB({g}) END"""

# Two digits after the byte order mark give the type: 4 to 6 are the multi types, and 7 is a collection.
_OF_ANY_TYPE = """(SELECT CASE WHEN substr(ewkb, 3, 2) IN ('04', '05', '06') THEN CastToMulti(GeomFromEWKB(ewkb))
                               WHEN substr(ewkb, 3, 2) = '07' THEN CastToGeometryCollection(GeomFromEWKB(ewkb))
                               ELSE GeomFromEWKB(ewkb) END
                   FROM (SELECT {ewkb} AS ewkb))"""


def as_ewkb(shape: Sql) -> Sql:
    """A geometry of SpatiaLite's, in transit."""
    return sql(_AS_EWKB, g=shape)


def from_ewkb(space: Space, ewkb: Sql) -> Sql:
    """A geometry in transit as SpatiaLite stores it. `GeomFromEWKB` alone would unwrap a lone part."""
    single = STAND_INS.get(space.type, space.type) in ("POINT", "LINESTRING", "POLYGON")
    return sql("GeomFromEWKB({ewkb})" if single else _OF_ANY_TYPE, ewkb=ewkb)


_TAKEN_TABLE = re.compile(
    r"(sqlite_|versioning_|idx_|spatial_ref_sys|(views_|virts_)?geometry_columns|vector_layers).*"
    r"|geom_cols_ref_sys|spatialite_history|sql_statements_log|data_licenses|spatialindex|elementarygeometries"
    r"|knn2?|old|new",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Drawing:
    """A view that QGIS can open as one layer. `type` is a simple geometry type, or None for a plain table."""

    view: str
    column: Column | None
    type: str | None


@dataclass(frozen=True)
class LocalTable:
    """A table in a working copy. Open its `drawings` as layers, and edit its `view_name`."""

    table: Table
    name: str  # in the file
    names: Mapping[int, str]  # of its fields in the file, by column id
    branch: str
    fields: tuple[Field, ...]  # of its view
    shown: Table  # the table with all those fields as columns
    holder: int  # the table, itself or an ancestor, whose ids and geometries the view shows

    def __hash__(self) -> int:
        return hash((self.name, self.branch))

    @property
    def id(self) -> int:
        return self.table.id

    @property
    def base(self) -> Sql:
        return name(self.name)

    @property
    def view_name(self) -> str:
        return f"{self.name}_view"

    @property
    def view(self) -> Sql:
        return name(self.view_name)

    @property
    def mirrored(self) -> bool:
        """QGIS numbers the rows of a view without geometry by position, so a real table must stand in for it."""
        return not self.shown.geometries

    @property
    def begin(self) -> Sql:
        return name(f"{self.branch}_rev_begin")

    @property
    def end(self) -> Sql:
        return name(f"{self.branch}_rev_end")

    @property
    def parent(self) -> Sql:
        return name(f"{self.branch}_parent")

    @property
    def child(self) -> Sql:
        return name(f"{self.branch}_child")

    def column(self, column: Column, alias: str | None = None) -> Sql:
        return name(alias, self.names[column.id]) if alias else name(self.names[column.id])

    def columns(self, alias: str | None = None, these: Iterable[Column] | None = None) -> Sql:
        return joined(self.column(column, alias) for column in (self.table.columns if these is None else these))

    def readable(self, alias: str, these: Iterable[Column] | None = None) -> Sql:
        """All columns, or these, as values in transit."""
        return joined(
            as_ewkb(self.column(column, alias)) if column.space else self.column(column, alias)
            for column in (self.table.columns if these is None else these)
        )

    def placeholder(self, column: Column) -> Sql:
        return from_ewkb(column.space, sql("?")) if column.space else sql("?")

    @property
    def placeholders(self) -> Sql:
        """Parameters for all columns, as values in transit."""
        return joined(map(self.placeholder, self.table.columns))

    def same(self, one: str, other: str, these: Iterable[Column] | None = None) -> Sql:
        return all_of(
            sql("{a} IS {b}", a=self.column(column, one), b=self.column(column, other))
            for column in (self.table.columns if these is None else these)
        )

    def equal_to_parameters(self, these: Iterable[Column]) -> Sql:
        """The parameters are numbered, so a statement can have this condition twice."""
        return all_of(sql("{c} = ?{n}", c=self.column(column), n=number) for number, column in enumerate(these, 1))

    def own(self, purpose: str) -> Sql:
        """A trigger, index or helper table of this table."""
        return name(self.own_name(purpose))

    def own_name(self, purpose: str) -> str:
        return f"versioning_{self.id}_{purpose}"

    def rtree(self, column: Column) -> str:
        return f"idx_{self.name}_{self.names[column.id]}"

    def drawings(self) -> list[Drawing]:
        """One for each geometry column. QGIS cannot draw mixed types, so those get a view for each family."""
        if self.mirrored:
            return [Drawing(self.view_name, None, None)]
        drawings = []
        for column in (field.column for field in self.fields if field.column.space and field.holder.id == self.holder):
            declared = column.space.type if column.space else "GEOMETRY"
            drawings.append(Drawing(self.view_name, column, STAND_INS.get(declared, declared)))
            if declared == "GEOMETRY":
                views = [f"versioning_{self.id}_{column.id}_{family.lower()}" for family in FAMILIES]
                drawings += [Drawing(view, column, family) for view, family in zip(views, FAMILIES)]
        return drawings


def local_tables(layout: Layout, branch: str) -> dict[int, LocalTable]:
    taken: set[str] = set()
    tables = {}
    for table in sorted(layout.tables, key=lambda table: (not table.versioned, table.id)):
        fields, shown = layer_fields.fields(layout, table), layer_fields.flattened(layout, table)
        wanted = _without_quotes(table.name) if shown.geometries else table.name
        wanted = f"t_{wanted}" if _TAKEN_TABLE.fullmatch(wanted) else wanted
        names = _column_names(fields, branch)
        local = _free(wanted, taken, partial(_table_needs, [names[column.id] for column in table.geometries]))
        nearest_first = sorted(fields, key=lambda field: len(field.steps))
        holder = next((field.holder for field in nearest_first if field.column.space), table)
        tables[table.id] = LocalTable(table, local, names, branch, fields, shown, holder.id)
    return dict(sorted(tables.items()))


def _column_names(fields: Iterable[Field], branch: str) -> dict[int, str]:
    taken = {f"{branch}{suffix}".lower() for suffix in ("_rev_begin", "_rev_end", "_parent", "_child")}
    names = {}
    # A table's own columns come first, so that no setting ever changes their names.
    for field in sorted(fields, key=lambda field: field.role is not Role.OWN):
        column = field.column
        reserved = field.role is not Role.TYPE and column.name.lower().startswith("versioning_")
        wanted = f"c_{column.name}" if reserved else column.name
        if column.space:
            # QGIS looks a geometry column up in full lower case, and SQLite ignores the case of ASCII only.
            wanted = "".join(letter if letter.isascii() else letter.lower() for letter in _without_quotes(wanted))
        indexed = column.space and field.role is Role.OWN
        names[column.id] = _free(wanted, taken, _geometry_needs if indexed else lambda stem: [stem])
    return names


def _table_needs(geometries: list[str], stem: str) -> list[str]:
    trees = [f"idx_{stem}_{column.lower()}{suffix}" for column in geometries for suffix in _RTREE_SUFFIXES]
    return [stem, f"{stem}_view", *trees]


def _geometry_needs(stem: str) -> list[str]:
    """Its name, and those of its R-tree's tables, which no column can have."""
    return [stem, *(f"\0{stem}{suffix}" for suffix in _RTREE_SUFFIXES)]


def _without_quotes(text: str) -> str:
    """SpatiaLite registers no name with a quotation mark, and QGIS's data source strings lose backslashes."""
    return re.sub(r"""['"\\]""", "_", text)


def _free(wanted: str, taken: set[str], needs: Callable[[str], list[str]]) -> str:
    stem, number = wanted, 1
    while taken.intersection(needs(stem.lower())):
        number += 1
        stem = f"{wanted}_{number}"
    taken.update(needs(stem.lower()))
    return stem
