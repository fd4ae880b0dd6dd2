"""A horizon while its times are being corrected, and the picking that follows."""

from dataclasses import replace
from typing import Any

import numpy as np

from moveout.base import Array, Progress, require
from moveout.earth import HORIZON_COLUMNS, Horizon
from moveout.methods.horizons.following import (
    bridge_noisy_picks,
    line_tracker,
    measure_at,
    times_in_record,
)
from moveout.methods.horizons.leg_jumps import LegJump
from moveout.methods.stacking import Stack

Point = tuple[float, ...]
"""A CMP, and a time on the stack in seconds."""

SAME_PEAK, SAME_LEG = 0.25, 0.4
"""In periods: how far two tracks of one peak may differ, and how far a leg may be from a guess."""


class Draft:
    """A horizon that is being corrected, with a time on the stack in every one of its columns."""

    def __init__(self, horizon: Horizon, stack: Stack) -> None:
        self._horizon, self._stack = horizon, stack
        self.cmps, self.tracker = stack.survey.cmps, line_tracker(stack)
        self.times = self._by_column(horizon.times) + stack.to_flat
        self.weights = self._by_column(horizon.weights)
        self.was_erased = np.interp(self.cmps, horizon.cmps, horizon.excluded, 1, 1) > 0
        self.is_erased, self.is_pinned = self.was_erased.copy(), np.isin(self.cmps, horizon.pinned)
        self._is_moved = np.zeros(self.cmps.size, bool)
        shown = np.flatnonzero(~self.was_erased | self.was_erased.all())
        self.sign = self.tracker.polarity(shown, self.times[shown])

    def _by_column(self, values: Array) -> Array:
        return np.interp(self.cmps, self._horizon.cmps, values)

    def placed(self, point: Point) -> tuple[int, float]:
        """A point's column and time, once it is known to lie on the stack."""
        survey, (cmp, time) = self._stack.survey, point
        times_in_record(survey, (time,))
        require(
            self.cmps[0] - survey.cmp_step <= cmp <= self.cmps[-1] + survey.cmp_step,
            f"{survey.name} has no CMP {cmp:g}. Give one from {self.cmps[0]} to {self.cmps[-1]}.",
        )
        return int(np.abs(self.cmps - cmp).argmin()), time

    def snapped(self, point: Point) -> tuple[int, float]:
        """As `placed`, on the nearest peak, or trough if the horizon follows one."""
        column, time = self.placed(point)
        return column, self.tracker.snapped(column, time, self.sign)

    def block(self, column: int) -> tuple[int, int]:
        """The first and last columns that no fault parts from this one."""
        starts = np.searchsorted(self.cmps, self._horizon.faults, "right")
        first = starts[starts <= column].max(initial=0)
        return int(first), int(starts[starts > column].min(initial=self.cmps.size)) - 1

    def span_of(self, jump: LegJump) -> tuple[int, int]:
        """A column on either side of a jump, and clear of it."""
        first, last = np.searchsorted(self.cmps, (jump.first, jump.last))
        low, high = self.block(int(np.searchsorted(self.cmps, jump.cmp)))
        return max(int(first) - 1, low), min(int(last) + 1, high)

    def step_of(self, jump: LegJump) -> float:
        """What is left of a jump's step, after the changes that have been made so far."""
        first, last = self.span_of(jump)
        moved = self.times - self._stack.to_flat - self._by_column(self._horizon.times)
        return jump.step + float(moved[last] - moved[first])

    def pin(self, columns: Array | int, times: Array | float) -> None:
        self.times[columns], self.is_erased[columns] = times, False
        self.is_pinned[columns] = self._is_moved[columns] = True

    def follow(self, columns: Array, times: Array) -> None:
        """Take a track's times, except where the horizon is on that very peak already."""
        is_new = np.abs(times - self.times[columns]) > SAME_PEAK * self.tracker.period
        is_new |= self.was_erased[columns]
        self.times[columns[is_new]], self._is_moved[columns[is_new]] = times[is_new], True

    def join(self, first: int, last: int) -> None:
        """Track between two columns, whose own times stay."""
        times = self.tracker.between(first, last, (self.times[first], self.times[last]), self.sign)
        self.follow(np.arange(first + 1, last), times[1:-1])

    def extend(self, column: int, way: int, end: int) -> Array:
        """Track from a column towards `end` until it is lost, and return the columns reached."""
        times = self.tracker.onward(column, self.times[column], self.sign, way)
        columns = np.arange(column, end + way, way)[: times.size]
        self.follow(columns[1:], times[1 : columns.size])
        return columns

    def settle(self, columns: Array, guide: Array, sign: float, keeps_pins: bool) -> None:
        """Track along the leg that is nearest to `guide`, over rising neighbouring columns."""
        times = self.tracker.near(columns[0], guide, SAME_LEG * self.tracker.period, sign)
        is_free = ~(self.is_pinned[columns] & keeps_pins)
        self.follow(columns[is_free], times[is_free])
        self.is_pinned[columns] &= keeps_pins | ~self._is_moved[columns]

    def picked(self, progress: Progress) -> Horizon:
        """The horizon with the new times, and with its slowness picked at those alone."""
        old, stack = self._horizon, self._stack
        pinned = tuple(self.cmps[self.is_pinned])
        is_new = self._is_moved & ~self.is_erased
        if not is_new.any():
            return replace(old, pinned=pinned)
        times = np.maximum(self.times - stack.to_flat, stack.survey.time.step)
        width = min(stack.processing.supergather, old.supergather)  # A file's may be narrower.
        processing = replace(stack.processing, supergather=width)
        new = measure_at(
            stack.survey, processing, old.name, times, self._by_column(old.slowness), is_new,
            pinned, old.supergather, progress,
        )  # fmt: skip
        merged = replace(_overlaid(old, new), pinned=pinned)
        is_redrawn = np.isin(merged.cmps, old.cmps[old.redrawn])
        is_kept = is_redrawn | ~np.isin(merged.cmps, new.cmps)
        kept = np.interp(merged.cmps, old.cmps, old.slowness)
        slowness = np.where(is_kept, kept, bridge_noisy_picks(merged).slowness)
        return replace(merged, slowness=slowness, redrawn=is_redrawn)


def _overlaid(old: Horizon, new: Horizon) -> Horizon:
    """The old horizon, with the new one's picks at the CMPs that it has."""
    _, rows = np.unique(np.concatenate([new.cmps, old.cmps]), return_index=True)
    both = {name: [getattr(one, name) for one in (new, old)] for name in HORIZON_COLUMNS}
    columns: dict[str, Any] = {name: np.concatenate(parts)[rows] for name, parts in both.items()}
    return replace(old, **columns)
