"""Panels and gathers made ready to draw: regular pixels, colour limits and contours."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from moveout.base.arrays import Array, ratio
from moveout.base.gather import Gather
from moveout.base.panel import Axis, Panel, time_axis
from moveout.base.units import Quantity

_FEWEST_COLUMNS, _MOST_COLUMNS = 600, 4000
_LEVEL_SAMPLES = 40_000
_FAINTEST = 0.01
_PIXELS_PER_WIGGLE = 3
_CONTOURS = 0.3, 0.5, 0.7, 0.9
_LOW_FOLD = 32
_MOST_SCATTER = 3
_LONE_TRACE_SHARE = 0.08
CLIP = 0.99
"""The share of a seismic section's amplitudes that its grey scale holds."""

Range = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Picture:
    """`pixels[down, across]` fill the ranges `across` and `down`; NaN is left blank."""

    panel: Panel
    pixels: Array
    across: Range
    down: Range
    levels: Range
    contours: Array | None = None

    @property
    def is_of_low_fold(self) -> bool:
        """Whether it is a gather of so few traces that shades would look like blocks."""
        across = self.panel.across
        return across.name.lower().endswith("offset") and np.unique(across.values).size <= _LOW_FOLD

    def edges(self, extent: Range) -> Range:
        """`across`, on an axis of this extent. A lone trace has no width, so it is given some."""
        if np.ptp(self.panel.across.values):
            return self.across
        middle, width = sum(self.across) / 2, _LONE_TRACE_SHARE * (extent[1] - extent[0])
        return min(self.across[0], middle - width / 2), max(self.across[1], middle + width / 2)


def amplitude_picture(panel: Panel, clip: float = CLIP, like: Panel | None = None) -> Picture:
    """With its own grey scale, or that of the panel that it is to be `like`."""
    level = _quantiles(np.abs((like or panel).values), [clip])[0] or 1.0
    return _picture(panel, (-level, level))


def gather_picture(gather: Gather, clip: float, across: Axis | None = None) -> Picture:
    across = across or Axis("Offset", Quantity.LENGTH, gather.offsets)
    return amplitude_picture(
        Panel(gather.traces, across, time_axis(gather.time), "Amplitude"), clip
    )


def levelled(gather: Gather) -> Gather:
    return replace(gather, traces=gather.traces / _level(gather.traces))


def levelled_panel(panel: Panel, like: Panel | None = None) -> Panel:
    """With its own gain, or that of the panel that it is to be `like`."""
    values = panel.values / _level((like or panel).values)
    return replace(panel, values=values, name=f"{panel.name}, levelled")


