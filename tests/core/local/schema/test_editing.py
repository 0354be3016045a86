import sqlite3

import pytest

HISTORY = "SELECT versioning_id, trunk_rev_begin, trunk_rev_end, trunk_parent, trunk_child FROM {} WHERE {} ORDER BY 2"
BOTH_KINDS = pytest.mark.parametrize(
    ("table", "field", "row"), [("nodes", "tag", "id = 3"), ("zones", "label", "code = 'C'")]
)


def refusal(editor, statement):
    """The reason for which an edit is refused. It must leave no change and no open transaction behind."""
    before = editor.changes()
    connection = editor.connect()
    with pytest.raises(sqlite3.IntegrityError) as error:
        connection.execute(statement)
    assert not connection.in_transaction
    connection.close()
    assert editor.changes() == before
    return str(error.value)


@BOTH_KINDS
def test_an_update_leaves_two_linked_records_and_keeps_the_feature_id(office, table, field, row):
    fid = office.value(f"SELECT versioning_fid FROM {table}_view WHERE {row}")
    office.edit(
        f"UPDATE {table}_view SET {field} = 'x' WHERE {row}", f"UPDATE {table}_view SET {field} = 'y' WHERE {row}"
    )

    old, new = office.rows(HISTORY.format(table, row))
    assert old == (old[0], 1, 1, None, new[0])
    assert new == (new[0], 2, None, old[0], None)
    assert office.row(f"SELECT versioning_fid, {field} FROM {table}_view WHERE {row}") == (fid, "y")


@BOTH_KINDS
def test_a_delete_fills_rev_end(office, table, field, row):
    office.edit(f"UPDATE {table}_view SET {field} = 'x' WHERE {row}", f"DELETE FROM {table}_view WHERE {row}")

    assert [record[1:] for record in office.rows(HISTORY.format(table, row))] == [(1, 1, None, None)]
    assert office.rows(f"SELECT * FROM {table}_view WHERE {row}") == []
    assert office.status().counts.deleted == office.status().counts.total == 1


@BOTH_KINDS
def test_an_edit_back_to_the_original_is_no_change(office, table, field, row):
    before = office.rows(f"SELECT * FROM {table}")
    office.edit(
        f"UPDATE {table}_view SET {field} = {field} || 'x'", f"UPDATE {table}_view SET {field} = rtrim({field}, 'x')"
    )

    assert office.rows(f"SELECT * FROM {table}") == before
    assert office.commit("Nothing") is None


def test_an_insert_fills_rev_begin_and_deleting_it_leaves_nothing(office):
    office.edit("INSERT INTO zones_view (code) VALUES ('Z')")
    assert office.row("SELECT trunk_rev_begin, trunk_rev_end FROM zones WHERE code = 'Z'") == (2, None)

    office.edit("DELETE FROM zones_view WHERE code = 'Z'")
    assert office.value("SELECT count(*) FROM zones") == 3


def test_changes_are_listed_field_by_field_without_a_server(office):
    office.edit("UPDATE pipes_view SET diameter = 160, material = 'CI' WHERE id = 1")
    offline = type(office)(office.path, dsn=f"host={office.path.parent}")

    (change,) = offline.changes()
    assert (change.table, change.key, [(f.name, f.old, f.new) for f in change.fields]) == (
        "pipes",
        "1",
        [("diameter", 100, 160)],
    )
    assert (offline.status().behind, offline.status().counts.updated) == (None, 1)
    assert "Cannot reach" in str(offline.status().problem)


