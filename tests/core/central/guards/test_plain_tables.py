"""Links between versioned tables and plain ones."""

from contextlib import closing

import psycopg2
import pytest

from geostrata import RulesError

LOOKUP = """CREATE EXTENSION citext SCHEMA public; CREATE EXTENSION ltree SCHEMA public;
            CREATE TABLE public.kinds (code {target} PRIMARY KEY); INSERT INTO kinds VALUES ('PVC'), ('PE');
            CREATE TABLE t (id int PRIMARY KEY, code {source} REFERENCES kinds);"""


@pytest.mark.parametrize(
    ("target", "source", "code"),
    [
        ("citext", "citext", "pvc"),
        ("ltree", "ltree", "PVC"),
        ('text COLLATE "C"', 'text COLLATE "POSIX"', "PVC"),
        ("varchar(5)", "text", "PVC"),
    ],
)
def test_a_link_compares_as_its_foreign_key_did(db, target, source, code):
    repository = db.historized(LOOKUP.format(target=target, source=source))
    editor = db.editor(repository)
    editor.push(f"INSERT INTO t_view (id, code) VALUES (1, '{code}')")

    db.run("DELETE FROM kinds WHERE code = 'PE'")

    with pytest.raises(psycopg2.errors.ForeignKeyViolation):
        db.run("DELETE FROM kinds")
    with pytest.raises(RulesError, match="does not exist"):
        editor.edit("UPDATE t_view SET code = 'PE'").commit("Relay")


def test_a_transaction_that_cannot_see_new_revisions_cannot_break_a_link(db):
    editor = db.editor(db.historized(LOOKUP.format(target="text", source="text")))
    with closing(psycopg2.connect(db.dsn)) as early:
        early.set_session("REPEATABLE READ")
        early.cursor().execute("SELECT 1")
        editor.push("INSERT INTO t_view (id, code) VALUES (1, 'PVC')")

        with pytest.raises(psycopg2.errors.FeatureNotSupported, match="READ COMMITTED"):
            early.cursor().execute("DELETE FROM kinds")
