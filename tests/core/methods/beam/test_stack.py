from dataclasses import replace

import numpy as np
import pytest

import four_layers
from earths import hyperbolas
from moveout import Gather, MoveoutError, Sampling
from moveout.methods.beam.settings import BeamSettings, Trajectory
from moveout.methods.beam.stack import beam_panels, beam_stack, panel_centres, usual_step
from moveout.methods.beam.trajectories import (
    BeamShape,
    implied_hyperbola,
    peak_of_hyperbola,
    trajectory_times,
)
from plain_beams import fading, plain_stack, printed_times

PH, WINDOW = 0.41e-3, 0.044


def awkward_gather(delay):
    """A split spread of irregular offsets with a gap, a repeat, dead traces and both mutes."""
    random = np.random.default_rng(3)
    offsets = np.delete(np.arange(-600, 1300, 50.0), range(26, 30))
    offsets += random.uniform(-15, 15, offsets.size)
    offsets[5] = offsets[4]
    traces = random.standard_normal((offsets.size, 240))
    traces[[2, 17, 18]] = 0
    mute = delay + np.column_stack([np.abs(offsets) / 4100, 0.93 - np.abs(offsets) / 9100])
    return Gather(traces, Sampling(delay, 0.004, 240), offsets, mute)


@pytest.mark.slow
@pytest.mark.parametrize("kind", Trajectory)
@pytest.mark.parametrize(("delay", "late_length"), [(0, 0), (-0.022, 700), (0.3, 150)])
def test_the_stacks_are_the_printed_sums(kind, delay, late_length):
    gather = awkward_gather(delay)
    t, h = gather.time.values, np.abs(gather.offsets)[:, None] / 2
    beam = BeamShape(300, WINDOW, kind, late_length)
    traced = np.where(t < 0.6, np.nan, 1e-6 / (1 + t))
    semblance, mean = beam_panels(gather, PH, beam, traced=traced)
    reach = (300 + ((late_length or 300) - 300) * np.maximum(t, 0) / t[-1]) / 4
    for row in range(0, len(mean.values), 4):
        centre = mean.across.values[row]
        weights = fading(h - centre, reach, usual_step(h[:, 0]))
        expected = plain_stack(gather, printed_times(kind, t, centre, h, PH, traced), weights, 11)
        real = (t > centre * PH) | (kind in (Trajectory.SLANT, Trajectory.PARABOLIC))
        assert semblance.values[row] == pytest.approx(real * expected[0], abs=2e-4)
        assert mean.values[row] == pytest.approx(real * expected[1], abs=5e-4)
    assert semblance.values.max() > 0.3


@pytest.mark.parametrize("kind", Trajectory)
def test_the_drawn_trajectory_is_the_stacked_one(kind):
    h = np.linspace(200, 600, 9)
    expected = printed_times(kind, np.array(0.9), 400, h, PH, np.array(7e-7))
    assert trajectory_times(kind, 0.9, 400, PH, h, 7e-7) == pytest.approx(expected)


def test_a_tangent_gives_back_its_hyperbola():
    assert peak_of_hyperbola(1.0, 2000, 0.6e-3) == pytest.approx((750, 1.25))
    assert implied_hyperbola(1.25, 750, 0.6e-3) == pytest.approx((1.0, 2000))
    assert np.isnan(peak_of_hyperbola(1.0, 2000, 1e-3)).all()
    assert implied_hyperbola(0.4, 750, 0.6e-3) is implied_hyperbola(1, 0, 0.6e-3) is None


@pytest.mark.parametrize("offsets", [np.arange(25, 1001, 25.0), np.arange(-1000, 300, 25.0)])
def test_a_peak_at_the_end_of_the_cable_keeps_its_height_and_place(offsets):
    gather = hyperbolas((0.6, 2000), offsets=offsets)
    time = np.hypot(0.6, 1000 / 2000)
    panel, _ = beam_panels(gather, 4 * 500 / (2000**2 * time), BeamShape(500, WINDOW))
    along = np.hypot(0.6, panel.across.values / 1000)
    profile = [row[gather.time.nearest(at)] for row, at in zip(panel.values, along, strict=True)]
    assert panel.across.values[np.argmax(profile)] == pytest.approx(500, abs=12.5)
    assert max(profile) > 0.98


@pytest.mark.parametrize("scale", [1e-25, 1e25])
def test_the_scale_of_the_samples_changes_only_the_linear_stack(scale):
    gather, beam = awkward_gather(0), BeamShape(300, WINDOW)
    scaled = replace(gather, traces=scale * gather.traces)
    results = (beam_panels(one, PH, beam) for one in (gather, scaled))
    for plain, other, factor in zip(*results, (1, scale), strict=True):
        assert np.abs(other.values / factor - plain.values).max() < 1e-4


@pytest.mark.parametrize("kind", [Trajectory.HYPERBOLIC, Trajectory.PARABOLIC])
@pytest.mark.parametrize("offsets", [[0.0], [0, 0, 0, 0], [100, 200], [0, 1e-9, 50, 100]])
def test_gathers_with_no_spread_give_finite_panels(kind, offsets):
    for level in (0, 1):
        gather = Gather(np.full((len(offsets), 5), level), Sampling(0, 0.004, 5), offsets)
        for panel in beam_panels(gather, PH, BeamShape(300, 9, kind)):
            assert np.isfinite(panel.values).all()


def test_the_step_between_traces_ignores_repeats_and_gaps():
    regular = np.arange(0, 1000, 50.0)
    assert usual_step(np.repeat(regular, 5)) == 50
    assert usual_step(np.append(regular, regular + 0.5)) == 49.5
    assert usual_step(np.append(regular, regular + 3000)) == 50
    centres = panel_centres(hyperbolas((0.5, 2000), offsets=regular))
    assert np.isin(regular / 2, centres.round(6)).all()


def test_nonsense_is_refused():
    gather, beam = awkward_gather(0), BeamShape(300, WINDOW)
    spoiled = replace(gather, traces=gather.traces * np.nan)
    for attempt, words in (
        (lambda: beam_panels(gather, -PH, beam), "p_h"),
        (lambda: beam_panels(gather, PH, beam, half_offsets=[-1]), "half-offsets"),
        (lambda: beam_panels(gather, PH, replace(beam, trajectory=Trajectory.RAYS)), "curvature"),
        (lambda: beam_panels(spoiled, PH, beam), "NaN"),
        (lambda: BeamShape(0, WINDOW), "length"),
        (lambda: BeamSettings(py=np.nan), "pᵧ"),
    ):
        with pytest.raises(MoveoutError, match=words):
            attempt()


def test_settings_follow_a_change_of_unit():
    settings = BeamSettings(2e-4, -1e-4, Trajectory.SLANT, 100, 200, 50)
    assert settings.scaled(2) == BeamSettings(1e-4, -5e-5, Trajectory.SLANT, 200, 400, 100)
    assert BeamSettings().scaled(2) == BeamSettings()


def test_a_slope_is_enough_to_find_where_a_reflection_has_it():
    gather = four_layers.gather()
    panel = beam_stack(gather, 6e-4).linear
    half_offset, time = peak_of_hyperbola(800 / 1500, 1500, 6e-4)
    strongest = np.abs(panel.values[:, panel.down.nearest(time)]).argmax()
    assert panel.across.values[strongest] == pytest.approx(half_offset, abs=13)
    with pytest.raises(MoveoutError, match="one of 'slant'"):
        beam_stack(gather, 6e-4, trajectory="rays")