def test_discarding_a_deletion_takes_back_what_it_did_to_other_features(db):
    editor = db.editor(
        db.historized(
            """CREATE TABLE p (id int PRIMARY KEY); INSERT INTO p VALUES (1), (2);
               CREATE TABLE c (id int PRIMARY KEY, p int REFERENCES p ON DELETE CASCADE,
                               q int REFERENCES p ON DELETE CASCADE);
               CREATE TABLE g (id int PRIMARY KEY, c int REFERENCES c ON DELETE SET NULL, note text);
               INSERT INTO c VALUES (1, 1, NULL), (2, 1, NULL), (3, 1, 2);
               INSERT INTO g VALUES (1, 1), (2, 1), (3, 3)"""
        )
    )
    editor.edit("DELETE FROM c_view WHERE id = 2", "DELETE FROM p_view", "UPDATE g_view SET note = 'n' WHERE id = 2")

    assert editor.discard("p", "1") == 2
    assert editor.column("SELECT id FROM c_view") == [1]
    assert editor.rows("SELECT c, note FROM g_view ORDER BY id") == [(1, None), (1, "n"), (None, None)]

    editor.discard("p", "2")
    assert editor.pending() == [("c", "2", "deleted"), ("g", "2", "modified")]


def test_discarding_a_deletion_brings_back_what_was_relinked_to_it_in_its_own_table(db):
    editor = db.editor(
        db.historized(
            """CREATE TABLE zone (id int PRIMARY KEY, part_of int REFERENCES zone ON DELETE CASCADE);
               INSERT INTO zone VALUES (1, NULL), (2, NULL), (3, 1), (4, 1)"""
        )
    )
    editor.edit("UPDATE zone_view SET part_of = 2 WHERE part_of = 1", "DELETE FROM zone_view WHERE id = 2")
    assert editor.column("SELECT id FROM zone_view") == [1]

    assert editor.discard("zone", "2") == 3
    assert editor.pending() == []


def test_edits_can_be_discarded_by_key_by_table_or_all(office):
    original = office.rows("SELECT * FROM nodes_view")
    office.edit(
        "UPDATE nodes_view SET depth = 7",
        "DELETE FROM nodes_view WHERE id = 3",
        "INSERT INTO nodes_view (geom) VALUES (MakePoint(1, 1))",
        "DELETE FROM pipe_zones_view",
        "UPDATE zones_view SET label = 'x'",
    )

    assert office.discard("pipe_zones", "2, B") == 1
    assert office.rows("SELECT pipe, zone FROM pipe_zones_view") == [(2, "B")]
    assert office.discard("NODES") == 4
    assert office.rows("SELECT * FROM nodes_view") == original
    assert office.discard() == 5
    assert office.changes() == []


def test_missing_and_copied_generated_keys_become_provisional(office):
    office.edit(
        "INSERT INTO pipes_view (diameter) VALUES (1)",
        "INSERT INTO pipes_view SELECT * FROM pipes_view WHERE id = 1",
        "INSERT INTO pipes_view (id) VALUES (50)",
    )

    first, second, *rest = office.column("SELECT id FROM pipes_view ORDER BY id")
    assert first < second < 0
    assert rest == [1, 2, 50]


def test_links_cascade_in_the_working_copy(office):
    office.edit("DELETE FROM pipes_view WHERE id = 1", "UPDATE zones_view SET code = 'Z' WHERE code = 'A'")

    assert office.rows("SELECT pipe, zone FROM pipe_zones_view ORDER BY 2") == [(2, "B"), (2, "Z")]
    assert office.commit("Cascade").cascaded == {}


