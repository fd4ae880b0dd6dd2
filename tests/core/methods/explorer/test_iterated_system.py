import numpy as np
import pytest

import earths
from moveout import Unit
from moveout.methods.explorer.views import build_up_view, fan_view, point_spread_view, vector_view
from moveout.methods.inversion.iterated.stretch import last_iteration
from scores import modelled_line, picked_line


@pytest.fixture(scope="module")
def line():
    return modelled_line(earths.LAND.over(earths.SLOW_POCKET))


def test_it_is_the_svd_of_the_whitened_jacobian(line):
    system, near = line.svd(), last_iteration(line.invert()).near
    _, values, vectors = np.linalg.svd(near.whitened.astype(float), full_matrices=False)
    assert system.values == pytest.approx(values[: system.values.size], rel=1e-4)
    for rank in (0, 150):
        anomaly = near.changes(vectors[rank])["anomaly"]
        own = near.earth.on_grid(anomaly, near.earth.y.values, system.grid.depths)
        assert abs(earths.correlation(own.T, system.model_vector(rank))) > 0.98
        assert system.data_vector(rank) @ system.data_vector(rank) == pytest.approx(1)
        assert sum(system.shares(rank).values()) == pytest.approx(1)
    assert "in the horizons' depths" in vector_view(system, Unit.METRE, 3, 0.07).caption


def test_all_the_vectors_build_the_inversions_own_anomaly(line):
    view, found = build_up_view(line.svd(), Unit.METRE, None, 0.07), line.invert().anomaly
    own = [np.interp(view.model.down.values, found.down.values, one) for one in found.values]
    assert np.abs(view.model.values - own).max() < 0.05 * found.values.max()
    assert np.linalg.norm(view.data - view.observed) < 0.1 * np.linalg.norm(view.observed)


def test_a_fan_is_a_row_of_the_map_and_a_point_spread_lies_at_its_spike(line):
    system = line.svd()
    model = 1e-6 * np.random.default_rng(0).normal(size=system.grid.shape)
    for track in (2, 5):
        expected = system.predict(model)[system.horizons[track].rows][20]
        assert np.sum(system.fan(track, 20) * model) == pytest.approx(expected, rel=1e-4)
    peak, y, z = point_spread_view(system, Unit.METRE, (3000, 200), None, 0.07).model.strongest()
    assert (peak, y, z) == pytest.approx((1, 3000, 200), abs=100)


def test_on_a_folds_flank_the_fan_leans_up_dip(shared):
    system = picked_line(shared / "modelled/anticline.sgy").svd()
    view, horizon = fan_view(system, Unit.METRE, (8, 5000)), system.horizons[8]
    assert (horizon.name, np.ptp(horizon.depths) > 300) == ("H4 t₀", True)
    (y, z), weights = view.point, view.model
    dip = np.interp(y, horizon.y, np.gradient(horizon.depths, horizon.y))
    tip = weights.values[:, weights.down.nearest(0.9 * z)]
    assert y - weights.across.values @ tip / tip.sum() == pytest.approx(0.9 * z * dip, rel=0.35)
