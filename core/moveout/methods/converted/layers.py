"""The water and the layer under it, as far as the user has not given them."""

from dataclasses import replace

import numpy as np

from moveout.base import Array, require
from moveout.earth import VelocityFunction
from moveout.files import Survey
from moveout.methods.converted.seabed import Seabed
from moveout.methods.converted.settings import ConvertedSettings

_NEEDED = "water_velocity", "water_depth", "p_velocity", "thickness"
_SAME_VELOCITY = 0.02


def searched_cmps(survey: Survey, settings: ConvertedSettings) -> Array:
    """The well-covered CMPs in the search's range."""
    cmps = survey.geometry.cmps
    inside = (cmps >= (settings.first_cmp or cmps[0])) & (cmps <= (settings.last_cmp or cmps[-1]))
    require(
        inside.any(),
        f"The search's range holds no CMP of {survey.name}, whose CMPs run from {cmps[0]} to "
        f"{cmps[-1]}. Change its ends (`first_cmp`, `last_cmp`).",
    )
    fold = survey.fold[inside]
    return cmps[inside][fold >= 0.75 * np.quantile(fold, 0.75)]


def lacks_layers(settings: ConvertedSettings) -> bool:
    return not all(getattr(settings, name) for name in _NEEDED)


def middle_of_search(survey: Survey, settings: ConvertedSettings) -> int:
    cmps = searched_cmps(survey, settings)
    return int(cmps[cmps.size // 2])


def fill_layers(settings: ConvertedSettings, reflections: VelocityFunction) -> ConvertedSettings:
    """Zeros replaced, where they can be, by taking the first two reflections as top and base."""
    reflections = _without_water_multiples(reflections)
    times, intervals = np.zeros(2), np.zeros(2)
    if count := min(len(reflections), 2):
        times[:count] = np.diff(reflections.times[:count], prepend=0)
        intervals[:count] = np.nan_to_num(reflections.interval_velocities()[:count])
    water = settings.water_velocity or float(intervals[0])
    layer = settings.p_velocity or float(intervals[1])
    return replace(
        settings,
        water_velocity=water,
        water_depth=settings.water_depth or water * float(times[0]) / 2,
        p_velocity=layer,
        thickness=settings.thickness or layer * float(times[1]) / 2,
        s_velocity=settings.s_velocity or layer / 2,
    )


def _without_water_multiples(reflections: VelocityFunction) -> VelocityFunction:
    """The primaries: water multiples stack at the first reflection's velocity."""
    first, later = reflections.picks[:1], reflections.picks[1:]
    primaries = [
        pick for pick in later if abs(pick.velocity / first[0].velocity - 1) > _SAME_VELOCITY
    ]
    return VelocityFunction([*first, *(primaries or later)])


def seabed_of(settings: ConvertedSettings) -> Seabed:
    """The water and the layer that the settings give. It raises if they leave any of it open."""
    missing = [name for name in _NEEDED if not getattr(settings, name)]
    names = ", ".join(name.replace("_", " ").replace("p v", "P v") for name in missing)
    named = ", ".join(f"`{name}`" for name in missing)
    require(
        not missing,
        f"The data do not show the {names}. Give each ({named}), or pick the sea floor and the "
        "base of the layer as the first two reflections.",
    )
    return Seabed(
        settings.water_velocity, settings.water_depth, settings.thickness, settings.p_velocity,
        settings.s_velocity or settings.p_velocity / 2, settings.density_ratio,
    )  # fmt: skip