@pytest.mark.parametrize("recursive", ["ON", "OFF"])
@pytest.mark.parametrize("geometry", ["", ", geom geometry(Point)"])
def test_cascades_follow_chains_and_cycles(db, recursive, geometry):
    repository = db.historized(
        f"""CREATE TABLE a (id int PRIMARY KEY, up int REFERENCES a ON DELETE CASCADE ON UPDATE CASCADE,
                            b int {geometry});
            CREATE TABLE b (id int PRIMARY KEY, a int REFERENCES a ON DELETE CASCADE,
                            spare int DEFAULT 9 REFERENCES a ON DELETE SET DEFAULT ON UPDATE SET NULL);
            ALTER TABLE a ADD FOREIGN KEY (b) REFERENCES b ON DELETE CASCADE;
            INSERT INTO a (id, up) VALUES (1, NULL), (2, 1), (3, 2), (4, NULL), (7, 7), (8, 7), (9, NULL);
            INSERT INTO b VALUES (1, 3, NULL), (2, 4, NULL), (3, 9, 2), (4, 9, 8);
            UPDATE a SET b = 1 WHERE id = 4"""
    )
    editor = db.editor(repository)
    with editor.connect() as connection:
        connection.execute(f"PRAGMA recursive_triggers = {recursive}")
        connection.execute("DELETE FROM a_view WHERE id = 1")
        connection.execute("UPDATE a_view SET id = id * 10 WHERE id IN (7, 8)")

    assert editor.rows("SELECT id, up FROM a_view") == [(70, 70), (80, 70), (9, None)]
    assert editor.rows("SELECT id, spare FROM b_view") == [(3, 9), (4, None)]
    assert editor.changes("a", "70")[0].old["up"] == 7
    editor.commit("Cascade")
    assert repository.verify() == []


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("UPDATE pipes_view SET diameter = 'wide'", "diameter must be a whole number"),
        ("UPDATE pipes_view SET diameter = 3000000000", "must lie between"),
        ("UPDATE pipes_view SET material = 'polyethylene'", "can hold 8 characters"),
        ("UPDATE pipes_view SET diameter = 0", "pipes_diameter_check"),
        ("UPDATE pipes_view SET diameter = 0, node = 99, material = 'polyethylene'", "can hold 8"),
        ("UPDATE pipes_view SET diameter = 0, node = 99", "pipes_diameter_check"),
        ("UPDATE pipes_view SET node = 99", "links to a feature of nodes that does not exist"),
        ("UPDATE pipes_view SET geom = MakePoint(0, 0, 2154)", "must be a LINESTRING"),
        ("UPDATE nodes_view SET geom = MakePoint(0, 0, 4326)", "SRID 2154"),
        ("UPDATE nodes_view SET geom = 'POINT(0 0)'", "must be a SpatiaLite geometry"),
        ("UPDATE nodes_view SET depth = '1,500'", "must be a number"),
        ("UPDATE nodes_view SET tag = 'N1'", "same tag"),
        ("UPDATE nodes_view SET tag = CAST(x'610062' AS TEXT)", "NUL"),
        ("UPDATE nodes_view SET id = 9 WHERE id = 1", "still link"),
        ("UPDATE nodes_view SET versioning_fid = 99", "versioning_fid"),
        ("INSERT INTO nodes_view (tag) VALUES ('N9')", "geom needs a value"),
        ("INSERT INTO zones_view (code) VALUES ('A')", "same code"),
        ("INSERT OR REPLACE INTO zones_view SELECT * FROM zones_view", "same code"),
        ("DELETE FROM nodes_view", "still link"),
        ("DELETE FROM zones_view", "still link"),
        ("UPDATE nodes SET tag = 'x'", "Edit nodes_view instead"),
        ("DELETE FROM zones", "Edit zones_view instead"),
    ],
)
def test_what_sqlite_can_tell_is_refused_at_once(office, statement, reason):
    assert reason in refusal(office, statement)


