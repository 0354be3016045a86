"""Tables of unusual names and shapes."""

import pytest

from geostrata import Repository
from support.fixtures import both_ways


def test_names_that_sqlite_cannot_tell_apart_get_a_number(db):
    long = "é" * 31
    repository = db.historized(
        f"""CREATE TABLE "Pipes" ("Name" text, name text); CREATE TABLE pipes (a int);
            CREATE TABLE "PIPES_view" (a int);
            CREATE TABLE "{long}" ("{long}" int PRIMARY KEY); CREATE TABLE "old" (a int);
            INSERT INTO "Pipes"
            VALUES ('A', 'b')""",
        schema=long,
    )
    repository.create_branch("b" * 53)
    editor = db.editor(repository, branch="b" * 53)

    assert sorted(local.name for local in editor.tables()) == ["PIPES_view_2", "Pipes", "pipes_2", "t_old", long]
    editor.push("UPDATE Pipes_view SET name_2 = 'c'", f'INSERT INTO "{long}_view" VALUES (NULL, 1)')
    assert list(repository.features("Pipes", "b" * 53)) == [{"Name": "A", "name": "c"}]


def test_the_public_schema_can_be_historized(db):
    repository = db.historized("CREATE TABLE t (id serial PRIMARY KEY, geom geometry(Point, 4326))", schema="public")
    db.editor(repository).push("INSERT INTO t_view (geom) VALUES (MakePoint(1, 2))")

    assert [table.name for table in repository.layout().tables] == ["t"]
    assert db.value("SELECT id FROM public_trunk_rev_head.t") == 1


def test_partitioned_tables_are_versioned_whole(db):
    repository = db.historized(
        """CREATE TABLE t (id int, year int, tag text, PRIMARY KEY (id, year)) PARTITION BY RANGE (year);
           CREATE TABLE early PARTITION OF t FOR VALUES FROM (0) TO (2000); CREATE TABLE late PARTITION OF t DEFAULT;
           CREATE UNIQUE INDEX one_tag
           ON early (tag); CREATE TABLE c (id int, year int, FOREIGN KEY (id, year) REFERENCES t ON UPDATE CASCADE);
           INSERT INTO t VALUES (1, 1990, 'a'), (2, 2020, 'a'); INSERT INTO c VALUES (2, 2020)"""
    )
    repository.create_branch("plan")
    editor = db.editor(repository).edit("UPDATE t_view SET year = 1995 WHERE id = 2")
    assert [violation.rule for violation in editor.check().violations] == ["one_tag"]

    editor.push("UPDATE t_view SET tag = 'b' WHERE id = 2")

    assert db.run("SELECT id, trunk_rev_begin FROM s.early ORDER BY 1") == [(1, 1), (2, 3)]
    with pytest.raises(Exception, match="Check out a working copy"):
        db.run("DELETE FROM s.late")
    assert repository.verify() == []
    repository.unhistorize()
    assert db.run("TABLE s.c") == [(2, 1995)]


def test_tables_related_by_inherits_are_versioned_together_each_with_its_own_rows(db):
    db.run(
        """CREATE SCHEMA s; CREATE TABLE s.thing (id serial PRIMARY KEY, name text);
           CREATE TABLE s.well (depth int) INHERITS (s.thing);
           INSERT INTO s.thing (name) VALUES ('thing'); INSERT INTO s.well (name, depth) VALUES ('well', 5)"""
    )
    repository = Repository(db.dsn, "s").historize(["well"])
    repository.create_branch("plan")
    repository.add_column("thing", "owner", "text")
    editor = db.editor(repository, branch="plan")

    editor.push(
        "UPDATE thing_view SET owner = 'a'",
        "UPDATE well_view SET owner = 'b'",
        "INSERT INTO well_view (name) VALUES ('new')",
    )

    assert editor.column("SELECT name FROM thing_view") == ["thing"]
    assert db.run("SELECT id, owner FROM s_plan_rev_head.thing ORDER BY 1") == [(1, "a"), (2, "b"), (3, None)]
    repository.drop_column("thing", "name")
    assert repository.verify() == []
    repository.unhistorize("plan")
    assert db.run("SELECT * FROM s.well ORDER BY 1") == [(2, 5, "b"), (3, None, None)]


def test_comments_grants_and_indexes_stay(db):
    db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, n int); CREATE INDEX by_n ON t (n); GRANT SELECT ON t TO PUBLIC;
           COMMENT ON TABLE t IS 'table'; COMMENT ON COLUMN t.n IS 'column'"""
    )
    assert db.run("SELECT obj_description('s.t'::regclass), col_description('s.t'::regclass, 2)") == [
        ("table", "column")
    ]
    assert db.value("SELECT has_table_privilege('public', 's_trunk_rev_head.t', 'SELECT')")
    assert {"by_n", "t_pkey"} <= set(db.column("SELECT indexname FROM pg_indexes WHERE tablename = 't'"))


def test_a_table_may_have_the_name_of_a_type(db):
    repository = db.historized(
        """CREATE TABLE text (id int PRIMARY KEY); INSERT INTO s.text VALUES (1);
           CREATE TABLE u (t int REFERENCES s.text ON DELETE CASCADE); INSERT INTO u VALUES (1)"""
    )
    db.editor(repository, tables=["text"]).push("DELETE FROM text_view")

    assert list(repository.features("u")) == []


def test_names_that_would_share_a_spatial_index_get_a_number(db):
    repository = db.historized(
        """CREATE TABLE pipe (start_geom geometry(Point), start_geom_node geometry(Point));
           CREATE TABLE pipe_start (geom geometry(Point))"""
    )

    assert [(local.name, list(local.names.values())) for local in db.editor(repository).tables()] == [
        ("pipe", ["start_geom", "start_geom_node_2"]),
        ("pipe_start_2", ["geom"]),
    ]


def test_a_function_with_a_parsed_body_is_named_in_the_plan(db):
    db.run(
        """CREATE SCHEMA s; CREATE TABLE s.t (id int);
           CREATE FUNCTION counted() RETURNS bigint BEGIN ATOMIC SELECT count(*) FROM s.t; END"""
    )

    assert any("The function counted" in note for note in Repository(db.dsn, "s").plan().notes)


@both_ways
def test_two_tables_swap_their_names_and_keep_their_histories(db, live):
    repository = db.historized(
        """CREATE TABLE a (id int PRIMARY KEY, x text); CREATE TABLE b (id int PRIMARY KEY, y text);
           INSERT INTO a VALUES (1, 'first'); INSERT INTO b VALUES (2, 'second')""",
        live=live,
    )
    editor = db.editor(repository)
    repository.archive(editor.push("UPDATE a_view SET x = 'edited'"))
    editor.edit("UPDATE b_view SET y = 'pending'")
    db.run("ALTER TABLE s.a RENAME TO c; ALTER TABLE s.b RENAME TO a; ALTER TABLE s.c RENAME TO b")
    repository.refresh()
    editor.commit("Later", update=True)

    assert db.run("SELECT x, y FROM s_trunk_rev_head.b, s_trunk_rev_head.a") == [("edited", "pending")]
    assert [row["x"] for row in repository.features("a", 1)] == ["first"]
    assert repository.verify() == []
