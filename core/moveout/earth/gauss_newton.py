"""One Gauss–Newton solver for an `EarthModel`, to which each kind of data adds rows.

The prior's covariance is C = S·Sᵀ, where S turns independent unit amounts into changes of the
model. With the Jacobian J and the data's variances R, let A = R^(−½)·J·S. A step then goes to the
amounts Aᵀ(A·Aᵀ + I)⁻¹d, where d is the data's departure from the start, in standard errors. With
few rows that is solved directly. With many, the same amounts are (Aᵀ·A + I)⁻¹Aᵀd, which conjugate
gradients find without forming A.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
import scipy
from scipy import sparse

from moveout.base import Array, Progress, Sampling, silent
from moveout.earth.model import EarthModel

Changes = dict[str, Array]
"""By the name of a model's field, the changes of its unknowns, `[…, y, column]`."""

_ROWS_AT_ONCE, _AMOUNTS_AT_ONCE = 128, 768
_MOST_GRADIENTS = 500
_BUMP_REACH = 2.5
_OUTLIER = 2.5
"""A residual of this many standard errors has its weight halved."""
_MOST_HALVINGS, _WORSE = 3, 1.3
_LONGEST_STEP = 0.4
"""In ln slowness."""


class DataRows(NamedTuple):
    """Data less what a model gives, their standard errors, and the model's `[row, unknown]`."""

    residuals: Array
    errors: Array
    jacobian: sparse.csr_array


class Observations(Protocol):
    """Anything measured that a model predicts. It is quickest with its rows in order of y."""

    def rows(self, earth: EarthModel) -> DataRows:
        """The same number of rows, whatever the model."""


class Variation(NamedTuple):
    """One term of a prior: a change of `scale * (along @ amounts @ down.T)`.

    `along[y, a]` and `down[column, b]` are square roots of correlations, and `scale[y, column]`
    is the standard deviation.
    """

    field: str
    along: Array
    down: Array
    scale: Array | float

    @property
    def size(self) -> int:
        return int(self.along.shape[1] * self.down.shape[1])

    def change(self, amounts: Array) -> Array:
        """The change `[…, y, column]` that `amounts[…, amount]` make."""
        own = amounts.reshape(*amounts.shape[:-1], self.along.shape[1], -1)
        along, down, scale = (np.asarray(part, amounts.dtype) for part in self[1:])
        return np.asarray(scale * (along @ (own @ down.T)))

    def pull(self, pulls: Array, first: int = 0) -> tuple[int, Array]:
        """The adjoint of `change`, for `pulls[row, y, column]` on the nodes from `first` on.

        It gives the first amount that those nodes reach, and `[row, amount]` from there.
        """
        nodes = slice(first, first + pulls.shape[1])
        scale = np.broadcast_to(self.scale, (len(self.along), len(self.down)))[nodes]
        along, down, scale = (
            one.astype(pulls.dtype) for one in (self.along[nodes], self.down, scale)
        )
        reached = np.flatnonzero(along.any(axis=0))
        found = along[:, reached[0] : reached[-1] + 1].T @ (pulls * scale)
        found = found.reshape(-1, len(down)) @ down
        return int(reached[0] * down.shape[1]), found.reshape(len(pulls), -1)


class Shapes(NamedTuple):
    """A term of a prior that is no product of two directions, such as layers that follow dips.

    Each column of `matrix` is the change `[y, column]`, flattened, that one unit amount makes.
    """

    field: str
    matrix: sparse.csr_array
    columns: int

    @property
    def size(self) -> int:
        return int(self.matrix.shape[1])

    def change(self, amounts: Array) -> Array:
        """As `Variation.change`."""
        return np.reshape((self.matrix @ amounts.T).T, (*amounts.shape[:-1], -1, self.columns))

    def pull(self, pulls: Array, first: int = 0) -> tuple[int, Array]:
        """As `Variation.pull`."""
        everywhere = np.zeros((len(pulls), self.matrix.shape[0]))
        at = first * self.columns
        everywhere[:, at : at + pulls[0].size] = pulls.reshape(len(pulls), -1)
        return 0, (self.matrix.T @ everywhere.T).T


Prior = tuple[Variation | Shapes, ...]


