"""Rounds of migration, residual picking and tomography, for as long as the gathers get flatter."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from moveout.base import Progress, Unit, counted, part, require, silent
from moveout.methods.depth_model import ModelVersion
from moveout.methods.migration import ImagingSettings, plan_migration
from moveout.methods.residual_moveout.gathers import image_gathers
from moveout.methods.residual_moveout.peaks import residual_peaks
from moveout.methods.residual_moveout.picks import ResidualMoveout, pick_residuals
from moveout.methods.tomography import Tomography, TomographyFit, refit

_FEWEST_PEAKS = 30
_SOLVING, _MIGRATING = 0.6, 0.95


class Round(NamedTuple):
    """A round's `tomography`, and the `flatness` of the line migrated in it."""

    tomography: Tomography
    flatness: float


@dataclass(frozen=True)
class RoundWatcher:
    """`show(rounds)` gets them after each one. It plays no part in a job's key."""

    show: Callable[["Rounds"], None] | None = field(default=None, compare=False)


@dataclass(frozen=True, eq=False, repr=False)
class Rounds:
    """The residual moveout of the model at the `start`, and the `rounds` that followed.

    `best` is the number of the round with the flattest gathers, or 0 if the start's are flatter.
    """

    start: ResidualMoveout
    start_version: ModelVersion
    rounds: tuple[Round, ...] = ()

    def __repr__(self) -> str:
        return f"<Rounds. {self.describe()}>"

    @property
    def flatness(self) -> list[float]:
        """That of the start, and then of each round."""
        return [self.start.flatness, *(one.flatness for one in self.rounds)]

    @property
    def best(self) -> int:
        return int(np.argmax(self.flatness))

    @property
    def tomography(self) -> Tomography:
        """That of the round with the flattest gathers."""
        return max(self.rounds, key=lambda one: one.flatness).tomography

    def describe(self) -> str:
        first, *later = (f"{one:.3f}" for one in self.flatness)
        outcome = f"Round {self.best} is" if self.best else "The start is"
        return (
            f"Flatness {first} at the start, and {', '.join(later)} after "
            f"{counted(len(later), 'round')} of residual moveout. {outcome} the flattest."
        )

    def versions(self, unit: Unit) -> list[ModelVersion]:
        """The start and each round, as the catalogue keeps them."""
        models = self.start_version, *(one.tomography.as_version(unit) for one in self.rounds)
        return [
            replace(one, flatness=flat) for one, flat in zip(models, self.flatness, strict=True)
        ]


def go_round(
    fit: TomographyFit,
    start: ResidualMoveout,
    start_version: ModelVersion,
    imaging: ImagingSettings,
    most: int,
    watcher: RoundWatcher,
    progress: Progress = silent,
) -> Rounds:
    """Fit the residual picks along with the beam peaks of `fit`, and migrate and pick again.

    The gathers that were edited at the `start` keep those picks through every round.
    """
    beams, plan = fit.candidates, start.gathers.plan
    by_hand, edited = residual_peaks(start, start.by_hand, beams), start.gathers.y[[*start.by_hand]]
    rounds, found, model = Rounds(start, start_version), start, Tomography(fit)
    for number in range(1, most + 1):
        share = part(progress, (number - 1) / most, number / most)
        automatic = {*range(len(found.picks))} - {found.gathers.nearest(y) for y in edited}
        peaks = np.vstack([by_hand, residual_peaks(found, sorted(automatic), beams)])
        if number > 1 and len(peaks) < _FEWEST_PEAKS:
            break
        require(
            len(peaks) >= _FEWEST_PEAKS,
            "Too few events stand out on the image gathers to update the model. Start from a "
            "better one, change the processing, or pick some by hand.",
        )
        both = replace(beams, table=np.vstack([beams.table, peaks]))
        model = refit(model, both, part(share, 0, _SOLVING))
        plan = plan_migration(plan.survey, model.earth, imaging, plan.processing)
        gathers = image_gathers(plan, part(share, _SOLVING, _MIGRATING))
        found = pick_residuals(gathers, part(share, _MIGRATING, 1))
        provenance = fit.provenance._replace(rounds=number, flatness=gathers.flatness)
        model = Tomography(replace(model.fit, provenance=provenance))
        rounds = replace(rounds, rounds=(*rounds.rounds, Round(model, found.flatness)))
        if watcher.show:
            watcher.show(rounds)
        if rounds.best < number:
            break
    progress(1.0)
    return rounds
