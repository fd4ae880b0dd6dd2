"""Bringing wells into a model of the picks, and saying where the two disagree."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from moveout.base import DELAY, LENGTH, Array, Noted, Progress, counted, silent
from moveout.earth import Linearisation, doubting_outliers, settle, step_from
from moveout.files import listed
from moveout.methods.inversion.iterated.fit import LineFit, Piece
from moveout.methods.inversion.iterated.reasons import Reason, Verdict
from moveout.methods.inversion.iterated.ties import WellTies
from moveout.methods.wells import Borehole

TIE_STEPS = 3
"""The iterations that follow the one in which the wells join."""
_SURPRISE = 3.5, 6.0
"""In standard deviations, the limits for a caution and for a failure."""


def tie(fit: LineFit, holes: Sequence[Borehole], progress: Progress = silent) -> LineFit:
    """The next iteration, in which each well joins every piece of the line that reaches it."""
    ties = [one for one in _ties(fit, holes) if one.errors.size]

    def step(piece: Piece, progress: Progress) -> Piece:
        y = piece.estimate.start.y
        own = tuple(one for one in ties if y.first <= one.hole.y <= y.last)
        if not own:
            return piece
        estimate, of_picks = settle(piece.estimate, [piece.picks])
        piece = replace(piece, ties=own)
        estimate, rows = settle(estimate, piece.data)
        # No row of a well is an outlier yet: the model has not been asked to fit it.
        errors = np.append(doubting_outliers(of_picks).errors, rows.errors[of_picks.errors.size :])
        near = Linearisation(estimate.earth, rows._replace(errors=errors), fit.prior(piece))
        progress(0.5)
        surprises = _surprises(near, [one.errors.size for one in own])
        return replace(piece, estimate=step_from(estimate, near), surprises=surprises)

    return replace(fit, pieces=tuple(fit.map(step, progress)), iteration=fit.iteration + 1)


def _ties(fit: LineFit, holes: Sequence[Borehole]) -> list[WellTies]:
    names = [one.horizon.name for one in fit.horizons]
    return [WellTies.of(one, names, fit.scales, fit.earth.z.last) for one in holes]


def _surprises(near: Linearisation, counts: list[int]) -> tuple[Array, ...]:
    """For each well `[row, 2]`: what the picks' model misses, and the deviation expected of that.

    The wells' rows come last. Their block of (A·Aᵀ + I)⁻¹ is the inverse of their covariance,
    given the picks.
    """
    count, (misses, errors, _) = sum(counts), near.rows
    chosen = np.eye(errors.size, count, count - errors.size)
    variances = np.diag(np.linalg.inv(near.unexplained(chosen)[-count:]))
    found = np.column_stack([misses[-count:], errors[-count:] * np.sqrt(variances)])
    return tuple(np.split(found, np.cumsum(counts)[:-1]))


def well_reasons(fit: LineFit) -> Iterator[Reason]:
    """Each well that the picks do not predict, or that the model cannot fit with them."""
    for ties in dict.fromkeys(one for piece in fit.pieces for one in piece.ties):
        piece = fit.piece_at(ties.hole.y)
        before, expected = piece.surprises[piece.ties.index(ties)].T
        misses = np.array([before, ties.rows(fit.earth).residuals])
        scores = np.abs(misses) / [expected, ties.errors]
        # A wrong time zero alone is outvoted by the other rows, and fails no model.
        weighed = np.where(ties.is_mean, np.minimum(scores, _SURPRISE[1]), scores)
        stage, row = map(int, np.unravel_index(weighed.argmax(), weighed.shape))
        if weighed[stage, row] > _SURPRISE[0]:
            level: Verdict = "fail" if weighed[stage, row] > _SURPRISE[1] else "caution"
            horizon, what, advice = _described(fit, ties, row, float(misses[stage, row]))
            cmp = fit.survey.nearest_cmp(ties.hole.well.cmp)
            subject = "the model still puts" if stage else "the picks alone put"
            text = (
                f"Well {ties.hole.well.name}, CMP {cmp}: {subject} {what}, which is "
                f"{scores[stage, row]:.0f} standard deviations. Check {advice}."
            )
            yield Reason(level, "well", horizon, (cmp, cmp), text)


def _described(fit: LineFit, ties: WellTies, row: int, miss: float) -> tuple[str, str, str]:
    """A row's horizon, what is amiss with it, and what may be the cause."""
    show, names = fit.survey.unit.show, [one.horizon.name for one in fit.horizons]
    if row < ties.tops.size:
        horizon, side = names[ties.interfaces[row]], "above" if miss > 0 else "below"
        what = f"{horizon} {show(abs(miss), LENGTH)} {side} the top {ties.names[row]}"
        return horizon, what, "that they are one bed, the well's unit and reference, and anisotropy"
    amiss = f"{show(abs(miss), DELAY)} too {'early' if miss > 0 else 'late'}"
    if ties.is_mean[row]:
        advice = "their time zero, and whether the weathering was taken out of them"
        return names[0], f"all the check-shots {amiss}", advice
    depth = ties.levels[row - ties.tops.size]
    nearest = np.abs(fit.earth.tops(ties.hole.y) - depth).argmin()
    what = f"the check-shot at {show(ties.hole.own_depth(depth), LENGTH)} {amiss}"
    advice = "whether the times are one-way or two-way, the depths' unit, and anisotropy"
    return names[nearest], what, advice


def noting_ties(fit: LineFit, holes: Sequence[Borehole]) -> Noted[LineFit]:
    """The same fit, with a note on what each well gave to it."""
    notes = []
    for ties in _ties(fit, holes):
        well = ties.hole.well
        used = [counted(ties.tops.size, "top")] * bool(ties.tops.size)
        used += [counted(ties.levels.size, "check-shot level")] * (
            ties.errors.size > ties.tops.size
        )
        notes.append(f"The model is tied to {' and '.join(used) or 'nothing'} of well {well.name}.")
        if loose := [one.name for one in well.tops if one.name not in ties.names]:
            notes.append(f"These tops of {well.name} are tied to no horizon: {listed(loose)}.")
    return Noted(fit, tuple(notes))
