"""Photos and other files that came back in a package's folder."""

from __future__ import annotations

import filecmp
import itertools
import re
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ...model.errors import GeostrataError
from ...model.names import tidy
from ...model.text import listing, tr
from ...model.values import Value
from . import manifest

_OWN = re.compile(
    rf"{re.escape(manifest.FILE)}(-wal|-shm|-journal)?|[^/]+(\.qg[sdz]~?|_attachments\.zip)|mergin-config\.json"
)
_LITTER = re.compile(r"(^|/)(\.|Thumbs\.db$|desktop\.ini$)")
_NAMES_A_FILE = re.compile(r"(?!\w+://)[^\n]+\.(jpe?g|png|heic|webp|tiff?|pdf|mp[34]|m4a|mov|wav|3gp)", re.IGNORECASE)


class Attachments:
    """Each keeps its place below the folder, unless another file has that. It then gets a number."""

    def __init__(self, folder: Path, home: Path) -> None:
        self._folder, self._home = folder.resolve(), home.resolve()
        self._places: dict[str, tuple[Path, Path]] = {}  # by its name in the package: where it is, and where it goes
        self._taken: set[str] = set()
        # A project that is in the package's folder finds them where they are.
        with _explained():
            for file in [] if self._home.is_relative_to(self._folder) else sorted(self._folder.rglob("*")):
                name = file.relative_to(self._folder).as_posix()
                if file.is_file() and not file.is_symlink() and not (_OWN.fullmatch(name) or _LITTER.search(name)):
                    self._places[tidy(name)] = file, self._place(file, self._home / name)

    def renamed(self, value: Value) -> Value:
        name = self._name_in(value)
        place = name and self._places[name][1].relative_to(self._home).as_posix()
        return place if place and (tidy(place) != name or name != _spelled(str(value))) else value

    def notes(self, values: Iterable[Value], copied: Collection[Path]) -> Iterator[str]:
        """`values` are those that the crew has entered."""
        named = {value for value in values if isinstance(value, str) and _NAMES_A_FILE.fullmatch(value)}
        if lost := sorted(v for v in named if not self._name_in(v) and not (self._folder / _spelled(v)).exists()):
            yield tr("Features name files that are not in the package: {files}. Ask the crew.", files=listing(lost))
        for name in sorted(set(self._places) - set(map(self._name_in, named))):
            if (place := self._places[name][1]) in copied and tidy(place.name) != name.rpartition("/")[2]:
                text = tr(
                    "{file} is saved as {name}. Features that came before still name the other.",
                    file=name,
                    name=place.name,
                )
                yield text
        if others := [name for name in self._places if name.lower().endswith(".gpkg")]:
            yield tr("Edits in {files} are not read. Import them as a delivery.", files=listing(others))

    def copy(self) -> list[Path]:
        """Returns those that were not there yet."""
        due = [(file, place) for file, place in self._places.values() if not place.exists()]
        with _explained():
            for file, place in due:
                place.parent.mkdir(parents=True, exist_ok=True)
                with file.open("rb") as source, place.open("xb") as target:
                    try:
                        shutil.copyfileobj(source, target)
                        target.flush()
                    except OSError:
                        place.unlink()
                        raise
        return [place for _, place in due]

    def _place(self, file: Path, wished: Path) -> Path:
        for place in itertools.chain(
            [wished], (wished.with_name(f"{wished.stem}_{n}{wished.suffix}") for n in itertools.count(2))
        ):
            free = not place.exists() or (place.is_file() and filecmp.cmp(file, place, shallow=False))
            if free and str(place).casefold() not in self._taken:
                self._taken.add(str(place).casefold())
                break
        return place

    def _name_in(self, value: Value) -> str | None:
        """An app may also have stored the whole path that the file had on the device."""
        if not isinstance(value, str) or "." not in value or not self._places:
            return None
        text = _spelled(value)
        parts = text.split("/") if re.match(r"/|\w:/|file:", text) else [text]
        return next((name for at in range(len(parts)) if (name := "/".join(parts[at:])) in self._places), None)


def _spelled(path: str) -> str:
    return tidy(path).replace("\\", "/").removeprefix("./")


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        text = tr("{path} cannot be copied: {reason}. Nothing was changed.", path=error.filename, reason=error.strerror)
        raise GeostrataError(text) from None
