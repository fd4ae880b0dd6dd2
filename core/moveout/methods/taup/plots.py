"""A gather's slant stack under the mute and the angles, and the gather's two parts."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Array, Gather, Quantity, Sampling, Unit
from moveout.base.plots import (
    CLIP,
    Area,
    Picture,
    Plot,
    PlotAxis,
    Range,
    amplitude_picture,
    colours,
    gather_picture,
    joined,
    labels_at,
    levelled,
    picture_plot,
    vertical_lines,
)
from moveout.methods.conditioning import part_picture
from moveout.methods.converted import ConvertedSettings
from moveout.methods.dip_filter import DipFilter, slant_stack

if TYPE_CHECKING:
    from moveout.methods.taup.parts import DipParts


def slant_picture(gather: Gather, slopes: Sampling, clip: float = CLIP) -> Picture:
    """The slant stack at the record's own times."""
    return amplitude_picture(slant_stack(gather, slopes, intercepts=gather.time), clip)


def slant_plot(
    picture: Picture,
    mute: DipFilter,
    layers: ConvertedSettings,
    unit: Unit,
    shown: Range | None = None,
    most_angles: float = 12,
) -> Plot:
    """A slant stack under its mute and the critical p. Angles are marked on the slopes `shown`."""
    corners = (one.T for one in _muted_areas(mute, max(map(abs, picture.across)), picture.down))
    water, below, shown = layers.water_velocity, layers.p_velocity, shown or picture.across
    critical = [-1 / below, 1 / below] if below > water else []
    plot = picture_plot(
        picture,
        colours.GREYS,
        Area(*joined(map(tuple, corners)), colours.MUTE + "44", colours.MUTE, 1.5),
        vertical_lines(critical, colours.PICK, 1.5, is_dashed=True, name="critical"),
        labels_at([(slope, math.inf, "Critical p") for slope in critical[1:]], (-0.05, 1.1)),
        has_bar=False,
    )
    ticks = angle_ticks(water, shown, (shown[1] - shown[0]) / most_angles) if water else {}
    at = unit.show(water, Quantity.VELOCITY)
    name = f"Angle at {at} (°)" if water else "No surface velocity for angles"
    return replace(plot, opposite=PlotAxis(name, ticks=[(p, str(a)) for a, p in ticks.items()]))


def gather_and_parts_plots(gather: Gather, parts: "DipParts | None") -> list[Plot]:
    """The gather, levelled; and on its scale what is kept and removed, if it has `parts`."""
    whole = gather_picture(levelled(gather), CLIP)
    pictures = {"Gather, levelled": whole}
    if parts:
        pictures["Kept"] = part_picture(parts.whole, parts.kept, whole, True)
        pictures["Removed"] = part_picture(parts.whole, parts.removed, whole, True)
    return [picture_plot(pictures[k], colours.GREYS, title=k, has_bar=False) for k in pictures]


def angle_ticks(velocity: float, slopes: tuple[float, float], gap: float) -> dict[int, float]:
    """The slopes of round angles of incidence, in degrees, within a range and `gap` apart."""
    ticks: dict[int, float] = {}
    for degrees in (0, 90, 30, 60, 45, 15, 10, 20, 5, 2, 1):
        slope = math.sin(math.radians(degrees)) / velocity
        if all(abs(slope - other) >= gap for other in ticks.values()):
            ticks |= {degrees: slope, -degrees: -slope}
    return {degrees: slope for degrees, slope in ticks.items() if slopes[0] <= slope <= slopes[1]}


def _muted_areas(settings: DipFilter, steepest: float, times: Range) -> list[Array]:
    """Polygons `[corner, p | τ]` round what is muted, on both sides of zero."""
    bands = [(0.0, settings.low_cut), (settings.high_cut or steepest, steepest)]
    areas = [
        np.column_stack([[low, high, high, low], np.repeat(times, 2)])
        for low, high in bands
        if low < high
    ]
    if settings.has_zone:
        areas.append(np.array(settings.zone))
    return [area * [side, 1] for area in areas for side in (1, -1)]
