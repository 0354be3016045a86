"""Statements share round trips, and still run in the order in which they were given."""

import psycopg2
import pytest

from geostrata import GeostrataError, Side, WorkingCopy
from geostrata.plugin.core.central.catalog import records
from geostrata.plugin.core.central.server.session import Server
from geostrata.plugin.core.central.server.sql import sql
from support.fixtures import both_ways
from support.wire import Wire


@pytest.fixture
def server(db):
    db.run("CREATE TABLE t (n int CHECK (n > 0))")
    return Server(db.dsn)


def test_a_question_sees_what_was_prepared_before_it_and_nothing_later(db, server):
    count = sql("SELECT count(*) AS rows FROM t")
    with server.transaction(write=True) as session:
        session.prepare(sql("INSERT INTO t VALUES (1)"))
        first = session.ask(count)
        session.prepare(sql("INSERT INTO t VALUES (2)"))
        second = session.ask(count)
        session.prepare(sql("INSERT INTO t VALUES (3)"))

        assert [row.rows for answer in (second, first) for row in answer] == [2, 1]
    assert db.column("SELECT n FROM t ORDER BY n") == [1, 2, 3]


def test_any_number_of_questions_get_their_own_rows_in_order(server):
    query = "SELECT n, n::text, ARRAY['Łódź', NULL], NULL FROM generate_series(1, {last}) n ORDER BY 1 DESC"
    with server.transaction() as session:
        answers = [session.ask(sql(query, last=number % 3)) for number in range(2000)]

        assert [list(answer) for answer in answers] == [
            [(n, str(n), ["Łódź", None], None) for n in range(number % 3, 0, -1)] for number in range(2000)
        ]


def test_a_savepoint_keeps_what_was_prepared_before_it(db, server):
    with server.transaction(write=True) as session:
        session.prepare(sql("INSERT INTO t VALUES (1)"))
        with pytest.raises(psycopg2.IntegrityError), session.savepoint():
            session.run(sql("INSERT INTO t VALUES (2)"), sql("INSERT INTO t VALUES (-1)"))

    assert db.column("SELECT n FROM t") == [1]


def test_a_failure_from_before_a_savepoint_is_not_taken_for_one_within(server):
    with server.transaction(write=True) as session:
        session.prepare(sql("INSERT INTO t VALUES (-1)"))
        with pytest.raises(GeostrataError, match="t_n_check"), session.savepoint():
            session.run(sql("SELECT 1"))
        session.roll_back()


@both_ways
def test_daily_work_takes_few_round_trips(db, office, field, live):
    office.edit("UPDATE pipes_view SET diameter = diameter + 1")
    with Wire(db.dsn) as committing, Wire(db.dsn) as updating:
        WorkingCopy(office.path, dsn=committing.dsn).commit("Widen")
        assert WorkingCopy(field.path, dsn=updating.dsn).update().arrived.updated > 0

    assert committing.round_trips <= 15
    assert updating.round_trips <= 8


@both_ways
@pytest.mark.parametrize("most", [2, 3, 4, 100])
def test_a_copy_that_is_far_behind_gets_all_revisions_and_their_authors(monkeypatch, office, field, live, most):
    monkeypatch.setattr(records, "_MOST_RECENT", most)
    office.push("UPDATE zones_view SET label = 'Port' WHERE code = 'A'", author="Ann")
    office.push("UPDATE pipes_view SET diameter = 160 WHERE id = 1")
    office.push("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    field.edit("UPDATE zones_view SET label = 'Dock' WHERE code = 'A'")

    assert field.status().behind == 3
    updated = field.update()
    assert updated.arrived.updated == 3
    assert [conflict.credits[Side.THEIRS].author for conflict in updated.conflicts] == ["Ann"]


def test_a_layout_is_downloaded_once(db):
    repository = db.historized("".join(f"CREATE TABLE t{n} (id serial PRIMARY KEY);" for n in range(30)))
    editor = db.editor(repository).edit("INSERT INTO t1_view (id) VALUES (1)")
    with Wire(db.dsn) as wire:
        WorkingCopy(editor.path, dsn=wire.dsn).commit("One")

    assert wire.received < len(repository.layout().to_json())
