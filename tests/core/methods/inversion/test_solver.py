import numpy as np
import pytest

import earths
from earths import LAND, SLOW_POCKET, inverted, inverted_with, recovery_of


def test_focusing_recovers_the_gas_seep_at_full_strength(shared):
    inversion = earths.gas_seep(shared / "modelled", focus=True)
    truth = shared / "modelled/gas-seep.json"
    assert earths.gas_seep_figures(inversion, truth)[0] >= 0.95
    assert earths.gas_seep_peak(inversion, truth) == pytest.approx(1, abs=0.15)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("anomalies", "least", "peaks"),
    [
        ([SLOW_POCKET], 0.95, (0.85, 1.15)),
        ([earths.BROAD_POCKET], 0.8, (1, 1.3)),
        (earths.SLAB, 0.85, (0.6, 1)),
    ],
    ids=["compact", "broad is overstated", "sharp-edged is rounded"],
)
def test_focusing_beats_damping(anomalies, least, peaks):
    line = LAND.over(*anomalies)
    likeness, peak = recovery_of(line, inverted_with(line, focus=True))
    assert likeness > max(least, recovery_of(line, inverted(line)[1])[0])
    assert peaks[0] < peak < peaks[1]


def test_focusing_makes_no_body_of_note_out_of_noise():
    assert np.abs(inverted_with(LAND, focus=True).relative.values).max() < 0.02


def test_focusing_nothing_gives_nothing():
    solver = inverted_with(earths.SHORT, focus=True, layers=6).method
    assert not solver.solve(0 * solver.problem.data).any()
