"""A session's horizons, and the rule for those that are out of date.

A horizon is out of date once the processing differs from that which it was picked with. No result
is made from such a horizon: it is first picked again, keeping the user's edits.
"""

from collections.abc import Iterable
from dataclasses import replace
from operator import attrgetter

from moveout.base import Job, Panel, Progress, job, ready, refusal, together
from moveout.earth import Horizon
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.field_statics import field_statics
from moveout.methods.horizons.finding import find_reflectors
from moveout.methods.horizons.following import (
    follow_reflectors,
    horizon_spectrum,
    pick_again,
    times_in_record,
)
from moveout.methods.part import result
from moveout.methods.stacking import StackingSession, stacked_line


class HorizonsSession(StackingSession):
    @property
    def horizons(self) -> tuple[Horizon, ...]:
        """The horizons as they were last picked or edited, from the top down. They can be set."""
        return self.work.horizons

    @horizons.setter
    def horizons(self, horizons: Iterable[Horizon]) -> None:
        self.work = replace(self.work, horizons=tuple(sorted(horizons, key=attrgetter("time"))))

    def add_horizons(
        self, times: Iterable[float] | None = None, cmp: int | None = None
    ) -> tuple[Horizon, ...]:
        """New horizons, now in `horizons`: the reflectors at these times on the stack, in seconds.

        Each is tracked along the stack, from `cmp` if that is given, and its stacking slowness is
        picked at every CMP. Picks are excluded where the reflector is lost, as at a fault. With no
        times, they are the stack's strong, continuous primaries that are not horizons already.

        >>> line.horizons = []
        >>> (top,) = line.add_horizons([0.4])
        >>> the_rest = line.add_horizons()
        """
        found = self.run(followed_horizons(self, times, cmp))
        self.horizons = (*self.horizons, *found)
        return found

    def update_horizons(self) -> None:
        """Pick the horizons that are out of date again, and keep them in place of the old ones.

        Results do not need this: they pick such horizons again for themselves.

        >>> line.set("processing", high_cut=60)
        >>> line.update_horizons()
        """
        self.horizons = self.run(current_horizons(self))

    @result
    def horizon_spectrum(self, name: str) -> Job[Panel]:
        """A horizon's velocity analysis: semblance `[cmp, slowness]`, with slowness in s/m.

        >>> line.horizon_spectrum("H1").plot()
        """
        stored = next((one for one in self.horizons if one.name == name), None)
        is_current = stored and not stored.is_outdated(self.work.processing)
        unedited = _SpectrumKey(stored) if stored and is_current else current_horizon(self, name)
        return job(_spectrum, self.survey, unedited, self.work.processing)


def followed_horizons(
    line: HorizonsSession, times: Iterable[float] | None = None, cmp: int | None = None
) -> Job[tuple[Horizon, ...]]:
    """What `add_horizons` finds."""
    if times is None:
        return job(find_reflectors, stacked_line(line), line.horizons)
    checked = job(times_in_record, line.survey, tuple(times))
    return job(follow_reflectors, checked, stacked_line(line), cmp, line.horizons)


def current_horizons(line: HorizonsSession) -> Job[tuple[Horizon, ...]]:
    """The horizons that results are made from."""
    return together(*(_current(line, one) for one in line.horizons))


def on_stack(line: HorizonsSession, horizons: Iterable[Horizon]) -> tuple[Horizon, ...]:
    """Horizons as they are drawn on the stack: with their times from the flat datum."""
    datum = line.work.processing.datum
    if not datum:
        return tuple(horizons)
    to_flat = field_statics(line.survey, datum).to_flat
    return tuple(replace(one, times=one.times + to_flat(one.cmps)) for one in horizons)


def current_horizon(line: HorizonsSession, name: str) -> Job[Horizon]:
    """One of `current_horizons`."""
    for one in line.horizons:
        if one.name == name:
            return _current(line, one)
    names = ", ".join(one.name for one in line.horizons)
    way_out = f"Give one of {names}." if names else "Follow a reflector first."
    return refusal(f"There is no horizon {name}. {way_out}")


def picked_again(line: HorizonsSession, horizon: Horizon) -> Job[Horizon]:
    """A horizon picked with the present processing, whether or not it is out of date."""
    return job(pick_again, line.survey, line.work.processing, horizon)


def _current(line: HorizonsSession, horizon: Horizon) -> Job[Horizon]:
    if not horizon.is_outdated(line.work.processing):
        return ready(horizon)
    note = "Horizons that were out of date were picked again, with the changed processing."
    return picked_again(line, horizon).noting(note)


class _SpectrumKey:
    """A horizon as a key that redrawing and excluding do not change, as they leave its panel."""

    def __init__(self, horizon: Horizon) -> None:
        self.horizon = horizon
        columns = horizon.cmps, horizon.times, horizon.near, horizon.far, horizon.quality
        self._key = horizon.supergather, *(column.tobytes() for column in columns)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SpectrumKey) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


def _spectrum(
    survey: Survey, given: Horizon | _SpectrumKey, processing: Processing, progress: Progress
) -> Panel:
    horizon = given.horizon if isinstance(given, _SpectrumKey) else given
    return horizon_spectrum(survey, horizon, processing, progress=progress)
