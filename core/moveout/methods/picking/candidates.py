"""The events of a gather that may be primary reflections, and why the others are not."""

import math
from enum import Enum
from itertools import product
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, Gather, Sampling, refine_peak
from moveout.earth import SLOWEST_WATER
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare, read_retimed
from moveout.methods.picking.arrivals import FirstArrivals, find_first_arrivals
from moveout.methods.picking.straight import are_straight
from moveout.methods.semblance import DIRECT_WAVE_WINDOWS, SIGNIFICANT_EVIDENCE, Events, find_events

_MARGINAL_EVIDENCE = 0.3 * SIGNIFICANT_EVIDENCE
_MOST_EVENTS, _PEAK_WIDTH = 150, 0.045
_SLOWEST_DIRECT_WAVE, _FASTEST_SEA_FLOOR, _FASTEST_GUIDED_WAVE = 1400.0, 1570.0, 1650.0
"""In m/s, as each appears at sea. A wavelet's delay makes the direct wave seem slow."""
_LEAST_COMPACTION = 100.0
"""The rms velocity of even the softest sediments gains this many m/s in each second."""
_LAGGING, _LAGGING_WEIGHT = 0.85, 0.5
"""To be under this share of the first arrivals' speed takes a velocity reversal, which is rare."""
_OVERTAKING = 1.4
"""A refraction from a reflector overtakes the direct wave no sooner than this times its t₀."""
_STRONG, _MULTIPLE_MAKERS, _MULTIPLE_MISFIT, _MULTIPLE_WEIGHT = 0.2, 3, 0.025, 0.3
_time, _strength = attrgetter("time"), attrgetter("strength")


class Noise(Enum):
    """What an event was taken for, if not for a primary."""

    STRAIGHT = "direct, refracted or surface waves, since they are straight"
    SLOW = "guided waves, since they are slower than water or far slower than the first arrivals"
    MULTIPLE = "sea-floor multiples, since the first reflection has the velocity of water"


class Event(NamedTuple):
    """A peak of a spectrum. Its `weight`, up to 1, is how likely it is to be a primary."""

    time: float
    velocity: float
    strength: float
    evidence: float
    noise: Noise | None = None
    weight: float = 1.0

    @property
    def is_certain(self) -> bool:
        """Whether random noise is unlikely to have made it."""
        return self.evidence >= SIGNIFICANT_EVIDENCE

    @property
    def is_like_water(self) -> bool:
        """Whether it has the velocity of a sea floor's reflection."""
        return SLOWEST_WATER <= self.velocity <= _FASTEST_SEA_FLOOR


class Candidates(NamedTuple):
    """A CMP's `events` by time, and whether its first arrivals were left out, or a reflection."""

    events: list[Event]
    is_under_first_arrivals: bool
    starts_with_reflection: bool


def find_candidates(
    survey: Survey, cmp: int, processing: Processing, velocities: Array, window: float,
    corridor: Array | None = None, fold_power: float = 0.25, may_be_direct: bool = True,
) -> Candidates:  # fmt: skip
    """The events of a CMP at log-spaced `velocities`, each marked if it is `noise`.

    `corridor[velocity, time]` is true near a guide. The user has then said where the primaries
    are, so nothing is ruled out for its velocity. Unless the first arrivals `may_be_direct`, they
    are taken for a reflection.
    """
    gather, time, is_free = prepare(survey, cmp, processing), survey.time, corridor is None
    rows = survey.rows(cmp, *processing.rectangle)
    ungained = Gather(read_retimed(survey, rows, processing), time, survey.geometry.offsets[rows])
    arrivals = find_first_arrivals(ungained, window)
    direct = arrivals if arrivals and may_be_direct and arrivals.are_from_source else None
    if direct:
        gather = direct.muted_in(gather)
    spectrum = find_events(gather, velocities, window, processing.stretch, fold_power)
    events = _peaks(spectrum, time, velocities, window, True if corridor is None else corridor)
    nearest = np.abs(gather.offsets[gather.live]).min(initial=np.inf)
    if is_free:
        events = [one for one in events if one.is_like_water or _is_in_view(one, nearest, direct)]
    if arrivals and is_free and velocities[-1] > SLOWEST_WATER:
        events = [_against_first_arrivals(one, arrivals) for one in events]
    slow = [one for one in events if one.noise][:_MOST_EVENTS]
    events = sorted([one for one in events if not one.noise][:_MOST_EVENTS], key=_time)
    times, speeds = np.reshape([one[:2] for one in events], (-1, 2)).T
    for index in np.flatnonzero(are_straight(gather, times, speeds, window, processing.stretch)):
        events[index] = events[index]._replace(noise=Noise.STRAIGHT)
    if is_free:
        events = _with_multiples_marked(events, window)
    return Candidates(sorted(events + slow, key=_time), bool(direct), bool(arrivals and not direct))


