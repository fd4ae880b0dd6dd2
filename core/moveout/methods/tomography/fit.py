"""Maximising the beam stacks' energy along the rays, one Gauss–Newton iteration at a time.

The stages free ever shorter scales. Each iteration judges the noise from the misses that are left,
and the prior's size from the anomaly that has been found, so the damping falls as the fit improves.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Progress, require, silent
from moveout.earth import (
    DataRows,
    EarthModel,
    Estimate,
    KeptModel,
    Linearisation,
    Prior,
    joined_rows,
    step_from,
)
from moveout.methods.depth_model import TOMOGRAPHY_INPUTS
from moveout.methods.tomography.candidates import Candidates
from moveout.methods.tomography.joint import Joint
from moveout.methods.tomography.knots import bare_earth, free_knots, unit_length
from moveout.methods.tomography.misses import Misses
from moveout.methods.tomography.prior import Expectation
from moveout.methods.tomography.settings import TomographySettings
from moveout.methods.tomography.starts import continued, holding, on_knots, scan_backgrounds
from moveout.methods.tomography.structure import Structure

_LEAST_NOISE = 0.02
"""What rays miss of real waves, as an error in p_h over the beams' resolution."""
_NOISE_WIDTHS = 3
"""σ, the miss at which a peak counts half, in standard deviations of the noise."""
_FIRST_WIDTH = 0.1
"""The least σ while the background is sought, and the σ at which the history is scored."""
_DIP_SMOOTHING = 1.5
_SETTLED, _HALVINGS = 0.0004, 4
"""A stage ends at a step whose rms change of ln slowness is less than this."""
_SLACK = 0.002
"""The share of the score that a step may lose beyond what its linearisation foretold."""

START, BACKGROUND, LAYERS, ANOMALY, JOINT, FOCUS = (
    "start", "background", "layers", "anomaly", "joint", "focus",
)  # fmt: skip
_MOST_ITERATIONS = {BACKGROUND: 6, LAYERS: 4, ANOMALY: 8, JOINT: 5, FOCUS: 8}


class Score(NamedTuple):
    """After an iteration: the share of the most that the peaks could score, and the median miss.

    `step` is the rms change of ln slowness that it made where rays pass.
    """

    stage: str
    objective: float
    miss: float
    step: float = 0.0


class Provenance(NamedTuple):
    """What a run started from, and the checksum of the parts of the work that it is `made_from`.

    `anisotropy` is a warning, if the line's picks have some. After `rounds` of residual moveout,
    `flatness` is that of the image gathers.
    """

    start: str = "the model that was given"
    made_from: tuple[str, ...] = TOMOGRAPHY_INPUTS
    checksum: int | None = None
    anisotropy: str = ""
    rounds: int = 0
    flatness: float = 1.0


@dataclass(frozen=True, eq=False)
class TomographyFit:
    """A tomography between two iterations. `misses` are those in the estimate's earth.

    `plan` has the stage of each iteration that may still come. `joint` holds any horizons and
    wells. `damping` is the one that the data called for in the last iteration.
    """

    estimate: Estimate
    misses: Misses
    settings: TomographySettings
    plan: tuple[str, ...]
    joint: Joint | None = None
    damping: float = 0.0
    history: tuple[Score, ...] = ()
    provenance: Provenance = field(default_factory=Provenance)

    @property
    def candidates(self) -> Candidates:
        return self.misses.candidates

    @property
    def is_finished(self) -> bool:
        return not self.plan

    @property
    def noise(self) -> float:
        return math.hypot(_LEAST_NOISE, self.misses.noise)

    @property
    def width(self) -> float:
        """σ, in the unit of `Misses.errors`."""
        return max(_NOISE_WIDTHS * self.noise, _FIRST_WIDTH * (BACKGROUND in self.plan))

    @cached_property
    def weights(self) -> Array:
        """Each peak's weight in the fit: from its semblance, and how near its rays come."""
        return self.candidates.weights * self.misses.nearness(self.width) ** 2

    def kept(self) -> KeptModel:
        return replace(KeptModel.of(self.estimate), made_with=self.provenance.checksum)

    def scored(self, stage: str, step: float = 0.0) -> "TomographyFit":
        """With its score in its history."""
        score = Score(stage, self.misses.score(_FIRST_WIDTH), self.misses.median, step)
        return replace(self, history=(*self.history, score))


