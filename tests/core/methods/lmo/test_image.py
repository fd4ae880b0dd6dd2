from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

import four_layers
from four_layers import LAYERS, OFFSETS, P0, TIME, imaging_error, rms_function
from moveout import (
    Gather,
    MoveoutError,
    Processing,
    Sampling,
    Unit,
    VelocityFunction,
    open_survey,
    prepare,
)
from moveout.earth.rays.layered import FlatLayers
from moveout.methods.lmo import fifteen_degree as fifteen
from moveout.methods.lmo.coordinates import cosine, expected_foci, grid_slope, slope_velocity
from moveout.methods.lmo.foci import interpret_foci
from moveout.methods.lmo.image import planned_image, planned_wavefield, snell_image
from moveout.methods.lmo.phase_shift import phase_shift_image
from moveout.methods.lmo.plan import plan_lmo
from moveout.methods.lmo.search import auto_foci
from moveout.methods.lmo.settings import LmoMethod, LmoSettings, SnellDisplay
from moveout.methods.lmo.slant import SlantedGather, slanted_gather
from moveout.methods.lmo.stolt import stolt
from moveout.synthetic.layered_gathers import layered_gather

WATER = VelocityFunction([(1.0, 1500)])
PAPERS_FILTER = {"stepout_frequency": 4, "limit_angles": False}
PUBLISHED = VelocityFunction(
    [
        (0.38, 1540), (0.69, 1645), (1.32, 1767), (1.8, 1912), (2.18, 1988), (2.56, 2078),
        (3.46, 2306),
    ]
)  # fmt: skip


def amplitude(gather=None, function=None, **settings):
    settings = LmoSettings(**{"p0": P0} | settings)
    image = snell_image(gather or four_layers.gather(), function or rms_function(), settings)
    return image.amplitude.values


def misfit(values, reference):
    return np.linalg.norm(values - reference) / np.linalg.norm(reference)


def uniform(velocity, *times, offsets=OFFSETS):
    earth = FlatLayers([1], [velocity])
    return layered_gather(earth, offsets, TIME, depths=[velocity * time / 2 for time in times])


def peaks(image, count):
    """The half-offsets and τ of the envelope's highest peaks, by rising half-offset."""
    panel = image.envelope
    columns, rows = np.nonzero(panel.values == ndimage.maximum_filter(panel.values, 3))
    best = np.sort(np.argsort(-panel.values[columns, rows])[:count])
    return panel.across.values[columns[best]], panel.down.values[rows[best]]


@pytest.mark.parametrize(
    ("settings", "limit"),
    [
        ({}, 0.005),
        ({"limit_angles": False}, 0.005),
        ({"scale": 0.9}, 0.025),
        ({"scale": 1.1}, 0.025),
        ({"method": LmoMethod.STOLT, "velocity": 2000}, 0.02),
        ({"method": LmoMethod.FIFTEEN}, 0.03),
        ({"method": LmoMethod.FIFTEEN, **PAPERS_FILTER}, 0.03),
        ({"method": LmoMethod.FIFTEEN_CONSTANT}, 0.03),
        ({"method": LmoMethod.FIFTEEN_RANGE, "vmin": 1400, "vmax": 2400, **PAPERS_FILTER}, 0.045),
    ],
)
def test_foci_give_the_interval_velocities(settings, limit):
    assert imaging_error(**settings) <= limit


def test_without_angle_limiting_a_wrong_velocity_does_harm():
    assert imaging_error(scale=1.1, limit_angles=False) > 0.05


@pytest.mark.parametrize("method", LmoMethod)
def test_imaging_is_linear_in_the_data(method):
    time, offsets = Sampling(0, 0.004, 150), OFFSETS[:30]
    one, other = np.random.default_rng(0).standard_normal((2, offsets.size, time.count))
    plan = plan_lmo(Gather(one, time, offsets), rms_function(), LmoSettings(p0=P0, method=method))
    first, second, both = (
        planned_image(Gather(traces, time, offsets), plan).amplitude.values
        for traces in (one, other, 2 * one - 3 * other)
    )
    assert misfit(2 * first - 3 * second, both) < 1e-4


@pytest.mark.parametrize(("limit_angles", "limit"), [(True, 0.005), (False, 0.04)])
def test_stolt_and_phase_shift_agree_at_one_velocity(limit_angles, limit):
    settings = {"velocity": 2000, "limit_angles": limit_angles}
    assert misfit(amplitude(method=LmoMethod.STOLT, **settings), amplitude(**settings)) < limit


def test_the_15_degree_image_matches_phase_shift_and_the_printed_equation_does_not(monkeypatch):
    exact = amplitude(aperture=0.25)
    settings = {"aperture": 0.25, "method": LmoMethod.FIFTEEN, "filter_stepouts": False}
    assert misfit(amplitude(**settings), exact) < 0.05
    monkeypatch.setattr(fifteen, "cosine", lambda *given: np.sqrt(cosine(*given)))
    assert misfit(amplitude(**settings), exact) > 0.05


