"""Gathers on the exact acoustic times of VTI layers, which share no formula with the product."""

import numpy as np

from moveout import Gather, Sampling

TIME = Sampling(0, 0.004, 500)


def exact_times(offsets, *layers):
    """The reflection from the base of `layers`, each (two-way time, NMO velocity, η)."""
    fastest = max(velocity * np.sqrt(1 + 2 * eta) for _, velocity, eta in layers)
    p = np.sin(np.linspace(0, 1.5, 4000)) / fastest
    x, t = np.zeros((2, p.size))
    for time, velocity, eta in layers:
        q = (p * velocity) ** 2
        f = 1 - 2 * eta * q
        s = time / (f**2 * np.sqrt(1 - q / f))
        x += s * velocity * np.sqrt(q)
        t += s * (f**2 + 2 * eta * q**2)
    return np.interp(np.abs(offsets), x, t)


def ricker(delays, frequency=25):
    square = (np.pi * frequency * delays) ** 2
    return (1 - 2 * square) * np.exp(-square)


def vti_gather(eta, depths=2.0, noise=0.0, t0=1.0, velocity=2000.0, fold=40, seed=0):
    """One layer's reflection, on offsets out to `depths` times its depth."""
    offsets = np.linspace(0, depths * t0 * velocity / 2, fold + 1)[1:]
    traces = ricker(TIME.values - exact_times(offsets, (t0, velocity, eta))[:, None])
    traces += noise * np.random.default_rng(seed).standard_normal(traces.shape)
    return Gather(traces, TIME, offsets)
