"""Maximising the beam stacks' energy along the rays, one Gauss–Newton iteration at a time.

A peak of semblance S that its rays miss by r scores S²/(1 + (r/σ)²), so that a peak which the model
does not come near has no effect. σ shrinks as the model improves. Misses are measured in offset,
since the same score in time rewards false models whose curves linger in the data.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy
from scipy import sparse

from moveout.base import Array, Panel, Progress, require, silent
from moveout.earth import Intersections, KeptModel, SmoothModel, intersect, miss_derivatives
from moveout.methods.tomography.candidates import Candidates
from moveout.methods.tomography.knots import knots_for
from moveout.methods.tomography.prior import Prior
from moveout.methods.tomography.settings import TomographySettings
from moveout.methods.tomography.starts import on_knots, scan_backgrounds

_LEAST_DAMPING, _DAMPING_PER_NOISE = 0.045, 2.5
"""Less damping than this invents bodies along a lone reflector, however clean its peaks are."""
_FINAL_WIDTH = 0.02
"""σ at the end, as the error in p_h that makes such a miss, over the beams' resolution."""
_NOISE_WIDTHS = 4
"""On noisy data σ stays this many times the peaks' own error."""
_LONGEST_STEP, _SETTLED, _HALVINGS = 0.2, 0.002, 4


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
    """A tomography between two iterations. `penalty` weighs the unknowns against the errors.

    `made_with` is the checksum of the settings that it was started with, if they are known.
    """

    candidates: Candidates
    prior: Prior
    unknowns: Array
    plan: tuple[Stage, ...]
    damping: float
    penalty: float = 0.0
    history: tuple[Score, ...] = ()
    made_with: int | None = None

    @property
    def is_finished(self) -> bool:
        return not self.plan

    @property
    def final_width(self) -> float:
        """σ in the last iterations."""
        return max(_FINAL_WIDTH, _NOISE_WIDTHS * self.candidates.noise)

    @cached_property
    def model(self) -> SmoothModel:
        return self.prior.model(self.unknowns)

    @cached_property
    def intersections(self) -> Intersections:
        return intersect(self.model.spline, self.candidates.beams)

    @cached_property
    def errors(self) -> Array:
        """The misses in the unit of σ. That of a lost ray is infinite."""
        errors = (
            self.intersections.miss
            / self.candidates.sensitivities
            / self.candidates.search.resolution
        )
        return np.where(np.isnan(errors), np.inf, errors)

    def nearness(self, width: float) -> Array:
        return 1 / (1 + (self.errors / width) ** 2)

    def objective(self, width: float) -> float:
        weights, size = self.candidates.weights, self.unknowns @ self.unknowns
        return (
            float(weights @ self.nearness(width) - self.penalty * size / width**2) / weights.sum()
        )

    def scored(self, stage: str) -> "TomographyFit":
        # A lost ray counts as missing by its whole offset.
        misses = np.where(
            np.isnan(self.intersections.miss),
            2 * self.candidates.table[:, 2],
            self.intersections.miss,
        )
        miss = self.candidates.quantile(np.abs(misses), 0.5)
        score = Score(stage, self.objective(self.final_width), miss)
        scored = replace(self, history=(*self.history, score))
        vars(scored).update(model=self.model, intersections=self.intersections)
        return scored


def start_fit(
    candidates: Candidates,
    settings: TomographySettings,
    start: KeptModel | Panel | None = None,
    progress: Progress = silent,
) -> TomographyFit:
    """The fit before any iteration. A kept model is continued; None asks for a scan."""
    plan = _plan(BACKGROUND, (0.1, 8), (0.05, 3)) + _plan(ANOMALY, *_NARROWING, (_FINAL_WIDTH, 4))
    if isinstance(start, KeptModel):
        model = SmoothModel.restored(start)
        prior = Prior(model.start)
        unknowns = prior.unknowns_of(model)
        if np.abs(prior.anomaly(unknowns)).max() > _SETTLED:
            plan = _plan(FOCUS if settings.focus else ANOMALY, *_NARROWING, (_FINAL_WIDTH, 4))
    else:
        y, z = knots_for(candidates, settings.knot_spacing)
        if start is None:
            prior = Prior(scan_backgrounds(candidates, y, z, progress))
        else:
            prior = Prior(on_knots(start, y, z))
        unknowns = np.zeros(prior.size)
    plan += _plan(FOCUS, (_FINAL_WIDTH, 8 * settings.focus))
    damping = settings.damping or max(_LEAST_DAMPING, _DAMPING_PER_NOISE * candidates.noise)
    fit = TomographyFit(candidates, prior, unknowns, plan, damping)
    require(
        np.isfinite(fit.errors).mean() > 0.1,
        "The starting model is so fast that the rays of nearly every peak turn back or never leave "
        "the surface. Check its unit, or start from a slower one.",
    )
    return fit.scored(START)


