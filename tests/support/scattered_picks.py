"""Picks with scatter and wild values, on earths whose interval velocities are known."""

import numpy as np

from moveout import Picks, VelocityFunction

TIMES = np.arange(1, 31) / 10
_STEP = 0.001
_FINE = np.arange(0, 3, _STEP) + _STEP / 2


def _layers(bases, velocities):
    return lambda t: np.array(velocities, float)[np.searchsorted(bases, t)]


EARTHS = {
    "gradient": lambda t: 1500 + 700 * t,
    "compaction": lambda t: 4200 - 2600 * np.exp(-t / 1.2),
    "sea floor": lambda t: np.where(t < 0.8, 1500, 1160 + 800 * t),
    "one step": lambda t: 1600 + 500 * t + 500 * (t > 1.2),
    "thin layers": _layers([0.44, 0.75, 1.05, 1.37, 1.71], [1800, 2100, 2400, 2750, 3100, 3400]),
    "thick layers": _layers([0.5, 1.0, 1.6, 2.3], [1600, 2000, 2500, 3000, 3600]),
    "reversal": lambda t: 1600 + 700 * t - 500 * ((t > 1.2) & (t < 1.7)),
    "salt": lambda t: np.where((t > 1.2) & (t < 1.8), 4500, 1700 + 600 * t),
}


def truth(earth, times=TIMES):
    """The RMS velocity at each time, and that of the interval above it."""
    sums = np.interp(times, _FINE + _STEP / 2, np.cumsum(EARTHS[earth](_FINE) ** 2) * _STEP)
    return np.sqrt(sums / times), np.sqrt(np.diff(sums, prepend=0) / np.diff(times, prepend=0))


def scattered(velocities, rng, scatter=0.01, wild=2):
    """A function at `TIMES`, of which `wild` picks are 6–20 % out."""
    velocities = velocities * (1 + scatter * rng.standard_normal(TIMES.size))
    chosen = rng.choice(TIMES.size, wild, replace=False)
    velocities[chosen] *= 1 + rng.choice([-1, 1], wild) * rng.uniform(0.06, 0.2, wild)
    return VelocityFunction(zip(TIMES, velocities, strict=True))


def scattered_field(earth, seed, count=21):
    """Functions ten CMPs apart, in a swell of ±4 %; and their true interval velocities."""
    rng, (rms, interval) = np.random.default_rng(seed), truth(earth)
    swell = 1 + 0.04 * np.sin(np.arange(count) / 7)
    picks = Picks({10 + 10 * k: scattered(rms * swell[k], rng) for k in range(count)})
    return picks, np.outer(swell, interval)


def rms_error(found, true):
    return float(np.sqrt(np.mean((np.asarray(found) / true - 1) ** 2)))
