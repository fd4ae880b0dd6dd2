"""The report's chapter on the inversion's singular values and vectors."""

from collections.abc import Iterator

from moveout.base import counted
from moveout.base.plots import Figure
from moveout.methods.explorer import (
    data_space_plot,
    model_space_plot,
    singular_value_plots,
    singular_values_of,
    vector_view,
)
from moveout.methods.inversion import describe_span
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts
from moveout_app.report.draft import Draft

_TALLEST = 9.0


def singular_vectors(draft: Draft) -> Iterator[Block]:
    system, unit, damping = draft.svd(), draft.unit, draft.work.inversion.damping
    found = singular_values_of(system, damping)
    passed = int((found.values >= found.damping).sum())
    yield (
        "The singular value decomposition (SVD) splits the model into patterns, or vectors, and "
        "ranks them by how strongly the picks show them. Of "
        f"{counted(found.values.size, 'vector')}, the damping lets {passed} through at half their "
        "strength or more. The picks say little about the others."
    )
    if system.is_of_stretch:
        stretch = describe_span(system.line, unit)
        yield f"The line is too long to decompose whole. This is the stretch {stretch}."
    yield Doubts(draft.svd.job().notes)
    caption = (
        "From the top: the singular values by wavenumber and by rank, with the share of each "
        "vector that the damping lets through; and how much of each the picks hold. What lies "
        "under the noise line cannot be told from noise."
    )
    values = Figure("", unit, [[plot] for plot in singular_value_plots(found, unit)])
    yield draft.plot(caption, 4.6, values)
    examples = {passed: "the weakest pattern that gets through", 1: "the strongest pattern"}
    for rank in sorted(examples.keys() - {0}):
        view = vector_view(system, unit, rank - 1, damping)
        heights = 2.2, 1 + 0.3 * len(view.horizons)
        pair = Figure("", unit, [[model_space_plot(view)], [data_space_plot(view, unit)]], heights)
        caption = (
            f"{view.title}. This is {examples[rank]}: above in the model, and below in each "
            f"horizon's picks. {view.caption}"
        )
        yield draft.plot(caption, min(sum(heights), _TALLEST), pair)
    draft.calls.append(call("svd"))
