"""Velocity spectra of one gather."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from moveout.base import (
    MAX_PANEL_SAMPLES,
    Array,
    Axis,
    Gather,
    Panel,
    Quantity,
    kernel,
    parallel_for,
    ratio,
    require,
    thread_count,
    time_axis,
)
from moveout.earth import DEFAULT_STRETCH, MoveoutLaw, checked_eta
from moveout.methods.semblance.fast_sums import Terms, terms_along_hyperbolas
from moveout.methods.semblance.measures import MEASURES, Measure
from moveout.methods.semblance.settings import Scan
from moveout.methods.semblance.sums import Sums, sum_along_curves

WINDOW_SAMPLES = 11
_FLOOR = 1e-10


def semblance(
    gather: Gather,
    velocities: ArrayLike,
    *,
    window: float | None = None,
    stretch: float = DEFAULT_STRETCH,
    measure: str = "semblance",
    min_fold: int | None = None,
    eta: ArrayLike = 0.0,
) -> Panel:
    """The velocity spectrum of a gather: a `Panel` `[velocity, time]` of coherence from 0 to 1.

    `velocities` are in m/s, and `window` in seconds: 11 samples by default. Samples whose t/t₀ is
    over `stretch` are left out. `measure` is 'semblance', 'ab' or 'power'. Noise has a semblance of
    1/fold, so times with fewer than `min_fold` live traces are zero. The trials are hyperbolas
    unless `eta` is given, as one η or one for each time sample.

    >>> moveout.semblance(gather, np.arange(1500, 3000, 10), window=0.04).plot()
    """
    trials = np.atleast_1d(np.asarray(velocities, float))
    require(
        trials.ndim == 1 and trials.size and (np.isfinite(trials) & (trials > 0)).all(),
        "Give the trial velocities as a list of positive numbers, in m/s.",
    )
    require(window is None or 0 < window < np.inf, "Give the window as a positive time in seconds.")
    chosen = _check(gather, trials.size, stretch, measure)
    terms = with_min_fold(chosen, default_min_fold(gather) if min_fold is None else min_fold)
    slowness, trends = 1 / trials, chosen.needs_trends
    if np.any(eta):  # The fast form needs a pure shift in t².
        etas = checked_eta(eta, gather.time)
        top, bottom = terms(sum_along_curves(gather, slowness[:, None], stretch, trends, etas))
    else:
        top, bottom = terms_along_hyperbolas(gather, slowness, stretch, terms, trends)
    values = coherence(top, bottom, gather, chosen, window)
    velocity = Axis("Velocity", Quantity.VELOCITY, trials)
    return Panel(values, velocity, time_axis(gather.time), chosen.title)


def spectrum(gather: Gather, scan: Scan, stretch: float, eta: ArrayLike = 0.0) -> Panel:
    """The spectrum `[velocity, time]` with the scan's velocities, window and measure."""
    return semblance(
        gather, scan.velocities, window=scan.window, stretch=stretch, measure=scan.measure, eta=eta
    )


def slowness_spectrum(gather: Gather, scan: Scan, stretch: float, eta: ArrayLike = 0.0) -> Panel:
    """The spectrum `[slowness, time]` over the scan's range, in even steps of slowness."""
    slowness = np.linspace(1 / scan.vmax, 1 / scan.vmin, scan.count)
    panel = semblance(
        gather, 1 / slowness, window=scan.window, stretch=stretch, measure=scan.measure, eta=eta
    )
    return replace(panel, across=Axis("Slowness", Quantity.SLOWNESS, slowness))


