import pytest
from hypothesis import given
from hypothesis import strategies as st

from geostrata import Geometry
from geostrata.plugin.core.model.geometry import Shape
from geostrata.plugin.core.model.geometry_merge import combine


def chain(*xs):
    return Shape("LINESTRING", tuple((float(x), float(x * x)) for x in xs))


def combined(*shapes):
    result = combine(*(Geometry.of(shape, "", 2154) for shape in shapes))
    return result and result.shape


def parts(kind, *shapes):
    return Shape(kind, parts=shapes)


@pytest.mark.parametrize(
    ("mine", "theirs", "both"),
    [
        (chain(1, 20, 3, 4), chain(1, 2, 30, 4), chain(1, 20, 30, 4)),
        (chain(1, 9, 2, 3, 4), chain(1, 2, 4), chain(1, 9, 2, 4)),
        (chain(10, 20, 3, 4), chain(1, 20, 3, 40), chain(10, 20, 3, 40)),
        (chain(1, 20, 3, 4), chain(1, 21, 3, 4), None),
        (chain(1, 20, 3, 4), chain(1, 3, 4), None),
        (chain(1, 2, 3, 4, 5), chain(1, 2, 3, 4, 6), None),
        (chain(1, 4), chain(1, 2, 9, 3, 4), None),
    ],
)
def test_edits_of_a_line_combine_unless_they_overlap(mine, theirs, both):
    assert combined(chain(1, 2, 3, 4), mine, theirs) == combined(chain(1, 2, 3, 4), theirs, mine) == both


def test_a_ring_stays_closed_when_its_first_vertex_moves():
    base, mine, theirs = (
        parts("POLYGON", ring) for ring in (chain(1, 2, 3, 1), chain(0, 2, 3, 0), chain(1, 2, 3, 4, 1))
    )
    assert combined(base, mine, theirs) == parts("POLYGON", chain(0, 2, 3, 4, 0))


def test_parts_combine_and_so_do_edits_within_one_part():
    base = parts("MULTILINESTRING", chain(1, 2), chain(5, 6), chain(8, 9))
    mine = parts("MULTILINESTRING", chain(0, 2), chain(5, 6))
    theirs = parts("MULTILINESTRING", chain(1, 3), chain(5, 6), chain(8, 9))
    assert combined(base, mine, theirs) == parts("MULTILINESTRING", chain(0, 3), chain(5, 6))


@given(st.lists(st.sampled_from(["kept", "mine", "theirs"]), min_size=2, max_size=30))
def test_moves_of_different_vertices_always_combine(movers):
    def moved_by(*sides):
        return chain(*(n + 100 * (mover in sides) for n, mover in enumerate(movers)))

    assert combined(moved_by(), moved_by("mine"), moved_by("theirs")) == moved_by("mine", "theirs")
