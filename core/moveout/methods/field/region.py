"""A part of the line or the survey, in place and time, which selects the picks inside it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, GridLine, bin_lines, require
from moveout.earth import Picks, VelocityFunction, is_inside

Polygon = tuple[tuple[float, float], ...]

_HAIR = 1e-9
_LATEST = 1e6
"""Stands for the end of any record, in seconds."""
EVERY_NUMBER = -(2.0**31), 2.0**31
"""The range of all CMPs, inlines or crosslines."""


@dataclass(frozen=True)
class Region:
    """A polygon, whose `corners` are (CMP, time in s). Times are those of the picks.

    On a 3-D survey the corners have crosslines for CMPs, or inlines if `by_inline`. It then runs
    right across the survey, unless it has an `outline`: a polygon of (inline, crossline).

    >>> Region([(20, 0.4), (60, 0.4), (40, 1.2)]).select(line.picks)
    """

    corners: Polygon
    outline: Polygon = ()
    by_inline: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "corners", _polygon(self.corners, "a CMP and a time"))
        if len(self.outline):
            outline = _polygon(self.outline, "an inline and a crossline")
            object.__setattr__(self, "outline", outline)

    @classmethod
    def between(
        cls,
        cmps: tuple[float, float],
        times: tuple[float, float] = (0, _LATEST),
        inlines: tuple[float, float] | None = None,
    ) -> Self:
        """The range between two CMPs or crosslines, two times and two `inlines`, with its ends."""
        top, base = min(times) - _HAIR, min(max(times), _LATEST) + _HAIR
        outline = _rectangle(_widened(inlines), EVERY_NUMBER) if inlines else ()
        return cls(_rectangle(_widened(cmps), (top, base)), outline)

    @classmethod
    def on_map(cls, outline: Polygon) -> Self:
        """Every time of the bins inside a polygon of (inline, crossline)."""
        return replace(cls.between(EVERY_NUMBER), outline=outline)

    @classmethod
    def on_line(cls, line: GridLine, corners: Polygon) -> Self:
        """A polygon on the section of one inline or crossline, which selects only on that line."""
        band = _widened((line.number, line.number))
        if line.kind == "inline":
            return cls(corners, _rectangle(band, EVERY_NUMBER))
        return cls(corners, _rectangle(EVERY_NUMBER, band), by_inline=True)

    def contains(self, cmps: ArrayLike, times: ArrayLike) -> Array:
        """Whether each place lies inside. The two are broadcast together."""
        cmps, times = np.broadcast_arrays(np.asarray(cmps, float), np.asarray(times, float))
        return self._in_outline(cmps) & is_inside(self.corners, self._numbers(cmps), times)

    def spans(self, cmps: Array) -> Array:
        """Whether each CMP lies between the region's ends, whatever the time."""
        ends, numbers = [number for number, _ in self.corners], self._numbers(cmps)
        return np.asarray(self._in_outline(cmps) & (numbers >= min(ends)) & (numbers <= max(ends)))

    def _numbers(self, cmps: Array) -> Array:
        return np.asarray(bin_lines(cmps)[0 if self.by_inline else 1])

    def _in_outline(self, cmps: Array) -> Array:
        return is_inside(self.outline, *bin_lines(cmps)) if self.outline else np.array(True)

    def select(self, picks: Picks) -> Picks:
        """The picks that lie inside."""
        cmps = [cmp for cmp, function in picks.items() for _ in function]
        times = [pick.time for function in picks.values() for pick in function]
        is_inside = iter(self.contains(cmps, times))
        return Picks(
            (cmp, VelocityFunction(pick for pick in function if next(is_inside)))
            for cmp, function in picks.items()
        )


def _polygon(corners: Polygon, each: str) -> Polygon:
    polygon = tuple((float(x), float(y)) for x, y in corners)
    require(
        len(polygon) >= 3 and np.isfinite(polygon).all(),
        f"A region needs three corners or more, each {each}.",
    )
    return polygon


def _widened(numbers: tuple[float, float]) -> tuple[float, float]:
    return min(numbers) - 0.5, max(numbers) + 0.5


def _rectangle(across: tuple[float, float], down: tuple[float, float]) -> Polygon:
    (left, right), (top, base) = across, down
    return (left, top), (right, top), (right, base), (left, base)
