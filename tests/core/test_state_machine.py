"""Several people on several branches, against a plain in-memory model."""

import itertools
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule, run_state_machine_as_test

from geostrata import BehindError, ConflictsError
from support.editors import Database

FIELDS = ("a", "b")
TABLES = ("spatial", "plain")
DISPUTED = object()

numbers = st.integers(0, 1000)
values = st.sampled_from([None, 1, 2])
sides = st.sampled_from(["mine", "theirs"])


def merged(base, mine, theirs):
    """The model's merge of three states. Returns the result with mine where they clash, and the clashes."""
    result, clashes = {}, {}
    for key in {*mine, *theirs}:
        b, m, t = base.get(key), mine.get(key), theirs.get(key)
        if m == b:
            row = t
        elif t in (b, m):
            row = m
        elif m is None or t is None:
            row, clashes[key] = m, None
        else:
            b = b or (DISPUTED,) * len(FIELDS)
            row = tuple(y if x == origin else x for origin, x, y in zip(b, m, t))
            if fields := [n for n in range(len(FIELDS)) if m[n] != t[n] and b[n] not in (m[n], t[n])]:
                clashes[key] = fields
        if row is not None:
            result[key] = row
    return result, clashes


def taking_theirs(state, clashes, theirs):
    for key, fields in clashes.items():
        state[key] = (
            theirs.get(key)
            if fields is None
            else tuple((theirs if n in fields else state)[key][n] for n in range(len(FIELDS)))
        )
    return {key: row for key, row in state.items() if row is not None}


@dataclass
class Revision:
    branch: str
    state: dict
    parents: list


@dataclass
class Copy:
    editor: object
    branch: str
    base: int
    live: dict
    clashes: dict = field(default_factory=dict)
    origins: dict = field(default_factory=dict)  # what each feature in conflict was when the sides parted


