"""The section of residual moveout, and one gather's spectrum and curves."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base.plots import (
    Curve,
    Image,
    Picture,
    Plot,
    Points,
    colours,
    joined,
    picture_plot,
    signed_picture,
    spectrum_picture,
    vertical_lines,
)
from moveout.methods.migration import residual_depths

if TYPE_CHECKING:
    from moveout.methods.residual_moveout.picks import ResidualMoveout

_FULL_COLOUR = 0.06
"""The same for every model, so that two sections can be compared."""


def residual_section_plot(found: "ResidualMoveout", image: Picture) -> Plot:
    """The residuals over the `image`: red where the model is too slow, and blue too fast.

    It is grey where there are no picks.
    """
    picture = replace(signed_picture(found.section), levels=(-_FULL_COLOUR, _FULL_COLOUR))
    plot = picture_plot(picture, colours.CHANGE)
    residuals, *lines = plot.layers
    beneath, ink = Image(image, colours.GREYS, name="image"), Image(image, colours.INK)
    layers = beneath, replace(residuals, name="residuals"), ink, *lines
    return replace(plot, layers=layers, notes=(f"Flatness {found.flatness:.2f}",))


def residual_spectrum_plot(found: "ResidualMoveout", index: int) -> Plot:
    """One gather's residual spectrum, under its picks."""
    depths, residuals, _ = np.reshape(found.picks[index], (-1, 3)).T
    return picture_plot(
        spectrum_picture(found.spectrum(index)),
        colours.COHERENCE,
        vertical_lines(0, colours.CONTOUR, is_dashed=True, name="flat"),
        Points(residuals, depths, _colour(found, index), 8, edge=colours.OUTLINE, name="picks"),
    )


def residual_curves(found: "ResidualMoveout", index: int) -> Curve:
    """The curve of each of a gather's picks, to draw over it."""
    plan = found.gathers.plan
    offsets, ground = plan.offset_classes.values, plan.operator.earth.ground(found.gathers.y[index])
    curves = (
        (offsets, ground + residual_depths(depth - ground, residual, offsets / 2))
        for depth, residual, _ in found.picks[index]
    )
    return Curve(*joined(curves), _colour(found, index), name="curves")


def _colour(found: "ResidualMoveout", index: int) -> str:
    return colours.PICK if index in found.by_hand else colours.AUTOMATIC
