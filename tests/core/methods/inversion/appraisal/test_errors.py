from dataclasses import replace

import numpy as np
import pytest

from earths import LAND, SHORT, SLOW_POCKET, error_over_scatter, inverted_with
from moveout.base.units import Quantity
from moveout.methods.inversion.appraisal.errors import noise_operator, standard_error
from moveout.methods.inversion.result import Inversion

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("supergather", [0, 1, 5])
def test_the_standard_error_is_the_scatter_over_noise_in_the_traces(supergather):
    assert error_over_scatter(SHORT.recorded(noise=0.4), 10, supergather) == pytest.approx(
        1, abs=0.25
    )


def _mistimed(problem, model, random, error):
    """The problem with the picks that a plain fit gives when each trace's time is in error."""
    observed = []
    for one, lit in zip(problem.observed, problem.illuminations, strict=True):
        # Supergathers share traces, and a trace has one error wherever it is used.
        _, trace = np.unique(lit.spreads.midpoints + 1j * lit.spreads.offsets, return_inverse=True)
        fit = lit.spreads.fit(lit.rays.times + error * random.normal(size=trace.max() + 1)[trace])
        times, slowness = np.array(one.horizon.times), np.array(one.horizon.slowness)
        signal = problem.predict(model)[problem.rows[len(observed)]]
        times[one.used], slowness[one.used] = fit.times, fit.slowness + signal
        observed.append(replace(one, horizon=replace(one.horizon, times=times, slowness=slowness)))
    return replace(problem, observed=tuple(observed))


@pytest.mark.parametrize("settings", [{}, {"zero_offset": True, "smooth": True}, {"focus": True}])
def test_the_standard_error_matches_the_scatter_layer_by_layer(settings):
    first = inverted_with(LAND.over(SLOW_POCKET), layers=8, **settings)
    solver, random = first.method, np.random.default_rng(3)
    problems = [_mistimed(first.problem, first.model, random, 0.001) for _ in range(80)]
    inversions = [Inversion(one, solver.solve(one.data)) for one in problems]
    scatter = np.var([one.anomaly.values for one in inversions], axis=0, ddof=1).mean(axis=0)
    noise = noise_operator(problems[0], problems[0].data - inversions[0].predicted)
    errors = first.panel(standard_error(solver, noise), "", Quantity.SLOWNESS)
    predicted = np.mean(errors.values**2, axis=0)
    assert np.sqrt(predicted / scatter) == pytest.approx(1, abs=0.25)
