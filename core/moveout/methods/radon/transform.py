"""A flattened gather as a sum of parabolas, t = τ + q·(x/X)², where X is its furthest offset.

That is a slant stack over (x/X)², so the dip filter's operator and sparse solver serve for it.
"""

from dataclasses import dataclass, replace

import numpy as np

from moveout.base import (
    Array,
    Axis,
    Gather,
    Panel,
    Quantity,
    Sampling,
    dominant_period,
    place_name,
    require,
)
from moveout.earth import moveout_time
from moveout.methods.dip_filter import SlantStack, between_mutes, sparse_model
from moveout.methods.radon.curvatures import Curvatures
from moveout.methods.radon.flattening import Flattening
from moveout.methods.radon.levelling import level_for_fit, trace_gains
from moveout.methods.radon.settings import Demultiple

_POWERS = (2,) * 5 + (1,) * 5 + (0,) * 2
"""Sparse steps part the strong events, and the last, plain ones fit what is left."""
_ROUGH_POWERS = 1, 1, 1
"""Too few steps to fit one trace's own gain, which can then be measured against them."""
_LEVEL_PERIODS = 12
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
        f"The gather of {place_name(cmp)} needs live traces at two offsets or more to be "
        "transformed. Choose another.",
    )
    scale = gather.finite_peak()
    own = Gather(gather.traces[live] / scale, time, gather.offsets[live])
    law = settings.velocities.moveout_at(cmp, time.values) if settings.velocities else None
    flattening = Flattening.of(own, law)
    curvatures = _curvatures(own, cmp, settings, flattening.usable)
    period, slopes = curvatures.period, curvatures.sampling
    beyond = (slopes.values[:, None] - curvatures.cut(settings)) / (_RAMP_PERIODS * period)
    mute = np.clip(0.5 + beyond, 0, 1).astype(np.float32)
    flat = flattening.apply(own.traces)
    level, fitted = level_for_fit(flat, flattening.usable, time.odd_count(_LEVEL_PERIODS * period))
    operator = _MaskedStack((own.offsets / curvatures.far) ** 2, time, slopes, fitted)
    rough = operator.adjoint(sparse_model(operator, flat / level, period, mute, _ROUGH_POWERS))
    level *= trace_gains(flat / level, rough * fitted)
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
