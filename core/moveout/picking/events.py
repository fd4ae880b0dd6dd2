"""Where a gather holds real reflections, as opposed to whatever has a high semblance."""

import numpy as np
from scipy import ndimage

from moveout.data.arrays import Array, ratio
from moveout.data.gather import Gather
from moveout.spectra.hyperbolic import coherence, on_time_axis
from moveout.spectra.measures import MEASURES
from moveout.spectra.sums import sum_along_hyperbolas

_LEVELLING_WINDOWS = 8
_NOISE = 1.5


def event_strength(
    gather: Gather, velocities: Array, window: float, stretch: float, fold_power: float = 0.25
) -> Array:
    """From 0 to 1, `[velocity, time]`: high where many traces stack to a locally strong event."""
    time = gather.time
    sums = sum_along_hyperbolas(gather, np.append(1 / velocities, 0), stretch)
    fold = on_time_axis(sums.n, sums.times, time)
    semblance = coherence(sums, gather, MEASURES["semblance"], window)
    # Noise reaches 1/fold on average, and strays further from it the fewer traces there are.
    above_noise = ratio(np.maximum(semblance * fold - _NOISE, 0), fold - _NOISE)
    support = ratio(fold, fold.max()) ** fold_power

    # Semblance is as high on a wavelet's tails as on its peak; the stack's amplitude tells which.
    length = window / time.step
    power = on_time_axis(ratio(sums.q**2, sums.n), sums.times, time)
    power = ndimage.gaussian_filter1d(power, length / 4)
    loudest = ndimage.maximum_filter1d(power.max(axis=0), round(_LEVELLING_WINDOWS * length) | 1)
    loudest = ndimage.gaussian_filter1d(loudest, length)
    loudness = np.minimum(ratio(power, loudest + 1e-6 * loudest.max()), 1) ** 0.25
    strength = np.minimum(above_noise, 1) * support * loudness
    # The last trial has no moveout at all. What stacks as well that way says nothing of velocity.
    return np.maximum(strength[:-1] - strength[-1], 0)


def log_spaced(vmin: float, vmax: float, step: float) -> Array:
    """Velocities that rise by the fraction `step`, from `vmin` to at least `vmax`."""
    return vmin * np.exp(step * np.arange(max(np.log(vmax / vmin) / step + 1, 3)))
