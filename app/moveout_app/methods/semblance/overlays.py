"""What other methods draw over the velocity spectrum. A new overlay is one line of `OVERLAYS`."""

from collections.abc import Callable
from typing import NamedTuple

from moveout.base import Job
from moveout.base.plots import PlotLayer, colours
from moveout.methods.editing import constrained_dix_overlay
from moveout.methods.horizons import horizon_marks
from moveout.methods.picking import guide_overlay
from moveout.methods.semblance import implied_overlay
from moveout.methods.wells import wells_on_spectrum
from moveout.session import Session


class Overlay(NamedTuple):
    """`layers` gives those of a CMP, by velocity and time, or none if there is nothing to show.

    The menu shows its `colour`. Only stacking velocities mean anything on the panels
    of changes to the picks.
    """

    title: str
    colour: str
    layers: Callable[[Session, int], Job[tuple[PlotLayer, ...]]]
    is_stacking_velocity: bool = True


OVERLAYS = {
    "guide": Overlay("Guide", colours.GUIDE, guide_overlay),
    "dix": Overlay(
        "Constrained Dix", colours.MUTE, constrained_dix_overlay, is_stacking_velocity=False
    ),
    "horizons": Overlay("Horizons", colours.IMPLIED, horizon_marks),
    "wells": Overlay("Wells", colours.WELL, wells_on_spectrum, is_stacking_velocity=False),
    "lmo": Overlay("Picks from LMO", colours.IMPLIED, implied_overlay),
}
"""From the bottom up, by the words that `spectrum --overlay` takes."""
