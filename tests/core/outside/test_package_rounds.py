"""However a crew's work is cut into returns and commits, the server ends up with what the package holds."""

import itertools

from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from support.outside import Crew

PICK = "(SELECT fid FROM {table} ORDER BY fid LIMIT 1 OFFSET {pick} % max(1, (SELECT count(*) FROM {table})))"
NODE, PIPE = (PICK.replace("{table}", table) for table in ("nodes", "pipes"))
CREW = [
    "INSERT INTO nodes (id, tag, geom) VALUES (-1000000 - {n}, 'T{n}', shape('POINT({n} 0)'))",
    "INSERT INTO pipes (node, diameter, geom) SELECT id, {n}, shape('LINESTRING(0 0, {n} 1)') FROM nodes WHERE fid = "
    + NODE,
    "UPDATE nodes SET tag = 'T{n}' WHERE fid = " + NODE,
    "UPDATE pipes SET diameter = {n} WHERE fid = " + PIPE,
    "UPDATE pipes SET node = (SELECT id FROM nodes WHERE fid = " + NODE + ") WHERE fid = " + PIPE,
    "INSERT INTO pipes (id, node, diameter, geom, versioning_identity) SELECT id, node, {n}, geom, versioning_identity "
    "FROM pipes WHERE fid = " + PIPE,
    "DELETE FROM pipes WHERE fid = " + PIPE,
]
HELD = "SELECT tag, coalesce(diameter, 0) FROM nodes{v} n LEFT JOIN pipes{v} p ON p.node = n.id ORDER BY 1, 2"
STEPS = st.lists(
    st.tuples(st.sampled_from([*CREW, "unpack", "unpack", "commit"]), st.integers(0, 5)), min_size=4, max_size=14
)


def test_the_server_ends_up_as_the_package_is(db, water):
    numbers = itertools.count(1000)

    @seed(1)
    @settings(max_examples=25, deadline=None, suppress_health_check=list(HealthCheck))
    @given(STEPS)
    def check(steps):
        branch = f"try_{next(numbers)}"
        water.create_branch(branch)
        copy = db.editor(water, branch, branch=branch)
        crew = Crew.of(copy, f"{branch}_crew")
        for step, pick in [*steps, ("commit", 0)]:
            if step in CREW:
                crew.edit(step.format(n=next(numbers), pick=pick))
            else:
                assert copy.unpack(crew.folder, allow_deletions=True).conflicts == []
            if step == "commit":
                copy.commit("Field work")
        assert copy.rows(HELD.format(v="_view")) == crew.rows(HELD.format(v=""))
        assert (copy.unpack(crew.folder).counts.total, copy.pending()) == (0, [])

    check()
