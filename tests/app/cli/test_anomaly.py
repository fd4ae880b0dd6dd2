import json

import numpy as np
import pytest

TIMES = "--time 0.5 --time 0.9"
FOOT = 0.3048


def test_horizons_lists_time_slowness_and_quality_at_every_cmp(run, rows, line):
    run("horizons", line, TIMES, "-o x.csv")
    table = rows("x.csv")
    assert len(table) == 2 * 94
    at_20 = [row for row in table if row["cmp"] == "20"]
    assert [float(row["time_s"]) for row in at_20] == pytest.approx([0.5, 0.9], abs=0.002)
    assert [float(row["slowness_s_m"]) for row in at_20] == pytest.approx([1 / 2000] * 2, rel=0.01)
    assert all(float(row["quality"]) > 0.5 for row in at_20)


def test_horizons_chain_into_the_same_model_as_times_give(run, line):
    run("horizons", line, TIMES, "-o x.csv")
    run("invert", line, "--horizons x.csv -o chained.npz")
    run("invert", line, TIMES, "-o direct.npz")
    model = np.load("direct.npz")
    assert np.load("chained.npz")["dw"] == pytest.approx(model["dw"], abs=1e-10)
    assert model["dw"].shape == model["velocity"].shape == (model["z"].size, model["y"].size)
    assert model["y"][model["dw"].max(axis=0).argmax()] == pytest.approx(1450, abs=100)
    assert np.median(model["velocity"]) == pytest.approx(2000, rel=0.02)
    residual = model["weight"] * (model["observed"] - model["predicted"])
    norms = np.linalg.norm([residual, model["weight"] * model["observed"]], axis=1)
    assert model["misfit"] == pytest.approx(norms[0] / norms[1])


def test_inversion_flags_shape_the_model(run, line):
    run("horizons", line, TIMES, "-o x.moveout")
    said = run("invert x.moveout --layers 6 --cutoff 900 -o light.npz").err
    run("invert x.moveout --layers 6 --cutoff 900 --damping 0.9 -o heavy.npz")
    light, heavy = np.load("light.npz"), np.load("heavy.npz")
    assert light["z"].size == 6
    assert "a cut-off of 900 m" in said
    assert np.linalg.norm(heavy["dw"]) < 0.7 * np.linalg.norm(light["dw"])


def test_with_no_output_invert_only_reports(run, line, tmp_path):
    assert "The strongest anomaly is +" in run("invert", line, TIMES).out
    assert not list(tmp_path.iterdir())


def test_the_gas_seep_is_recovered_with_no_settings(run, shared):
    times = "--time 0.5 --time 0.9 --time 1.35 --time 1.69"
    run("invert", shared / "modelled/gas-seep.sgy", times, "-o x.npz")
    model = np.load("x.npz")
    (pocket,) = json.loads((shared / "modelled/gas-seep.json").read_text())["anomalies"]
    y, z = model["y"] / FOOT + 50, model["z"][:, None] / FOOT
    across, down = (y - pocket["y"]) / pocket["sigma_y"], (z - pocket["z"]) / pocket["sigma_z"]
    truth = np.exp(-0.5 * (across**2 + down**2))
    assert np.corrcoef(truth.ravel(), model["dw"].ravel())[0, 1] >= 0.70
    assert abs(y[model["dw"].max(axis=0).argmax()] - pocket["y"]) <= 300
    residual = model["observed"] - model["predicted"]
    assert np.linalg.norm(residual) <= 0.2 * np.linalg.norm(model["observed"])


def test_a_raw_land_line_runs_through_and_its_poor_picks_are_named(run, shared):
    said = run("invert --time 0.9 --time 2.08 -o x.npz", shared / "field/east_texas.sgy").err
    assert "too poor to trust" in said
    assert np.isfinite(np.load("x.npz")["velocity"]).all()