def correlated(nodes: Sampling, length: float) -> Array:
    """S`[node, amount]`, such that S·Sᵀ is exp(−½(Δ/`length`)²). The length may be infinite."""
    if math.isinf(length):
        return np.ones((nodes.count, 1))
    centres = np.arange(math.floor(nodes.first / length) - 1, math.ceil(nodes.last / length) + 2)
    apart = nodes.values[:, None] / length - centres
    bumps = np.maximum(np.exp(-(apart**2)) - math.exp(-(_BUMP_REACH**2)), 0)
    return bumps / np.linalg.norm(bumps, axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Linearisation:
    """The problem near the model `earth`: J and R^½ are in `rows`, and C^½ is the `prior`.

    One that `is_iterative` steps by conjugate gradients, which suit many rows or a loose prior.
    """

    earth: EarthModel
    rows: DataRows
    prior: Prior
    is_iterative: bool = False

    @cached_property
    def spans(self) -> list[slice]:
        """The amounts of each term of the prior."""
        return _spans(self.prior)

    @cached_property
    def whitened(self) -> Array:
        """A = R^(−½)·J·C^½, `[row, amount]`, whose singular values are signal over noise."""
        jacobian, width = self.rows.jacobian, self.earth.shape[1]
        whitened = np.zeros((jacobian.shape[0], self.spans[-1].stop), np.float32)
        for start in range(0, len(whitened), _ROWS_AT_ONCE):
            some = slice(start, start + _ROWS_AT_ONCE)
            block = jacobian[some]
            if not block.nnz:
                continue
            first, stop = block.indices.min() // width, block.indices.max() // width + 1
            dense = block[:, first * width : stop * width].toarray()
            dense = dense.reshape(len(dense), -1, width)
            dense /= self.rows.errors[some, None, None].astype(np.float32)
            for one, span in zip(self.prior, self.spans, strict=True):
                reached, found = one.pull(dense[:, :, self.earth.columns[one.field]], first)
                at = span.start + reached
                whitened[some, at : at + found.shape[1]] = found
        return whitened

    def normal(self) -> Array:
        """A·Aᵀ + I. Most amounts reach only the rows near them."""
        whitened = self.whitened
        normal = np.eye(len(whitened))
        for start in range(0, whitened.shape[1], _AMOUNTS_AT_ONCE):
            block = whitened[:, start : start + _AMOUNTS_AT_ONCE]
            if (reached := np.flatnonzero(block.any(axis=1))).size:
                rows = slice(reached[0], reached[-1] + 1)
                block = block[rows].astype(float)
                normal[rows, rows] += block @ block.T
        return normal

    @cached_property
    def _factor(self) -> Array:
        return np.linalg.cholesky(self.normal()).T

    def unexplained(self, data: Array) -> Array:
        """(A·Aᵀ + I)⁻¹·`data[row, …]`: what the best model leaves of them, in standard errors."""
        return np.asarray(scipy.linalg.cho_solve((self._factor, False), data, check_finite=False))

    def amounts(self, data: Array) -> Array:
        """The likeliest amounts `[…, amount]` for `data[row, …]`, given in standard errors."""
        return self.unexplained(data).T.astype(np.float32) @ self.whitened

    @cached_property
    def operator(self) -> "scipy.sparse.linalg.LinearOperator":
        """A, as its products with amounts and with data."""
        jacobian = sparse.diags_array(1 / self.rows.errors) @ self.rows.jacobian
        earth, prior, transposed = self.earth, self.prior, jacobian.T

        def forward(amounts: Array) -> Array:
            return np.asarray(jacobian @ _unknowns(earth, _changes(prior, amounts.ravel())))

        def adjoint(data: Array) -> Array:
            pulls, amounts = (transposed @ data).reshape(1, *earth.shape), np.zeros(shape[1])
            for one, span in zip(prior, self.spans, strict=True):
                reached, (found,) = one.pull(pulls[..., earth.columns[one.field]])
                amounts[span][reached : reached + found.size] = found
            return amounts

        shape = jacobian.shape[0], self.spans[-1].stop
        return scipy.sparse.linalg.LinearOperator(shape, forward, adjoint, dtype=float)

    def largest_singular_value(self) -> float:
        """That of A."""
        normal = self.operator.T @ self.operator
        seeded = np.random.default_rng(0).standard_normal(normal.shape[0])
        found = scipy.sparse.linalg.eigsh(normal, 1, v0=seeded, tol=1e-3, return_eigenvectors=False)
        return math.sqrt(found[0])

    def solve(self, data: Array, progress: Progress = silent) -> Array:
        """As `amounts`, for one set of data."""
        if not self.is_iterative:
            return self.amounts(data).astype(float)
        linalg, operator, size = scipy.sparse.linalg, self.operator, self.spans[-1].stop
        normal = operator.T @ operator + linalg.aslinearoperator(sparse.eye_array(size))
        found, _ = linalg.cg(
            normal, operator.T @ data, rtol=1e-7, maxiter=_MOST_GRADIENTS,
            callback=lambda _: progress(0.5),
        )  # fmt: skip
        return np.asarray(found)

    def changes(self, amounts: Array) -> Changes:
        """C^½ times `amounts[…, amount]`."""
        return _changes(self.prior, amounts)

    def predict(self, changes: Changes) -> Array:
        """J times changes of the model: how the data change, in their own units."""
        return np.asarray(self.rows.jacobian @ _unknowns(self.earth, changes))

    def recover(self, changes: Changes) -> Changes:
        """What the solver gets back of these changes, from data with no noise."""
        return self.changes(self.amounts(self.predict(changes) / self.rows.errors).astype(float))

    def draw(self, count: int) -> tuple[Array, Array]:
        """What is found of random earths from noisy data, and what is missed, as `[draw, amount]`.

        The changes that are missed have the covariance C − C·Jᵀ(J·C·Jᵀ + R)⁻¹J·C. The draws are the
        same at every call.
        """
        random, (rows, size) = np.random.default_rng(0), self.whitened.shape
        truths = random.standard_normal((count, size), np.float32)
        found = self.amounts(self.whitened @ truths.T + random.standard_normal((rows, count)))
        return found, truths - found


@dataclass(frozen=True, eq=False)
class Estimate:
    """A model, as its `changes` from the `start` on which the prior is centred.

    `size` is the length of the amounts that make them, or a bound on it after a shortened step.
    After a step, `residuals` are those that it should leave, and `moved` is the rms change that it
    made to the data, in standard errors. `before` is where it came from, with the residuals there.
    """

    start: EarthModel
    changes: Changes = field(default_factory=dict)
    size: float = 0.0
    residuals: Array | None = None
    moved: float = math.inf
    before: "Estimate | None" = None

    @cached_property
    def earth(self) -> EarthModel:
        return self.start.changed(self.changes)

    def towards(self, other: "Estimate", share: float) -> "Estimate":
        """The estimate that lies this share of the way to another."""
        changes = {
            name: np.add(
                (1 - share) * self.changes.get(name, 0), share * other.changes.get(name, 0)
            )
            for name in self.changes | other.changes
        }
        return Estimate(self.start, changes, (1 - share) * self.size + share * other.size)


def joined_rows(parts: Sequence[DataRows]) -> DataRows:
    """The rows of several kinds of data, in their order."""
    residuals, errors, jacobians = zip(*parts, strict=True)
    jacobian = sparse.vstack(jacobians, "csr") if parts[1:] else jacobians[0]
    return DataRows(np.concatenate(residuals), np.concatenate(errors), jacobian)


def settle(estimate: Estimate, data: Sequence[Observations]) -> tuple[Estimate, DataRows]:
    """The estimate and its rows, with its last step halved for as long as that spoilt the fit."""
    before = estimate.before
    for halvings in range(_MOST_HALVINGS + 1):
        rows = joined_rows([one.rows(estimate.earth) for one in data])
        if not before or before.residuals is None or halvings == _MOST_HALVINGS:
            break
        now, then = (_misfit(one / rows.errors) for one in (rows.residuals, before.residuals))
        if now <= _WORSE * max(then, 1):
            break
        estimate = before.towards(estimate, 0.5)
    return replace(estimate, residuals=rows.residuals, before=None), rows


def doubting_outliers(rows: DataRows, looseness: float = 1.0) -> DataRows:
    """The same rows, with errors `looseness` times as large, and larger still for outliers."""
    errors = looseness * rows.errors
    usual = max(float(np.median(np.abs(rows.residuals / errors))), 1)
    return rows._replace(errors=np.hypot(errors, rows.residuals / (_OUTLIER * usual)))


def step_from(estimate: Estimate, near: Linearisation, progress: Progress = silent) -> Estimate:
    """The Gauss–Newton step from an estimate, given the problem `near` it."""
    residuals, errors, _ = near.rows
    data = (residuals + near.predict(estimate.changes)) / errors
    amounts = near.solve(data, progress)
    changes = near.changes(amounts)
    moves = {
        name: np.subtract(changes.get(name, 0), estimate.changes.get(name, 0))
        for name in changes | estimate.changes
    }
    smooth = np.add(moves.get("trend", 0), moves.get("anomaly", 0))
    logs = (np.abs(one).max() for one in (smooth, moves.get("velocities", 0)))
    share = _LONGEST_STEP / max(*logs, _LONGEST_STEP)
    gained = share * near.predict(moves)
    moved = math.sqrt(np.mean((gained / errors) ** 2))
    found = estimate.towards(
        Estimate(estimate.start, changes, float(np.linalg.norm(amounts))), share
    )
    return replace(found, residuals=residuals - gained, moved=moved, before=estimate)


def gauss_newton_step(
    estimate: Estimate,
    data: Sequence[Observations],
    prior: Prior,
    looseness: float = 1.0,
    progress: Progress = silent,
) -> Estimate:
    """The next estimate. Early steps are safer with errors `looseness` times as large."""
    estimate, rows = settle(estimate, data)
    progress(0.5)
    near = Linearisation(estimate.earth, doubting_outliers(rows, looseness), prior)
    return step_from(estimate, near, progress)


def _spans(prior: Prior) -> list[slice]:
    ends = np.cumsum([one.size for one in prior]).tolist()
    return [slice(end - one.size, end) for one, end in zip(prior, ends, strict=True)]


def _changes(prior: Prior, amounts: Array) -> Changes:
    changes: Changes = {}
    for one, span in zip(prior, _spans(prior), strict=True):
        changes[one.field] = changes.get(one.field, 0) + one.change(amounts[..., span])
    return changes


def _unknowns(earth: EarthModel, changes: Changes) -> Array:
    """Changes of the model's fields, as the one vector that a Jacobian multiplies."""
    unknowns = np.zeros(earth.shape)
    for name, change in changes.items():
        unknowns[:, earth.columns[name]] += change
    return unknowns.ravel()


def _misfit(scaled: Array) -> float:
    """The mean square, with outliers counting for little."""
    return float(_OUTLIER**2 * np.mean(np.log1p((scaled / _OUTLIER) ** 2)))
