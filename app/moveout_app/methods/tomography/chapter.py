"""The report's chapter on the kept tomography."""

from collections.abc import Iterator

from moveout.base.plots import Figure
from moveout.methods.tomography import (
    FOCUS_ASSUMPTION,
    describe_strongest_anomaly,
    velocity_and_anomaly_plots,
)
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts, Verdict
from moveout_app.report.draft import Draft


def tomography(draft: Draft) -> Iterator[Block]:
    work, unit, settings = draft.work, draft.unit, draft.work.tomography
    assert settings.kept
    model = work.catalogue.models[work.catalogue.name_of(settings.kept)]
    draft.resolved["tomography"] = {"knot_spacing": settings.kept.spacing}
    found = describe_strongest_anomaly(model.relative, model.unresolved, unit)
    draft.findings["Tomography"] = found
    yield f"A smooth velocity was fitted to the line's beam stacks, by Biondi's method. {found}"
    yield model.origin.description
    if model.verdict:
        yield Verdict(model.verdict, f"The tomography's verdict is {model.verdict}.", ())
    no_rays = "The model's rays were not kept, so the figure does not show where none pass."
    outdated = "It was made with other settings than are listed here. Run it again."
    yield Doubts(
        [no_rays] * (not model.veil)
        + [outdated] * model.origin.is_outdated(work)
        + [FOCUS_ASSUMPTION] * settings.focus
    )
    caption = "The tomographic velocity, and its anomaly in slowness, red where it is slow."
    caption += " Both are grey where no ray passes." * bool(model.veil)
    plots = velocity_and_anomaly_plots(model.velocity, model.relative, model.unresolved)
    yield draft.plot(caption, 4.2, Figure("", unit, [[plot] for plot in plots]))
    draft.calls.append(call("model", velocity="tomography"))
