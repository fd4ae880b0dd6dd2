"""The report's chapter on the layers under the reflectors that were picked."""

from collections.abc import Iterator

from moveout.methods.amplitudes import amplitudes_figure, picking_image
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft


def amplitudes(draft: Draft) -> Iterator[Block]:
    unit = draft.unit
    shot, analysis = draft.run(picking_image(draft)), draft.invert_amplitudes()
    estimates = list(enumerate(analysis.estimates, 1))
    draft.resolved["amplitudes"] = {"density": analysis.estimates[0].density_above}
    draft.findings["Amplitudes"] = " ".join(
        f"Reflector {k}: {one.describe_layer(unit)}." + " A poor fit." * one.fit.is_poor
        for k, one in estimates
    )
    yield (
        f"The reflection coefficient was measured against angle on the shot at "
        f"{draft.show(shot.source)}, with no gain. {analysis.wavelet.describe()}"
    )
    yield Table((), [(f"Reflector {k}", one.describe(unit)) for k, one in estimates])
    yield Doubts(analysis.wavelet.warnings)
    caption = "The shot's image, and for each reflector its angles, its amplitudes and their fit."
    figure = amplitudes_figure(analysis.estimates, unit, shot)
    yield draft.plot(caption, 3.2 * (1 + len(estimates)), figure, width=12)
    draft.calls.append(call("amplitudes"))
