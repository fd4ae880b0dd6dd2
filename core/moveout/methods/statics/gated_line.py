"""A line's flattened traces in a time gate, and how well a set of statics aligns them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from moveout.base import (
    Array,
    Progress,
    balance_traces,
    counted,
    dominant_period,
    map_gathers,
    require,
)
from moveout.earth import DEFAULT_STRETCH, STATIC_KINDS, Picks, Statics, longest_offset, nmo
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.dip_filter import DipFilter
from moveout.methods.stacking import regional_picks
from moveout.methods.statics.stack_power import LEAST_TRACES, correlate

TimeGate = tuple[float | None, float | None]
"""The first and last zero-offset time, in seconds. None leaves an end to the data."""

_STEEP_STRETCH = 1.15
_SKIP_PERIODS = 2
"""How far either way a better alignment is looked for."""


class Measurement(NamedTuple):
    """The stack's `power`, and the `correlations[trace, lag]` of each trace with its gather."""

    power: float
    correlations: Array


class GatedLine:
    """`points[trace, 2]` number each trace's shot and receiver: shots first, and then receivers.

    `period` is the dominant one, in samples. The statics that `processing` holds play no part.
    """

    def __init__(
        self, survey: Survey, picks: Picks, processing: Processing, gate: TimeGate
    ) -> None:
        self.survey, time = require_fold(survey), survey.time
        # Supergathers and a dip filter would both mix traces that have different statics.
        self._processing = replace(
            processing, statics=Statics(), supergather=1, dip_filter=DipFilter(),
            stretch=min(processing.stretch, DEFAULT_STRETCH),
        )  # fmt: skip
        period = dominant_period(prepare(survey, survey.middle_cmp, self._processing).traces, time)
        self._picks = regional_picks(survey, picks)
        self.gate, self.period = _choose_gate(survey, picks, gate, period), period / time.step
        self.window = slice(time.nearest(self.gate[0]), time.nearest(self.gate[1]) + 1)
        source, receiver = survey.ends
        self.points = np.column_stack([source.members, source.places.size + receiver.members])
        self.cmp_of = np.searchsorted(survey.cmps, survey.geometry.cmp_of)

    def by_kind(self, values: Array) -> list[tuple[Array, Array]]:
        """One value for each point, as the distances and values of the shots and the receivers."""
        parts = np.split(values, [self.survey.ends.source.places.size])
        return [(end.places, own) for end, own in zip(self.survey.ends, parts, strict=True)]

    def statics(self, delays: Array) -> Statics:
        """From each point's delay in samples."""
        return Statics.of(*self.by_kind(delays * self.survey.time.step))

    def flattening(self, statics: Statics) -> Callable[[int], Array]:
        """From a CMP to its traces. It holds nothing of the line's size, so it can be sent away."""
        processing = replace(self._processing, statics=statics)
        return partial(_flattened, self.survey, self._picks, processing, self.window)

    def measure(self, statics: Statics, reach: int, progress: Progress) -> Measurement:
        """The line with these statics removed. Lags run `reach` samples either way."""
        measure_one = partial(_measure, self.flattening(statics), reach)
        found = map_gathers(measure_one, self.survey.cmps.tolist(), progress)
        powers, correlations = zip(*found, strict=True)
        return Measurement(sum(powers), np.vstack(correlations))

    def power_as_recorded(self, progress: Progress) -> float:
        power = self.measure(Statics(), 0, progress).power
        require(
            power > 0,
            f"Nothing of {self.survey.name} is live from {self.gate[0]:g} to {self.gate[1]:g} s. "
            "Move the gate, or check the mutes and the velocities.",
        )
        return power

    @property
    def skip_reach(self) -> int:
        """The `reach` of the correlations that `skipped` needs."""
        return min(round(_SKIP_PERIODS * self.period), self.window.stop - self.window.start)

    def skipped(self, correlations: Array) -> Statics:
        """The points whose traces fit best over half a period away, each with that further delay.

        A skipped cycle is a lesser peak of the stack's power, so the true one outweighs it.
        """
        shape, reach = (self.points.max() + 1, correlations.shape[1]), correlations.shape[1] // 2
        sums = np.zeros(shape)
        for members in self.points.T:
            np.add.at(sums, members, correlations)
        traces = np.bincount(self.points[correlations.any(axis=1)].ravel(), minlength=shape[0])
        lags = sums.argmax(axis=1) - reach
        is_skipped = (np.abs(lags) > self.period / 2) & (traces >= LEAST_TRACES)
        delays = lags * is_skipped * self.survey.time.step
        return Statics.of(*((y[t != 0], t[t != 0]) for y, t in self.by_kind(delays)))


