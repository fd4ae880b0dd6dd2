"""Deconvolution, the amplitude spectrum, offset bins, and noticing corrected gathers."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from earths import OFFSETS, SHORT, TIME, hyperbolas, survey_of
from moveout import (
    Gather,
    ImportOptions,
    MoveoutError,
    Pick,
    Picks,
    Processing,
    Sampling,
    nmo,
    open_survey,
    prepare,
)
from moveout.earth.mute import NmoTimes
from moveout.files.seismic.options import Spread
from moveout.methods.conditioning.already_corrected import corrected_warnings, is_flat
from moveout.methods.conditioning.deconvolution import deconvolve
from moveout.methods.conditioning.frequencies import amplitude_spectrum
from moveout.methods.conditioning.offset_bins import bin_offsets
from multiples import decibels
from seismic_files import opened_line, shot_line

LONG = Sampling(0, 0.004, 3000)
REFLECTIVITY = np.random.default_rng(0).standard_normal((4, LONG.count))


def test_predictive_deconvolution_removes_water_layer_ringing_and_keeps_the_wavelet():
    wanted = signal.lfilter([1, 0.9, -0.3, -0.4], 1, REFLECTIVITY) * np.exp(-LONG.values / 4)
    ringing = signal.lfilter([1], np.r_[1, np.zeros(24), 0.6], wanted)
    found = deconvolve(ringing.astype("f4"), LONG, gap=0.08, length=0.04)
    assert decibels(found - wanted, ringing - wanted) < -15


def test_a_gap_of_one_sample_makes_a_minimum_phase_wavelet_a_spike():
    traces = signal.lfilter([1], [1, -1.2, 0.6], REFLECTIVITY).astype("f4")
    traces[0], traces[1, :100] = 0, 0
    found = deconvolve(traces, LONG, gap=0, length=0.04)
    assert decibels(found[2:] - REFLECTIVITY[2:], REFLECTIVITY[2:]) < -15
    assert not found[traces == 0].any()
    with pytest.raises(MoveoutError, match="over half of the record"):
        deconvolve(traces, LONG, gap=3, length=4)


def test_the_amplitude_spectrum_is_a_rickers_and_shows_the_band_pass():
    gather = hyperbolas((0.9, 3000), frequency=30)
    found = amplitude_spectrum(gather, Processing(high_cut=50, agc=0.1))
    inside = (found.frequencies > 12) & (found.frequencies < 60)
    squares = (found.frequencies[inside] / 30) ** 2
    assert found.recorded[inside] == pytest.approx(
        20 * np.log10(squares * np.exp(1 - squares)), abs=1
    )
    assert np.interp(50, found.frequencies, found.filtered - found.recorded) == pytest.approx(
        -6, abs=0.5
    )


def test_offset_bins_average_only_what_is_live():
    traces = np.outer([1, 3, 0, 5, 7], np.ones(TIME.count))
    traces[1, :10] = 0
    binned = bin_offsets(Gather(traces, TIME, np.array([90.0, 120, 140, 260, -90])), 100)
    assert binned.offsets.tolist() == [-90, 105, 260]
    assert binned.traces[:, [0, 10]].tolist() == [[7, 7], [1, 2], [5, 5]]


def test_only_supergathers_are_binned():
    survey, processing = survey_of(SHORT), Processing(supergather=5, offset_bin=20)
    merged, binned = survey.gather(45, 5), prepare(survey, 45, processing)
    assert binned.offsets == pytest.approx(np.unique(merged.offsets))
    nearest = merged.traces[merged.offsets == merged.offsets[0]]
    assert len(nearest) > 1
    assert binned.traces[0] == pytest.approx(nearest.mean(axis=0), abs=1e-6)
    alone = prepare(survey, 45, replace(processing, supergather=1, offset_bin=500))
    assert np.array_equal(alone.traces, survey.gather(45).traces)


def test_a_point_of_the_nmo_gather_goes_to_its_recorded_time_and_back():
    times = NmoTimes(Picks({1: [Pick(0.4, 1500), Pick(1.2, 2500)]}), 1, TIME)
    offsets, corrected = np.array([0.0, -900, 1500]), np.array([0.3, 0.8, 1.2])
    recorded = times.recorded(offsets, corrected)
    assert recorded == pytest.approx(np.hypot(corrected, offsets / [1500, 2000, 2500]))
    assert times.corrected(offsets, recorded) == pytest.approx(corrected, abs=1e-4)


def test_flat_reflections_are_noticed_but_not_hum_bias_or_short_offsets():
    events = (0.4, 2000), (0.6, 2200), (0.8, 2400), (1.3, 2800)
    gather = hyperbolas(*events, noise=0.1)
    corrected = nmo(gather, np.interp(TIME.values, *zip(*events, strict=True)))
    assert is_flat(corrected)
    assert not is_flat(gather)
    hum = 0.5 + 0.4 * np.sin(2 * np.pi * 50 * TIME.values) + 20 * (TIME.values < 0.01)
    assert not is_flat(replace(gather, traces=gather.traces + hum))
    assert not is_flat(hyperbolas(*events, noise=0.1, offsets=OFFSETS / 20))
    assert not is_flat(replace(gather, offsets=OFFSETS / 0.3048))
    assert not is_flat(replace(gather, traces=np.ones_like(gather.traces)))


def test_a_line_with_no_sample_interval_gets_no_verdict(tmp_path):
    survey = opened_line(tmp_path, shot_line() | {"interval": 0}, {"interval": 0})
    assert corrected_warnings(survey, Processing()) == ()


def test_of_the_shared_lines_only_the_corrected_one_gets_the_warning(shared):
    def survey_in(path):
        spread = Spread(2605, -25, 0) if "yilmaz" in path.name else None
        return open_survey(path, ImportOptions(spread=spread))

    paths = [path for kind in ("field", "modelled") for path in (shared / kind).glob("*.s[gu]*")]
    warned = [one for one in map(survey_in, paths) if corrected_warnings(one, Processing())]
    assert [one.name for one in warned] == ["gom_cdp_nmo.su"]
    assert not corrected_warnings(warned[0], Processing(undo_nmo=Picks({1: [(2, 1500)]})))
