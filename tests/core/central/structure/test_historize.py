import psycopg2
import pytest

from geostrata import InvalidInputError, NotFoundError, Repository


def test_historize_adds_the_history_columns_and_makes_revision_one(db, water):
    assert db.run("SELECT rev, branch FROM water.revisions") == [(1, "trunk")]
    assert db.run("SELECT DISTINCT trunk_rev_begin, trunk_rev_end, trunk_parent, trunk_child FROM water.nodes") == [
        (1, None, None, None)
    ]
    assert db.value("SELECT count(DISTINCT versioning_id) FROM water.nodes") == 3
    assert water.log()[0].counts.inserted == 11


def test_head_views_hide_the_branch_columns(db, water):
    columns = db.column(
        """SELECT column_name FROM information_schema.columns
           WHERE table_schema = 'water_trunk_rev_head' AND table_name = 'zones' ORDER BY ordinal_position"""
    )
    assert columns == ["code", "label", "versioning_id", "versioning_feature"]


@pytest.mark.parametrize(
    "statement",
    [
        "INSERT INTO water.zones VALUES ('Z')",
        "UPDATE water.zones SET label = 'x'",
        "DELETE FROM water.zones",
        "TRUNCATE water.zones",
        "UPDATE water_trunk_rev_head.zones SET label = 'x'",
        "DELETE FROM water.revisions",
        "UPDATE water.versioning_branches SET locked = true",
    ],
)
def test_direct_edits_are_refused_with_a_pointer_to_checkout(db, water, statement):
    with pytest.raises(psycopg2.Error, match="Check out a working copy"):
        db.run(statement)


def test_chosen_tables_can_be_historized_first_and_the_rest_later(db):
    db.load("water")
    repository = Repository(db.dsn, "WATER").historize(["Nodes"])
    assert [table.name for table in repository.layout().versioned] == ["nodes"]
    early = db.editor(repository).edit("UPDATE nodes_view SET depth = 9 WHERE id = 1")

    repository.historize()
    early.update()

    assert early.column("SELECT id FROM pipes_view") == [1, 2]
    assert early.pending() == [("nodes", "1", "modified")]
    assert repository.verify() == []


def test_a_link_from_outside_holds_against_trunk_in_both_directions(db):
    db.load("water")
    repository = Repository(db.dsn, "water").historize(["nodes"])
    editor = db.editor(repository).edit("DELETE FROM nodes_view WHERE id IN (1, 3)")

    assert [violation.message for violation in editor.check().violations] == [
        "nodes 1: pipes 1 still links to it. Keep it, or relink that first."
    ]
    editor.discard("nodes", "1")
    editor.commit("Remove the third node")
    db.run("INSERT INTO water.pipes (node) VALUES (2), (NULL)")
    with pytest.raises(psycopg2.errors.ForeignKeyViolation):
        db.run("INSERT INTO water.pipes (node) VALUES (3)")


def test_a_value_list_keeps_what_any_head_uses_and_frees_the_rest(db, awkward):
    for statement in (
        "DELETE FROM lists.material",
        "UPDATE lists.material SET code = code || 'x'",
        "TRUNCATE lists.material",
    ):
        with pytest.raises(psycopg2.errors.ForeignKeyViolation):
            db.run(statement)

    db.editor(awkward).push("UPDATE pipes_view SET material = 'CI'")

    assert db.column("DELETE FROM lists.material WHERE code = 'PE' RETURNING code") == ["PE"]


def test_the_plan_reports_rules_triggers_views_and_outside_links_and_changes_nothing(db):
    db.load("awkward")
    plan = Repository(db.dsn, "reseau eau").plan()

    notes = "\n".join(plan.notes)
    assert (plan.schema, plan.blockers) == ("Réseau Eau", ())
    for expected in (
        "nodes_tag_key",
        "trigger stamp",
        "view network_length",
        "lists.material",
        "sightings has no primary key",
    ):
        assert expected in notes
    assert db.value("SELECT count(*) FROM pg_attribute WHERE attname = 'versioning_id'") == 0


@pytest.mark.parametrize(
    ("definitions", "cause"),
    [
        ("CREATE TABLE t (id int); ALTER TABLE t ENABLE ROW LEVEL SECURITY", "row-level security"),
        ("CREATE TABLE t (trunk_parent int)", "trunk_parent"),
        ("CREATE TABLE t (versioning_fid int)", "versioning_fid"),
        ("CREATE TABLE revisions (id int)", '"revisions"'),
        ("CREATE TABLE t (id int); CREATE RULE r AS ON DELETE TO t DO INSTEAD NOTHING", "rewrite rules"),
        (
            "CREATE TABLE t (id int PRIMARY KEY, a int); CREATE VIEW v AS SELECT id, a FROM t GROUP BY id",
            "GROUP BY",
        ),
        ("CREATE TABLE public.p (id int); CREATE TABLE t () INHERITS (public.p)", "INHERITS"),
    ],
)
def test_a_blocker_is_named_and_nothing_changes(db, definitions, cause):
    with pytest.raises(InvalidInputError, match=cause):
        db.historized(definitions)

    assert cause in "\n".join(Repository(db.dsn, "s").plan().blockers)
    assert db.value("SELECT count(*) FROM pg_attribute WHERE attname = 'versioning_id'") == 0


