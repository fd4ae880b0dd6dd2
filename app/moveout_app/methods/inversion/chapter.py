"""The report's chapters on the inverted model, and the checks on it."""

from collections.abc import Iterator

import numpy as np

from moveout.base import Panel, Quantity
from moveout.methods.inversion import (
    Inversion,
    checks_figure,
    describe_depth_errors,
    describe_depths,
    describe_error,
    describe_method,
    describe_stretch,
    describe_strongest,
    inversion_figure,
)
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft

_TALLEST = 9.0


def model(draft: Draft) -> Iterator[Block]:
    result = draft.invert()
    found = f"{describe_strongest(result)} The misfit is {result.misfit:.0%}."
    draft.findings["Anomaly"] = found
    if isinstance(result, Inversion):
        problem = result.problem
        draft.resolved["inversion"] = {"layers": problem.grid.layers, "cutoff": problem.cutoff}
        method = (
            "The changes of stacking slowness along the horizons, Δwₛ, were inverted for the "
            "anomaly in interval slowness, Δwᵢₙ, by Toldi's linear theory."
        )
        heading, panels = "Dip (°)", "the total velocity"
        columns = [
            (float(np.median(fit.depths)), f"{np.degrees(lit.reflector.dip):z.1f}")
            for fit, lit in zip(result.fits, problem.illuminations, strict=True)
        ]
    else:
        draft.findings["Depths"] = describe_depth_errors(result)
        method = (
            "The horizons' times and stacking slownesses were inverted together for their depths, "
            "a layered trend of velocity, and the anomaly in interval slowness, Δwᵢₙ."
        )
        heading = draft.unit.label("Standard deviation", Quantity.LENGTH)
        panels = "the total velocity; one standard deviation of that"
        columns = [(one.typical[0], draft.number(one.typical[1])) for one in result.horizons]
    yield f"{method} {describe_method(result)}"
    yield f"{found} That is the weighted residual as a share of the data."
    yield Doubts(draft.work.inversion.assumptions)
    yield Table(
        ("Horizon", draft.unit.label("Median depth", Quantity.LENGTH), heading, "Picks", "Misfit"),
        [
            (fit.name, draft.number(depth), other, str(fit.y.size), f"{fit.misfit:.0%}")
            for fit, (depth, other) in zip(result.fits, columns, strict=True)
        ],
    )
    caption = (
        f"From the top: the anomaly, red where it is slow; {panels}; and each horizon's picks "
        "with what the model predicts. The lines are the reflectors."
    )
    figure = inversion_figure(result, draft.unit)
    height = min(0.8 * sum(figure.heights), _TALLEST)
    yield draft.plot(caption, height, figure)._replace(is_target=True)
    draft.calls.append(call("invert", qc=True, checkerboard=0))


def checks(draft: Draft) -> Iterator[Block]:
    result, curve = draft.invert(), draft.l_curve()
    errors, test = draft.standard_error(), draft.checkerboard_test()
    if isinstance(result, Inversion):
        yield from _single_step_checks(draft, result, errors)
        squares, returned = f" of squares {draft.show(result.problem.cutoff)} wide", "a spike"
    else:
        yield (
            "The verdict weighs the picks, the fit, the model's size, and each horizon against the "
            "others. It and the errors are found at the default damping, without focusing; other "
            f"settings can only add reasons. {result.unresolved.mean():.0%} of the model is "
            "unresolved."
        )
        squares, returned = "", "an anomaly"
    corner = f"suggests a damping of {curve.suggested:.1%}" if curve.has_corner else "has no corner"
    yield (
        f"A checkerboard{squares} comes back with a correlation of {test.correlation:.2f} and "
        f"{test.strength:.0%} of its peak. The L-curve {corner}; "
        f"{draft.work.inversion.damping:.1%} was used."
    )
    yield Doubts(result.warnings)
    caption = (
        f"From the top: the share of {returned} that comes back in its place; the standard error; "
        "a checkerboard, sent through this line's geometry with no noise; and the L-curve."
    )
    figure = checks_figure(result, draft.unit, errors, {"checkerboard": test}, curve)
    yield draft.plot(caption, 6.8, figure)


def _single_step_checks(draft: Draft, result: Inversion, errors: Panel) -> Iterator[Block]:
    depths = draft.findings["How far down"] = describe_depths(result)
    draft.findings["Cautions"] = _cautions(result)
    yield (
        f"{depths} These are the depths down to which, along half the line or more, the resolution "
        "is half and a tenth of its best. They judge the geometry, and not the picks."
    )
    if result.is_long:
        yield describe_stretch(result)
    yield (
        f"{describe_error(result, errors)} This error leaves out smearing, statics and structure, "
        "which are usually larger; and damping makes an anomaly weaker than it is."
    )


def _cautions(result: Inversion) -> str:
    """The warnings, with those of poor picks in one sentence."""
    poor = {one.horizon.describe_poor(): one.horizon for one in result.problem.observed}
    poor.pop("", None)
    cautions = [warning for warning in result.warnings if warning not in poor]
    if poor:
        names, most = (one.name for one in poor.values()), max(h.poor.mean() for h in poor.values())
        cautions.append(
            f"Up to {most:.0%} of the picks of {', '.join(names)} are too poor to trust."
        )
    return " ".join(cautions)
