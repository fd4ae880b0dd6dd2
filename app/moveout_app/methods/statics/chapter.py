"""The report's chapter on the residual statics that are removed from the line."""

from collections.abc import Iterator

from moveout.base.plots import Figure
from moveout.methods.statics import effect_plots, statics_plot
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts
from moveout_app.report.draft import Draft


def statics(draft: Draft) -> Iterator[Block]:
    effect = draft.statics_effect()
    draft.findings["Residual statics"] = " ".join([effect.summary, *effect.warnings])
    yield f"A delay for each shot and receiver is removed from every gather. {effect.summary}"
    if effect.warnings:
        yield Doubts(effect.warnings)
    delays = statics_plot(effect.statics, "", skipped=effect.skipped)
    yield draft.plot("The delays that are removed.", 2.4, delays)
    stacks = Figure("", draft.unit, [effect_plots(effect)])
    yield draft.plot("The stack without and with them, made with the same picks.", 4, stacks, 9)
    draft.calls.append(call("statics", stacks=True))
