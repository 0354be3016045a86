"""What a merge makes of each feature. There may be millions, so they wait in a temporary file."""

from __future__ import annotations

import io
import pickle  # nosec B403
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple, Optional

from ...model.changes import Counts, differing
from ...model.errors import GeostrataError
from ...model.text import tr

Texts = Mapping[str, Optional[str]]

_BYTES_IN_MEMORY = 16_000_000


class State(NamedTuple):
    """One version of a feature, with its values as exact text."""

    id: int
    begin: int
    values: Texts


class Outcome(NamedTuple):
    """`values` is the result, None for a deleted feature. It holds mine wherever `conflicts` names a field."""

    feature: int
    base: Texts | None
    mine: State | None
    theirs: State | None
    values: Texts | None
    conflicts: tuple[str, ...]

    @property
    def before(self) -> Texts | None:
        """Its values on the target."""
        return self.mine.values if self.mine else None

    @property
    def proposed(self) -> Texts | None:
        """The result, or for a conflict the other side's values."""
        return (self.theirs.values if self.theirs else None) if self.conflicts else self.values

    @property
    def edit(self) -> tuple[int | None, Texts | None]:
        """The version to start from and the values to put on it; no values for a deletion."""
        start = self.mine or self.theirs
        if self.values is None or start is None:
            return None, None
        return start.id, {field: value for field, value in self.values.items() if value != start.values[field]}


class Spool:
    """A private file that the tables of one merge share."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def put(self, batch: list[Outcome]) -> int:
        data = pickle.dumps(batch, pickle.HIGHEST_PROTOCOL)
        try:
            place = self._file.seek(0, io.SEEK_END)
            self._file.write(data)
            self._file.flush()
        except OSError as error:
            raise GeostrataError(tr("No temporary file can be written; the disk may be full.")) from error
        return place

    def get(self, place: int) -> list[Outcome]:
        self._file.seek(place)
        batch: list[Outcome] = pickle.load(self._file)  # noqa: S301  # nosec B301
        return batch


class Outcomes:
    """Those of one table. They can be read more than once."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self._places = spool, list[int]()
        self._tally = Counter[tuple[bool, str]]()  # by whether they are disputed, and what they do
        self.given: set[str] = set()  # the fields in which some feature gets a value that it did not have
        self.taken: set[str] = set()  # and those in which some feature loses one

    def add(self, batch: list[Outcome]) -> None:
        self._places += [self._spool.put(batch)] if batch else []
        for outcome in batch:
            fields = differing(outcome.before, outcome.values)
            self.given.update(fields if outcome.values else ())
            self.taken.update(fields if outcome.mine else ())
            effect = "inserted" if not outcome.mine else "updated" if outcome.proposed else "deleted"
            self._tally[bool(outcome.conflicts), effect] += 1

    def counts(self, *, disputed: bool) -> Counts:
        return Counts(*(self._tally[disputed, effect] for effect in ("inserted", "updated", "deleted")))

    def __bool__(self) -> bool:
        return bool(self._places)

    def __iter__(self) -> Iterator[Outcome]:
        for place in self._places:
            yield from self._spool.get(place)
