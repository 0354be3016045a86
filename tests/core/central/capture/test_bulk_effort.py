"""The capture's work grows with the rows edited, not with their square. It is counted in index entries, not timed."""

import time

import pytest

ROWS = 3000
READ = "SELECT sum(idx_tup_read) FROM pg_stat_user_indexes WHERE relname = 'versioning_notes'"
OTHERS = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"


@pytest.mark.parametrize(
    "edit",
    [
        "UPDATE s.t SET id = -id",
        "UPDATE t_view SET n = 1",
        f"INSERT INTO t_view (id, n) SELECT id + {ROWS}, 1 FROM t_view",
    ],
    ids=["direct", "modified", "added"],
)
def test_notes_are_looked_up_by_their_keys_though_a_vacuum_has_found_none(db, edit):
    tables = f"CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t SELECT generate_series(1, {ROWS})"
    repository = db.historized(tables, live=True)
    db.run("UPDATE s.t SET n = 0 WHERE id = 1")
    db.vacuum()

    if "_view" in edit:
        db.editor(repository).push(edit)
    else:
        db.run(edit)

    # A server process reports its counts as it ends.
    while db.value(OTHERS):
        time.sleep(0.05)
    assert repository.log()[0].counts.total == ROWS
    assert db.value(READ) < 30 * ROWS
