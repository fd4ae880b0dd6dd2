"""Hyperbolic velocity spectra of one gather."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from moveout.data import limits
from moveout.data.arrays import Array, kernel, ratio
from moveout.data.errors import require
from moveout.data.gather import Gather
from moveout.data.panel import Axis, Panel, time_axis
from moveout.data.sampling import Sampling
from moveout.data.settings import DEFAULT_STRETCH, Scan
from moveout.data.units import Quantity
from moveout.spectra.measures import MEASURES, Measure
from moveout.spectra.sums import Sums, sum_along_curves, sum_along_hyperbolas

WINDOW_SAMPLES = 11


def semblance(
    gather: Gather,
    velocities: ArrayLike,
    *,
    window: float | None = None,
    stretch: float = DEFAULT_STRETCH,
    measure: str = "semblance",
    min_fold: int | None = None,
) -> Panel:
    """The coherence of a gather along hyperbolas, as `values[velocity, time]`.

    `window` is in seconds, and 11 samples by default. `measure` is 'semblance', 'ab' or 'power'.
    Noise has a semblance of 1/fold, so times with fewer than `min_fold` live traces are zero.
    """
    trials = np.atleast_1d(np.asarray(velocities, float))
    require(
        trials.ndim == 1 and trials.size and (np.isfinite(trials) & (trials > 0)).all(),
        "Give the trial velocities as a list of positive numbers, in m/s.",
    )
    require(window is None or 0 < window < np.inf, "Give the window as a positive time in seconds.")
    chosen = _check(gather, trials.size, stretch, measure)
    sums = sum_along_hyperbolas(gather, 1 / trials, stretch, chosen.needs_trends)
    values = coherence(sums, gather, chosen, window, min_fold)
    velocity = Axis("Velocity", Quantity.VELOCITY, trials)
    return Panel(values, velocity, time_axis(gather.time), chosen.title)


def spectrum(gather: Gather, scan: Scan, stretch: float) -> Panel:
    return semblance(
        gather, scan.velocities, window=scan.window, stretch=stretch, measure=scan.measure
    )


def residual_spectrum(
    gather: Gather, velocities: Array, scan: Scan, stretch: float, reach: float = 0.15
) -> Panel:
    """Coherence at `velocities[time]` changed by up to ±`reach`, as `values[change, time]`."""
    changes = np.linspace(-reach, reach, 61)
    chosen = _check(gather, changes.size, stretch, scan.measure)
    slowness = 1 / np.outer(1 + changes, velocities)
    sums = sum_along_curves(gather, gather.time.values, slowness, stretch, chosen.needs_trends)
    change = Axis("Velocity change", Quantity.FRACTION, changes)
    values = coherence(sums, gather, chosen, scan.window)
    return Panel(values, change, time_axis(gather.time), chosen.title)


def coherence(
    sums: Sums, gather: Gather, measure: Measure, window: float | None, min_fold: int | None = None
) -> Array:
    """Sum a measure's two terms over a centred window on the gather's time axis, and divide."""
    time = gather.time
    length = WINDOW_SAMPLES if window is None else min(time.odd_count(window), 2 * time.count + 1)
    enough = sums.n >= (default_min_fold(gather) if min_fold is None else min_fold)
    top, bottom = measure.terms(sums)
    numerator, denominator = (
        ndimage.uniform_filter1d(on_time_axis(term, sums.times, time), length, mode="constant")
        for term in (top * enough, bottom)
    )
    # Running sums leave rounding noise in silent stretches; the floor keeps it from showing.
    values = ratio(np.maximum(numerator, 0), denominator + np.float32(1e-11) * denominator.max())
    return np.minimum(values, 1) if measure.is_bounded else ratio(values, values.max())


def default_min_fold(gather: Gather) -> int:
    return int(np.clip(np.count_nonzero(gather.live) // 2, 2, 3))


def on_time_axis(values: Array, times: Array, time: Sampling) -> Array:
    """Interpolate `values[trial, times]` linearly to a regular axis."""
    indexes = np.interp(time.values, times, np.arange(times.size))
    below = indexes.astype(np.uint32)
    above = np.minimum(below + 1, times.size - 1)
    result = np.empty((len(values), time.count), np.float32)
    _interpolate(values, below, above, (indexes - below).astype(np.float32), result)
    return result


@kernel
def _interpolate(values: Array, below: Array, above: Array, weights: Array, result: Array) -> None:
    for trial in range(values.shape[0]):
        row = values[trial]
        for at in range(weights.size):
            result[trial, at] = row[below[at]] + weights[at] * (row[above[at]] - row[below[at]])


def _check(gather: Gather, trials: int, stretch: float, measure: str) -> Measure:
    require(measure in MEASURES, f"The measure is one of {', '.join(MEASURES)}, not {measure!r}.")
    require(stretch > 1, "The stretch mute is the largest t/t₀ kept: give more than 1.")
    require(gather.offsets.size, "The gather has no traces.")
    require(np.isfinite(gather.traces).all(), "The gather holds NaN or infinity; zero them first.")
    require(
        trials * gather.time.count <= limits.SAMPLES_PER_PANEL,
        f"A panel of {trials} velocities and {gather.time.count:,} samples is past the limit of "
        f"{limits.SAMPLES_PER_PANEL:,} values. Scan fewer velocities.",
    )
    return MEASURES[measure]
