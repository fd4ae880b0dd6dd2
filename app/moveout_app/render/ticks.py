"""Round tick values for an axis or a colour bar, spaced so that their labels never collide."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from moveout.base.plots import Range, round_step

_ENOUGH_TICKS = 3


class Tick(NamedTuple):
    """Where a tick lies along its scale, and where its label starts and stops, in pixels."""

    at: float
    text: str
    start: float
    stop: float


class Ruler(NamedTuple):
    """A scale on which the two `values` lie at the two `pixels`.

    Labels must stay `within` two pixels. `measure` gives a label's length along the scale, and
    `gap` is a comfortable space between two.
    """

    values: Range
    pixels: Range
    within: Range
    measure: Callable[[str], float]
    gap: float

    def round_ticks(self, is_whole: bool = False) -> list[Tick]:
        """As many as are comfortable. A short scale closes them up, as one label gives no scale."""
        ticks = self._finest(self.gap, is_whole)
        return ticks if len(ticks) >= _ENOUGH_TICKS else self._finest(self.gap / 4, is_whole)

    def given_ticks(self, labelled: Sequence[tuple[float, str]]) -> list[Tick]:
        """Those of these (value, text) that are on the scale and clear of the one before."""
        kept: list[Tick] = []
        for tick in self._placed(labelled):
            if not kept or tick.start - kept[-1].stop >= self.gap / 8:
                kept.append(tick)
        return kept

    def _finest(self, gap: float, is_whole: bool) -> list[Tick]:
        low, high = sorted(self.values)
        length = abs(self.pixels[1] - self.pixels[0])
        if not (0 < high - low < math.inf and length):
            return []
        step = round_step(max((high - low) * (gap + self.measure("0")) / length, is_whole))
        finer: list[tuple[float, str]] = []
        while True:
            counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
            labelled = [(step * count, _worded(count, step)) for count in counts]
            ticks = self._placed(labelled)
            if len(ticks) < 2 and len(thinned := self.given_ticks(finer)) > len(ticks):
                return thinned
            if all(after.start - one.stop >= gap for one, after in pairwise(ticks)):
                return ticks
            step, finer = round_step(1.5 * step), labelled

    def _placed(self, labelled: Sequence[tuple[float, str]]) -> list[Tick]:
        """In the order of their pixels. A label at an end moves inwards, to be seen whole."""
        (first, last), (begin, end) = self.values, self.pixels
        ticks = []
        for value, text in labelled:
            share = (value - first) / (last - first)
            if -1e-6 <= share <= 1 + 1e-6:
                at, size = begin + share * (end - begin), self.measure(text)
                start = max(min(at - size / 2, self.within[1] - size), self.within[0])
                ticks.append(Tick(at, text, start, start + size))
        return sorted(ticks)


def _worded(count: int, step: float) -> str:
    """So many steps, with as many decimals as one step has."""
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    if not count or (abs(count) < 100 and not 1e-4 <= step < 1e6):
        return re.sub(r"e\+?(-?)0*", r"e\1", f"{count * step:g}")
    return f"{count * step:.{decimals}f}"
