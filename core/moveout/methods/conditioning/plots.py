"""Gathers, with the hyperbolas of their picks and their mutes."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from moveout.base import Array
from moveout.base.plots import Area, Curve, Picture, Plot, Range, colours, joined, picture_plot
from moveout.earth import Pick, VelocityFunction, longest_offset, moveout_time
from moveout.methods.conditioning.settings import Processing

_ALONG = np.linspace(0, 1, 49)


def traces_plot(picture: Picture, is_wiggle: bool = False, has_bar: bool = True) -> Plot:
    """Seismic traces, in greys or as wiggles."""
    return picture_plot(picture, colours.GREYS, is_wiggle=is_wiggle, has_bar=has_bar)


def gather_plot(
    picture: Picture,
    cmp: int,
    function: VelocityFunction,
    processing: Processing,
    offsets: Range,
    is_wiggle: bool = False,
    has_key: bool = True,
) -> Plot:
    """A gather under its mutes and its picks' hyperbolas, which are drawn between `offsets`."""
    muted = _muted_areas(processing, cmp, offsets, picture.panel.down.values)
    picked = hyperbolas(function, processing.stretch, offsets)
    return traces_plot(picture, is_wiggle, has_bar=False).adding(
        Area(*muted, colours.MUTE + "55", colours.MUTE, name="muted", label="Muted" * has_key),
        Curve(*picked, colours.PICK, 1.3, name="hyperbolas", label="Picks" * has_key),
    )


def corrected_plot(
    picture: Picture, function: VelocityFunction, offsets: Range, is_wiggle: bool = False
) -> Plot:
    """An NMO-corrected gather, with a tick at both ends of `offsets` for each picked time."""
    plot = traces_plot(picture, is_wiggle, has_bar=False)
    if not function:
        return replace(plot, notes=["Interpolated velocities"])
    # A line right across would hide how flat the event is.
    ends = offsets[0] + (offsets[1] - offsets[0]) * np.array([0, 0.05, np.nan, 0.95, 1])
    ticks = joined((ends, np.full(5, time)) for time in function.times)
    return plot.adding(Curve(*ticks, colours.PICK, 2, label="Picked times"))


def hyperbolas(picks: Iterable[Pick], stretch: float, offsets: Range) -> tuple[Array, Array]:
    """The offsets and times of each pick's hyperbola out to the stretch mute, with NaN between."""
    reaches = ((pick, longest_offset(pick.time, 1 / pick.velocity, stretch)) for pick in picks)
    spans = ((pick, max(offsets[0], -reach), min(offsets[1], reach)) for pick, reach in reaches)
    return joined(
        (x := start + (stop - start) * _ALONG, moveout_time(pick.time, x, 1 / pick.velocity))
        for pick, start, stop in spans
        if start < stop
    )


def _muted_areas(
    processing: Processing, cmp: int, offsets: Range, record: Array
) -> tuple[Array, Array]:
    x, first, last = np.linspace(*offsets, 241), record[0], record[-1]
    top = np.where(processing.keeps(x), processing.top_mute.times(cmp, x, first), last)
    bottom = np.maximum(processing.bottom_mute.times(cmp, x, last), top)
    return joined(
        (np.pad(x, 1, "edge"), np.pad(times, 1, constant_values=edge))
        for times, edge in ((top, first), (bottom, last))
        if (times != edge).any()
    )
