"""Panels, gathers and picks in a script or a notebook."""

import sys

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from moveout import (
    Gather,
    MoveoutError,
    Panel,
    Picks,
    Sampling,
    Unit,
    VelocityFunction,
    depth_panel,
)
from moveout.base.panel import Axis, cmp_axis
from moveout.base.plots import colours
from moveout.base.units import Quantity

Y, Z = np.arange(5) * 100.0, np.arange(4) * 30.48
RAMP = np.arange(20.0).reshape(5, 4)
MODEL = depth_panel(2000 + RAMP, Y, Z)
FUNCTION = VelocityFunction([(1, 2000), (2, 2500)])
GATHER = Gather(RAMP - 9, Sampling(0, 0.004, 4), Y)


def test_a_repr_is_one_line_with_the_axes_and_their_units():
    assert (
        repr(MODEL) == "<Panel of Velocity (m/s): Distance 0 to 400 m (5) × Depth 0 to 91.44 m (4)>"
    )
    assert repr(GATHER) == "<Gather: Offset 0 to 400 m (5) × Time 0 to 0.012 s (4)>"
    assert repr(cmp_axis(np.array([10001, 12345]))) == "CMP 10001 to 12345 (2)"


def test_numpy_takes_the_values_without_a_copy_unless_asked():
    assert np.asarray(MODEL) is MODEL.values
    assert np.asarray(GATHER, float) == pytest.approx(RAMP - 9)
    assert np.array(GATHER).flags.writeable


def test_xarray_has_the_coordinates_and_their_si_units():
    pytest.importorskip("xarray")
    array = depth_panel(RAMP, Y, Z, "Δw_in", Quantity.SLOWNESS).to_xarray()
    assert array.sel(distance=200, depth=30.48) == 9
    assert (array.name, array.units, array.depth.units) == ("Δw_in", "s/m", "m")
    assert GATHER.to_xarray().sel(offset=100).time.units == "s"


def test_without_xarray_the_error_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(MoveoutError, match=r"pip install 'moveout\[xarray\]'"):
        MODEL.to_xarray()


@pytest.mark.parametrize(
    ("result", "colour_map", "is_centred"),
    [
        (MODEL, colours.VELOCITY, False),
        (Gather(np.eye(40) - 0.5, Sampling(0, 0.004, 40), np.arange(40)), colours.GREYS, True),
        (depth_panel(RAMP / 20, Y, Z, "Semblance", Quantity.NUMBER), colours.COHERENCE, False),
        (depth_panel(RAMP - 3, Y, Z, "Δw", Quantity.SLOWNESS), colours.SIGNED, True),
    ],
)
def test_the_colours_suit_the_values(result, colour_map, is_centred):
    given = Figure().subplots()
    assert result.plot(given) is given
    (image,) = given.images
    assert image.cmap(1.0, bytes=True) == pytest.approx(colours.lookup_table(colour_map)[-1], abs=1)
    assert (sum(image.get_clim()) == 0) == is_centred


def test_without_axes_it_draws_on_a_new_pyplot_figure_in_the_unit_asked():
    matplotlib.use("agg")
    from matplotlib import pyplot

    axes = MODEL.plot(unit="ft")
    assert axes.figure is pyplot.gcf()
    pyplot.close()
    assert (axes.get_ylabel(), axes.get_ylim()) == ("Depth (ft)", pytest.approx((350, -50)))
    with pytest.raises(MoveoutError, match="'m', 'ft'"):
        MODEL.plot(unit="km")


def test_a_velocity_function_is_drawn_with_time_down():
    axes = FUNCTION.plot(Figure().subplots(), unit="ft")
    assert axes.yaxis_inverted()
    assert axes.lines[0].get_xydata() == pytest.approx(
        np.array([[2000 / 0.3048, 1], [2500 / 0.3048, 2]])
    )


def test_uneven_and_falling_depths_keep_their_places():
    depths = Axis("Depth", Quantity.LENGTH, np.array([70, 40, 20, 10, 0]))
    panel = Panel(np.tile(depths.values, (2, 1)), cmp_axis(np.arange(2)), depths, "A")
    picture = panel._description(Unit.METRE).picture
    rows = np.interp(depths.values, picture.down, (0, len(picture.pixels))).astype(int)
    assert list(picture.pixels[rows, 0]) == list(depths.values)


@pytest.mark.parametrize(
    "result",
    [MODEL, GATHER, Picks({3: [(1, 2000)], 9: [(1, 2200)]}), Picks(), FUNCTION, VelocityFunction()],
)
def test_jupyter_gets_a_picture(result):
    assert result._repr_png_().startswith(b"\x89PNG")
