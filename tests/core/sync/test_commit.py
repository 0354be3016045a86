import pytest

from geostrata import BehindError, InvalidInputError, RulesError, StructureChangedError


def test_a_commit_is_one_revision_that_overwrites_nothing(db, office):
    office.edit(
        "UPDATE nodes_view SET depth = 3 WHERE id = 1",
        "DELETE FROM nodes_view WHERE id = 3",
        "INSERT INTO nodes_view (tag, geom) VALUES ('N4', MakePoint(1, 1))",
    )
    revision = office.commit("Survey; 100% 'done'", author="Field crew").revision

    assert (revision.rev, revision.message, revision.author, revision.role) == (
        2,
        "Survey; 100% 'done'",
        "Field crew",
        "postgres",
    )
    assert str(revision.counts) == "1 added, 1 modified, 1 deleted"
    rows = db.run(
        """SELECT id, depth, trunk_rev_begin, trunk_rev_end, trunk_parent IS NOT NULL, trunk_child IS NOT NULL
           FROM water.nodes ORDER BY id, trunk_rev_begin"""
    )
    assert rows == [
        (1, 1.5, 1, 1, False, True),
        (1, 3, 2, None, True, False),
        (2, 2, 1, None, False, False),
        (3, None, 1, 1, False, False),
        (4, None, 2, None, False, False),
    ]
    assert (office.status().revision, office.changes()) == (2, [])


def test_a_copy_that_is_behind_is_refused_and_keeps_its_edits(office, field):
    office.push("UPDATE nodes_view SET depth = 3 WHERE id = 1")
    field.edit("UPDATE nodes_view SET depth = 4 WHERE id = 2")

    with pytest.raises(BehindError, match="1 revision"):
        field.commit("Late")
    assert (field.pending(), field.status().unconfirmed) == ([("nodes", "2", "modified")], False)


def test_commits_on_other_branches_never_make_a_copy_behind(db, water, office):
    water.create_branch("plan")
    db.editor(water, "plan", branch="plan").push("DELETE FROM pipes_view")

    assert office.status().behind == 0
    assert office.edit("UPDATE pipes_view SET diameter = 1").commit("Narrow").revision.rev == 4


@pytest.mark.parametrize("message", ["", "  \n", "x" * 10_001, "a\0b"])
def test_an_unusable_message_is_refused(office, message):
    with pytest.raises(InvalidInputError):
        office.edit("UPDATE nodes_view SET depth = 3").commit(message)
    assert office.status().counts.updated == 3


def test_offline_inserts_never_collide_and_children_follow_their_own_parents(db, office, field):
    for editor in (office, field):
        editor.edit(
            f"INSERT INTO pipes_view (id, node, material) VALUES (-7, -7, '{editor.path.stem}')",
            f"INSERT INTO nodes_view (id, tag, geom) VALUES (-7, '{editor.path.stem}', MakePoint(0, 0))",
            "INSERT INTO pipe_zones_view (pipe, zone) VALUES (-7, 'C')",
        )
    office.commit("Office")
    field.push()

    joined = """SELECT p.id, material, tag FROM {0}pipes{1} p JOIN {0}nodes{1} n ON n.id = node
                JOIN {0}pipe_zones{1} ON pipe = p.id AND zone = 'C' ORDER BY 1"""
    assert db.run(joined.format("water_trunk_rev_head.", "")) == [(3, "office", "office"), (4, "field", "field")]
    assert field.rows(joined.format("", "_view")) == [(3, "office", "office"), (4, "field", "field")]


def test_drawn_keys_skip_what_is_taken_or_typed(db):
    repository = db.historized(
        """CREATE SEQUENCE codes;
           CREATE TABLE t (id smallserial PRIMARY KEY, code text UNIQUE DEFAULT 'P-' || nextval('codes'));
           INSERT INTO t SELECT n, 'P-' || n FROM generate_series(1, 40) n"""
    )
    editor = db.editor(repository)
    editor.push("INSERT INTO t_view (id) VALUES (NULL), (41), (-99999)")

    assert editor.rows("SELECT id, code FROM t_view WHERE id > 40 ORDER BY code") == [
        (42, "P-41"),
        (41, "P-42"),
        (43, "P-43"),
    ]


def test_values_computed_by_the_server_are_in_the_copy_and_past_versions_stay(db, awkward):
    editor = db.editor(awkward)
    stamped = editor.value("SELECT edited FROM nodes_view WHERE id = 1")
    editor.push(
        "UPDATE nodes_view SET tag = 'X' WHERE id = 1",
        "UPDATE pipes_view SET geom = GeomFromText('LINESTRING(0 0, 3 4)')",
    )

    assert editor.value("SELECT length FROM pipes_view") == 5
    assert editor.value("SELECT edited FROM nodes_view WHERE id = 1") > stamped
    assert next(iter(awkward.features("nodes", 1)))["edited"] == stamped
    assert db.value('SELECT metres FROM "Réseau Eau".network_length') == 5


