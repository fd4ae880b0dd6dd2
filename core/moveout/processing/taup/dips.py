"""The dip filter: a mute in τ–p, taken back to the traces."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.data.arrays import Array
from moveout.data.errors import require
from moveout.data.gather import Gather
from moveout.data.sampling import Sampling
from moveout.data.taup import DipFilter, DipMethod, Zone
from moveout.processing.taup.operator import SlantStack
from moveout.processing.taup.slopes import find_extent
from moveout.processing.taup.sparse import sparse_model

FEWEST_OFFSETS = 6
"""With fewer, slopes cannot be told apart, and a gather passes unchanged."""
_TAPER = 0.1
"""The width of a cut's ramp, as a share of its slope."""
_AT_EDGE = 0.01
_LEAST_SQUARES_STEPS = 12


class Parts(NamedTuple):
    """Two gathers that add up to the one that was filtered."""

    kept: Gather
    removed: Gather

    @property
    def removed_share(self) -> float:
        """The share of the gather's energy that the filter took."""
        kept = self.kept.traces.astype(float)
        whole = np.sum((kept + self.removed.traces) ** 2)
        return max(1 - float(np.sum(kept**2) / whole), 0.0) if whole else 0.0


def can_filter(gather: Gather) -> bool:
    return np.unique(gather.offsets[gather.live]).size >= FEWEST_OFFSETS


def separate(gather: Gather, settings: DipFilter) -> Parts:
    kept = dip_filter(gather, settings)
    return Parts(kept, replace(gather, traces=gather.traces - kept.traces))


def dip_filter(gather: Gather, settings: DipFilter) -> Gather:
    """The gather without what `settings` mutes. Dead traces and muted ends stay zero."""
    if not (settings.mutes and can_filter(gather)):
        return gather
    scale = np.abs(gather.traces).max()
    require(np.isfinite(scale), "The gather holds NaN or infinity; zero them first.")
    live = gather.live
    offsets, traces = gather.offsets[live], gather.traces[live] / scale
    extent = find_extent(gather, settings.reach, max(settings.low_cut, settings.high_cut))
    # Intercepts at the middle of the spread overhang the record least.
    middle = float(offsets.min() + offsets.max()) / 2
    operator = SlantStack(offsets - middle, gather.time, extent.sampling(np.ptp(offsets)))
    mute = _mute(settings, operator, middle, extent.period)
    if settings.method == DipMethod.RHO:
        span = operator.slopes.step * max(float((1 - mute).max(axis=1).sum()), 1)
        stack = operator.forward(traces * operator.widths)
        kept = operator.rho(operator.adjoint(stack * (1 - mute)), span)
    else:
        if settings.method == DipMethod.SPARSE:
            model = sparse_model(operator, traces, extent.period, mute)
        else:
            model = operator.forward(operator.solve(traces, settings.damping, _LEAST_SQUARES_STEPS))
        # Subtracting leaves alone whatever the model does not explain.
        kept = traces - operator.adjoint(model * mute)
    result = np.zeros_like(gather.traces)
    result[live] = scale * kept * _recorded(traces)
    return replace(gather, traces=result)


def _recorded(traces: Array) -> Array:
    """True from each trace's first sample that is not zero to its last."""
    has_begun = np.logical_or.accumulate(traces != 0, axis=1)
    return has_begun & np.logical_or.accumulate(traces[:, ::-1] != 0, axis=1)[:, ::-1]


def _mute(settings: DipFilter, operator: SlantStack, middle: float, period: float) -> Array:
    """The share of each value to remove, where intercepts are taken at the offset `middle`."""
    slopes = operator.slopes
    sizes = np.abs(slopes.values)[:, None]

    def beyond(cut: float) -> Array:
        return np.clip(0.5 + (sizes - cut) / max(_TAPER * cut, slopes.step), 0, 1)

    kept = np.ones_like(sizes)
    if settings.low_cut:
        kept *= beyond(settings.low_cut)
    if settings.high_cut:
        kept *= 1 - beyond(settings.high_cut)
    if settings.has_zone:
        intercepts = operator.intercepts.values - middle * slopes.values[:, None]
        inside = _inside(settings.zone, sizes, intercepts, operator.time).astype(np.float32)
        kept = kept * (1 - ndimage.uniform_filter1d(inside, operator.time.odd_count(period)))
    return (1 - kept).astype(np.float32)


def _inside(zone: Zone, slopes: Array, intercepts: Array, time: Sampling) -> Array:
    """By the even–odd rule. A zone that touches an end of the record runs on past that end."""
    edge = _AT_EDGE * (time.last - time.first)
    intercepts = np.clip(intercepts, time.first + edge, time.last - edge)
    inside = np.zeros(intercepts.shape, bool)
    for (p, tau), (next_p, next_tau) in zip(zone, zone[1:] + zone[:1], strict=True):
        rows = np.flatnonzero((p <= slopes) != (next_p <= slopes))
        if rows.size:
            inside[rows] ^= intercepts[rows] > tau + (slopes[rows] - p) * (
                (next_tau - tau) / (next_p - p)
            )
    return inside