def _level(traces: Array) -> Array:
    """One smooth function of time to divide by, so that the eye can follow events as they decay."""
    sums = np.array([np.abs(traces).sum(axis=0, dtype=float), np.count_nonzero(traces, axis=0)])
    for _ in range(3):  # Three boxes make nearly a Gaussian, at a fraction of its cost.
        sums = ndimage.uniform_filter1d(sums, traces.shape[1] // 20 | 1)
    mean = ratio(sums[0], sums[1] * (sums[1] > 1e-6))
    level = np.maximum(mean, _FAINTEST * mean.max() or 1)
    return np.asarray(level, np.float32).clip(np.finfo(np.float32).tiny)


def last_event(picture: Picture) -> float:
    """The latest time at which a spectrum shows more than a faint colour."""
    is_clear = picture.panel.values.max(axis=0) >= _CONTOURS[0] * picture.levels[1]
    return float(picture.panel.down.values[-1 - is_clear[::-1].argmax()])


def signed_picture(panel: Panel) -> Picture:
    return amplitude_picture(panel, 1.0)


def range_picture(panel: Panel) -> Picture:
    low, high = _quantiles(panel.values, [0.002, 0.998])
    return _picture(panel, (low, high) if high > 1.001 * low else (0.95 * low, 1.05 * high or 1))


def spectrum_picture(
    panel: Panel, clip: float = 1.0, normalise: bool = False, contours: bool = False
) -> Picture:
    values = panel.values
    if normalise:
        peaks = ndimage.gaussian_filter1d(ndimage.maximum_filter1d(values.max(axis=0), 9), 3)
        values = ratio(values, np.maximum(peaks, 1e-3 * peaks.max()))
        panel = replace(panel, values=values, name=f"{panel.name}, scaled by time")
    top = clip * (_quantiles(values, [0.9995])[0] or 1.0)
    picture = _picture(panel, (0, top))
    return replace(picture, contours=_contours(panel, top)) if contours else picture


def wiggle_traces(
    panel: Panel, level: float, across: Range, pixels: float
) -> Iterator[tuple[float, Array]]:
    """The place of each trace that has room in a plot so many pixels wide, and its swings."""
    places, width = panel.across.values, across[1] - across[0]
    seen = np.flatnonzero((places > across[0] - width / 8) & (places < across[1] + width / 8))
    slots = (places[seen] - across[0]) / width * pixels // _PIXELS_PER_WIGGLE
    seen = seen[np.unique(slots, return_index=True)[1]]
    swing = 1.2 * np.median(np.diff(places[seen])) if seen.size > 1 else width / 4
    for trace in seen:
        yield places[trace], swing * np.clip(panel.values[trace] / level, -1.2, 1.2)


def _contours(panel: Panel, top: float) -> Array:
    """Points `[across | down, point]`, with NaN between the lines."""
    import contourpy

    values = ndimage.gaussian_filter(panel.values.T, (1.5, 0.7))
    tracer = contourpy.contour_generator(
        panel.across.values, panel.down.values, values, line_type="ChunkCombinedNan"
    )
    lines = [tracer.lines(share * top)[0][0] for share in _CONTOURS]
    gap = np.full((1, 2), np.nan)
    return np.vstack([gap, *(part for line in lines if line is not None for part in (line, gap))]).T


def _quantiles(values: Array, shares: list[float]) -> list[float]:
    """Of the values that are neither blank nor muted."""
    some = values.ravel()[:: values.size // _LEVEL_SAMPLES | 1]
    some = some[np.isfinite(some) & (some != 0)]
    return np.quantile(some, shares).tolist() if some.size else [0.0] * len(shares)


def _picture(panel: Panel, levels: Range) -> Picture:
    columns, across = _regular_columns(panel.values, panel.across.values)
    steps = np.diff(panel.down.values)
    if steps.size and not np.ptp(steps) < 1e-3 * steps.min():
        rows, edges = _regular_columns(columns.T, panel.down.values)
    else:
        rows, down = columns.T, panel.down.sampling
        edges = down.first - down.step / 2, down.last + down.step / 2
    if panel.ground is not None:
        middles = across[0] + np.ptp(across) * (np.arange(rows.shape[1]) + 0.5) / rows.shape[1]
        bases = np.linspace(*edges, len(rows) + 1)[1:, None]
        rows = np.where(
            bases <= np.interp(middles, panel.across.values, panel.ground), np.nan, rows
        )
    return Picture(panel, np.ascontiguousarray(rows, np.float32), across, edges, levels)


def _regular_columns(values: Array, places: Array) -> tuple[Array, Range]:
    """Traces at one place are averaged; each then fills the columns near it, but no wide gap."""
    order = np.argsort(places, kind="stable")
    places, starts, counts = np.unique(places[order], return_index=True, return_counts=True)
    values = values[order] if (np.diff(order) < 0).any() else values
    if counts.max() > 1:
        values = np.add.reduceat(values, starts) / counts[:, None].astype(np.float32)
    steps = np.diff(places) if places.size > 1 else np.ones(1)
    width = float(np.quantile(steps, 0.85, method="lower"))
    ends = float(places[0] - width / 2), float(places[-1] + width / 2)
    if np.ptp(steps) < 1e-3 * width:
        # Repeats keep a few traces distinct when the image is smoothed.
        return np.repeat(values, 3, axis=0) if places.size < 100 else values, ends
    count = int(np.clip(2 * (ends[1] - ends[0]) / width, _FEWEST_COLUMNS, _MOST_COLUMNS))
    centres = ends[0] + (np.arange(count) + 0.5) * (ends[1] - ends[0]) / count
    nearest = np.searchsorted((places[:-1] + places[1:]) / 2, centres)
    # Scattered offsets, as in a 3-D gather, leave gaps of a few steps by chance.
    scatter = min(width / float(np.quantile(steps, 0.5, method="lower")), _MOST_SCATTER)
    reach = max(0.9 * width * scatter, (ends[1] - ends[0]) / count)
    is_gap = np.abs(centres - places[nearest]) > reach
    return np.where(is_gap[:, None], np.float32(np.nan), values[nearest]), ends
