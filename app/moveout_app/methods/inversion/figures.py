"""The Δw_in model, its fits, and how far to trust it."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from moveout import Inversion, Panel, Survey, Unit
from moveout.base import Quantity
from moveout.methods.inversion import LCurve, Recovery, describe_span
from moveout_app.render.canvas import Target, centred_limits, page, show_panel
from moveout_app.render.printable import printable

if TYPE_CHECKING:
    from matplotlib.figure import FigureBase


class Appraisal(NamedTuple):
    """`errors` and `tests` are there only if they were asked for."""

    curve: LCurve
    errors: Panel | None
    tests: dict[str, Recovery]


def draw_inversion(
    target: Target, survey: Survey, result: Inversion, appraisal: Appraisal | None = None
) -> None:
    """The model over its fits. Beside them goes whatever appraisal was asked for."""
    heights = [2.5, 2.5] + [1.3] * len(result.fits)
    columns = 2 if appraisal and (appraisal.errors or appraisal.tests) else 1
    title = f"{survey.name}: misfit {result.misfit:.2f}"
    with page(target, title, 4 + 6 * columns, sum(heights) + 1) as figure:
        parts = figure.subfigures(1, columns, squeeze=False)[0]
        _show_model(parts[0], result, survey.unit, heights)
        if appraisal and columns == 2:
            _show_appraisal(parts[1], result, appraisal, survey.unit)


def draw_appraisal(target: Target, survey: Survey, result: Inversion, appraisal: Appraisal) -> None:
    with page(target, survey.name, 10, 11) as figure:
        _show_appraisal(figure, result, appraisal, survey.unit)


def _show_model(figure: "FigureBase", result: Inversion, unit: Unit, heights: list[float]) -> None:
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
    figure: "FigureBase", result: Inversion, appraisal: Appraisal, unit: Unit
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
