from datetime import date, datetime, timezone

import pytest

from geostrata import InvalidInputError
from geostrata.plugin.core.model.dates import period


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
    [("01/02/2030", "2030-02-01 or 2030-01-02"), ("14/03/30", "four digits"), ("2030-02-30", "calendar")],
)
def test_an_ambiguous_or_impossible_date_says_so(typed, cause):
    with pytest.raises(InvalidInputError, match=cause):
        period(typed)


def test_other_text_is_no_date():
    assert period("plan 2030") is None
