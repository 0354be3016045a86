"""Dates and times as people type them."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta, timezone

from .errors import InvalidInputError
from .names import fold
from .text import tr

_MONTHS = [
    "january janvier januar",
    "february fevrier februar",
    "march mars marz",
    "april avril",
    "may mai",
    "june juin juni",
    "july juillet juli",
    "august aout",
    "september septembre",
    "october octobre oktober",
    "november novembre",
    "december decembre dezember",
]
_TIME = re.compile(
    r"(?:(?<=\d)t|,? (?:at )?)(?P<hour>\d\d?)[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?"
    r" ?(?P<half>[ap]m)? ?(?P<zone>z|utc|[+-]\d\d(?::?\d\d)?)?$"
)
_NUMBERS = re.compile(r"(\d+)([-/.]) ?(\d+)\2 ?(\d+)")
_DAY_AND_MONTH = re.compile(r"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?[ -](?P<month>[a-z]{3,})\.?,?[ -](?P<year>\d{4})")
_MONTH_AND_DAY = re.compile(r"(?P<month>[a-z]{3,})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})")
_YEAR_DIGITS = 4


def period(typed: str) -> tuple[datetime, datetime] | None:
    """The first and last instant of a typed day, minute or second; None if the text is no date at all.

    Without an offset, it is in this computer's time zone.
    """
    text = fold(typed)
    clock = _TIME.search(text)
    try:
        day = _day(text[: clock.start()] if clock else text, typed)
        if day is None:
            return None
        if clock is None:
            return datetime.combine(day, time.min).astimezone(), datetime.combine(day, time.max).astimezone()
        return _moment(day, clock)
    except (ValueError, OverflowError):
        raise InvalidInputError(tr('"{text}" is not a date in the calendar.', text=typed)) from None


def _day(text: str, typed: str) -> date | None:
    if text in ("today", "yesterday"):
        return datetime.now().astimezone().date() - timedelta(days=text == "yesterday")
    if spelled := _DAY_AND_MONTH.fullmatch(text) or _MONTH_AND_DAY.fullmatch(text):
        months = {n for n, words in enumerate(_MONTHS, 1) for w in words.split() if w.startswith(spelled["month"])}
        return date(int(spelled["year"]), months.pop(), int(spelled["day"])) if len(months) == 1 else None
    numbers = _NUMBERS.fullmatch(text)
    if numbers is None:
        return None
    first, second, third = int(numbers[1]), int(numbers[3]), int(numbers[4])
    if len(numbers[1]) == _YEAR_DIGITS:
        return date(first, second, third)
    if len(numbers[4]) != _YEAR_DIGITS:
        raise InvalidInputError(tr('"{text}" is ambiguous. Write the year with four digits.', text=typed))
    if second > len(_MONTHS):
        return date(third, first, second)
    if first > len(_MONTHS) or first == second:
        return date(third, second, first)
    raise InvalidInputError(
        tr(
            '"{text}" is ambiguous: it could be {one} or {other}. Write it in one of those forms.',
            text=typed,
            one=date(third, second, first),
            other=date(third, first, second),
        )
    )


def _moment(day: date, clock: re.Match[str]) -> tuple[datetime, datetime]:
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "pm" else 0)
    micro = int((clock["fraction"] or "").ljust(6, "0")[:6])
    start = datetime.combine(day, time(hour, int(clock["minute"]), int(clock["second"] or 0), micro))
    if clock["zone"]:
        digits = re.sub(r"\D", "", clock["zone"]).ljust(4, "0")
        offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
        start = start.replace(tzinfo=timezone(-offset if clock["zone"].startswith("-") else offset))
    length = 10 ** max(6 - len(clock["fraction"] or ""), 0) if clock["second"] else 60_000_000
    return start.astimezone(), start.astimezone() + timedelta(microseconds=length - 1)
