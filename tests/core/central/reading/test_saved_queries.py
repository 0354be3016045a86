"""The queries of history layers, which a project keeps."""

from support.fixtures import both_ways


def rows(db, layers):
    return [sorted(db.column(f"SELECT layer::text FROM ({layer.sql}) layer")) for layer in layers]


@both_ways
def test_saved_layers_keep_their_features_through_every_archive(db, water, office):
    water.create_branch("other")
    office.push("""UPDATE nodes_view SET tag = '<é> "a" \\ {' || char(1) WHERE id = 1""")
    second = office.push("UPDATE nodes_view SET tag = NULL WHERE id = 1", "DELETE FROM pipes_view WHERE id = 1")
    saved = [*water.revision_layers(second - 1), *water.diff_layers(1, second - 1), *water.diff_layers(1, second)]
    blamed = water.revision_layers(1, blame=True)
    before = rows(db, saved + blamed)

    assert water.archive(second)
    assert rows(db, saved + blamed) == before

    saved += water.revision_layers(second)
    before = rows(db, saved)
    assert water.archive(office.push("UPDATE nodes_view SET depth = 8"))
    water.rename_branch("other", "another")
    assert rows(db, saved) == before


def test_saved_layers_of_subtypes_and_awkward_names_outlast_an_archive(db, town, awkward):
    edits = {
        town: ["UPDATE valve_view SET diameter = 9"],
        awkward: ["UPDATE samples_view SET note = note || '!'", "UPDATE shapes_view SET name = 'x'"],
    }
    for number, (repository, edit) in enumerate(edits.items()):
        rev = db.editor(repository, f"copy{number}").push(*edit)
        saved = [*repository.revision_layers(1), *repository.diff_layers(1, rev)]
        before = rows(db, saved)

        assert repository.archive(rev)
        assert rows(db, saved) == before


def test_saved_layers_use_the_indexes(db):
    repository = db.historized(
        """CREATE TABLE t (id serial PRIMARY KEY, v int, geom geometry(Point, 2154));
           CREATE INDEX ON t USING gist (geom);
           INSERT INTO t (geom) SELECT ST_SetSRID(ST_MakePoint(n, n), 2154) FROM generate_series(1, 50000) n"""
    )
    rev = db.editor(repository, where={"t": "id < 9"}).push("UPDATE t_view SET v = 1")
    db.run("ANALYZE")
    (shown,), (changed,) = repository.revision_layers(1), repository.diff_layers(1, rev)

    for query in (f"SELECT * FROM ({shown.sql}) v WHERE geom && ST_MakeEnvelope(0, 0, 9, 9, 2154)", changed.sql):
        plan = "\n".join(db.column(f"EXPLAIN {query}"))
        assert "Seq Scan on t " not in plan, plan
        assert "JIT" not in plan, plan
