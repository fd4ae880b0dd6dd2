import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import moveout
from flat_layers import FOOT, LONG, TWO_LAYERS, write_shots
from moveout.earth.interfaces import Knot, Layer
from moveout.methods.amplitudes.settings import AmplitudeSettings
from moveout.methods.depth_model.settings import ModelSettings, ModelSource

pytestmark = pytest.mark.slow


def test_the_file_alone_gives_the_first_layer(run, tmp_path, rows):
    write_shots(tmp_path / "line.sgy", TWO_LAYERS, LONG[::2], range(0, 6400, 320), noise=0.01)
    said = run("amplitudes line.sgy -o a.csv")
    velocity, density = map(float, re.search(r"c₁ (\d+) ±.* ρ₁ ([\d.]+) ±", said.out).groups())
    assert (velocity, density) == pytest.approx((15750, 1.3), rel=0.05)
    assert "direct arrival" in said.err
    normal = min(rows("a.csv"), key=lambda row: float(row["angle_degrees"]))
    assert float(normal["z_ft"]) == pytest.approx(2700, rel=0.02)
    assert float(normal["coefficient"]) == pytest.approx(0.2707, rel=0.04)


def test_a_project_brings_its_layers_reflectors_and_known_layer(run, tank):
    settings = AmplitudeSettings(((Knot(900, 820),),), known_velocity=4800, known_density=2600)
    layers = ModelSettings(ModelSource.LAYERS, layers=(Layer(11750 * FOOT, density=2000),))
    work = replace(moveout.suggest_work(tank), layers=layers, amplitudes=settings)
    moveout.save_project("p.moveout", moveout.Project.of(tank, work, None))
    assert "known velocity" in run("amplitudes p.moveout -o a.npz").err
    assert np.load("a.npz")["density"] == pytest.approx(2600, rel=0.03)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--velocity 3", "Give a velocity from"),
        ("--velocity tomography", "Only a project holds"),
        ("--velocity gone.npz", "does not exist"),
        ("--velocity 11750 --reflector 90000", "depths within it (--reflector)"),
        ("--reflector 1,2,3", "distances and depths in turn"),
        ("--density 2200", "g/cm³"),
        ("--pool-shots 0", "(--pool-shots) must be at least 1"),
        ("--known-density 2", "together with --known-velocity"),
    ],
)
def test_bad_flags_are_refused(refusal, tank, flags, cause):
    assert cause in refusal("amplitudes", tank.paths[0], "-o a.csv", flags)


def test_the_model_is_never_overwritten(refusal, tank):
    Path("m.layers").write_text("unit ft\nlayer velocity 11750\n")
    assert "inputs" in refusal("amplitudes", tank.paths[0], "--velocity m.layers -o m.layers")
