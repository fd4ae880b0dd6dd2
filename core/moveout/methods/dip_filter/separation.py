"""The dip filter: a mute in τ–p, taken back to the traces."""

from dataclasses import replace

import numpy as np
from scipy import fft, ndimage

from moveout.base import Array, Gather, Sampling, fft_length, ratio
from moveout.methods.dip_filter.operator import SlantStack
from moveout.methods.dip_filter.settings import DipFilter, DipMethod, Zone
from moveout.methods.dip_filter.slopes import find_slope_range
from moveout.methods.dip_filter.sparse import powers_against_aliases, sparse_model

MIN_FILTER_OFFSETS = 6
"""With fewer, slopes cannot be told apart, and a gather passes unchanged."""
_TAPER = 0.1
"""The width of a cut's ramp, as a share of its slope."""
_AT_EDGE, _BAND_BLUR = 0.01, 0.05
_LEAST_SQUARES_STEPS = 12


def can_dip_filter(gather: Gather) -> bool:
    return np.unique(gather.offsets[gather.live]).size >= MIN_FILTER_OFFSETS


def dip_filter(gather: Gather, settings: DipFilter) -> Gather:
    """The gather without what `settings` mutes. Dead traces and muted ends stay zero.

    Slopes are dt/dx in s/m, of either sign. A gather of under six live offsets passes unchanged.

    >>> moveout.dip_filter(gather, moveout.DipFilter(high_cut=5e-4)).plot()
    """
    if not (settings.mutes and can_dip_filter(gather)):
        return gather
    scale = gather.finite_peak()
    live, step = gather.live, gather.time.step
    offsets, traces = gather.offsets[live], gather.traces[live] / scale
    found = find_slope_range(gather, settings.reach, max(settings.low_cut, settings.high_cut))
    # Intercepts at the middle of the spread overhang the record least.
    middle = float(offsets.min() + offsets.max()) / 2
    operator = SlantStack(offsets - middle, gather.time, found.sampling(np.ptp(offsets)))
    mute = _mute(settings, operator, middle, found.period)
    if settings.method == DipMethod.RHO:
        span = operator.slopes.step * max(float((1 - mute).max(axis=1).sum()), 1)
        stack = operator.forward(traces * operator.widths)
        kept = operator.rho(operator.adjoint(stack * (1 - mute)), span)
    else:
        if settings.method == DipMethod.SPARSE:
            powers = powers_against_aliases(operator, found.period)
            model = sparse_model(operator, traces, found.period, mute, powers)
        else:
            model = operator.forward(operator.solve(traces, settings.damping, _LEAST_SQUARES_STEPS))
        # Subtracting leaves alone whatever the model does not explain.
        kept = traces - _within_band(operator.adjoint(model * mute), traces, found.period / step)
    result = np.zeros_like(gather.traces)
    result[live] = scale * kept * between_mutes(traces)
    return replace(gather, traces=result)


def _within_band(part: Array, whole: Array, period: float) -> Array:
    """The part, with no more power at any frequency than the whole. `period` is in samples.

    A model can hold frequencies that cancel among its slopes, until some slopes are muted.
    """
    count = part.shape[1]
    padded = fft_length(count)
    spectrum = fft.rfft(part, padded)
    # Smoothing fills the notches where the whole's events interfere.
    own, most = (
        ndimage.gaussian_filter1d(np.linalg.norm(one, axis=0), _BAND_BLUR * padded / period)
        for one in (spectrum, fft.rfft(whole, padded))
    )
    return fft.irfft(spectrum * ratio(np.minimum(own, most), own), padded)[:, :count]


def between_mutes(traces: Array) -> Array:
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
            crossing = tau + (slopes[rows] - p) * (next_tau - tau) / (next_p - p)
            inside[rows] ^= intercepts[rows] > crossing
    return inside
