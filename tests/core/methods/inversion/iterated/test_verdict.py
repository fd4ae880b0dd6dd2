from dataclasses import replace

import numpy as np
import pytest

import earths
from moveout.earth.shapes import Anomaly
from moveout.methods.inversion.iterated import fit
from scores import modelled_line

pytestmark = pytest.mark.slow

RANKS = "pass", "caution", "fail"


@pytest.fixture
def line():
    return modelled_line(earths.LAND.over(earths.SLOW_POCKET))


def edit(line, k, **changes):
    line.horizons = [replace(o, **changes) if j == k else o for j, o in enumerate(line.horizons)]


def reason(line, check):
    found = [one for one in line.invert().reasons if one.check == check]
    assert found, line.invert()
    assert found[0].text.startswith(f"{found[0].horizon}, CMPs {found[0].cmps[0]}–")
    assert "\n" not in found[0].text
    return found[0]


@pytest.mark.parametrize("k", [1, 2, 3])
def test_a_horizon_that_is_too_slow_is_named(line, k):
    edit(line, k, slowness=1.08 * line.horizons[k].slowness)
    assert reason(line, "multiple").horizon == f"H{k + 1}"


def test_a_horizon_that_strays_onto_a_multiple_fails_there(line):
    last = line.horizons[-1]
    edit(line, 3, slowness=last.slowness * (1 + 0.08 * (last.cmps > 170)))
    assert line.invert().verdict == "fail"
    assert any(one.horizon == "H4" and one.cmps[0] > 120 for one in line.invert().reasons)


def test_the_multiple_of_the_only_other_horizon_is_known_by_its_time(line):
    top = line.horizons[0]
    line.horizons = [top, replace(top, name="H2", times=2 * top.times)]
    assert "multiple of H1" in reason(line, "multiple").text


@pytest.mark.parametrize("step", [0.04, -0.04, 0.08])
def test_a_leg_jump_is_placed(line, step):
    third = line.horizons[2]
    edit(line, 2, times=third.times + step * (third.cmps > 80))
    found = reason(line, "leg jump")
    assert found.horizon == "H3"
    assert 70 < found.cmps[0] <= 80 < found.cmps[1] < 90


def test_a_fault_through_several_horizons_is_no_leg_jump(line):
    for k, one in enumerate(line.horizons):
        edit(line, k, times=one.times + 0.04 * (one.cmps > 60 + 6 * k))
    assert "leg jump" not in [one.check for one in line.invert().reasons]


def test_one_reflector_alone_does_not_pass(line):
    line.horizons = line.horizons[2:3]
    assert reason(line, "one reflector").horizon == "H3"


def test_too_few_picks_do_not_pass(line):
    line.horizons = [one.excluding(0, 120).excluding(140, np.inf) for one in line.horizons]
    assert reason(line, "few picks").cmps == (121, 139)


def test_a_stretch_without_picks_does_not_pass(line):
    line.horizons = [one.excluding(110, np.inf) for one in line.horizons]
    assert reason(line, "unpicked").cmps[0] < 125


def test_an_anomaly_at_the_end_of_the_line_does_not_pass():
    line = modelled_line(earths.LAND.over(Anomaly(150, 200, 250, 90, 5e-5)))
    assert reason(line, "unpicked").cmps[1] < 30


def test_an_iteration_that_is_cut_short_does_not_pass(line, monkeypatch):
    monkeypatch.setattr(fit, "LOOSENESS", [200.0] * len(fit.LOOSENESS))
    edit(line, 0, name="Top")  # So that no cached iteration serves.
    assert reason(line, "convergence")


@pytest.mark.parametrize("settings", [{"damping": 0.005}, {"damping": 0.6}, {"focus": True}])
def test_no_setting_takes_a_reason_away_or_narrows_an_error_bar(line, settings):
    edit(line, 2, slowness=1.08 * line.horizons[2].slowness)
    standard = line.invert()
    line.set("inversion", **settings)
    other = line.invert()
    assert set(standard.reasons) <= set(other.reasons)
    assert RANKS.index(other.verdict) >= RANKS.index(standard.verdict) > 0
    assert np.array_equal(other.horizons[2].error, standard.horizons[2].error)
    assert not np.array_equal(other.earth.anomaly, standard.earth.anomaly)


def test_leaving_a_horizon_out_does_not_hide_its_conflict(line):
    line.set("inversion", omitted=("H3",))
    assert line.invert().verdict == "pass"
    edit(line, 2, slowness=1.08 * line.horizons[2].slowness)
    found = line.invert()
    assert [one.name for one in found.horizons] == ["H1", "H2", "H4"]
    assert found.verdict == "caution"
    assert (found.reasons[0].check, found.reasons[0].horizon) == ("left out", "H3")
