"""The picks that deserve a second look, and the CMPs that lack one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple
from weakref import ref

import numpy as np

from moveout.base import (
    Array,
    Progress,
    map_gathers,
    mirrored_windows,
    neighbour_chains,
    place_name,
    silent,
)
from moveout.earth import Pick, Picks, VelocityFunction
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.field.gather_fit import PickFit, fit_picks, stack_power_loss
from moveout.methods.field.neighbours import Disagreement, disagreements
from moveout.methods.field.table import PickTable
from moveout.methods.picking import spaced_cmps
from moveout.methods.semblance import Scan

_PEAK_LOSS, _PEAK_CHANGE = 0.25, 0.01
"""A pick is off its peak if it forgoes this share of the semblance, and is this far in velocity."""
_STRONG, _MULTIPLE_SLOWER, _CONFIRMED_SHARE = 0.4, 0.08, 0.4
"""A strong peak at a pick confirms a lateral change, unless it is as slow as a multiple's."""
_LAG_WINDOWS = 1 / 3
_IMAGINARY, _UNLIKELY = 3.0, 2.0
_SLIGHT = 0.6
"""Faults this severe are not enough alone, but count together."""
_MOST_CANDIDATES = 120
_WORTH_A_PICK = 0.03


class Trouble(NamedTuple):
    """A doubtful `pick` at a `cmp`, and the `reasons` in words, the gravest first.

    `severity` is 1 at the limit of what is usual, and grows with the size and number of faults.
    """

    cmp: int
    pick: Pick
    severity: float
    reasons: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class PowerLoss:
    """The share of the stack's power that interpolated velocities lose at some unpicked CMPs."""

    cmps: Array
    losses: Array

    @property
    def best_cmp(self) -> int | None:
        """Where a new pick would help most; None if it would gain under 3% anywhere."""
        is_worthwhile = self.losses.max(initial=0) >= _WORTH_A_PICK
        return int(self.cmps[self.losses.argmax()]) if is_worthwhile else None

    def describe(self) -> str:
        if not self.cmps.size:
            return "Every CMP with enough fold is picked."
        if self.best_cmp is None:
            return f"No new pick would gain {_WORTH_A_PICK:.0%} of the stack's power."
        return (
            f"A new pick would help most at {place_name(self.best_cmp)}, where the interpolated "
            f"velocities lose {self.losses.max():.0%} of the stack's power."
        )

    def __repr__(self) -> str:
        return f"<PowerLoss: {self.describe()}>"


class _Fault(NamedTuple):
    severity: float
    reason: str


def find_troubles(
    survey: Survey, processing: Processing, scan: Scan, picks: Picks, progress: Progress = silent
) -> tuple[Trouble, ...]:
    """The picks that their neighbours, Dix's formula or their gathers belie, worst first."""
    on_line = np.intersect1d(list(picks), survey.cmps).tolist()
    functions = [(cmp, picks[cmp]) for cmp in on_line]
    measure = partial(_measured, fit_picks, survey, processing, scan)
    fits = dict(zip(on_line, map_gathers(measure, functions, progress), strict=True))
    return list_troubles(picks, fits, scan.window)


def list_troubles(
    picks: Picks, fits: dict[int, Sequence[PickFit]] | None = None, window: float = math.inf
) -> tuple[Trouble, ...]:
    """The same from the picks alone, or with the `fits` of some CMPs in a `window` (s)."""
    table, troubles = PickTable.of(picks), []
    disagreeing = disagreements(table)
    for index, (cmp, function) in enumerate(picks.items()):
        own_fits = (fits or {}).get(cmp, [PickFit()] * len(function))
        evidence = zip(disagreeing[table.rows(index)], own_fits, strict=True)
        faults = [_faults(*one, window) for one in evidence]
        _blame_intervals(function, faults)
        for pick, own in zip(function, faults, strict=True):
            counted = sorted((one for one in own if one.severity >= _SLIGHT), reverse=True)
            if (severity := math.hypot(*(one.severity for one in counted))) >= 1:
                troubles.append(Trouble(cmp, pick, severity, tuple(one.reason for one in counted)))
    return tuple(sorted(troubles, key=lambda one: -one.severity))


