"""A stack in depth, under its horizons."""

from collections.abc import Sequence

from moveout.base.plots import Curve, Picture, Plot, colours, joined, labels_at, picture_plot, where
from moveout.methods.inversion import DepthHorizon


def depth_stack_plot(picture: Picture, horizons: Sequence[DepthHorizon] = ()) -> Plot:
    """A horizon is drawn only where it is picked."""
    lines = joined((one.y, where(one.is_picked, one.depth)) for one in horizons)
    firsts = ((one, one.is_picked.argmax()) for one in horizons)
    names = labels_at(((one.y[k], one.depth[k], one.name) for one, k in firsts), (0, 1.1))
    curves = Curve(*lines, colours.AUTOMATIC, 1.5, name="horizons")
    return picture_plot(picture, colours.GREYS, curves, names)
