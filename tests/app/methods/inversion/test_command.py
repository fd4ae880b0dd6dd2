import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import segyio

import moveout

pytestmark = pytest.mark.slow

TIMES = "--time 0.5 --time 0.9"
FOOT = 0.3048
BOTH = pytest.mark.parametrize("method", ["", "--linear"])


def test_horizons_lists_time_slowness_and_quality_at_every_cmp(run, rows, with_horizons):
    run("horizons", with_horizons, "-o x.csv")
    table = rows("x.csv")
    assert len(table) == 2 * 94
    at_20 = [row for row in table if row["cmp"] == "20"]
    assert [float(row["time_s"]) for row in at_20] == pytest.approx([0.5, 0.9], abs=0.002)
    assert [float(row["slowness_s_m"]) for row in at_20] == pytest.approx([1 / 2000] * 2, rel=0.01)
    assert all(float(row["quality"]) > 0.5 for row in at_20)


@BOTH
def test_horizons_chain_into_the_same_model_as_times_give(run, segy, with_horizons, method):
    run("horizons", with_horizons, "-o x.csv")
    run("invert", segy, method, "--horizons x.csv -o chained.npz")
    run("invert", segy, method, TIMES, "-o direct.npz")
    model = np.load("direct.npz")
    assert np.load("chained.npz")["dw"] == pytest.approx(model["dw"], abs=1e-10)
    assert model["dw"].shape == model["velocity"].shape == (model["z"].size, model["y"].size)
    assert model["y"][model["dw"].max(axis=0).argmax()] == pytest.approx(1450, abs=100)
    assert np.median(model["velocity"]) == pytest.approx(2000, rel=0.02)
    residual = model["weight"] * (model["observed"] - model["predicted"])
    norms = np.linalg.norm([residual, model["weight"] * model["observed"]], axis=1)
    assert model["misfit"] == pytest.approx(norms[0] / norms[1])


@pytest.mark.parametrize("command", ["invert", "model --velocity anomaly"])
def test_horizons_that_a_project_saved_outdated_are_picked_again(run, with_horizons, command):
    saved = moveout.load_project(with_horizons)
    work = replace(saved.work, processing=replace(saved.work.processing, offset_max=800))
    moveout.save_project("changed.moveout", replace(saved, work=work))
    assert moveout.load_project("changed.moveout").work.outdated_horizons == list(work.horizons)
    assert "picked again" not in run(command, with_horizons, "-o before.npz").err
    assert "picked again" in run(command, "changed.moveout -o after.npz").err
    run("invert", with_horizons, "--offset-max 800 -o flagged.npz")
    before, after, flagged = (
        np.load(f"{x}.npz")["velocity"] for x in ("before", "after", "flagged")
    )
    assert np.array_equal(after, flagged)
    assert not np.array_equal(after, before)


def test_inversion_flags_shape_the_model(run, with_horizons):
    said = run("invert", with_horizons, "--layers 6 --cutoff 900 -o light.npz").err
    run("invert", with_horizons, "--layers 6 --cutoff 900 --damping 0.9 -o heavy.npz")
    light, heavy = np.load("light.npz"), np.load("heavy.npz")
    assert light["z"].size == 6
    assert "a cut-off of 900 m" in said
    assert np.linalg.norm(heavy["dw"]) < 0.7 * np.linalg.norm(light["dw"])


