"""What foci say: velocities, vertical times and depths."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from moveout.earth import Pick, VelocityFunction
from moveout.methods.lmo.imaging.coordinates import cosine, expected_foci, slope_velocity
from moveout.methods.lmo.settings import Focus


class Reading(NamedTuple):
    """One focus, read against the foci above it.

    `rms` is the slope from the origin (3.16), which depends on p₀, and `interval` the slope from
    the focus above (3.18). `time` (3.7) and `depth` (3.9) are vertical. `stacking` is the RMS
    velocity at p₀ = 0, as Dix defines it.

    A focus no farther out than the one above cannot be a primary below it. Its `interval` is NaN,
    it is read as if it were alone, and those below pass it by.
    """

    focus: Focus
    rms: float
    interval: float
    time: float
    depth: float
    stacking: float

    @property
    def is_sound(self) -> bool:
        return not np.isnan(self.interval)

    @property
    def pick(self) -> Pick:
        return Pick(self.time, self.stacking, self.focus.automatic)


def interpret_foci(foci: Sequence[Focus]) -> list[Reading]:
    """The foci of one CMP and one p₀, from the top down."""
    readings, above = [], None
    for focus in sorted(foci):
        reading = _read(focus, above)
        if reading.is_sound:
            above = reading
        else:
            reading = _read(focus, None)._replace(interval=np.nan)
        readings.append(reading)
    return readings


def _read(focus: Focus, above: Reading | None) -> Reading:
    above = above or Reading(focus._replace(tau=0.0, half_offset=0.0), 0, 0, 0, 0, 0)
    p0, slant_time = focus.p0, focus.tau - above.focus.tau
    interval = float(slope_velocity(p0, focus.half_offset - above.focus.half_offset, slant_time))
    duration = slant_time / float(cosine(p0, interval))
    time = above.time + duration
    return Reading(
        focus,
        float(slope_velocity(p0, focus.half_offset, focus.tau)),
        interval,
        time,
        above.depth + interval * duration / 2,
        float(np.sqrt((above.time * above.stacking**2 + duration * interval**2) / time)),
    )


def function_of(foci: Sequence[Focus]) -> VelocityFunction:
    """The stacking velocities that the sound foci imply."""
    return VelocityFunction(reading.pick for reading in interpret_foci(foci) if reading.is_sound)


def foci_of(function: VelocityFunction, cmp: int, p0: float) -> list[Focus]:
    """The inverse of `function_of`, for the picks that the Snell wave reaches."""
    places = zip(*expected_foci(function, p0), strict=True)
    return [Focus(cmp, p0, float(tau), float(h)) for h, tau in places if tau > 0]


def read_below(foci: Sequence[Focus], focus: Focus, gap: float) -> Reading:
    """`focus`, under those of `foci` that lie more than `gap` seconds above it."""
    return interpret_foci([*(one for one in foci if one.tau < focus.tau - gap), focus])[-1]


def expected_below(
    function: VelocityFunction, pick: Pick, p0: float, gap: float
) -> tuple[float, float]:
    """The h and τ of `pick`, under those picks that lie more than `gap` seconds above it."""
    above = VelocityFunction([*(one for one in function if one.time < pick.time - gap), pick])
    halves, taus = expected_foci(VelocityFunction([pick]) if above.doubts()[-1] else above, p0)
    return (float(halves[-1]), float(taus[-1])) if taus.size else (np.nan, np.nan)
