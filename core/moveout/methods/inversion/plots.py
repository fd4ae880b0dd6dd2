"""A model in depth, its fit to the picks, and the checks on it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import ceil, floor, inf

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Panel, Quantity, Unit
from moveout.base.plots import (
    Curve,
    Figure,
    Labels,
    Picture,
    Plot,
    PlotAxis,
    Points,
    Range,
    colours,
    joined,
    labels_at,
    picture_plot,
    range_picture,
    round_step,
    signed_picture,
    veil,
    vertical_lines,
    where,
)
from moveout.methods.inversion.appraisal.l_curve import LCurve
from moveout.methods.inversion.appraisal.recovery import Recovery
from moveout.methods.inversion.iterated.result import AnyInversion
from moveout.methods.inversion.result import HorizonFit, Inversion
from moveout.methods.inversion.stretch import describe_span

Reflectors = Iterable[tuple[str, ArrayLike, ArrayLike]]
"""Each one's name, and the distances and depths of points along it."""

_DISTANCE = PlotAxis("Distance", Quantity.LENGTH)
_LABELLED_DAMPINGS = 0.001, 0.01, 0.1, 1.0


def model_picture(panel: Panel) -> Picture:
    """A velocity over its range, or an anomaly in colours that are centred on zero."""
    return range_picture(panel) if panel.quantity is Quantity.VELOCITY else signed_picture(panel)


def on_one_scale(*panels: Panel) -> list[Picture]:
    """The pictures of like models, with colours that hold them all."""
    pictures = [model_picture(panel) for panel in panels]
    lows, highs = zip(*(one.levels for one in pictures), strict=True)
    return [replace(one, levels=(min(lows), max(highs))) for one in pictures]


def model_plot(
    picture: Picture, reflectors: Reflectors = (), unresolved: Array | None = None, title: str = ""
) -> Plot:
    """A model by distance and depth, under its reflectors, and grey where `unresolved[y, z]`."""
    is_velocity, given = picture.panel.quantity is Quantity.VELOCITY, list(reflectors)
    colour_map = colours.SIGNED if picture.levels[0] < 0 else colours.COHERENCE
    names = ((np.ravel(y)[0], np.ravel(z)[0], name) for name, y, z in given)
    ink = colours.OUTLINE if colour_map == colours.SIGNED else colours.ON_SPECTRUM
    return picture_plot(
        picture,
        colours.VELOCITY if is_velocity else colour_map,
        *([] if unresolved is None else [veil(unresolved, picture)]),
        Curve(*joined((y, z) for _, y, z in given), ink, is_dashed=True, name="reflectors"),
        labels_at(names, (0, 1.1), name="names"),
        title=title,
    )


def reflectors_of(inversion: AnyInversion) -> Reflectors:
    """An inversion's horizons in depth, where they are picked. The single step's are planes."""
    if isinstance(inversion, Inversion):
        return [(fit.name, *fit.plane) for fit in inversion.fits]
    return [
        (one.name, one.y[first:], where(one.is_picked, one.depth)[first:])
        for one in inversion.horizons
        if one.is_picked[first := one.is_picked.argmax()]
    ]


def inversion_plot(inversion: Inversion, picture: Picture, is_veiled: bool = True) -> Plot:
    """One of an inversion's panels. On a long line, a frame shows where the veil is known."""
    unresolved, known = inversion.unresolved if is_veiled else None, inversion.appraised
    frame = vertical_lines([known.first, known.last] * inversion.is_long, colours.NEUTRAL, 2)
    return model_plot(picture, reflectors_of(inversion), unresolved).adding(frame)


def depth_profile_plot(panel: Panel, column: int, edges: Array, unit: Unit) -> Plot:
    """One column of a model whose layers lie between the depths `edges`."""
    ticks = _end_ticks(panel, unit.scale(panel.quantity))
    return Plot(
        PlotAxis(panel.name, panel.quantity, _value_range(panel), ticks=ticks),
        PlotAxis("Depth", Quantity.LENGTH, is_shown=False),
        [
            Curve(
                panel.values[column].repeat(2), edges.repeat(2)[1:-1], colours.PICK, 1.8, name="cut"
            )
        ],
    )


def layer_profile_plot(panel: Panel, layer: int, unit: Unit) -> Plot:
    """One layer of a model, along the line."""
    y, depth = panel.across.values, unit.show(panel.down.values[layer], Quantity.LENGTH)
    return Plot(
        _DISTANCE,
        PlotAxis(panel.name, panel.quantity, _value_range(panel)),
        [
            Curve(y, panel.values[:, layer], colours.PICK, 1.8, name="cut", is_thinned=True),
            Labels(-inf, inf, [f"Along the layer at {depth}"]),
        ],
        runs_down=False,
    )


def fit_plot(fit: HorizonFit, of_times: bool = False, is_residual: bool = False) -> Plot:
    """A horizon's picks with what the model predicts, or else the difference of the two."""
    picks, curve = (fit.residual, 0 * fit.y) if is_residual else (fit.observed, fit.predicted)
    labels = ("Observed less predicted", "") if is_residual else ("Observed", "Predicted")
    value = ("Δt₀", Quantity.DELAY) if of_times else ("Δw_s", Quantity.SLOWNESS)
    reach = 1.15 * float(np.abs([picks, curve]).max())
    layers = (
        Points(fit.y, picks, colours.AUTOMATIC, 4, name="picks", label=labels[0], is_thinned=True),
        Curve(fit.y, curve, colours.PICK, 1.8, label=labels[1], is_thinned=True),
        Labels(-inf, inf, [f"{fit.name}: misfit {fit.misfit:.0%}"]),
    )
    return Plot(_DISTANCE, PlotAxis(*value, (-reach, reach)), layers, runs_down=False)


