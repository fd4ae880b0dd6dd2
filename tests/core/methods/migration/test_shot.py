import math
from dataclasses import replace

import numpy as np
import pytest

from imaged_lines import plain_sum
from moveout import Gather, MoveoutError, Sampling, Unit
from moveout.base.attributes import envelope
from moveout.earth.depth import depth_panel
from moveout.earth.model import EarthModel
from moveout.earth.rays.tables import traveltime_tables
from moveout.methods.migration.operator import design_operator
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.migration.shot import shot_image
from moveout.methods.migration.traces import receiver_widths
from point_source import FOOT, TIME, flat_layers, invert_gather, peaks, reflection, ricker, uniform

pytestmark = pytest.mark.slow

OFFSETS = np.arange(-1800, 1801, 24.0)
BROAD = ImagingSettings(
    depth=1800, depth_step=2, low_cut=0.1, low_pass=1, high_pass=80, high_cut=100
)
OPEN = replace(BROAD, dip_limit=math.pi / 2, angle_limit=math.pi / 2, taper=0, aperture=1800)


def spike(offset, time, others=(24,)):
    """One wavelet, beside traces too faint to matter that set the receivers' spacing."""
    sizes = np.array([1] + [1e-9] * len(others))[:, None]
    return Gather(sizes * ricker(TIME.values - time), TIME, offset + np.array([0, *others]))


def image_of(gather, settings, velocity=3000):
    columns, cable = Sampling(-1400.0, 20.0, 141), np.abs(gather.offsets).max()
    operator = design_operator(uniform(velocity), settings, gather, columns, cable, Unit.METRE)
    return shot_image(operator, gather, 0)


def test_one_trace_is_spread_with_the_constant_velocity_weight():
    image = image_of(spike(600, 0.9), replace(OPEN, anti_alias=False))
    y, z = np.meshgrid(image.beta.across.values, image.beta.down.values[100:], indexing="ij")
    r_s, r_r = np.hypot(y, z), np.hypot(y - 600, z)
    weight = np.sqrt(8 * np.pi) * z / r_r * np.sqrt(r_s * (r_s + r_r) / (3000 * r_r))
    times = np.arange(8192) * 0.00025
    half_derivative = np.sqrt(2 * np.pi * np.fft.rfftfreq(8192, 0.00025)) * np.exp(-0.25j * np.pi)
    data = np.fft.irfft(np.fft.rfft(ricker(times - 0.9)) * half_derivative)
    beta1 = 24 * weight * np.interp((r_s + r_r) / 3000, times, data)
    cosine = np.sqrt((1 + (y * (y - 600) + z**2) / (r_s * r_r)) / 2)
    for found, true in ((image.beta1, beta1), (image.beta, beta1 * cosine)):
        assert np.linalg.norm(found.values[:, 100:] - true) < 0.03 * np.linalg.norm(true)
        assert np.vdot(found.values[:, 100:], true) == pytest.approx(np.vdot(true, true), rel=0.003)


def test_a_flat_reflector_comes_back_with_its_depth_coefficient_and_angle():
    offsets, c, depth = FOOT * np.arange(-6000, 6001, 80), 11750 * FOOT, 2700 * FOOT
    settings = replace(BROAD, depth=1000, depth_step=0.5, aperture=3000)
    image = invert_gather(reflection(offsets, [c], [depth], 0.2), 0, uniform(c), settings)
    y, z, beta1 = peaks(image.beta1, 1600 * FOOT)
    assert z == pytest.approx(depth, abs=5 * FOOT)
    assert beta1[np.abs(y) < 1200 * FOOT] == pytest.approx(0.2, rel=0.015)
    assert beta1 == pytest.approx(0.2, rel=0.08)  # Further out, the spread's end leaves a ripple.
    angles = np.arccos(np.minimum(peaks(image.beta, 1600 * FOOT)[2] / beta1, 1))
    assert angles == pytest.approx(np.arctan(np.abs(y) / depth), abs=math.radians(3))


def test_the_loss_in_crossing_an_interface_is_restored():
    """Without that, the coefficient would come back 15 % short."""
    gather = reflection(OFFSETS, [2000, 4500], [600, 900], 0.2)
    image = invert_gather(gather, 0, flat_layers([2000, 4500], [600]), BROAD)
    _, z, beta1 = peaks(image.beta1, 400)
    assert z == pytest.approx(1500, abs=3)
    assert beta1 == pytest.approx(0.2, rel=0.04)


def test_amplitudes_survive_gaps_dead_traces_a_late_start_and_any_scale():
    rng = np.random.default_rng(1)
    offsets = np.delete(OFFSETS + rng.uniform(-5, 5, OFFSETS.size), [40, 70, 77]) / 100
    gather = reflection(offsets, [300], [9], 0.2, Sampling(0.02, 0.0004, 400), peak=250)
    gather = replace(gather, traces=gather.traces * (np.arange(offsets.size) != 60)[:, None])
    image = invert_gather(gather, 0, uniform(300), ImagingSettings(depth_step=0.01))
    _, z, beta1 = peaks(image.beta1, 4)
    assert z == pytest.approx(9, abs=0.03)
    assert beta1 == pytest.approx(0.2, rel=0.06)


