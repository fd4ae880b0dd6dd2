"""Where a gather holds real reflections, as opposed to whatever has a high semblance."""

from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage

from moveout.base import Array, Gather, agc, ratio
from moveout.methods.semblance.fast_sums import terms_along_hyperbolas
from moveout.methods.semblance.hyperbolic import coherence, default_min_fold, with_min_fold
from moveout.methods.semblance.measures import MEASURES
from moveout.methods.semblance.sums import Sums

SIGNIFICANT_EVIDENCE = 10.0
"""Evidence that noise reaches about once in a few dozen spectra."""
DIRECT_WAVE_WINDOWS = 3
"""What stacks in the first few windows is the direct wave."""

_LEVELLING_WINDOWS = 8
_NOISE = 1.5


class Events(NamedTuple):
    """Two maps, `[velocity, time]`.

    `strength`, from 0 to 1, is high where many traces stack to a locally strong event. `evidence`
    is the log-likelihood ratio of a reflection against noise.
    """

    strength: Array
    evidence: Array


def find_events(
    gather: Gather, velocities: Array, window: float, stretch: float, fold_power: float = 0.25
) -> Events:
    """The strength of reflections, and the evidence for them, at each trial velocity and time."""
    time, measure = gather.time, MEASURES["semblance"]
    semblance_terms = with_min_fold(measure, default_min_fold(gather))

    def terms(sums: Sums) -> tuple[Array, ...]:
        return *semblance_terms(sums), sums.n, ratio(sums.q**2, sums.n)

    slowness = np.append(1 / velocities, 0)
    top, bottom, fold, power = terms_along_hyperbolas(gather, slowness, stretch, terms)
    semblance = coherence(top, bottom, gather, measure, window)
    above_noise = ratio(np.maximum(semblance * fold - _NOISE, 0), fold - _NOISE)
    support = ratio(fold, fold.max()) ** fold_power
    evidence = _evidence(semblance, fold, independent_samples(gather, window))

    # Semblance is as high on a wavelet's tails as on its peak; the stack's amplitude tells which.
    length = window / time.step
    power = ndimage.gaussian_filter1d(power, length / 4)
    loudest = ndimage.maximum_filter1d(power.max(axis=0), round(_LEVELLING_WINDOWS * length) | 1)
    loudest = ndimage.gaussian_filter1d(loudest, length)
    loudness = np.minimum(ratio(power, loudest + 1e-6 * loudest.max()), 1) ** 0.25
    strength = np.minimum(above_noise, 1) * support * loudness
    # The last trial has no moveout at all. What stacks as well that way says nothing of velocity.
    return Events(np.maximum(strength[:-1] - strength[-1], 0), evidence[:-1])


def _evidence(semblance: Array, fold: Array, samples: float) -> Array:
    """The log-likelihood ratio against noise, for a window of this many independent `samples`.

    The semblance of noise follows a beta distribution, whose tail is long at low fold.
    """
    fold = np.maximum(fold, 2)
    semblance = np.clip(semblance, 1 / fold, 0.999)
    incoherent = (fold - 1) * np.log((1 - 1 / fold) / (1 - semblance))
    return np.maximum(samples / 2 * (incoherent - np.log(fold * semblance)), 0)


def independent_samples(gather: Gather, window: float) -> float:
    """How many independent values a window holds, given the traces' autocorrelation."""
    time = gather.time
    length = min(time.odd_count(window), time.count)
    padded = fft.next_fast_len(time.count + length, real=True)
    levelled = agc(gather.traces, time, _LEVELLING_WINDOWS * window)
    lagged = fft.irfft(np.sum(np.abs(fft.rfft(levelled, padded)) ** 2, axis=0), padded)[:length]
    shared = ratio(lagged[1:], lagged[0]) ** 2 @ (1 - np.arange(1, length) / length)
    return length / (1 + 2 * float(shared))


def log_spaced(vmin: float, vmax: float, step: float) -> Array:
    """Velocities that rise by the fraction `step`, from `vmin` to at least `vmax`."""
    return vmin * np.exp(step * np.arange(max(np.log(vmax / vmin) / step + 1, 3)))
