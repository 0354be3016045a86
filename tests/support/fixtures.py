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
def water(db):
    """`cases/water.sql`, historized. Whatever the test does to it, it must be sound afterwards."""
    db.load("water")
    repository = Repository(db.dsn, "water").historize()
    yield repository
    if db.value("SELECT to_regclass('water.versioning_repository') IS NOT NULL"):
        assert repository.verify() == []


@pytest.fixture
def office(db, water):
    return db.editor(water, "office")


@pytest.fixture
def field(db, water):
    return db.editor(water, "field")


@pytest.fixture
def awkward(db):
    db.load("awkward")
    return Repository(db.dsn, "Réseau Eau").historize()


@pytest.fixture
def town(db):
    """`cases/related.sql`, historized, and sound afterwards."""
    db.load("related")
    repository = Repository(db.dsn, "town").historize()
    yield repository
    assert repository.verify() == []
