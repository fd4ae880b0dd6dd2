import re
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import moveout
from flat_layers import FOOT, LONG, TANK, write_shots
from moveout.data.amplitudes import AmplitudeSettings
from moveout.data.depth import ModelSource
from moveout.data.interfaces import Knot, Layer
from moveout.data.layers import ModelSettings

EARTH = TANK._replace(
    depths=(2700, 5000), velocities=(11750, 15750, 13000), densities=(1, 1.3, 1.2)
)


@pytest.fixture(scope="module")
def tank(tmp_path_factory):
    return write_shots(tmp_path_factory.mktemp("tank") / "tank.sgy", EARTH, noise=0.01)


def test_the_file_alone_gives_the_first_layer(run, tmp_path, rows):
    write_shots(tmp_path / "line.sgy", EARTH, LONG[::2], range(0, 6400, 320), noise=0.01)
    said = run("amplitudes line.sgy -o a.csv")
    velocity, density = map(float, re.search(r"c₁ (\d+) ±.* ρ₁ ([\d.]+) ±", said.out).groups())
    assert (velocity, density) == pytest.approx((15750, 1.3), rel=0.05)
    assert "direct arrival" in said.err
    normal = min(rows("a.csv"), key=lambda row: float(row["angle_deg"]))
    assert float(normal["z_ft"]) == pytest.approx(2700, rel=0.02)
    assert float(normal["coefficient"]) == pytest.approx(0.2707, rel=0.04)


def test_the_manuals_commands_strip_two_layers(run, tank):
    shutil.copy(tank.paths[0], "tank.sgy")
    manual = (Path(__file__).parents[3] / "docs" / "amplitudes.md").read_text("utf-8")
    for command in re.search("```sh\n(.*?)```", manual, re.DOTALL)[1].splitlines():
        run(command.removeprefix("moveout "))
    found = np.load("both.npz")
    assert found["velocity"] / FOOT == pytest.approx([15750, 13000], rel=0.04)
    assert found["density"] == pytest.approx([1300, 1200], rel=0.04)
    assert np.median(found["z"][found["reflector"] == 2]) / FOOT == pytest.approx(5000, abs=50)
    assert Path("both.png").stat().st_size > 50_000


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
        ("--velocity 11750 --reflector 90000", "--reflector depths within it"),
        ("--reflector 1,2,3", "distances and depths in turn"),
        ("--density 2200", "g/cm³"),
        ("--shots 0", "Pool from 1"),
        ("--known-density 2", "together with --known-velocity"),
    ],
)
def test_bad_flags_are_refused(refusal, tank, flags, cause):
    assert cause in refusal("amplitudes", tank.paths[0], "-o a.csv", flags)


def test_the_model_is_never_overwritten(refusal, tank):
    Path("m.layers").write_text("unit ft\nlayer velocity 11750\n")
    assert "inputs" in refusal("amplitudes", tank.paths[0], "--velocity m.layers -o m.layers")
