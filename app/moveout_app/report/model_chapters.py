"""The Δw_in model, how far to trust it, and what it does to the data."""

from collections.abc import Iterator

import numpy as np

from moveout import Inversion
from moveout.base import Quantity, job
from moveout.methods.corrections import VERSIONS
from moveout.methods.inversion import (
    checkerboard,
    describe_depths,
    describe_error,
    describe_method,
    describe_stretch,
)
from moveout_app.cli.calls import call
from moveout_app.methods.corrections import jobs as correction_recipes
from moveout_app.methods.corrections.figures import draw_repicked, draw_versions
from moveout_app.methods.inversion.figures import Appraisal, draw_appraisal, draw_inversion
from moveout_app.methods.stacking import jobs as recipes
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft

_TALLEST = 8.0


def model(draft: Draft) -> Iterator[Block]:
    state = draft.state
    result: Inversion = draft.get(recipes.inversion(state))
    problem, (peak, y, z) = result.problem, result.strongest
    draft.resolved["inversion"] = {"layers": problem.grid.layers, "cutoff": problem.cutoff}
    draft.findings["Anomaly"] = found = (
        f"The strongest anomaly is {abs(peak):.1%} {'slow' if peak > 0 else 'fast'}, "
        f"{draft.show(y)} along the line and {draft.show(z)} deep. The misfit is "
        f"{result.misfit:.0%}."
    )
    yield (
        "The changes of stacking slowness along the horizons, Δw_s, were inverted for the anomaly "
        f"in interval slowness, Δw_in, by Toldi's linear theory. {describe_method(result)}"
    )
    yield f"{found} That is the weighted residual as a share of the data."
    yield Doubts(state.work.inversion.assumptions)
    yield Table(
        (
            "Horizon",
            state.unit.label("Median depth", Quantity.LENGTH),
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
        "picks with what the model predicts. The black lines are the reflectors."
    )
    height = min(3.6 + 0.75 * len(result.fits), _TALLEST)
    yield draft.figure(caption, height, draw_inversion, state.survey, result)
    draft.calls.append(call("invert", qc=True, checkerboard=0))


def trust(draft: Draft) -> Iterator[Block]:
    inversion = recipes.inversion(draft.state)
    result: Inversion = draft.get(inversion)
    errors = draft.get(job(Inversion.standard_error, inversion))
    test = draft.get(job(checkerboard, inversion, 0.0))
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
    appraisal = Appraisal(curve, errors, {"checkerboard": test})
    yield draft.figure(caption, 5.8, draw_appraisal, draft.state.survey, result, appraisal)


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


def corrections(draft: Draft) -> Iterator[Block]:
    state = draft.state
    survey, horizons = state.survey, state.work.horizons
    repicked = {
        one.name: [
            shown.repicked for shown in draft.get(correction_recipes.analyses(state, "", one, 0))
        ]
        for one in horizons
    }
    before, _, after = np.mean([[one.scatter for one in own] for own in repicked.values()], axis=0)
    draft.findings["Correction"] = found = (
        f"Removing the model's delays takes the scatter of the stacking slowness from {before:.2%} "
        f"to {after:.2%}, on average over the horizons."
    )
    yield (
        "A static correction shifts whole traces, as if the rays were vertical. A dynamic one "
        "follows each reflection's own rays. The horizons were picked again after each, and should "
        f"then vary less along the line: σ is their standard deviation. {found}"
    )
    yield Table(
        ("Horizon", *(f"{name} σ" for name in VERSIONS), "Noise in the dynamic"),
        [
            (name, *(f"{one.scatter:.2%}" for one in own), f"{own[-1].noise:.2%}")
            for name, own in repicked.items()
        ],
    )
    name = max(repicked, key=lambda one: repicked[one][0].scatter)
    caption = f"The velocity analysis of {name}, the horizon that varies most, with its picks."
    versions = dict(zip(VERSIONS, repicked[name], strict=True))
    yield draft.figure(caption, 2.3, draw_repicked, survey, versions)
    far = correction_recipes.far_offset(survey)
    sections = draft.get(correction_recipes.offset_sections(state, "", far))
    stacks = draft.get(correction_recipes.stacks(state, ""))
    for caption, shown in (
        (f"The section at an offset of {draft.show(sections[0].offset)}.", sections),
        ("The stacks, all made with the same smooth velocities.", stacks),
    ):
        panels = {name: one.picture.panel for name, one in zip(VERSIONS, shown, strict=True)}
        yield draft.figure(caption, 3.0, draw_versions, survey, panels)
    offset = sections[0].offset / survey.unit.metres
    draft.calls += [call("correct", analysis=name), call("correct", offset=offset), call("correct")]
