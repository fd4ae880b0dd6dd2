import numpy as np
import pytest

import moveout
from moveout.files.models.sections import read_depth_model

pytestmark = pytest.mark.slow


def test_with_no_settings_it_finds_the_lens_of_the_dipping_bed(run, shared):
    said = run("tomography", shared / "modelled/dipping-bed.sgy", "-o x.npz")
    assert "scan of simple backgrounds" in said.err
    with np.load("x.npz") as model:
        velocity = model["velocity"]
        assert velocity.shape == model["reached"].shape == (model["z"].size, model["y"].size)
        assert velocity.max() >= 2570
        assert (model["verdict"], model["datum"]) == ("caution", 0)
        assert "one reflector" in model["reasons"][0]
        assert "scan" in str(model["start"])
        assert model["y"][velocity.max(axis=0).argmax()] == pytest.approx(3270 - 650, abs=200)
        assert velocity[model["coverage"] > 0.1].min() >= 2450


def test_flags_are_in_feet_on_a_line_in_feet(run, segy):
    said = run(
        "tomography", segy, "--unit ft --start 2000 --length 400 --knot-spacing 150 -o x.sgy",
        "--hold 250,0,500,100",
    )  # fmt: skip
    assert "Started from a constant 2000 ft/s" in said.err
    assert "the held region was not fitted" in said.out
    assert "400 ft long" in said.err
    assert "Knots 150 ft apart" in said.err
    model, _ = read_depth_model(
        "x.sgy", moveout.open_survey(segy, moveout.ImportOptions(unit=moveout.Unit.FOOT))
    )
    assert np.median(model.values) == pytest.approx(2000 * 0.3048, rel=0.01)


def test_it_starts_from_picks_and_never_overwrites_its_start(run, refusal, segy, true_picks):
    run("tomography", segy, "--start", true_picks, "--start-time 0 -o x.npz")
    with np.load("x.npz") as model:
        assert model["median_miss"][0] < 10
    assert "x.npz" in refusal("tomography", segy, "--start x.npz -o x.npz")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--start 0", "--start-time"),
        ("--start kept", "kept tomography"),
        ("--start absent.npz", "absent.npz"),
        ("--length 5000", "fit in the cable"),
        ("--knot-spacing -1", "(--knot-spacing) must be at least 1e-6 m"),
        ("--damping 7", "fraction"),
        ("--hold 1,2,3", "opposite corners"),
        ("--hold 1e6,0,2e6,100", "outside the model"),
        ("--joint", "no horizons or wells"),
    ],
)
def test_bad_settings_are_refused(refusal, segy, flags, cause):
    assert cause in refusal("tomography", segy, flags, "-o x.npz")
