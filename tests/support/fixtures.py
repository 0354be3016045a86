"""Fixtures shared by all tests."""

import time

import pytest

from geostrata import Repository
from support.editors import Database


@pytest.fixture
def db(dsn, tmp_path):
    return Database(dsn, tmp_path)


@pytest.fixture
def in_paris():
    """This computer's clock is that of Paris."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "Europe/Paris")
        time.tzset()
        yield
    time.tzset()


@pytest.fixture
def live():
    """Whether the repositories below have live tables. `both_ways` runs a test with and without."""
    return False


both_ways = pytest.mark.parametrize("live", [False, True], ids=["in place", "live"])
on_live_tables = pytest.mark.parametrize("live", [True], ids=["live"])


@pytest.fixture
def water(db, live):
    """`cases/water.sql`, historized. Whatever the test does to it, it must be sound afterwards."""
    db.load("water")
    repository = Repository(db.dsn, "water").historize(live=live)
    yield repository
    if db.value(
        "SELECT EXISTS (SELECT FROM pg_tables WHERE tablename = 'versioning_repository' AND schemaname ~ '^water')"
    ):
        assert repository.verify() == []


@pytest.fixture
def office(db, water):
    return db.editor(water, "office")


@pytest.fixture
def field(db, water):
    return db.editor(water, "field")


@pytest.fixture
def awkward(db, live):
    db.load("awkward")
    return Repository(db.dsn, "Réseau Eau").historize(live=live)


@pytest.fixture
def town(db, live):
    """`cases/related.sql`, historized, and sound afterwards."""
    db.load("related")
    repository = Repository(db.dsn, "town").historize(live=live)
    yield repository
    assert repository.verify() == []