class Team(RuleBasedStateMachine):
    db = None
    schemas = itertools.count()

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.db = Database(self.db.dsn, Path(self.folder.name))
        self.repository = self.db.historized(
            """CREATE TABLE spatial (id int PRIMARY KEY, a int, b int, geom geometry(Point) DEFAULT 'POINT(0 0)');
               CREATE TABLE plain (id int PRIMARY KEY, a int, b int);
               INSERT INTO spatial VALUES (1), (2); INSERT INTO plain VALUES (1)""",
            f"s{next(self.schemas)}",
        )
        first = dict.fromkeys([("spatial", 1), ("spatial", 2), ("plain", 1)], (None, None))
        self.revisions = {1: Revision("trunk", first, [])}
        self.keys = itertools.count(3)
        self.copies = [Copy(self.db.editor(self.repository, name), "trunk", 1, dict(first)) for name in "AB"]

    def teardown(self):
        for rev, revision in self.revisions.items():
            stored = {(t, row["id"]): (row["a"], row["b"]) for t in TABLES for row in self.repository.features(t, rev)}
            assert stored == revision.state, rev
        newest = max(self.revisions)
        assert len(self.repository.log()) == newest
        for rev in self.revisions:
            differing = {key for key, _ in self.revisions[rev].state.items() ^ self.revisions[newest].state.items()}
            assert {(change.table, int(change.key)) for change in self.repository.diff(rev, newest)} == differing
        assert self.repository.verify() == []
        self.folder.cleanup()

    def head(self, branch):
        return max(rev for rev, revision in self.revisions.items() if revision.branch == branch)

    def record(self, rev, branch, state, *merged_revs):
        assert rev == len(self.revisions) + 1
        self.revisions[rev] = Revision(branch, dict(state), [self.head(branch), *merged_revs])

    def ancestors(self, revs):
        return {*revs, *(older for rev in revs for older in self.ancestors(self.revisions[rev].parents))}

    def common_state(self, one, other):
        shared = self.ancestors(one) & self.ancestors(other)
        first, *rest = best = sorted(
            shared - self.ancestors({p for rev in shared for p in self.revisions[rev].parents})
        )
        state = self.revisions[first].state
        for count, rev in enumerate(rest, 1):
            state, clashes = merged(self.common_state(best[:count], [rev]), state, self.revisions[rev].state)
            for key, fields in clashes.items():
                state[key] = tuple(
                    DISPUTED if fields is None or n in fields else state[key][n] for n in range(len(FIELDS))
                )
        return state

    def pick(self, number):
        return self.copies[number % len(self.copies)]

    def agree(self, copy):
        shown = {(t, row[0]): row[1:] for t in TABLES for row in copy.editor.rows(f"SELECT id, a, b FROM {t}_view")}
        base = self.revisions[copy.base].state
        assert shown == copy.live
        assert {(c.table, int(c.key)) for c in copy.editor.changes()} == {
            key for key, _ in base.items() ^ shown.items()
        }
        copy.clashes = {key: fields for key, fields in copy.clashes.items() if shown.get(key) != base.get(key)}
        assert {(c.table, int(c.key)) for c in copy.editor.conflicts()} == set(copy.clashes)

    @rule(
        who=numbers,
        edits=st.lists(st.tuples(st.sampled_from("uuuuid"), numbers, numbers, values), min_size=1, max_size=3),
        share=st.booleans(),
        side=sides,
    )
    def edit(self, who, edits, share, side):
        copy = self.pick(who)
        for verb, which, column, value in edits:
            free = sorted(set(copy.live) - set(copy.clashes))
            table, key = free[which % len(free)] if free and verb != "i" else (TABLES[which % 2], next(self.keys))
            if (table, key) not in copy.live:
                copy.editor.edit(f"INSERT INTO {table}_view (id) VALUES ({key})")
                copy.live[table, key] = (None, None)
            elif verb == "d":
                copy.editor.edit(f"DELETE FROM {table}_view WHERE id = {key}")
                del copy.live[table, key]
            else:
                copy.editor.rows(f"UPDATE {table}_view SET {FIELDS[column % 2]} = ? WHERE id = {key}", value)
                copy.live[table, key] = tuple(
                    value if n == column % 2 else old for n, old in enumerate(copy.live[table, key])
                )
        self.agree(copy)
        if share:
            self.update(who)
            self.resolve(who, side)
            self.commit(who)

    @rule(who=numbers)
    def commit(self, who):
        copy = self.pick(who)
        changed = copy.live != self.revisions[copy.base].state
        if copy.clashes or (changed and copy.base != self.head(copy.branch)):
            with pytest.raises(ConflictsError if copy.clashes else BehindError):
                copy.editor.commit("Edit")
        elif changed:
            copy.base = copy.editor.commit("Edit").revision.rev
            self.record(copy.base, copy.branch, copy.live)
        else:
            assert copy.editor.commit("Edit") is None
        self.agree(copy)

    @rule(who=numbers)
    def update(self, who):
        copy = self.pick(who)
        head, base = self.head(copy.branch), dict(self.revisions[copy.base].state)
        for key, fields in copy.clashes.items():
            origin = copy.origins[key]
            base[key] = (
                origin
                if fields is None
                else tuple((origin if n in fields else base[key])[n] for n in range(len(FIELDS)))
            )
        copy.live, copy.clashes = merged(base, copy.live, self.revisions[head].state)
        copy.base, copy.origins = head, base
        assert copy.editor.update().revision == head
        self.agree(copy)

    @rule(who=numbers, side=sides)
    def resolve(self, who, side):
        copy = self.pick(who)
        assert copy.editor.resolve(side) == len(copy.clashes)
        if side == "theirs":
            copy.live = taking_theirs(copy.live, copy.clashes, self.revisions[copy.base].state)
        copy.clashes = {}
        self.agree(copy)

    @precondition(lambda self: len(self.copies) < 4)
    @rule(start=numbers)
    def branch(self, start):
        name, origin = f"b{len(self.copies)}", start % len(self.revisions) + 1
        rev, state = self.repository.create_branch(name, origin).start, self.revisions[origin].state
        self.revisions[rev] = Revision(name, state, [origin])
        self.copies.append(Copy(self.db.editor(self.repository, name, branch=name), name, rev, dict(state)))

    def integrate(self, proposal, target, base, theirs, side, *merged_revs):
        mine = self.revisions[self.head(target)].state
        state, clashes = merged(base, mine, theirs)
        state = taking_theirs(state, clashes, theirs) if side == "theirs" else state
        result = proposal.apply(take=side)
        assert result.conflicts == len(clashes)
        if merged_revs or clashes or state != mine:
            self.record(result.revision.rev, target, state, *merged_revs)

    @precondition(lambda self: len(self.copies) > 2)
    @rule(source=numbers, goal=numbers, side=sides, crossing=st.booleans())
    def merge(self, source, goal, side, crossing):
        branches = self.pick(source).branch, self.pick(goal).branch
        if branches[0] == branches[1]:
            return
        heads = [self.head(branch) for branch in branches]
        for theirs, into in [(heads[0], branches[1]), (heads[1], branches[0])][: 1 + crossing]:
            proposal, mine = self.repository.merge(theirs, into), self.head(into)
            if theirs in self.ancestors([mine]):
                assert proposal.apply().revision is None
            else:
                self.integrate(
                    proposal, into, self.common_state([mine], [theirs]), self.revisions[theirs].state, side, theirs
                )

    @rule(which=numbers, side=sides)
    def revert(self, which, side):
        rev = which % len(self.revisions) + 1
        undone = self.revisions[rev]
        if undone.parents and self.revisions[undone.parents[0]].branch == undone.branch:
            self.integrate(
                self.repository.revert(rev), undone.branch, undone.state, self.revisions[undone.parents[0]].state, side
            )

    @precondition(lambda self: len(self.revisions) > 3)
    @rule(before=numbers)
    def archive(self, before):
        self.repository.archive(before % len(self.revisions) + 1)


def test_a_team_agrees_with_the_model_at_every_revision(db, request):
    Team.db = db
    examples = 150 if request.config.getoption("--soak") else 10
    run_state_machine_as_test(
        Team, settings=settings(max_examples=examples, stateful_step_count=35, suppress_health_check=list(HealthCheck))
    )
