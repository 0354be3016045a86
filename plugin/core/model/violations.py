"""What the server holds against a commit."""

from __future__ import annotations

from dataclasses import dataclass

from .geometry import Geometry


@dataclass(frozen=True)
class Violation:
    """A feature that breaks a rule."""

    table: str
    feature: int
    key: str
    problem: str
    rule: str | None = None
    fid: int | None = None  # the feature's id in a working copy's layer, if the copy shows it
    place: Geometry | None = None  # where it breaks a spatial rule

    @property
    def message(self) -> str:
        return f"{self.table} {self.key}: {self.problem}"
