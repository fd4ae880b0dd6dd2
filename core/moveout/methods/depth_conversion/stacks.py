"""A stack in a file: the datum that its times count from, and its horizons."""

import numpy as np

from moveout.base import LENGTH, VELOCITY, NeedsInput, Noted
from moveout.earth import Datum, Horizon, HorizonTimes, StaticsSource
from moveout.files import StackedSurvey


def datum_of_stack(survey: StackedSurvey, given: Datum) -> Noted[Datum]:
    """The flat datum and the replacement velocity that are `given`, or else its headers'."""
    surface, show = survey.surface, survey.unit.show
    elevation, velocity = given.elevation, given.replacement_velocity or survey.replacement_velocity
    stated, has_ground = surface.receiver_datum, surface.receiver_elevation.any()
    if elevation is None and stated.any() and not np.ptp(stated):
        elevation = round(float(stated[0]), 6)
    if elevation is None and (stated.any() or has_ground):
        raise NeedsInput(
            f"{survey.name} has elevations, but states no flat datum (bytes 53–60). Give the one "
            "that its times count from (`Datum.elevation`).",
            "elevation",
        )
    if elevation is None:
        note = f"{survey.name} states no datum, so its times count from the top of the model."
        return Noted(Datum(), (note,))
    note = f"The stack's times count from the flat datum at {show(elevation, LENGTH)}"
    note += f", reached at {show(velocity, VELOCITY)}." if velocity else "."
    source: StaticsSource = "elevation" if has_ground else "auto"
    source = "header" if surface.source_static.any() else source
    return Noted(Datum(source, elevation, velocity), (note,))


def as_horizon(given: Horizon | HorizonTimes) -> Horizon:
    """A stack has no gathers, so times alone get picks of no quality, which nothing inverts."""
    if isinstance(given, Horizon):
        return given
    zeros = np.zeros(given.cmps.size)
    return Horizon(
        given.name, given.cmps, given.times, slowness=zeros + 1, quality=zeros, near=zeros,
        far=zeros, redrawn=zeros, excluded=given.excluded,
    )  # fmt: skip
