"""Prestack lines made by ray modelling."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from moveout.base import Array, Progress, Sampling, Unit, silent
from moveout.earth import EarthModel, bend_rays
from moveout.files import PathLike, Stations, TraceHeaders, write_segy


@dataclass(frozen=True)
class Acquisition:
    """An end-on spread rolled along the line, so that the fold tapers at both ends."""

    shots: Sampling
    offsets: Sampling
    time: Sampling
    frequency: float = 25.0
    noise: float = 0.2

    @property
    def sources(self) -> Array:
        return np.repeat(self.shots.values, self.offsets.count)

    @property
    def receivers(self) -> Array:
        return self.sources + np.tile(self.offsets.values, self.shots.count)

    @property
    def first_midpoint(self) -> float:
        return self.shots.first + self.offsets.first / 2


def ricker(times: Array, frequency: float) -> Array:
    square = np.minimum((np.pi * frequency * times) ** 2, 30)
    return (1 - 2 * square) * np.exp(-square) * (square < 30)


def model_traces(arrivals: Sequence[Array], acquisition: Acquisition, seed: int = 0) -> Array:
    """Unit wavelets of alternating sign at `arrivals[event][trace]`, under noise in their band."""
    how = acquisition.time, acquisition.frequency, acquisition.noise, seed
    return wavelet_traces(np.reshape(arrivals, (-1, acquisition.sources.size)), *how)


def wavelet_traces(
    arrivals: Array, time: Sampling, frequency: float, noise: float, seed: int
) -> Array:
    """As `model_traces`, for traces of any geometry."""
    count = arrivals.shape[1]
    half = round(1.5 / frequency / time.step)
    lags = np.arange(-half, half + 1)
    wavelet = ricker(lags * time.step, frequency)
    white = np.random.default_rng(seed).standard_normal((count, time.count), np.float32)
    scaled = (noise / np.linalg.norm(wavelet) * wavelet).astype(np.float32)
    traces = ndimage.convolve1d(white, scaled, mode="constant")
    rows = np.arange(count)[:, None]
    for k, times in enumerate(arrivals):
        places = (times[:, None] - time.first) / time.step
        samples = np.clip(np.round(places).astype(int) + lags, 0, time.count - 1)
        traces[rows, samples] += (-1) ** k * ricker((samples - places) * time.step, frequency)
    return traces


def write_line(
    path: PathLike, earth: EarthModel, acquisition: Acquisition, progress: Progress = silent
) -> None:
    """Write as SEG-Y the line that records a reflection from each of the earth's interfaces."""
    arrivals, count = [], earth.interfaces.shape[1]
    for interface in range(count):
        progress(interface / count)
        arrivals.append(
            bend_rays(earth, interface, acquisition.sources, acquisition.receivers).times
        )
    write_traces(path, model_traces(arrivals, acquisition), acquisition)


def write_traces(path: PathLike, traces: Array, acquisition: Acquisition) -> None:
    """Write traces that are in shot order as SEG-Y, with the acquisition's headers."""
    sources, receivers = acquisition.sources, acquisition.receivers
    steps = ((sources + receivers) / 2 - acquisition.first_midpoint) / (
        acquisition.offsets.step / 2
    )
    shots, channels = np.divmod(np.arange(sources.size), acquisition.offsets.count)
    headers = TraceHeaders(
        1 + np.round(steps).astype(int),
        receivers - sources,
        Stations(sources + 0j, receivers + 0j),
        {9: shots + 1, 13: channels + 1},
    )
    write_segy(
        path, traces, acquisition.time, headers, Unit.METRE, ["Moveout: a ray-modelled line"]
    )