@pytest.mark.parametrize("method", [LmoMethod.PHASE_SHIFT, LmoMethod.FIFTEEN_RANGE])
def test_two_events_at_one_time_separate_though_only_5_percent_apart(method):
    slow, fast = uniform(1500, 1.0), uniform(1575, 1.0)
    both, p0 = replace(slow, traces=slow.traces + fast.traces), 0.725 / 1500
    settings = LmoSettings(p0, method, velocity=1537, vmin=1450, vmax=1625, aperture=0.3)
    found = slope_velocity(p0, *peaks(snell_image(both, WATER, settings), 2))
    assert found == pytest.approx([1500, 1575], rel=0.01)


def test_water_bottom_multiples_line_up_on_the_water_slope():
    water, primary = uniform(1500, 0.5, 1.0, 1.5, 2.0), layered_gather(LAYERS, OFFSETS, TIME)
    gather = replace(water, traces=water.traces + 0.3 * primary.traces)
    image = snell_image(gather, rms_function(), LmoSettings(P0, LmoMethod.FIFTEEN_RANGE))
    halves, taus = peaks(image, 4)
    assert taus == pytest.approx(np.array([0.5, 1, 1.5, 2]) * cosine(P0, 1500), abs=0.01)
    assert halves == pytest.approx(grid_slope(P0, 1500) * taus, abs=20)


@pytest.mark.parametrize("spread", ["gap", "missing", "split", "delayed"])
def test_real_spreads_give_the_same_velocities(spread):
    random, time = np.random.default_rng(1), TIME
    offsets = {
        "gap": OFFSETS[4:],
        "missing": random.permutation(OFFSETS)[:110] + random.uniform(0, 10, 110),
        "split": np.arange(-3987, 4000, 50.0),
    }.get(spread, OFFSETS)
    if spread == "delayed":
        time = Sampling(0.203, 0.004, 650)
    gather = layered_gather(LAYERS, offsets, time)
    alive = np.arange(offsets.size)[:, None] != 40
    assert imaging_error(replace(gather, traces=alive * gather.traces)) < 0.025


