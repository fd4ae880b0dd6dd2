"""The figures of `beam`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from moveout import Gather, Panel, Survey, Unit, VelocityFunction
from moveout.base import Axis, Quantity, time_axis
from moveout.base.plots import levelled_panel
from moveout.methods.beam import LinePeaks, TracedPeaks, peak_of_hyperbola
from moveout_app.render.canvas import centred_limits, page, show_panel, show_traces
from moveout_app.render.printable import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_panel(
    path: Path,
    survey: Survey,
    title: str,
    gather: Gather,
    panel: Panel,
    ph: float,
    function: VelocityFunction,
    rays: TracedPeaks | None,
) -> None:
    """The gather beside its beam stack, under the curves that picks and rays predict."""
    unit, times = survey.unit, panel.down.values
    offsets = Axis("Offset", Quantity.LENGTH, gather.offsets)
    traces = Panel(gather.traces, offsets, time_axis(gather.time), "Amplitude")
    with page(path, f"{survey.name}, {title}", 11, 8) as figure:
        left, right = figure.subplots(1, 2, sharey=True)
        _show_levelled(left, traces, unit)
        _show_stack(right, panel, unit)
        scale = unit.scale(Quantity.LENGTH)
        if function:
            after = times[times > 0]
            half_offsets, arrivals = peak_of_hyperbola(after, function.at(after), ph)
            right.plot(half_offsets * scale, arrivals, color="C1", label="Picks")
        if rays:
            right.plot(rays.half_offsets * scale, times, "--", color="C6", label="Rays")
        if right.lines:
            right.legend(loc="lower left")


def draw_section(path: Path, survey: Survey, title: str, section: Panel, panel: Panel) -> None:
    with page(path, f"{survey.name}, {title}", 13, 7) as figure:
        left, right = figure.subplots(1, 2, sharey=True)
        _show_levelled(left, section, survey.unit)
        _show_stack(right, panel, survey.unit)


def _show_levelled(axes: "Axes", panel: Panel, unit: Unit) -> None:
    """Traces at one place are averaged."""
    places, groups = np.unique(panel.across.values, return_inverse=True)
    means = np.array([panel.values[groups == k].mean(axis=0) for k in range(places.size)])
    across = replace(panel.across, values=places)
    shown = levelled_panel(replace(panel, values=means, across=across))
    show_traces(axes, shown, unit)


def _show_stack(axes: "Axes", panel: Panel, unit: Unit) -> None:
    if panel.values.min() < 0:
        _show_levelled(axes, panel, unit)
    else:
        show_panel(axes, panel, unit, "viridis", (0, centred_limits(panel, 1)[1]))
    axes.set_ylabel("")


def draw_peaks(
    path: Path,
    survey: Survey,
    title: str,
    names: Sequence[str],
    observed: Sequence[LinePeaks],
    traced: Sequence[LinePeaks],
) -> None:
    unit, scale = survey.unit, survey.unit.scale(Quantity.LENGTH)
    with page(path, f"{survey.name}, {title}", 10, 8) as figure:
        offsets, times = figure.subplots(2, sharex=True)
        for index, (name, *both) in enumerate(zip(names, observed, traced, strict=True)):
            for peaks, style, what in zip(both, ".-", ("observed", "ray-traced"), strict=True):
                # A leading space keeps matplotlib from hiding a name that starts with "_".
                look: dict[str, Any] = {
                    "color": f"C{index}",
                    "ms": 3,
                    "label": f" {printable(name)}, {what}",
                }
                offsets.plot(peaks.cmps, peaks.half_offsets * scale, style, **look)
                times.plot(peaks.cmps, peaks.times, style, **look)
        offsets.set_ylabel(unit.label("Half-offset", Quantity.LENGTH))
        times.set(xlabel="CMP", ylabel="Time (s)")
        times.invert_yaxis()
        figure.legend(handles=offsets.lines, loc="outside lower center", ncols=4, frameon=False)
