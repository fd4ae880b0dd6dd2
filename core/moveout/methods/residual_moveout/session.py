"""A session's residual moveout, the picks made on it, and its rounds of tomography."""

from collections.abc import Iterable
from functools import partial

from moveout.base import Job, job, ready
from moveout.earth import Origin
from moveout.methods.depth_model import (
    ModelSource,
    ModelVersion,
    Velocity,
    in_best_model,
    model_named,
)
from moveout.methods.migration import MigrationSession, migration_plan
from moveout.methods.part import result
from moveout.methods.residual_moveout.gathers import image_gathers
from moveout.methods.residual_moveout.picks import ResidualMoveout, pick_residuals
from moveout.methods.residual_moveout.rounds import Rounds, RoundWatcher, go_round
from moveout.methods.residual_moveout.settings import ResidualPick, ResidualSettings
from moveout.methods.tomography import Tomography, TomographySession, initial_fit, starting_model


class ResidualMoveoutSession(TomographySession, MigrationSession, residuals=ResidualSettings):
    @result
    def residual_moveout(self, velocity: Velocity = None) -> Job[ResidualMoveout]:
        """The image gathers along the line, their picks, and the `flatness` of them all.

        Its `section[distance, depth]`, in metres, is the fraction by which the model is too fast
        above each point. `velocity` is whatever `depth_model` takes.

        >>> found = line.residual_moveout(1900)
        >>> found.plot()
        >>> spectrum = found.spectrum(found.gathers.nearest(800))
        """
        automatic = job(pick_residuals, job(image_gathers, migration_plan(self, velocity)))
        return job(ResidualMoveout.with_edits, automatic, self.work.residuals.edited)

    def set_residuals(
        self, at: float, picks: Iterable[tuple[float, ...]] | None, velocity: Velocity = None
    ) -> None:
        """Replace the picks of the image gather nearest `at`, in metres from the first CMP.

        Each is a depth in metres and the fraction by which the model is too fast. None restores the
        automatic picks. They apply whenever this `velocity` is migrated.

        >>> line.set_residuals(800, [(380, -0.05)], 1900)
        """
        found = self.residual_moveout(velocity)
        given = None if picks is None else [ResidualPick(*map(float, one)) for one in picks]
        edited = found.editing(self.work.residuals.edited, found.gathers.nearest(at), given)
        self.set("residuals", edited=edited)

    @result
    def rounds(self, velocity: Velocity | Tomography = None) -> Job[Rounds]:
        """Rounds of migration, residual picking and tomography, until the gathers get no flatter.

        They start from `velocity`, whatever `depth_model` takes, with any picks edited in it. The
        "tomography" settings apply, and so does their held region. `keep_rounds` keeps the models.

        >>> line.set("residuals", rounds=1)
        >>> rounds = line.rounds(1900)
        >>> rounds.flatness, rounds.tomography.velocity
        """
        return watched_rounds(self, RoundWatcher(), velocity)


def watched_rounds(
    line: ResidualMoveoutSession, watcher: RoundWatcher, velocity: Velocity | Tomography = None
) -> Job[Rounds]:
    """The job of `Session.rounds`. It is the same job, with one cached result, whoever watches."""
    work = line.work
    model: Velocity | Tomography = work.layers.chosen if velocity is None else velocity
    if model is ModelSource.TOMOGRAPHY:
        model = work.catalogue.name_of(work.tomography.kept) or model
    if isinstance(model, Tomography):
        fit, version = ready(model.fit), job(Tomography.as_version, model, line.survey.unit)
        model = model.velocity
    elif (model := model_named(line, model)) is ModelSource.BEST:
        return in_best_model(line, partial(watched_rounds, line, watcher))
    else:
        fit, version = initial_fit(line, model), _version_of_start(line, model)
    start, most = line.residual_moveout.job(model), work.residuals.rounds
    return job(go_round, fit, start, version, work.imaging, most, watcher)


def _version_of_start(line: ResidualMoveoutSession, model: Velocity) -> Job[ModelVersion]:
    if isinstance(model, str) and model in line.work.catalogue.models:
        return ready(line.work.catalogue.models[model])
    origin = Origin("given", f"A copy of {starting_model(line, model).name}, where rounds began.")
    return job(ModelVersion.of_velocity, origin, line.depth_model.job(model))