TRIGGERS = """
    CREATE TABLE public.audit (what text);
    CREATE TABLE t (id int PRIMARY KEY, n int, born text NOT NULL, edits int DEFAULT 0);
    INSERT INTO t VALUES (1, 1, 'old'), (2, 2, 'old');
    CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF NEW.n = 13 THEN RAISE 'unlucky'; ELSIF NEW.n = 0 THEN RETURN NULL; END IF;
        IF TG_OP = 'INSERT' THEN NEW.born := 'one of ' || (SELECT count(*)
        FROM t); ELSE NEW.edits := OLD.edits + 1; END IF;
        RETURN NEW; END $$;
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        INSERT INTO public.audit VALUES (concat_ws(' ', TG_OP, TG_TABLE_NAME, OLD.n, NEW.n)); RETURN NULL; END $$;
    CREATE TRIGGER keep BEFORE INSERT OR UPDATE OF n ON t FOR EACH ROW EXECUTE FUNCTION keep();
    CREATE TRIGGER note AFTER INSERT OR UPDATE OR DELETE ON t FOR EACH ROW EXECUTE FUNCTION note()"""


def test_the_users_triggers_fire_as_they_did_on_the_plain_table(db):
    editor = db.editor(db.historized(TRIGGERS))
    editor.push("UPDATE t_view SET n = 5 WHERE id = 1")
    editor.edit("INSERT INTO t_view (id, n) VALUES (3, 3)", "DELETE FROM t_view WHERE id = 2")
    assert editor.check().violations == []
    editor.commit("More")

    assert editor.rows("SELECT id, born, edits FROM t_view") == [(1, "old", 1), (3, "one of 2", 0)]
    assert db.column("TABLE audit") == ["UPDATE t 1 5", "DELETE t 2", "INSERT t 3"]


def test_an_edit_that_a_trigger_refuses_or_swallows_is_reported(db):
    editor = db.editor(db.historized(TRIGGERS)).edit("UPDATE t_view SET n = (id - 1) * 13")

    assert [v.message for v in editor.check().violations] == [
        "t 1: A trigger of the table discards this edit.",
        "t 2: unlucky.",
    ]


def test_a_refused_commit_lists_every_offender_in_order_and_changes_nothing(db):
    repository = db.historized(
        """CREATE EXTENSION btree_gist;
           CREATE TABLE t (id int PRIMARY KEY, took interval, name text CHECK (name ~ '^[a-zA-Z]'), open boolean,
                           room int, during int4range, up int REFERENCES t DEFERRABLE,
                           EXCLUDE USING gist (room WITH =, during WITH &&));
           CREATE UNIQUE INDEX one_open ON t (lower(name)) WHERE open;
           INSERT INTO t (id, name, open, room, during) VALUES (1, 'a', true, 1, '[1,5)');
           INSERT INTO t (id) SELECT generate_series(2, 8)"""
    )
    editor = db.editor(repository).edit(
        "UPDATE t_view SET took = 'soon' WHERE id IN (2, 3)",
        "UPDATE t_view SET name = '1' WHERE id = 4",
        "UPDATE t_view SET name = 'A', open = (id = 5) WHERE id IN (5, 6)",
        "UPDATE t_view SET room = 1, during = '[4,9)' WHERE id = 7",
    )
    with pytest.raises(RulesError) as refused:
        editor.commit("Wrong")

    found = refused.value.violations
    assert [(v.key, v.rule) for v in found] == [
        ("2", None),
        ("3", None),
        ("4", "t_name_check"),
        ("5", "one_open"),
        ("7", "t_room_during_excl"),
    ]
    assert found == editor.check().violations
    assert editor.value(f"SELECT id FROM t_view WHERE versioning_fid = {found[0].fid}") == 2
    assert (len(repository.log()), editor.status().counts.updated) == (1, 6)

    editor.discard()
    editor.edit("UPDATE t_view SET up = 99 WHERE id = 8")
    assert [v.message for v in editor.check().violations] == [
        "t 8: It links to t 99, which does not exist. Relink it, or add that."
    ]


