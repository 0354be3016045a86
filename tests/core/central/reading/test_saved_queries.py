"""The queries of history layers, which a project keeps."""

import re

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


@both_ways
def test_a_window_on_an_archived_revision_reads_no_other_versions(db, live):
    repository = db.historized(
        """CREATE TABLE t (id serial PRIMARY KEY, v int DEFAULT 1, geom geometry(Point, 2154));
           INSERT INTO t (geom) SELECT ST_SetSRID(ST_MakePoint(n, n), 2154) FROM generate_series(1, 500) n""",
        live=live,
    )
    editor = db.editor(repository)
    for _ in range(5):
        editor.push("UPDATE t_view SET v = v + 1")
    repository.archive("trunk")

    for rev in range(1, 7):
        (shown,) = repository.revision_layers(rev)
        query = f"SELECT v FROM ({shown.sql}) v WHERE geom && ST_MakeEnvelope(0, 0, 9, 9, 2154)"
        plan = "\n".join(db.column(f"SET enable_seqscan = off; EXPLAIN {query}"))
        assert db.column(query) == [rev] * 9
        assert rev == 6 or re.search(r"Index Cond: .*geom && .*int4range", plan), plan
