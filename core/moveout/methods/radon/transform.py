"""A flattened gather as a sum of parabolas, t = τ + q·(x/X)², where X is its furthest offset.

That is a slant stack over (x/X)², so the dip filter's operator and sparse solver serve for it.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Axis,
    Gather,
    Panel,
    Quantity,
    Sampling,
    dominant_period,
    ratio,
    require,
)
from moveout.earth import moveout_time
from moveout.methods.dip_filter import SlantStack, between_mutes, sparse_model
from moveout.methods.radon.curvatures import Curvatures
from moveout.methods.radon.flattening import Flattening
from moveout.methods.radon.settings import Demultiple

_POWERS = (2,) * 6 + (1,) * 6 + (0,) * 2
"""Sparse steps part the strong events, and the last, plain ones fit what is left."""
_LEVEL_PERIODS, _FAINTEST = 12, 0.02
_LOUD_TRACE = 3.0
"""A trace this much louder than most would print its noise on all the others."""
_RAMP_PERIODS = 0.5
_TRACES_FOR_PERIOD = 12


@dataclass(frozen=True, eq=False)
class Radon:
    """A gather's parabolas `panel[q, τ]`, levelled down τ, and the `multiples` that they model."""

    panel: Panel
    curvatures: Curvatures
    multiples: Gather


class _MaskedStack(SlantStack):
    """A slant stack that need explain only the samples where `mask` is 1."""

    def __init__(self, places: Array, time: Sampling, slopes: Sampling, mask: Array) -> None:
        super().__init__(places, time, slopes, time)
        self._mask = mask.astype(np.float32)

    def precondition(self, traces: Array) -> Array:
        return np.asarray(self._mask * super().precondition(self._mask * traces))


def parabolic_radon(gather: Gather, cmp: int, settings: Demultiple) -> Radon:
    """The transform of the gather of `cmp`, which is not NMO-corrected, and its multiples.

    Only the multiples are taken back through NMO, so subtracting them resamples no primary.
    """
    live, time = gather.live, gather.time
    require(
        np.unique(np.abs(gather.offsets[live])).size > 1,
        f"CMP {cmp} needs live traces at two offsets or more to be transformed. Choose another.",
    )
    scale = gather.finite_peak()
    own = Gather(gather.traces[live] / scale, time, gather.offsets[live])
    law = settings.velocities.moveout_at(cmp, time.values) if settings.velocities else None
    flattening = Flattening.of(own, law)
    curvatures = _curvatures(own, cmp, settings, flattening.usable)
    period, slopes = curvatures.period, curvatures.sampling

    flat = flattening.apply(own.traces)
    window = time.odd_count(_LEVEL_PERIODS * period)
    fitted = flattening.usable & ~_loud_traces(flat, flattening.usable, window)[:, None]
    level = _level(flat, fitted, window)
    operator = _MaskedStack((own.offsets / curvatures.far) ** 2, time, slopes, fitted)
    beyond = (slopes.values[:, None] - curvatures.cut(settings)) / (_RAMP_PERIODS * period)
    mute = np.clip(0.5 + beyond, 0, 1).astype(np.float32)
    model = sparse_model(operator, flat / level, period, mute, _POWERS)

    found = flattening.undo(operator.adjoint(model * mute) * level)
    multiples = np.zeros_like(gather.traces)
    multiples[live] = scale * found * _after_first_primary(own, curvatures)
    across = Axis("Residual moveout q", Quantity.DELAY, slopes.values)
    panel = Panel(model, across, Axis("Intercept τ", Quantity.TIME, time.values), "Amplitude")
    return Radon(panel, curvatures, replace(gather, traces=multiples))


def _curvatures(gather: Gather, cmp: int, settings: Demultiple, usable: Array) -> Curvatures:
    times, distances, picks = gather.time.values, np.abs(gather.offsets), settings.velocities
    some = gather.traces[:: 1 + distances.size // _TRACES_FOR_PERIOD]
    # Between two picked CMPs, velocities are known only where both have them.
    first_pick = max((function.times[0] for function, _ in picks.blend(cmp)), default=times[0])
    return Curvatures(
        times,
        dominant_period(some, gather.time),
        distances,
        (usable * distances[:, None]).max(axis=0),
        picks.at(cmp, times) if picks else None,
        float(first_pick),
    )


def _level(flat: Array, counted: Array, window: int) -> Array:
    """The rms amplitude down the gather. Dividing by it gives weak, deep multiples their turn."""
    sums = np.array([np.square(flat * counted).sum(axis=0), counted.sum(axis=0)], float)
    for _ in range(3):
        sums = ndimage.uniform_filter1d(sums, window)
    level = np.sqrt(ratio(np.abs(sums[0]), sums[1] * (sums[1] > 1e-6)))
    return np.maximum(level, _FAINTEST * level.max() or 1).astype(np.float32)


def _loud_traces(flat: Array, usable: Array, window: int) -> Array:
    energy = np.square(flat / _level(flat, usable, window)).sum(axis=1)
    power = ratio(energy, usable.sum(axis=1))
    if not power.any():
        return np.zeros(power.size, bool)
    return np.asarray(power > _LOUD_TRACE**2 * np.median(power[power > 0]))


def _after_first_primary(gather: Gather, curvatures: Curvatures) -> Array:
    """1 where multiples may lie: clear of the file's mutes, and after the first primary.

    At far offsets that primary crosses deeper ones, and would pass for one of their multiples.
    """
    is_live, times = between_mutes(gather.traces), curvatures.times
    if curvatures.velocities is None:
        return is_live
    slowness = 1 / np.interp(curvatures.first_pick, times, curvatures.velocities)
    arrival = moveout_time(curvatures.first_pick, gather.offsets[:, None], slowness)
    return np.asarray(is_live * np.clip((times - arrival) / curvatures.period - 0.5, 0, 1))
