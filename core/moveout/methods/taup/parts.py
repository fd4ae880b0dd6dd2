"""What the dip filter keeps of a gather, and what it removes."""

from dataclasses import dataclass, replace

import numpy as np

from moveout.base import Drawable, Gather, Unit
from moveout.base.plots import Figure
from moveout.methods.dip_filter import (
    MIN_FILTER_OFFSETS,
    DipFilter,
    DipMethod,
    can_dip_filter,
    dip_filter,
    inverse_slant_stack,
    slant_stack,
    suggest_slopes,
)
from moveout.methods.taup.plots import gather_and_parts_plots


@dataclass(frozen=True, eq=False)
class DipParts(Drawable):
    """Two gathers, `kept` and `removed`, that add up to the `whole` one that was filtered."""

    whole: Gather
    kept: Gather
    removed: Gather
    settings: DipFilter

    @property
    def removed_share(self) -> float:
        """The energy of what is removed, over that of the whole gather."""
        both = self.removed.traces, self.whole.traces
        removed, whole = (np.square(one, dtype=float).sum() for one in both)
        return float(removed / (whole or 1))

    @property
    def summary(self) -> str:
        if not has_dip_parts(self.settings):
            return "nothing is muted"
        if not self.settings.mutes:
            return f"round-trip error {100 * self.removed_share**0.5:.1f}%"
        if not can_dip_filter(self.whole):
            return f"too few offsets to filter, under {MIN_FILTER_OFFSETS}"
        return f"{100 * self.removed_share:.0f}% of the energy removed"

    def __repr__(self) -> str:
        return f"<DipParts: {self.summary}>"

    def _description(self, unit: Unit) -> Figure:
        return Figure(self.summary.capitalize(), unit, [gather_and_parts_plots(self.whole, self)])


def has_dip_parts(settings: DipFilter) -> bool:
    """Whether there is anything to remove: a mute, or the error of a plain inverse."""
    return settings.mutes or settings.method != DipMethod.SPARSE


def separate(gather: Gather, settings: DipFilter) -> DipParts:
    """The gather's parts. With no mute, a plain inverse goes to τ–p and back, less its error."""
    if has_dip_parts(settings) and not settings.mutes:
        panel = slant_stack(gather, suggest_slopes(gather, settings.reach))
        kept = inverse_slant_stack(panel, gather, method=settings.method, damping=settings.damping)
    else:
        kept = dip_filter(gather, settings)
    return DipParts(gather, kept, replace(gather, traces=gather.traces - kept.traces), settings)
