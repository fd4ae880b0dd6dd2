"""Biondi's local stacks as he prints them, a trace at a time, to hold the fast ones to."""

import numpy as np

from moveout.methods.beam.settings import Trajectory


def printed_times(kind, t, centre, h, ph, traced=None):
    """Equations 2.1, 2.8, 2.9 and 2.11, for every central time `t`."""
    with np.errstate(invalid="ignore", divide="ignore"):
        if kind is Trajectory.HYPERBOLIC:
            return np.sqrt(t**2 - centre * t * ph + h**2 / centre * ph * t)
        rho = {Trajectory.SLANT: 0, Trajectory.PARABOLIC: ph / centre}.get(kind)
        if rho is None:
            rho = ph / centre - np.where(t > 0, ph**2 / t, 0)
        if kind is Trajectory.RAYS:
            rho = np.where(np.isnan(traced), rho, traced)
    return t + ph * (h - centre) + rho * (h - centre) ** 2 / 2


def plain_stack(gather, arrivals, weights, samples):
    """Semblance in a window of so many `samples`, and the mean, along `arrivals[trace, time]`."""
    live, t = gather.live_times, gather.time.values
    slack = 1e-3 * gather.time.step
    weights = weights * (arrivals >= live[:, :1] - slack) * (arrivals <= live[:, 1:] + slack)
    pairs = zip(np.nan_to_num(arrivals), gather.traces, strict=True)
    q = np.array([np.interp(times, t, trace) for times, trace in pairs])
    n, total, energy = (np.sum(weights * q**power, axis=0) for power in range(3))
    enough, floor = n >= 2.5, 1e-4 * np.mean(gather.traces[gather.live].astype(float) ** 2)
    top, bottom = (
        np.convolve(term, np.ones(samples), "same")
        for term in (enough * total**2, n * (energy + n * floor))
    )
    return enough * top / np.maximum(bottom, 1e-300), enough * total / np.maximum(n, 1)


def fading(distances, reach, spacing):
    """One within reach, and nothing from one spacing past it."""
    return np.clip((reach + spacing - np.abs(distances)) / spacing, 0, 1)
