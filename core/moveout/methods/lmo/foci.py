"""The velocities, vertical times and depths that foci give, and their CSV table."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from moveout.base import Unit
from moveout.earth import Pick, VelocityFunction
from moveout.files import PathLike, csv_text, write_text
from moveout.methods.lmo.coordinates import cosine, expected_foci, slope_velocity
from moveout.methods.lmo.settings import Focus, LmoSettings

APART = 1.5
"""In periods: foci or picks that are further apart in time belong to different reflections."""


class FocusReading(NamedTuple):
    """The velocities (m/s), vertical time (s) and depth (m) of one focus, given those above it.

    `rms` is the slope from the origin (3.16), which depends on p₀, and `interval` the slope from
    the focus above (3.18). `time` (3.7) and `depth` (3.9) are vertical. `stacking` is the RMS
    velocity at p₀ = 0, as Dix defines it.

    Over dipping beds, `rms` and `interval` are the rock's own (3.19), while `stacking` is still
    what flattens the gather. `time` is then along the normal ray, and `depth` is under the CMP.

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


def interpret_foci(foci: Sequence[Focus], dip: float = 0.0) -> list[FocusReading]:
    """The velocities, time and depth of each focus of one CMP and one p₀, from the top down.

    Each has `rms`, `interval` and `stacking` velocities in m/s, `time` in s and `depth` in m.
    `dip` is that of the beds, in radians.

    >>> foci = moveout.auto_foci(line.snell_image(cmp=30))
    >>> intervals = [one.interval for one in moveout.interpret_foci(foci)]
    """
    readings, above = [], None
    for focus in sorted(foci):
        reading = _read(focus, above)
        if reading.is_sound:
            above = reading
        else:
            reading = _read(focus, None)._replace(interval=np.nan)
        readings.append(reading)
    share = math.cos(dip)
    return [one._replace(rms=share * one.rms, interval=share * one.interval) for one in readings]


def _read(focus: Focus, above: FocusReading | None) -> FocusReading:
    above = above or FocusReading(focus._replace(tau=0.0, half_offset=0.0), 0, 0, 0, 0, 0)
    p0, slant_time = focus.p0, focus.tau - above.focus.tau
    interval = float(slope_velocity(p0, focus.half_offset - above.focus.half_offset, slant_time))
    duration = slant_time / float(cosine(p0, interval))
    time = above.time + duration
    return FocusReading(
        focus,
        float(slope_velocity(p0, focus.half_offset, focus.tau)),
        interval,
        time,
        above.depth + interval * duration / 2,
        float(np.sqrt((above.time * above.stacking**2 + duration * interval**2) / time)),
    )


def stacking_function(foci: Sequence[Focus]) -> VelocityFunction:
    """The stacking velocities that the sound foci imply."""
    return VelocityFunction(reading.pick for reading in interpret_foci(foci) if reading.is_sound)


def merged_picks(picks: VelocityFunction, new: VelocityFunction, period: float) -> VelocityFunction:
    """The `new` picks, and those of `picks` that are on other reflections, such as deeper ones."""
    others = (one for one in picks if (np.abs(new.times - one.time) > APART * period).all())
    return VelocityFunction([*others, *new])


def foci_of_picks(function: VelocityFunction, cmp: int, p0: float) -> list[Focus]:
    """The focus that each pick should have, as deep as the Snell wave reaches."""
    places = zip(*expected_foci(function, p0), strict=True)
    return [Focus(cmp, p0, float(tau), float(h)) for h, tau in places if tau > 0]


def read_below(foci: Sequence[Focus], focus: Focus, gap: float, dip: float) -> FocusReading:
    """The reading of `focus`, under those of `foci` that lie more than `gap` seconds above it."""
    return interpret_foci([*(one for one in foci if one.tau < focus.tau - gap), focus], dip)[-1]


def expected_below(
    function: VelocityFunction, pick: Pick, p0: float, gap: float
) -> tuple[float, float]:
    """The h and τ of `pick`, under those picks that lie more than `gap` seconds above it."""
    above = VelocityFunction([*(one for one in function if one.time < pick.time - gap), pick])
    halves, taus = expected_foci(VelocityFunction([pick]) if above.doubts()[-1] else above, p0)
    return (float(halves[-1]), float(taus[-1])) if taus.size else (np.nan, np.nan)


def interpret_all_foci(foci: Iterable[Focus], dip: float = 0.0) -> list[FocusReading]:
    """The readings of foci of any CMPs and p₀, each against those of its own CMP and p₀."""
    held = LmoSettings(foci=tuple(foci))
    cmps = sorted({focus.cmp for focus in held.foci})
    groups = (own for cmp in cmps for own in held.foci_at(cmp).values())
    return [one for own in groups for one in interpret_foci(own, dip)]


def write_foci(
    path: PathLike, readings: Iterable[FocusReading], unit: Unit, inputs: Iterable[PathLike] = ()
) -> None:
    """Write the foci as CSV in `unit`. An interval velocity that cannot be read is left empty."""
    headings = (
        f"cmp p0_s_{unit} tau_s time_s half_offset_{unit} half_offset_error_{unit} depth_{unit} "
        f"rms_at_p0_{unit}_s interval_{unit}_s stacking_{unit}_s"
    ).split()
    rows = []
    for focus, rms, interval, time, depth, stacking in readings:
        lengths = focus.half_offset, focus.half_offset_error, depth, rms, interval, stacking
        shown = ("" if np.isnan(one) else round(one / unit.metres, 2) for one in lengths)
        times = round(focus.tau, 6), round(time, 6)
        rows.append((focus.cmp, f"{focus.p0 * unit.metres:.6g}", *times, *shown))
    write_text(path, csv_text(headings, rows), inputs)
