"""The report's chapter on what the model's delays do to the data."""

from collections.abc import Iterator

import numpy as np

from moveout.base.plots import Figure
from moveout.methods.corrections import compared_analysis_plots, compared_section_plots
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Table
from moveout_app.report.draft import Draft


def corrections(draft: Draft) -> Iterator[Block]:
    unit = draft.unit
    analyses = {one.name: draft.corrected_analyses(one.name) for one in draft.horizons}
    before, _, after = np.mean([[one.scatter for one in own] for own in analyses.values()], axis=0)
    draft.findings["Correction"] = found = (
        f"Removing the model's delays takes the scatter of the stacking slowness from {before:.2%} "
        f"to {after:.2%}, on average over the horizons."
    )
    yield (
        "A static correction shifts whole traces, as if the rays were vertical. A dynamic one "
        "follows each reflection's own rays. The horizons were picked again after each, and should "
        f"then vary only with their structure: σ is their standard deviation. {found}"
    )
    yield Table(
        ("Horizon", "Uncorrected σ", "Static σ", "Dynamic σ", "Noise in the dynamic"),
        [
            (name, *(f"{one.scatter:.2%}" for one in own), f"{own.dynamic.noise:.2%}")
            for name, own in analyses.items()
        ],
    )
    name = max(analyses, key=lambda one: analyses[one].uncorrected.scatter)
    caption = f"The velocity analysis of {name}, the horizon that varies most, with its picks."
    yield draft.plot(caption, 2.8, Figure("", unit, [compared_analysis_plots(analyses[name])]), 9)
    sections = draft.corrected_sections()
    assert sections.offset is not None
    stacks = draft.corrected_stacks()
    for caption, compared in (
        (f"The section at an offset of {draft.show(sections.offset)}.", sections),
        ("The stacks, all made with the same smooth velocities.", stacks),
    ):
        yield draft.plot(caption, 3.6, Figure("", unit, [compared_section_plots(compared)]), 9)
    offset = sections.offset / unit.metres
    draft.calls += [call("correct", analysis=name), call("correct", offset=offset), call("correct")]
