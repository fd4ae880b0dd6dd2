"""The velocity and η of one reflection: their scan, their best fit, and whether it can be trusted.

Each trace is read in a window that is shifted to the trial curve and not stretched, so the far
offsets, which hold η, count in full.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, Axis, Drawable, Gather, Panel, Quantity, Unit, ratio, refine_peak
from moveout.base.plots import Plot, spectrum_picture
from moveout.earth import Pick, longest_offset, moveout_time
from moveout.methods.semblance.plots import eta_plot
from moveout.methods.semblance.sums import sum_windows

_ETA_LIMITS, _VELOCITY_LIMITS, _TRIALS = (-0.2, 0.5), (0.78, 1.13), 71
_LEAST_REACH = 1.3
"""In depths. On shorter offsets, a static or a change of phase moves η more than the rock does."""
_LEAST_FOLD, _USEFUL_ERROR, _LEAST_SEMBLANCE = 6, 0.03, 0.1
_PIVOT = 0.8
"""At this share of the far offset, the curves that fit well all have nearly the same time."""
_HYPERBOLA_ERROR = 0.03
"""A hyperbola fitted to a reflection with η can miss its t₀ by this share."""
_ITERATIONS = 6


class EtaFit(NamedTuple):
    """The `pick` that fits a reflection best, and the standard `error` of its η.

    If there is a `doubt`, which says why η is not resolved, the pick is the one that was given.
    """

    pick: Pick
    error: float = math.inf
    doubt: str = ""

    def __str__(self) -> str:
        if self.doubt:
            return f"η is not resolved: {self.doubt}."
        return f"The best fit has η = {self.pick.eta:.3f} ± {max(self.error, 0.001):.3f}."


@dataclass(frozen=True, eq=False)
class EtaScan(Drawable):
    """The semblance `panel[velocity, η]` at the time of a `pick`, and the best `fit` near it."""

    panel: Panel
    pick: Pick
    fit: EtaFit

    @property
    def best(self) -> Pick | None:
        """The pick that fits best, if η is resolved."""
        return None if self.fit.doubt else self.fit.pick

    def _description(self, unit: Unit) -> Plot:
        return eta_plot(spectrum_picture(self.panel), self.pick, self.best)


def eta_scan(gather: Gather, pick: Pick, window: float, stretch: float) -> EtaScan:
    """Semblance over `window` (s) for velocities round a pick's, and η from −0.2 to 0.5."""
    velocities = pick.velocity * np.linspace(*_VELOCITY_LIMITS, _TRIALS)
    lowest, highest = min(_ETA_LIMITS[0], pick.eta), max(_ETA_LIMITS[1], pick.eta)
    etas = np.linspace(lowest, highest, _TRIALS)
    reflection = _Reflection(gather, pick, window, stretch)
    q, qq = reflection.sums(pick.time, 1 / velocities[:, None], etas, reflection.half)
    values = ratio(np.sum(q**2, axis=-1), reflection.offsets.size * qq.sum(axis=-1))
    across, down = Axis("Velocity", Quantity.VELOCITY, velocities), Axis("η", Quantity.NUMBER, etas)
    return EtaScan(Panel(values, across, down, "Semblance"), pick, _fit(reflection, pick))


def fit_eta(gather: Gather, pick: Pick, window: float, stretch: float) -> EtaFit:
    """The time, velocity and η that best fit the reflection nearest a pick, in a `window` (s)."""
    return _fit(_Reflection(gather, pick, window, stretch), pick)


