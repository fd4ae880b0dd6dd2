"""`converted`."""

import numpy as np
import pytest

from seabeds import FOOT

LAYERS = "--water-velocity 11750 --water-depth 2900 --thickness 1700 --p-velocity 15750"


def test_converted_finds_the_wave_and_writes_si(run, marine):
    said = run("converted", marine, LAYERS, "--s-velocity 7900 --panels 2 -o x.npz").out
    found = np.load("x.npz")
    assert "in 2 of 2 panels" in said
    assert "8469 ft. The line has 12800 ft: enough" in said
    assert found["needed_offset"] == pytest.approx(8469 * FOOT, abs=0.3)
    assert found["values"].shape == (2, found["velocity"].size, found["time"].size)
    assert found["trial_velocity"] == found["candidate"][1]
    peak = found["time"][found["stack"].mean(axis=0)[200:].argmax() + 200]
    assert peak == pytest.approx(found["candidate"][0], abs=0.012)


def test_converted_refuses_layers_that_cannot_be(refusal, marine):
    assert "Poisson" in refusal("converted", marine, LAYERS, "--s-velocity 15000")
    assert "record ends" in refusal("converted", marine, LAYERS, "--water-depth 29000")