def next_iteration(fit: TomographyFit, progress: Progress = silent) -> TomographyFit:
    """The fit after one more step, which is halved until it raises the objective.

    A stage ends early once the model settles.
    """
    stage, candidates = fit.plan[0], fit.candidates
    width = max(stage.width, fit.final_width)
    roots = np.sqrt(candidates.weights) * fit.nearness(width)
    errors = np.where(roots > 0, fit.errors, 0) * roots
    # Rows are then weighted errors, and columns logarithms of velocity.
    rows = sparse.diags_array(roots / candidates.sensitivities / candidates.search.resolution)
    columns = sparse.diags_array(fit.model.spline.coefficients.ravel())
    derivatives = miss_derivatives(fit.model.spline, candidates.beams, fit.intersections.z)
    derivatives = rows @ derivatives @ columns

    prior, unknowns = fit.prior, fit.unknowns
    if stage.name == FOCUS:
        prior, unknowns = prior.focused_on(unknowns)
    penalty = fit.damping**2 * _largest_eigenvalue(derivatives, Prior(prior.mean))
    is_free = np.arange(prior.size) < (
        prior.profile_size if stage.name == BACKGROUND else prior.size
    )
    step = _solve(derivatives, errors, prior, unknowns, penalty, is_free, progress)
    change = float(np.abs(prior.forward(step)).max())
    step *= _LONGEST_STEP / max(change, _LONGEST_STEP)

    best = before = replace(fit, prior=prior, unknowns=unknowns, penalty=penalty)
    for halved in range(_HALVINGS):
        trial = replace(before, unknowns=unknowns + step / 2**halved)
        if trial.objective(width) > before.objective(width):
            best = trial
            break
    is_settled = best is before or change < _SETTLED
    plan = tuple(later for later in fit.plan[1:] if not (is_settled and later == stage))
    return replace(best, plan=plan).scored(stage.name)


def _largest_eigenvalue(derivatives: sparse.csr_array, prior: Prior) -> float:
    """That of the anomaly's normal equations."""
    is_anomaly, transposed = np.arange(prior.size) >= prior.profile_size, derivatives.T

    def normal(unknowns: Array) -> Array:
        changes = derivatives @ prior.forward(unknowns * is_anomaly)
        return is_anomaly * prior.adjoint(transposed @ changes)

    linalg, seeded = scipy.sparse.linalg, np.random.default_rng(0).standard_normal(prior.size)
    operator = linalg.LinearOperator((prior.size, prior.size), normal, dtype=float)
    return float(linalg.eigsh(operator, 1, v0=seeded, tol=1e-3, return_eigenvectors=False)[0])


def _solve(
    derivatives: sparse.csr_array,
    errors: Array,
    prior: Prior,
    unknowns: Array,
    penalty: float,
    is_free: Array,
    progress: Progress,
) -> Array:
    """The step of the free unknowns that minimises the linearised errors and the penalty."""
    transposed = derivatives.T

    def normal(step: Array) -> Array:
        progress(0.5)
        changes = derivatives @ prior.forward(step * is_free)
        return is_free * prior.adjoint(transposed @ changes) + penalty * step

    downhill = -(prior.adjoint(transposed @ errors) + penalty * unknowns) * is_free
    operator = scipy.sparse.linalg.LinearOperator((prior.size, prior.size), normal, dtype=float)
    return scipy.sparse.linalg.cg(operator, downhill, rtol=1e-6, maxiter=300)[0]
