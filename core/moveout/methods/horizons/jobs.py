"""The jobs that give horizons, and the rule for those that are out of date.

A horizon is out of date once the processing differs from that which it was picked with. No result
is made from such a horizon: it is first picked again, keeping the user's edits.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from moveout.base import Job, Panel, Progress, job, ready, refusal, together
from moveout.base.plots import PlotLayer
from moveout.earth import Horizon, HorizonTimes, Picks
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.field_statics import field_statics
from moveout.methods.horizons.correcting import mended
from moveout.methods.horizons.finding import find_reflectors
from moveout.methods.horizons.following import (
    follow_reflectors,
    line_period,
    pick_again,
    times_in_record,
)
from moveout.methods.horizons.importing import picked_along
from moveout.methods.horizons.leg_jumps import LegJump, find_leg_jumps
from moveout.methods.horizons.plots import spectrum_marks
from moveout.methods.horizons.spectrum import horizon_spectrum
from moveout.methods.horizons.velocities import with_horizon_picks
from moveout.methods.part import along_line
from moveout.methods.picking import stacking_picks
from moveout.methods.stacking import stacked_line

if TYPE_CHECKING:
    from moveout.methods.horizons.session import HorizonsSession


def followed_horizons(
    line: "HorizonsSession", times: Iterable[float] | None = None, cmp: int | None = None
) -> Job[tuple[Horizon, ...]]:
    """What `add_horizons` finds."""
    stack = along_line(line.survey, stacked_line(line))
    if times is None:
        return job(find_reflectors, stack, line.horizons)
    checked = job(times_in_record, line.survey, tuple(times))
    return job(follow_reflectors, checked, stack, cmp, line.horizons)


def imported_horizons(
    line: "HorizonsSession", read: Iterable[Horizon | HorizonTimes]
) -> Job[tuple[Horizon, ...]]:
    """A file's horizons, with the slowness picked along any that have only times."""
    given = line.survey, line.work.processing, stacking_picks(line)
    return together(
        *(one if isinstance(one, Horizon) else job(picked_along, *given, one) for one in read)
    )


def corrected_horizon(
    line: "HorizonsSession", name: str, correction: Callable[..., Horizon], *given: Hashable
) -> Job[Horizon]:
    """A horizon after `seeded`, `drawn`, `tracked_between` or `broken`, with these arguments."""
    return job(correction, current_horizon(line, name), stacked_line(line), *given)


def mended_horizon(line: "HorizonsSession", name: str, cmp: float | None) -> Job[Horizon]:
    """What `mend_horizon` makes of a horizon."""
    return corrected_horizon(line, name, mended, line.leg_jumps.job(), cmp)


def stored_leg_jumps(line: "HorizonsSession") -> Job[tuple[LegJump, ...]]:
    """Those of the horizons as they stand, without picking again any that are out of date."""
    return leg_jumps_of(line, ready(line.horizons))


def leg_jumps_of(
    line: "HorizonsSession", horizons: Job[tuple[Horizon, ...]]
) -> Job[tuple[LegJump, ...]]:
    """The leg jumps of these horizons, judged by the line's own period."""
    period = job(line_period, line.survey, line.work.processing)
    return job(find_leg_jumps, line.survey, horizons, period)


def picks_with_horizons(line: "HorizonsSession", step: int | None = None) -> Job[Picks]:
    """What `pick_from_horizons` makes of the picks."""
    if not line.horizons:
        return refusal("There are no horizons to make picks from. Follow a reflector first.")
    given = line.survey, line.work.processing, stacking_picks(line)
    return job(with_horizon_picks, *given, current_horizons(line), step)


def horizon_marks(line: "HorizonsSession", cmp: int) -> Job[tuple[PlotLayer, ...]]:
    """The horizons as they stand, as layers for a CMP's spectrum: by velocity (m/s) and time."""
    return job(spectrum_marks, line.horizons, cmp)


def current_horizons(line: "HorizonsSession") -> Job[tuple[Horizon, ...]]:
    """The horizons that results are made from."""
    return together(*(_current(line, one) for one in line.horizons))


def on_stack(line: "HorizonsSession", horizons: Iterable[Horizon]) -> tuple[Horizon, ...]:
    """Horizons as they are drawn on the stack: with their times from the flat datum."""
    datum = line.work.processing.datum
    if not datum:
        return tuple(horizons)
    to_flat = field_statics(line.survey, datum).to_flat
    return tuple(replace(one, times=one.times + to_flat(one.cmps)) for one in horizons)


def current_horizon(line: "HorizonsSession", name: str) -> Job[Horizon]:
    """One of `current_horizons`."""
    for one in line.horizons:
        if one.name == name:
            return _current(line, one)
    names = ", ".join(one.name for one in line.horizons)
    way_out = f"Give one of {names}." if names else "Follow a reflector first."
    return refusal(f"There is no horizon {name}. {way_out}")


def spectrum_of(line: "HorizonsSession", name: str) -> Job[Panel]:
    """What `horizon_spectrum` gives."""
    stored = next((one for one in line.horizons if one.name == name), None)
    is_current = stored and not stored.is_outdated(line.work.processing)
    unedited = _SpectrumKey(stored) if stored and is_current else current_horizon(line, name)
    return job(_spectrum, line.survey, unedited, line.work.processing)


def picked_again(line: "HorizonsSession", horizon: Horizon) -> Job[Horizon]:
    """A horizon picked with the present processing, whether or not it is out of date."""
    return job(pick_again, line.survey, line.work.processing, horizon)


def _current(line: "HorizonsSession", horizon: Horizon) -> Job[Horizon]:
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
