"""Names as people type them, and names that must fit PostgreSQL."""

from __future__ import annotations

import hashlib
import os
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from .errors import InvalidInputError, NotFoundError
from .text import listing, tr

T = TypeVar("T")

IDENTIFIER_BYTES = 63


def tidy(name: str) -> str:
    """Compose accents and reduce each run of white space to one space."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def fold(name: str) -> str:
    """What is left of a name without case, accents and stray spaces."""
    letters = unicodedata.normalize("NFKD", tidy(name))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()


def match(typed: str, choices: Mapping[str, T]) -> T | None:
    """The choice that `typed` means: an exact match, or else the only loose one."""
    if typed in choices:
        return choices[typed]
    for loosen in (tidy, fold):
        names = [name for name in choices if loosen(name) == loosen(typed)]
        if len(names) == 1:
            return choices[names[0]]
        if names:
            raise InvalidInputError(
                tr('"{name}" could mean {names}. Type it exactly.', name=typed, names=listing(names))
            )
    return None


def pick(typed: str, choices: Mapping[str, T], what: str) -> T:
    """Like `match`, but a miss is an error that lists the choices."""
    found = match(typed, choices)
    if found is None:
        raise NotFoundError(
            tr(
                'There is no {what} "{name}". The choices are: {names}.',
                what=what,
                name=typed,
                names=listing(sorted(choices)),
            )
        )
    return found


def file_path(path: str | os.PathLike[str]) -> Path:
    return Path(path).expanduser().absolute()


def fitted(stem: str, suffix: str) -> str:
    """`stem + suffix`, with the stem cut short and marked by a digest where PostgreSQL would truncate."""
    if len((stem + suffix).encode()) <= IDENTIFIER_BYTES:
        return stem + suffix
    ending = f"_{hashlib.sha256(stem.encode()).hexdigest()[:6]}{suffix}"
    return stem.encode()[: IDENTIFIER_BYTES - len(ending.encode())].decode(errors="ignore") + ending
