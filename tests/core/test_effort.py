"""Daily work costs what changed, not what is stored. Effort is counted in SQLite's own instructions, not timed."""

import sqlite3
from collections import Counter

from geostrata import Repository, TableSettings

ROWS = 5000

FILLING = f"""
    SET search_path = town, public;
    CREATE TEMP TABLE numbers AS SELECT generate_series(11, {ROWS}) n;
    INSERT INTO asset SELECT n, 'hydrant', NULL, ST_Point(n, n) FROM numbers;
    INSERT INTO hydrant SELECT n, n FROM numbers;
    INSERT INTO authority SELECT n, 'Board', NULL FROM numbers;
    INSERT INTO theme SELECT n, 'Theme' FROM numbers;
    INSERT INTO plan SELECT n, 1, 'Plan', n, ST_MakeEnvelope(n, 0, n + 1, 1, 2154) FROM numbers;
    INSERT INTO zone SELECT n, n, 1, 'park', ST_MakeEnvelope(n, 0, n + 1, 1, 2154) FROM numbers;
    INSERT INTO rule SELECT n, n, 'Rule' FROM numbers;
    INSERT INTO plan_theme SELECT n, 1, n FROM numbers"""


class Effort:
    """Counts the instructions of each statement, with those of its triggers, on all connections from now on."""

    def __init__(self, monkeypatch):
        self._connect, self._statements, self._counts = sqlite3.connect, [""], Counter()
        monkeypatch.setattr(sqlite3, "connect", self._counted)

    def scans(self):
        # A scan takes at least two instructions for each row.
        return [self._statements[number] for number, count in self._counts.items() if count > ROWS * 1.5]

    def _counted(self, *arguments, **options):
        connection = self._connect(*arguments, **options)
        connection.set_trace_callback(lambda text: text.startswith("--") or self._statements.append(text))
        connection.set_progress_handler(lambda: self._counts.update({len(self._statements) - 1: 100}), 100)
        return connection


def test_no_statement_of_daily_work_reads_a_whole_table(db, monkeypatch):
    db.load("related")
    db.run(FILLING)
    repository = Repository(db.dsn, "town").historize()
    repository.configure("rule", TableSettings(related=("zone.land_use",)))
    office, field = db.editor(repository, "office"), db.editor(repository, "field")
    effort = Effort(monkeypatch)

    office.push(
        "UPDATE hydrant_view SET flow = 1, geom = MakePoint(0, 1) WHERE id = 20",
        "UPDATE zone_view SET land_use = 'works' WHERE id = 20",
        "UPDATE hydrant_view SET id = 9 WHERE id = 22",
        "DELETE FROM rule_view WHERE id = 30",
        "DELETE FROM zone_view WHERE id = 30",
        "INSERT INTO rule_view (zone, wording) VALUES (40, 'New')",
    )
    field.edit(
        "UPDATE hydrant_view SET flow = 2 WHERE id = 20",
        "INSERT INTO rule_view (zone, wording) VALUES (30, 'Lost')",
        "DELETE FROM rule_view WHERE id = 40",
        "DELETE FROM zone_view WHERE id = 40",
        "DELETE FROM hydrant_view WHERE id = 21",
        "INSERT INTO hydrant_view (flow, geom) VALUES (3, MakePoint(1, 1))",
        "UPDATE plan_view SET title = 'Draft' WHERE id = 50",
    )
    field.release("plan", "60,1")
    assert len(field.update().conflicts) == 3
    field.resolve("mine")
    field.undo_resolve()
    field.resolve("theirs")
    field.discard("plan", "50,1")
    assert field.feature("hydrant", "20").values["flow"] == 1
    assert field.check().violations == []
    field.commit("Some", only=field.changes("zone"))
    field.commit("The rest")
    assert office.update().arrived.total > 0

    assert effort.scans() == []
    office.rows("SELECT max(title) FROM plan_view")
    assert effort.scans() == ["SELECT max(title) FROM plan_view"]