def residual_spectrum(
    gather: Gather, law: MoveoutLaw, scan: Scan, stretch: float, reach: float = 0.15
) -> Panel:
    """Coherence at the law's velocities changed by up to ±`reach`, as `values[change, time]`."""
    changes = np.linspace(-reach, reach, 61)
    chosen = _check(gather, changes.size, stretch, scan.measure)
    slowness = 1 / np.outer(1 + changes, law.velocities)
    sums = sum_along_curves(gather, slowness, stretch, chosen.needs_trends, law.eta)
    change = Axis("Velocity change", Quantity.FRACTION, changes)
    top, bottom = with_min_fold(chosen, default_min_fold(gather))(sums)
    values = coherence(top, bottom, gather, chosen, scan.window)
    return Panel(values, change, time_axis(gather.time), chosen.title)


def with_min_fold(measure: Measure, min_fold: int) -> Terms:
    """A measure's numerator and denominator, the first zero where the fold is too low."""

    def terms(sums: Sums) -> tuple[Array, Array]:
        top, bottom = measure.terms(sums)
        top[sums.n < min_fold] = 0
        return top, bottom

    return terms


def coherence(
    top: Array, bottom: Array, gather: Gather, measure: Measure, window: float | None
) -> Array:
    """Sum a measure's two terms, `[trial, time]`, over a centred window, and divide."""
    time = gather.time
    length = WINDOW_SAMPLES if window is None else min(time.odd_count(window), 2 * time.count + 1)
    values = np.empty_like(top)
    # What is this far below the gather's peak is silence, whatever its coherence.
    floor, ceiling = _FLOOR * gather.offsets.size, 1 if measure.is_bounded else np.inf
    edges = np.linspace(0, len(top), thread_count() + 1).astype(int)
    parallel_for(
        lambda rows: _divide_windows(
            top[rows], bottom[rows], length, np.float32(floor), np.float32(ceiling), values[rows]
        ),
        [slice(*ends) for ends in pairwise(edges)],
    )
    return values if measure.is_bounded else ratio(values, values.max())


def default_min_fold(gather: Gather) -> int:
    return int(np.clip(np.count_nonzero(gather.live) // 2, 2, 3))


@kernel
def _divide_windows(
    top: Array, bottom: Array, length: int, floor: np.float32, ceiling: np.float32, values: Array
) -> None:
    count = top.shape[1]
    above, below = np.empty(count, np.float32), np.empty(count, np.float32)
    scratch = np.empty((2, count + length), np.float32)
    for trial in range(top.shape[0]):
        _sum_windows(top[trial], length, scratch, above)
        _sum_windows(bottom[trial], length, scratch, below)
        row = values[trial]
        for at in range(count):
            row[at] = min(max(above[at], np.float32(0)) / (below[at] + floor), ceiling)


@register_jitable  # type: ignore[untyped-decorator]
def _sum_windows(row: Array, length: int, scratch: Array, sums: Array) -> None:
    """From runs of 1, 2, 4… samples: a running sum leaves rounding noise where all is quiet."""
    runs, doubled, centred = scratch[0], scratch[1], scratch[0, length // 2 :]
    runs[:], sums[:] = 0, 0
    for at in range(row.size):
        centred[at] = row[at]
    run, covered = 1, 0
    while covered < length:
        if length & run:
            ahead = runs[covered:]
            for at in range(sums.size):
                sums[at] += ahead[at]
            covered += run
        ahead = runs[run:]
        for at in range(ahead.size if covered < length else 0):
            doubled[at] = runs[at] + ahead[at]
        runs, doubled, run = doubled, runs, 2 * run


def _check(gather: Gather, trials: int, stretch: float, measure: str) -> Measure:
    require(measure in MEASURES, f"The measure is one of {', '.join(MEASURES)}, not {measure!r}.")
    require(stretch > 1, "The stretch mute is the largest t/t₀ kept: give more than 1.")
    require(gather.offsets.size, "The gather has no traces.")
    require(
        trials * gather.time.count <= MAX_PANEL_SAMPLES,
        f"A panel of {trials} velocities and {gather.time.count:,} samples is past the limit of "
        f"{MAX_PANEL_SAMPLES:,} values. Scan fewer velocities.",
    )
    return MEASURES[measure]