def start_fit(
    candidates: Candidates,
    settings: TomographySettings,
    start: KeptModel | EarthModel | None = None,
    progress: Progress = silent,
    joint: Joint | None = None,
) -> TomographyFit:
    """The fit before any iteration. A kept model is continued; None asks for a scan."""
    stages = [BACKGROUND, LAYERS, ANOMALY]
    if isinstance(start, KeptModel):
        estimate = continued(start, candidates)
        if np.abs(estimate.changes["anomaly"]).max() > _SETTLED:
            stages = [] if settings.focus else [ANOMALY]
        estimate = holding(estimate, free_knots(estimate.start, settings.held))
    else:
        bare = bare_earth(candidates, settings.knot_spacing)
        estimate = Estimate(on_knots(start or scan_backgrounds(candidates, bare, progress), bare))
    stages += [JOINT] * bool(joint) + [FOCUS] * settings.focus
    plan = tuple(stage for stage in stages for _ in range(_MOST_ITERATIONS[stage]))
    misses = Misses(candidates, estimate.earth)
    require(
        np.isfinite(misses.noise),
        "The starting model is so fast that the rays of most peaks turn back or never leave the "
        "surface. Check its unit, or start from a slower one.",
    )
    return TomographyFit(estimate, misses, settings, plan, joint).scored(START)


def next_iteration(fit: TomographyFit, progress: Progress = silent) -> TomographyFit:
    """The fit after one more step. A stage ends early once the model settles."""
    stage = fit.plan[0]
    if stage == JOINT and fit.joint and not fit.joint.has_joined:
        joint, estimate = fit.joint.joining(fit.estimate, fit.misses.medium)
        misses = Misses(fit.candidates, estimate.earth)
        fit = replace(fit, joint=joint, estimate=estimate, misses=misses)
    earth = fit.estimate.earth
    rows = fit.misses.rows(fit.width, fit.noise * math.sqrt(fit.candidates.per_beam))
    lit = _illumination(earth, rows)
    prior, damping = _prior(fit, rows, lit)
    if fit.joint and fit.joint.has_joined:
        rows = joined_rows([rows, *fit.joint.rows(earth)])
        prior += fit.joint.prior(earth)
    near = Linearisation(earth, rows, prior, is_iterative=True)
    estimate, misses = _shortened(fit, step_from(fit.estimate, near, progress), lit)
    step = _rms(estimate.earth.smooth - earth.smooth, lit)
    plan = tuple(later for later in fit.plan[1:] if step > _SETTLED or later != stage)
    fit = replace(fit, estimate=estimate, misses=misses, plan=plan, damping=damping)
    return fit.scored(stage, step)


def _illumination(earth: EarthModel, rows: DataRows) -> Array:
    """`[y, z]`: 1 at the better lit half of the knots that rays reach, and less at the rest."""
    squares = (rows.errors**-2.0 @ rows.jacobian.power(2)).reshape(earth.shape)
    squares = squares[:, earth.columns["anomaly"]]
    return np.asarray(np.clip(squares / np.median(squares[squares > 0]), 1e-6, 1))


def _rms(values: Array, weights: Array) -> float:
    return math.sqrt(np.average(values**2, weights=weights))


def _prior(fit: TomographyFit, rows: DataRows, lit: Array) -> tuple[Prior, float]:
    """The terms that the next stage frees, and the damping that the data call for."""
    stage, earth, unit = fit.plan[0], fit.estimate.earth, unit_length(fit.candidates)
    found = fit.estimate.changes.get("anomaly", 0 * lit)
    structure = Structure.of(earth, fit.misses.intersections, fit.weights, _DIP_SMOOTHING * unit)
    expected = Expectation(structure, unit, free_knots(earth, fit.settings.held), _rms(found, lit))
    if stage == BACKGROUND:
        return (expected.trend,), 0.0
    chosen = 1 / Linearisation(earth, rows, (expected.bodies(),)).largest_singular_value()
    freedom = chosen / (fit.settings.damping or chosen)
    prior: Prior = expected.trend, expected.steps()
    if stage != FOCUS:
        prior += (expected.layers(freedom),)
    if stage != LAYERS:
        prior += (expected.bodies(freedom, found if stage == FOCUS else None),)
    return prior, chosen


def _shortened(fit: TomographyFit, step: Estimate, lit: Array) -> tuple[Estimate, Misses]:
    """A step, halved until it loses no more score than the prior called for; or else none."""
    foretold, width = np.asarray(step.residuals)[: len(fit.candidates)], fit.width
    least = min(fit.misses.score(width), fit.misses.score(width, foretold)) - _SLACK
    for halved in range(_HALVINGS):
        trial = _levelled(fit.estimate.towards(step, 0.5**halved), lit)
        misses = Misses(fit.candidates, trial.earth)
        if misses.score(width) > least:
            return trial, misses
    return fit.estimate, fit.misses


def _levelled(estimate: Estimate, lit: Array) -> Estimate:
    """The same model, with the usual change at each depth as its trend and the rest as anomaly."""
    change = estimate.changes.get("trend", 0) + estimate.changes["anomaly"]
    trend = np.quantile(change, 0.5, axis=0, weights=lit, method="inverted_cdf") + 0 * change
    return replace(estimate, changes=estimate.changes | {"trend": trend, "anomaly": change - trend})
