"""Edits of live tables that are large together, as many detailed shapes are."""

import pytest

from geostrata import InvalidInputError

MEGABYTE = 2**20


@pytest.fixture(autouse=True)
def _only_in_the_soak(request):
    if not request.config.getoption("--soak"):
        pytest.skip("It takes gigabytes of memory")


def blank_pages(db, count):
    tables = f"CREATE TABLE t (id int PRIMARY KEY, page text); INSERT INTO t SELECT generate_series(1, {count})"
    return db.historized(tables, live=True)


def test_a_commit_may_be_larger_than_any_json_value(db):
    editor = db.editor(blank_pages(db, 270))

    editor.push(f"UPDATE t_view SET page = hex(zeroblob({MEGABYTE // 2}))")

    assert db.value("SELECT sum(octet_length(page)) FROM s.t") == 270 * MEGABYTE


def test_a_revert_of_over_a_gigabyte_is_refused_with_the_limit(db):
    repository = blank_pages(db, 1030)
    db.run(f"UPDATE s.t SET page = repeat('x', {MEGABYTE})")
    db.run("UPDATE s.t SET page = 'short'")
    before = repository.log()

    with pytest.raises(InvalidInputError, match="up to 1 GB of changes at once"):
        repository.revert("trunk").apply()
    assert (repository.log(), db.column("SELECT DISTINCT page FROM s.t")) == (before, ["short"])