def test_with_no_output_invert_only_reports(run, with_horizons, tmp_path):
    assert "The strongest anomaly is +" in run("invert", with_horizons).out
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("method", "likeness"), [("", 0.85), ("--linear", 0.70)])
def test_the_gas_seep_is_recovered_with_no_settings(run, shared, method, likeness):
    times = "--time 0.5 --time 0.9 --time 1.35 --time 1.69"
    run("invert", shared / "modelled/gas-seep.sgy", method, times, "-o x.npz")
    model = np.load("x.npz")
    (pocket,) = json.loads((shared / "modelled/gas-seep.json").read_text())["anomalies"]
    y, z = model["y"] / FOOT + 50, model["z"][:, None] / FOOT
    across, down = (y - pocket["y"]) / pocket["sigma_y"], (z - pocket["z"]) / pocket["sigma_z"]
    truth = np.exp(-0.5 * (across**2 + down**2))
    assert np.corrcoef(truth.ravel(), model["dw"].ravel())[0, 1] >= likeness
    assert abs(y[model["dw"].max(axis=0).argmax()] - pocket["y"]) <= 300
    residual = model["observed"] - model["predicted"]
    assert np.linalg.norm(residual) <= 0.2 * np.linalg.norm(model["observed"])


def test_a_raw_land_line_runs_through_and_its_poor_picks_are_named(run, shared):
    said = run("invert --time 0.9 --time 2.08 -o x.npz", shared / "field/east_texas.sgy").err
    assert "too poor to trust" in said
    assert np.isfinite(np.load("x.npz")["velocity"]).all()


def test_focus_strengthens_the_pocket_and_states_its_assumption(run, with_horizons):
    run("invert", with_horizons, "--linear -o damped.npz")
    assert "compact" in run("invert", with_horizons, "--linear --focus -o focused.npz").err
    assert np.load("focused.npz")["dw"].max() > 1.2 * np.load("damped.npz")["dw"].max()


def test_every_switch_reaches_the_inversion(run, with_horizons):
    switches = "--smooth --zero-offset --constant-background --effective-cable --omit H1"
    said = run("invert", with_horizons, switches, "-o x.npz").err
    assert "from H2, smoothed, with zero-offset times, in a constant background, by the" in said
    model = np.load("x.npz")
    assert list(model["horizon_names"]) == ["H2"]
    assert model["observed_time"].shape == model["observed"].shape


def test_qc_is_stored_beside_the_model_and_drawn(run, with_horizons):
    checks = "--linear --qc --checkerboard 400 --spike 1200,100"
    said = run("invert", with_horizons, checks, "-o x.npz").err
    model = np.load("x.npz")
    for name in ("resolution", "unresolved", "standard_error", "checkerboard_recovered", "spike"):
        assert model[name].shape == model["dw"].shape
    saved = moveout.load_project(with_horizons)
    work = saved.work
    library = moveout.invert(saved.open_survey(), work.horizons, work.inversion, work.processing)
    np.testing.assert_allclose(model["standard_error"], library.standard_error().values.T, 1e-4)
    assert model["standard_error"].min() > 0
    assert model["y"][model["spike_recovered"][1].argmax()] == pytest.approx(1200, abs=50)
    assert (np.diff(model["l_curve_misfit"]) > 0).all()
    assert f"--damping {model['suggested_damping']:g}" in said
    run("invert", with_horizons, checks, "-o x.svg")
    assert "Standard error" in Path("x.svg").read_text("utf-8")


def test_a_dip_is_overridden_by_name(run, rows, with_horizons):
    assert "H1 0.0°, H2 -4.0°" in run("invert", with_horizons, "--dip H1=0 --dip H2=-4").err
    run("horizons", with_horizons, "--dip H2=-4 -o x.csv")
    assert float(rows("x.csv")[-1]["dip_degrees"]) == pytest.approx(-4)


@pytest.mark.parametrize(
    ("flags", "way_out"),
    [
        ("--omit H9", "one of H1, H2"),
        ("--omit H1 --omit H2", "at least one"),
        ("--dip H9=3", "one of H1, H2"),
        ("--dip H1=80", "H2=-5"),
        ("--spike 100", "3000,200"),
        ("--spike 100,5000", "outside the model"),
        ("--checkerboard -1", "Widen"),
        ("--no-linear --layers 4 --dip H1=2", "single step has --layers, --dip"),
    ],
)
def test_impossible_options_are_refused(refusal, with_horizons, flags, way_out):
    assert way_out in refusal("invert", with_horizons, flags, "-o x.npz")


