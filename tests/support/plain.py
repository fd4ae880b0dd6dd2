"""Semblance and the stack straight from their definitions, to hold the tuned loops to."""

import numpy as np


def corrected(gather, velocities, stretch=1.5):
    """The gather after NMO, and which of its samples are live."""
    times = gather.time.values
    arrivals = np.hypot(times, gather.offsets[:, None] / velocities)
    live = (arrivals <= stretch * times) & (arrivals <= times[-1]) & (arrivals >= times[0])
    live &= gather.traces.any(axis=1)[:, None]
    if gather.mute is not None:
        live &= (arrivals >= gather.mute[:, :1]) & (arrivals <= gather.mute[:, 1:])
    pairs = zip(arrivals, gather.traces, strict=True)
    return live * np.array([np.interp(at, times, trace) for at, trace in pairs]), live


def stack(gather, velocities, stretch=1.5):
    q, live = corrected(gather, velocities, stretch)
    return q.sum(axis=0) / np.maximum(live.sum(axis=0), 1)


def semblance(gather, velocities, stretch=1.5, window=11):
    rows = []
    for velocity in velocities:
        q, live = corrected(gather, velocity, stretch)
        terms = q.sum(axis=0) ** 2, live.sum(axis=0) * (q**2).sum(axis=0)
        top, bottom = (np.convolve(term, np.ones(window), "same") for term in terms)
        rows.append(top / (bottom + 1e-30))
    return np.array(rows)
