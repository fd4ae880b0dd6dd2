"""The model that a run starts from, which is also the prior's mean."""

import math

import numpy as np
from scipy import ndimage

from moveout.base import Array, Panel, Progress, Sampling, silent
from moveout.earth import Picks, VelocitySpline, depth_panel, intersect, model_from_picks, resampled
from moveout.files import Survey
from moveout.methods.tomography.candidates import Candidates

_SCANNED = 300
_VELOCITY_STEP = 0.04
_GROWTHS = 1.0, 1.15, 1.3, 1.5, 1.75, 2.0, 2.5, 3.0
"""The velocity at the bottom of the model, over that at the top."""
_NEAR = 0.1
_SUBDIVISIONS, _COLUMNS_PER_CABLE = 5, 8


def start_from_picks(survey: Survey, picks: Picks) -> Panel:
    """Dix's model without its steps, and without changes along the line shorter than a few cables.

    Over an anomaly, stacking velocity swings far more than the rock's does. In the prior, those
    swings would stay wherever the rays cannot undo them.
    """
    dix = model_from_picks(picks, survey.cmps, survey.positions, survey.time.last)
    y, z = dix.across.values, dix.down.values
    y = np.linspace(y[0], y[-1], math.ceil(_COLUMNS_PER_CABLE * np.ptp(y) / survey.cable) + 1)
    logarithms = np.log(resampled(dix, y, z).values)
    logarithms = ndimage.median_filter(logarithms, (4 * _COLUMNS_PER_CABLE + 1, 1), mode="mirror")
    thickness = z.size / (np.median([len(function) for function in picks.values()]) + 1)
    trend = np.polyval(np.polyfit(z, logarithms.mean(axis=0), 1), z)  # Smoothing flattens ends.
    smooth = ndimage.gaussian_filter(logarithms - trend, (_COLUMNS_PER_CABLE, thickness / 2))
    return depth_panel(np.exp(smooth + trend), y, z)


def on_knots(start: Panel, y: Sampling, z: Sampling) -> VelocitySpline:
    """A start as a spline. Each knot takes its cell's mean slowness, so no thin layer is lost."""
    across, down = (
        knots.first
        + knots.step * ((np.arange(knots.count * _SUBDIVISIONS) + 0.5) / _SUBDIVISIONS - 0.5)
        for knots in (y, z)
    )
    slowness = 1 / resampled(start, across, down).values.astype(float)
    cells = slowness.reshape(y.count, _SUBDIVISIONS, z.count, _SUBDIVISIONS).mean(axis=(1, 3))
    logarithms = np.pad(-np.log(cells), ((0, 0), (1, 1)), "reflect", reflect_type="odd")
    return VelocitySpline(np.exp(np.pad(logarithms, ((1, 1), (0, 0)), "edge")), y, z)


def scan_backgrounds(
    candidates: Candidates, y: Sampling, z: Sampling, progress: Progress = silent
) -> VelocitySpline:
    """Of the velocities v₀ + kz, the one whose rays come near the most peaks.

    A peak that is slower than the model may be a multiple. One that is faster cannot be, and counts
    against the model.
    """
    count = min(_SCANNED, len(candidates))
    some = candidates.subset(np.random.default_rng(0).choice(len(candidates), count, False))
    usual = candidates.velocities
    means = np.exp(
        np.arange(math.log(0.8 * usual.min()), math.log(1.3 * usual.max()), _VELOCITY_STEP)
    )
    offsets = 2 * some.table[:, 2]

    def column(mean: float, growth: float, depths: Array) -> Array:
        return mean * (1 + (growth - 1) * depths / z.last) * 2 / (1 + growth)

    def score(mean: float, growth: float) -> float:
        ends = column(mean, growth, z.last * np.arange(-1, 3))
        trial = VelocitySpline(np.tile(ends, (4, 1)), Sampling(0, 1, 2), Sampling(0, z.last, 2))
        misses = intersect(trial, some.beams).miss / (_NEAR * offsets)
        nearness = 1 / (1 + misses**2)
        return float(np.nansum(some.weights * (nearness - (misses > 0) * (1 - nearness) ** 2)))

    scores = []
    for done, mean in enumerate(means):
        progress(done / means.size)
        scores.append([score(mean, growth) for growth in _GROWTHS])
    best = ndimage.maximum_position(np.array(scores))
    knots = column(means[best[0]], _GROWTHS[best[1]], z.step * np.arange(-1, z.count + 1))
    return VelocitySpline(np.tile(np.maximum(knots, knots[1] / 2), (y.count + 2, 1)), y, z)
