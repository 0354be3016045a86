"""Several people draw small parcels on several branches, under a no-overlap rule."""

import itertools
import tempfile
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

from geostrata import ConflictsError, RulesError, RuleSetting, TableSettings
from support.editors import Database, Editor
from support.fixtures import both_ways
from support.land import add, box, move

BRANCHES = ("trunk", "trunk", "plan", "plan")
numbers = st.integers(0, 1000)
boxes = st.tuples(st.integers(0, 5), st.integers(0, 2), st.integers(1, 3), st.integers(1, 2)).map(
    lambda b: box(b[0], b[1], b[0] + b[2], b[1] + b[3])
)
choices = st.sampled_from([{"take": "mine"}, {"take": "theirs"}, {"repair": True, "take": "theirs"}])
# Asked in other words than the product's.
OVERLAPS = """SELECT count(*) FROM {schema}_{branch}_rev_head.parcels a, {schema}_{branch}_rev_head.parcels b
              WHERE a.id < b.id AND ST_Area(ST_Intersection(a.geom, b.geom)) > 0"""
OWN_OVERLAPS = """SELECT count(*) FROM parcels_view a, parcels_view b
                  WHERE a.id < b.id AND ST_Area(ST_Intersection(a.geom, b.geom)) > 0"""


class Surveyors(RuleBasedStateMachine):
    db, live, schemas, met = None, False, itertools.count(), 0

    def __init__(self):
        super().__init__()
        self.folder, self.schema = tempfile.TemporaryDirectory(), f"s{next(self.schemas)}"
        self.db, self.keys = Database(self.db.dsn, Path(self.folder.name)), itertools.count(2)
        self.repository = self.db.historized(
            """CREATE TABLE parcels (id int PRIMARY KEY, geom geometry(MultiPolygon, 2154));
               INSERT INTO parcels VALUES (1, ST_Multi(ST_MakeEnvelope(0, 0, 1, 1)))""",
            self.schema,
            live=self.live,
        )
        self.repository.configure("parcels", TableSettings(rules=[RuleSetting("no-overlap")]))
        self.repository.create_branch("plan")
        self.copies = [self.db.editor(self.repository, str(n), branch=branch) for n, branch in enumerate(BRANCHES)]

    def teardown(self):
        assert self.repository.verify() == []
        self.folder.cleanup()

    def require_clean_heads(self):
        assert [self.db.value(OVERLAPS.format(schema=self.schema, branch=b)) for b in ("trunk", "plan")] == [0, 0]

    def finish(self, copy, choice, *, was_clean):
        """Two clean sides overlap only in conflicts, and a commit is refused only for a real overlap."""
        if was_clean and not copy.conflicts():
            assert copy.value(OWN_OVERLAPS) == 0
        Surveyors.met += any(conflict.place for conflict in copy.conflicts())
        copy.resolve(**choice)
        try:
            copy.commit("Survey")
        except (RulesError, ConflictsError) as refusal:
            assert copy.value(OWN_OVERLAPS) > 0
            assert isinstance(refusal, ConflictsError) or not was_clean  # noqa: PT017
            copy.discard()
        self.require_clean_heads()

    @rule(
        who=numbers,
        edits=st.lists(st.tuples(st.sampled_from("aaammd"), numbers, boxes), min_size=1, max_size=2),
        choice=choices,
    )
    def draw(self, who, edits, choice):
        copy = self.copies[who % len(self.copies)]
        for verb, which, shape in edits:
            keys = copy.column("SELECT id FROM parcels_view ORDER BY 1")
            if verb == "a" or not keys:
                copy.edit(add("parcels", next(self.keys), shape))
            else:
                key = keys[which % len(keys)]
                copy.edit(move("parcels", key, shape) if verb == "m" else f"DELETE FROM parcels_view WHERE id = {key}")
        was_clean = copy.value(OWN_OVERLAPS) == 0
        copy.update()
        self.finish(copy, choice, was_clean=was_clean)

    @rule(into_trunk=st.booleans(), choice=choices)
    def merge(self, into_trunk, choice):
        self.integrate(self.repository.merge(*("plan", "trunk")[:: 1 if into_trunk else -1]), choice)

    @rule(which=numbers, choice=choices)
    def revert(self, which, choice):
        if edits := [revision.rev for revision in self.repository.log() if revision.parent and revision.counts.total]:
            self.integrate(self.repository.revert(edits[which % len(edits)]), choice)

    def integrate(self, proposal, choice):
        path = self.db.folder / "review.sqlite"
        if proposal.apply(review_in=path).path:
            self.finish(Editor(path), choice, was_clean=True)
            path.unlink()
        self.require_clean_heads()


@both_ways
def test_no_head_ever_gets_an_overlap(db, request, live):
    Surveyors.db, Surveyors.live, Surveyors.met = db, live, 0
    examples = 100 if request.config.getoption("--soak") else 4
    run_state_machine_as_test(
        Surveyors,
        settings=settings(max_examples=examples, stateful_step_count=25, suppress_health_check=list(HealthCheck)),
    )
    assert Surveyors.met > 0
