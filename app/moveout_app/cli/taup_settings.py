"""Flags laid over the dip filter."""

from dataclasses import replace
from typing import Any

from moveout.data.taup import DipFilter, DipMethod
from moveout.data.units import Quantity, Unit
from moveout_app.cli.flags import Flags


def overridden_dip_filter(start: DipFilter, flags: Flags, unit: Unit) -> DipFilter:
    """A mute given by a flag is applied, even if the project only previews its own."""
    scale = unit.scale(Quantity.SLOWNESS)
    slopes = {"low_cut": flags["dip_low"], "high_cut": flags["dip_high"]}
    changes: dict[str, Any] = {
        name: slope / scale for name, slope in slopes.items() if slope is not None
    }
    if flags["dip_zone"] is not None:
        changes["zone"] = tuple((slope / scale, tau) for slope, tau in flags["dip_zone"])
    if any(changes.values()):
        changes["applied"] = True
    if flags["dip_reach"] is not None:
        changes["reach"] = flags["dip_reach"] / scale
    if flags["dip_damping"] is not None:
        changes["damping"] = flags["dip_damping"]
    if flags["dip_method"]:
        changes["method"] = DipMethod(flags["dip_method"])
    return replace(start, **changes)
