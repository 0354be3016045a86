import contextlib
import itertools
import random
import threading
from concurrent.futures import ThreadPoolExecutor

import psycopg2
import pytest

from geostrata import BehindError, BusyError, CancelledError, Progress
from geostrata.plugin.core.central.server import session
from support.fixtures import both_ways
from support.live_twins import connected

TABLES = """
    CREATE TABLE tanks (id int PRIMARY KEY, litres int CHECK (litres >= 0), geom geometry(Point));
    CREATE TABLE visits (id serial PRIMARY KEY, tank int NOT NULL REFERENCES tanks, note text UNIQUE);
    CREATE TABLE notices (id int PRIMARY KEY, text text); INSERT INTO notices VALUES (1, '');
    INSERT INTO tanks SELECT n, 1000 FROM generate_series(0, 63) n"""


@both_ways
def test_a_crowd_of_editors_loses_no_edit_and_readers_see_no_torn_snapshot(db, request, live):
    editors, rounds = (32, 10) if request.config.getoption("--soak") else (6, 2)
    repository, finished = db.historized(TABLES, live=live), threading.Event()
    repository.create_branch("plan")

    def edit(number):
        editor, chance = (
            db.editor(repository, f"e{number}", branch=("trunk", "plan")[number % 2]),
            random.Random(number),
        )
        for turn in range(rounds):
            editor.edit(
                f"UPDATE tanks_view SET litres = litres + 1 - 2 * (id % 2) WHERE id / 2 = {number}",
                f"INSERT INTO visits_view (tank, note) VALUES ({chance.randrange(64)}, '{number}/{turn}')",
                f"UPDATE notices_view SET text = '{number}/{turn}'",
            )
            while editor.status(offline=True).counts.total:
                assert {conflict.table for conflict in editor.update().conflicts} <= {"notices"}
                editor.resolve("mine")
                with contextlib.suppress(BehindError):
                    editor.commit(f"{number}/{turn}")

    def repeat(work, pause):
        for turn in itertools.count():
            work(turn)
            if finished.wait(pause):
                return

    def read(turn):
        copy = db.editor(repository, f"reader{turn}", branch=("trunk", "plan")[turn % 2])
        moved, total = copy.row("SELECT sum(litres - 1000) FILTER (WHERE id % 2 = 0), sum(litres) FROM tanks_view")
        assert (total, moved) == (64_000, copy.value("SELECT count(*) FROM visits_view"))
        assert db.value("SELECT sum(litres) FROM s_plan_rev_head.notices, s_plan_rev_head.tanks") == 64_000

    def merge(turn):
        repository.merge(*("trunk", "plan")[:: 1 if turn % 2 else -1]).apply(take="theirs")

    def branch(turn):
        repository.delete_branch(repository.create_branch(f"side {turn}", "plan").name)

    with ThreadPoolExecutor(editors + 3) as pool:
        others = [pool.submit(repeat, work, pause) for work, pause in ((read, 0.1), (merge, editors / 8), (branch, 1))]
        try:
            list(pool.map(edit, range(editors)))
        finally:
            finished.set()
    for other in others:
        other.result()

    merge(0)
    assert sorted(row["note"] for row in repository.features("visits")) == sorted(
        f"{n}/{t}" for n in range(editors) for t in range(rounds)
    )
    assert [row["litres"] for row in repository.features("tanks")][: editors * 2] == [
        1000 + rounds,
        1000 - rounds,
    ] * editors
    assert db.value("SELECT deadlocks FROM pg_stat_database WHERE datname = current_database()") == 0
    assert repository.verify() == []


COUNTERS = """
    CREATE TABLE tanks (id int PRIMARY KEY, direct int DEFAULT 0, offline int DEFAULT 0);
    CREATE TABLE visits (id serial PRIMARY KEY, tank int REFERENCES tanks);
    CREATE TABLE totals (id int PRIMARY KEY, visits int); INSERT INTO totals VALUES (0, 0), (1, 0);
    CREATE FUNCTION tally() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        UPDATE s.totals SET visits = visits + 1 WHERE id = NEW.tank % 2; RETURN NULL; END $$;
    CREATE TRIGGER tally AFTER INSERT ON visits FOR EACH ROW EXECUTE FUNCTION tally();
    INSERT INTO tanks SELECT generate_series(0, 7)"""


