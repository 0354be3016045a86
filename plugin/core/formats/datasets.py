"""The layers of a file that GDAL reads."""

from __future__ import annotations

import sqlite3
import struct
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..model.errors import InvalidInputError
from ..model.progress import Progress
from ..model.text import tr
from . import encodings, gdal, grids
from .sheets import MOST_ROWS, ROW, TABLE, Holds, Sheet, SheetField, require_few_enough

_SHAPEFILE, _SPREADSHEETS = "ESRI Shapefile", ("XLSX", "ODS", "XLS")
_OPTIONS = {
    **{f"OGR_{driver}_HEADERS": "DISABLE" for driver in _SPREADSHEETS},
    **{f"OGR_{driver}_FIELD_TYPES": "STRING" for driver in _SPREADSHEETS},
    "OGR_SQLITE_SYNCHRONOUS": "OFF",
    "OGR_SQLITE_JOURNAL": "OFF",
    "OGR_GEOJSON_MAX_OBJ_SIZE": "0",
    # Row by row, as older versions copy.
    "OGR2OGR_USE_ARROW_API": "NO",
}
_COPYING = (
    *("-f", "SQLite", "-nln", TABLE, "-gt", "unlimited", "-forceNullable", "-unsetDefault", "-unsetFieldWidth"),
    *("-lco", "LAUNDER=NO", "-lco", f"FID={ROW}", "-limit", str(MOST_ROWS + 1)),
)
# What many programs write into a shapefile whatever its encoding is.
_ANY_ENCODING = "87"


def layers(path: Path) -> list[str]:
    with gdal.quietly(_OPTIONS) as complaints:
        dataset = _opened(path, complaints)
        return [dataset.GetLayer(number).GetName() for number in range(dataset.GetLayerCount())]


def is_prose(path: Path, layer: str, expected: grids.Expected) -> bool:
    """Whether it is a spreadsheet's page without any known heading, such as one with notes."""
    with gdal.quietly(_OPTIONS) as complaints:
        dataset = _opened(path, complaints)
        paged = dataset.GetDriver().ShortName in _SPREADSHEETS
        return paged and not grids.has_headings(_lines(dataset.GetLayerByName(layer)), expected)


def read(
    path: Path,
    layer: str,
    to: Path,
    progress: Progress,
    *,
    expected: grids.Expected = bool,
    encoding: str | None = None,
    samples: encodings.Samples = tuple,
) -> Sheet:
    with gdal.quietly(_OPTIONS) as complaints:
        dataset = _opened(path, complaints)
        driver, notes = dataset.GetDriver().ShortName, tuple[str, ...]()
        if driver in _SPREADSHEETS:
            sheet = grids.of_lines(_lines(dataset.GetLayerByName(layer)), layer, expected, to, progress)
            return replace(sheet, drops_zeros=True)
        if driver == _SHAPEFILE:
            encoding, notes = (encoding, ()) if encoding else _shapefile_encoding(dataset, layer, samples)
            dataset = _opened(path, complaints, f"ENCODING={_as_gdal_names_it(encoding)}")
        sheet = _copied(dataset, layer, to, progress, complaints)
    return replace(sheet, plain_text=driver == _SHAPEFILE, notes=notes)


def _opened(path: Path, complaints: list[str], *options: str) -> Any:
    library = gdal.module("gdal")
    dataset = library.OpenEx(str(path), library.OF_VECTOR | library.OF_VERBOSE_ERROR, open_options=list(options))
    if dataset is None:
        if path.suffix.lower() == ".shp" and not any(path.with_suffix(end).exists() for end in (".shx", ".SHX")):
            text = tr("{file} has come without its .shx file. Ask for all the files of that name.", file=path.name)
            raise InvalidInputError(text)
        raise _unreadable(path.name, complaints)
    return dataset


def _unreadable(file: str, complaints: list[str]) -> InvalidInputError:
    return InvalidInputError(tr("{file} cannot be read: {reason}", file=file, reason=" ".join(complaints[:1])))


