"""The measure of QGIS's tools on a working copy: the same clicks on plain PostGIS layers give the same rows."""

import os
import signal
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from multiprocessing.connection import Client, Listener
from pathlib import Path

from support.qgis_analyst import PATIENCE_SECONDS
from support.qgis_application import run_story

LINKS = {"owners": ("plot", "plots"), "pipes": ("node", "nodes"), "inspections": ("pipe", "pipes")}
TABLES = ("plots", "owners", "nodes", "pipes", "inspections", "zones", "bylaws", "marks")

# What QGIS loses on plain layers and Geostrata keeps, as SQL that gives it back.
OWNERS_BACK = "INSERT INTO owners VALUES (1, 1, 'Miller'), (2, 1, 'Parish') ON CONFLICT DO NOTHING;"
INSPECTIONS_BACK = """INSERT INTO inspections VALUES ('00000000-0000-4000-8000-000000000001', 1, 'Leak'),
                      ('00000000-0000-4000-8000-000000000002', 2, 'Sound') ON CONFLICT DO NOTHING;"""
RAW_BACK = """UPDATE plots SET raw = '[1, {"b": 2}]' WHERE floors = 2;"""
INSTANT_BACK = "UPDATE plots SET seen = '2024-07-01 12:30:00.25+02' WHERE seen IS NOT NULL;"
NULL_AGAIN = "UPDATE plots SET props = NULL WHERE props = '';"
NOTHING_MADE_UP = (
    """UPDATE plots SET (built, opens, tags, counts, props) = (NULL, NULL, NULL, NULL, NULL) WHERE id > 3;"""
)
INTERVAL_BACK = "UPDATE plots SET took = '1 mon 2 days' WHERE floors = 2;"


def same_key(table, key, which):
    """On plain layers, a feature that QGIS deletes and adds again gets a new key."""
    return f"UPDATE {table} SET id = {key} WHERE {which} AND NOT EXISTS (SELECT FROM {table} WHERE id = {key});"


MILL_BACK = same_key("plots", 1, "name = 'Mill'") + OWNERS_BACK + INTERVAL_BACK + RAW_BACK
MILL_BACK += "UPDATE plots SET state = 'in use', code = 'A1' WHERE id = 1;"
QUAY_BACK = """UPDATE zones SET id = 'A' WHERE name = 'Quay';
               INSERT INTO bylaws VALUES (1, 'A', 'No fishing') ON CONFLICT DO NOTHING;"""


@dataclass(frozen=True)
class Scene:
    """`mend` is SQL that gives the plain twin back what QGIS loses there. An `idle` scene changes nothing.

    For a copied NULL in a unique field, QGIS makes a text up from whichever row the provider gives first. That field
    is `made_up`, and is not compared in new rows.
    """

    play: Callable
    mend: str = ""
    idle: bool = False
    made_up: str = ""


class Scenes(dict):
    """By name. It decorates the functions that it holds."""

    def __call__(self, play=None, *, name=None, **options):
        def add(play):
            self[name or play.__name__] = Scene(play, **options)
            return play

        return add(play) if play else add


class Room:
    """One running QGIS that plays scene after scene. After a crash, the next scene gets a new one."""

    def __init__(self, dsn):
        self._dsn, self._line, self._undo = dsn, None, ExitStack()

    def play(self, **request):
        try:
            if self._line is None:
                self._start()
            self._line.send(request)
            # QGIS's crash handler can hang.
            if not self._line.poll(5 * PATIENCE_SECONDS):
                os.kill(self._pid, signal.SIGKILL)
            return self._line.recv()
        except (EOFError, OSError):
            self._line = None
            ending = self._ending.result()
            self._undo.close()
            return ending or "QGIS ended."

    def close(self):
        if self._line is not None:
            self._line.send(None)
        self._undo.close()

    def _start(self):
        # A socket's path must be short.
        folder = Path(self._undo.enter_context(tempfile.TemporaryDirectory(prefix="twins-")))
        listener = self._undo.enter_context(Listener(str(folder / "line")))
        threads = self._undo.enter_context(ThreadPoolExecutor(1))
        script = Path(__file__).with_name("twin_room.py")
        self._ending = threads.submit(run_story, folder, self._dsn, script, listener.address, seconds=3600)
        # If QGIS ends before it has called, this stands in for it, so that nobody waits for ever.
        self._ending.add_done_callback(lambda _: _knock(listener.address))
        self._line = listener.accept()
        self._pid = self._line.recv()


def _knock(address):
    with suppress(OSError):
        Client(address).close()


def rows(db, schema, seeded):
    """Each table's rows. A key that was drawn since `seeded` could be any, so the row's values stand for it."""
    found = {}
    for table in TABLES:
        shown = f"""to_jsonb(t) - 'versioning_id' - 'versioning_feature' - 'label_at' - 'geom'
                    || jsonb_build_object('geom', {_shape(table, "geom")}, 'label_at', {_shape(table, "label_at")})"""
        query = f"SET TimeZone = 'UTC'; SELECT {shown} FROM {schema}.{table} t"
        found[table] = {row["id"]: row for row in db.column(query)}

    def named(table, key):
        return key if key is None or key in seeded.get(table, [key]) else f"the new {described(table, key)}"

    def described(table, key):
        row = {**found[table][key], "id": key if key in seeded.get(table, [key]) else "new"}
        if table in LINKS:
            row[LINKS[table][0]] = named(LINKS[table][1], row[LINKS[table][0]])
        return {field: value for field, value in row.items() if value is not None}

    return {table: sorted((described(table, key) for key in found[table]), key=_order) for table in TABLES}


def differences(ours, plain, made_up):
    """A line for each value that differs, or for a table whose rows do not pair up."""
    found = []
    for table in TABLES:
        keys = [[row["id"] for row in side[table]] for side in (ours, plain)]
        if keys[0] != keys[1]:
            found.append(f"{table} has {keys[0]}, not {keys[1]}")
            continue
        for one, other in zip(ours[table], plain[table]):
            fields = [field for field in {**one, **other} if (one["id"], field) != ("new", made_up)]
            wrong = [field for field in fields if one.get(field) != other.get(field)]
            found += [f"{table} {one['id']}: {f} is {one.get(f)!r}, not {other.get(f)!r}" for f in wrong]
    return found


def _order(row):
    return str(row["id"]), row.get("geom", ""), str(row)


def _shape(table, column):
    has = table == "plots" or (column == "geom" and table not in ("owners", "inspections", "bylaws"))
    return f"ST_AsEWKT({column}, 9)" if has else "NULL"