def _is_in_view(event: Event, nearest_offset: float, direct: FirstArrivals | None) -> bool:
    """Whether it is clear of the first arrivals, and recorded near enough to show its curvature."""
    depth = event.time * event.velocity / 2
    return nearest_offset < 1.1 * depth and not (direct and event.time <= direct.earliest_clear)


def _peaks(
    spectrum: Events, time: Sampling, velocities: Array, window: float, corridor: Array | bool
) -> list[Event]:
    """Strongest first."""
    step, inside = np.log(velocities[1] / velocities[0]), np.full(spectrum.strength.shape, corridor)
    strength = spectrum.strength * inside
    size = round(_PEAK_WIDTH / step) | 1, time.odd_count(window) // 2 | 1
    is_peak = strength == ndimage.maximum_filter(strength, np.maximum(size, 3))
    # A maximum at the edge of the scan or the corridor is the flank of something outside it.
    is_peak[[0, -1]] = False
    is_peak[1:-1] &= inside[:-2] & inside[2:]
    is_peak &= (spectrum.evidence >= _MARGINAL_EVIDENCE) & (strength > 0)
    is_whole = (time.values > DIRECT_WAVE_WINDOWS * window) & (time.values < time.last - window)
    columns, samples = np.nonzero(is_peak & is_whole)
    speeds = velocities[0] * np.exp(step * refine_peak(strength[:, samples].T, columns))
    heights, evidence = strength[columns, samples], spectrum.evidence[columns, samples]
    table = np.column_stack([time.values[samples].round(9), speeds, heights, evidence])
    return [Event(*row) for row in table[np.argsort(-heights)].tolist()]


def _against_first_arrivals(event: Event, arrivals: FirstArrivals) -> Event:
    speed = arrivals.speed_by(_OVERTAKING * event.time)
    slowest = np.clip(_LAGGING * speed, SLOWEST_WATER, _FASTEST_GUIDED_WAVE)
    if speed >= _SLOWEST_DIRECT_WAVE and event.velocity < slowest:
        return event._replace(noise=Noise.SLOW)
    return event._replace(weight=_LAGGING_WEIGHT) if event.velocity < _LAGGING * speed else event


def _with_multiples_marked(events: list[Event], window: float) -> list[Event]:
    """At sea a multiple is ruled out. On land its makers are less sure, so it only counts less."""
    real = [one for one in events if one.is_certain and not one.noise]
    if not real:
        return events
    least = _STRONG * max(map(_strength, real))
    strong = [one for one in real if one.strength >= least]
    first = max((one for one in strong if one.time < strong[0].time + window), key=_strength)
    makers = [first, *sorted(strong, key=_strength)[-_MULTIPLE_MAKERS:]]
    is_at_sea, first_multiple = first.is_like_water, 2 * first.time - window
    # What arrives before the first multiple is a primary, and later ones are seldom slower.
    fastest_primary = max((one.velocity for one in strong if one.time < first_multiple), default=0)

    def marked(event: Event) -> Event:
        if is_at_sea and event.velocity < SLOWEST_WATER:
            return event._replace(noise=Noise.SLOW)
        if is_at_sea and event.time >= first_multiple:
            if _is_too_slow_for_sediment(event, first) or _is_multiple(
                event, first, strong, window
            ):
                return event._replace(noise=Noise.MULTIPLE)
            if event.velocity < fastest_primary:
                return event._replace(weight=_MULTIPLE_WEIGHT * event.weight)
        if any(_is_multiple(event, maker, strong, window) for maker in makers):
            return event._replace(weight=_MULTIPLE_WEIGHT * event.weight)
        return event

    return [one if one.noise else marked(one) for one in events]


def _is_multiple(event: Event, maker: Event, others: list[Event], window: float) -> bool:
    """Whether it is another event, with one or two more trips to the maker and back.

    Along such a path times add up, and so do times × velocity².
    """
    for other, trips in product(others, (1, 2)):
        time = other.time + trips * maker.time
        if abs(event.time - time) <= window / 2:
            moment = other.time * other.velocity**2 + trips * maker.time * maker.velocity**2
            if abs(event.velocity / math.sqrt(moment / time) - 1) <= _MULTIPLE_MISFIT:
                return True
    return False


def _is_too_slow_for_sediment(event: Event, sea_floor: Event) -> bool:
    """Whether it must have crossed the water more than twice, as no sediment is so slow.

    This finds the multiples of a dipping or ringing sea floor, which no sum of two events fits.
    """
    below = event.time - sea_floor.time
    slowest = sea_floor.velocity + _LEAST_COMPACTION * below
    in_water = sea_floor.time * sea_floor.velocity**2
    return event.time * event.velocity**2 < in_water + below * slowest**2
