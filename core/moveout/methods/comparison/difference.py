"""How two velocity fields differ, and how their stacks do."""

from dataclasses import dataclass, replace

import numpy as np

from moveout.base import Drawable, Panel, Quantity, Unit, place_name
from moveout.base.plots import Figure, levelled_panel
from moveout.methods.comparison.plots import comparison_figure


@dataclass(frozen=True, eq=False, repr=False)
class FieldComparison(Drawable):
    """Two velocity fields, by their `names`: their `difference`, and the `stacks` that each gives.

    The difference `[cmp, time]` is the first's velocity over the second's, less one. Its times are
    those of the picks, from the floating datum; the stacks hang from the flat one.
    """

    names: tuple[str, str]
    difference: Panel
    stacks: tuple[Panel, Panel]

    @property
    def power_ratio(self) -> float:
        """The first stack's power over the second's, with every time weighed alike; 0 if empty."""
        both = replace(self.stacks[0], values=np.hypot(*(one.values for one in self.stacks)))
        first, second = (
            np.square(levelled_panel(one, like=both).values, dtype=float).sum()
            for one in self.stacks
        )
        return float(first / second) if second else 0.0

    @property
    def summary(self) -> str:
        (first, second), ratio = self.names, self.power_ratio
        power = f"The stack of {first} has {ratio:.1%} of the power of that of {second}."
        if not ratio:
            power = "A stack is empty: check the mutes and the velocities' unit."
        return f"{_describe(self.difference)} {power}"

    def __repr__(self) -> str:
        return f"<FieldComparison: {self.summary}>"

    def _description(self, unit: Unit) -> Figure:
        return comparison_figure(self, unit)


def velocity_difference(first: Panel, second: Panel) -> Panel:
    """How much faster the first of two velocity sections is, as a fraction of the second."""
    values, name = first.values / second.values - 1, f"{first.name} difference"
    return replace(first, values=values, name=name, quantity=Quantity.FRACTION)


def _describe(difference: Panel) -> str:
    known = replace(difference, values=np.nan_to_num(difference.values))
    largest, cmp, time = known.strongest()
    if not largest:
        return "The velocities are the same."
    rms = np.sqrt(np.nanmean(np.square(difference.values, dtype=float)))
    where = f"{place_name(cmp)}, {time:.2f} s"
    return f"The velocities differ by {rms:.1%} rms, and at most by {largest:+.1%} ({where})."
