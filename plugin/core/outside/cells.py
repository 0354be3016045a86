"""One field of a file as values of a column, and whether such a value differs from the column's own."""

from __future__ import annotations

import json
import math
import re
import unicodedata
import uuid
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal, InvalidOperation, localcontext
from typing import Any

from ..formats.sheets import Holds, Sheet, SheetField
from ..model import dates, literals, names
from ..model.errors import InvalidInputError
from ..model.layout import Column, Kind
from ..model.text import listing, tr
from ..model.values import Value
from . import spellings
from .spellings import Habits

NUMBERS = (Kind.INTEGER, Kind.REAL, Kind.LONG_NUMBER)
MOMENTS = (Kind.DATE, Kind.TIMESTAMP)

_SCALE = re.compile(r"^numeric\(\d+(?:,(\d+))?\)$")
_GDAL_LIST = re.compile(r"\(\d+:(.*)\)", re.DOTALL)
_BEYOND_CALENDAR = re.compile(r"-?infinity|.* BC|\d{5,7}-\d\d-\d\d.*")
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?")
_ON_A_DAY = re.compile(r"(?:1970.01.01|1899.12.3[01])[T ]([\d:.]+)Z?")
_MILLISECOND, _DAY = timedelta(milliseconds=1), timedelta(days=1)
# How far text of 15 digits, and a number of 32 bits, can be from the real one.
_DOUBLE, _SINGLE = 6e-15, 1.2e-7


