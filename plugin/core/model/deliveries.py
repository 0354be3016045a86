"""What importing a delivery, and packing and unpacking a field package, report."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .changes import Counts
from .conflicts import Conflict
from .errors import InvalidInputError
from .text import tr

MOST_LISTED = 100


@dataclass(frozen=True)
class BadRow:
    """`row` is as a spreadsheet numbers it, or a feature's place in its layer; in a field package, its `fid`.

    It is None for a problem of a feature that the file lacks.
    """

    layer: str
    row: int | None
    problem: str

    def __str__(self) -> str:
        if self.row is None:
            return self.problem
        return tr("{layer}, row {row}: {problem}", layer=self.layer, row=self.row, problem=self.problem)


class DeliveryError(InvalidInputError):
    """A delivery or a field package cannot be used as it is. Nothing was changed.

    `rows` has the first 100 bad rows. `layers` and `mapping` are as in `Imported`, as far as they are known.
    """

    def __init__(self, message: str, rows: Sequence[BadRow] = (), *, layers: Sequence[str] = ()) -> None:
        self.rows, self.layers = list(rows), list(layers)
        self.mapping: Mapping[str, str | None] = {}
        super().__init__("\n".join([message, *map(str, rows)]))

    @classmethod
    def of_rows(cls, rows: Sequence[BadRow], count: int, *advice: str) -> DeliveryError:
        text = tr("{count:# problem|# problems} must be corrected. Nothing was changed.", count=count)
        return cls(" ".join([text, *advice]), sorted(rows, key=lambda row: (row.layer, row.row or 0))[:MOST_LISTED])


class ManyDeletionsError(DeliveryError):
    """A field package would delete most of a table."""

    def __init__(self, layer: str, count: int, size: int) -> None:
        super().__init__(
            tr(
                "The package would delete {count} of the {size} features of {layer}. Its layer may have been "
                "overwritten with a selection. Nothing was changed. If they are to go, allow the deletions.",
                count=count,
                size=size,
                layer=layer,
            )
        )


class UnseenRowsError(DeliveryError):
    """Rows of a delivery may be features that a partial copy lacks."""

    def __init__(self, table: str, count: int) -> None:
        super().__init__(
            tr(
                "This working copy holds a part of {table}, so it cannot tell whether {count:# row is|# rows are} new. "
                "Match by a unique key, or use a copy of the whole table. If you are sure, add unseen features.",
                table=table,
                count=count,
            )
        )


@dataclass(frozen=True)
class Imported:
    """What a delivery changed, or would change."""

    table: str
    layer: str
    layers: Sequence[str]  # all that the file has
    counts: Counts
    unchanged: int
    mapping: Mapping[str, str | None]  # by field of the file: its column, such as "depth" or "geom.x"; None if ignored
    key: Sequence[str]  # the columns by which features were matched; none if by their shapes
    kept: Sequence[str]  # the columns that the file lacks
    notes: tuple[str, ...] = ()

    @property
    def ignored(self) -> list[str]:
        return [name for name, column in self.mapping.items() if column is None]


@dataclass(frozen=True)
class Packed:
    """A new field package. `path` is its GeoPackage."""

    path: Path
    features: Mapping[str, int]  # by layer
    layers: Mapping[tuple[int, int | None], str]  # by the ids of table and geometry column


@dataclass(frozen=True)
class Unpacked:
    """What a field package brought that was new."""

    tables: Mapping[str, Counts]
    conflicts: list[Conflict] = field(default_factory=list)  # all that the working copy has now
    files: Sequence[Path] = ()  # the attachments that were copied
    notes: tuple[str, ...] = ()

    @property
    def counts(self) -> Counts:
        return Counts.of_all(self.tables)
