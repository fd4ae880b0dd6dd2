"""Wells that are drilled in the truth of a modelled line."""

import numpy as np

from moveout.earth.well import Log, Top, Well
from scores import rms

RIG = 5.0


def drilled(survey, y, horizons, levels_apart=50.0):
    """At the distance `y`: a top on each marker, and check-shots through the weathering."""
    truth = np.load(survey.paths[0].with_suffix(".npz"))
    column = np.abs(truth["y"] - survey.points.real.min() - y).argmin()
    z, markers, ground = truth["z"], truth["markers"][:, column], truth["elevation"][column]
    slowness = 1 / truth["velocity"][:, column]
    clock = np.append(0, np.cumsum(np.diff(z) * (slowness[1:] + slowness[:-1])))
    levels = np.arange(100, markers[-1] + ground + 50, levels_apart) - ground
    times = np.interp(levels, z, clock) - np.interp(-ground, z, clock)
    times += 2 * truth["weathering_delay"][column]
    reference = float(ground + RIG)
    tops = (Top(one.name, float(at + reference)) for one, at in zip(horizons, markers, strict=True))
    cmp = float(np.interp(y, survey.positions, survey.cmps))
    shots = Log.of(levels + reference, times)
    return Well("Truth", cmp, reference=reference, check_shots=shots, tops=tuple(tops))


def horizon_error(truth, inversion):
    """The rms miss of the horizons' own depths, in metres."""
    pairs = zip(inversion.horizons, truth.markers, strict=True)
    return rms(
        [np.interp(truth.y, one.y, one.depth) - inversion.datum - true for one, true in pairs]
    )
