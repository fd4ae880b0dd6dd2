import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

from moveout import Panel, Unit
from moveout.base.panel import Axis, cmp_axis
from moveout.base.units import Quantity


def texts(name):
    return {"".join(text.itertext()) for text in ElementTree.parse(name).iterfind(".//{*}text")}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "labels"),
    [
        ("spectrum --unit ft", {"Velocity (ft/s)", "Time (s)", "Semblance"}),
        (
            "spectrum --measure ab --kind residual --picks true.csv",
            {"Velocity change (%)", "AB semblance"},
        ),
        ("pick --cmp 20", {"line.sgy, CMP 20", "Velocity (m/s)"}),
        ("pick --step 30", {"CMP", "Time (s)", "Stacking velocity (m/s)"}),
        ("stack --picks true.csv", {"CMP", "Time (s)", "Amplitude"}),
        ("horizons --time 0.5 --picks true.csv", {"CMP", "Stacking slowness (s/km)", "Quality"}),
        (
            "invert --time 0.5 --picks true.csv",
            {"Distance (m)", "Depth (m)", "Δwᵢₙ (s/km)", "Observed", "H1"},
        ),
    ],
)
def test_every_axis_and_colour_bar_is_named(run, segy, true_picks, command, labels):
    run(command, segy, "-o x.svg")
    assert labels <= texts("x.svg")


@pytest.mark.parametrize(("name", "start"), [("x.PNG", b"\x89PNG"), ("x.pdf", b"%PDF")])
def test_the_extension_sets_the_format(run, true_picks, name, start):
    run("convert", true_picks, "-o", name)
    assert Path(name).read_bytes().startswith(start)


def test_a_users_text_stays_text(run, true_picks):
    name = Path("$a^{^ 小$ &.csv")
    shutil.copy(true_picks, name)
    assert run("convert", name, "-o x.svg").err == ""
    assert f"{name}, CMP 20" in texts("x.svg")


def test_depth_runs_down_and_cmps_keep_their_place_across_a_gap():
    depths = Axis("Depth", Quantity.LENGTH, np.array([0.3048, 0.6096]))
    panel = Panel(np.array([[0, 0], [0, 0], [0, 1]]), cmp_axis(np.array([1, 2, 10])), depths, "A")
    axes = Figure().subplots()
    panel.plot(axes, Unit.FOOT)
    assert axes.get_ylim() == pytest.approx((2.5, 0.5))
    assert axes.get_xlim() == (0.5, 10.5)
