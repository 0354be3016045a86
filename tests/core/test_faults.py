"""Real processes and a real server, struck at chosen steps; with --soak, at every step."""

import contextlib
import random
import shutil
import signal
import sys
import time

import psycopg2
import pytest

from geostrata import Repository
from support import faults
from support.editors import Database, Editor

COMMANDS = {
    "historize": "historize DB water",
    "checkout": "checkout DB water new.sqlite",
    "commit": "commit field.sqlite --db DB -m Survey",
    "update": "update field.sqlite --db DB",
    "merge": "merge DB water plan --take theirs",
    "archive": "archive DB water --before trunk",
    "live historize": "historize DB water --live",
    "convert": "historize DB water --live",
    "live commit": "commit field.sqlite --db DB -m Survey",
    "live commit to a branch": "commit field.sqlite --db DB -m Survey",
    "live merge": "merge DB water plan --take theirs",
}
LOGIC = """CREATE FUNCTION water.sink() RETURNS trigger LANGUAGE plpgsql
               AS 'BEGIN UPDATE water.nodes SET depth = depth + 1 WHERE id = NEW.node; RETURN NULL; END';
           CREATE TRIGGER sink AFTER UPDATE OF material ON water.pipes FOR EACH ROW EXECUTE FUNCTION water.sink()"""


def prepare(db, operation):
    db.load("water")
    if operation.endswith("historize"):
        return
    if live := operation.startswith("live"):
        db.run(LOGIC)
    repository = Repository(db.dsn, "water").historize(live=live)
    repository.create_branch("plan")
    db.editor(repository, "plan", branch="plan").push(
        "UPDATE pipes_view SET diameter = 5", "DELETE FROM nodes_view WHERE id = 3"
    )
    field = db.editor(repository, "field", branch="plan" if operation.endswith("branch") else "trunk")
    db.editor(repository, "office").push(
        "UPDATE pipes_view SET diameter = 7 WHERE id = 1", "DELETE FROM zones_view WHERE code = 'C'"
    )
    if operation != "update":
        field.update()
    field.edit(
        "UPDATE pipes_view SET material = 'PE'",
        "INSERT INTO nodes_view (tag, geom) VALUES ('N4', MakePoint(4, 4))",
        "DELETE FROM pipe_zones_view WHERE zone = 'B'",
    )


def server_state(db):
    """Every version and revision. Drawn numbers are left out, because a failed attempt uses some up."""
    if db.value("SELECT EXISTS (SELECT FROM pg_tables WHERE tablename = 'revisions')"):
        assert Repository(db.dsn, "water").verify() == []
    tables = db.column("SELECT format('%I.%I', schemaname, tablename) FROM pg_tables WHERE schemaname LIKE 'water%'")
    drawn = """'{id, date, ticket, xact, versioning_id, versioning_feature, trunk_child, plan_child, ids_after,
                 relation}'::text[]"""
    return sorted(db.run(" UNION ALL ".join(f"SELECT '{t}', (to_jsonb(t) - {drawn})::text FROM {t} t" for t in tables)))


def client_state(db):
    states = {}
    for path in sorted({"field.sqlite", "new.sqlite"} & {path.name for path in db.folder.iterdir()}):
        editor = Editor(db.folder / path)
        assert editor.value("PRAGMA integrity_check") == editor.value("SELECT rtreecheck('idx_nodes_geom')") == "ok"
        shown = editor.rows(
            """SELECT tag FROM nodes_view UNION ALL SELECT material || diameter FROM pipes_view UNION ALL SELECT zone
               FROM pipe_zones_view"""
        )
        states[path] = editor.status(offline=True).revision, [change[::2] for change in editor.pending()], shown
    return states


def wait_for_server(db):
    for _ in range(300):
        with contextlib.suppress(psycopg2.OperationalError):
            return db.run("SELECT pg_sleep(0.05)")
        time.sleep(0.05)
    raise TimeoutError


@pytest.mark.parametrize("operation", COMMANDS)
def test_a_fault_leaves_the_old_state_or_the_new_and_a_second_run_finishes(
    cluster, db, request, tmp_path_factory, operation
):
    prepare(db, operation)
    template = db.value("SELECT current_database()")

    @contextlib.contextmanager
    def twin():
        with contextlib.closing(psycopg2.connect(cluster.dsn())) as connection:
            connection.autocommit = True
            connection.cursor().execute("SET synchronous_commit = on")
            connection.cursor().execute(f"CREATE DATABASE struck TEMPLATE {template}")
            # Until a checkpoint, PostgreSQL does not log the first draws from a copied sequence.
            connection.cursor().execute("CHECKPOINT")
        folder = shutil.copytree(db.folder, tmp_path_factory.mktemp("struck"), dirs_exist_ok=True)
        try:
            yield Database(cluster.dsn("struck"), folder)
        finally:
            cluster.drop_database("struck")
            shutil.rmtree(folder)

    def run(site, fault=None, step=0):
        arguments = [site.dsn if word == "DB" else word for word in COMMANDS[operation].split()]
        ending = faults.run(site.folder, arguments, fault, step)
        assert not ending.traceback, (fault, step, ending.traceback)
        assert ending.status in ({-signal.SIGKILL} if fault is faults.kill_client and step else {0, 1}), (fault, step)
        if fault in (faults.stop_server, faults.fill_server_disk):
            wait_for_server(site)
        return ending

    with twin() as site:
        old = server_state(site), client_state(site)
        steps = dict(enumerate(run(site, faults.kill_client, step=0).steps, 1))
        new = server_state(site), client_state(site)
    assert old != new

    chance, strikes = random.Random(operation), []
    share = request.config.getoption("--strikes") or (None if request.config.getoption("--soak") else 1)
    for fault in faults.ON_SERVER + faults.ON_CLIENT:
        # Any other fault that strikes between two calls to a side shows at the next one.
        side = "SC" if fault is faults.kill_client else "S" if fault in faults.ON_SERVER else "C"
        felt = [(fault, step) for step in steps if steps[step] in side]
        # The early steps only read, so a sample favours the late ones.
        late = felt if share is None else felt[max(min(len(felt) // 2, len(felt) - share), 0) :]
        strikes += chance.sample(late, min(share or len(late), len(late)))
    sys.stdout.write(f"{operation}: {len(steps)} steps, {len(strikes)} faults\n")
    for fault, step in strikes:
        with twin() as site:
            run(site, fault, step)
            server, client = server_state(site), client_state(site)
            assert server in (old[0], new[0]), (fault, step)
            assert client in (old[1], new[1]), (fault, step)
            if (server, client) != new:
                again = run(site)
                assert again.status == 0, (fault, step, again.output)
                assert (server_state(site), client_state(site)) == new, (fault, step)
