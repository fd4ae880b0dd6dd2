"""Every way of naming a velocity in depth."""

import os

import numpy as np
import pytest

import moveout
from moveout import MoveoutError
from moveout.earth.interfaces import Layer
from moveout.earth.model import EarthModel
from short_line import write_short_line

PICKS = moveout.Picks({20: [(0.4, 2000), (0.7, 2400)]})
DIX = np.sqrt((0.7 * 2400**2 - 0.4 * 2000**2) / 0.3)


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    return moveout.open(write_short_line(tmp_path_factory.mktemp("line") / "line.sgy"))


@pytest.fixture
def line(opened):
    return opened.copy()


def at(model, depth):
    return model.values[:, model.down.nearest(depth)]


def test_picks_give_dixs_velocity_wherever_they_come_from(line, tmp_path):
    moveout.write_velocities(tmp_path / "v.csv", PICKS)
    line.picks = PICKS
    line.keep("field", "picks")
    line.save(tmp_path / "a.moveout")
    models = [line.depth_model(), line.depth_model("Picks")]
    line.picks = {}
    others = PICKS, "field", tmp_path / "v.csv", str(tmp_path / "a.moveout")
    for model in (*models, *map(line.depth_model, others)):
        assert at(model, 200) == pytest.approx(2000, rel=1e-3)
        assert at(model, 650) == pytest.approx(DIX, rel=1e-3)
    assert not any("automatic" in note for note in line.notes)


def test_picks_of_another_line_are_noted(line, opened, tmp_path):
    line.picks = {900: PICKS[20], 950: PICKS[20]}
    line.save(tmp_path / "a.moveout")
    moveout.write_velocities(tmp_path / "v.csv", line.picks)
    for name in ("a.moveout", "v.csv"):
        other = opened.copy()
        other.depth_model(tmp_path / name)
        assert f"{name} has CMPs 900 to 950" in other.notes[-1]


def test_automatic_picks_are_noted(line):
    assert at(line.depth_model(), 300) == pytest.approx(2000, rel=0.06)
    assert "The model is Dix's, from automatic picks." in line.notes


def test_a_number_a_panel_and_layers(line):
    assert line.depth_model(np.int64(1500)).values == pytest.approx(1500)
    panel = moveout.depth_panel([[1500, 2500]], [0], [0, 900])
    assert line.depth_model(panel) is panel
    layered = line.depth_model(EarthModel(moveout.Sampling(0, 100, 3), [1800, 2400], [500]))
    assert (at(layered, 480), at(layered, 520)) == pytest.approx((1800, 2400))
    line.set("layers", source="layers", layers=(Layer(1800),))
    for name in (None, "layers", "background"):
        assert line.depth_model(name).values == pytest.approx(1800)


def test_the_inversion_and_its_background(line):
    line.add_horizons([0.4, 0.7])
    earth = line.invert()
    assert line.depth_model("anomaly") is line.depth_model(earth) is earth.velocity
    assert line.depth_model("background") is earth.background
    flat = line.copy()
    flat.set("inversion", linear=True)
    assert np.ptp(flat.depth_model("background").values, axis=0) == pytest.approx(0, abs=1e-3)
    line.keep("first", "anomaly")
    line.set("inversion", damping=0.5)
    assert np.array_equal(line.depth_model("first").values, earth.velocity.values)
    assert line.depth_model(line.catalogue["first"]) is line.depth_model("first")
    assert "“first” is out of date" in line.notes[-1]


def test_a_file_is_read_again_once_it_changes_and_what_it_lacks_is_noted(line, tmp_path):
    line.set("layers", source="file", file=str(path := tmp_path / "m.npz"))
    for velocity in (1500, 2500):
        np.savez(path, y=[0, 100], z=[0, 900], velocity=np.full((2, 2), velocity))
        os.utime(path, (velocity, velocity))
        for name in (None, path):
            assert line.depth_model(name).values == pytest.approx(velocity)
    assert any(note.startswith("m.npz: ") for note in line.notes)


@pytest.mark.parametrize(
    ("velocity", "cause"),
    [
        (2.5, "Give a velocity from 20 m/s"),
        (float("nan"), "Give a velocity from"),
        ("anomaly", "no Δwᵢₙ model"),
        ("tomography", "no tomographic model"),
        ("file", "No model file"),
        ("catalogue", "no model"),
        ("anomoly", "does not exist.*anomaly"),
        ([1500, 2000], "not list"),
        (moveout.depth_panel([[1.5, 2.5]], [0], [0, 900]), "unit"),
    ],
)
def test_what_is_no_model_is_refused_only_when_it_is_run(line, velocity, cause):
    task = line.depth_model.job(velocity)
    with pytest.raises(MoveoutError, match=cause):
        line.run(task)
