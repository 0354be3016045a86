"""The project's transaction mode, while layers change their provider."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import Qgis

from ..editing import buffered_groups
from ..layers import originals, tree

_MODES: Any = getattr(Qgis, "TransactionMode", None)
_BUFFERED = "buffered"


def in_use() -> bool:
    project: Any = tree.project()
    return bool(project.transactionMode() != _MODES.Disabled if _MODES else project.autoTransaction())


@contextmanager
def regrouped(*, offline: bool) -> Iterator[None]:
    """QGIS groups layers by connection only as they are added, or as the mode is set. No layer may be in edit mode.

    Working copies cannot be in buffered groups, so that mode waits until the project is online again.
    """
    project: Any = tree.project()
    buffered = buffered_groups.is_on()
    automatic = not buffered and in_use()
    if in_use():
        _set_automatic(on=False)
    try:
        yield
    finally:
        if automatic:
            _set_automatic(on=True)
        elif _MODES and (buffered or is_waiting()):
            if offline:
                project.writeEntryBool(originals.SCOPE, _BUFFERED, True)
            else:
                project.setTransactionMode(_MODES.BufferedGroups)


def _set_automatic(*, on: bool) -> None:
    project: Any = tree.project()
    if _MODES:
        project.setTransactionMode(_MODES.AutomaticGroups if on else _MODES.Disabled)
    else:
        project.setAutoTransaction(on)


def is_waiting() -> bool:
    return bool(tree.project().readBoolEntry(originals.SCOPE, _BUFFERED, False)[0])
