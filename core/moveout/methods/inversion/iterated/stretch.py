"""The last iteration's linear problem, on a short line or on one stretch of a long one."""

from typing import NamedTuple

from moveout.base import Array, Sampling
from moveout.earth import Linearisation
from moveout.methods.inversion.iterated.picks import HorizonPicks
from moveout.methods.inversion.iterated.result import IteratedInversion
from moveout.methods.inversion.iterated.uncertainty import linearise
from moveout.methods.inversion.stretch import part_between, require_on_line


class LastIteration(NamedTuple):
    """The problem `near` an `inversion`, posed by the `picks` along `line`.

    `data` are their departures from the starting model, in standard errors. Pick i has the rows
    2i, for its time, and 2i + 1, for its ln slowness.
    """

    inversion: IteratedInversion
    near: Linearisation
    picks: HorizonPicks
    data: Array
    line: Sampling

    @property
    def is_of_stretch(self) -> bool:
        return len(self.inversion.fit.pieces) > 1


def last_iteration(inversion: IteratedInversion, middle: float = 0.0) -> LastIteration:
    """Of a long line, that of the piece at the distance `middle`, or at the strongest anomaly."""
    line = inversion.appraised
    if len(inversion.fit.pieces) > 1:
        require_on_line(middle, line, inversion.unit)
    piece, near = linearise(inversion.fit, inversion.fit.piece_at(middle or inversion.strongest[1]))
    data = (near.rows.residuals + near.predict(piece.estimate.changes)) / near.rows.errors
    if len(inversion.fit.pieces) > 1:
        line = part_between(line, *piece.picks.y[[0, -1]])
    return LastIteration(inversion, near, piece.picks, data, line)
