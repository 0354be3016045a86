"""Clearing away the small working copy in which a merge, revert or restore was reviewed."""

from __future__ import annotations

from pathlib import Path

from ...core.model.errors import GeostrataError
from ...core.model.text import tr
from ..copies.open_copy import OpenCopy


def is_spent(copy: OpenCopy) -> bool:
    """Whether neither the file nor its layers hold anything that the server lacks."""
    if copy.busy or copy.unsaved:
        return False
    status = copy.working.status(offline=True)
    return not (status.counts.total or status.conflicts or status.merging or status.unconfirmed)


def remove(copy: OpenCopy) -> None:
    """Take the layers out of the project, and the file off the disk."""
    copy.remove()
    try:
        for ending in ("", "-journal", "-wal", "-shm"):
            Path(f"{copy.path}{ending}").unlink(missing_ok=True)
    except OSError as error:
        text = tr("{path} is no longer needed, but could not be deleted: {why}", path=copy.path, why=error.strerror)
        raise GeostrataError(text) from error
