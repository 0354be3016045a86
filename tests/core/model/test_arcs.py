import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from osgeo import ogr

from geostrata import Geometry
from geostrata.plugin.core.model.arcs import bounds
from geostrata.plugin.core.model.geometry import Shape

POINTS = st.tuples(st.integers(-9, 9).map(float), st.integers(-9, 9).map(float))


@given(POINTS, POINTS, POINTS)
def test_an_arcs_bounds_are_those_of_its_segments(start, middle, end):
    assume(middle not in (start, end))
    arc = Geometry.of(Shape("CIRCULARSTRING", (start, middle, end)), "", 0)
    segments = ogr.CreateGeometryFromWkb(arc.wkb).GetLinearGeometry(0.05)

    assert bounds(arc.shape) == pytest.approx(segments.GetEnvelope(), abs=0.01)
