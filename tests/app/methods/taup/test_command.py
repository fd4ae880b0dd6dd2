"""`taup`, and the dip filter's flags."""

import re

import numpy as np
import pytest

from seabeds import FOOT


def test_taup_needs_only_a_file_and_puts_a_reflection_on_its_ellipse(run, segy):
    run("taup", segy, "-o x.npz")
    found = np.load("x.npz")
    column = np.abs(found["p"] - 2e-4).argmin()
    early = (found["tau"] > 0.2) & (found["tau"] < 0.6)
    peak = found["tau"][early][found["values"][column, early].argmax()]
    assert peak == pytest.approx(0.5 * np.sqrt(1 - 0.4**2), abs=0.008)
    assert found["angle"][column] == pytest.approx(np.arcsin(0.4), abs=0.03)
    assert found["tau"][0] < 0
    assert "kept" not in found


def test_a_cut_is_in_the_surveys_unit_and_its_parts_add_up(run, marine):
    said = run("taup", marine, "--dip-high 6e-5 --water-velocity 11750 --p-velocity 15750 -o x.npz")
    found = np.load("x.npz")
    assert "of the energy removed" in said.out
    assert found["kept"] + found["removed"] == pytest.approx(found["traces"], abs=1e-6)
    assert found["critical_p"] == pytest.approx(1 / (15750 * FOOT))
    # The sea floor's reflection is steeper than the cut from 5800 ft on.
    floor = np.hypot(found["offset"] / FOOT, 5800) / 11750
    kept = found["kept"][np.arange(floor.size), np.round(floor / 0.004).astype(int)]
    assert kept[found["offset"] < 3000 * FOOT].mean() > 0.25
    assert abs(kept[found["offset"] > 8000 * FOOT].mean()) < 0.03


def test_a_shot_goes_there_and_back(run, segy):
    said = run("taup", segy, "--shot 7 --dip-method least-squares --dip-reach 2e-3 -o x.npz")
    assert np.load("x.npz")["offset"] == pytest.approx(np.arange(50, 801, 50))
    assert float(re.search(r"shot 7, .* round-trip error (\S+)%", said.out)[1]) < 2


def test_the_filter_reaches_a_spectrum_and_is_reported(run, segy):
    run("spectrum", segy, "--vmin 1500 --vmax 2500 -o plain.npz")
    said = run("spectrum", segy, "--vmin 1500 --vmax 2500 --dip-low 4.5e-4 -o steep.npz")
    assert "slopes under 0.45 s/km" in said.err
    plain, steep = (np.load(f"{name}.npz")["values"][75, 225] for name in ("plain", "steep"))
    assert steep < 0.5 * plain


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--shot 99", "no shot 99: they run from 1 to 40"),
        ("--shot nan", "no shot nan"),
        ("--shot 1 --cmp 1", "not both"),
        ("--cmp 1 --supergather 1", "line.sgy, CMP 1: A slant stack needs"),
        ("--dip-high 0.5", "give 0.5e-3"),
        ("--dip-zone 0.1,0,0.2", "three corners"),
    ],
)
def test_taup_refuses(refusal, segy, flags, said):
    assert said in refusal("taup", segy, flags, "-o x.npz")
