"""The methods that a report holds only if the user has taken them up."""

from collections.abc import Iterator

import numpy as np

from moveout.base import require
from moveout.methods.amplitudes import pooled_shots, results
from moveout.methods.depth_model import why_no_model
from moveout_app.cli.calls import call
from moveout_app.methods.amplitudes import jobs as amplitude_recipes
from moveout_app.methods.amplitudes.figures import draw_amplitudes
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft


def amplitudes(draft: Draft) -> Iterator[Block]:
    state, unit = draft.state, draft.state.unit
    lack = why_no_model(state.work)
    require(not lack, lack)
    settings = amplitude_recipes.settled(state.work.amplitudes, state.work.layers)
    planned = amplitude_recipes.plan(state)
    plan = draft.get(planned)
    shot = plan.shot_over(float(np.mean([knot.y for knot in settings.reflectors[0]])))
    record = draft.get(amplitude_recipes.record(planned, shot, settings))
    shots = pooled_shots(plan, shot, settings.shots)
    analysis = draft.get(amplitude_recipes.analysis(planned, shots, settings))
    estimates = list(enumerate(analysis.estimates, 1))
    draft.resolved["amplitudes"] = {"density": analysis.estimates[0].density_above}
    draft.findings["Amplitudes"] = " ".join(
        f"Reflector {k}: {results.describe_layer(one, unit)}." + " A poor fit." * one.fit.is_poor
        for k, one in estimates
    )
    yield (
        f"The reflection coefficient was measured against angle on the shot at "
        f"{draft.show(record.source)}, with no gain. {results.describe_wavelet(analysis.wavelet)}"
    )
    yield Table((), [(f"Reflector {k}", results.describe(one, unit)) for k, one in estimates])
    yield Doubts(results.wavelet_doubts(analysis.wavelet))
    caption = "The shot's image, and for each reflector its angles, its amplitudes and their fit."
    height = 2.8 + 2.8 * len(estimates)
    yield draft.figure(caption, height, draw_amplitudes, state.survey, record, analysis, width=10.5)
    draft.calls.append(call("amplitudes"))
