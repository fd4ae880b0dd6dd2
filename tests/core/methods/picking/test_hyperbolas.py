import pytest

from moveout.methods.picking.hyperbolas import pick_through_points, pick_with_velocity


def test_two_points_give_the_hyperbola_through_them():
    # The triangles 3-4-5 and 4-7.5-8.5 share the side t₀ = 0.4 s.
    assert pick_through_points((-600, 0.5), (1500, 0.85))[:2] == pytest.approx((0.4, 2000))
    assert pick_with_velocity((600, 0.5), 2000)[:2] == pytest.approx((0.4, 2000))


@pytest.mark.parametrize("second", [(-600, 0.6), (900, 0.4), (900, 2.0)])
def test_points_that_no_reflection_joins_give_none(second):
    assert pick_through_points((600, 0.5), second) is None
