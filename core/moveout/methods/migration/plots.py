"""Depth images, shot images and image gathers, with the gain that they are looked at through."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Panel, Quantity, Unit, agc, require
from moveout.base.plots import (
    CLIP,
    Curve,
    Figure,
    Picture,
    Plot,
    Points,
    amplitude_picture,
    colours,
    joined,
    picture_plot,
)
from moveout.earth import RayPath

if TYPE_CHECKING:
    from moveout.methods.migration.line import MigrationPlan
    from moveout.methods.migration.shot import ShotImage

_WINDOWS_PER_DEPTH = 4


def suggested_depth_agc(plan: "MigrationPlan") -> float:
    """An AGC window in metres if the traces were gained, which undoes spreading twice; else 0."""
    processing, metres = plan.processing, plan.survey.unit.metres
    if not (processing.agc or processing.time_power):
        return 0.0
    return float(f"{plan.operator.z.last / metres / _WINDOWS_PER_DEPTH:.1g}") * metres


def depth_picture(image: Panel, window: float = 0.0, clip: float = CLIP) -> Picture:
    """An image ready to draw, after AGC over a `window` of depth if that is not zero."""
    require(0 <= window < math.inf, "The AGC window must be a length; 0 turns it off.")
    if window:
        values = agc(image.values, image.down.sampling, window)
        image = replace(image, values=values, name=f"{image.name}, after AGC")
    return amplitude_picture(image, clip)


def levelled_image(image: Panel, clip: float = CLIP, window: float = 0.0) -> Picture:
    """As `depth_picture`, but always with AGC, which shows the weak reflectors too."""
    return depth_picture(image, window or image.down.values[-1] / _WINDOWS_PER_DEPTH, clip)


def depth_section_plot(picture: Picture, rays: Sequence[RayPath] = ()) -> Plot:
    """An image or a velocity in depth, under any rays."""
    is_velocity = picture.panel.quantity is Quantity.VELOCITY
    colour = colours.ON_SPECTRUM if is_velocity else colours.PICK
    paths = Curve(*joined((ray.y, ray.z) for ray in rays), colour, name="rays")
    return picture_plot(picture, colours.VELOCITY if is_velocity else colours.GREYS, paths)


def with_spread(plot: Plot, shot: "ShotImage") -> Plot:
    """The plot with a shot's source and receivers marked on the ground."""
    image, y = shot.beta, np.append(shot.source, np.sort(shot.receivers))
    z = 0 * y if image.ground is None else np.interp(y, image.across.values, image.ground)
    return plot.adding(
        Curve(y[1:], z[1:], colours.MUTE, 6, name="spread"),
        Points(y[0], z[0], colours.DOUBT, 22, "t", name="source"),
    )


def shot_figure(shot: "ShotImage", unit: Unit, window: float = 0.0) -> Figure:
    """A shot's β above its β₁, after AGC over `window`."""
    plots = (depth_section_plot(depth_picture(one, window)) for one in (shot.beta, shot.beta1))
    title = f"The shot at {unit.show(shot.source, Quantity.LENGTH)}"
    return Figure(title, unit, [[with_spread(plot, shot)] for plot in plots])


def image_gather_plot(picture: Picture, flatness: float, is_wiggle: bool = False) -> Plot:
    """An image gather, with its flatness in the key."""
    plot = picture_plot(picture, colours.GREYS, is_wiggle=is_wiggle)
    return replace(plot, notes=(f"Flatness {flatness:.2f}",))