class _Reflection:
    """The traces that are live on a pick's curve, levelled there so that each has an equal say."""

    def __init__(self, gather: Gather, pick: Pick, window: float, stretch: float) -> None:
        gather.finite_peak()
        self.time, self.half = (
            gather.time,
            int(np.clip(gather.time.odd_count(window) // 2, 1, gather.time.count)),
        )
        arrivals = moveout_time(pick.time, gather.offsets, 1 / pick.velocity, pick.eta)
        top, bottom = gather.live_times.T
        rows = (arrivals >= top) & (arrivals <= np.minimum(bottom, stretch * pick.time))
        traces = gather.traces[rows]
        is_near = np.abs(self.time.values - arrivals[rows, None]) <= 2 * window
        sizes = np.sqrt(np.sum(np.square(traces, dtype=float), axis=1, where=is_near))
        # A trace that is all but silent here must not be raised to the level of the rest.
        sizes = np.maximum(sizes, 0.01 * sizes.max(initial=0))
        self.traces = ratio(traces, sizes[:, None]).astype(np.float32)
        self.offsets = np.abs(gather.offsets[rows])

    def sums(self, t0: float, slowness: Array, eta: Array, half: int) -> Array:
        """Σq and Σq² over the traces, `[2, *trials, lag]`, within `half` samples of each curve."""
        # Single precision is good to a microsecond here, and three times as fast.
        slowness, eta = (np.asarray(one, np.float32)[..., None] for one in (slowness, eta))
        curves = moveout_time(np.float32(t0), self.offsets.astype(np.float32), slowness, eta)
        return sum_windows(self.traces, self.time, curves, half)

    def along(self, pick: Pick, half: int) -> Array:
        """The samples `[trace, lag]` within `half` samples of a pick's curve."""
        arrivals = moveout_time(pick.time, self.offsets, 1 / pick.velocity, pick.eta)
        samples = (arrivals[:, None] - self.time.first) / self.time.step + np.arange(
            -half, half + 1
        )
        rows = np.broadcast_to(np.arange(arrivals.size)[:, None], samples.shape)
        return np.asarray(ndimage.map_coordinates(self.traces, [rows, samples], order=1))

    def power(self, stacks: Array) -> Array:
        """The power of `stacks[..., lag]`, smoothed so that it peaks once for each wavelet."""
        return np.asarray(ndimage.gaussian_filter1d(stacks**2, self.half / 2))


def _fit(reflection: _Reflection, pick: Pick) -> EtaFit:
    offsets = reflection.offsets
    if np.unique(offsets).size < _LEAST_FOLD:
        return EtaFit(pick, doubt=f"under {_LEAST_FOLD} offsets are live at this time")
    best, error = pick, math.inf
    if _reach(offsets, pick) > 1:  # A hyperbola's velocity is too fast, so its reach is too short.
        best, error = _refined(reflection, _strongest_curve(reflection, pick))
    if (reach := _reach(offsets, best)) < _LEAST_REACH:
        short = f"offsets are too short, {min(reach, _LEAST_REACH - 0.1):.1f} times the depth"
        return EtaFit(pick, doubt=f"{short} where {_LEAST_REACH} is needed")
    if error > max(_USEFUL_ERROR, abs(best.eta) / 3):
        return EtaFit(pick, error, "the reflection is too weak, or its times scatter too much")
    if not _ETA_LIMITS[0] < best.eta < _ETA_LIMITS[1]:
        return EtaFit(pick, error, "no likely η fits, so the far offsets may hold another wave")
    return EtaFit(best._replace(time=round(best.time, 6), eta=round(best.eta, 3)), error)


def _reach(offsets: Array, pick: Pick) -> float:
    """The far offset over the reflector's depth."""
    return float(2 * offsets.max() / (pick.time * pick.velocity))


def _strongest_curve(reflection: _Reflection, pick: Pick) -> Pick:
    """The curve of greatest stack power near the pick's, on a coarse grid.

    A grid of velocity and η would have to be very fine to find their narrow ridge. So a curve is
    given by η and by its time at the pivot, which hardly trade off.
    """
    t0, step = pick.time, reflection.time.step
    reach = min(max(2 * reflection.half * step, _HYPERBOLA_ERROR * t0), t0 / 2)
    half = round(reach / step) + reflection.half
    pivot, lags = _PIVOT * reflection.offsets.max(), step * np.arange(-half, half + 1)
    at_pivot = moveout_time(t0, pivot, 1 / pick.velocity, pick.eta)
    times = np.maximum(
        at_pivot + lags[-1] * np.linspace(-1, 1, 8 * half // reflection.half | 1), t0 + step
    )
    etas = np.linspace(*_ETA_LIMITS, 36)
    slowness = longest_offset(t0, 1.0, times[:, None] / t0, etas) / pivot
    power = reflection.power(reflection.sums(t0, slowness, etas, half)[0])
    power[..., np.abs(lags) > reach] = 0
    row, column, lag = np.unravel_index(power.argmax(), power.shape)
    t0, at_pivot, eta = t0 + lags[lag], times[row] + lags[lag], etas[column]
    return pick._replace(
        time=t0, velocity=pivot / longest_offset(t0, 1.0, at_pivot / t0, eta), eta=eta
    )


def _refined(reflection: _Reflection, pick: Pick) -> tuple[Pick, float]:
    """The curve that fits each trace's delay against the stack, and the standard error of its η."""
    half, step = reflection.half, reflection.time.step
    taper = np.hanning(4 * half + 3)[1:-1]
    for _ in range(_ITERATIONS):
        traces = reflection.along(pick, 2 * half)
        stack = traces.mean(axis=0)
        if np.sum(taper * stack**2) <= _LEAST_SEMBLANCE * np.mean(traces**2 @ taper):
            return pick, math.inf
        slope = np.gradient(stack, step)
        delays = ratio((stack - traces) @ (taper * slope), np.sum(taper * slope**2))
        power = reflection.power(stack)
        centre = step * (refine_peak(power, half + power[half:-half].argmax()) - 2 * half)
        inverse = np.linalg.pinv(_derivatives(pick, reflection.offsets))
        later, faster, more_eta = (inverse @ (delays + centre)).tolist()
        if abs(later) > pick.time / 2 or abs(faster) > 0.2:
            return pick, math.inf
        eta = float(np.clip(pick.eta + more_eta, *_ETA_LIMITS))
        pick = pick._replace(
            time=float(pick.time + later), velocity=float(pick.velocity * (1 + faster)), eta=eta
        )
    return pick, float(np.std(delays, ddof=3) * np.linalg.norm(inverse[2]))


def _derivatives(pick: Pick, offsets: Array) -> Array:
    """How each offset's time changes with t₀, ln velocity and η, as `[offset, 3]`."""
    nudge = 1e-6
    later, faster, more_eta = nudge * np.eye(4, 3).T
    slowness = 1 / (pick.velocity * (1 + faster))
    times = moveout_time(pick.time + later, offsets[:, None], slowness, pick.eta + more_eta)
    return np.asarray((times[:, :3] - times[:, 3:]) / nudge)
