"""Direct SQL, commits, branches and merges on a model with triggers, against a plain twin of each branch."""

import itertools
import tempfile
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from support.editors import Database

# Moving a pole drags its cables, a cable counts on its pole, and every new cable is audited.
MODEL = """
    CREATE SCHEMA {s}; CREATE SCHEMA {s}_trail; CREATE TABLE {s}_trail.log (cable int);
    CREATE TABLE {s}.pole (id int PRIMARY KEY, x int NOT NULL, laid int NOT NULL DEFAULT 0);
    CREATE TABLE {s}.cable (id int PRIMARY KEY, pole int REFERENCES {s}.pole ON DELETE CASCADE ON UPDATE CASCADE,
                            x int NOT NULL, note int);
    CREATE TABLE {s}.remark (note int);
    CREATE FUNCTION {s}.drag() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        UPDATE {s}.cable SET x = x + NEW.x - OLD.x WHERE pole = NEW.id; RETURN NULL; END $$;
    CREATE TRIGGER drag AFTER UPDATE OF x ON {s}.pole FOR EACH ROW EXECUTE FUNCTION {s}.drag();
    CREATE FUNCTION {s}.lay() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        UPDATE {s}.pole SET laid = laid + 1 WHERE id = NEW.pole RETURNING x INTO NEW.x;
        INSERT INTO {s}_trail.log VALUES (NEW.id); INSERT INTO {s}.remark VALUES (NEW.pole % 2); RETURN NEW; END $$;
    CREATE TRIGGER lay BEFORE INSERT ON {s}.cable FOR EACH ROW EXECUTE FUNCTION {s}.lay();
    INSERT INTO {s}.pole VALUES (1, 10), (2, 20), (3, 30); INSERT INTO {s}.cable VALUES (1, 1), (2, 1), (3, 2)"""
COLUMNS = {"pole": "id, x, laid", "cable": "id, pole, x, note", "remark": "note"}
# The same text runs on PostgreSQL and in a working copy.
STATEMENTS = [
    "UPDATE {pole} SET x = x + 1 WHERE id % 3 = {n}",
    "UPDATE {pole} SET id = {fresh} WHERE id = (SELECT min(id) FROM {pole} WHERE id % 3 = {n})",
    "UPDATE {cable} SET note = {fresh} WHERE id % 3 = {n}",
    "UPDATE {cable} SET pole = (SELECT max(id) FROM {pole}) WHERE id % 3 = {n}",
    "UPDATE {remark} SET note = note + 1 WHERE note = {n}",
    "INSERT INTO {pole} (id, x) VALUES ({fresh}, {n})",
    "INSERT INTO {cable} (id, pole) SELECT {fresh}, id FROM {pole} WHERE id % 3 = {n} ORDER BY id LIMIT 1",
    "DELETE FROM {pole} WHERE id = (SELECT min(id) FROM {pole} WHERE id % 3 = {n})",
    "DELETE FROM {cable} WHERE id % 3 = {n}",
    "DELETE FROM {remark} WHERE note = {n}",
]
edits = st.tuples(st.sampled_from(STATEMENTS), st.integers(0, 2))
numbers = st.integers(0, 1000)


