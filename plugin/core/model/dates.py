"""Dates and times as people type them."""

from __future__ import annotations

import re
from contextlib import suppress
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
_DAY_AND_MONTH = re.compile(r"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)?[ -](?P<month>[a-z]{3,})\.?,?[ -](?P<year>\d{2,4})")
_MONTH_AND_DAY = re.compile(r"(?P<month>[a-z]{3,})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})")
_YEAR_DIGITS = 4


def period(typed: str) -> tuple[datetime, datetime] | None:
    """The first and last instant of a typed day, minute or second; None if the text is no date at all.

    Without an offset, it is in this computer's time zone.
    """
    try:
        day, clock = _parsed(typed)
        if day is None:
            return None
        if clock is None:
            return _local(datetime.combine(day, time.min)), _local(datetime.combine(day, time.max))
        return _moment(day, clock)
    except (ValueError, OverflowError):
        raise InvalidInputError(tr('"{text}" is not a date in the calendar.', text=typed)) from None


def read(typed: str, *, day_first: bool | None = None) -> tuple[datetime, timedelta] | None:
    """A day or time with any offset that it states, and how exactly it is given. None if the text is no date."""
    try:
        day, clock = _parsed(typed, day_first)
        if day is None:
            return None
        if clock is None:
            return datetime.combine(day, time.min), timedelta(days=1)
        return _start(day, clock), _step(clock)
    except (ValueError, OverflowError):
        raise InvalidInputError(tr('"{text}" is not a date in the calendar.', text=typed)) from None


def has_day_first(typed: str) -> bool | None:
    """For a date in numbers with the year last: what it tells of the order. Nobody writes dots with the month first."""
    numbers = _NUMBERS.match(typed)
    if numbers is None or len(numbers[1]) == _YEAR_DIGITS:
        return None
    if int(numbers[3]) > len(_MONTHS):
        return False
    return True if int(numbers[1]) > len(_MONTHS) or numbers[2] == "." else None


def to_the_minute(moment: datetime) -> str:
    """An instant on this computer's clock, in the form in which it can be typed back."""
    with suppress(OverflowError):
        moment = _local(moment)
    return moment.replace(tzinfo=None).isoformat(" ", "minutes")


def as_local(stored: str) -> str:
    """An instant as this computer's clock shows it. It keeps an offset only in the hour that the clock repeats."""
    moment = _instant(stored)
    if moment is None or moment.tzinfo is None:
        return stored
    try:
        local = moment.astimezone(_zone_at(moment))
        clock = local.replace(tzinfo=None)
        return written(clock if len(_readings(clock)) == 1 else local)
    except OverflowError:
        return stored


def as_utc(typed: str) -> str:
    """An instant as a working copy holds it. Without an offset, it is on this computer's clock.

    What is no date stays as it is, for the working copy to refuse or the server to read.
    """
    moment = _instant(typed)
    if moment is None:
        return typed
    try:
        if moment.tzinfo is None:
            # PostgreSQL takes the later reading of a repeated hour too, but that must not put the present off.
            readings = _readings(moment)
            earlier, later = readings[0], readings[-1]
            moment = earlier if earlier <= datetime.now(timezone.utc) < later else later
        return written(moment.astimezone(timezone.utc))
    except OverflowError:
        return typed


def with_offset(stored: str) -> str:
    """A working copy's instant, in a form that is read alike in every time zone."""
    moment = _instant(stored)
    return f"{stored} +00" if moment and moment.tzinfo is None else stored


def _instant(typed: str) -> datetime | None:
    try:
        found = read(typed)
    except InvalidInputError:
        return None
    return found[0] if found else None


def written(moment: datetime) -> str:
    """As PostgreSQL writes it."""
    text = moment.replace(tzinfo=None).isoformat(" ")
    offset = moment.isoformat(" ")[len(text) :].removesuffix(":00")
    return (text.rstrip("0") if moment.microsecond else text) + offset


def _readings(clock: datetime) -> list[datetime]:
    """The instants that a time on this computer's clock can mean, in order. Twice a year there are two."""
    return sorted({clock.replace(tzinfo=_zone_at(clock.replace(fold=second))) for second in (0, 1)})


def _zone_at(moment: datetime) -> timezone:
    """This computer's offset at an instant, or at a time on its own clock."""
    try:
        local = moment.astimezone()
    except (OSError, ValueError):
        # Windows knows the years 1970 to 3000 only. The calendar repeats every 400 years.
        moment = moment.replace(year=2000 + moment.year % 400)
        local = moment.astimezone()
    if moment.tzinfo:
        return timezone(local.utcoffset() or timedelta())
    return timezone(moment.replace(tzinfo=timezone.utc) - local)


def _parsed(typed: str, day_first: bool | None = None) -> tuple[date | None, re.Match[str] | None]:
    text = fold(typed)
    clock = _TIME.search(text)
    return _day(text[: clock.start()] if clock else text, typed, day_first), clock


def _year(digits: str, typed: str) -> int:
    if len(digits) != _YEAR_DIGITS:
        raise InvalidInputError(tr('"{text}" is ambiguous. Write the year with four digits.', text=typed))
    return int(digits)


def _day(text: str, typed: str, day_first: bool | None) -> date | None:
    if text in ("today", "yesterday"):
        return datetime.now().astimezone().date() - timedelta(days=text == "yesterday")
    if spelled := _DAY_AND_MONTH.fullmatch(text) or _MONTH_AND_DAY.fullmatch(text):
        months = {n for n, words in enumerate(_MONTHS, 1) for w in words.split() if w.startswith(spelled["month"])}
        return date(_year(spelled["year"], typed), months.pop(), int(spelled["day"])) if len(months) == 1 else None
    numbers = _NUMBERS.fullmatch(text)
    if numbers is None:
        return None
    first, second = int(numbers[1]), int(numbers[3])
    if len(numbers[1]) == _YEAR_DIGITS:
        return date(first, second, int(numbers[4]))
    third = _year(numbers[4], typed)
    if second > len(_MONTHS) or (day_first is False and first <= len(_MONTHS)):
        return date(third, first, second)
    if first > len(_MONTHS) or first == second or day_first:
        return date(third, second, first)
    raise InvalidInputError(
        tr(
            '"{text}" is ambiguous: it could be {one} or {other}. Write it in one of those forms.',
            text=typed,
            one=date(third, second, first),
            other=date(third, first, second),
        )
    )


def _local(moment: datetime) -> datetime:
    zone = _zone_at(moment)
    return moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)


def _moment(day: date, clock: re.Match[str]) -> tuple[datetime, datetime]:
    start = _local(_start(day, clock))
    return start, start + _step(clock) - timedelta(microseconds=1)


def _step(clock: re.Match[str]) -> timedelta:
    return timedelta(microseconds=10 ** max(6 - len(clock["fraction"] or ""), 0) if clock["second"] else 60_000_000)


def _start(day: date, clock: re.Match[str]) -> datetime:
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "pm" else 0)
    micro = int((clock["fraction"] or "").ljust(6, "0")[:6])
    # Rounding gives a sixtieth second, which PostgreSQL reads too.
    over = clock["second"] == "60"
    start = datetime.combine(day, time(hour, int(clock["minute"]), int(clock["second"] or 0) - over, micro))
    start += timedelta(seconds=over)
    if clock["zone"]:
        digits = re.sub(r"\D", "", clock["zone"]).ljust(4, "0")
        offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
        start = start.replace(tzinfo=timezone(-offset if clock["zone"].startswith("-") else offset))
    return start
