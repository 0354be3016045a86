"""Geostrata: version control for PostGIS layers. Importing this loads neither QGIS nor Qt."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .plugin.core.model.changes import Action, Change, Counts, Feature, FieldChange, LayerEdits
from .plugin.core.model.conflicts import Conflict, ConflictKind, Side
from .plugin.core.model.errors import (
    ActionNeededError,
    BehindError,
    BusyError,
    CancelledError,
    ConflictsError,
    FormatError,
    GeostrataError,
    InvalidInputError,
    LoginError,
    NotFoundError,
    NotPermittedError,
    OfflineError,
    RefusedEditError,
    RulesError,
    StructureChangedError,
    WrongRepositoryError,
)
from .plugin.core.model.geometry import Geometry
from .plugin.core.model.history import Branch, Event, LogFilter, Permission, Plan, Release, Revision
from .plugin.core.model.progress import Progress
from .plugin.core.model.results import Checked, Committed, Integrated, Preview, Rescued, Status, Updated
from .plugin.core.model.scope import Area
from .plugin.core.model.settings import TableSettings
from .plugin.core.model.violations import Violation
from .plugin.core.proposal import Proposal
from .plugin.core.repository import Repository
from .plugin.core.working_copy import WorkingCopy

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

__all__ = [
    "Action",
    "ActionNeededError",
    "Area",
    "BehindError",
    "Branch",
    "BusyError",
    "CancelledError",
    "Change",
    "Checked",
    "Committed",
    "Conflict",
    "ConflictKind",
    "ConflictsError",
    "Counts",
    "Event",
    "Feature",
    "FieldChange",
    "FormatError",
    "Geometry",
    "GeostrataError",
    "Integrated",
    "InvalidInputError",
    "LayerEdits",
    "LogFilter",
    "LoginError",
    "NotFoundError",
    "NotPermittedError",
    "OfflineError",
    "Permission",
    "Plan",
    "Preview",
    "Progress",
    "Proposal",
    "RefusedEditError",
    "Release",
    "Repository",
    "Rescued",
    "Revision",
    "RulesError",
    "Side",
    "Status",
    "StructureChangedError",
    "TableSettings",
    "Updated",
    "Violation",
    "WorkingCopy",
    "WrongRepositoryError",
]


def classFactory(iface: QgisInterface) -> object:
    """QGIS calls this to load the plugin."""
    # Importing the module, not a name from it, lets QGIS unload it cleanly.
    from .plugin import main

    return main.GeostrataPlugin(iface)
