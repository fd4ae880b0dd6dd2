import numpy as np
import pytest

import moveout


def test_versions_are_kept_listed_used_and_deleted(run, with_horizons, true_picks):
    run("catalogue", with_horizons, "--keep first --of anomaly -o a.moveout")
    run("catalogue a.moveout --keep true --of", true_picks, "--use true -o b.moveout")
    run("catalogue b.moveout --keep both --of horizons --agc 0.3 -o c.moveout")
    listed = [row.split()[:3] for row in run("catalogue c.moveout").out.splitlines()[:-1]]
    assert listed == [
        ["first", "model", "out"],
        ["true", "picks", "out"],
        ["both", "horizons", "out"],
    ]
    assert "up to date" in run("catalogue a.moveout").out
    assert moveout.open("c.moveout").picks == moveout.read_velocities(true_picks).picks

    assert "“first” is out of date" in run("model c.moveout --velocity first -o kept.npz").err
    run("invert", with_horizons, "-o inverted.npz")
    assert np.array_equal(np.load("kept.npz")["velocity"], np.load("inverted.npz")["velocity"])
    run("model c.moveout --velocity true -o true.npz")
    assert np.load("true.npz")["velocity"] == pytest.approx(2000)
    run("catalogue c.moveout --delete first --delete both -o d.moveout")
    assert list(moveout.open("d.moveout").catalogue) == ["true"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--keep a", "Give -o"),
        ("--of picks -o a.moveout", "--keep"),
        ("--keep a -o a.npz", ".moveout"),
        ("--keep 1500 -o a.moveout", "another name"),
        ("--keep a --of layers -o a.moveout", "no layers"),
        ("--delete a -o a.moveout", "no “a”. It is empty"),
    ],
)
def test_what_cannot_be_done_is_refused(refusal, with_horizons, words, cause):
    assert cause in refusal("catalogue", with_horizons, words)


def test_traces_have_no_catalogue(refusal, segy):
    assert "not a project" in refusal("catalogue", segy)
