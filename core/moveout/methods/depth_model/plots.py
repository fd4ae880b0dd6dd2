"""A velocity model in depth, with the interfaces that were drawn over it."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from moveout.base import Panel, Quantity
from moveout.base.plots import Curve, Picture, Plot, PlotAxis, Range, colours, joined, picture_plot
from moveout.earth import Layer, curve_outline
from moveout.methods.depth_model.best import Model, model_in_prose
from moveout.methods.depth_model.settings import ModelSource

if TYPE_CHECKING:
    from moveout.session import Work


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


def describe_model_source(work: "Work", model: Model) -> str:
    """A title for a section of one of the work's models."""
    match model:
        case ModelSource.PICKS:
            return f"Dix's velocity from {'the' if work.picks else 'automatic'} picks"
        case ModelSource.FILE:
            return f"Velocity in {Path(work.layers.file).name}"
        case str():
            return f"Velocity kept as “{model}”"
    return f"Velocity of {model_in_prose(model)}"
