"""A model in depth, its fit to the picks, and the checks on it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import ceil, floor, inf

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Panel, Quantity, Unit, true_runs
from moveout.base.plots import (
    Area,
    Curve,
    Figure,
    Image,
    Labels,
    Picture,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    Range,
    amplitude_picture,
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
from moveout.methods.inversion.appraisal.summary import describe_verdict
from moveout.methods.inversion.iterated.reasons import Judged, Reason
from moveout.methods.inversion.iterated.result import AnyInversion, IteratedInversion
from moveout.methods.inversion.result import HorizonFit, Inversion
from moveout.methods.inversion.stretch import describe_span

Reflectors = Iterable[tuple[str, ArrayLike, ArrayLike]]
"""Each one's name, and the distances and depths of points along it."""

_DISTANCE = PlotAxis("Distance", Quantity.LENGTH)
_BAND_POINTS, _MOST_LINES = 400, 9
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
    is_velocity = picture.panel.quantity is Quantity.VELOCITY and picture.levels[0] > 0
    given = list(reflectors)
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


def error_picture(errors: Panel) -> Picture:
    """From zero, in colours that the few largest errors, at the model's edges, do not use up."""
    picture = amplitude_picture(errors, 0.93)
    return replace(picture, levels=(0, picture.levels[1]))


def inversion_plot(
    inversion: AnyInversion, picture: Picture, is_veiled: bool = True, image: Picture | None = None
) -> Plot:
    """One of an inversion's panels under its horizons, with any depth `image` showing through.

    An iterated horizon has a band of two standard deviations. For the single step on a long line,
    a frame shows where the veil is known.
    """
    unresolved = inversion.unresolved if is_veiled else None
    plot = model_plot(picture, reflectors_of(inversion), unresolved)
    *images, lines, names = plot.layers
    images += [Image(image, colours.INK, name="depth image")] if image else []
    if isinstance(inversion, Inversion):
        ends = [inversion.appraised.first, inversion.appraised.last] * inversion.is_long
        marks: list[PlotLayer] = [lines, vertical_lines(ends, colours.NEUTRAL, 2)]
    else:
        solid = replace(plot.layer("reflectors"), is_dashed=False)
        marks = [*([_error_bands(inversion, solid.colour)] if inversion.is_final else []), solid]
    return replace(plot, layers=(*images, *marks, names), states_exaggeration=True)


def _error_bands(inversion: IteratedInversion, ink: str) -> Area:
    outlines = []
    for one in inversion.horizons:
        for first, last in true_runs(one.is_picked):
            kept = np.append(np.arange(first, last, (last - first) // _BAND_POINTS + 1), last)
            y, depth, reach = one.y[kept], one.depth[kept], 2 * one.error[kept]
            outlines.append((np.r_[y, y[::-1]], np.r_[depth - reach, (depth + reach)[::-1]]))
    return Area(*joined(outlines), f"{ink}50", name="errors")


def reason_curve(inversion: IteratedInversion, reason: Reason) -> Curve:
    """The stretch of horizon that a reason names, or of the top if that horizon is left out."""
    survey = inversion.fit.survey
    first, last = survey.position_of(reason.cmps) + np.array([-0.5, 0.5]) * survey.spacing
    y = np.linspace(first, last, _BAND_POINTS)
    named = (one for one in inversion.horizons if one.name == reason.horizon)
    depths = next((np.interp(y, one.y, one.depth) for one in named), 0 * y)
    return Curve(y, depths, colours.VERDICTS[reason.level], 3, edge=colours.OUTLINE)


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
            Labels(-inf, inf, [f"At {depth} deep"]),
        ],
        runs_down=False,
    )


def fit_plot(fit: HorizonFit, of_times: bool = False, is_residual: bool = False) -> Plot:
    """A horizon's picks with what the model predicts, or else the difference of the two."""
    picks, curve = (fit.residual, 0 * fit.y) if is_residual else (fit.observed, fit.predicted)
    labels = ("Observed less predicted", "") if is_residual else ("Observed", "Predicted")
    value = ("Δt₀", Quantity.DELAY) if of_times else ("Δwₛ", Quantity.SLOWNESS)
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
        PlotAxis(
            "Misfit" + " of merged picks" * curve.is_of_merged,
            Quantity.FRACTION,
            roomy(curve.misfits),
            is_log=True,
        ),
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


def inversion_figure(inversion: AnyInversion, unit: Unit, title: str = "") -> Figure:
    """The anomaly, the total velocity, any error of that, and each horizon's fit."""
    pictures = [model_picture(inversion.anomaly), model_picture(inversion.velocity)]
    notes = ["Grey where unresolved"]
    if isinstance(inversion, Inversion):
        notes[0] += f", known only {describe_span(inversion.appraised, unit)}" * inversion.is_long
    elif inversion.is_final:
        pictures.append(error_picture(inversion.velocity_error))
        notes.append("Horizons ± 2 standard deviations")
    plots = [inversion_plot(inversion, one, one is pictures[0]) for one in pictures]
    plots[0] = replace(plots[0], notes=notes)
    heights = [2.5] * len(plots) + [1.3] * len(inversion.fits)
    for fit in inversion.fits:
        residual = Curve(fit.y, fit.residual, colours.NEUTRAL, label="Residual")
        plots.append(fit_plot(fit).adding(residual))
    return Figure(title, unit, [[one] for one in plots], heights, size=(10, sum(heights) + 1))


def under_verdict(figure: Figure, inversion: AnyInversion | Judged) -> Figure:
    """The figure with the inversion's verdict and its reasons at the top."""
    lines = describe_verdict(inversion)
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = [f"And {len(lines) - _MOST_LINES + 1} more reasons."]
    size = figure.size and (figure.size[0], figure.size[1] + 0.25 * len(lines))
    return replace(figure, preface=lines, size=size)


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
