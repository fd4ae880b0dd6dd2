"""Residual moveout along a line: picked automatically, and then as the user has edited it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import ndimage

from moveout.base import (
    FRACTION,
    Array,
    Axis,
    Drawable,
    Panel,
    Progress,
    Unit,
    counted,
    map_on_threads,
    refine_peak,
    silent,
)
from moveout.base.plots import Plot
from moveout.methods.migration import FEWEST_TRACES, levelled_image
from moveout.methods.residual_moveout.gathers import ImageGathers
from moveout.methods.residual_moveout.plots import residual_section_plot
from moveout.methods.residual_moveout.settings import EditedGather, ResidualPick

_LEAST_SEMBLANCE, _LEAST_CONTINUITY = 0.35, 0.6
_SAME_TIME = 5e-4
"""Seconds. Models whose vertical times agree this well give the same gather."""
_BESIDE, _PROBES = np.array([-0.25, 0, 0.25]), np.array([8, 16, 32, 64])
"""Where those times are taken: cables along the line, and steps down to two cables."""
_SHOWN_SHARE = 0.2
"""The section is blank where the picks nearby weigh less than this share of one."""

GatherPicks = tuple[ResidualPick, ...]


@dataclass(frozen=True, eq=False, repr=False)
class ResidualMoveout(Drawable):
    """A line's image `gathers`, and the `picks[gather]` of each, from the top down.

    `section` shows where the model is too slow or too fast, and `flatness` is 1 if it is neither.
    `by_hand` holds the indexes of the gathers whose picks were edited.
    """

    gathers: ImageGathers
    picks: tuple[GatherPicks, ...]
    by_hand: frozenset[int] = frozenset()

    def __repr__(self) -> str:
        return f"<ResidualMoveout. {self.describe()}>"

    def _description(self, unit: Unit) -> Plot:
        return residual_section_plot(self, levelled_image(self.gathers.image))

    def describe(self) -> str:
        picks, gathers = counted(len(self.table), "pick"), counted(len(self.picks), "gather")
        usual = np.median(np.abs(self.table[:, 2])) if len(self.table) else 0
        return f"Flatness {self.flatness:.2f}; {picks} on {gathers}, usually {usual:.1%} off."

    @property
    def flatness(self) -> float:
        return self.gathers.flatness

    @cached_property
    def table(self) -> Array:
        """Every pick, `[pick, (distance, depth, residual, semblance)]`."""
        own = zip(self.gathers.y, self.picks, strict=True)
        return np.reshape([(y, *pick) for y, picks in own for pick in picks], (-1, 4))

    @cached_property
    def section(self) -> Panel:
        """By what fraction the model is too fast above each point, `[distance, depth]` in metres.

        It is a mean of the picks nearby, and NaN where there are none.
        """
        y, operator = self.gathers.y, self.gathers.plan.operator
        sums = np.zeros((2, y.size, operator.z.count))
        for index, picks in enumerate(self.picks):
            for depth, residual, semblance in picks:
                sums[:, index, operator.z.nearest(depth)] += semblance * residual, semblance
        across, down = 1, operator.wavelength / operator.z.step
        total, weight = ndimage.gaussian_filter(sums, (0, across, down), mode="constant")
        is_near = 2 * math.pi * across * down * weight > _SHOWN_SHARE
        values = np.divide(total, weight, np.full(total.shape, np.nan), where=is_near)
        return operator.earth.section(values, y, operator.z.values, "Model too fast by", FRACTION)

    def spectrum(self, index: int) -> Panel:
        """The semblance of one gather, `[residual, depth]`."""
        found, image = self.gathers.spectrum(index), self.gathers.image
        residuals = Axis("Model too fast by", FRACTION, found.residuals.values)
        return Panel(found.semblance, residuals, image.down, "Semblance", datum=image.datum)

    def editing(
        self, edited: tuple[EditedGather, ...], index: int, picks: Iterable[ResidualPick] | None
    ) -> tuple[EditedGather, ...]:
        """The `edited` gathers with these picks for one of them; with None, its automatic ones."""
        others = tuple(one for one, at in self._placed(edited) if at != index)
        if picks is None:
            return others
        y = float(self.gathers.y[index])
        return *others, EditedGather(
            y, tuple(self._times_at([y])[0].tolist()), tuple(sorted(picks))
        )

    def with_edits(self, edited: tuple[EditedGather, ...]) -> "ResidualMoveout":
        """With the picks of those gathers that were edited in this model."""
        own = {at: one.picks for one, at in self._placed(edited)}
        picks = tuple(own.get(index, picks) for index, picks in enumerate(self.picks))
        by_hand = frozenset(index for index in own if index is not None)
        return replace(self, picks=picks, by_hand=by_hand)

    def _placed(self, edited: Sequence[EditedGather]) -> Iterator[tuple[EditedGather, int | None]]:
        """Each with the index of its gather, or with None if it was edited in another model."""
        for one, times in zip(edited, self._times_at([one.y for one in edited]), strict=True):
            is_same = len(one.times) == times.size and np.abs(one.times - times).max() < _SAME_TIME
            yield one, self.gathers.nearest(one.y) if is_same else None

    def _times_at(self, y: Sequence[float]) -> Array:
        """For each distance, vertical times to four depths there and to either side."""
        cable, earth = self.gathers.plan.survey.cable, self.gathers.plan.operator.earth
        places, step = np.add.outer(y, cable * _BESIDE), 2 * cable / _PROBES[-1]
        slowness = earth.slowness(places[..., None], step * (np.arange(_PROBES[-1]) + 0.5))
        times = step * slowness.cumsum(axis=-1)[..., _PROBES - 1]
        return times.reshape(len(y), _BESIDE.size * _PROBES.size)


def pick_residuals(gathers: ImageGathers, progress: Progress = silent) -> ResidualMoveout:
    """The strongest stack within each wavelength of depth, where it is clear and continuous."""

    def picks_of(index: int) -> GatherPicks:
        spectrum, z = gathers.spectrum(index), gathers.plan.operator.z
        strength, fold = (spectrum.power * spectrum.semblance).T, spectrum.live.sum(axis=0)
        best, most = strength.argmax(axis=1), strength.max(axis=1)
        semblance = spectrum.semblance[best, np.arange(z.count)]
        residuals = spectrum.residuals.first + spectrum.residuals.step * refine_peak(strength, best)
        is_event = (
            (most == ndimage.maximum_filter1d(most, int(spectrum.wavelength) | 1))
            & (best > 0)
            & (best < spectrum.residuals.count - 1)
            & (fold > FEWEST_TRACES)
            & (semblance > np.maximum(_LEAST_SEMBLANCE, spectrum.chance))
            & (gathers.continuity[index] > _LEAST_CONTINUITY)
        )
        found = np.column_stack([z.values, residuals, semblance.clip(max=1)])[is_event]
        return tuple(ResidualPick(*pick) for pick in found.tolist())

    found = list(map_on_threads(picks_of, range(gathers.y.size), progress))
    return ResidualMoveout(gathers, tuple(_continued(gathers, found, k) for k in range(len(found))))


def _continued(gathers: ImageGathers, found: list[GatherPicks], index: int) -> GatherPicks:
    """Those of a gather's picks that a neighbour has too, along their dip. Noise seldom does."""
    operator, far = gathers.plan.operator, gathers.plan.offset_classes.last / 2
    ground = float(operator.earth.ground(gathers.y[index]))

    def is_continued(pick: ResidualPick, beside: int) -> bool:
        slope = math.tan(gathers.dips[index, operator.z.nearest(pick.depth)])
        depth = pick.depth + slope * (gathers.y[beside] - gathers.y[index])
        moveout = min(far, pick.depth - ground) ** 2 / (pick.depth - ground)
        return any(
            abs(other.depth - depth) < operator.wavelength / 2
            and abs(other.residual - pick.residual) * moveout < operator.wavelength / 4
            for other in found[beside]
        )

    beside = [k for k in (index - 1, index + 1) if 0 <= k < len(found)]
    return tuple(pick for pick in found[index] if any(is_continued(pick, k) for k in beside))
