import numpy as np
import pytest

from moveout.methods.beam.settings import Trajectory
from moveout_app.cli.program import command_named

PEAK = 0.3e-3 * 2000**2 * 0.5 / np.sqrt(1 - 0.3**2) / 4
"""The half-offset at which the line's first reflection has a slope of 0.3 s/km."""


def peak_of(name):
    arrays = np.load(name)
    near = np.abs(arrays["time"] - 0.524) < 0.01
    return arrays["half_offset"][arrays["values"][:, near].mean(axis=1).argmax()]


@pytest.mark.parametrize(
    "flags", ["", "--trajectory rays --velocity 2000", "--py 0", "--kind product --late-length 500"]
)
def test_every_stack_of_a_cmp_peaks_where_the_reflection_has_the_slope(run, segy, flags):
    run("beam", segy, f"--cmp 25 --ph 3e-4 --length 400 -o x.npz {flags}")
    assert peak_of("x.npz") == pytest.approx(PEAK, abs=15)


def test_flags_are_in_the_surveys_unit_and_arrays_in_metres(run, segy):
    said = run("beam", segy, "--unit ft --cmp 25 --ph 3e-4 --length 400 -o x.npz")
    assert "p_h 0.0003 s/ft, hyperbolic, 400 ft long" in said.out
    assert np.load("x.npz")["length"] == pytest.approx(400 * 0.3048)
    assert peak_of("x.npz") == pytest.approx(PEAK * 0.3048, abs=5)
    assert "Check --ph" in run("beam", segy, "--ph 0.01 -o y.npz").err


def test_the_linear_stack_of_a_flat_section_is_its_reflection(run, segy):
    run("beam", segy, "--offset 390 --py 0 --linear -o x.npz")
    arrays = np.load("x.npz")
    assert arrays["offset"] == 400
    assert np.diff(arrays["y"]) == pytest.approx(50)
    assert arrays["time"][arrays["values"][8].argmax()] == pytest.approx(0.5385, abs=0.004)
    assert arrays["values"][8].max() == pytest.approx(1, abs=0.1)


def test_the_peak_along_the_line_is_where_rays_put_it(run, segy, true_picks):
    run("beam", segy, "--time 0.5 --ph 3e-4 --velocity 2000 -o x.npz --picks", true_picks)
    arrays = np.load("x.npz")
    clear = np.s_[0, 16:36]
    assert np.median(arrays["half_offset"][clear]) == pytest.approx(PEAK, abs=5)
    assert arrays["traced_half_offset"][clear] == pytest.approx(PEAK, abs=2)
    assert arrays["traced_time"][clear] == pytest.approx(0.524, abs=0.003)


def test_field_gathers_need_no_settings(run, shared):
    for name, time, velocity in (("cdp700.su", 1.10, 3475), ("cdp601to610.su", 1.32, 1767)):
        run("beam", shared / "field" / name, "-o x.npz")
        arrays = np.load("x.npz")
        time /= np.sqrt(1 - (arrays["ph"] * velocity / 2) ** 2)
        row = np.abs(arrays["half_offset"] - arrays["ph"] * velocity**2 * time / 4).argmin()
        near = np.abs(arrays["time"] - time) < 0.03
        assert arrays["values"][row, near].max() > 3 * np.median(arrays["values"])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--ph -1e-4", "pₕ (--ph) must be at least 1e-12 s/m"),
        ("--ph 0.3", "for 0.3 s/km or s/kft, give 0.3e-3"),
        ("--length nan", "(--length) must be a finite number"),
        ("--cmp 900", "no CMP 900"),
        ("--offset 5000", "offsets of up to 800 m"),
        ("--offset 400 --ph 3e-4", "--ph has no bearing on --kind section"),
        ("--kind product --linear", "--linear has no bearing"),
        ("--kind peaks --time 9", "no reflector at 9 s"),
    ],
)
def test_what_cannot_be_stacked_is_refused(refusal, segy, flags, words):
    assert words in refusal("beam", segy, f"-o x.npz {flags}")


def test_the_flag_offers_every_trajectory():
    assert list(
        next(one for one in command_named("beam").params if one.name == "trajectory").type.choices
    ) == list(Trajectory)
