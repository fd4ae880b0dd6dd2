"""Maximising the beam stacks' energy along the rays, one Gauss–Newton iteration at a time.

σ, the miss at which a peak counts half, shrinks as the model improves.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from moveout.base import Progress, require, silent
from moveout.earth import EarthModel, Estimate, KeptModel, Linearisation, step_from
from moveout.methods.tomography.candidates import Candidates
from moveout.methods.tomography.knots import bare_earth
from moveout.methods.tomography.misses import Misses
from moveout.methods.tomography.prior import anomaly_prior, focused, trend_prior
from moveout.methods.tomography.settings import TomographySettings
from moveout.methods.tomography.starts import continued, on_knots, scan_backgrounds

_LEAST_DAMPING, _DAMPING_PER_NOISE = 0.045, 2.5
"""Less damping than this invents bodies along a lone reflector, however clean its peaks are."""
_FINAL_WIDTH = 0.02
"""σ at the end, as the error in p_h that makes such a miss, over the beams' resolution."""
_NOISE_WIDTHS = 4
"""On noisy data σ stays this many times the peaks' own error."""
_SETTLED, _HALVINGS = 0.002, 4
_SLACK = 0.002
"""The share of the score that a step may lose beyond what its linearisation foretold."""


class Stage(NamedTuple):
    """What an iteration changes, and how near a peak must be to count in it."""

    name: str
    width: float


START, BACKGROUND, ANOMALY, FOCUS = "start", "background", "anomaly", "focus"


def _plan(name: str, *widths: tuple[float, int]) -> tuple[Stage, ...]:
    """Each width with the most iterations that it may take to settle."""
    return tuple(Stage(name, width) for width, count in widths for _ in range(count))


_NARROWING = (0.1, 3), (0.05, 3)


class Score(NamedTuple):
    """After an iteration: equation 2.21 at the final σ, and the median miss in offset.

    The objective is a share of the most that the peaks could give.
    """

    stage: str
    objective: float
    miss: float


@dataclass(frozen=True, eq=False)
class TomographyFit:
    """A tomography between two iterations. `misses` are those in the estimate's earth.

    `made_with` is the checksum of the settings that it was started with, if they are known.
    """

    estimate: Estimate
    misses: Misses
    plan: tuple[Stage, ...]
    damping: float
    history: tuple[Score, ...] = ()
    made_with: int | None = None

    @property
    def candidates(self) -> Candidates:
        return self.misses.candidates

    @property
    def is_finished(self) -> bool:
        return not self.plan

    @property
    def final_width(self) -> float:
        """σ in the last iterations."""
        return max(_FINAL_WIDTH, _NOISE_WIDTHS * self.candidates.noise)

    def kept(self) -> KeptModel:
        return replace(KeptModel.of(self.estimate), made_with=self.made_with)

    def scored(self, stage: str, error: float = 0.0) -> "TomographyFit":
        """With its score in its history. `error` is the factor on the errors of the last step."""
        width, weight = self.final_width, self.candidates.weights.sum()
        penalty = float((error * self.estimate.size / width) ** 2 / weight)
        score = Score(stage, self.misses.score(width) - penalty, self.misses.median)
        return replace(self, history=(*self.history, score))


def start_fit(
    candidates: Candidates,
    settings: TomographySettings,
    start: KeptModel | EarthModel | None = None,
    progress: Progress = silent,
) -> TomographyFit:
    """The fit before any iteration. A kept model is continued; None asks for a scan."""
    plan = _plan(BACKGROUND, (0.1, 8), (0.05, 3)) + _plan(ANOMALY, *_NARROWING, (_FINAL_WIDTH, 4))
    if isinstance(start, KeptModel):
        estimate = continued(start, candidates)
        if np.abs(estimate.changes["anomaly"]).max() > _SETTLED:
            plan = _plan(FOCUS if settings.focus else ANOMALY, *_NARROWING, (_FINAL_WIDTH, 4))
    else:
        bare = bare_earth(candidates, settings.knot_spacing)
        estimate = Estimate(on_knots(start or scan_backgrounds(candidates, bare, progress), bare))
    plan += _plan(FOCUS, (_FINAL_WIDTH, 8 * settings.focus))
    damping = settings.damping or max(_LEAST_DAMPING, _DAMPING_PER_NOISE * candidates.noise)
    misses = Misses(candidates, estimate.earth)
    require(
        np.isfinite(misses.errors).mean() > 0.1,
        "The starting model is so fast that the rays of nearly every peak turn back or never leave "
        "the surface. Check its unit, or start from a slower one.",
    )
    return TomographyFit(estimate, misses, plan, damping).scored(START)


def next_iteration(fit: TomographyFit, progress: Progress = silent) -> TomographyFit:
    """The fit after one more step. A stage ends early once the model settles."""
    stage, before = fit.plan[0], fit.estimate
    width, earth = max(stage.width, fit.final_width), before.earth
    rows, anomaly = fit.misses.rows(width), anomaly_prior(earth)
    error = fit.damping * Linearisation(earth, rows, (anomaly,)).largest_singular_value()
    if stage.name == FOCUS:
        anomaly = focused(anomaly, before.changes.get("anomaly", np.zeros(1)))
    prior = trend_prior(earth), *[anomaly] * (stage.name != BACKGROUND)
    near = Linearisation(earth, rows._replace(errors=error * rows.errors), prior, is_iterative=True)
    estimate, misses = _shortened(fit, step_from(before, near, progress), width)
    is_settled = np.abs(estimate.earth.smooth - earth.smooth).max() < _SETTLED
    plan = tuple(later for later in fit.plan[1:] if not (is_settled and later == stage))
    return replace(fit, estimate=estimate, misses=misses, plan=plan).scored(stage.name, error)


def _shortened(fit: TomographyFit, step: Estimate, width: float) -> tuple[Estimate, Misses]:
    """A step, halved until it loses no more score than the prior called for; or else none."""
    least = min(fit.misses.score(width), fit.misses.score(width, step.residuals)) - _SLACK
    for halved in range(_HALVINGS):
        trial = fit.estimate.towards(step, 0.5**halved)
        misses = Misses(fit.candidates, trial.earth)
        if misses.score(width) > least:
            return trial, misses
    return fit.estimate, fit.misses
