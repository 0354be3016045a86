"""Numbers, dates and truths as people write them. What one cell leaves open, the rest of its file may tell."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from ..model import dates
from ..model.errors import InvalidInputError
from ..model.names import fold
from ..model.text import tr

T = TypeVar("T")

NOTHING = ("", "null", "none", "na", "n/a", "#n/a", "-", "\\n")
_TRUTHS = {
    **dict.fromkeys(("1", "1.0", "-1", "t", "true", "y", "yes", "on", "x", "j", "ja", "wahr", "oui", "vrai"), 1),
    **dict.fromkeys(("0", "0.0", "f", "false", "n", "no", "off", "nein", "falsch", "non", "faux"), 0),
}
_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,4})?|[+-]?inf(?:inity)?|nan", re.IGNORECASE | re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SPACED = re.compile(r"(?<=\d)[\s'\u2019](?=\d{3}(?!\d))")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_COMPACT = re.compile(r"^(\d{4})(\d\d)(\d\d)(?=$|[T ])")

# Gives the texts of one column, and then those of the file's other columns of its kind.
Texts = Callable[[], Iterable[Iterable[str]]]


class Habits:
    """How a column is written. `decimal` and `day_first` are what the user has said of that."""

    def __init__(
        self, texts: Texts = tuple, *, decimal: str | None = None, day_first: bool | None = None, wary: bool = False
    ) -> None:
        self._texts, self._decimal, self._day_first, self._wary = texts, decimal, day_first, wary

    @cached_property
    def decimal(self) -> str | None:
        """Its decimal mark, if anything tells."""
        return self._decimal or _agreed(self._texts, _decimal_mark)

    @cached_property
    def day_first(self) -> bool | None:
        return self._day_first if self._day_first is not None else _agreed(self._texts, dates.has_day_first)

    @property
    def may_have_commas(self) -> bool:
        """Whether it is worth looking for its decimal mark before a number needs it."""
        return self._wary or self._decimal == ","

    def number(self, typed: str, *, whole: bool = False) -> Decimal:
        text = _bare(typed)
        mark = self._either(typed, text, whole=whole) if _EITHER.fullmatch(text) else _decimal_mark(text) or "."
        if _GROUPED[mark].fullmatch(text):
            text = text.replace("." if mark == "," else ",", "")
        if not _PLAIN.fullmatch(text := text.replace(mark, ".")):
            raise InvalidInputError(tr('"{text}" is no number.', text=typed))
        return Decimal(text)

    def moment(self, typed: str) -> tuple[datetime, timedelta]:
        """A day or time, and how exactly it is given."""
        text = _COMPACT.sub(r"\1-\2-\3", typed)
        told = dates.has_day_first(text) if self._day_first is None else None
        in_doubt = told is None and not text[:4].isdigit()
        if found := dates.read(text, day_first=self.day_first if in_doubt else told):
            return found
        raise InvalidInputError(tr('"{text}" is no date. Write it as in 2030-12-31.', text=typed))

    def _either(self, typed: str, text: str, *, whole: bool) -> str:
        """The decimal mark of a number such as 1,500."""
        mark, other = (",", ".") if "," in text else (".", ",")
        if self.decimal:
            return self.decimal
        if whole and not text.endswith("000"):
            return other
        if mark == "." and not self._wary:
            return mark
        raise InvalidInputError(
            tr(
                '"{text}" is ambiguous: it could be {one} or {other}. Name the decimal mark.',
                text=typed,
                one=text.replace(mark, ".").rstrip("0").rstrip("."),
                other=text.replace(mark, ""),
            )
        )


def truth(typed: str) -> int:
    if fold(typed) not in _TRUTHS:
        raise InvalidInputError(tr('"{text}" is neither true nor false.', text=typed))
    return _TRUTHS[fold(typed)]


def _bare(typed: str) -> str:
    text = _SPACED.sub("", unicodedata.normalize("NFKC", typed).strip().replace("\u2212", "-"))
    # Accounting programs put the sign last.
    return f"-{text[:-1]}" if text.endswith("-") else text


def _decimal_mark(typed: str) -> str | None:
    text = _bare(typed)
    if _EITHER.fullmatch(text) or not ("." in text or "," in text):
        return None
    grouped = (mark for mark, form in _GROUPED.items() if form.fullmatch(text))
    return next(grouped, None) or next((m for m in ".," if _PLAIN.fullmatch(text.replace(m, "."))), None)


def _agreed(texts: Texts, told: Callable[[str], T | None]) -> T | None:
    """What the first group that tells anything says, unless its texts disagree."""
    for group in texts():
        if found := set(map(told, group)) - {None}:
            return found.pop() if len(found) == 1 else None
    return None
