"""Horizons over known pockets on a line of any length, made without picking a trace."""

from dataclasses import replace

import numpy as np

import moveout
from long_line import write_long_line
from moveout.methods.inversion.spreads import spreads_of

VELOCITY, POCKET_EVERY = 2500.0, 9000.0
_DEPTH, _WIDTH, _HEIGHT, _SLOWNESS = 250.0, 300.0, 90.0, 3e-5


def open_long_line(path, cmps, channels=120):
    """Only its geometry is of use: the fold is half the channels, and CMPs are 12.5 m apart."""
    shots = (cmps - channels) // 2 + 1
    return moveout.open_survey(write_long_line(path, shots * channels, 200, channels=channels))


def true_anomaly(y, z):
    """Δw_in: a row of slow pockets."""
    along = (y % POCKET_EVERY - POCKET_EVERY / 2) / _WIDTH
    return _SLOWNESS * np.exp(-0.5 * (along**2 + ((z - _DEPTH) / _HEIGHT) ** 2))


def horizon_under_pockets(survey, name, depth, supergather=1, seed=0):
    """t²–x² fits to straight rays, with 1 ms of noise, muted past an offset of twice the depth.

    The picks of low fold, at the line's ends, are of no quality.
    """
    random, ones = np.random.default_rng(seed), np.ones(survey.cmps.size)
    unedited = ones < 0
    level = moveout.Horizon(
        name, survey.cmps, 2 * depth / VELOCITY * ones, ones / VELOCITY, ones, 0 * ones,
        2 * depth * ones, unedited, unedited, supergather,
    )  # fmt: skip
    full = np.flatnonzero(survey.fold >= 0.9 * survey.fold.max())
    spreads = spreads_of(survey, replace(level, supergather=1), full)
    levels, step = np.linspace(_DEPTH - 2.5 * _HEIGHT, _DEPTH + 2.5 * _HEIGHT, 9, retstep=True)
    slowness = 1 / VELOCITY + sum(
        true_anomaly(spreads.midpoints + side * spreads.offsets * (1 - z / depth), z)
        for z in levels
        for side in (-0.5, 0.5)
    ) * step / (2 * depth)
    times = np.hypot(spreads.offsets, 2 * depth) * slowness
    fit = spreads.fit(times + random.normal(0, 0.001, times.size))
    columns = np.array([level.times, level.slowness, 0 * ones])
    columns[:, full] = fit.times, fit.slowness, random.uniform(0.6, 1, full.size)
    return replace(level, times=columns[0], slowness=columns[1], quality=columns[2])
