"""Gathers of unit reflections, under noise in the reflections' own band."""

from collections.abc import Iterable

import numpy as np
from scipy import ndimage

from moveout.base import Array, Gather, Sampling
from moveout.synthetic.lines import ricker


def noisy_gather(
    arrivals: Iterable[Array], offsets: Array, time: Sampling, frequency: float, noise: float
) -> Gather:
    """A Ricker wavelet at `arrivals[reflection, offset]`. `noise` is an rms amplitude."""
    white = np.random.default_rng(0).standard_normal((offsets.size, time.count))
    wavelet = ricker(np.arange(-15, 16) * time.step, frequency)
    traces = noise * ndimage.convolve1d(white, wavelet / np.linalg.norm(wavelet), mode="constant")
    for times in arrivals:
        traces += ricker(time.values - times[:, None], frequency)
    return Gather(traces, time, offsets)