@BOTH
def test_the_model_is_written_as_velocity_in_depth(run, with_horizons, method):
    run("invert", with_horizons, method, "-o x.sgy")
    with segyio.open("x.sgy", ignore_geometry=True) as file:
        assert np.median(file.trace.raw[:]) == pytest.approx(2000, rel=0.02)


def test_a_bare_line_goes_to_a_model_with_every_key_of_the_single_step(run, segy, with_horizons):
    checks = "--qc --checkerboard 0 --spike 1200,100"
    said = run("invert", segy, checks, "-o iterated.npz")
    run("invert", with_horizons, checks, "--linear -o linear.npz")
    model = np.load("iterated.npz")
    assert {*np.load("linear.npz")} < {*model}
    assert model["horizon_depth"][:, 40] - model["datum"] == pytest.approx([500, 900], abs=10)
    assert model["depth_error"].shape == model["horizon_depth"].shape == (2, model["y"].size)
    for name in ("velocity_error", "resolution", "standard_error", "spike_recovered"):
        assert model[name].shape == model["dw"].shape
    assert said.out.startswith(f"Verdict: {str(model['verdict']).upper()}")


def test_the_single_step_says_what_it_assumes_and_can_be_switched_off(run, with_horizons):
    said = run("invert", with_horizons, "--linear")
    assert "plane reflectors" in said.err
    assert "Trust" not in said.err
    line = moveout.open(with_horizons)
    line.set("inversion", layers=6)
    line.save("layered.moveout")
    assert "Verdict" not in run("invert layered.moveout").out
    assert "Verdict" in run("invert layered.moveout --no-linear").out


def test_depths_are_exported_with_map_coordinates_and_errors(run, refusal, rows, with_horizons):
    assert "--linear" in refusal("invert", with_horizons, "--linear -o x.csv")
    run("invert", with_horizons, "-o x.csv")
    table = [row for row in rows("x.csv") if row["cmp"] == "40"]
    assert [row["horizon"] for row in table] == ["H1", "H2"]
    for row, depth in zip(table, (500, 900), strict=True):
        assert [float(row[key]) for key in ("x_m", "y_m", "distance_m")] == [1000, 0, 975]
        assert abs(float(row["depth_m"]) - depth) < 3 * float(row["depth_error_m"]) < 0.1 * depth
        assert float(row["elevation_m"]) == -float(row["depth_m"])


def test_a_failing_model_says_so_first_and_wherever_it_is_used(run, with_horizons):
    line = moveout.open(with_horizons)
    top, deep = line.horizons
    line.horizons = top, deep.redrawing(deep.cmps, 1.15 * deep.slowness)
    line.keep("bad", "anomaly")
    line.save("bad.moveout")
    verdict, *reasons, _ = run("invert bad.moveout -o bad.npz").out.splitlines()
    assert verdict.startswith("Verdict: FAIL")
    assert [one.partition(": ")[2] for one in reasons] == list(np.load("bad.npz")["reasons"])
    assert reasons[0].startswith("Fail: H2, CMPs ")
    run("invert bad.moveout -o bad.svg")
    assert all(
        words in Path("bad.svg").read_text("utf-8") for words in (verdict, "Vertical exaggeration")
    )
    for model in ("anomaly", "bad", "bad.npz"):
        assert "“fail”" in run("model bad.moveout -o v.npz --velocity", model).err
    kept = moveout.open("bad.moveout").catalogue["bad"]
    assert (kept.verdict, len(kept.reflectors[0].y) > 2) == ("fail", True)
    assert "“fail”" in moveout.read_anomaly("bad.npz", line.survey)[1][0]
    assert not any("“fail”" in note for note in line.notes)
    line.correct()
    assert any("“fail”" in note for note in line.notes)
