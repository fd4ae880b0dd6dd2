"""The section of residual moveout, and one gather's spectrum and curves."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Panel, Quantity
from moveout.base.plots import (
    CLIP,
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
from moveout.methods.migration import levelled_image, residual_depths

if TYPE_CHECKING:
    from moveout.methods.residual_moveout.gathers import ImageGathers
    from moveout.methods.residual_moveout.picks import ResidualMoveout

_BLANK_TRACES = 3
_FULL_COLOUR = 0.06
"""The same for every model, so that two sections can be compared."""


def residual_section_plot(found: "ResidualMoveout", image: Picture) -> Plot:
    """The residuals over the `image`: red where the model is too slow, and blue too fast.

    It is grey where there are no picks.
    """
    picture = replace(signed_picture(found.section), levels=(-_FULL_COLOUR, _FULL_COLOUR))
    plot = picture_plot(picture, colours.CHANGE)
    _, *lines = plot.layers
    residuals = Image(picture, colours.CHANGE, opacity=0.65, name="residuals")
    beneath, ink = Image(image, colours.GREYS, name="image"), Image(image, colours.INK)
    layers = beneath, residuals, ink, *lines
    return replace(plot, layers=layers, notes=(f"Flatness {found.flatness:.2f}",))


def gathers_along_line(gathers: "ImageGathers", width: float) -> Panel:
    """Image gathers side by side, `[distance, depth]`, each about `width` metres wide.

    Each is centred on its own place, with offset rising to the right, and a gap after it.
    """
    y, operator = gathers.y, gathers.plan.operator
    step = np.ptp(y) / (y.size - 1) if y.size > 1 else operator.wavelength
    stride = min(max(round(width / step), 1), y.size)
    chosen = np.pad(gathers.traces[stride // 2 :: stride], ((0, 0), (0, _BLANK_TRACES), (0, 0)))
    values, trace = chosen.reshape(-1, chosen.shape[2]), stride * step / chosen.shape[1]
    places = y[stride // 2] - stride * step / 2 + trace * (np.arange(len(values)) + 0.5)
    return operator.earth.section(values, places, operator.z.values, "β by offset", Quantity.NUMBER)


def residual_gather_plots(
    found: "ResidualMoveout", index: int, clip: float = CLIP, is_wiggle: bool = False
) -> list[Plot]:
    """One gather under its picks' curves, and its residual spectrum."""
    picture = levelled_image(found.gathers.gather(index), clip)
    gather = picture_plot(picture, colours.GREYS, _curves(found, index), is_wiggle=is_wiggle)
    return [replace(one, colour_bar=None) for one in (gather, _spectrum_plot(found, index))]


def _spectrum_plot(found: "ResidualMoveout", index: int) -> Plot:
    """One gather's residual spectrum, under its picks."""
    depths, residuals, _ = np.reshape(found.picks[index], (-1, 3)).T
    return picture_plot(
        spectrum_picture(found.spectrum(index)),
        colours.COHERENCE,
        vertical_lines(0, colours.CONTOUR, is_dashed=True, name="flat"),
        Points(residuals, depths, _colour(found, index), 8, edge=colours.OUTLINE, name="picks"),
    )


def _curves(found: "ResidualMoveout", index: int) -> Curve:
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
