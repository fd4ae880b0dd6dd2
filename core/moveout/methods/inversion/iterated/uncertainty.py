"""What the last linearisation says of a model: its error bars, and whether it has settled."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, Progress, silent
from moveout.earth import Changes, Linearisation, Variation, doubting_outliers, settle, step_from
from moveout.methods.inversion.iterated.fit import LineFit, Piece

_DRAWS = 200
"""They give a standard deviation to 5 %."""
_SMOOTHING = 1 / 8
"""Of the cable's span."""


class Errors(NamedTuple):
    """Standard deviations: of `depths[y, interface]`, and of ln `slowness[y, z]` and its `anomaly`.

    `shapes` are like `depths`, without the shift that an unknown mean surface delay gives them all.
    `learnt[y, z]` is the share of the anomaly's prior variance that the picks took away.
    `unsettled[y]` is how far one more step would move the interfaces, in standard deviations.
    `shifts[y, interface]` is how much ln slowness a horizon's picks have over what the other
    horizons predict, and `shift_errors` is the standard deviation of that.
    """

    depths: Array
    slowness: Array
    anomaly: Array
    learnt: Array
    unsettled: Array
    shifts: Array
    shift_errors: Array
    shapes: Array


@dataclass(frozen=True, eq=False)
class AppraisedFit:
    """A fit whose residuals were traced in its last model, with that model's errors."""

    fit: LineFit
    errors: Errors


def linearise(fit: LineFit, piece: Piece) -> tuple[Piece, Linearisation]:
    """The piece with its true residuals, and the problem near its model."""
    estimate, rows = settle(piece.estimate, piece.data)
    piece = replace(piece, estimate=estimate)
    return piece, Linearisation(estimate.earth, doubting_outliers(rows), fit.prior(piece))


def retraced(fit: LineFit, progress: Progress = silent) -> LineFit:
    """The same fit, with the residuals of rays in place of those that its last step foresaw."""

    def trace(piece: Piece, progress: Progress) -> Piece:
        return replace(piece, estimate=settle(piece.estimate, piece.data)[0])

    return replace(fit, pieces=tuple(fit.map(trace, progress)))


def appraise(fit: LineFit, progress: Progress = silent) -> AppraisedFit:
    pieces, errors = zip(*fit.map(partial(_appraise_piece, fit), progress), strict=True)
    blended = Errors(*(fit.blend(one) for one in zip(*errors, strict=True)))
    return AppraisedFit(replace(fit, pieces=pieces), blended)


def _appraise_piece(fit: LineFit, piece: Piece, progress: Progress) -> tuple[Piece, Errors]:
    piece, near = linearise(fit, piece)
    progress(0.5)
    earth, (residuals, errors, _) = near.earth, near.rows
    found, missed = near.draw(_DRAWS)
    draws = near.changes(missed)
    layers = (earth.tops(earth.y.values)[..., None] <= earth.z.values).sum(axis=1)
    total = np.take_along_axis(draws["velocities"], layers[None], axis=2)
    total += draws["trend"] + draws["anomaly"]
    depths = _rms(draws["interfaces"])
    terms = [one for one in near.prior if isinstance(one, Variation) and one.field == "anomaly"]
    before = np.sum(np.broadcast_arrays(*(np.square(one.scale) for one in terms)), axis=0)
    learnt, anomaly, slowness = _without_mottling(
        near.changes(found)["anomaly"],
        draws["anomaly"],
        total,
        before,
        fit.scales.span / earth.y.step,
    )
    # Picks that the model misses by more than their errors had larger errors than were thought.
    squares = np.mean((piece.pick_residuals / piece.picks.errors) ** 2, axis=1)
    nearness = 1 / (1 + (2 * (earth.y.values[:, None] - piece.picks.y) / fit.scales.span) ** 4)
    excess = np.sqrt(np.maximum(nearness @ squares / nearness.sum(axis=1), 1))[:, None]

    moves = step_from(piece.estimate, near).earth.interfaces - earth.interfaces
    unsettled = _rms((piece.is_picked * moves / depths).T)

    count = earth.interfaces.shape[1]
    raised = np.zeros((errors.size, count))
    slownesses = slice(1, piece.picks.errors.size, 2)
    is_own = piece.picks.interfaces[:, None] == np.arange(count)
    raised[slownesses] = is_own / errors[slownesses, None]
    left = near.unexplained(raised)
    weights = np.maximum(np.sum(raised * left, axis=0), 1e-6)
    shifts = (residuals + near.predict(piece.estimate.changes)) / errors @ left / weights
    along = np.ones((earth.y.count, 1))
    return piece, Errors(
        excess * depths, excess * slowness, excess * anomaly, learnt, unsettled,
        along * shifts, along / np.sqrt(weights), excess * _rms(_beyond_mean_delay(draws)),
    )  # fmt: skip


def _without_mottling(
    found: Array, missed: Array, total: Array, before: Array | float, span: float
) -> tuple[Array, Array, Array]:
    """The share learnt, and the errors of the anomaly and of the slowness, from `[draw, y, z]`.

    So few draws leave each variance 10 % uncertain, in patches. But the variances of what is found
    and missed add up to that `before`, so only their ratio is needed; and that varies over a
    cable's `span`, in nodes, so it can be smoothed along the line.
    """
    found, missed, total = (
        ndimage.gaussian_filter1d(_rms(one) ** 2, _SMOOTHING * span, axis=0, mode="nearest")
        for one in (found, missed, total)
    )
    correction = before / (found + missed)
    return found / (found + missed), np.sqrt(correction * missed), np.sqrt(correction * total)


def _beyond_mean_delay(draws: Changes) -> Array:
    """The interfaces of each draw, less what follows from its mean surface delay."""
    interfaces = draws["interfaces"]
    if "delays" not in draws:
        return interfaces
    means = draws["delays"].mean(axis=(1, 2))
    return np.asarray(
        interfaces - np.multiply.outer(means, np.tensordot(means, interfaces, 1)) / (means @ means)
    )


def _rms(values: Array) -> Array:
    return np.asarray(np.sqrt(np.mean(np.square(values), axis=0)), float)
