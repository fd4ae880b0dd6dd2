"""The methods that a report holds only if the user has taken them up."""

from collections.abc import Iterator

import numpy as np

from moveout.base import require
from moveout.base.plots import Figure, colours, panel_plot, picture_plot, signed_picture
from moveout.earth import SmoothModel
from moveout.methods.amplitudes import pooled_shots, results
from moveout.methods.depth_model import why_no_model
from moveout.methods.tomography import FOCUS_ASSUMPTION
from moveout_app.cli.calls import call
from moveout_app.methods.amplitudes import jobs as amplitude_recipes
from moveout_app.methods.amplitudes.figures import draw_amplitudes
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft


def tomography(draft: Draft) -> Iterator[Block]:
    settings = draft.state.work.tomography
    assert settings.kept
    model = SmoothModel.restored(settings.kept)
    anomaly = model.relative
    column, row = np.unravel_index(np.abs(anomaly.values).argmax(), anomaly.values.shape)
    peak, y, z = (
        anomaly.values[column, row],
        anomaly.across.values[column],
        anomaly.down.values[row],
    )
    draft.resolved["tomography"] = {"knot_spacing": settings.kept.spacing}
    draft.findings["Tomography"] = found = (
        f"The strongest anomaly is {abs(peak):.1%} {'slow' if peak > 0 else 'fast'}, "
        f"{draft.show(y)} along the line and {draft.show(z)} deep."
    )
    yield f"A smooth velocity was fitted to the line's beam stacks, by Biondi's method. {found}"
    doubts = ["The model's rays were not kept, so the figure does not show where none pass."]
    if draft.state.session.is_outdated(draft.state.work.catalogue.name_of(settings.kept)):
        doubts.append("It was made with other settings than are listed here. Run it again.")
    yield Doubts(doubts + [FOCUS_ASSUMPTION] * settings.focus)
    caption = "The tomographic velocity, and its anomaly in slowness, red where it is slow."
    rows = [[panel_plot(model.velocity)], [picture_plot(signed_picture(anomaly), colours.SIGNED)]]
    yield draft.plot(caption, 4.2, Figure("", draft.state.unit, rows))
    draft.calls.append(call("model", velocity="tomography"))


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