def resolution_plot(inversion: AnyInversion, unit: Unit) -> Plot:
    title = "The share of an expected anomaly that comes back in its place, at the default damping."
    if isinstance(inversion, Inversion):
        title = "The share of a spike that comes back in its place"
        title += ", before focusing." if inversion.method.focus else "."
        title += f" Only {describe_span(inversion.appraised, unit)}." * inversion.is_long
    return model_plot(_from_zero(inversion.resolution), reflectors_of(inversion), title=title)


def error_plot(inversion: AnyInversion, errors: Panel) -> Plot:
    title = (
        "From noise and smearing. Where nothing is resolved, it is the anomaly that is expected."
    )
    if isinstance(inversion, Inversion):
        title = "From the picks' noise alone. It is small, too, where nothing is resolved."
    return model_plot(_from_zero(errors), reflectors_of(inversion), title=title)


def recovery_plots(test: Recovery, reflectors: Reflectors = ()) -> tuple[Plot, Plot]:
    """The model that was put in and that which came back, in the same colours."""
    true, recovered = on_one_scale(test.true, test.recovered)
    outcome = f"Got back: correlation {test.correlation:.2f}, {test.strength:.0%} of the peak."
    return (
        model_plot(true, reflectors, title="Put in, with no noise."),
        model_plot(recovered, reflectors, title=outcome),
    )


def l_curve_plot(curve: LCurve, unit: Unit, damping: float | None = None) -> Plot:
    """Model size against misfit, with the corner ringed and a dot at `damping`."""

    def roomy(values: Array) -> Range:
        spread = 1.02 * values.max() / values.min()
        return values.min() / spread**0.08, values.max() * spread**0.22

    labelled = [one for one in _LABELLED_DAMPINGS if one >= 0.99 * curve.dampings[0]]
    x, y = np.transpose([curve.at(one) for one in labelled])
    corner = f"Corner, {100 * curve.suggested:g}%" if curve.has_corner else "No corner: the default"
    plot = Plot(
        PlotAxis("Misfit", Quantity.FRACTION, roomy(curve.misfits), is_log=True),
        PlotAxis("Model size, rms", Quantity.SLOWNESS, roomy(curve.sizes), is_log=True),
        (
            Curve(curve.misfits, curve.sizes, colours.AUTOMATIC, 1.8),
            Points(x, y, colours.AUTOMATIC, 5),
            Labels(x, y, [f"{100 * one:g}%" for one in labelled], (-0.2, 1)),
            Points(*curve.at(curve.suggested), "", 15, edge=colours.MUTE, width=2, label=corner),
        ),
        runs_down=False,
        notes=[f"Of the picks {describe_span(curve.stretch, unit)} only."] if curve.stretch else [],
    )
    if damping is None:
        return plot
    label = f"Damping, {100 * damping:.3g}%"
    return plot.adding(Points(*curve.at(damping), colours.PICK, 9, name="damping", label=label))


def inversion_figure(inversion: Inversion, unit: Unit, title: str = "") -> Figure:
    """The anomaly, the total velocity, and each horizon's fit."""
    known = f", known only {describe_span(inversion.appraised, unit)}" * inversion.is_long
    anomaly = inversion_plot(inversion, model_picture(inversion.anomaly))
    plots = [
        replace(anomaly, notes=[f"Grey where unresolved{known}"]),
        model_plot(model_picture(inversion.velocity), reflectors_of(inversion)),
        *(
            fit_plot(fit).adding(Curve(fit.y, fit.residual, colours.NEUTRAL, label="Residual"))
            for fit in inversion.fits
        ),
    ]
    heights = [2.5, 2.5] + [1.3] * len(inversion.fits)
    return Figure(title, unit, [[one] for one in plots], heights, size=(10, sum(heights) + 1))


def checks_figure(
    inversion: AnyInversion,
    unit: Unit,
    errors: Panel | None,
    tests: Mapping[str, Recovery],
    curve: LCurve,
) -> Figure:
    """The resolution, any standard error, what came back of each named test, and the L-curve."""
    plots = [resolution_plot(inversion, unit), *([error_plot(inversion, errors)] if errors else [])]
    for name, test in tests.items():
        recovered = recovery_plots(test, reflectors_of(inversion))[1]
        plots.append(replace(recovered, title=f"The {name}. {recovered.title}"))
    used = inversion.method if isinstance(inversion, Inversion) else inversion.settings
    plots.append(l_curve_plot(curve, unit, used.damping))
    return Figure("", unit, [[one] for one in plots])


def _from_zero(panel: Panel) -> Picture:
    picture = signed_picture(panel)
    return replace(picture, levels=(0, picture.levels[1]))


def _value_range(panel: Panel) -> Range:
    low, high = float(panel.values.min()), float(panel.values.max())
    return low - 0.08 * (high - low), high + 0.08 * (high - low)


def _end_ticks(panel: Panel, scale: float) -> list[tuple[float, str]]:
    """Round values near both ends, and zero if there is room: a scale however narrow the plot."""
    low, high = scale * float(panel.values.min()), scale * float(panel.values.max())
    if high <= low:
        return [(low / scale, f"{low:g}")]
    step = round_step((high - low) / 5)
    first, last = ceil(low / step) * step, floor(high / step) * step
    has_room = min(-first, last) > 0.35 * (high - low)
    return [(value / scale, f"{value:g}") for value in (first, *[0.0] * has_room, last)]
