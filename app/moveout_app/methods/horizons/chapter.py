"""The report's chapter on the horizons."""

from collections.abc import Iterator

import numpy as np

from moveout.base import Quantity
from moveout.base.plots import levelled_panel
from moveout.methods.horizons import current_horizons, horizons_figure, on_stack
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft

_HEADINGS = "Quality", "CMPs", "Inverted", "Redrawn", "Excluded", "Merged", "Dip"


def horizons(draft: Draft) -> Iterator[Block]:
    survey, found = draft.survey, draft.run(current_horizons(draft))
    velocity = survey.unit.label("Stacking velocity", Quantity.VELOCITY)
    yield (
        "Each reflector was followed on the stack, and its stacking slowness was picked at every "
        "CMP. Times, velocities and qualities are medians along the line."
    )
    yield Table(
        ("Horizon", "Time (s)", velocity, *_HEADINGS),
        [
            (
                one.name,
                f"{one.time:.3f}",
                draft.number(1 / np.median(one.slowness), Quantity.VELOCITY),
                f"{np.median(one.quality):.2f}",
                str(one.cmps.size),
                "none" if one.name in draft.work.inversion.omitted else str(one.counts.sum()),
                *map(str, (one.redrawn.sum(), one.excluded.sum(), one.supergather)),
                "fitted" if one.dip is None else draft.show(one.dip, Quantity.ANGLE),
            )
            for one in found
        ],
    )
    outdated = [
        f"Horizon {one.name} was picked with other processing, and so was picked again for this."
        for one in draft.work.outdated_horizons
    ]
    jumps, poor = draft.leg_jumps(), [text for one in found if (text := one.describe_poor())]
    yield Doubts(outdated + poor + [jump.describe(survey.unit) for jump in jumps])
    caption = "The horizons on the stack, their stacking slownesses, and the quality of each pick."
    stack = levelled_panel(draft.stack())
    figure = horizons_figure(stack, on_stack(draft, found), survey.unit, jumps)
    yield draft.plot(caption, 6.0, figure)
    draft.calls.append(call("horizons"))
