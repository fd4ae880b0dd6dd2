"""The model that a run starts from, which is also the prior's mean."""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from moveout.base import Array, Panel, Progress, Sampling, silent
from moveout.earth import (
    EarthModel,
    Estimate,
    KeptModel,
    Picks,
    between_knots,
    depth_panel,
    intersect,
    resampled,
    sampled_medium,
)
from moveout.methods.depth_model import dix_model
from moveout.methods.field_statics import FieldStatics
from moveout.methods.tomography.candidates import Candidates
from moveout.methods.tomography.knots import ground_at_knots
from moveout.methods.tomography.misses import peaks_on_ground

_SCANNED = 300
_VELOCITY_STEP = 0.04
_GROWTHS = 1.0, 1.15, 1.3, 1.5, 1.75, 2.0, 2.5, 3.0
"""The velocity at the bottom of the model, over that at the top."""
_BLUR = 1 / 6, 4 / 6, 1 / 6
_NEAR, _SCAN_STEPS = 0.1, 40
_SUBDIVISIONS, _COLUMNS_PER_CABLE = 5, 8


def start_from_picks(statics: FieldStatics, picks: Picks) -> Panel:
    """Dix's model without its steps, and without changes along the line shorter than a few cables.

    Over an anomaly, stacking velocity swings far more than the rock's does. In the prior, those
    swings would stay wherever the rays cannot undo them.
    """
    dix, survey = dix_model(picks, statics), statics.survey
    y, z = dix.across.values, dix.down.values
    y = np.linspace(y[0], y[-1], math.ceil(_COLUMNS_PER_CABLE * np.ptp(y) / survey.cable) + 1)
    logarithms = np.log(resampled(dix, y, z).values)
    logarithms = ndimage.median_filter(logarithms, (4 * _COLUMNS_PER_CABLE + 1, 1), mode="mirror")
    thickness = z.size / (np.median([len(function) for function in picks.values()]) + 1)
    trend = np.polyval(np.polyfit(z, logarithms.mean(axis=0), 1), z)  # Smoothing flattens ends.
    smooth = ndimage.gaussian_filter(logarithms - trend, (_COLUMNS_PER_CABLE, thickness / 2))
    return depth_panel(np.exp(smooth + trend), y, z)


def on_knots(start: EarthModel, bare: EarthModel) -> EarthModel:
    """A start on the nodes of a `bare_earth`.

    Each knot takes its cell's mean slowness, so that no thin layer is lost. A slight blur keeps
    the curve through the knots from ringing at a step.
    """
    y, z = between_knots(bare.y, 1), between_knots(bare.z, 1)
    within = (np.arange(_SUBDIVISIONS) + 0.5) / _SUBDIVISIONS - 0.5
    across, down = ((knots.values[:, None] + knots.step * within).ravel() for knots in (y, z))
    slowness = 1 / start.velocity(across, down).values.astype(float)
    cells = slowness.reshape(y.count, _SUBDIVISIONS, z.count, _SUBDIVISIONS).mean(axis=(1, 3))
    logarithms = np.pad(-np.log(cells), ((0, 0), (2, 2)), "reflect", reflect_type="odd")
    velocities = np.exp(np.pad(logarithms, ((1, 1), (0, 0)), "edge"))
    velocities = ndimage.convolve(velocities, np.outer(_BLUR, _BLUR), mode="nearest")[:, 1:-1]
    earth = EarthModel.from_nodes(bare.y, bare.z, velocities)
    return replace(earth, elevation=bare.elevation, datum=bare.datum)


def continued(kept: KeptModel, candidates: Candidates) -> Estimate:
    """A kept model under the line's present ground. One with no datum takes the line's."""
    estimate = kept.estimate()
    if not candidates.statics:
        return estimate
    datum = kept.datum if kept.elevation else candidates.statics.depth_datum
    elevation = ground_at_knots(candidates, estimate.start.y)
    return replace(estimate, start=replace(estimate.start, elevation=elevation, datum=datum))


def holding(estimate: Estimate, free: Array) -> Estimate:
    """The same model, which is now also the prior's mean wherever it is not `free[y, z]`."""
    trend, anomaly = estimate.changes["trend"], estimate.changes["anomaly"]
    held = (1 - free) * (trend + anomaly)
    start = estimate.start.changed({"anomaly": held})
    return Estimate(start, {"trend": trend, "anomaly": anomaly - held})


def scan_backgrounds(
    candidates: Candidates, bare: EarthModel, progress: Progress = silent
) -> EarthModel:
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
    offsets, beams = 2 * some.table[:, 2], peaks_on_ground(some, bare)
    bottom = bare.z.last - bare.z.step
    y, z = between_knots(bare.y, 2), Sampling(0, bottom / _SCAN_STEPS, _SCAN_STEPS + 1)

    def background(mean: float, growth: float) -> EarthModel:
        at_top = 2 * mean / (1 + growth)
        gradient = at_top * (growth - 1) / bottom
        return replace(bare, velocities=np.array(at_top), gradients=np.array(gradient))

    def score(mean: float, growth: float) -> float:
        medium = sampled_medium(background(mean, growth), y, z)
        misses = intersect(medium, beams).miss / (_NEAR * offsets)
        nearness = 1 / (1 + misses**2)
        return float(np.nansum(some.weights * (nearness - (misses > 0) * (1 - nearness) ** 2)))

    scores = []
    for done, mean in enumerate(means):
        progress(done / means.size)
        scores.append([score(mean, growth) for growth in _GROWTHS])
    best = ndimage.maximum_position(np.array(scores))
    return background(means[best[0]], _GROWTHS[best[1]])
