from pathlib import Path

import numpy as np
import pytest

pytestmark = pytest.mark.slow

TIMES = "--time 0.5 --time 0.9"


def test_with_no_file_it_gives_toldis_example(run):
    assert run("svd -o x.npz").out.startswith("47 singular values")
    found = np.load("x.npz")
    values, harmonics = found["singular_values"], np.round(found["wavenumber"] * 7900)
    ratios = [values[harmonics == n][0] / values[0] for n in range(10)]
    listed = [0.135, 0.098, 0.155, 0.372, 0.615, 0.822, 0.954, 1.000, 0.977, 0.925]
    assert ratios == pytest.approx(listed, abs=0.01)
    assert found["model_vectors"].shape == (47, 10, found["y"].size)
    assert found["data_vectors"] @ found["observed"] == pytest.approx(found["coefficients"])


def test_a_geometry_in_feet_is_written_in_metres(run):
    geometry = "--cable 5000 --near 500 --line-length 20000 --shortest 2000"
    run(
        "svd --unit ft",
        geometry,
        "--reflector 2000 --reflector 5000 --layers 5 --fan R1=10000 -o x.npz",
    )
    found = np.load("x.npz")
    assert found["z"] == pytest.approx(0.3048 * np.arange(500, 5000, 1000))
    assert found["singular_values"].size == 2 * 21
    seen = found["y"][found["fan"][0] != 0] / 0.3048
    assert seen[[0, -1]] == pytest.approx([7500, 12500], abs=80)
    assert not found["fan"][2:].any()


def test_the_written_vectors_rebuild_the_truncated_model(run):
    run("svd --keep 12 --damping 0 --vectors 12 -o x.npz")
    found = np.load("x.npz")
    amounts = (found["coefficients"] / found["singular_values"])[:12]
    assert np.tensordot(amounts, found["model_vectors"], 1) == pytest.approx(found["dw"], abs=1e-11)


def test_on_a_line_its_model_is_that_of_invert(run, segy, with_horizons):
    run("horizons", with_horizons, "-o x.csv")
    run("invert", with_horizons, "--linear --damping 0.1 -o model.npz")
    for source in (
        [with_horizons],
        [segy, TIMES, "--picks", with_horizons],
        [segy, "--horizons x.csv"],
    ):
        run("svd", *source, "--linear --damping 0.1 --spike 1200,200 -o x.npz")
        found = np.load("x.npz")
        assert found["dw"] == pytest.approx(np.load("model.npz")["dw"], abs=1e-10)
    assert found["y"][found["point_spread"].max(axis=0).argmax()] == pytest.approx(1200, abs=50)


def test_a_line_with_no_horizons_gets_those_that_are_found(run, segy, true_picks):
    assert "at 0.5, 0.9 s" in run("svd", segy, "--linear -o x.npz --picks", true_picks).err
    assert np.load("x.npz")["horizon_names"].tolist() == ["H1", "H2"]


def test_the_iterations_keys_rebuild_its_model_and_its_filter(run, with_horizons):
    said = run("svd", with_horizons, "--keep 40 --fan H2=1200 -o x.npz").out
    found = np.load("x.npz")
    values, factors = found["singular_values"], found["filter_factors"]
    assert f"{np.sum(values >= 1)} reach the damping of 0.07" in said
    assert found["horizon_names"].tolist() == ["H1", "H2", "H1 t₀", "H2 t₀"]
    assert found["damping"] * found["largest"] == pytest.approx(1)
    assert factors[:40] == pytest.approx(values[:40] ** 2 / (values[:40] ** 2 + 1))
    weighted = found["weight"] * found["observed"]
    assert found["data_vectors"][:40] @ weighted == pytest.approx(found["coefficients"][:40])
    amounts = (factors * found["coefficients"] / values)[:40]
    built = np.tensordot(amounts, found["model_vectors"][:40], 1)
    assert built == pytest.approx(found["dw"], abs=1e-3 * np.abs(built).max())


def test_it_takes_the_options_of_invert(run, with_horizons):
    options = "--smooth --zero-offset --omit H1 --dip H2=3"
    run("invert", with_horizons, options, "-o model.npz")
    run("svd", with_horizons, options, "-o x.npz")
    assert np.load("x.npz")["horizon_names"].tolist() == ["H2", "H2 t₀"]
    assert np.load("x.npz")["dw"] == pytest.approx(np.load("model.npz")["dw"], abs=1e-10)


@pytest.mark.parametrize(
    ("flags", "title"),
    [
        ("--rank 47", "Vector 47 of 47: wavelength 7900 m"),
        ("--keep 0 --strength 0 --noise 0", "The model from 0 of 47 vectors"),
        ("--spike 0,1650", "Point spread at 0 m"),
        ("--reflector 800 --reflector 1650 --fan R2=3950", "The fan of R2 at 3950 m"),
    ],
)
def test_a_figure_shows_what_was_asked_for(run, flags, title):
    run("svd", flags, "-o x.svg")
    drawing = Path("x.svg").read_text("utf-8")
    assert title in drawing
    assert "mathdefault" not in drawing


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--time 0.5", "--time needs a line"),
        ("--agc 0", "--agc needs a line"),
        ("x.sgy --near 0", "--near describes a typed geometry"),
        ("--near 2000", "near offset"),
        ("--reflector deep", "not a valid float"),
        ("--damping 7", "0.07 for 7%"),
        ("--rank 48", "only 47"),
        ("--rank 1 --spike 1,1", "only one of"),
        ("--spike 100,2000", "outside the model"),
        ("--spike nan,1", "outside the model"),
        ("--spike 100", "the distance and the depth"),
        ("--fan H9=100", "Give one of R1"),
    ],
)
def test_bad_flags_are_refused(refusal, flags, cause):
    assert cause in refusal("svd", flags, "-o x.npz")
