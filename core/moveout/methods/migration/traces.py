"""A shot made ready to sum: muted, filtered, oversampled, and weighted by its receivers' spacing.

Against aliasing, each trace is kept in several copies of falling bandwidth, after Gray's
"Frequency-selective design of the Kirchhoff migration operator". Unlike a triangle filter, this
leaves the amplitudes alone wherever nothing is aliased.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft

from moveout.base import Array, Band, Gather, fft_length, trapezoid
from moveout.methods.migration.operator import MigrationOperator

_BAND_RATIO, _MOST_COPIES = 1.3, 8
_SLOPES = 64
_LATEST = 1.1  # The top of a model is mostly too fast, and the direct wave later than it says.
_WIDEST_GAP = 2  # Usual receiver steps.


class Traces(NamedTuple):
    """`samples[trace, copy, sample]`, from the time `start` at `rate` samples a second.

    A ray that reaches the surface with the horizontal slowness p reads the copy
    `copies[int(p · per_slope)]`.
    """

    samples: Array
    start: float
    rate: float
    copies: Array
    per_slope: float


def receiver_widths(offsets: Array, lone: float) -> Array:
    """The length of line that each trace stands for. Traces at one place share it."""
    places, members, counts = np.unique(
        np.round(offsets / lone, 1) * lone, return_inverse=True, return_counts=True
    )
    if places.size == 1:
        return np.full(offsets.size, lone / offsets.size)
    gaps = np.diff(np.bincount(members, offsets) / counts)
    usual = np.median(gaps)
    gaps = np.r_[usual, np.minimum(gaps, _WIDEST_GAP * usual), usual]
    return ((gaps[1:] + gaps[:-1]) / 2 / counts)[members]


def prepare_traces(
    operator: MigrationOperator,
    gather: Gather,
    source: float,
    widths: Array,
    spacing: float,
    delays: Array,
) -> Traces:
    """The half derivative of each trace, times its width, and earlier by its delay.

    `spacing` is the receivers' usual one.
    """
    settings, time = operator.settings, gather.time
    along = np.linspace(source, source + gather.offsets, 9, axis=1)
    slowness = operator.earth.slowness_at_ground(along)
    traces = gather.traces * widths.astype(np.float32)[:, None]
    if settings.mute_direct:
        ends = _LATEST * np.abs(gather.offsets) * slowness.mean(axis=1) + settings.mute_length
        ramp = (time.values - ends[:, None]) / (operator.period / 2)
        traces *= np.clip(ramp, 0, 1).astype(np.float32)
    steepest = float(slowness.max())
    tops, copies = _copies(settings.band, spacing * steepest if settings.anti_alias else 0)
    padded = fft_length(time.count)
    frequencies = fft.rfftfreq(padded, time.step)
    frequencies = frequencies[frequencies <= settings.high_cut]
    oversampling = max(operator.samples_per_cycle * settings.high_pass * time.step, 1)
    fine = fft.next_fast_len(math.ceil(padded * oversampling), real=True)
    response = trapezoid(frequencies, settings.band) * np.sqrt(-2j * np.pi * frequencies)
    low_passes = np.clip(1 + (1 - frequencies / tops[:, None]) / (_BAND_RATIO - 1), 0, 1)
    filters = (response * low_passes * fine / padded).astype(np.complex64)
    spectra = np.zeros((len(traces), tops.size, fine // 2 + 1), np.complex64)
    own = fft.rfft(traces, padded)[:, : frequencies.size]
    if delays.any():
        own *= np.exp(2j * np.pi * delays[:, None] * frequencies)
    spectra[..., : frequencies.size] = own[:, None] * filters
    rate = fine / (padded * time.step)
    return Traces(fft.irfft(spectra, fine), time.first, rate, copies, (_SLOPES - 1) / steepest)


def _copies(band: Band, longest_delay: float) -> tuple[Array, Array]:
    """The frequency up to which each copy is whole, and the copy for each slope up to the steepest.

    A sum that steps by the time d from trace to trace aliases what lies above 1/(2d).
    """
    lowest = 0.5 / longest_delay if longest_delay else math.inf
    if lowest >= band.high_pass:
        return np.array([math.inf]), np.zeros(_SLOPES, np.int32)
    count = min(math.ceil(math.log(band.high_pass / lowest, _BAND_RATIO)) + 1, _MOST_COPIES)
    tops = np.geomspace(band.high_pass, lowest, count)
    allowed = lowest * _SLOPES / (np.arange(_SLOPES) + 0.5)
    copies = np.abs(np.log(allowed[:, None] / tops)).argmin(axis=1)
    return tops, copies.astype(np.int32)
