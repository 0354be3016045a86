"""What a field package says of itself, and what its layers and fields are called."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property

from ...formats import geopackage
from ...local.file.naming import FID, LocalTable, local_tables
from ...model.errors import FormatError
from ...model.layout import Layout
from ...model.text import tr

FILE = "data.gpkg"
FORMAT = 1
MOST_FEATURES = 1_000_000
# Ordinary layers, since apps drop or do not sync any other table.
ABOUT, PACKED = "versioning_package", "versioning_packed"
# The field that has a packed feature's number. A copy of the feature has it too.
IDENTITY = "versioning_identity"


@dataclass(frozen=True)
class Manifest:
    id: str
    repository: str
    branch: str
    revision: int
    layout: Layout

    @cached_property
    def tables(self) -> Mapping[int, LocalTable]:
        return local_tables(self.layout, self.branch)

    @cached_property
    def layers(self) -> Mapping[int, list[str]]:
        """By table id. The first layer has all fields, and each other one a further geometry column."""
        return geopackage.layer_names(list(self.tables.values()))

    def to_json(self) -> str:
        return json.dumps({**asdict(self), "layout": self.layout.to_json(), "format": FORMAT})

    @classmethod
    def from_json(cls, text: str) -> Manifest:
        try:
            fields = json.loads(text)
            if fields.pop("format") > FORMAT:
                raise FormatError(tr("This package was made by a newer Geostrata. Upgrade this one."))
            return cls(**{**fields, "layout": Layout.from_json(fields["layout"])})
        except (ValueError, TypeError, KeyError, AttributeError):
            raise FormatError(tr("The package's layer {layer} is damaged.", layer=ABOUT)) from None


def fid_name(local: LocalTable) -> str:
    return FID if "fid" in map(str.lower, local.names.values()) else "fid"


def as_json(cells: tuple[object, ...] | list[object]) -> str:
    """How a packed row is kept: its cells as the GeoPackage holds them, with shapes and bytes in hexadecimal."""
    return json.dumps(cells, ensure_ascii=False, separators=(",", ":"), default=bytes.hex)