def test_the_tuned_sum_agrees_with_a_plain_one():
    y, z = np.linspace(-2000, 2000, 81), np.linspace(0, 1500, 61)
    lens = np.exp(-((y[:, None] - 200) ** 2) / 300**2 - (z - 400) ** 2 / 200**2)
    velocity = EarthModel.from_panel(
        depth_panel(2200 + 0.6 * z + 0.1 * y[:, None] - 300 * lens, y, z)
    )
    arrivals = np.random.default_rng(2).uniform(0.35, 1.1, (4, 12, 1))
    gather = Gather(ricker(TIME.values - arrivals).sum(axis=0), TIME, 100 + 50 * np.arange(12))
    settings = replace(BROAD, depth=1400, depth_step=6, anti_alias=False, mute_direct=False)
    columns = Sampling(-700.0, 20.0, 91)
    operator = design_operator(velocity, settings, gather, columns, 650, Unit.METRE)
    tuned, tables = (
        shot_image(operator, gather, 13),
        traveltime_tables(velocity, operator.layout, 13, 663),
    )
    for found, is_oblique in ((tuned.beta, True), (tuned.beta1, False)):
        plain = plain_sum(operator, tables, gather, 13, is_oblique)
        assert np.linalg.norm(found.values - plain) < 0.035 * np.linalg.norm(plain)


def test_the_aperture_and_the_dip_limit_each_cut_the_smile_and_the_taper_softens_the_cut():
    def strength(**changes):
        image = image_of(spike(0, 0.8), replace(OPEN, **changes)).beta
        return lambda y: np.interp(y, image.across.values, envelope(image.values).max(axis=1), 0, 0)

    whole = strength()
    for limit in ({"aperture": 600}, {"dip_limit": math.radians(30)}):
        sharp, soft = strength(**limit), strength(**limit, taper=0.5)
        assert sharp([0, 540, 660]) / whole([0, 540, 660]) == pytest.approx([1, 1, 0], abs=0.02)
        assert soft([280, 450, 660]) / whole([280, 450, 660]) == pytest.approx(
            [1, 0.5, 0], abs=0.06
        )


def test_the_angle_limit_mutes_wide_reflections():
    gather = reflection(OFFSETS, [3000], [600], 0.2)
    image = invert_gather(
        gather, 0, uniform(3000), replace(BROAD, depth=700, angle_limit=math.radians(35))
    )
    at = image.beta1.values[:, 300]
    assert at[image.beta1.across.nearest(0)] == pytest.approx(0.2, rel=0.05)
    assert abs(at[image.beta1.across.nearest(750)]) < 0.01


def test_anti_aliasing_removes_the_noise_of_sparse_receivers_and_spares_the_reflector():
    gather = reflection(OFFSETS[::4], [2000], [1000], 0.2)
    with_it, without = (
        invert_gather(gather, 0, uniform(2000), replace(OPEN, depth=1100, anti_alias=is_on)).beta1
        for is_on in (True, False)
    )
    noise = [np.linalg.norm(image.values[25:50, 100:400]) for image in (with_it, without)]
    assert noise[0] < 0.5 * noise[1]
    assert peaks(with_it, 100)[2].mean() == pytest.approx(0.2, rel=0.05)


def test_the_direct_wave_is_muted():
    gather = Gather(ricker(TIME.values - np.abs(OFFSETS)[:, None] / 3000), TIME, OFFSETS)
    muted, raw = (image_of(gather, replace(OPEN, mute_direct=is_on)) for is_on in (True, False))
    assert np.abs(muted.beta.values).max() < 0.002 * np.abs(raw.beta.values).max()


def test_the_band_is_a_trapezoid():
    def spectrum(settings):
        image = image_of(spike(0, 0.8), replace(settings, anti_alias=False)).beta1
        return np.abs(np.fft.rfft(image.values[image.across.nearest(0)], 1500))  # Every 0.5 Hz.

    band = replace(BROAD, low_cut=10, low_pass=20, high_pass=30, high_cut=50)
    at = 2 * np.array([7, 15, 25, 45, 55])
    assert spectrum(band)[at] / spectrum(BROAD)[at] == pytest.approx([0, 0.5, 1, 0.25, 0], abs=0.03)


def test_each_trace_stands_for_its_share_of_the_line():
    widths = receiver_widths(np.array([0, 10, 20, 20, 40, 50, 500, 510.0]), 5)
    assert widths == pytest.approx([10, 10, 7.5, 7.5, 15, 15, 15, 10])


@pytest.mark.parametrize("given", [{}, {"high_cut": 4}, {"low_cut": 70}, {"high_pass": 500}])
def test_open_corners_rise_whatever_is_given(given):
    band = invert_gather(spike(0, 0.8), 0, uniform(3000), ImagingSettings(**given)).band
    assert 0 < band.low_cut < band.low_pass <= band.high_pass <= band.high_cut <= 125


@pytest.mark.parametrize(
    ("velocity", "given", "message"),
    [
        (3, {}, "Check its unit"),
        (3000, {"low_cut": 200}, "leave nothing"),
        (3000, {"depth_step": 9000}, "larger than the depth"),
        (3000, {"depth_step": 1e-7}, "too large"),
        (3000, {"depth": 1e12}, "record reaches"),
        (3000, {"smoothing": 1e5}, "smoothing is longer"),
        (3000, {"distance_step": 1e-7}, "too large"),
        (3000, {"depth_step": 0.05, "table_megabytes": 1}, "more memory"),
    ],
)
def test_what_cannot_be_imaged_is_refused(velocity, given, message):
    with pytest.raises(MoveoutError, match=message):
        invert_gather(spike(0, 0.8), 0, uniform(velocity), ImagingSettings(**given))
