"""A velocity section with its contours, the stack, and the picks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from moveout.base import FRACTION, Array, Panel, Unit
from moveout.base.plots import (
    Curve,
    Image,
    Picture,
    Plot,
    PlotLayer,
    Points,
    Range,
    colours,
    picture_plot,
    range_picture,
    round_step,
)
from moveout.earth import Pick, Picks
from moveout.methods.field.table import PickTable
from moveout.methods.field.trouble import Trouble

_MOST_CONTOURS = 12
_CONTOUR_GRID = 250, 160
"""Contours are traced on at most this many CMPs and samples."""
_MOST_POSTED = 1500
_LEAST_RESIDUAL = 0.01


def section_picture(section: Panel, levels: Range | None = None) -> Picture:
    """A velocity section ready to draw. A residual's colours are even about zero."""
    picture = range_picture(section)
    if section.quantity is FRACTION:
        largest = max(*map(abs, picture.levels), _LEAST_RESIDUAL)
        picture = replace(picture, levels=(-largest, largest))
    return replace(picture, levels=levels or picture.levels)


def contoured(picture: Picture, unit: Unit) -> Picture:
    """The picture with contours at each multiple of its `contour_step`."""
    import contourpy

    panel, step = picture.panel, contour_step(picture, unit)
    if min(panel.values.shape) < 2:
        return picture
    columns, rows = (
        np.unique(np.linspace(0, size - 1, most).round().astype(int))
        for size, most in zip(panel.values.shape, _CONTOUR_GRID, strict=True)
    )
    across, down = panel.across.values[columns], panel.down.values[rows]
    values = panel.values[np.ix_(columns, rows)]
    if panel.ground is not None:
        values = np.where(down < panel.ground[columns, None], np.nan, values)
    tracer = contourpy.contour_generator(across, down, values.T, line_type="ChunkCombinedNan")
    low, high = np.divide(picture.levels, step)
    # A residual is zero over whole stretches, where that contour would wander.
    lines = [tracer.lines(k * step)[0][0] for k in range(int(low), int(high) + 1) if k]
    gap = np.full((1, 2), np.nan)
    parts = (part for line in lines if line is not None for part in (line, gap))
    return replace(picture, contours=np.vstack([gap, *parts]).T)


def contour_step(picture: Picture, unit: Unit) -> float:
    """In SI units, a step that is round in the survey's."""
    scale = unit.scale(picture.panel.quantity)
    return round_step(scale * (picture.levels[1] - picture.levels[0]) / _MOST_CONTOURS) / scale


def velocity_section_plot(
    picture: Picture,
    *layers: PlotLayer,
    unit: Unit = Unit.METRE,
    stack: Picture | None = None,
    opacity: float = 0.5,
) -> Plot:
    """A velocity section under any `layers`, blended with this share of the `stack`."""
    quantity = picture.panel.quantity
    plot = picture_plot(picture, colours.CHANGE if quantity is FRACTION else colours.VELOCITY)
    image, *lines = plot.layers
    blended = [Image(stack, colours.GREYS, opacity=opacity, name="stack")] if stack else []
    notes = []
    if picture.contours is not None:
        notes.append(f"Contours every {unit.show(contour_step(picture, unit), quantity)}")
        if quantity is FRACTION:  # White ones would be lost on its pale middle.
            lines[0] = Curve(picture.contours[0], picture.contours[1], colours.DARK_CONTOUR)
    return replace(plot, layers=(image, *blended, *lines, *layers), notes=notes)


def posted_picks(
    picks: Picks | PickTable, depths: Panel | None = None, cmps: Range = (-np.inf, np.inf)
) -> list[Points]:
    """A dot at each pick between two `cmps`. Of too many, those of evenly spaced functions."""
    table = picks if isinstance(picks, PickTable) else PickTable.of(picks)
    rows = np.arange(*np.searchsorted(table.cmps, cmps))
    functions = np.searchsorted(table.starts, rows, side="right")
    rows = rows[functions % (rows.size // _MOST_POSTED + 1) == 0]
    automatic, by_hand = rows[table.is_automatic[rows]], rows[~table.is_automatic[rows]]
    return [
        Points(
            *section_places(table.cmps[own], table.times[own], depths), colour, size,
            edge=colours.OUTLINE, name=name,
        )
        for own, colour, size, name in (
            (automatic, colours.ON_SPECTRUM, 4, "automatic"), (by_hand, colours.PICK, 7, "picked")
        )
    ]  # fmt: skip


def trouble_rings(troubles: Sequence[Trouble], depths: Panel | None = None) -> Points:
    """A ring round each doubtful pick."""
    places = _places([(one.cmp, one.pick) for one in troubles], depths)
    label = "Doubtful" if troubles else ""
    return Points(*places, "", 13, edge=colours.IMPLIED, width=2.5, name="trouble", label=label)


def changed_picks(before: Picks, after: Picks, depths: Panel | None = None) -> tuple[Points, ...]:
    """Marks on the picks that an edit would move or add, and on those that it would remove."""
    changed, removed = [], []
    for cmp in sorted(before.keys() | after.keys()):
        old, new = before.own(cmp), after.own(cmp)
        if old != new:
            old_picks, new_times = set(old), set(new.times)
            changed += [(cmp, pick) for pick in new if pick not in old_picks]
            removed += [(cmp, pick) for pick in old if pick.time not in new_times]
    return tuple(
        Points(
            *_places(own[:: len(own) // _MOST_POSTED + 1], depths), colour, size, symbol,
            edge=colours.OUTLINE, label=label,
        )
        for own, colour, size, symbol, label in (
            (removed, colours.DOUBT, 10, "x", "Removed"),
            (changed, colours.TRIAL, 8, "d", "Changed"),
        )
        if own
    )  # fmt: skip


def _places(picks: Sequence[tuple[int, Pick]], depths: Panel | None) -> tuple[Array, Array]:
    return section_places([cmp for cmp, _ in picks], [pick.time for _, pick in picks], depths)


def section_places(cmps: ArrayLike, times: ArrayLike, depths: Panel | None) -> tuple[Array, Array]:
    """Where CMPs and times lie on a section: as they are, or at these `sample_depths`."""
    cmps, times = np.asarray(cmps, float), np.asarray(times, float)
    if depths is None:
        return cmps, times
    columns = np.interp(cmps, depths.across.values, np.arange(len(depths.values)))
    rows = np.interp(times, depths.down.values, np.arange(depths.down.values.size))
    return cmps, ndimage.map_coordinates(depths.values, [columns, rows], float, order=1)


def time_at(cmp: float, down: float, depths: Panel | None) -> float:
    """The inverse of `section_places`, for one place."""
    if depths is None:
        return down
    return float(np.interp(down, depths.values[depths.across.nearest(cmp)], depths.down.values))
