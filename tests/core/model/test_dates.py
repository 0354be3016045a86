from datetime import date, datetime, timezone

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geostrata import InvalidInputError
from geostrata.plugin.core.model.dates import as_local, as_utc, period


@pytest.mark.parametrize(
    "typed",
    [
        "2030-03-14",
        " 2030/3/14 ",
        "14.03.2030",
        "14/3/2030",
        "3/14/2030",
        "14 March 2030",
        "Mar 14th, 2030",
        "14 mars 2030",
        "14. März 2030",
        "14-MAR-2030",
    ],
)
def test_a_day_is_read_in_any_unambiguous_spelling(typed):
    first, last = period(typed)
    assert (first.date(), last.date(), first.hour, last.hour) == (date(2030, 3, 14), date(2030, 3, 14), 0, 23)


@pytest.mark.parametrize(
    "typed", ["2030-03-14T15:30Z", "2030-03-14 17:30:00+02", "14 March 2030 at 3:30 pm UTC", "2030-03-14 21h15+05:45"]
)
def test_a_time_is_read_with_its_zone(typed):
    assert period(typed)[0] == datetime(2030, 3, 14, 15, 30, tzinfo=timezone.utc)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("01/02/2030", "2030-02-01 or 2030-01-02"),
        ("14/03/30", "four digits"),
        ("28-Mar-90", "four digits"),
        ("2030-02-30", "calendar"),
    ],
)
def test_an_ambiguous_or_impossible_date_says_so(typed, cause):
    with pytest.raises(InvalidInputError, match=cause):
        period(typed)


def test_other_text_is_no_date():
    assert period("plan 2030") is None


@pytest.mark.parametrize(
    ("local", "stored"),
    [
        ("2030-01-15 10:00:00", "2030-01-15 09:00:00+00"),
        ("2030-07-15 10:00:00.123456", "2030-07-15 08:00:00.123456+00"),
        ("1960-07-15 00:30:00.5", "1960-07-14 23:30:00.5+00"),
        ("2024-10-27 02:30:00+02", "2024-10-27 00:30:00+00"),
        ("2024-10-27 02:30:00+01", "2024-10-27 01:30:00+00"),
        ("infinity", "infinity"),
        ("0044-03-15 12:00:00+00 BC", "0044-03-15 12:00:00+00 BC"),
    ],
)
def test_an_instant_is_shown_and_taken_in_local_time(in_paris, local, stored):
    assert (as_local(stored), as_utc(local)) == (local, stored)


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("2030-07-15T10:00:00.250", "2030-07-15 08:00:00.25+00"),
        ("15/07/2030 10h30", "2030-07-15 08:30:00+00"),
        ("2030-07-15", "2030-07-14 22:00:00+00"),
        ("2030-07-15T10:00Z", "2030-07-15 10:00:00+00"),
        ("2024-10-27 02:30", "2024-10-27 01:30:00+00"),
        ("2024-03-31 02:30", "2024-03-31 01:30:00+00"),
        ("01/02/2030 10:00", "01/02/2030 10:00"),
        ("2030-02-30 10:00", "2030-02-30 10:00"),
    ],
)
def test_a_typed_time_is_read_as_postgresql_would_or_left_to_be_refused(in_paris, typed, stored):
    assert as_utc(typed) == stored


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.datetimes(timezones=st.just(timezone.utc)))
def test_showing_an_instant_and_taking_it_back_keeps_it(in_paris, moment):
    stored = as_utc(moment.isoformat())
    assert as_utc(as_local(stored)) == stored
