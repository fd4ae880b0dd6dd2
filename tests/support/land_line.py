"""A line over hills in rock of one velocity, whose times are those of straight rays."""

import numpy as np

from seismic_files import segy

VELOCITY, STEP = 2000.0, 0.004
BEDS = -300.0, -600.0
"""The elevations of two level reflectors."""
TIMES = STEP * np.arange(276)
_SHOTS, _CHANNELS = np.meshgrid(np.arange(40), np.arange(24), indexing="ij")
SOURCES = 1000 + 50.0 * _SHOTS.ravel()
RECEIVERS = SOURCES + 50.0 * (_CHANNELS.ravel() - 11.5)


def ground(x):
    return 100 + 25 * np.sin(2 * np.pi * x / 900)


def to_datum(datum, depth=0.0):
    """Each trace's vertical correction to a flat datum."""
    return (2 * datum - ground(SOURCES) + depth - ground(RECEIVERS)) / VELOCITY


def elevation_words(factor=1.0):
    """In decimetres."""
    return {41: 10 * factor * ground(RECEIVERS), 45: 10 * factor * ground(SOURCES), (69, "h"): -10}


def write_land_line(path, words=None, shifts=0.0, depth=0.0, unit=1):
    """`shifts` are added to each trace's times, and the shots are `depth` below the ground."""
    traces = np.random.default_rng(0).normal(0, 0.05, (SOURCES.size, TIMES.size))
    for bed in BEDS:
        down = ground(SOURCES) - depth + ground(RECEIVERS) - 2 * bed
        arrivals = np.hypot(RECEIVERS - SOURCES, down) / VELOCITY + shifts
        phase = (np.pi * 25 * (TIMES - arrivals[:, None])) ** 2
        traces += (1 - 2 * phase) * np.exp(-phase)
    geometry = {
        "shot": 1 + _SHOTS.ravel(), "channel": 1 + _CHANNELS.ravel(), "sx": SOURCES,
        "gx": RECEIVERS, "offset": RECEIVERS - SOURCES,
    }  # fmt: skip
    words = elevation_words() if words is None else words
    path.write_bytes(segy(traces, geometry | words, binary={"unit": unit}))
    return path


def peak_times(section, time, reach=0.03):
    """On each trace of a section, the time of the peak within `reach` of `time`."""
    near = np.flatnonzero(np.abs(TIMES - time) <= reach)
    peaks = near[section[:, near].argmax(axis=1)]
    before, at, after = (section[np.arange(len(section)), peaks + lag] for lag in (-1, 0, 1))
    return STEP * (peaks + (before - after) / (2 * (before - 2 * at + after) - 1e-12))
