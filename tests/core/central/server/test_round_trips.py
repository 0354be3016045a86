"""Statements share round trips, and still run in the order in which they were given."""

import psycopg2
import pytest

from geostrata import GeostrataError, WorkingCopy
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
