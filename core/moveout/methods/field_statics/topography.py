"""The ground, from elevation words that may be missing, wild or in another unit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from moveout.base import LENGTH, Array, Locations, counted, next_each_way
from moveout.earth import HIGHEST_GROUND, LOWEST_GROUND
from moveout.files import Survey, group_means, group_numbers, remembered

_WORDS = "source elevation (bytes 45–48)", "receiver elevation (bytes 41–44)"
_WAY_OUT = (
    "Check the elevation scalar (bytes 69–70). Give a factor that corrects them "
    "(`elevation_scale`) or a geometry table that holds them (`table`)"
)
_DEEPEST_HOLE, _DEEPEST_CABLE = 500.0, 60.0
_LEAST_STEP, _LEAST_GAP = 3.0, 20.0
"""In metres: a drop to zero, and a gap between sources and receivers, that may well be real."""


@dataclass(frozen=True, eq=False)
class Topography:
    """The elevations (m) of the ground at each trace's source and receiver, and its hole's depth.

    `ends` are those two ends' places, where they are known: distances along a line, or a survey's
    points on the map. At sea the ground is the sea's surface, and `cable_depth` is below it.
    Elevations that cannot be used are all zero, and `warnings` say why.
    """

    source: Array
    receiver: Array
    source_depth: Array
    cable_depth: Array
    ends: tuple[Array, Array] | None
    is_stated: bool = False
    is_at_sea: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def relief(self) -> float:
        """From the lowest source or receiver to the highest."""
        ends = self.source, self.receiver
        return float(max(map(np.max, ends)) - min(map(np.min, ends)))

    @property
    def is_uneven(self) -> bool:
        """Whether it is land on which any source or receiver is off the one level."""
        return bool(self.relief or self.source_depth.any()) and not self.is_at_sea

    @property
    def mean(self) -> float:
        return float(self.source.mean() + self.receiver.mean()) / 2

    def profile(self, spacing: float) -> tuple[Array, Array]:
        """Places in rising order, no closer than about `spacing`, and their elevations."""
        if self.ends is None or not self.relief:
            return np.zeros(1), np.full(1, self.mean)
        return profile_of(np.concatenate(self.ends), np.append(self.source, self.receiver), spacing)


def profile_of(places: Array, values: Array, spacing: float) -> tuple[Array, Array]:
    """The mean place and value in each bin along the line, in order; or in each on the map."""
    # Stations lie on half bins.
    x, y = (np.floor(one / spacing + 0.25).astype(np.int64) for one in (places.real, places.imag))
    members = group_numbers(x * 2**32 + y)
    return group_means(members, places), group_means(members, values)


def carried(profile: tuple[Array, Array], wanted: Array) -> Array:
    """A profile's values at other places."""
    distinct, members = np.unique(wanted, return_inverse=True)
    return Locations(profile[0]).interpolate(profile[1], distinct)[members]


def find_topography(survey: Survey, scale: float = 1.0) -> Topography:
    """The ground under a line, after multiplying the file's elevations and depths by `scale`."""
    return remembered(survey, _find, scale)


def _find(survey: Survey, scale: float) -> Topography:
    surface, zero = survey.surface, np.broadcast_to(0.0, survey.geometry.traces.shape)
    flat = Topography(zero, zero, zero, zero, None)
    stated = surface.source_elevation, surface.receiver_elevation, surface.source_depth
    if not any(one.any() for one in stated):
        return flat
    source, receiver, depth = (scale * one for one in stated)
    if depth.min() < 0 or depth.max() > _DEEPEST_HOLE:
        warning = (
            f"The source depth (bytes 49–52) runs {_range(survey, depth)}, as no hole does, so it "
            f"was not used. {_WAY_OUT}."
        )
        flat, depth = replace(flat, warnings=(warning,)), zero
    if not source.any() and receiver.max() <= 0:
        return _at_sea(survey, replace(flat, source_depth=depth), -receiver)
    return _on_land(survey, replace(flat, ends=_ends(survey)), (source, receiver), depth)


def _ends(survey: Survey) -> tuple[Array, Array] | None:
    if survey.grid.is_area:
        return survey.geometry.stations
    if survey.geometry.positions is None:
        return None
    return survey.ends.source.along, survey.ends.receiver.along


