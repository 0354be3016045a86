"""Geostrata: version control for PostGIS layers. Importing this loads neither QGIS nor Qt."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .plugin.core.api import Repository, WorkingCopy
from .plugin.core.local.editions import Cloner
from .plugin.core.local.file.naming import Drawing, LocalTable
from .plugin.core.model.address import Login
from .plugin.core.model.changes import Action, Change, Counts, Feature, FieldChange, LayerEdits
from .plugin.core.model.conflicts import Conflict, ConflictKind, Credit, Repair, Side
from .plugin.core.model.deliveries import BadRow, DeliveryError, Imported, ManyDeletionsError, Packed, Unpacked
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
from .plugin.core.model.geometry import Geometry, Shape
from .plugin.core.model.history import (
    Branch,
    Event,
    LayerQuery,
    LogFilter,
    Permission,
    Plan,
    Release,
    Revision,
    RevisionKind,
    Schema,
)
from .plugin.core.model.layer_fields import Field, Role
from .plugin.core.model.layout import (
    Column,
    Fill,
    Kind,
    Layout,
    Link,
    Policy,
    Reaction,
    Route,
    Rule,
    RuleKind,
    Space,
    Step,
    Table,
    Term,
)
from .plugin.core.model.progress import Progress
from .plugin.core.model.results import Checked, Committed, Integrated, Preview, Rescued, Status, Updated
from .plugin.core.model.scope import Area, Relation
from .plugin.core.model.spatial_rules import Breach, Demand, RuleSetting, SpatialRule
from .plugin.core.model.table_settings import TableSettings
from .plugin.core.model.violations import Violation
from .plugin.core.proposal import Proposal

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

__all__ = [
    "Action",
    "ActionNeededError",
    "Area",
    "BadRow",
    "BehindError",
    "Branch",
    "Breach",
    "BusyError",
    "CancelledError",
    "Change",
    "Checked",
    "Cloner",
    "Column",
    "Committed",
    "Conflict",
    "ConflictKind",
    "ConflictsError",
    "Counts",
    "Credit",
    "DeliveryError",
    "Demand",
    "Drawing",
    "Event",
    "Feature",
    "Field",
    "FieldChange",
    "Fill",
    "FormatError",
    "Geometry",
    "GeostrataError",
    "Imported",
    "Integrated",
    "InvalidInputError",
    "Kind",
    "LayerEdits",
    "LayerQuery",
    "Layout",
    "Link",
    "LocalTable",
    "LogFilter",
    "Login",
    "LoginError",
    "ManyDeletionsError",
    "NotFoundError",
    "NotPermittedError",
    "OfflineError",
    "Packed",
    "Permission",
    "Plan",
    "Policy",
    "Preview",
    "Progress",
    "Proposal",
    "Reaction",
    "RefusedEditError",
    "Relation",
    "Release",
    "Repair",
    "Repository",
    "Rescued",
    "Revision",
    "RevisionKind",
    "Role",
    "Route",
    "Rule",
    "RuleKind",
    "RuleSetting",
    "RulesError",
    "Schema",
    "Shape",
    "Side",
    "Space",
    "SpatialRule",
    "Status",
    "Step",
    "StructureChangedError",
    "Table",
    "TableSettings",
    "Term",
    "Unpacked",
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
