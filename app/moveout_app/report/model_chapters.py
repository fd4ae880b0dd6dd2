"""What the Δw_in model does to the data."""

from collections.abc import Iterator

import numpy as np

from moveout.methods.corrections import VERSIONS
from moveout_app.cli.calls import call
from moveout_app.methods.corrections import jobs as correction_recipes
from moveout_app.methods.corrections.figures import draw_repicked, draw_versions
from moveout_app.report.blocks import Block, Table
from moveout_app.report.draft import Draft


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
