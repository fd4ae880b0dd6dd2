from dataclasses import replace

import numpy as np
import pytest
import segyio

import earths
import moveout
from moveout import ImportOptions, Sampling
from moveout.earth.shapes import Anomaly
from moveout.methods.corrections.comparison import repick
from moveout.methods.corrections.delays import Correction, correct, write_corrected
from moveout.methods.inversion.anomaly import GriddedAnomaly

Y, EDGES = np.arange(0, 8001.0, 10), np.linspace(0, 600, 13)
VELOCITY, SIZE, WAVENUMBER = 2000, 2e-5, 2 * np.pi / 1500
WAVY = GriddedAnomaly(
    Y, EDGES, np.tile(SIZE * np.cos(WAVENUMBER * Y), (12, 1)), np.full(12, 1 / VELOCITY)
)
MIDPOINTS, OFFSETS = np.array([3000.0, 3400, 3750, 4100]), np.array([0.0, 500, -1200, 1600])


def delays(correction, depth):
    """Of each trace's reflection from this depth."""
    times = np.hypot(OFFSETS, 2 * depth) / VELOCITY
    ends = MIDPOINTS - OFFSETS / 2, MIDPOINTS + OFFSETS / 2
    return np.diagonal(correction.delays(*ends, OFFSETS, times))


@pytest.mark.parametrize("limit", [np.inf, 230])
@pytest.mark.parametrize("depth", [400, 600, 1500])
def test_dynamic_delays_of_a_sinusoid_match_equation_11(depth, limit):
    base, half = min(depth, 600, limit), np.abs(OFFSETS) / 2 + 1e-3
    # The integral over z of 2·cos(kx/2), where x/2 = h(1 − z/depth).
    phase = WAVENUMBER * half
    fan = 2 * depth / phase * (np.sin(phase) - np.sin(phase * (1 - base / depth)))
    exact = SIZE * np.cos(WAVENUMBER * MIDPOINTS) * fan * np.hypot(half, depth) / depth
    assert delays(Correction.of(WAVY, above=limit), depth) == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize(("limit", "thickness"), [(np.inf, 600), (230, 230)])
def test_static_delays_are_vertical_under_source_and_receiver(limit, thickness):
    exact = 2 * SIZE * thickness * np.cos(WAVENUMBER * MIDPOINTS) * np.cos(WAVENUMBER * OFFSETS / 2)
    for depth in (100, 1500):
        assert delays(Correction.of(WAVY, True, limit), depth) == pytest.approx(exact, abs=1e-6)


def test_a_line_corrected_with_its_true_model_is_the_line_without_the_anomaly():
    plain = earths.SHORT.recorded(noise=0.0)
    line = plain.over(Anomaly(y=1200, z=170, width=300, height=90, slowness=2e-5))
    survey, edges = earths.survey_of(line), np.linspace(0, 2000, 101)
    y, z = np.arange(-1000, 4000.0, 20), edges[1:] - 10
    dw = line.earth.anomaly(y + line.acquisition.first_midpoint, z).T
    model = GriddedAnomaly(y, edges, dw, 1 / (1800 + 0.6 * z))
    wanted = earths.survey_of(plain).gather(45, 3).traces
    before, static, dynamic = (
        earths.correlation(one.gather(45, 3).traces, wanted)
        for one in (survey, correct(survey, model, static=True), correct(survey, model))
    )
    assert before < 0.6 < static < dynamic
    assert dynamic > 0.995


def assert_same_line(survey, again):
    assert (again.unit, again.time, again.problem) == (survey.unit, survey.time, None)
    assert np.array_equal(again.geometry.cmp_of, survey.geometry.cmp_of)
    assert again.geometry.offsets == pytest.approx(survey.geometry.offsets, abs=0.011)
    assert again.positions == pytest.approx(survey.positions, abs=0.011)


def test_the_written_line_keeps_its_order_elevations_and_fractional_offsets(tmp_path):
    line = earths.SHORT.recorded(shots=Sampling(0, 12.5, 20), offsets=Sampling(12.5, 12.5, 12))
    line.write(tmp_path / "in.sgy")
    with segyio.open(tmp_path / "in.sgy", "r+", ignore_geometry=True) as file:
        file.header[7] = {41: 1234, 69: -10}
    survey = moveout.open_survey(tmp_path / "in.sgy", ImportOptions(offsets="coordinates"))
    corrected = correct(survey, WAVY)
    write_corrected(tmp_path / "out.sgy", corrected)
    again = moveout.open_survey(tmp_path / "out.sgy")
    assert_same_line(survey, again)
    assert np.array_equal(again.geometry.traces, survey.geometry.traces)
    assert np.array(again.geometry.stations) == pytest.approx(np.array(survey.geometry.stations))
    assert again.gather(20).traces == pytest.approx(corrected.gather(20).traces, abs=1e-4)
    with segyio.open(tmp_path / "out.sgy", ignore_geometry=True) as file:
        assert (file.header[7][41], file.header[7][69]) == (1234, -10)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("field/cdp601to610.su", ImportOptions(cmp_spacing=13.335)),
        ("field/east_texas.sgy", None),
        ("modelled/dipping-bed.sgy", None),
    ],
)
def test_awkward_lines_open_again_as_themselves(shared, tmp_path, name, options):
    survey = moveout.open_survey(shared / name, options)
    write_corrected(
        tmp_path / "out.sgy", correct(survey, replace(WAVY, dw=0 * WAVY.dw), static=True)
    )
    again = moveout.open_survey(tmp_path / "out.sgy")
    assert_same_line(survey, again)
    cmp = survey.middle_cmp
    assert np.array_equal(again.gather(cmp).traces, survey.gather(cmp).traces)


def test_dynamic_corrections_flatten_the_gas_seeps_stacking_slowness(shared):
    """Every CMP whose first pick was inverted is judged, unweighted."""
    survey = moveout.open_survey(shared / "modelled" / "gas-seep.sgy")
    horizons, model = earths.main_job(survey, earths.GAS_SEEP_TIMES)
    processing = earths.work_on(survey).processing
    static, dynamic = (correct(survey, model, processing, static=one) for one in (True, False))
    found = [repick(dynamic, horizon) for horizon in horizons]
    assert min(one.judged.mean() for one in found) > 0.9
    assert max(one.scatter for one in found) <= 0.005
    assert found[0].scatter < repick(static, horizons[0]).scatter