@pytest.mark.slow
@pytest.mark.parametrize(
    "image",
    [
        lambda slanted: phase_shift_image(slanted, FlatLayers([1], [3000]), 3e-4),
        lambda slanted: stolt(slanted, 3000, 3e-4),
        lambda slanted: fifteen.fifteen_degrees(slanted, lambda *_: np.array(3000), 25, 3e-4),
    ],
    ids=["phase shift", "Stolt", "15"],
)
def test_foci_beyond_the_cable_do_not_wrap_round_so_more_room_changes_nothing(image):
    slanted = slanted_gather(uniform(3000, 0.4, 1.2, 2.0, 2.6, offsets=OFFSETS[8:80]), P0)
    across, (columns, samples) = slanted.half_offsets, slanted.traces.shape
    roomy = SlantedGather(
        np.pad(slanted.traces, ((columns, 2 * columns), (0, samples // 2))),
        Sampling(across.first - columns * across.step, across.step, 4 * columns),
        replace(slanted.time, count=samples + samples // 2),
        P0,
    )
    reference = image(roomy)[columns : 2 * columns, :samples]
    assert np.abs(image(slanted) - reference).max() < 0.01 * np.abs(reference).max()


def test_each_frame_of_the_movie_holds_its_row_of_the_image():
    image = snell_image(four_layers.gather(), rms_function(), LmoSettings(p0=P0))
    movie = planned_wavefield(four_layers.gather(), image.plan)
    for row in (127, 452):
        frame = movie.frame(row * TIME.step)
        shown = frame.values[frame.across.values >= 0, row]
        assert misfit(shown, image.amplitude.values[:, row]) < 0.02


def test_continued_straight_down_a_reflection_focuses_at_zero_offset():
    gather = uniform(1500, 0.8)
    frame = planned_wavefield(
        gather, plan_lmo(gather, WATER, LmoSettings()), is_vertical=True
    ).frame(0.8)
    column, row = np.unravel_index(np.abs(frame.values).argmax(), frame.values.shape)
    assert abs(frame.across.values[column]) <= 12.5
    assert frame.down.values[row] == pytest.approx(0.8, abs=0.012)


@pytest.mark.parametrize(("length", "duration"), [(1, 1), (0.01, 0.08)])
def test_the_default_p0_serves_at_any_scale(length, duration):
    layers = FlatLayers(length * LAYERS.bases, length / duration * LAYERS.velocities)
    time = Sampling(0, duration * TIME.step, TIME.count)
    gather, function = (
        layered_gather(layers, length * OFFSETS, time, 25 / duration),
        rms_function(layers),
    )
    image = snell_image(gather, function)
    intervals = [one.interval for one in interpret_foci(auto_foci(image))]
    assert intervals == pytest.approx(layers.velocities, rel=0.01)


def test_the_plan_says_what_a_p0_cannot_show():
    gather = layered_gather(LAYERS, OFFSETS[20:80:8], TIME)
    said = " ".join(plan_lmo(gather, rms_function(), LmoSettings(p0=3.4e-4)).remarks(Unit.METRE))
    assert "p₀v ≥ 1 below 1.560 s" in said
    assert "0.533 s falls in the near-offset gap" in said
    assert "1.560 s falls beyond the cable" in said
    assert "alias" in said
    assert (
        plan_lmo(four_layers.gather(), rms_function(), LmoSettings(p0=P0)).remarks(Unit.METRE) == []
    )


def test_a_wave_that_cannot_go_down_and_a_gather_too_thin_are_refused():
    with pytest.raises(MoveoutError, match=r"p₀v is 1\.5 .* under 0\.00063 s/m"):
        amplitude(p0=1e-3)
    with pytest.raises(MoveoutError, match=r"3 live offsets.*supergather"):
        amplitude(uniform(1500, 1, offsets=np.array([-100.0, 100, 200, 300])))


@pytest.mark.parametrize(("supergather", "limit_angles"), [(1, True), (19, True), (9, False)])
def test_the_marine_gather_focuses_at_its_published_velocities(shared, supergather, limit_angles):
    survey, p0 = open_survey(shared / "field" / "cdp601to610.su"), 2.5e-4
    gather = prepare(survey, 601, Processing(supergather=supergather))
    image = snell_image(gather, PUBLISHED, LmoSettings(p0=p0, limit_angles=limit_angles))
    panel, (halves, taus) = image.envelope, expected_foci(PUBLISHED, p0)
    inside = image.plan.cable.holds(halves)
    assert inside.sum() == 5
    for tau, published in zip(taus[inside], PUBLISHED.velocities[inside], strict=True):
        near = panel.values * (np.abs(panel.down.values - tau) <= 0.04)
        column, row = np.unravel_index(near.argmax(), near.shape)
        found = slope_velocity(p0, panel.across.values[column], panel.down.values[row])
        assert found == pytest.approx(published, rel=0.05)


@pytest.mark.parametrize("supergather", [1, 9, 19])
def test_no_multiple_takes_the_place_of_a_marine_primary(shared, supergather):
    survey = open_survey(shared / "field" / "cdp601to610.su")
    gather = prepare(survey, 601, Processing(supergather=supergather))
    for p0 in (2e-4, 2.5e-4):
        readings = interpret_foci(auto_foci(snell_image(gather, PUBLISHED, LmoSettings(p0=p0))))
        assert len(readings) >= 4
        for one in readings:
            assert one.stacking == pytest.approx(PUBLISHED.at(one.time), rel=0.04)


def test_a_stronger_multiple_at_the_same_time_does_not_win_the_search():
    primary, multiple = uniform(1800, 1.3), uniform(1500, 1.3)
    gather = replace(primary, traces=primary.traces + 2.5 * multiple.traces)
    image = snell_image(gather, VelocityFunction([(1.3, 1800)]), LmoSettings(p0=2.5e-4))
    assert slope_velocity(2.5e-4, *peaks(image, 1)) == pytest.approx([1500], rel=0.02)
    assert interpret_foci(auto_foci(image))[0].rms == pytest.approx(1800, rel=0.02)


def test_steep_arrivals_on_coarse_offsets_make_no_false_foci():
    gather = uniform(1500, 0.1, 0.2, 0.3, 1.5, offsets=np.arange(300.0, 3500, 110))
    panel = snell_image(gather, VelocityFunction([(1.5, 1500)]), LmoSettings(p0=2.5e-4)).envelope
    velocities = slope_velocity(2.5e-4, panel.across.values[:, None], panel.down.values)
    assert panel.values[velocities > 2000].max() < 0.1 * panel.values.max()


def test_the_default_p0_draws_no_warning_and_says_what_it_shows():
    gather = layered_gather(LAYERS, OFFSETS[20:60], TIME)
    plan = plan_lmo(gather, rms_function(), LmoSettings())
    assert not plan.cable.holds(expected_foci(rms_function(), plan.p0)[0]).all()
    assert plan.remarks(Unit.METRE) == []
    assert "This p₀ shows" in plan.reach(Unit.METRE)[0]
    assert plan_lmo(gather, rms_function(), LmoSettings(p0=plan.p0)).remarks(Unit.METRE) == []
    assert plan_lmo(gather, rms_function(), LmoSettings(p0=plan.p0 / 4)).remarks(Unit.METRE)


def test_levelling_leaves_noise_dim_where_there_is_no_focus():
    noise = np.random.default_rng(0).standard_normal((OFFSETS.size, TIME.count))
    image = snell_image(Gather(noise, TIME, OFFSETS), WATER)
    assert np.quantile(image.shown_as(SnellDisplay.ENVELOPE, True).values, 0.99) < 0.5