@pytest.mark.parametrize(
    ("column", "typed", "stored"),
    [
        ("ok", "' Yes'", 1),
        ("ok", "'TRUE'", 1),
        ("day", "'31/12/2030'", "2030-12-31"),
        ("day", "'12/31/2030'", "2030-12-31"),
        ("day", "'2030.01.02 '", "2030-01-02"),
        ("day", "'2030-1-2'", "2030-01-02"),
        ("day", "''", None),
        ("seen", "'2030-01-02T03:04:05.678901+02:00'", "2030-01-02 01:04:05.678901+00"),
        ("ratio", "'1,5'", 1.5),
        ("ratio", "'-Infinity'", float("-inf")),
        ("big", "' 12 '", 12),
        ("exact", "'123456789012345678.000000000200'", "123456789012345678.000000000200"),
        ("state", "'In Use '", "in use"),
        ("id", "'{A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11}'", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"),
    ],
)
def test_values_work_as_people_type_them(db, awkward, column, typed, stored):
    editor = db.editor(awkward, tables=["samples"])
    editor.push(f"UPDATE samples_view SET {column} = {typed} WHERE code = 'ab'")

    assert editor.value(f"SELECT {column} FROM samples_view WHERE code = 'ab'") == stored


def test_ambiguous_and_impossible_values_are_refused_by_name(db, awkward):
    editor = db.editor(awkward)
    reasons = {
        "samples_view SET day = '01/02/2030'": "day is ambiguous",
        "samples_view SET day = '2030-02-30'": "not a date in the calendar",
        "samples_view SET state = 'lost'": "planned, in use, removed",
        "samples_view SET price = -1": "positive",
        "samples_view SET extra = '{'": "valid JSON",
        "pipes_view SET removed = 1900": "removed >= laid",
        "pipes_view SET length = 3": "length is computed",
        "pipes_view SET material = 'gold'": "does not exist",
        "material_view SET label = 'x'": "read-only",
    }
    for statement, reason in reasons.items():
        assert reason in refusal(editor, f"UPDATE {statement}")


def test_defaults_fill_missing_values_and_a_chosen_null_stays(db):
    repository = db.historized(
        "CREATE TABLE t (id int PRIMARY KEY, kind text DEFAULT 'pipe', made date DEFAULT current_date)"
    )
    editor = db.editor(repository)
    editor.push(
        "INSERT INTO t_view (id) VALUES (1), (2)",
        "UPDATE t_view SET kind = NULL, made = NULL WHERE id = 2",
        "INSERT INTO t_view (versioning_fid, id, kind) VALUES (0, 3, NULL)",
    )

    assert editor.rows("SELECT id, kind, made IS NULL FROM t_view") == [(1, "pipe", 0), (2, None, 1), (3, None, 0)]


def test_a_field_added_to_a_layer_swallows_no_value_and_update_removes_it(office):
    office.edit("UPDATE zones_view SET label = 'kept'", "ALTER TABLE zones_view ADD note TEXT")
    assert "A field was added" in refusal(office, "UPDATE zones_view SET note = 'lost'")

    office.update()

    assert office.edit("UPDATE zones_view SET label = label || '!'").column(
        "SELECT DISTINCT label FROM zones_view"
    ) == ["kept!"]


def test_a_cascade_never_follows_a_key_that_is_half_changed(db):
    repository = db.historized(
        """CREATE TABLE sheets (district int, no int, code text, PRIMARY KEY (district, no), UNIQUE (district, code));
           CREATE TABLE notes (district int, code text,
                               FOREIGN KEY (district, code) REFERENCES sheets (district, code) ON UPDATE CASCADE);
           INSERT INTO sheets VALUES (1, 1, 'A'), (1, 2, 'B'); INSERT INTO notes VALUES (1, 'A'), (1, 'B')"""
    )
    editor = db.editor(repository).edit("UPDATE sheets_view SET district = 2, code = 'B' WHERE no = 1")

    assert editor.rows("SELECT district, code FROM notes_view") == [(2, "B"), (1, "B")]


def test_a_new_feature_of_a_mixed_layer_waits_for_its_default_until_that_field_is_set(db):
    repository = db.historized("CREATE TABLE t (name text, made date DEFAULT current_date, geom geometry)")
    editor = db.editor(repository)
    points = next(drawing.view for drawing in editor.tables()[0].drawings() if drawing.type == "POINT")

    editor.push(
        f"INSERT INTO {points} (name, geom) VALUES ('moved', MakePoint(1, 1)), ('cleared', MakePoint(1, 1))",
        f"UPDATE {points} SET geom = MakePoint(2, 2)",
        f"UPDATE {points} SET made = NULL WHERE name = 'cleared'",
    )

    assert editor.rows("SELECT name, made IS NULL, X(geom) FROM t_view") == [("moved", 0, 2), ("cleared", 1, 2)]
