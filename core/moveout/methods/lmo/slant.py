"""A gather after linear moveout: as recorded, on regular half-offsets, and as plane waves."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from moveout.base import (
    MAX_GATHER_SAMPLES,
    Array,
    Axis,
    Gather,
    Panel,
    Quantity,
    Sampling,
    counted,
    frozen,
    ratio,
    remove_delays,
    require,
)

_FEWEST_OFFSETS = 4
_FEWEST_COLUMNS, _MOST_COLUMNS = 96, 400
_MARGIN = 0.12
"""The share of the cable that is kept at negative offsets, and again past the far end."""
_WIDEST_GAP, _TAPER = 3, 2
"""In trace spacings. Interpolating across more would draw flat events, which focus."""


@dataclass(frozen=True)
class Cable:
    """The nearest and farthest live half-offset, and the usual gap between neighbours."""

    near: float
    far: float
    spacing: float

    def holds(self, half_offset: Array | float) -> Array:
        return np.asarray((self.near <= half_offset) & (half_offset <= self.far))


@dataclass(frozen=True, eq=False)
class SlantedGather:
    """`traces[half_offset, time]`, where time is t′ and starts at zero."""

    traces: Array
    half_offsets: Sampling
    time: Sampling
    p0: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "traces", frozen(self.traces, np.float32))

    def panel(self, values: Array, down: str, nearest: float = -math.inf) -> Panel:
        """A panel of values on this grid, from the half-offset `nearest` on."""
        kept = self.half_offsets.values >= nearest
        across = Axis("Half-offset", Quantity.LENGTH, self.half_offsets.values[kept])
        return Panel(values[kept], across, Axis(down, Quantity.TIME, self.time.values), "Amplitude")


def cable_of(gather: Gather) -> Cable:
    gather.finite_peak()
    halves = np.unique(np.abs(gather.offsets[gather.live])) / 2
    require(
        halves.size >= _FEWEST_OFFSETS,
        f"The gather has {counted(halves.size, 'live offset')}, and imaging needs "
        f"{_FEWEST_OFFSETS}. Choose another CMP, or widen the supergather.",
    )
    return Cable(float(halves[0]), float(halves[-1]), _spacing(halves))


def linear_moveout(gather: Gather, p0: float) -> Panel:
    """The traces `[half_offset, t′]`, each moved up by p₀|x| (3.1a). t′ starts at zero."""
    moved = _move_out(gather, p0 * np.abs(gather.offsets))
    across = Axis("Half-offset", Quantity.LENGTH, np.abs(gather.offsets) / 2)
    return Panel(
        moved.traces, across, Axis("Time t′", Quantity.TIME, moved.time.values), "Amplitude"
    )


def _move_out(gather: Gather, shifts: Array) -> Gather:
    time = gather.time
    require(time.last > time.step, "The record ends before time zero. Check its start time.")
    slanted = Sampling(0.0, time.step, math.floor(time.last / time.step + 1e-6) + 1)
    require(
        slanted.count * max(gather.offsets.size, _MOST_COLUMNS) <= MAX_GATHER_SAMPLES,
        f"An image of {slanted.count:,} samples from time zero is too large. Resample the data.",
    )
    traces = np.pad(gather.traces, ((0, 0), (0, max(slanted.count - time.count, 0))))
    moved = remove_delays(traces, time, shifts - time.first)
    return Gather(moved[:, : slanted.count], slanted, gather.offsets)


def slanted_gather(gather: Gather, p0: float) -> SlantedGather:
    """The gather after linear moveout, on regular half-offsets. A split spread is folded.

    Moveout comes first because it flattens the part of each event that will be imaged, which can
    then be interpolated however coarse the offsets are.
    """
    cable, live = cable_of(gather), gather.live
    halves = np.abs(gather.offsets[live]) / 2
    spacing = max(cable.spacing, cable.far / _MOST_COLUMNS)
    step = spacing / math.ceil(_FEWEST_COLUMNS * spacing / cable.far)
    margin, traces = _MARGIN * cable.far, gather.traces[live]
    first = cable.near - step * math.floor((cable.near + margin) / step)
    columns = Sampling(first, step, math.ceil((cable.far + 2 * margin) / step))
    if 2 * cable.near <= _WIDEST_GAP * spacing:
        # Reciprocity carries events on through zero offset, where an edge would bias shallow foci.
        mirrored = halves < margin
        fading = np.cos(np.pi / 2 * halves[mirrored, None] / margin) ** 2
        traces = np.vstack([traces, fading * traces[mirrored]])
        halves = np.append(halves, -halves[mirrored])
    moved = _move_out(Gather(traces, gather.time, 2 * halves), 2 * p0 * halves)
    weights = _weights(halves, spacing, columns.values).astype(np.float32)
    return SlantedGather(weights @ moved.traces, columns, moved.time, p0)


def _spacing(halves: Array) -> float:
    """The gap between traces that a place on the cable typically lies in, whatever clusters."""
    gaps = np.diff(halves)
    typical = np.quantile(gaps, 0.5, weights=gaps, method="inverted_cdf")
    return float(min(typical, gaps.sum() / min(gaps.size, 8)))


def _weights(halves: Array, spacing: float, places: Array) -> Array:
    """`[place, trace]`: average the traces in each cell, interpolate, and taper the ends."""
    cells = np.unique(np.round((halves - halves.min()) / spacing), return_inverse=True)[1]
    shares = (cells == np.arange(cells.max() + 1)[:, None]) / np.bincount(cells)[:, None]
    centres = shares @ halves
    gaps = np.minimum(np.diff(centres), _WIDEST_GAP * spacing)
    lags = places[:, None] - centres
    reach = np.where(lags < 0, np.append(spacing, gaps), np.append(gaps, spacing))
    inside = np.minimum(centres - centres[0], centres[-1] - centres) / spacing
    taper = np.sin(np.pi / 2 * np.minimum((inside + 1) / (_TAPER + 1), 1)) ** 2
    return np.asarray(np.maximum(1 - np.abs(lags) / reach, 0) * taper @ shares)


@dataclass(frozen=True, eq=False)
class PlaneWaves:
    """`values[wavenumber, frequency]`, in radians. A wave's stepout dt′/dh is −k/ω."""

    values: Array
    wavenumbers: Array
    frequencies: Sampling
    samples: int
    """The length of the padded traces."""

    @property
    def stepouts(self) -> Array:
        k, omega = self.wavenumbers.astype(np.float32), self.frequencies.values.astype(np.float32)
        return ratio(-k[:, None], omega)


def plane_waves(
    slanted: SlantedGather, widths: float, lengths: float, limit: float, gain: Array | None = None
) -> PlaneWaves:
    """The 2-D spectrum of the traces times `gain[time]`, padded to `widths` and `lengths`.

    A `limit` q weights each wave by cos²(πk/2ωq), and removes those of greater stepout than q.
    """
    across, time = slanted.half_offsets, slanted.time
    columns = fft.next_fast_len(math.ceil(widths * across.count))
    samples = 2 * fft.next_fast_len(math.ceil(lengths * time.count / 2), real=True)
    traces = slanted.traces if gain is None else slanted.traces * gain.astype(np.float32)
    values = fft.fft(fft.rfft(traces, samples), columns, axis=0)
    values[:, [0, -1]] = 0  # A constant has no stepout, and the Nyquist frequency no sign.
    frequencies = Sampling(0.0, 2 * np.pi / (samples * time.step), values.shape[1])
    waves = PlaneWaves(values, 2 * np.pi * fft.fftfreq(columns, across.step), frequencies, samples)
    if limit:
        shares = np.abs(waves.stepouts) / np.float32(limit)
        values *= (shares < 1) * np.cos(np.float32(np.pi / 2) * shares) ** 2
    return waves