def _at_sea(survey: Survey, flat: Topography, cable_depth: Array) -> Topography:
    if cable_depth.max() > _DEEPEST_CABLE:
        warning = (
            f"The {_WORDS[1]} runs {_range(survey, -cable_depth)}, with the sources at 0. A static "
            "cannot raise receivers from the sea floor or a well, so none was applied, and "
            "stacking velocities will be wrong. Move the data to one level first."
        )
        return replace(flat, warnings=(*flat.warnings, warning))
    is_towed = bool(cable_depth.any())
    return replace(flat, cable_depth=cable_depth, is_stated=is_towed, is_at_sea=is_towed)


def _on_land(
    survey: Survey, flat: Topography, stated: tuple[Array, Array], depth: Array
) -> Topography:
    def refused(why: str) -> Topography:
        warning = f"{why}, so no elevation statics were applied. {_WAY_OUT}."
        return replace(flat, warnings=(*flat.warnings, warning))

    ranges = [
        f"{word} runs {_range(survey, one)}" for word, one in zip(_WORDS, stated, strict=True)
    ]
    every = np.concatenate(stated)
    is_sound = _is_sound(every)
    if np.count_nonzero(is_sound) < 0.75 * np.count_nonzero(every):
        return refused(f"No ground is like this: the {ranges[0]}, and the {ranges[1]}")
    # Without distances along the line, the best guess at a missing elevation is the mean.
    places = np.concatenate(flat.ends) if flat.ends else np.zeros(every.size)
    spacing = survey.spacing if flat.ends else 1
    if _disagree(np.split(places, 2), stated, np.split(is_sound, 2), spacing):
        return refused(f"The {ranges[0]} but the {ranges[1]}, as if in another unit")
    ground, expected = profile_of(places[is_sound], every[is_sound], spacing), every.copy()
    expected[~is_sound] = carried(ground, places[~is_sound])
    is_at_sea_level = (every == 0) & (
        np.abs(expected) <= max(3 * _usual_step(*ground), _LEAST_STEP)
    )
    is_missing = ~is_sound & ~is_at_sea_level
    gaps = [
        f"the {word} of {counted(count, 'trace')}"
        for word, count in zip(_WORDS, is_missing.reshape(2, -1).sum(axis=1), strict=True)
        if count
    ]
    missing = f"Zero or a wild value stands for {' and '.join(gaps)}"
    if is_missing.mean() > 0.5:
        return refused(missing)
    filled = (
        f"{missing}. The elevations round about were used there. To give the true ones, use a "
        "geometry table (`table`); to use none, turn field statics off (`field_statics=none`)."
    )
    source, receiver = np.split(np.where(is_missing, expected, every), 2)
    return replace(
        flat, source=source, receiver=receiver, source_depth=depth, is_stated=True,
        warnings=flat.warnings + (filled,) * bool(gaps),
    )  # fmt: skip


def _usual_step(places: Array, elevations: Array) -> float:
    """A large change of elevation from one station to the next, but not the largest."""
    points = places.astype(complex)
    following = next_each_way(points, points)[:, 0, 1]
    steps = np.abs(elevations[following] - elevations)[following >= 0]
    return float(np.quantile(steps, 0.9)) if steps.size else 0.0


def _disagree(
    places: Sequence[Array], elevations: Sequence[Array], is_sound: Sequence[Array], spacing: float
) -> bool:
    """Whether the sources are too far above or below the receivers to be on the same ground."""
    if not all(map(np.any, is_sound)):
        return False
    (at, along), (sources, receivers) = (
        [one[kept] for one, kept in zip(pair, is_sound, strict=True)]
        for pair in (places, elevations)
    )
    apart = np.median(sources - carried(profile_of(along, receivers, spacing), at))
    return bool(abs(apart) > min(np.ptp(sources) or np.inf, np.ptp(receivers)) + _LEAST_GAP)


def _is_sound(elevations: Array) -> Array:
    """True for those that are not zero, are on Earth, and are not far from all the others."""
    is_sound = (elevations != 0) & (elevations > LOWEST_GROUND) & (elevations < HIGHEST_GROUND)
    if is_sound.any():
        low, middle, high = np.quantile(elevations[is_sound], [0.1, 0.5, 0.9])
        is_sound &= np.abs(elevations - middle) < 10 * (high - low + _LEAST_GAP)
    return np.asarray(is_sound)


def _range(survey: Survey, lengths: Array) -> str:
    low, high = (survey.unit.show(end + 0.0, LENGTH) for end in (lengths.min(), lengths.max()))
    return f"from {low} to {high}"
