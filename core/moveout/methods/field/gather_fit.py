"""How well a velocity function fits its gather: at each pick, and in the power of its stack."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from moveout.base import Array, Gather, Panel, agc, ratio, refine_peak
from moveout.earth import MoveoutLaw, Pick, VelocityFunction, nmo
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.semblance import DIRECT_WAVE_WINDOWS, Scan, residual_spectrum

_CLEAR_SEMBLANCE, _CLEAR_OVER_NOISE = 0.15, 5.0
"""A reflection's semblance is at least this, and this many times that of noise, 1/fold."""
_PEAK_REACH, _STACK_REACH = 0.15, 0.1
_SIDE_LOBE = 0.4
"""A peak under this share of the highest within reach is not a reflection of its own."""
_OFFSET_BANDS, _SAME_WAVELET = 5, 0.75
_LEVELLING_WINDOWS = 10


class PickFit(NamedTuple):
    """What the gather says of a pick. Each is 0 where it shows no clear reflection.

    The nearest peak, of this `semblance`, is at the pick's velocity changed by the fraction
    `to_peak`, and the pick forgoes the share `loss` of it. After NMO, far offsets are `far_lag`
    (s) late.
    """

    semblance: float = 0.0
    to_peak: float = 0.0
    loss: float = 0.0
    far_lag: float = 0.0


def fit_picks(
    survey: Survey, processing: Processing, scan: Scan, cmp: int, function: VelocityFunction
) -> tuple[PickFit, ...]:
    """How each of a CMP's picks fits its gather."""
    gather, time, stretch = prepare(survey, cmp, processing), survey.time, processing.stretch
    # Each pick is tried with its own velocity throughout its window, as on the spectrum.
    nearest = np.searchsorted((function.times[1:] + function.times[:-1]) / 2, time.values)
    held = MoveoutLaw(function.velocities[nearest], function.etas[nearest])
    spectrum = residual_spectrum(gather, held, _with(scan, "semblance"), stretch, _PEAK_REACH)
    flat = nmo(gather, MoveoutLaw(function.at(time.values), function.eta_at(time.values)), stretch)
    clear, half = _clear_semblance(flat), time.odd_count(scan.window) // 2

    def fit(pick: Pick) -> PickFit:
        sample = time.nearest(pick.time)
        if pick.time > time.last or spectrum.values[:, sample].max() < clear[sample]:
            return PickFit()
        peak = _nearest_peak(spectrum, sample, clear[sample])
        return peak._replace(far_lag=_far_lag(flat, sample, half))

    return tuple(map(fit, function))


def stack_power_loss(
    survey: Survey, processing: Processing, scan: Scan, cmp: int, function: VelocityFunction
) -> float:
    """The share of its clear reflections' stack power that a CMP loses by this function.

    Each reflection is compared with its best velocity within a tenth of the function's.
    """
    gather, time, stretch = prepare(survey, cmp, processing), survey.time, processing.stretch
    gather = replace(gather, traces=agc(gather.traces, time, _LEVELLING_WINDOWS * scan.window))
    law = MoveoutLaw(function.at(time.values), function.eta_at(time.values))
    power, semblance = (
        residual_spectrum(gather, law, _with(scan, measure), stretch, _STACK_REACH).values
        for measure in ("power", "semblance")
    )
    best, trials, length = power.max(axis=0), power.argmax(axis=0), time.odd_count(scan.window)
    is_event = best == ndimage.maximum_filter1d(best, 2 * length + 1)
    is_event &= semblance.max(axis=0) >= _clear_semblance(nmo(gather, law, stretch))
    is_event &= time.values > DIRECT_WAVE_WINDOWS * scan.window
    # What is strongest at the end of the trials is the flank of something else, such as a multiple.
    is_event &= (trials > 0) & (trials < len(power) - 1)
    reached = ndimage.maximum_filter1d(power[len(power) // 2], length // 2 | 1)
    return float(ratio((best - reached)[is_event].clip(0).sum(), best[is_event].sum()))


def _with(scan: Scan, measure: str) -> Scan:
    return replace(scan, measure=measure)


def _clear_semblance(flat: Gather) -> Array:
    """At each time of a corrected gather, the semblance that noise seldom reaches."""
    fold = np.maximum(np.count_nonzero(flat.traces, axis=0), 1)
    return np.maximum(_CLEAR_OVER_NOISE / (fold + _CLEAR_OVER_NOISE - 1), _CLEAR_SEMBLANCE)


def _nearest_peak(spectrum: Panel, sample: int, clear: float) -> PickFit:
    values = spectrum.values[:, sample]
    is_peak = values == ndimage.maximum_filter1d(values, 3, mode="constant", cval=np.inf)
    peaks = np.flatnonzero(is_peak & (values >= max(clear, _SIDE_LOBE * values.max())))
    if not peaks.size:
        return PickFit()
    own = values.size // 2
    peak = peaks[np.abs(peaks - own).argmin()]
    change = spectrum.across.at(refine_peak(values, peak))
    return PickFit(float(values[peak]), float(change), float(1 - values[own] / values[peak]))


def _far_lag(flat: Gather, sample: int, half: int) -> float:
    """The furthest that a reflection strays from its time at near offsets; 0 if it is lost.

    It is followed from each band of offsets to the next, so it may stray by more than a cycle.
    """
    order = np.argsort(np.abs(flat.offsets))
    live = order[flat.traces[order, sample] != 0]
    if live.size < 2 * _OFFSET_BANDS or not half:
        return 0
    bands = [flat.traces[rows].sum(0, float) for rows in np.array_split(live, _OFFSET_BANDS)]
    lags = [0.0]
    for nearer, further in pairwise(bands):
        centre = sample + round(lags[-1])
        if not 2 * half <= centre < flat.time.count - 2 * half:
            return 0
        wavelet = nearer[centre - half : centre + half + 1]
        shifted = sliding_window_view(
            further[centre - 2 * half : centre + 2 * half + 1], 2 * half + 1
        )
        sizes = np.linalg.norm(shifted, axis=1) * np.linalg.norm(wavelet)
        likeness = ratio(shifted @ wavelet, sizes)
        best = likeness.argmax()
        if likeness[best] < _SAME_WAVELET or best in (0, 2 * half):
            return 0
        lags.append(lags[-1] + float(refine_peak(likeness, best)) - half)
    return max(lags, key=abs) * flat.time.step
