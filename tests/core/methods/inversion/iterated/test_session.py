from dataclasses import replace

import numpy as np
import pytest

import earths
import moveout
from moveout.methods.inversion.files import read_anomaly, write_anomaly
from moveout.methods.inversion.iterated.jobs import first_update, inversion_iterations
from moveout.methods.inversion.iterated.stretch import last_iteration
from scores import modelled_line, rms

pytestmark = pytest.mark.slow


@pytest.fixture
def line():
    return modelled_line(earths.LAND.over(earths.SLOW_POCKET))


@pytest.mark.parametrize("settings", [{"linear": True}, {"smooth": True}, {"layers": 8}])
def test_the_single_step_is_chosen_by_its_switch_or_by_a_setting_of_its_own(line, settings):
    assert isinstance(line.invert(), moveout.IteratedInversion)
    line.set("inversion", **settings)
    assert isinstance(line.invert(), moveout.Inversion)


def test_the_function_keeps_the_single_step(line):
    found = moveout.invert(line.survey, line.horizons, line.work.inversion, line.work.processing)
    line.set("inversion", linear=True)
    assert np.array_equal(found.model, line.invert().model)


def test_each_iteration_can_be_shown_and_none_passes_before_the_last(line):
    *on_the_way, last = map(line.run, inversion_iterations(line))
    assert last is line.invert()
    assert last.is_final
    assert on_the_way[0].misfit > on_the_way[-1].misfit == pytest.approx(last.misfit, abs=0.01)
    assert {(one.verdict, one.is_final) for one in on_the_way} == {("caution", False)}
    assert on_the_way[0].plot()


def test_a_first_update_moves_towards_the_result_and_leaves_no_trace_in_it(line):
    before, (*others, last) = line.invert(), line.horizons
    cmps = np.arange(50, 91)
    bump = 1 + 0.01 * np.sin(np.pi * (cmps - 50) / 40)
    line.horizons = [*others, last.redrawing(cmps, bump * last.slowness[np.isin(last.cmps, cmps)])]
    look, after = line.run(first_update(line, before)), line.invert()
    apart = [
        rms(one.velocity.values[:, :90] - after.velocity.values[:, :90]) for one in (look, before)
    ]
    assert apart[0] < 0.4 * apart[1]
    fresh = moveout.Session(line.survey, line.work).invert()
    assert np.array_equal(fresh.velocity.values, after.velocity.values)
    assert np.array_equal(fresh.velocity_error.values, after.velocity_error.values)


def test_the_linearisation_predicts_what_rays_give(line):
    _, near, picks, *_ = last_iteration(line.invert())
    y, z = near.earth.y.values[:, None], near.earth.z.values
    changes = {
        "anomaly": 0.004 * np.exp(-(((y - 2000) / 400) ** 2) - ((z - 600) / 200) ** 2),
        "interfaces": 2 * np.sin(y / 500 + np.arange(4)),
    }
    moved = near.rows.residuals - picks.rows(near.earth.changed(changes)).residuals
    for kind in (slice(0, None, 2), slice(1, None, 2)):
        assert rms((near.predict(changes) - moved)[kind]) < 0.02 * rms(moved[kind])


def test_the_result_says_what_it_is_and_serves_as_a_velocity(line):
    found = line.invert()
    assert repr(found).startswith("<Iterated inversion of H1, H2, H3, H4: pass; strongest +5.")
    assert line.depth_model("anomaly") is line.depth_model(found) is found.velocity
    slowness = 1 / line.depth_model("background").values + found.anomaly.values
    assert slowness == pytest.approx(1 / found.velocity.values, rel=1e-5)
    assert found.plot()
    assert found.earth.plot()


def test_its_file_holds_the_depths_the_errors_and_the_verdict(line, tmp_path):
    line.horizons = line.horizons[:1]
    found = line.invert()
    write_anomaly(tmp_path / "model.npz", found)
    stored = np.load(tmp_path / "model.npz")
    assert stored["horizon_depth"].shape == stored["depth_error"].shape == (1, stored["y"].size)
    assert (stored["verdict"], stored["datum"]) == ("caution", 0)
    assert "only reflector" in stored["reasons"][0]
    assert read_anomaly(tmp_path / "model.npz", line.survey)[0].dw == pytest.approx(stored["dw"])


def test_it_says_what_is_lacking(line):
    line.set("inversion", omitted=("H1", "H2", "H3", "H4"))
    with pytest.raises(moveout.MoveoutError, match="Every horizon is switched off"):
        line.invert()
    line.horizons = []
    with pytest.raises(moveout.MoveoutError, match="Follow at least one horizon"):
        line.invert()


@pytest.mark.parametrize(
    "spoil",
    [
        lambda one, random: replace(one, times=random.uniform(0.05, 2, one.cmps.size)),
        lambda one, random: replace(one, slowness=random.uniform(1e-4, 2e-3, one.cmps.size)),
        lambda one, random: replace(one, slowness=one.slowness * random.uniform(0.2, 5)),
        lambda one, random: replace(one, times=np.full(one.cmps.size, 0.002)),
        lambda one, random: one.excluding(0, 99).excluding(103, np.inf),
    ],
)
def test_nonsense_gives_a_finite_model_that_fails(line, spoil):
    random = np.random.default_rng(0)
    line.horizons = [one.excluding(0, 70).excluding(150, np.inf) for one in line.horizons[::2]]
    line.horizons = [spoil(one, random) for one in line.horizons]
    found = line.invert()
    assert found.verdict == "fail"
    assert np.isfinite([found.velocity.values, found.velocity_error.values]).all()
