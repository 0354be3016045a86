"""A repository and its working copies in the middle of their work, as the imported `geostrata` stores them.

Every release must be able to run this file, so it uses only what the first one offers.
"""

import multiprocessing
import os

from psycopg2.extensions import make_dsn

from geostrata import Area, OfflineError, Progress, Repository, TableSettings
from support.editors import Database, Editor
from support.wire import Wire

OWNER, PLANNER, READER = ROLES = ("works_owner", "works_planner", "works_reader")
TABLES = """
    CREATE SCHEMA lists;
    CREATE TABLE lists.materials (code text PRIMARY KEY);
    INSERT INTO lists.materials VALUES ('CI'), ('PE'), ('PVC');

    CREATE SCHEMA works;
    SET search_path = works, public;
    CREATE TABLE nodes (id serial PRIMARY KEY, tag text UNIQUE, depth float8, old text, geom geometry(Point, 2154));
    CREATE TABLE valves (id int PRIMARY KEY REFERENCES nodes, turns int);
    CREATE TABLE pipes (
        id serial PRIMARY KEY, node int REFERENCES nodes, material text REFERENCES lists.materials,
        size int CHECK (size > 0), geom geometry(LineString, 2154)
    );
    CREATE TABLE zones (code text PRIMARY KEY, label text);
    INSERT INTO nodes (tag, depth, old, geom) VALUES
        ('N1', 1, 'x', 'SRID=2154;POINT(0 0)'), ('N2', 2, 'y', 'SRID=2154;POINT(100 0)'),
        ('N3', 3, NULL, 'SRID=2154;POINT(500 500)');
    INSERT INTO valves VALUES (2, 12);
    INSERT INTO pipes (node, material, size, geom) VALUES
        (1, 'CI', 100, 'SRID=2154;LINESTRING(0 0, 30 0)'), (2, 'CI', 80, 'SRID=2154;LINESTRING(100 0, 100 50)'),
        (3, 'PVC', 60, 'SRID=2154;LINESTRING(500 500, 500 550)');
    INSERT INTO zones VALUES ('A', 'Harbour'), ('B', 'Hill');

    CREATE TABLE lists.inspections (pipe int REFERENCES pipes);
    INSERT INTO lists.inspections VALUES (2);
"""
SURVEY = (
    "INSERT INTO nodes_view (id, tag, geom) VALUES (-1, 'S', MakePoint(4, 4, 2154))",
    "INSERT INTO pipes_view (id, node, material, diameter) VALUES (-1, -1, 'PE', 50)",
    "UPDATE nodes_view SET depth = 5, geom = MakePoint(1, 1, 2154) WHERE id = 1",
    "DELETE FROM zones_view WHERE code = 'B'",
)


def as_role(db, role):
    return Database(make_dsn(db.dsn, user=role), db.folder)


def store(db):
    """`db` is the owner's."""
    db.run(TABLES)
    works = Repository(db.dsn, "works").historize()
    office = db.editor(works, "office")
    office.push("UPDATE nodes_view SET depth = 1.25 WHERE id = 1", "DELETE FROM pipes_view WHERE id = 3")
    works.create_release("Audit", note="As handed over")
    works.rename_column("pipes", "size", "diameter")
    works.drop_column("nodes", "old")
    works.configure("pipes", TableSettings(related=["node.tag"]))
    works.archive(office.push("UPDATE nodes_view SET depth = 1.5 WHERE id = 1", author="Zoé"))

    for branch in ("plan", "frozen", "dropped"):
        works.create_branch(branch)
    works.lock_branch("frozen")
    works.delete_branch("dropped")
    works.grant(READER, "read")
    works.grant(PLANNER, "write", branch="plan")
    db.editor(works, "plan", branch="plan").push(
        "UPDATE pipes_view SET diameter = 200 WHERE id = 1", "INSERT INTO zones_view (code, label) VALUES ('P', 'Park')"
    )

    conflict = db.editor(works, "conflict").edit("UPDATE nodes_view SET depth = 7, tag = 'mine' WHERE id = 3")
    office.push("UPDATE nodes_view SET depth = 8 WHERE id = 3", "UPDATE pipes_view SET diameter = 150 WHERE id = 1")
    conflict.update()
    works.merge("plan").apply(message="Build the plan", review_in=db.folder / "merge.sqlite")
    db.editor(works, "pending").edit(*SURVEY)
    part = db.editor(
        works, "partial", tables=["pipes"], area=Area.box(-5, -5, 50, 50), where={"pipes": "diameter > 90"}
    )
    part.edit("UPDATE pipes_view SET material = 'PE' WHERE id = 1")

    unheard = db.editor(works, "unheard").edit(
        "INSERT INTO nodes_view (id, tag, geom) VALUES (-1, 'U', MakePoint(9, 9))"
    )
    _lose_the_reply(db, unheard)
    unheard.edit("UPDATE nodes_view SET depth = 9 WHERE id = -1")
    _die_while_committing(db.editor(works, "unsent").edit(*SURVEY))


def _die_while_committing(editor):
    progress = Progress(lambda step, _: step == "Writing the revision" and os._exit(9))
    process = multiprocessing.get_context("fork").Process(target=lambda: editor.commit("Survey", progress=progress))
    process.start()
    process.join()
    assert process.exitcode == 9


def _lose_the_reply(db, editor):
    with Wire(db.dsn, lose_reply_to="COMMIT") as wire:
        try:
            Editor(editor.path, dsn=wire.dsn).commit("Unheard")
        except OfflineError:
            return
    raise AssertionError("The reply arrived.")


def history(works, first, last):
    """All that the repository tells about these revisions, in terms that JSON can carry."""
    tables = ("nodes", "valves", "pipes", "zones")
    return [
        {
            "revision": [r.rev, r.branch, r.kind.value, r.author, r.role, r.message, r.parent, r.merged, r.ticket],
            "date": r.date.timestamp(),
            "counts": {table: [c.inserted, c.updated, c.deleted] for table, c in r.tables.items()},
            "rows": {table: _rows(works, table, r.rev) for table in tables},
        }
        for r in works.log(before=last + 1, limit=last - first + 1)
    ]


def _rows(works, table, rev):
    rows = ({name: str(value) for name, value in row.items()} for row in works.features(table, rev))
    return sorted(rows, key=lambda row: sorted(row.items()))
