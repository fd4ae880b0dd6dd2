"""The source's scale, phase and delay, read off the direct arrival and taken out of a shot."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from moveout.base import (
    Array,
    Band,
    FilterResponse,
    Gather,
    filter_traces,
    load_scipy,
    ratio,
    trapezoid,
)
from moveout.methods.amplitudes.peaks import (
    OVERSAMPLING,
    analytic,
    padded_frequencies,
    read_at,
    strongest_near,
)

_FEWEST_TRACES, _MOST_TRACES = 4, 48
_VELOCITY_SHARES = np.geomspace(0.6, 1.3, 160)
_DELAY_PERIODS = np.linspace(-1, 4, 41)
_LEAST_COHERENCE = 0.8
_DEVIATIONS_PER_MEDIAN = 1.4826
_DECAY_SLACK, _PACE_SLACK = 0.25, 0.03


class Wavelet(NamedTuple):
    """The envelope's `peak` after the band-pass, and the `phase` there, `delay` after time zero.

    `error` is the peak's relative uncertainty. The direct arrival falls off as distance to the
    power -`decay`, which is 1 for a point source, and travels `pace` times as fast as the model's
    surface.
    """

    peak: float = 1.0
    phase: float = 0.0
    delay: float = 0.0
    error: float = 0.0
    decay: float = math.nan
    pace: float = math.nan

    def describe(self) -> str:
        """Where it came from and what it is, in a sentence."""
        size = f"peak {self.peak:.3g} ± {100 * self.error:.0f}%"
        found = f"{size}, phase {math.degrees(self.phase):z.0f}°"
        if math.isnan(self.decay):
            return f"The wavelet, from the known velocity: {found}."
        return f"The wavelet, from the direct arrival: {found}, delay {1000 * self.delay:z.0f} ms."

    @property
    def warnings(self) -> list[str]:
        """What the direct arrival says against the source or the model."""
        warnings = []
        if abs(self.decay - 1) > _DECAY_SLACK:
            warnings.append(
                f"The direct arrival falls off as distance to the power {-self.decay:.1f}, where a "
                "point source's does as -1, so R may be far out. Give a known velocity "
                "(`known_velocity`)."
            )
        if abs(self.pace - 1) > _PACE_SLACK:
            warnings.append(
                f"The direct arrival travels at {100 * self.pace:.0f}% of the model's surface "
                "velocity. The estimates are only as good as the model above the reflector."
            )
        return warnings


def direct_wavelet(gather: Gather, velocity: float, band: Band, period: float) -> Wavelet | None:
    """From the near traces, taken as w(t − r/c)/4πr with c near `velocity`; None if they are not.

    Medians keep the reflections and head waves that cross the arrival out of the result.
    """
    time, distances = gather.time, np.abs(gather.offsets)
    # Within a wavelength of the source lies its near field.
    is_clear = (distances >= velocity * period) & (distances / velocity < time.last - 2 * period)
    rows = np.flatnonzero(gather.live & is_clear)
    if np.unique(distances[rows]).size < _FEWEST_TRACES:
        return None
    count = min(max(rows.size // 2, 2 * _FEWEST_TRACES), _MOST_TRACES)
    rows = rows[np.argsort(distances[rows], kind="stable")[:count]]
    r, rate = distances[rows], OVERSAMPLING / time.step
    response = trapezoid(padded_frequencies(time.count, time.step), band)
    traces = analytic(4 * np.pi * r[:, None] * gather.traces[rows], response, OVERSAMPLING)
    envelopes = np.abs(traces)
    lines = period * _DELAY_PERIODS[:, None, None] + r / (velocity * _VELOCITY_SHARES[:, None])
    places = (lines.reshape(-1, r.size) - time.first) * rate
    index, is_peak = strongest_near(envelopes, _best_line(envelopes, places), period / 2 * rate)
    peaks = read_at(traces, index)
    turn = np.mean(is_peak * np.exp(1j * np.angle(peaks)))
    if abs(turn) < _LEAST_COHERENCE or np.ptp(r[is_peak]) == 0:
        return None
    r, times = r[is_peak], time.first + index[is_peak] / rate
    sizes = np.log(np.abs(peaks[is_peak]))
    slowness = _median_slope(r, times)
    return Wavelet(
        peak=math.exp(np.median(sizes)),
        phase=float(np.angle(turn)),
        delay=float(np.median(times - r * slowness)),
        error=_DEVIATIONS_PER_MEDIAN * float(np.median(np.abs(sizes - np.median(sizes)))),
        decay=1 - _median_slope(np.log(r), sizes),
        pace=float(ratio(np.array(1 / velocity), np.array(slowness))),
    )


def _best_line(envelopes: Array, lines: Array) -> Array:
    """Of `lines[trial, trace]`, the one that runs highest along the envelopes."""
    levelled = ratio(envelopes, envelopes.max(axis=1, keepdims=True))
    samples = np.clip(np.round(lines).astype(int), 0, envelopes.shape[1] - 1)
    return lines[levelled[np.arange(len(levelled)), samples].sum(axis=1).argmax()]


def _median_slope(x: Array, y: Array) -> float:
    with np.errstate(invalid="ignore"):  # Ties can leave the unused confidence interval undefined.
        return float(load_scipy("stats").theilslopes(y, x).slope)


def without_wavelet(gather: Gather, wavelet: Wavelet) -> Gather:
    """The shot as if its wavelet were zero-phase, on time, and of unit peak."""

    def inverse(frequencies: Array) -> Array:
        return np.exp(1j * (2 * np.pi * frequencies * wavelet.delay - wavelet.phase)) / wavelet.peak

    return _filtered(gather, inverse)


def band_passed(gather: Gather, band: Band) -> Gather:
    return _filtered(gather, partial(trapezoid, band=band))


def _filtered(gather: Gather, response: FilterResponse) -> Gather:
    return replace(gather, traces=filter_traces(gather.traces, gather.time, response, 2))
