import pytest

from geostrata import BehindError, InvalidInputError, Repository, StructureChangedError


def test_a_copy_takes_a_new_column_and_keeps_its_pending_edits(db, water, office):
    office.edit(
        "UPDATE pipes_view SET diameter = 1 WHERE id = 1",
        "DELETE FROM pipes_view WHERE id = 2",
        "INSERT INTO pipes_view (id) VALUES (9)",
    )
    pending = office.pending()
    water.add_column("pipes", "Propriétaire", "varchar(20)", default="l'État", required=True)
    with pytest.raises(BehindError):
        office.commit("Too early")

    updated = office.update()

    assert (updated.reshaped, updated.conflicts, office.pending()) == (True, [], pending)
    office.commit("After")
    assert db.run('SELECT id, diameter, "Propriétaire" FROM water_trunk_rev_head.pipes ORDER BY 1') == [
        (1, 1, "l'État"),
        (9, None, "l'État"),
    ]
    assert "Propriétaire" not in next(iter(water.features("pipes", 1)))


def test_a_renamed_column_keeps_its_edits_conflicts_rules_and_old_name_in_the_past(db, water, office, field):
    db.run("CREATE VIEW tags AS SELECT tag FROM water_trunk_rev_head.nodes")
    field.edit("UPDATE nodes_view SET tag = 'mine' WHERE id = 1")
    office.push("UPDATE nodes_view SET tag = 'theirs' WHERE id = 1")
    field.update()
    water.rename_column("nodes", "tag", "label")

    (conflict,) = field.update().conflicts
    assert (conflict.fields, conflict.base["label"], conflict.mine["label"]) == (("label",), "N1", "mine")
    field.resolve("mine")
    field.commit("Mine")
    assert "mine" in db.column("SELECT tag FROM tags")
    assert next(iter(water.features("nodes", 1)))["tag"] == "N1"
    assert water.layout().table("nodes").rules[1].definition == "UNIQUE (label)"


def test_a_dropped_column_stays_in_old_revisions_and_a_pending_value_is_set_aside(water, office):
    office.edit("UPDATE pipes_view SET diameter = 7", "UPDATE pipes_view SET material = 'PE' WHERE id = 2")
    water.drop_column("pipes", "diameter")

    assert len(office.update().notes) == 2
    assert office.rows("SELECT feature_key, field, value FROM versioning_set_aside") == [
        ("1", "diameter", 7),
        ("2", "diameter", 7),
    ]
    assert office.commit("Rest").revision.counts.total == 1
    water.add_column("pipes", "diameter", "text")
    assert [row["diameter"] for row in water.features("pipes", 1)] == [100, 80]
    assert [row["diameter"] for row in water.features("pipes")] == [None, None]


def test_dropping_a_column_takes_its_rules_and_links_along(db, water):
    water.drop_column("nodes", "tag")
    water.drop_column("pipes", "node")

    assert db.editor(water).push("DELETE FROM nodes_view") == 4


def test_a_column_that_something_uses_is_not_dropped(db, awkward):
    for table, column, user in (
        ("nodes", "id", "pipes_from_node_fkey"),
        ("pipes", "material", "network_length"),
        ("pipes", "geom", "length"),
    ):
        with pytest.raises(InvalidInputError, match=f"still used by .*{user}"):
            awkward.drop_column(table, column)
    assert len(awkward.log()) == 1


@pytest.mark.parametrize(
    ("name", "kind"),
    [("tag", "text"), ("trunk_child", "text"), ("", "text"), ("é" * 32, "text"), ("a", "txet"), ("a", "int; SELECT 1")],
)
def test_an_unusable_column_is_refused(water, name, kind):
    with pytest.raises(InvalidInputError):
        water.add_column("nodes", name, kind)


def test_every_branch_gets_a_table_change(db, water):
    water.create_branch("plan")
    plan = db.editor(water, branch="plan")
    water.add_column("zones", "area", "real")

    assert plan.status().behind == 1
    plan.push("UPDATE zones_view SET area = 0.1")
    assert db.column("SELECT DISTINCT area FROM water_plan_rev_head.zones") == [0.1]


