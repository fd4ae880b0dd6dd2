"""First breaks that noise has straightened are still told from a refraction."""

import numpy as np

from moveout import Gather, Sampling
from moveout.methods.picking.arrivals import FirstArrivals, find_first_arrivals

OFFSETS = np.arange(50.0, 1600, 100)


def test_what_comes_half_a_second_late_beside_the_source_is_a_reflection():
    assert not FirstArrivals(OFFSETS, 0.5 + OFFSETS / 4000, 0.044, 0.04).are_from_source


def test_a_refraction_under_deep_water_is_from_the_source_on_a_far_spread():
    offsets = OFFSETS + 1500
    assert FirstArrivals(offsets, 0.5 + offsets / 3000, 0.044, 0.04).are_from_source


def test_early_noise_on_the_near_traces_is_not_joined_to_the_first_reflection():
    time = Sampling(0, 0.004, 300)
    arrivals = np.hypot(0.5, OFFSETS / 2000)
    arrivals[:4] = 0.15
    traces = np.exp(-(((time.values - arrivals[:, None]) / 0.01) ** 2))
    found = find_first_arrivals(Gather(traces, time, OFFSETS), 0.044)
    assert found.offsets[0] == OFFSETS[4]
    assert not found.are_from_source
