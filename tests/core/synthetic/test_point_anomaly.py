import numpy as np
import pytest

from moveout.base.errors import MoveoutError
from moveout.earth.shapes import Reflector
from moveout.synthetic.point_anomaly import RADIUS, point_response
from moveout.synthetic.uniform import UNIFORM_VELOCITY, Fan
from plane_earth import Earth


@pytest.mark.parametrize("y", [0, 130, -260])
def test_the_delays_are_those_of_the_bending_tracer_for_a_weak_body(y):
    found = point_response(Fan(1200, 600), y, 250)
    half, reflector = found.gather.offsets / 2, Reflector(600)
    weak = found.body._replace(slowness=found.body.slowness / 1000)
    times = Earth(UNIFORM_VELOCITY, 0, (), (weak,)).traveltimes(reflector, -half, half)
    traced = 1000 * (times - found.gather.times)
    assert found.gather.delays == pytest.approx(traced, abs=0.01 * traced.max())


@pytest.mark.parametrize(("cable", "depth", "z"), [(2000, 1600, 600), (3000, 1000, 200)])
def test_away_from_its_edges_the_fitted_response_is_equation_4_18(cable, depth, z):
    found = point_response(Fan(cable, depth), 300, z)
    from_edge = np.abs(found.midpoints - 300) - cable * (depth - z) / depth / 2
    clear = np.abs(from_edge) > 6 * RADIUS
    assert found.fitted[clear] == pytest.approx(
        found.impulse[clear], abs=0.01 * found.impulse.max()
    )
    assert found.fitted[from_edge > 5.5 * RADIUS] == pytest.approx(0, abs=1e-6)


def test_the_struck_offset_is_the_latest_and_there_is_none_outside_the_fan():
    found = point_response(Fan(2000, 1600), -300, 800)
    assert found.struck_offset == pytest.approx(1200)
    assert found.gather.offsets[found.gather.delays.argmax()] == pytest.approx(1200, abs=21)
    assert point_response(Fan(2000, 1600), 510, 800).struck_offset is None


def test_an_impossible_geometry_is_refused():
    with pytest.raises(MoveoutError, match="not above the reflector"):
        point_response(Fan(2000, 1600), 0, 1600)
    with pytest.raises(MoveoutError, match="positive cable"):
        Fan(0, 1600)
