"""The guide: a second velocity field, shown on the spectrum and followed by automatic picks."""

from dataclasses import dataclass

import numpy as np

from moveout.base import FRACTION, Sampling, Settings, setting
from moveout.base.plots import Curve, PlotLayer, colours, joined
from moveout.earth import Picks, VelocityFunction
from moveout.methods.picking.automatic import DEFAULT_CORRIDOR


@dataclass(frozen=True)
class Guide(Settings, title="Guide"):
    """A velocity field to pick by. It holds its own copy of the picks, and is true if it has any.

    >>> line.set("guide", picks=line.picks, corridor=0.05)
    """

    # fmt: off
    picks: Picks = setting(Picks(), "Guide", "The field that is drawn on the spectrum.")
    corridor: float = setting(
        DEFAULT_CORRIDOR, "Corridor", "How far from the guide an automatic pick may lie.", FRACTION,
        within=(0.01, 0.9), flag=None,
    )
    # fmt: on

    def __bool__(self) -> bool:
        return bool(self.picks)


def guide_layers(
    function: VelocityFunction, corridor: float, record: Sampling
) -> tuple[PlotLayer, ...]:
    """The guide at one CMP, between the edges of its corridor."""
    if not function:
        return ()
    times = np.union1d(np.linspace(record.first, record.last, 40), function.times)
    velocities = function.at(times)
    edges = joined((edge * velocities, times) for edge in (1 - corridor, 1 + corridor))
    return (
        Curve(*edges, colours.GUIDE, is_dashed=True, name="corridor"),
        Curve(velocities, times, colours.GUIDE, 1.8, name="guide", label="Guide"),
    )