def _copied(dataset: Any, layer: str, to: Path, progress: Progress, complaints: list[str]) -> Sheet:
    source, step = dataset.GetLayerByName(layer), tr("Reading {file}", file=layer)
    stated = source.GetFeatureCount(force=0)
    require_few_enough(stated, layer)
    definition, numbered = source.GetLayerDefn(), source.GetFIDColumn()
    shapes = [definition.GetGeomFieldDefn(number) for number in range(definition.GetGeomFieldCount())]
    plain = [definition.GetFieldDefn(number) for number in range(definition.GetFieldCount())]

    def going_on(fraction: float, *_: object) -> bool:
        with suppress(Exception):
            progress.report(step, fraction)
        return not progress.cancelled

    options = [*_COPYING, *(["-preserve_fid"] if numbered else ["-unsetFid"]), layer]
    complaints.clear()
    made = gdal.module("gdal").VectorTranslate(str(to), dataset, options=options, callback=going_on) is not None
    progress.report(step)
    # GDAL skips what it cannot read of a file that is cut short, and that must not pass for deletions.
    if complaints or not made:
        raise _unreadable(layer, complaints)
    with closing(sqlite3.connect(to)) as db:
        columns = [row[0] for row in db.execute("SELECT name FROM pragma_table_info(?) WHERE NOT pk", [TABLE])]
        require_few_enough(db.execute("SELECT count(*) FROM versioning_sheet").fetchone()[0], layer)
    shapefile = dataset.GetDriver().ShortName == _SHAPEFILE
    fields = [_field(field, stored, shapefile=shapefile) for field, stored in zip(plain, columns[-len(plain) :])]
    if numbered and numbered not in (ROW, *(field.name for field in fields)):
        fields.insert(0, SheetField(numbered, ROW, Holds.NUMBERS))
    taken = {field.name for field in fields}
    for shape, stored in zip(shapes, columns):
        name = next(name for name in (shape.GetName(), "geometry", ROW) if name and name not in taken)
        fields.append(SheetField(name, stored, Holds.SHAPES, system=_system(shape.GetSpatialRef())))
    return Sheet(to, layer, tuple(fields))


def _field(field: Any, stored: str, *, shapefile: bool) -> SheetField:
    ogr, kind = gdal.module("ogr"), field.GetType()
    if kind == ogr.OFTString:
        return SheetField(field.GetName(), stored, Holds.TEXT, field.GetWidth())
    if kind not in (ogr.OFTInteger, ogr.OFTInteger64, ogr.OFTReal):
        return SheetField(field.GetName(), stored, Holds.OTHER)
    holds = Holds.SINGLES if field.GetSubType() == ogr.OFSTFloat32 else Holds.NUMBERS
    decimals = field.GetPrecision() if shapefile and kind == ogr.OFTReal else None
    return SheetField(field.GetName(), stored, holds, decimals=decimals)


def _system(reference: Any) -> str:
    stated = reference is not None and not (reference.GetName() or "").lower().startswith("undefined")
    return str(reference.ExportToWkt(["FORMAT=WKT2_2018"])) if stated and not reference.IsLocal() else ""


def _lines(layer: Any) -> Iterator[grids.Line]:
    for feature in layer:
        yield feature.GetFID(), [feature.GetFieldAsString(number) for number in range(feature.GetFieldCount())]


def _shapefile_encoding(dataset: Any, layer: str, samples: encodings.Samples) -> tuple[str, tuple[str, ...]]:
    """Text that reads as UTF-8 is that, whatever the file says."""
    files = map(Path, dataset.GetFileList())
    table = next((file for file in files if file.suffix.lower() == ".dbf" and file.stem == layer), None)
    if table is None:
        return "utf-8", ()
    with table.open("rb") as file:
        (start,) = struct.unpack("<8xH", file.read(10))
    if encodings.is_utf8(table, start):
        return "utf-8", ()
    said = dataset.GetLayerByName(layer).GetMetadata("SHAPEFILE")
    by_default = not said.get("ENCODING_FROM_CPG") and said.get("LDID_VALUE") == _ANY_ENCODING
    if (stated := said.get("SOURCE_ENCODING")) and stated.upper() != "UTF-8" and not by_default:
        return stated, ()
    guess = encodings.guessed(table, samples, start)
    return guess, encodings.note(guess)


def _as_gdal_names_it(encoding: str) -> str:
    return {"mac-roman": "MACINTOSH"}.get(encoding, encoding.upper().replace("ISO8859", "ISO-8859"))