def test_eight_direct_editors_and_eight_working_copies_lose_nothing_and_never_deadlock(db, request):
    rounds = 20 if request.config.getoption("--soak") else 2
    repository, finished = db.historized(COUNTERS, live=True), threading.Event()
    repository.create_branch("plan")

    def edit_directly(number):
        chance, done = random.Random(number), 0
        with connected(db) as connection, connection.cursor() as cursor:
            while not finished.wait(0.05):
                # The opposite of the order in which a commit takes these rows.
                tank = chance.randrange(8)
                cursor.execute(f"BEGIN; INSERT INTO s.visits (tank) VALUES ({tank})")
                cursor.execute(f"UPDATE s.tanks SET direct = direct + 1 WHERE id = {tank}; COMMIT")
                done += 1
        return done

    def edit_offline(number):
        editor = db.editor(repository, f"e{number}", branch="plan" if number == 7 else "trunk")
        for _ in range(rounds):
            editor.edit(f"UPDATE tanks_view SET offline = offline + 1 WHERE id = {number}")
            editor.edit(f"INSERT INTO visits_view (tank) VALUES ({number})").commit("Visit", update=True)

    with ThreadPoolExecutor(16) as pool:
        direct = [pool.submit(edit_directly, number) for number in range(8)]
        try:
            list(pool.map(edit_offline, range(8)))
            repository.merge("plan").apply(take="mine")
        finally:
            finished.set()
    transactions = sum(editor.result() for editor in direct)

    assert db.run("SELECT sum(direct), sum(offline) FROM s.tanks") == [(transactions, 8 * rounds)]
    assert db.value("SELECT count(*) FROM s.visits") == transactions + 8 * rounds
    assert db.value("SELECT sum(visits) FROM s.totals") == transactions + 7 * rounds
    assert len(repository.log()) == 3 + transactions + 8 * rounds
    assert db.value("SELECT deadlocks FROM pg_stat_database WHERE datname = current_database()") == 0
    assert repository.verify() == []


def test_a_commit_gets_its_turn_at_a_row_for_which_other_programs_always_queue(db):
    repository, finished, queueing = db.historized(COUNTERS, live=True), threading.Event(), threading.Barrier(5)
    editor = db.editor(repository, "office").edit("INSERT INTO visits_view (tank) VALUES (0)")

    def edit_directly():
        with connected(db) as connection, connection.cursor() as cursor:
            done = 0
            while not finished.is_set():
                cursor.execute("BEGIN; INSERT INTO s.visits (tank) VALUES (2); SELECT pg_sleep(0.1); COMMIT")
                if (done := done + 1) == 1:
                    queueing.wait(60)
        return done

    with ThreadPoolExecutor(4) as pool:
        direct = [pool.submit(edit_directly) for _ in range(4)]
        try:
            queueing.wait(60)
            editor.commit("Visit", update=True)
        finally:
            finished.set()

    assert db.value("SELECT visits FROM s.totals WHERE id = 0") == 1 + sum(one.result() for one in direct)
    assert repository.verify() == []


@pytest.mark.parametrize(("operation", "end"), [("commit", "COMMIT"), ("check", "ROLLBACK")])
def test_a_program_that_takes_two_rows_in_the_other_order_is_not_left_waiting(db, operation, end):
    slowly = """; CREATE FUNCTION nap() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                      PERFORM pg_sleep(0.3); RETURN NEW; END $$;
                  CREATE TRIGGER nap BEFORE INSERT ON visits FOR EACH ROW WHEN (NEW.tank = 0) EXECUTE FUNCTION nap()"""
    editor = db.editor(db.historized(COUNTERS + slowly, live=True), "office")
    editor.edit("UPDATE tanks_view SET offline = 1 WHERE id = 0", "INSERT INTO visits_view (tank) VALUES (0)")
    napping = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()"

    with ThreadPoolExecutor(1) as pool, connected(db) as connection, connection.cursor() as cursor:
        cursor.execute("BEGIN; INSERT INTO s.visits (tank) VALUES (2)")
        sent = pool.submit(editor.check if operation == "check" else lambda: editor.commit("Visit", update=True))
        while not (sent.done() or db.value(napping)):
            pass
        cursor.execute(f"UPDATE s.tanks SET direct = 1 WHERE id = 0; {end}")
        sent.result()

    committed = int(operation == "commit")
    assert db.run("SELECT direct, offline FROM s.tanks WHERE id = 0") == [(committed, committed)]
    assert db.value("SELECT visits FROM s.totals WHERE id = 0") == 2 * committed


@contextlib.contextmanager
def holding(db, statement):
    with contextlib.closing(psycopg2.connect(db.dsn)) as connection:
        connection.cursor().execute(statement)
        yield


def test_a_wait_for_another_writer_can_be_cancelled_times_out_and_keeps_no_reader_waiting(
    db, water, office, monkeypatch
):
    office.edit("UPDATE nodes_view SET depth = 9")
    with holding(db, "INSERT INTO water.revisions (branch_id, kind) VALUES (1, 'commit')"):
        progress = Progress(lambda *_: threading.Timer(0.2, progress.cancel).start())
        with pytest.raises(CancelledError):
            office.commit("Wait", progress=progress)
        monkeypatch.setattr(session, "LOCK_WAIT_SECONDS", 1)
        with pytest.raises(BusyError, match="busy"):
            office.commit("Wait")
        assert db.editor(water, "reader").status().behind == 0

    assert office.commit("Now").revision.rev == 2


def test_a_branch_that_waits_for_a_long_reader_lets_other_readers_pass(db, water, monkeypatch):
    monkeypatch.setattr(session, "LOCK_WAIT_SECONDS", 3)
    read = []
    reading = Progress(
        lambda *_: read.append(db.value("SET lock_timeout = 1; SELECT count(*) FROM water_trunk_rev_head.nodes"))
    )

    with holding(db, "TABLE water.zones"), pytest.raises(BusyError, match="constant use"):
        water.create_branch("plan", progress=reading)

    assert len(read) > 2
    assert set(read) == {3}
