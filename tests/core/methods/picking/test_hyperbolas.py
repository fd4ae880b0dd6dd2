import pytest

from moveout import Pick
from moveout.methods.picking.hyperbolas import (
    bent_through,
    moved_through,
    pick_through_points,
    with_eta_through,
)
from vti import exact_times


def test_two_points_give_the_hyperbola_through_them():
    # The triangles 3-4-5 and 4-7.5-8.5 share the side t₀ = 0.4 s.
    assert pick_through_points((-600, 0.5), (1500, 0.85))[:2] == pytest.approx((0.4, 2000))
    assert moved_through(Pick(1, 2000), (600, 0.5))[:2] == pytest.approx((0.4, 2000))


@pytest.mark.parametrize("second", [(-600, 0.6), (900, 0.4), (900, 2.0)])
def test_points_that_no_reflection_joins_give_none(second):
    assert pick_through_points((600, 0.5), second) is None


@pytest.mark.parametrize(
    ("drag", "wrong"),
    [
        (moved_through, {"time": 0.8}),
        (bent_through, {"velocity": 2500}),
        (with_eta_through, {"eta": 0}),
    ],
)
def test_each_drag_to_a_point_of_a_reflection_mends_its_own_number(drag, wrong):
    point = -1800, exact_times(1800, (1, 2000, 0.15))
    pick = drag(Pick(1, 2000, eta=0.15)._replace(**wrong), point)
    assert (pick.time, pick.velocity / 2000, pick.eta) == pytest.approx((1, 1, 0.15), abs=0.002)
