"""A stack in depth, under its horizons."""

from collections.abc import Sequence

from moveout.base import Panel
from moveout.base.plots import Curve, Picture, Plot, colours, joined, labels_at, picture_plot, where
from moveout.methods.inversion import DepthHorizon
from moveout.methods.migration import depth_picture

_GAIN_WINDOWS = 4


def depth_stack_picture(stack: Panel) -> Picture:
    """After AGC, or the first arrivals would set the scale."""
    return depth_picture(stack, float(stack.down.values[-1]) / _GAIN_WINDOWS)


def depth_stack_plot(picture: Picture, horizons: Sequence[DepthHorizon] = ()) -> Plot:
    """A horizon is drawn only where it is picked."""
    lines = joined((one.y, where(one.is_picked, one.depth)) for one in horizons)
    firsts = ((one, one.is_picked.argmax()) for one in horizons)
    names = labels_at(((one.y[k], one.depth[k], one.name) for one, k in firsts), (0, 1.1))
    curves = Curve(*lines, colours.AUTOMATIC, 1.5, name="horizons")
    return picture_plot(picture, colours.GREYS, curves, names)
