"""The file in which each project last worked offline. It is kept in the user's settings, to leave the project alone."""

from __future__ import annotations

import hashlib
from pathlib import Path

from qgis.core import QgsSettings

from ..layers import tree
from ..repositories.subject import Subject


def remember(subject: Subject, path: Path) -> None:
    QgsSettings().setValue(_key(subject), str(path))


def recall(subject: Subject) -> Path | None:
    path = Path(str(QgsSettings().value(_key(subject), "")))
    return path if path.is_file() else None


def _key(subject: Subject) -> str:
    what = "\0".join([tree.project().absoluteFilePath(), subject.dsn, subject.schema])
    return f"geostrata/offline/{hashlib.sha256(what.encode(errors='replace')).hexdigest()}"
