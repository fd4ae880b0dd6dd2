import numpy as np
import pytest

from moveout import Gather, MoveoutError, Sampling
from moveout.base.arrays import refine_peak, true_runs


def test_a_parabolas_top_is_found_between_samples():
    assert refine_peak(-((np.arange(7) - 3.3) ** 2), 3) == pytest.approx(3.3)


def test_a_maximum_at_the_edge_stays_there():
    assert refine_peak(-((np.arange(7) - 7.0) ** 2), 6) == 6


def test_runs_include_those_at_both_ends():
    assert true_runs(np.array([1, 1, 0, 1, 0, 1], bool)) == [(0, 1), (3, 3), (5, 5)]


def test_a_gather_cannot_be_written_to():
    gather = Gather(np.ones((2, 5)), Sampling(0, 0.004, 5), [0, 10])
    with pytest.raises(ValueError, match="read-only"):
        gather.traces[0, 0] = 2


def test_transposed_traces_are_refused():
    with pytest.raises(MoveoutError, match=r"traces\[trace, sample\]"):
        Gather(np.ones((5, 2)), Sampling(0, 0.004, 5), [0, 10])
