"""Finding the wanted layer in a file, a folder or a zip, and reading it with the right reader."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..model import names
from ..model.deliveries import DeliveryError
from ..model.errors import InvalidInputError, NotFoundError
from ..model.progress import Progress
from ..model.text import listing, tr
from . import datasets, encodings, grids
from .sheets import Sheet

MOST_UNZIPPED_GB = 10
_TEXTS = (".csv", ".tsv", ".txt", ".psv")
_DATASETS = (".shp", ".gpkg", ".geojson", ".json", ".fgb", ".gdb", ".xlsx", ".ods", ".gml", ".kml", ".tab", ".sqlite")
LAYERS_OF_QGIS = ("layer_styles", "qgis_projects")


def read(
    path: Path,
    layer: str | None,
    scratch: Path,
    progress: Progress,
    *,
    table: str,
    expected: grids.Expected,
    encoding: str | None,
    samples: encodings.Samples,
) -> tuple[Sheet, list[str]]:
    """Returns the names of all layers too. Without `layer`, it takes the only one, or that named as `table`."""
    if not path.exists():
        raise NotFoundError(tr("There is no file {path}.", path=path))
    # A geodatabase is a folder, and a file dialog can pick only a file in it.
    if path.parent.suffix.lower() == ".gdb" and path.suffix.lower() not in (*_DATASETS, *_TEXTS, ".zip"):
        path = path.parent
    try:
        found = dict(_layers(_unzipped(path, scratch / "zip") if path.suffix.lower() == ".zip" else path))
        file, chosen = _chosen(found, layer, table, path.name, expected)
        to, given = scratch / "sheet.sqlite", encodings.named(encoding) if encoding else None
        if file.suffix.lower() not in _TEXTS:
            sheet = datasets.read(file, chosen, to, progress, expected=expected, encoding=given, samples=samples)
            return replace(sheet, encoding=given), list(found)
        used = given or encodings.of_text(file, samples)
        sheet = grids.of_text(file, used, expected, to, progress)
        return replace(sheet, layer=chosen, notes=() if given else encodings.note(used)), list(found)
    except (OSError, EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise InvalidInputError(tr("{file} cannot be read: {reason}", file=path.name, reason=reason)) from None


def _chosen(
    found: dict[str, tuple[Path, str]], layer: str | None, table: str, file: str, expected: grids.Expected
) -> tuple[Path, str]:
    if not found:
        raise InvalidInputError(tr("{file} holds no layer.", file=file))
    only = next(iter(found.values())) if len(found) == 1 and not layer else None
    if chosen := only or names.match(layer or table, found):
        return chosen
    likely = [one for one in found.values() if one[0].suffix.lower() in _TEXTS or not datasets.is_prose(*one, expected)]
    if len(likely) == 1 and not layer:
        return likely[0]
    text = tr("Choose one of the layers of {file}: {layers}.", file=file, layers=listing(list(found)))
    raise DeliveryError(text, layers=list(found))


def _layers(path: Path) -> Iterator[tuple[str, tuple[Path, str]]]:
    """Each by a name that tells it from the others, with its file and its name there."""
    files = [path]
    if path.is_dir() and path.suffix.lower() != ".gdb":
        # A zip from macOS has a hidden twin of each file, and a text beside real layers is mostly a letter.
        shown = [file for file in sorted(path.rglob("*")) if not file.name.startswith((".", "~$"))]
        files = [file for file in shown if file.suffix.lower() in (*_DATASETS, ".csv", ".tsv")]
        files = files or [file for file in shown if file.suffix.lower() in (*_TEXTS, ".dbf")]
    pairs = [(f, n) for f in files for n in ([f.stem] if f.suffix.lower() in _TEXTS else datasets.layers(f))]
    for file, layer in (pair for pair in pairs if pair[1] not in LAYERS_OF_QGIS):
        alone = sum(layer == other for _, other in pairs) == 1
        yield layer if alone else f"{file.relative_to(path).as_posix()}/{layer}", (file, layer)


def _unzipped(path: Path, to: Path) -> Path:
    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNZIPPED_GB * 10**9:
            raise InvalidInputError(tr("{file} holds more than {count} GB.", file=path.name, count=MOST_UNZIPPED_GB))
        if any(entry.flag_bits & 1 for entry in archive.infolist()):
            raise InvalidInputError(tr("{file} has a password. Unzip it first.", file=path.name))
        # A geodatabase may have been zipped without its folder.
        to = to.with_suffix(".gdb") if "gdb" in archive.namelist() else to
        to.mkdir()
        archive.extractall(to)
    return to