def describe_gain(statics: Statics, gate: tuple[float, float], gain: float) -> str:
    """The end of a sentence on the size of these statics, and one on their gain."""
    shots, receivers = (1000 * np.sqrt(np.sum(t**2) / max(t.size, 1)) for _, t in statics.columns)
    return (
        f"{shots:.1f} ms rms at the shots and {receivers:.1f} ms at the receivers. Removing them "
        f"changes the stack's power by {gain - 1:+.0%}, at times of {gate[0]:.3g}–{gate[1]:.3g} s."
    )


def describe_skips(skipped: Statics) -> tuple[str, ...]:
    """The warning about these skipped cycles, if there are any."""
    if not skipped:
        return ()
    kinds = zip(skipped.columns, STATIC_KINDS, strict=True)
    points = " and ".join(counted(y.size, kind) for (y, _), kind in kinds if y.size)
    furthest = 1000 * max(np.abs(delays).max(initial=0) for _, delays in skipped.columns)
    return (
        f"The statics seem to have skipped a cycle at {points}, whose traces fit their stacks "
        f"better up to {furthest:.3g} ms away. Their neighbours may be wrong too. Search further "
        "with a larger shift (`max_shift`), or lower the high cut to lengthen the period.",
    )


def require_fold(survey: Survey) -> Survey:
    """The survey, unless its shots' and receivers' statics cannot be told apart."""
    require(
        survey.cmps.size >= 3 and survey.fold.max() >= 3 and survey.cable > 0,
        f"{survey.name} has too few CMPs or too low a fold for residual statics, which need "
        "each shot and receiver in several gathers. Open a line of many CMPs.",
    )
    survey.positions  # noqa: B018  It raises if the CMP spacing is unknown.
    return survey


def _choose_gate(
    survey: Survey, picks: Picks, given: TimeGate, period: float
) -> tuple[float, float]:
    """By default it starts where rays have steepened, and ends a little below the deepest picks."""
    time, (start, stop) = survey.time, given
    if stop is None:
        deepest = float(np.median([function.times[-1] for function in picks.values()]))
        is_deep_enough = deepest > max(start or 0, time.first) + 8 * period
        stop = min(1.2 * deepest + 2 * period, time.last) if is_deep_enough else time.last
    if start is None:
        slowness = 1 / picks.at(survey.middle_cmp, time.values)
        shallow = longest_offset(time.values, slowness, _STEEP_STRETCH) < survey.cable
        start = min(time.first + time.step * shallow.sum(), (max(time.first, 0) + stop) / 2)
    require(
        time.first <= start and start + 2 * period <= stop <= time.last + time.step,
        f"A gate from {start:g} to {stop:g} s does not suit {survey.name}. Give at least "
        f"{2 * period:.2g} s between {time.first:g} and {time.last:g} s.",
    )
    return float(start), float(stop)


def _flattened(
    survey: Survey, picks: Picks, processing: Processing, window: slice, cmp: int
) -> Array:
    gather = prepare(survey, cmp, processing)
    flat = nmo(gather, picks.moveout_at(cmp, gather.time.values), processing.stretch)
    return balance_traces(flat.traces[:, window])


def _measure(flatten: Callable[[int], Array], reach: int, cmp: int) -> tuple[float, Array]:
    traces = flatten(cmp)
    return float(np.sum(traces.sum(axis=0) ** 2)), correlate(traces, reach)
