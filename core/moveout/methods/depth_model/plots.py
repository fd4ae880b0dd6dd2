"""A velocity model in depth, with the interfaces that were drawn over it."""

from collections.abc import Sequence
from pathlib import Path

from moveout.base import Panel, Quantity
from moveout.base.plots import Curve, Picture, Plot, PlotAxis, Range, colours, joined, picture_plot
from moveout.earth import Layer, curve_outline
from moveout.methods.depth_model.settings import ModelSource
from moveout.methods.part import SessionPart


def depth_model_plot(
    picture: Picture, layers: Sequence[Layer] = (), reach: Range | None = None
) -> Plot:
    """A velocity, or else a depth image, under the tops of the layers.

    They are drawn between the distances `reach`, or else across the picture.
    """
    is_velocity = picture.panel.quantity is Quantity.VELOCITY
    lines = joined(curve_outline(layer.top, *(reach or picture.across)) for layer in layers[1:])
    colour = colours.ON_SPECTRUM if is_velocity else colours.AUTOMATIC
    tops = Curve(*lines, colour, 1.5, name="interfaces")
    return picture_plot(picture, colours.VELOCITY if is_velocity else colours.GREYS, tops)


def velocity_profile_plot(model: Panel, distance: float) -> Plot:
    """Velocity against depth, at the column nearest to a distance along the line."""
    column = model.values[model.across.nearest(distance)]
    return Plot(
        PlotAxis("Velocity", Quantity.VELOCITY),
        PlotAxis("Depth", Quantity.LENGTH, is_shown=False),
        [Curve(column, model.down.values, colours.PICK, 1.8, name="profile")],
    )


def describe_chosen_model(line: SessionPart) -> str:
    """A title for the model that the session has chosen."""
    work = line.work
    match work.layers.source:
        case ModelSource.PICKS:
            return f"Dix's velocity from {'the' if work.picks else 'automatic'} picks"
        case ModelSource.FILE:
            return f"Velocity in {Path(work.layers.file).name}"
        case ModelSource.CATALOGUE:
            return f"Velocity kept as “{work.layers.version}”"
    return "Velocity in depth"
