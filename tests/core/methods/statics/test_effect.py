"""Skipped cycles, and the gain of the statics that are really removed."""

import numpy as np
import pytest

import earths
import moveout
from delayed import with_statics
from moveout import Picks, Processing, Sampling, Session, Statics, VelocityFunction, Work
from moveout.methods.statics.plots import wavelength_plots
from moveout.session.functions import NO_SCAN

pytestmark = pytest.mark.slow

LINE = earths.LAND.recorded(shots=Sampling(0, 50, 30))
PICKS = Picks({1: VelocityFunction(zip(LINE.times, LINE.rms_velocity(LINE.times), strict=True))})


def delayed(path, delays_of):
    survey, added = with_statics(earths.survey_of(LINE), path, delays_of)
    statics = Statics.of(*zip((end.places for end in survey.ends), added, strict=True))
    return Session(survey, Work(Processing(), NO_SCAN, PICKS)), statics


def test_a_static_past_half_a_period_is_reported_and_a_wider_search_finds_it(tmp_path):
    line, true = delayed(tmp_path / "late.sgy", lambda n: 0.035 * (np.arange(n) == n // 2))
    found = line.residual_statics()
    for kind, (y, delays) in enumerate(true.columns):
        ((place,), (remaining,)) = found.skipped.columns[kind]
        assert place == y[delays.argmax()]
        solved = found.total.columns[kind][1][delays.argmax()]
        assert solved + remaining == pytest.approx(0.035, abs=0.006)
    assert "skipped a cycle at 1 shot and 1 receiver" in found.warnings[0]
    assert wavelength_plots(found, line.survey.unit)[0].layer("A skipped cycle").x.size == 2
    assert line.statics_effect().warnings == found.warnings
    assert not line.residual_statics(max_shift=0.05).warnings


def test_the_gain_that_is_quoted_is_that_of_what_is_removed(tmp_path):
    def long_and_short(count):
        index = np.arange(count)
        return 0.008 * np.sin(2 * np.pi * index / 45) + 0.002 * np.sin(2.1 * index)

    line, true = delayed(tmp_path / "late.sgy", long_and_short)
    found, effect = line.residual_statics(), line.statics_effect()
    assert 1 < found.short_gain < found.gain - 0.05
    assert effect.gain == pytest.approx(found.short_gain)
    assert f"{found.short_gain - 1:+.0%}" in found.summary
    assert f"{found.gain - 1:+.0%}" in found.describe(with_long=True)

    before = line.stack()
    line.remove_statics(true)
    effect = line.statics_effect()
    assert np.array_equal(effect.before.values, before.values)
    assert np.array_equal(effect.after.values, line.stack().values)
    clean = moveout.stack(earths.survey_of(LINE), PICKS).values
    assert np.corrcoef(effect.after.values.ravel(), clean.ravel())[0, 1] > 0.99

    wrong_sign = Statics.of(*((y, -delays) for y, delays in true.columns))
    assert "weaken the stack" in line.statics_effect(wrong_sign).warnings[0]
