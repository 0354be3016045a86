"""A large index is packed by Geostrata itself, and must behave like one that SQLite filled."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geostrata.plugin.core.local.schema import rtree

ROWS = 5000
WINDOW = "xmin <= ?3 AND xmax >= ?1 AND ymin <= ?4 AND ymax >= ?2"


@pytest.fixture
def editor(db):
    repository = db.historized(
        f"""CREATE TABLE t (id serial PRIMARY KEY, geom geometry(LineString, 2154)); SELECT setseed(0.5);
            INSERT INTO t (geom) SELECT CASE WHEN n % 50 > 0 THEN ST_Translate(
                ST_MakeLine(ST_Point(0, 0), ST_Point(random() * 9, random() * 9)), random() * 1e3 - 500, 6.6e6 +
                random() * 1e3)
            END FROM generate_series(1, {ROWS}) n"""
    )
    assert ROWS > rtree.WORTH_PACKING
    return db.editor(repository)


def test_a_packed_index_is_sound_complete_and_never_too_tight(editor):
    assert editor.value("SELECT rtreecheck('idx_t_geom')") == "ok"
    assert (
        editor.row(
            """SELECT count(*), sum(xmin <= MbrMinX(geom) AND xmax >= MbrMaxX(geom) AND ymin <= MbrMinY(geom)
               AND ymax >= MbrMaxY(geom))
           FROM idx_t_geom JOIN t_view ON versioning_fid = pkid"""
        )
        == (ROWS * 49 // 50,) * 2
    )


@given(st.integers(-500, 500), st.integers(6_600_000, 6_601_000), st.integers(2, 9))
@settings(max_examples=8, suppress_health_check=list(HealthCheck))
def test_a_packed_index_takes_edits(editor, x, y, every):
    editor.edit(
        f"DELETE FROM t_view WHERE id % {every * 7} = 0",
        f"UPDATE t_view SET geom = ST_Translate(geom, 30, -20, 0) WHERE id % {every * 5} = 1",
        f"INSERT INTO t_view (geom) SELECT geom FROM t_view WHERE id % {every * 5} = 2",
    )

    window = (x, y, x + 80, y + 80)
    exact = editor.rows(
        "SELECT versioning_fid FROM t_view WHERE MbrIntersects(geom, BuildMbr(?, ?, ?, ?)) = 1", *window
    )
    assert set(editor.rows(f"SELECT pkid FROM idx_t_geom WHERE {WINDOW}", *window)) >= set(exact)
    assert editor.row("SELECT rtreecheck('idx_t_geom'), count(*) FROM idx_t_geom") == (
        "ok",
        editor.value("SELECT count(geom) FROM t_view"),
    )
