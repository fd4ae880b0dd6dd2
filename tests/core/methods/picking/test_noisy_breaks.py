"""First breaks that noise has straightened are still told from a refraction."""

import numpy as np

from moveout.methods.picking.arrivals import FirstArrivals

OFFSETS = np.arange(50.0, 1600, 100)


def test_what_comes_half_a_second_late_beside_the_source_is_a_reflection():
    assert not FirstArrivals(OFFSETS, 0.5 + OFFSETS / 4000, 0.044, 0.04).are_from_source


def test_a_refraction_under_deep_water_is_from_the_source_on_a_far_spread():
    offsets = OFFSETS + 1500
    assert FirstArrivals(offsets, 0.5 + offsets / 3000, 0.044, 0.04).are_from_source
