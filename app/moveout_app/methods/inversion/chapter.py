"""The report's chapters on the Δw_in model, and on how far to trust it."""

from collections.abc import Iterator

import numpy as np

from moveout.base import Quantity
from moveout.methods.inversion import (
    Inversion,
    checks_figure,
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

_TALLEST = 8.0


def model(draft: Draft) -> Iterator[Block]:
    result = draft.invert()
    problem = result.problem
    draft.resolved["inversion"] = {"layers": problem.grid.layers, "cutoff": problem.cutoff}
    found = f"{describe_strongest(result)} The misfit is {result.misfit:.0%}."
    draft.findings["Anomaly"] = found
    yield (
        "The changes of stacking slowness along the horizons, Δw_s, were inverted for the anomaly "
        f"in interval slowness, Δw_in, by Toldi's linear theory. {describe_method(result)}"
    )
    yield f"{found} That is the weighted residual as a share of the data."
    yield Doubts(draft.work.inversion.assumptions)
    yield Table(
        (
            "Horizon",
            draft.unit.label("Median depth", Quantity.LENGTH),
            "Dip (°)",
            "Picks",
            "Misfit",
        ),
        [
            (
                fit.name,
                draft.number(float(np.median(fit.depths))),
                f"{np.degrees(lit.reflector.dip):z.1f}",
                str(fit.y.size),
                f"{fit.misfit:.0%}",
            )
            for fit, lit in zip(result.fits, problem.illuminations, strict=True)
        ],
    )
    caption = (
        "From the top: the anomaly, red where it is slow; the total velocity; and each horizon's "
        "picks with what the model predicts. The dashed lines are the reflectors."
    )
    height = min(4.0 + 1.0 * len(result.fits), _TALLEST)
    yield draft.plot(caption, height, inversion_figure(result, draft.unit))
    draft.calls.append(call("invert", qc=True, checkerboard=0))


def trust(draft: Draft) -> Iterator[Block]:
    result = draft.invert()
    errors, test = draft.standard_error(), draft.checkerboard_test()
    curve = result.l_curve
    depths = describe_depths(result)
    draft.findings["How far down"] = depths
    draft.findings["Cautions"] = _cautions(result)
    yield (
        f"{depths} These are the depths down to which, along half the line or more, the resolution "
        "is half and a tenth of its best."
    )
    if result.is_long:
        yield describe_stretch(result)
    yield (
        f"{describe_error(result, errors)} This error leaves out smearing, statics and structure, "
        "which are usually larger; and damping makes an anomaly weaker than it is."
    )
    corner = f"suggests a damping of {curve.suggested:.1%}" if curve.has_corner else "has no corner"
    yield (
        f"A checkerboard of squares {draft.show(result.problem.cutoff)} wide comes back with a "
        f"correlation of {test.correlation:.2f} and {test.strength:.0%} of its peak. The L-curve "
        f"{corner}; {result.method.damping:.1%} was used."
    )
    yield Doubts(result.warnings)
    caption = (
        "From the top: the share of a spike that comes back in its place; the standard error; a "
        "checkerboard, sent through this line's geometry with no noise; and the L-curve."
    )
    checks = checks_figure(result, draft.unit, errors, {"checkerboard": test}, curve)
    yield draft.plot(caption, 6.8, checks)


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