@pytest.mark.parametrize(
    ("statement", "noticed"),
    [
        ("ALTER TABLE nodes ADD seen timestamptz DEFAULT now()", "nodes.seen was added"),
        ("ALTER TABLE nodes RENAME tag TO label", "nodes.tag was renamed to label"),
        ("ALTER TABLE nodes RENAME TO junctions", "nodes was renamed to junctions"),
        ("ALTER TABLE nodes DROP tag CASCADE", "nodes.tag was dropped"),
        (
            "DROP VIEW water_trunk_rev_head.nodes; ALTER TABLE nodes ALTER tag TYPE varchar(5)",
            "nodes.tag was redefined",
        ),
        ("ALTER TABLE nodes ALTER tag SET NOT NULL", "nodes.tag was redefined"),
        ("ALTER TABLE nodes ADD CHECK (depth < 100)", "checks of nodes changed"),
        ("ALTER TABLE nodes ADD UNIQUE (geom)", "new rule nodes_geom_key"),
        ("ALTER TABLE nodes DISABLE TRIGGER ALL", "nodes is not guarded"),
        (
            """CREATE TRIGGER quiet BEFORE UPDATE
               ON nodes FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger()""",
            "new trigger quiet",
        ),
    ],
)
def test_a_plain_alter_table_is_noticed_explained_and_then_recorded(db, water, office, statement, noticed):
    office.edit("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    db.run(f"SET search_path = water, public; {statement}")

    for attempt in (lambda: office.commit("Blind"), office.update, lambda: db.editor(water, "new")):
        with pytest.raises(StructureChangedError, match=noticed):
            attempt()
    assert noticed in water.refresh().message
    assert water.refresh() is None
    office.push()
    assert [change.changed for change in water.diff(2, 3)] == [("depth",)]


def test_two_columns_that_swap_names_keep_their_values(db, water, office):
    office.edit("UPDATE zones_view SET label = 'Dock' WHERE code = 'A'")
    db.run(
        """ALTER TABLE water.zones RENAME code TO x; ALTER TABLE water.zones RENAME label TO code; ALTER TABLE
           water.zones RENAME x TO label"""
    )
    water.refresh()
    office.push()

    assert db.value("SELECT code FROM water_trunk_rev_head.zones WHERE label = 'A'") == "Dock"


def test_a_table_added_later_merges_from_its_first_state(db, water):
    water.create_branch("before")
    db.run("CREATE TABLE water.wells (id int PRIMARY KEY, n int); INSERT INTO water.wells VALUES (1, 0), (2, 0)")
    water.historize()
    water.create_branch("after", 1)
    db.editor(water, "trunk").push("DELETE FROM wells_view WHERE id = 1")
    db.editor(water, "before", branch="before").push("UPDATE wells_view SET n = 5 WHERE id = 2")

    water.merge("before").apply()
    water.merge("after").apply()

    assert list(water.features("wells")) == [{"id": 2, "n": 5}]


def test_partial_and_expression_rules_follow_a_rename(db):
    repository = db.historized(
        """CREATE TABLE t (name text, open boolean); CREATE UNIQUE INDEX one ON t (lower(name))
           WHERE open AND name <> 'name'"""
    )
    repository.rename_column("t", "name", "Label")
    editor = db.editor(repository).edit("INSERT INTO t_view (Label, open) VALUES ('a', 1), ('A', 1)")
    assert [violation.rule for violation in editor.check().violations] == ["one", "one"]

    repository.unhistorize(keep_history=False)
    assert db.value("SELECT indexdef FROM pg_indexes WHERE schemaname = 's'").endswith(
        """(lower("Label")) WHERE (open AND ("Label" <> 'name'::text))"""
    )


def test_a_new_column_with_a_drawn_default_has_one_value_for_each_feature(db, water, office):
    office.push("UPDATE nodes_view SET depth = 8")
    water.archive(office.push("UPDATE nodes_view SET depth = 9") - 1)
    db.run("ALTER TABLE water.nodes ADD u uuid DEFAULT gen_random_uuid(), ADD n int GENERATED ALWAYS AS IDENTITY")
    rev = water.refresh().rev

    water.restore(1).apply()

    assert {change.changed for change in water.diff(rev, "trunk")} == {("depth",)}


@pytest.mark.parametrize(
    ("change", "row"),
    [
        ("ALTER TYPE s.state RENAME VALUE 'planned' TO 'proposed'", ("proposed", 100, "mine")),
        ("DROP VIEW s_trunk_rev_head.t; ALTER TABLE s.t ALTER size TYPE int USING size / 10", ("planned", 10, "mine")),
    ],
)
def test_values_that_a_change_of_structure_rewrote_reach_the_copies(db, change, row):
    repository = db.historized(
        """CREATE TYPE state AS ENUM ('planned', 'built');
           CREATE TABLE t (id int PRIMARY KEY, state state, size int, note text);
           INSERT INTO t VALUES (1, 'planned', 100)"""
    )
    editor = db.editor(repository).edit("UPDATE t_view SET note = 'mine'")
    db.run(change)
    repository.refresh()

    editor.update()

    assert editor.row("SELECT state, size, note FROM t_view") == row


def test_an_added_table_must_find_its_targets_on_every_branch(db):
    db.run(
        """CREATE SCHEMA s; CREATE TABLE s.n (id int PRIMARY KEY); INSERT INTO s.n VALUES (1), (2);
           CREATE TABLE s.x (id int PRIMARY KEY, n int REFERENCES s.n); INSERT INTO s.x VALUES (5, 1)"""
    )
    repository = Repository(db.dsn, "s").historize(["n"])
    repository.create_branch("plan")
    db.editor(repository, branch="plan").push("DELETE FROM n_view WHERE id = 1")

    with pytest.raises(InvalidInputError, match=r"(?s)plan: .*x 5: It links to n 1"):
        repository.historize(["x"])


def test_a_renamed_schema_asks_for_its_old_name(db, water):
    db.run("ALTER SCHEMA water RENAME TO network")

    with pytest.raises(InvalidInputError, match="historized as water"):
        Repository(db.dsn, "network").refresh()


@pytest.fixture
def unlinked(db):
    return db.historized(
        """CREATE TABLE n (id serial PRIMARY KEY); INSERT INTO n VALUES (1), (2);
           CREATE TABLE m (id int PRIMARY KEY, n bigint, label text); INSERT INTO m VALUES (5, 1), (6, 2)"""
    )


def test_an_added_link_binds_old_copies_and_becomes_a_foreign_key_in_the_end(db, unlinked):
    editor = db.editor(unlinked).edit("INSERT INTO m_view (id, n) VALUES (7, 9)")
    unlinked.add_link("m", "n", "n", on_delete="Cascade")
    editor.update()

    assert [violation.key for violation in editor.check().violations] == ["7"]
    editor.push("UPDATE m_view SET n = 2 WHERE id = 7", "DELETE FROM n_view WHERE id = 1")
    unlinked.unhistorize(keep_history=False)
    assert db.column("SELECT id FROM s.m ORDER BY 1") == [6, 7]
    assert db.column("SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conname = 'm_n_fkey'") == [
        "FOREIGN KEY (n) REFERENCES s.n(id) ON UPDATE CASCADE ON DELETE CASCADE"
    ]


@pytest.mark.parametrize(
    ("column", "on_delete", "reason"),
    [
        ("n", "no action", "m 5: It links to n 1"),
        ("label", "cascade", "type text"),
        ("id", "set null", "needs a value"),
    ],
)
def test_a_link_that_cannot_hold_is_refused(db, unlinked, column, on_delete, reason):
    unlinked.create_branch("plan")
    db.editor(unlinked, branch="plan").push("DELETE FROM n_view WHERE id = 1")

    with pytest.raises(InvalidInputError, match=reason):
        unlinked.add_link("m", column, "n", on_delete=on_delete)
    assert unlinked.layout().links == ()


def test_a_column_whose_type_forbids_null_is_not_dropped(db):
    repository = db.historized("CREATE DOMAIN filled AS text NOT NULL; CREATE TABLE t (id int, note filled)")

    with pytest.raises(InvalidInputError, match=r"NULL in note, which its type s\.filled must allow first"):
        repository.drop_column("t", "note")


def test_the_users_own_view_in_a_working_copy_outlasts_a_change_of_columns(water, field):
    field.edit("CREATE VIEW deep AS SELECT tag FROM nodes_view WHERE depth > 1.5")
    field.edit("CREATE VIEW records AS SELECT count(*) FROM zones")
    water.add_column("zones", "owner", "text")

    field.update()

    assert (field.column("SELECT * FROM deep"), field.value("SELECT * FROM records")) == (["N2"], 3)