def test_unknown_names_are_answered_with_the_choices(db, water):
    with pytest.raises(NotFoundError, match="public, water"):
        Repository(db.dsn, "waters").log()
    with pytest.raises(NotFoundError, match="Historize it first"):
        Repository(db.dsn, "public").log()
    with pytest.raises(InvalidInputError, match="versioned already"):
        water.historize()


def test_dependent_views_show_the_current_trunk(db):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, 10), (2, 5);
           CREATE VIEW total WITH (security_barrier) AS SELECT sum(t.n) FROM t;
           CREATE VIEW public.twice AS SELECT sum * 2 AS n FROM total;
           CREATE MATERIALIZED VIEW frozen AS SELECT * FROM t;
           CREATE UNIQUE INDEX ON frozen (id); COMMENT ON MATERIALIZED VIEW frozen IS 'kept'"""
    )
    db.editor(repository).push("UPDATE t_view SET n = 20 WHERE id = 1")

    db.run("REFRESH MATERIALIZED VIEW CONCURRENTLY s.frozen")
    assert db.value("SELECT n FROM twice") == 50
    assert db.run("SELECT * FROM s.frozen ORDER BY id") == [(1, 20), (2, 5)]
    assert db.value("SELECT obj_description('s.frozen'::regclass)") == "kept"
    assert db.value("SELECT reloptions FROM pg_class WHERE relname = 'total'") == ["security_barrier=true"]


DEFINITIONS = """
    SELECT conrelid::regclass || ' ' || conname || ' ' || pg_get_constraintdef(oid) || coalesce(obj_description(oid),
    '')
    FROM pg_constraint WHERE connamespace = '"Réseau Eau"'::regnamespace
    UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'Réseau Eau'
    UNION ALL SELECT concat_ws(' ', table_name, column_name, data_type, column_default, is_nullable)
              FROM information_schema.columns WHERE table_schema = 'Réseau Eau'
    UNION ALL SELECT concat(indexrelid::regclass, indisclustered, indisreplident) FROM pg_index
              WHERE indisclustered OR indisreplident
    UNION ALL SELECT tgname || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT definition FROM pg_views WHERE schemaname LIKE 'Réseau%'
    UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = '"Réseau Eau"'::regnamespace
    ORDER BY 1"""


def test_unhistorize_gives_back_the_original_schema_with_a_branchs_head(db):
    db.load("awkward")
    db.run(
        """SET search_path = "Réseau Eau";
           ALTER TABLE nodes CLUSTER ON nodes_tag_key, REPLICA IDENTITY USING INDEX nodes_pkey;
           COMMENT ON CONSTRAINT nodes_tag_key ON nodes IS 'one each';
           CREATE UNIQUE INDEX tags ON nodes (lower(tag)) WHERE feeds IS NULL;
           ALTER TABLE pipes ADD CONSTRAINT recent CHECK (laid > 2000) NOT VALID"""
    )
    original = db.column(DEFINITIONS)
    repository = Repository(db.dsn, "Réseau Eau").historize()
    repository.create_branch("plan")
    db.editor(repository, "trunk").push("UPDATE pipes_view SET laid = 2001")
    db.editor(repository, "plan", branch="plan").push("UPDATE pipes_view SET laid = 2030")
    repository.archive("plan")

    history = repository.unhistorize("plan")

    assert db.column(DEFINITIONS) == original
    assert db.column('SELECT laid FROM "Réseau Eau".pipes') == [2030]
    assert db.column(f'SELECT laid FROM "{history}".pipes ORDER BY 1') == [1998, 2001, 2030]
    assert db.value(f'SELECT count(*) FROM "{history}".revisions') == 4


def test_unhistorize_can_drop_the_history_and_the_schema_can_be_historized_again(db, water):
    assert water.unhistorize(keep_history=False) is None
    assert db.column("SELECT nspname FROM pg_namespace WHERE nspname LIKE 'water%'") == ["water"]
    assert water.historize().log()[0].rev == 1


def test_the_plan_warns_of_a_trigger_that_copies_whole_rows(db):
    db.run(
        """CREATE SCHEMA s; CREATE TABLE s.t (id int PRIMARY KEY); CREATE TABLE audit (id int);
           CREATE FUNCTION s.note() RETURNS trigger LANGUAGE plpgsql
           AS 'BEGIN INSERT INTO audit SELECT NEW.*; RETURN NULL; END';
           CREATE TRIGGER noted AFTER INSERT ON s.t FOR EACH ROW EXECUTE FUNCTION s.note()"""
    )

    assert any("noted uses whole rows" in note for note in Repository(db.dsn, "s").plan().notes)
