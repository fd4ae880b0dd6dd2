"""Steps in a horizon's time where its tracking may have slipped to the next leg of the wavelet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Quantity, Unit, true_runs
from moveout.earth import Horizon
from moveout.files import Survey

_LEAST_STEP = 0.45
"""In periods."""
_HALF_WIDTH, _LEAST_HALF_WIDTH = 0.03, 1.5
"""A step takes twice this share of a cable at most; or twice this many CMPs, if that is more."""
_USUAL_CABLE = 96
"""In CMPs, for a line without distances."""


class LegJump(NamedTuple):
    """Between the CMPs `first` and `last`, a horizon's time leaves its slope by `step` (s)."""

    horizon: str
    first: int
    last: int
    step: float

    @property
    def cmp(self) -> int:
        """The CMP in its middle."""
        return (self.first + self.last) // 2

    def describe(self, unit: Unit) -> str:
        """The jump in a sentence."""
        return (
            f"Horizon {self.horizon} steps by {unit.show(abs(self.step), Quantity.DELAY)} at CMP "
            f"{self.cmp}, and no other does. Unless that is a fault, it has jumped a leg."
        )


def find_leg_jumps(
    survey: Survey, horizons: Sequence[Horizon], period: float
) -> tuple[LegJump, ...]:
    """The steps that are not at a fault: one that is marked, or that breaks another horizon too."""
    steps = [list(_steps(one, _half_width(survey, horizons), period)) for one in horizons]
    reach, found = _fault_reach(survey, horizons), []
    for horizon, own in zip(horizons, steps, strict=True):
        others = [one for theirs in steps if theirs is not own for one in theirs]
        for jump in own:
            is_marked = any(jump.first <= cmp < jump.last for cmp in horizon.faults)
            is_shared = any(
                abs(other.cmp - jump.cmp) < reach and 0.3 < other.step / jump.step < 3
                for other in others
            )
            if not (is_marked or is_shared):
                found.append(jump)
    return tuple(found)


def without_slipped_ends(survey: Survey, horizon: Horizon, period: float, longest: int) -> Horizon:
    """A horizon, excluded from any step to the end of its piece, if that is `longest` CMPs at most.

    Just before a reflector is lost, its track is apt to slip to another leg.
    """
    cmps = horizon.cmps
    for jump in list(_steps(horizon, _half_width(survey, [horizon]), period)):
        start, end = np.searchsorted(cmps, (jump.first, jump.last))
        for first, last in true_runs(~horizon.excluded):
            if first <= start and end <= last and min(start - first, last - end) <= longest:
                stub = (first, end) if start - first < last - end else (start, last)
                horizon = horizon.excluding(*cmps[list(stub)])
    return horizon


def _cable(survey: Survey, horizons: Sequence[Horizon]) -> float:
    """The longest offset that was picked, in CMP numbers."""
    if survey.geometry.positions is None or survey.cmps.size < 2:
        return _USUAL_CABLE * survey.cmp_step
    longest = max((float(np.quantile(one.far, 0.9)) for one in horizons), default=0)
    return min(longest, survey.cable) / survey.spacing * survey.cmp_step


def _half_width(survey: Survey, horizons: Sequence[Horizon]) -> float:
    return max(_HALF_WIDTH * _cable(survey, horizons), _LEAST_HALF_WIDTH * survey.cmp_step)


def _fault_reach(survey: Survey, horizons: Sequence[Horizon]) -> float:
    """How many CMP numbers apart a dipping fault may cut two horizons."""
    reach = _cable(survey, horizons) / 3
    if survey.geometry.positions is None or survey.cmps.size < 2:
        return reach
    depth = max((float(np.median(one.times / one.slowness)) / 2 for one in horizons), default=0)
    return max(reach, depth / 2 / survey.spacing * survey.cmp_step)


def _steps(horizon: Horizon, half_width: float, period: float) -> Iterator[LegJump]:
    """A step leaves the trend of both its sides, which a bend does not.

    A slip is likeliest where the picks are poor, so they are looked at too. But a track that
    wanders through noise, with no good pick near, has no leg to jump from.
    """
    cmps, is_good = horizon.cmps[~horizon.excluded], horizon.counts[~horizon.excluded]
    if cmps.size < 3:
        return
    times = ndimage.median_filter(horizon.times[~horizon.excluded], 3, mode="nearest")
    places, side = (cmps[:-1] + cmps[1:]) / 2, 2 * half_width
    starts = np.minimum(cmps[:-1], places - half_width)
    ends = np.maximum(cmps[1:], places + half_width)
    edges = np.array([starts - side, starts, ends, ends + side])
    before, across, after = np.diff(np.interp(edges, cmps, times), axis=0)
    steps = across - np.array([before, after]) * (ends - starts) / side
    is_inside = (edges[0] >= cmps[0] - half_width) & (edges[-1] <= cmps[-1] + half_width)
    sizes = np.abs(steps).min(axis=0) * (steps[0] * steps[1] > 0) * is_inside
    for first, last in true_runs(sizes > _LEAST_STEP * period):
        peak = first + int(sizes[first : last + 1].argmax())
        if is_good[(edges[0, first] <= cmps) & (cmps <= edges[-1, last])].any():
            step = float(steps[:, peak].mean())
            yield LegJump(horizon.name, int(cmps[first]), int(cmps[last + 1]), step)
