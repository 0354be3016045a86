"""The file in which each project last worked offline. It is kept in the user's settings, to leave the project alone."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsSettings

from ...core.api import WorkingCopy
from ...core.model.errors import GeostrataError
from ..layers import tree
from ..repositories.subject import Subject


@dataclass(frozen=True)
class LeftBehind:
    """The pending edits in such a file. A project that was closed without saving is online again, and lacks them."""

    path: Path
    count: int

    @classmethod
    def read(cls, path: Path) -> LeftBehind | None:
        try:
            count = WorkingCopy(path).status(offline=True).counts.total
        except GeostrataError:
            return None
        return cls(path, count) if count else None


def remember(subject: Subject, path: Path) -> None:
    QgsSettings().setValue(_key(subject), str(path))


def recall(subject: Subject) -> Path | None:
    path = Path(str(QgsSettings().value(_key(subject), "")))
    return path if path.is_file() else None


def _key(subject: Subject) -> str:
    what = "\0".join([tree.project().absoluteFilePath(), subject.dsn, subject.schema])
    return f"geostrata/offline/{hashlib.sha256(what.encode(errors='replace')).hexdigest()}"
