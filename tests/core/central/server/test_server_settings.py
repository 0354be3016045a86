"""Servers and tables that are set up otherwise than by default."""

import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from psycopg2.extensions import make_dsn

from geostrata import BusyError, GeostrataError, InvalidInputError, LoginError, Progress, Repository
from geostrata.plugin.demo.cluster import Cluster
from support.editors import Database

TABLES = """CREATE TABLE t (id int PRIMARY KEY, v text); INSERT INTO t VALUES (1, 'a'), (2, 'b');
            CREATE TABLE u (id int PRIMARY KEY); INSERT INTO u VALUES (1);"""

HAZARDS = {
    "row-level security": ("ALTER TABLE s.t ENABLE ROW LEVEL SECURITY", "ALTER TABLE s.t DISABLE ROW LEVEL SECURITY"),
    "unlogged": ("ALTER TABLE s.t SET UNLOGGED", "ALTER TABLE s.t SET LOGGED"),
    "rewrite rules": ("CREATE RULE r AS ON UPDATE TO s.t DO INSTEAD NOTHING", "DROP RULE r ON s.t"),
}


def set_for_database(db, setting):
    db.run(f"ALTER DATABASE {db.value('SELECT current_database()')} SET {setting}")


@pytest.mark.parametrize("hazard", HAZARDS)
def test_what_would_lose_edits_is_refused_before_historizing_and_after(db, hazard):
    made, undone = HAZARDS[hazard]
    db.run(f"CREATE SCHEMA s; SET search_path = s; {TABLES} {made}")
    with pytest.raises(InvalidInputError, match=hazard):
        Repository(db.dsn, "s").historize()
    repository = db.historized(undone)
    editor = db.editor(repository).edit("DELETE FROM t_view WHERE id = 1")

    db.run(made)

    with pytest.raises(InvalidInputError, match=hazard):
        editor.commit("Remove")
    assert [hazard in problem for problem in repository.verify()] == [True]
    db.run(undone)
    assert editor.commit("Remove").revision.counts.deleted == 1


@pytest.mark.parametrize(
    ("work", "step"), [("checkout", "Copying t"), ("export", "Exporting t"), ("update", "Fetching t")]
)
def test_a_table_that_is_rewritten_meanwhile_is_never_read_as_empty(db, work, step):
    repository, new = db.historized(TABLES), db.folder / "new.gpkg"
    behind = db.editor(repository, "behind", tables=["t", "u"])
    db.editor(repository).push("UPDATE u_view SET id = 2")
    rewrites = ["ALTER TABLE s.u SET UNLOGGED; ALTER TABLE s.u SET LOGGED"]
    progress = Progress(lambda said, _: said == step and rewrites and db.run(rewrites.pop()))
    works = {
        "checkout": lambda: repository.checkout(new, progress=progress),
        "export": lambda: repository.export("trunk", new, progress=progress),
        "update": lambda: behind.update(progress=progress),
    }

    with pytest.raises(BusyError, match="u was altered while it was being read"):
        works[work]()

    assert (new.exists(), behind.column("SELECT id FROM u_view")) == (False, [1])
    works[work]()


def test_storing_slowly_does_not_count_against_the_servers_time_limit(db):
    repository = db.historized("CREATE TABLE t AS SELECT repeat('x', 200) AS v FROM generate_series(1, 10000)")
    set_for_database(db, "statement_timeout = '2s'")
    pauses = [2.2]

    editor = db.editor(repository, progress=Progress(lambda *_: pauses and time.sleep(pauses.pop())))

    assert editor.value("SELECT count(*) FROM t_view") == 10000


CLOCKS = """CREATE TABLE t (id int PRIMARY KEY, seen timestamptz, made timestamp DEFAULT now(), hour int,
                            CHECK (extract(hour FROM seen) = 22));
            CREATE FUNCTION note_hour() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN NEW.hour := extract(hour FROM NEW.seen); RETURN NEW; END';
            CREATE TRIGGER note_hour BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION note_hour()"""


@pytest.mark.parametrize("seen", ["2030-07-15 08:00:00+00", "2030-07-15 08:00", "2030-07-15T10:00:00+02:00"])
def test_defaults_triggers_and_checks_read_the_clock_in_the_servers_time_zone(db, seen):
    set_for_database(db, "TimeZone = 'Pacific/Kiritimati'")
    editor = db.editor(db.historized(CLOCKS))

    editor.push(f"INSERT INTO t_view (id, seen) VALUES (1, '{seen}')")

    assert editor.row("SELECT seen, hour FROM t_view") == ("2030-07-15 08:00:00+00", 22)
    assert db.value("SELECT localtimestamp - made BETWEEN '0' AND '1 hour' FROM s_trunk_rev_head.t")


def test_strings_that_do_not_conform_to_the_standard_are_refused(db):
    repository = db.historized(TABLES)
    set_for_database(db, "standard_conforming_strings = off")

    with pytest.raises(GeostrataError, match="standard_conforming_strings"):
        repository.log()


def test_published_tables_take_commits_and_can_be_archived(db):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, v text) PARTITION BY RANGE (id);
           CREATE TABLE rest PARTITION OF t DEFAULT;
           INSERT INTO t VALUES (1, 'a'); CREATE PUBLICATION everything FOR ALL TABLES"""
    )
    assert repository.archive(db.editor(repository).push("UPDATE t_view SET v = 'b'")) == 1

    repository.create_branch("past", 1)

    assert list(repository.features("t", "past")) == [{"id": 1, "v": "a"}]


@pytest.fixture(scope="module")
def abroad():
    """A server that speaks German and counts in yen."""
    with tempfile.TemporaryDirectory() as locales, pytest.MonkeyPatch.context() as environment:
        Path(locales).chmod(0o755)
        for locale in ("de_DE", "ja_JP"):
            subprocess.run(["localedef", "-i", locale, "-f", "UTF-8", f"{locales}/{locale}.UTF-8"], check=True)
        environment.setenv("LOCPATH", f"{locales}:/usr/lib/locale")
        with Cluster({"fsync": "off", "lc_messages": "de_DE.UTF-8", "lc_monetary": "ja_JP.UTF-8"}) as server:
            environment.undo()
            yield server


def test_money_without_cents_is_refused(abroad, tmp_path):
    db = Database(abroad.create_database("yen"), tmp_path)

    with pytest.raises(InvalidInputError, match="money column"):
        db.historized("CREATE TABLE t (id int PRIMARY KEY, price money)")


def test_a_wrong_password_is_recognised_in_another_language(abroad, tmp_path):
    rules, db = abroad.folder / "data" / "pg_hba.conf", Database(abroad.dsn(), tmp_path)
    rules.write_text("local all guest scram-sha-256\n" + rules.read_text())
    db.run("CREATE ROLE guest LOGIN PASSWORD 'right'; SELECT pg_reload_conf(); SELECT pg_sleep(0.5)")

    with pytest.raises(LoginError, match="Passwort"):
        Repository.schemas(make_dsn(db.dsn, user="guest", password="wrong"))