def test_rules_count_live_rows_of_the_own_branch_only(db, water, office):
    water.create_branch("plan")
    db.editor(water, "plan", branch="plan").push("UPDATE nodes_view SET tag = 'X' WHERE id = 2")
    office.push("DELETE FROM nodes_view WHERE id = 3")

    office.push(
        "INSERT INTO nodes_view (id, tag, geom) VALUES (3, 'N3', MakePoint(0, 0))",
        "UPDATE nodes_view SET tag = 'X' WHERE id = 1",
    )

    assert db.column("SELECT tag FROM water_trunk_rev_head.nodes ORDER BY id") == ["X", "N2", "N3"]


def test_rows_that_broke_a_not_valid_rule_before_can_be_edited_and_deleted(db):
    repository = db.historized(
        """CREATE TABLE p (id int PRIMARY KEY); CREATE TABLE t (id int PRIMARY KEY, n int, p int, note text);
           INSERT INTO t VALUES (1, -1, NULL), (2, 1, 9);
           ALTER TABLE t ADD CHECK (n > 0) NOT VALID, ADD FOREIGN KEY (p) REFERENCES p NOT VALID"""
    )
    assert db.editor(repository).push("DELETE FROM t_view WHERE id = 1", "UPDATE t_view SET note = 'seen'") == 2


def test_chosen_features_are_committed_with_what_they_link_to(db, office):
    office.edit(
        "INSERT INTO nodes_view (id, tag, geom) VALUES (-1, 'N4', MakePoint(0, 0))",
        "INSERT INTO pipes_view (id, node) VALUES (-1, -1), (-2, -1)",
        "UPDATE nodes_view SET depth = 8 WHERE id = 1",
        "DELETE FROM pipes_view WHERE id = 1",
    )
    revision = office.commit("Some", only=office.changes("pipes", "-1") + office.changes("pipes", "1")).revision

    assert {table: counts.total for table, counts in revision.tables.items()} == {
        "nodes": 1,
        "pipes": 2,
        "pipe_zones": 1,
    }
    assert office.pending() == [("nodes", "1", "modified"), ("pipes", "-2", "added")]
    assert office.value("SELECT node FROM pipes_view WHERE id = -2") == 4


def test_a_cascade_over_a_key_that_ignores_case_is_carried_out_by_the_server(db):
    repository = db.historized(
        """CREATE EXTENSION citext SCHEMA public; CREATE TABLE p (code citext PRIMARY KEY);
           CREATE TABLE c (code citext REFERENCES p ON DELETE CASCADE ON UPDATE CASCADE);
           INSERT INTO p VALUES ('ABC'), ('DEF'); INSERT INTO c VALUES ('abc'), ('def')"""
    )
    editor = db.editor(repository)
    editor.push("UPDATE p_view SET code = 'XYZ' WHERE code = 'ABC'", "DELETE FROM p_view WHERE code = 'DEF'")

    assert editor.column("SELECT code FROM c_view") == ["XYZ"]


def test_money_is_a_number(db):
    editor = db.editor(db.historized("CREATE TABLE t (m money DEFAULT '1234.5')"))
    editor.push("INSERT INTO t_view (m) VALUES ('1,5'), (NULL)")

    assert editor.column("SELECT m FROM t_view") == ["1.50", "1234.50"]


def test_a_row_that_no_partition_takes_or_holds_any_longer_is_refused_by_name(db):
    repository = db.historized(
        """CREATE TABLE m (id int PRIMARY KEY, note text) PARTITION BY RANGE (id);
           CREATE TABLE m1 PARTITION OF m FOR VALUES FROM (0) TO (10);
           CREATE TABLE m2 PARTITION OF m FOR VALUES FROM (10) TO (20);
           INSERT INTO m VALUES (1), (11)"""
    )
    editor = db.editor(repository).edit("UPDATE m_view SET note = 'seen'", "INSERT INTO m_view (id) VALUES (25)")
    idle = db.editor(repository, "idle")
    db.run("ALTER TABLE s.m DETACH PARTITION s.m1")

    with pytest.raises(StructureChangedError, match="partition m1 is gone"):
        editor.commit("Survey")
    repository.refresh()
    editor.update()
    idle.update()
    with pytest.raises(RulesError) as refusal:
        editor.commit("Survey")

    assert sorted(violation.key for violation in refusal.value.violations) == ["1", "25"]
    assert len(editor.pending()) == 3
    assert idle.column("SELECT id FROM m_view") == [11]


def test_a_drawn_key_avoids_one_that_the_same_commit_gives_by_hand(db):
    repository = db.historized("CREATE TABLE t (id serial PRIMARY KEY, a text); INSERT INTO t (a) VALUES ('old')")

    db.editor(repository).push("UPDATE t_view SET id = 2", "INSERT INTO t_view (a) VALUES ('new')")

    assert db.run("SELECT id, a FROM s_trunk_rev_head.t ORDER BY 1") == [(2, "old"), (3, "new")]