class Cell:
    def __init__(self, column: Column, field: SheetField, sheet: Sheet, habits: Habits | None = None) -> None:
        self.column, self.field, self.habits = column, field, habits or Habits()
        self._plain = sheet.plain_text
        self.drops_zeros = sheet.drops_zeros or field.holds is Holds.NUMBERS
        self._scale = int(scale[1] or 0) if (scale := _SCALE.match(column.type)) else None
        self._listed, self._mapped = column.base_type.endswith("[]"), column.base_type.endswith("hstore")

    def read(self, raw: Any) -> Value:
        """Raises `InvalidInputError` for what the column cannot take."""
        kind = self.column.kind
        if raw is None or (isinstance(raw, bytes) and kind is Kind.BYTES):
            return raw
        if isinstance(raw, bytes):
            raise InvalidInputError(tr("It holds bytes, or text in an unknown encoding. Name the encoding."))
        text = raw if isinstance(raw, str) else repr(raw).removesuffix(".0")
        if kind is Kind.TEXT:
            return unicodedata.normalize("NFC", text) if self._plain else text
        if text.strip().lower() in spellings.NOTHING and text not in self.column.choices:
            return None
        if kind in NUMBERS:
            return self._number(self.habits.number(raw, whole=kind is Kind.INTEGER) if raw is text else Decimal(text))
        return self._moment(text.strip()) if kind in MOMENTS else self._other(text.strip())

    def same(self, old: Value, new: Value, raw: Any = None) -> bool:
        """Whether `new`, which was read from `raw`, is what the file would make of `old`."""
        kind = self.column.kind
        if old == new:
            return True
        if kind is Kind.TEXT:
            return self._same_text(old, new)
        if old is None or new is None:
            # No format holds these.
            return str(old) == "NaN" or (kind in MOMENTS and bool(_BEYOND_CALENDAR.fullmatch(str(old))))
        with suppress(ValueError, InvalidOperation, InvalidInputError):
            if kind in NUMBERS:
                return self._same_number(Decimal(str(old)), Decimal(str(new)), raw)
            if kind is Kind.TIMESTAMP:
                return self._same_moment(str(old), str(new), raw)
            # GDAL's own way to write a list does not mark the commas within an item.
            if self._listed and _GDAL_LIST.fullmatch(str(raw)):
                items = literals.array_items(str(old))[0]
                if raw == f"({len(items)}:{','.join(map(str, items))})":
                    return True
            return bool(self._meaning(str(old)) == self._meaning(str(new)))
        return False

    def roughly(self, value: Value) -> object:
        """Something that is equal for all values that are the `same`."""
        if self.column.kind is Kind.TEXT:
            letters = "".join(names.fold(str(value or "")).split()).lstrip("0")
            return "" if letters in ("null", "\\n") else letters[: self.field.width // 8 if self.field.width else None]
        return value if self.column.kind in (Kind.INTEGER, Kind.BOOLEAN, Kind.ENUM, Kind.UUID) else None

    def _number(self, number: Decimal) -> Value:
        kind = self.column.kind
        if not number.is_finite():
            return "NaN" if number.is_nan() else float(number) if kind is Kind.REAL else str(number)
        if kind is Kind.INTEGER:
            if number != number.to_integral_value() or abs(number) >= 2**63:
                raise InvalidInputError(tr("{number} is no whole number that it can hold.", number=number))
            return int(number)
        number = number if self._scale is None else _rounded(number, self._scale)
        return float(number) if kind is Kind.REAL else format(number, "f")

    def _moment(self, text: str) -> str:
        if _BEYOND_CALENDAR.fullmatch(text):
            return text
        moment, _ = self.habits.moment(text)
        if self.column.kind is Kind.DATE:
            return moment.date().isoformat()
        return (
            dates.as_utc(moment.isoformat()) if self.column.is_instant else dates.written(moment.replace(tzinfo=None))
        )

    def _other(self, text: str) -> Value:
        kind, choices = self.column.kind, self.column.choices
        if kind is Kind.BOOLEAN:
            return spellings.truth(text)
        if kind is Kind.ENUM:
            if (choice := names.match(text, {choice: choice for choice in choices})) is None:
                raise InvalidInputError(tr('"{text}" is none of: {choices}.', text=text, choices=listing(choices)))
            return choice
        try:
            if kind is Kind.UUID:
                return str(uuid.UUID(text))
            return bytes.fromhex(text.removeprefix("\\x")) if kind is Kind.BYTES else self._literal(text)
        except (ValueError, RecursionError):
            raise InvalidInputError(tr('"{text}" is no {type}.', text=text[:80], type=self.column.type)) from None

    def _literal(self, text: str) -> str:
        """Other programs write lists and maps as JSON."""
        if self.column.kind is Kind.JSON:
            # GDAL gives a JSON string without its quotation marks.
            with suppress(ValueError):
                json.loads(text)
                return text
            return text if text[0] in '{["' else json.dumps(text, ensure_ascii=False)
        # A format without times of day puts them on its first day.
        if self.column.base_type == "time without time zone" and (clock := _ON_A_DAY.fullmatch(text)):
            return clock[1]
        if self._mapped and text.startswith("{"):
            return literals.hstore({key: _as_texts(value) for key, value in json.loads(text).items()})
        if self._listed and (listed := _GDAL_LIST.fullmatch(text)):
            return literals.array(listed[1].split(",") if listed[1] else [])
        if self._listed and not text.endswith("}"):
            return literals.array(_as_texts(json.loads(text)) if text[0] == "[" else re.split(r"\s*,\s*", text))
        return text

    def _meaning(self, text: str) -> object:
        if self.column.kind is Kind.JSON:
            return _tagged(json.loads(text))
        if self._listed:
            return _loosely(literals.array_items(text), self.column.base_type)
        if self.column.base_type == "time without time zone" and (clock := _CLOCK.fullmatch(text)):
            return int(clock[1]), int(clock[2]), math.floor(float(clock[3] or 0) * 1000 + 1e-6)
        return literals.hstore_entries(text) if self._mapped else text

    def _same_text(self, old: Value, new: Value) -> bool:
        before, after = (unicodedata.normalize("NFC", str(text or "")) for text in (old, new))
        if self._plain or self.column.base_type in ("bpchar", "character"):
            before, after = (text.replace("\r\n", "\n").strip() for text in (before, after))
        if old is None or new is None:
            return self._plain and (before == after or after in ("NULL", "\\N"))
        if self.drops_zeros and has_lost_zeros(before, after):
            return True
        width = self.field.width
        # A shapefile counts bytes.
        cuts = [before.encode()[:width].decode(errors="ignore")] if width and self._plain else []
        cuts += [before[:width]] if width else []
        return after in (before, *cuts, *(cut.strip() for cut in cuts))

    def _same_number(self, old: Decimal, new: Decimal, raw: Any) -> bool:
        if old == new or self.column.kind is Kind.INTEGER:
            return old == new or (isinstance(raw, float) and float(old) == raw)
        if self.column.kind is Kind.LONG_NUMBER and self.field.holds is Holds.TEXT and not self.drops_zeros:
            return False
        single = self.field.holds is Holds.SINGLES or self.column.base_type == "real"
        step = 0 if self.field.decimals is None else 0.500001 * 10**-self.field.decimals
        return math.isclose(old, new, rel_tol=_SINGLE if single else _DOUBLE, abs_tol=step)

    def _same_moment(self, old: str, new: str, raw: Any) -> bool:
        """Formats cut or round a time to milliseconds, seconds, minutes or its day."""
        (before, _), (after, step) = self.habits.moment(old), self.habits.moment(new)
        given, step = self.habits.moment(raw.strip()) if isinstance(raw, str) else (after, step)
        if step == _DAY:
            clock, _ = self.habits.moment(dates.as_local(old)) if self.column.is_instant else (before, step)
            return given.date() in (before.date(), clock.date())
        lead = _in_utc(before) - _in_utc(after)
        return abs(lead) < _MILLISECOND or -step / 2 <= lead < step


def has_lost_zeros(code: str, digits: str) -> bool:
    return code.isdigit() and digits.isdigit() and len(digits) < len(code) and digits.zfill(len(code)) == code


def _rounded(number: Decimal, scale: int) -> Decimal:
    with localcontext() as context:
        context.prec = 20_000
        return number.quantize(Decimal(1).scaleb(-scale), ROUND_HALF_UP)


def _in_utc(moment: datetime) -> datetime:
    return moment.replace(tzinfo=None) - (moment.utcoffset() or timedelta())


def _as_texts(item: Any) -> Any:
    if isinstance(item, list):
        return list(map(_as_texts, item))
    return item if item is None or isinstance(item, str) else json.dumps(item, ensure_ascii=False)


def _tagged(item: Any) -> object:
    """To Python, true is 1."""
    if isinstance(item, dict):
        return {key: _tagged(value) for key, value in item.items()}
    return list(map(_tagged, item)) if isinstance(item, list) else (item, isinstance(item, bool))


def _loosely(item: Any, base_type: str) -> object:
    if isinstance(item, list):
        return [_loosely(one, base_type) for one in item]
    if item is not None and base_type == "boolean[]":
        return spellings.truth(item)
    return float(item) if item is not None and base_type in ("real[]", "double precision[]", "numeric[]") else item
