"""The project's transaction mode, while layers change their provider."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import Qgis

from ..editing import buffered_groups
from ..layers import originals, tree

_MODES: Any = getattr(Qgis, "TransactionMode", None)
_BUFFERED, _AUTOMATIC = "buffered", "automatic"


def in_use() -> bool:
    project: Any = tree.project()
    return bool(project.transactionMode() != _MODES.Disabled if _MODES else project.autoTransaction())


@contextmanager
def regrouped(*, offline: bool) -> Iterator[None]:
    """QGIS groups layers by connection only as they are added, or as the mode is set. No layer may be in edit mode.

    Working copies cannot be in such groups, so the mode waits until the project is online again.
    """
    project: Any = tree.project()
    mode = _BUFFERED if buffered_groups.is_on() else _AUTOMATIC if in_use() else _waiting()
    if in_use():
        _set_automatic(on=False)
    try:
        yield
    finally:
        if mode and offline:
            project.writeEntryBool(originals.SCOPE, mode, True)
        elif mode == _BUFFERED and _MODES:
            project.setTransactionMode(_MODES.BufferedGroups)
        elif mode:
            _set_automatic(on=True)


def _set_automatic(*, on: bool) -> None:
    project: Any = tree.project()
    if _MODES:
        project.setTransactionMode(_MODES.AutomaticGroups if on else _MODES.Disabled)
    else:
        project.setAutoTransaction(on)


def is_waiting() -> bool:
    return _waiting() is not None


def _waiting() -> str | None:
    modes = (_BUFFERED, _AUTOMATIC)
    return next((mode for mode in modes if tree.project().readBoolEntry(originals.SCOPE, mode, False)[0]), None)