def find_power_loss(
    survey: Survey, processing: Processing, scan: Scan, picks: Picks, progress: Progress = silent
) -> PowerLoss:
    """What the interpolated velocities lose at unpicked CMPs of good fold: up to 120 on a line."""
    candidates = spaced_cmps(survey, processing, most=_MOST_CANDIDATES)
    if not (cmps := [cmp for cmp in candidates if cmp not in picks]):
        return PowerLoss(np.empty(0, int), np.empty(0))
    functions = [(cmp, picks.interpolated(cmp)) for cmp in cmps]
    measure = partial(_measured, stack_power_loss, survey, processing, scan)
    losses = np.array([*map_gathers(measure, functions, progress)])
    # A loss at one CMP alone is noise. One that a pick would mend is shared by those beside it.
    shared = np.median(losses[mirrored_windows(cmps, 1)], axis=1)
    beside = neighbour_chains(cmps, 1).reshape(len(cmps), -1).T
    evened = np.mean([shared, *np.where(beside < 0, shared, shared[beside])], axis=0)
    return PowerLoss(np.array(cmps, int), evened)


def _measured(
    measure: Callable[..., Any],
    survey: Survey,
    processing: Processing,
    scan: Scan,
    place: tuple[int, VelocityFunction],
) -> Any:
    # A weak reference, so that the cache keeps no closed line's files open.
    return _measured_once(measure, ref(survey), processing, scan, *place)


@lru_cache(maxsize=8192)  # An edit leaves most of a field's functions as they were.
def _measured_once(measure: Callable[..., Any], line: "ref[Survey]", *given: Any) -> Any:
    return measure(line(), *given)


def _faults(disagreement: Disagreement, fit: PickFit, window: float) -> list[_Fault]:
    """What a pick's neighbours and its gather hold against it, however slight."""
    miss, size, limit = disagreement
    towards_neighbours = -fit.to_peak / miss if miss else 0
    if towards_neighbours > 1 / 2:  # The gather sides with them, so no geology explains the miss.
        size = abs(miss)
    elif abs(towards_neighbours) < 1 / 3 and fit.semblance >= _STRONG and miss > -_MULTIPLE_SLOWER:
        size *= _CONFIRMED_SHARE
    off_peak = min(fit.loss / _PEAK_LOSS, abs(fit.to_peak) / _PEAK_CHANGE)
    lag = f"{1000 * abs(fit.far_lag):.0f} ms {'late' if fit.far_lag > 0 else 'early'}"
    return [
        _Fault(size / limit, f"{_faster_by(math.expm1(miss))} than its neighbours"),
        _Fault(off_peak, f"{_faster_by(1 / (1 + fit.to_peak) - 1)} than its semblance peak"),
        _Fault(abs(fit.far_lag) / (_LAG_WINDOWS * window), f"far offsets {lag} after NMO"),
    ]


def _faster_by(change: float) -> str:
    return f"{abs(change):.0%} {'faster' if change > 0 else 'slower'}"


def _blame_intervals(function: VelocityFunction, faults: list[list[_Fault]]) -> None:
    """Add each implausible interval to the faults of one of the two picks that bound it."""

    def suspicion(index: int) -> tuple[float, int]:
        """Its other faults decide, or else which pick's removal mends more."""
        left = sum(map(bool, function.removing(function.picks[index]).doubts()))
        return sum(one.severity for one in faults[index] if one.severity >= _SLIGHT), -left

    for base, doubt in enumerate(function.doubts()):
        if doubt:
            blamed = max(base, max(base - 1, 0), key=suspicion)
            side = "above" if blamed == base else "below"
            severity = _IMAGINARY if doubt == "imaginary" else _UNLIKELY
            faults[blamed].append(_Fault(severity, f"interval {side} is {doubt}"))