class Network(RuleBasedStateMachine):
    db = None
    schemas = itertools.count()

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.db, self.schema = Database(self.db.dsn, Path(self.folder.name)), f"s{next(self.schemas)}"
        self.fresh = itertools.count(4)
        self.db.run(MODEL.format(s=self.schema) + ";" + MODEL.format(s=self.twin("trunk")))
        self.repository = self.db.historized("SELECT", self.schema, live=True)
        self.editors = {"trunk": self.db.editor(self.repository, "trunk")}
        self.past = {1: self.state(self.twin("trunk"))}

    def twin(self, branch):
        return f"{self.schema}_twin_{branch}"

    def state(self, schema):
        return {t: sorted(self.db.run(f"SELECT {c} FROM {schema}.{t}"), key=repr) for t, c in COLUMNS.items()}

    def pick(self, number):
        return list(self.editors)[number % len(self.editors)]

    def spelled(self, edit, *places):
        fresh = next(self.fresh)
        return [edit[0].format(n=edit[1], fresh=fresh, **{t: place.format(t) for t in COLUMNS}) for place in places]

    def give_twin(self, branch, state):
        """With its triggers off."""
        twin = self.twin(branch)
        self.db.run(f"TRUNCATE {twin}.pole, {twin}.cable, {twin}.remark")
        for table, rows in ((table, rows) for table, rows in state.items() if rows):
            values = ", ".join(["%s"] * len(rows))
            self.db.run(f"SET session_replication_role = replica; INSERT INTO {twin}.{table} VALUES {values}", rows)

    def note(self, branch):
        self.past[self.repository.revision(branch).rev] = self.state(self.twin(branch))

    @rule(transaction=st.lists(edits, min_size=1, max_size=4))
    def edit_directly(self, transaction):
        head, before = self.repository.revision("trunk").rev, self.state(self.schema)
        ours, theirs = zip(*(self.spelled(e, self.schema + ".{}", self.twin("trunk") + ".{}") for e in transaction))
        self.db.run(";".join(ours + theirs))

        made = [revision for revision in self.repository.log() if revision.rev > max(head, *self.past)]
        assert len(made) <= 1
        assert made or self.state(self.schema) == before
        self.note("trunk")

    @rule(who=numbers, edit=edits)
    def commit(self, who, edit):
        editor = self.editors[branch := self.pick(who)]
        ours, theirs = self.spelled(edit, "{}_view", self.twin(branch) + ".{}")
        editor.update()
        editor.edit(ours).commit("Edit", update=True)
        self.db.run(theirs)

        shown = {t: sorted(editor.rows(f"SELECT {c} FROM {t}_view"), key=repr) for t, c in COLUMNS.items()}
        assert (shown, editor.pending()) == (self.state(self.twin(branch)), [])
        self.note(branch)

    @precondition(lambda self: len(self.editors) < 3)
    @rule(start=numbers)
    def branch(self, start):
        name, origin = f"b{len(self.editors)}", list(self.past)[start % len(self.past)]
        self.repository.create_branch(name, origin)
        self.db.run(MODEL.format(s=self.twin(name)))
        self.give_twin(name, self.past[origin])
        self.editors[name] = self.db.editor(self.repository, name, branch=name)
        self.note(name)

    @rule(goal=numbers, which=numbers)
    def restore(self, goal, which):
        branch, rev = self.pick(goal), list(self.past)[which % len(self.past)]
        self.repository.restore(rev, branch=branch).apply()
        self.give_twin(branch, self.past[rev])
        self.note(branch)

    @precondition(lambda self: len(self.editors) > 1)
    @rule(source=numbers, goal=numbers, side=st.sampled_from(["mine", "theirs"]))
    def merge(self, source, goal, side):
        """A merge gives the live tables what it gives a copy of trunk that is only a branch."""
        source, goal = self.pick(source), self.pick(goal)
        if source == goal:
            return
        aside = self.repository.create_branch(f"aside{next(self.fresh)}", goal)
        self.repository.merge(source, aside.name).apply(take=side)
        self.give_twin(goal, self.state(aside.head_schema))
        self.past[self.repository.revision(aside.name).rev] = self.state(aside.head_schema)
        self.repository.merge(source, goal).apply(take=side)
        self.note(goal)

    @invariant()
    def every_branch_is_its_twin(self):
        assert self.state(self.schema) == self.state(self.twin("trunk"))
        assert self.db.run(f"TABLE {self.schema}_trail.log") == self.db.run(f"TABLE {self.twin('trunk')}_trail.log")
        for branch in self.editors:
            assert self.state(f"{self.schema}_{branch}_rev_head") == self.state(self.twin(branch))

    def teardown(self):
        for rev, state in self.past.items():
            stored = {t: [tuple(row.values()) for row in self.repository.features(t, rev)] for t in COLUMNS}
            assert {t: sorted(rows, key=repr) for t, rows in stored.items()} == state, rev
        assert self.repository.verify() == []
        self.folder.cleanup()


def test_live_tables_agree_with_a_plain_twin_at_every_step(db, request):
    Network.db = db
    examples = 100 if request.config.getoption("--soak") else 3
    run_state_machine_as_test(
        Network,
        settings=settings(max_examples=examples, stateful_step_count=25, suppress_health_check=list(HealthCheck)),
    )
