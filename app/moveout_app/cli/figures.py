"""The figure of each command's result."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from moveout import Horizon, Inversion, Panel, Picks, Survey, Unit
from moveout.data.horizon import POOR_QUALITY
from moveout.data.units import Quantity
from moveout.inversion.stretch import describe_span
from moveout_app.cli.canvas import centred_limits, page, show_panel
from moveout_app.cli.terminal import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure

    from moveout_app.cli.appraisal import Appraisal

_STACK_CLIP, _SPECTRUM_CLIP = 0.99, 0.999


def draw_spectrum(path: Path, survey: Survey, cmp: int, panel: Panel, picks: Picks) -> None:
    with page(path, f"{survey.name}, CMP {cmp}", 6, 8) as figure:
        axes = figure.subplots()
        show_panel(
            axes, panel, survey.unit, "viridis", (0, centred_limits(panel, _SPECTRUM_CLIP)[1])
        )
        if picks:
            scale, times, own = (
                survey.unit.scale(Quantity.VELOCITY),
                panel.down.values,
                picks.own(cmp),
            )
            axes.plot(picks.at(cmp, times) * scale, times, color="white", linewidth=1)
            axes.plot(own.velocities * scale, own.times, "o", color="red", mec="white")


def draw_section(path: Path, survey: Survey, section: Panel, picks: Picks | None = None) -> None:
    """A stack or a velocity section, with a dot at each of `picks`."""
    with page(path, survey.name, 10, 6.5) as figure:
        axes = figure.subplots()
        _show_section(axes, section, survey.unit)
        for cmp, function in (picks or Picks()).items():
            axes.plot([cmp] * len(function), function.times, "o", color="white", mec="black", ms=4)


def _show_section(axes: "Axes", section: Panel, unit: Unit) -> None:
    if section.quantity is Quantity.VELOCITY:
        show_panel(axes, section, unit, "viridis")
    else:
        show_panel(axes, section, unit, "gray_r", centred_limits(section, _STACK_CLIP))
    axes.locator_params("x", integer=True, min_n_ticks=1)


def draw_functions(path: Path, name: str, picks: Picks, unit: Unit) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    colours = ScalarMappable(Normalize(min(picks) - 0.5, max(picks) + 0.5), "viridis")
    with page(path, name if len(picks) > 1 else f"{name}, CMP {min(picks)}", 6, 8) as figure:
        axes = figure.subplots()
        for function, colour in zip(
            picks.values(), colours.to_rgba(np.array([*picks])), strict=True
        ):
            velocities = function.velocities * unit.scale(Quantity.VELOCITY)
            axes.plot(velocities, function.times, ".-", color=colour, linewidth=1)
        axes.set(xlabel=unit.label("Stacking velocity", Quantity.VELOCITY), ylabel="Time (s)")
        axes.invert_yaxis()
        if len(picks) > 1:
            figure.colorbar(colours, ax=axes, label="CMP")


def draw_horizons(path: Path, survey: Survey, section: Panel, horizons: Sequence[Horizon]) -> None:
    unit = survey.unit
    with page(path, survey.name, 10, 10) as figure:
        stack, slowness, quality = figure.subplots(3, sharex=True, height_ratios=(3, 2, 1))
        _show_section(stack, section, unit)
        for horizon in horizons:
            cmps, values = horizon.cmps, horizon.slowness * unit.scale(Quantity.SLOWNESS)
            (curve,) = stack.plot(cmps, horizon.times, linewidth=1)
            slowness.plot(cmps, values, ":", color=curve.get_color())
            slowness.plot(cmps, np.where(horizon.counts, values, np.nan), color=curve.get_color())
            quality.plot(cmps, horizon.quality, color=curve.get_color(), linewidth=1)
        # A leading space keeps matplotlib from hiding a name that starts with an underscore.
        names = [f" {printable(horizon.name)}" for horizon in horizons]
        figure.legend(stack.lines, names, loc="outside lower center", ncols=8, frameon=False)
        slowness.set_ylabel(unit.label("Stacking slowness", Quantity.SLOWNESS))
        slowness.set_title("Dotted where a pick is not inverted", loc="right", fontsize="small")
        slowness.invert_yaxis()
        quality.axhline(POOR_QUALITY, color="grey", linestyle="--", linewidth=0.8)
        quality.set(xlabel="CMP", ylabel="Quality", ylim=(0, 1.05))
        stack.set_xlabel("")


def draw_inversion(
    path: Path, survey: Survey, result: Inversion, appraisal: "Appraisal | None" = None
) -> None:
    """The model over its fits. Beside them goes whatever appraisal was asked for."""
    heights = [2.5, 2.5] + [1.3] * len(result.fits)
    columns = 2 if appraisal and (appraisal.errors or appraisal.tests) else 1
    title = f"{survey.name}: misfit {result.misfit:.2f}"
    with page(path, title, 4 + 6 * columns, sum(heights) + 1) as figure:
        parts = figure.subfigures(1, columns, squeeze=False)[0]
        _show_model(parts[0], result, survey.unit, heights)
        if appraisal and columns == 2:
            _show_appraisal(parts[1], result, appraisal, survey.unit)


def _show_model(figure: "SubFigure", result: Inversion, unit: Unit, heights: list[float]) -> None:
    length, slowness = unit.scale(Quantity.LENGTH), unit.scale(Quantity.SLOWNESS)
    anomaly, velocity, *curves = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    show_panel(anomaly, result.anomaly, unit, "RdBu_r", centred_limits(result.anomaly, 1))
    show_panel(velocity, result.velocity, unit, "viridis")
    veil = result.unresolved.T[..., None] * np.array([0.4, 0.4, 0.4, 0.5])
    extent = *anomaly.get_xlim(), *anomaly.get_ylim()
    anomaly.imshow(veil, extent=extent, aspect="auto", interpolation="nearest")
    known = f", known only {describe_span(result.appraised, unit)}" * result.is_long
    anomaly.set_title(f"Grey where unresolved{known}", loc="right", fontsize="small")
    for axes, fit in zip(curves, result.fits, strict=True):
        y = fit.y * length
        for model in (anomaly, velocity):
            model.plot(y, fit.depths * length, color="black", linewidth=0.7)
        axes.plot(y, fit.observed * slowness, ".", color="grey", ms=3, label="Observed")
        axes.plot(y, fit.predicted * slowness, color="C3", label="Predicted")
        axes.plot(y, fit.residual * slowness, color="C0", linewidth=0.6, label="Residual")
        axes.set_ylabel(unit.label("Δw_s", Quantity.SLOWNESS))
        axes.text(0.01, 0.92, printable(fit.name), transform=axes.transAxes, va="top")
    figure.legend(handles=curves[0].lines, loc="outside lower center", ncols=3, frameon=False)
    curves[-1].set_xlabel(anomaly.get_xlabel())
    for model in (anomaly, velocity):
        model.set_xlabel("")


def _show_appraisal(
    figure: "SubFigure", result: Inversion, appraisal: "Appraisal", unit: Unit
) -> None:
    maps = [result.resolution, *filter(None, [appraisal.errors])]
    rows = iter(figure.subplots(len(maps) + len(appraisal.tests) + 1))
    for panel in maps:
        show_panel(next(rows), panel, unit, "viridis", (0, centred_limits(panel, 1)[1]))
    for name, test in appraisal.tests.items():
        axes = next(rows)
        show_panel(axes, test.recovered, unit, "RdBu_r", centred_limits(test.true, 1))
        axes.set_title(f"The {name} as it comes back", loc="right", fontsize="small")
    axes, curve, scale = next(rows), appraisal.curve, unit.scale(Quantity.SLOWNESS)
    axes.loglog(100 * curve.misfits, curve.sizes * scale)
    if curve.stretch:
        span = describe_span(curve.stretch, unit)
        axes.set_title(f"Of the picks {span}", loc="right", fontsize="small")
    for name, damping in (("Used", result.method.damping), ("Suggested", curve.suggested)):
        misfit, size = curve.at(damping)
        axes.plot(100 * misfit, size * scale, "o", label=f"{name} damping, {damping:g}")
    axes.set(xlabel="Misfit (%)", ylabel=unit.label("Model size", Quantity.SLOWNESS))
    # The page parses no mathematics, which the default labels of a logarithmic axis are.
    axes.xaxis.set_minor_formatter("{x:g}")
    axes.yaxis.set_minor_formatter("")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
    axes.legend(frameon=False)
