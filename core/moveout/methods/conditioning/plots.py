"""Gathers, with the hyperbolas of their picks and their mutes."""

from dataclasses import replace

import numpy as np

from moveout.base import Array, Gather, ratio
from moveout.base.plots import (
    Area,
    Curve,
    Picture,
    Plot,
    Range,
    colours,
    gather_picture,
    joined,
    picture_plot,
)
from moveout.earth import NmoTimes, VelocityFunction, reflection_curves
from moveout.methods.conditioning.settings import Processing


def traces_plot(picture: Picture, is_wiggle: bool = False, has_bar: bool = True) -> Plot:
    """Seismic traces, in greys or as wiggles."""
    return picture_plot(picture, colours.GREYS, is_wiggle=is_wiggle, has_bar=has_bar)


def part_picture(whole: Gather, part: Gather, shown: Picture, is_levelled: bool) -> Picture:
    """A part of a gather, with the gain and the grey scale with which the whole is `shown`."""
    if is_levelled:
        after, before = (np.abs(x).sum(axis=0) for x in (shown.panel.values, whole.traces))
        part = replace(part, traces=part.traces * ratio(after, before))
    return replace(gather_picture(part, 1.0), levels=shown.levels)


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
    picked = reflection_curves(function, processing.stretch, offsets)
    return traces_plot(picture, is_wiggle, has_bar=False).adding(
        replace(muted, label="Muted" * has_key),
        Curve(*picked, colours.PICK, 1.3, name="hyperbolas", label="Picks" * has_key),
    )


def corrected_plot(
    picture: Picture,
    nmo: NmoTimes,
    processing: Processing,
    offsets: Range,
    is_wiggle: bool = False,
) -> Plot:
    """An NMO-corrected gather under its mutes, with a tick at both ends for each picked time."""
    muted = _muted_areas(processing, nmo.cmp, offsets, nmo.time.values, nmo)
    plot = traces_plot(picture, is_wiggle, has_bar=False).adding(muted)
    if not (function := nmo.picks.own(nmo.cmp)):
        return replace(plot, notes=["Interpolated velocities"])
    # A line right across would hide how flat the event is.
    ends = offsets[0] + (offsets[1] - offsets[0]) * np.array([0, 0.05, np.nan, 0.95, 1])
    ticks = joined((ends, np.full(5, time)) for time in function.times)
    return plot.adding(Curve(*ticks, colours.PICK, 2, label="Picked times"))


def _muted_areas(
    processing: Processing, cmp: int, offsets: Range, record: Array, nmo: NmoTimes | None = None
) -> Area:
    x, first, last = np.linspace(*offsets, 241), record[0], record[-1]
    top = np.where(processing.keeps(x), processing.top_mute.times(cmp, x, first), last)
    bottom = np.maximum(processing.bottom_mute.times(cmp, x, last), top)
    outlines = []
    for times, edge in ((top, first), (bottom, last)):
        if (times != edge).any():
            shown = np.where(times < last, nmo.corrected(x, times), last) if nmo else times
            outlines.append((np.pad(x, 1, "edge"), np.pad(shown, 1, constant_values=edge)))
    return Area(*joined(outlines), colours.MUTE + "55", colours.MUTE, name="muted")
