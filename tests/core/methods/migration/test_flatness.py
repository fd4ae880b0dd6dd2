from dataclasses import replace

import numpy as np
import pytest

import moveout
from imaged_lines import true_earth_of
from moveout import Sampling
from moveout.methods.migration.residual_spectrum import flatness, residual_spectrum
from point_source import ricker

Z, HALF_OFFSETS, WAVELENGTH = Sampling(0, 5, 300), np.linspace(50, 600, 12), 50


def gather(factor, ground=0):
    """A level bed 800 m under the ground, migrated `factor` times too fast: by its traveltime."""
    paths = factor * np.hypot(800, HALF_OFFSETS)
    depths = ground + np.sqrt(paths**2 - HALF_OFFSETS**2)
    return ricker((Z.values - depths[:, None]) / 1250)


def spectrum_of(traces, ground=0):
    return residual_spectrum(traces, HALF_OFFSETS, Z, ground, WAVELENGTH)


@pytest.mark.parametrize(("factor", "ground"), [(0.9, 0), (1, 0), (1.06, 0), (1.06, 300)])
def test_the_spectrum_peaks_at_the_models_error(factor, ground):
    found = spectrum_of(gather(factor, ground), ground)
    power = found.power[:, Z.nearest(ground + 800 * factor)]
    assert found.residuals.values[power.argmax()] == pytest.approx(factor - 1, abs=0.005)


def test_a_residual_of_less_than_a_sample_is_seen():
    found = spectrum_of(gather(1.009))
    assert found.residuals.values[found.power[:, Z.nearest(807)].argmax()] > 0.004
    assert flatness([found]) < 0.99 < flatness([spectrum_of(gather(1))])


def test_flatness_ignores_size_dead_traces_and_noise_between_events():
    noise = 0.03 * np.random.default_rng(0).standard_normal((12, Z.count))
    sizes = np.resize([1, 0.5, 0, 2], 12)[:, None]
    assert flatness([spectrum_of(1e-20 * sizes * (gather(1) + noise))]) > 0.97
    assert flatness([spectrum_of(gather(1.15) + noise)]) < 0.3


def test_neither_noise_nor_nothing_is_flat():
    noise = np.random.default_rng(0).standard_normal((8, 12, Z.count))
    assert flatness(map(spectrum_of, noise)) < 0.3
    assert flatness([spectrum_of(0 * noise[0])]) == 0


def test_a_gather_that_a_wrong_model_flattens_by_chance_still_scores_less(shared):
    line = moveout.open(shared / "modelled/dipping-bed.sgy")
    true, uniform = (line.image_gather(one, at=2480) for one in (true_earth_of(line), 2500))
    assert true.flatness > 0.97 > uniform.flatness


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["anticline", "dipping-bed", "gas-seep", "hills", "marmousi", "salt-ridge"]
)
def test_the_truth_is_flatter_than_models_2_5_and_10_per_cent_wrong(shared, name):
    line = moveout.open(shared / f"modelled/{name}.sgy")
    earth, survey = true_earth_of(line), line.survey
    line.set("imaging", aperture=survey.cable / 2, anti_alias=False)

    def flatness_at(factor):
        wrong = replace(earth, anomaly=earth.anomaly - np.log(factor))
        return line.image_gather(wrong, at=survey.positions[-1] / 3).flatness

    found = np.array([flatness_at(factor) for factor in (0.9, 0.95, 0.98, 1, 1.02, 1.05, 1.1)])
    assert (np.diff(found[:4]) > 0).all()
    assert (np.diff(found[3:]) < 0).all()
