"""A field package that has come back: its layers beside what was packed."""

from __future__ import annotations

import hashlib
import json
import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from ...formats import datasets, sheets
from ...formats.sheets import Sheet
from ...local.file.database import Database
from ...local.file.sql import name, sql
from ...model.errors import FormatError, NotFoundError
from ...model.progress import Progress
from ...model.text import tr
from . import manifest
from .manifest import Manifest

_SIDE_FILES = ("-wal", "-journal")
_IN_WAL_MODE = b"\2\2"


class Package:
    """It works on a copy of the file, so the crew's own is never touched."""

    def __init__(self, folder: Path, db: Database, path: Path, digest: str, notes: Sequence[str]) -> None:
        self.folder, self.db, self.digest, self.notes = folder, db, digest, list(notes)
        self._path = path
        if not (db.has_table(manifest.ABOUT) and db.has_table(manifest.PACKED)):
            raise FormatError(
                tr(
                    "{path} is no field package, or has lost its layers {about} and {packed}. Import it as a delivery.",
                    path=folder / manifest.FILE,
                    about=manifest.ABOUT,
                    packed=manifest.PACKED,
                )
            )
        self.about = Manifest.from_json(db.value(sql("SELECT about FROM {t}", t=name(manifest.ABOUT))))
        db.run(sql("CREATE INDEX versioning_by_feature ON {t} (table_id, feature)", t=name(manifest.PACKED)))
        self.layers = datasets.layers(path)

    @property
    def name(self) -> str:
        return self.folder.name

    def sheet(self, layer: str, progress: Progress) -> Sheet:
        to = self._path.with_name(f"{self.layers.index(layer)}.sqlite")
        return datasets.read(self._path, layer, to, progress)

    def packed(self, table_id: int, feature: int | None = None) -> Iterator[tuple[int, int, list[object]]]:
        """Each feature, or this one, with its `fid` and cells as it was packed."""
        query = "SELECT feature, layer_fid, cells FROM {t} WHERE table_id = {id} AND {which}"
        which = 1 if feature is None else sql("feature = {feature}", feature=str(feature))
        for number, fid, cells in self.db.execute(sql(query, t=name(manifest.PACKED), id=table_id, which=which)):
            yield int(number), fid, json.loads(cells)

    def last_fid(self, layer: str) -> int:
        """The highest that this very file has handed out."""
        return int(self.db.value(sql("SELECT seq FROM sqlite_sequence WHERE name = ? COLLATE NOCASE"), [layer]) or 0)

    def has_fid(self, layer: str, fid: int) -> bool:
        return bool(self.db.rows(sql("SELECT 1 FROM {t} WHERE rowid = ?", t=name(layer)), [fid]))


@contextmanager
def opened(folder: Path) -> Iterator[Package]:
    """Call this within `gdal.quietly`."""
    source = folder / manifest.FILE
    if not source.is_file():
        text = tr(
            "{folder} is no folder with a file {file}. Choose the package's own folder, and unzip it first if need be.",
            folder=folder,
            file=manifest.FILE,
        )
        raise NotFoundError(text)
    with sheets.scratch_folder() as scratch:
        path, digest = scratch / manifest.FILE, hashlib.sha256()
        try:
            for suffix in (suffix for suffix in ("", *_SIDE_FILES) if Path(f"{source}{suffix}").is_file()):
                with Path(shutil.copyfile(f"{source}{suffix}", f"{path}{suffix}")).open("rb") as file:
                    while chunk := file.read(1 << 20):
                        digest.update(chunk)
            notes = list(_side_file_warnings(path))
            with closing(sqlite3.connect(path, isolation_level=None)) as connection:
                if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                    raise sqlite3.DatabaseError(tr("It is damaged or cut short."))
                connection.execute("PRAGMA journal_mode = DELETE")
        except (OSError, sqlite3.Error) as error:
            reason = getattr(error, "strerror", None) or error
            raise FormatError(tr("{file} cannot be read: {reason}", file=source, reason=reason)) from None
        with closing(sqlite3.connect(path, isolation_level=None)) as connection:
            yield Package(folder, Database(connection), path, digest.hexdigest(), notes)


def _side_file_warnings(path: Path) -> Iterator[str]:
    with path.open("rb") as file:
        in_wal_mode = file.read(20)[18:] == _IN_WAL_MODE
    if in_wal_mode and not Path(f"{path}-wal").exists():
        yield tr(
            "{file} may have been copied while it was open, without {file}-wal. The last edits would then be missing. "
            "Close the app, copy the whole folder, and bring it back again.",
            file=path.name,
        )
