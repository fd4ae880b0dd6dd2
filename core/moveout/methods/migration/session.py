"""A session's depth image, and the images of one shot and of one place before the stack."""

import math
from dataclasses import replace
from typing import Literal

from moveout.base import Job, MoveoutError, Panel, Quantity, job, one_of, refusal, require
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.depth_model import DepthModelSession, Velocity, earth_model
from moveout.methods.migration.gathers import GatherKind, ImageGather, image_gather, tables_around
from moveout.methods.migration.line import (
    MigrationPlan,
    StackWatcher,
    invert_shot,
    plan_migration,
    stack_shots,
)
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.migration.shot import ShotImage
from moveout.methods.part import result

_GAINED = "The traces were gained, so amplitudes are not reflection coefficients."


class MigrationSession(DepthModelSession, imaging=ImagingSettings):
    @result
    def migrate(self, velocity: Velocity = None) -> Job[Panel]:
        """The prestack depth image `[distance, depth]`, in metres: the sum of every shot's β.

        `velocity` is whatever `depth_model` takes. By default it is the chosen model, which at
        first is Dix's from the picks. The grid, aperture and band are the "imaging" settings.

        >>> line.set("imaging", depth=900, aperture=400)
        >>> line.migrate().plot()
        >>> slower = line.migrate(1900)
        """
        return watched_stack(migration_plan(self, velocity), StackWatcher())

    @result
    def shot_image(self, velocity: Velocity = None, *, at: float | None = None) -> Job[ShotImage]:
        """One shot's true-amplitude images `beta` and `beta1`, `[distance, depth]` in metres.

        The shot is the nearest to `at`, in metres from the first CMP, or else one over the middle
        of the line. `velocity` is whatever `depth_model` takes.

        >>> line.shot_image(at=600).beta1.plot()
        """
        plan = migration_plan(self, velocity)
        return job(invert_shot, plan, job(_shot_on_line, plan, at))

    @result
    def image_gather(
        self,
        velocity: Velocity = None,
        *,
        at: float | None = None,
        by: Literal["offset", "shot"] | GatherKind = "offset",
    ) -> Job[ImageGather]:
        """One column of the depth image before the stack: its `panel[trace, depth]` and `flatness`.

        It lies `at` metres from the first CMP, or else mid-line, and has a trace for each class of
        offset or each shot. Flatness is 1 if `velocity`, whatever `depth_model` takes, is right.

        >>> line.image_gather(at=800).plot()
        >>> flatness = [line.image_gather(trial).flatness for trial in (1900, 2000, 2100)]
        """
        plan = migration_plan(self, velocity)
        try:
            y, kind = _place_on_line(self.survey, at), one_of(GatherKind, by, "kind of gather")
            tables = job(tables_around, plan, *_stretch_round(self.survey, y))
        except MoveoutError as error:
            # The plan goes first, since it says best why a file holds no line.
            return job(image_gather, plan, refusal(str(error)))
        return job(image_gather, plan, y, kind, tables)


def migration_plan(line: MigrationSession, velocity: Velocity = None) -> Job[MigrationPlan]:
    """The line's shots and the operator that migrates them, with every automatic value found."""
    model, processing = earth_model(line, velocity), shot_processing(line.work.processing)
    plan = job(plan_migration, line.survey, model, line.work.imaging, processing)
    return plan.noting(
        _GAINED * bool(processing.agc or processing.time_power or processing.balance)
    )


def watched_stack(plan: Job[MigrationPlan], watcher: StackWatcher) -> Job[Panel]:
    """The job of `Session.migrate`. It is the same job, with one cached result, whoever watches."""
    return job(stack_shots, plan, watcher)


def shot_processing(processing: Processing) -> Processing:
    """The processing without what bears only on CMP stacks, which must not outdate an image."""
    return replace(processing, stretch=2, supergather=1, steady=False)


def _shot_on_line(plan: MigrationPlan, at: float | None) -> int:
    if at is not None:
        first, last, cable = plan.shots[0].source, plan.shots[-1].source, plan.survey.cable
        _require_within(plan.survey, at, first - cable, last + cable)
    return plan.nearest_shot(at)


def _place_on_line(survey: Survey, at: float | None) -> float:
    if at is None:
        return float(survey.position_of(survey.middle_cmp))
    require_on_line(survey, at)
    return float(at)


def require_on_line(survey: Survey, y: float) -> None:
    """Refuse a distance that lies beyond the first CMP or the last."""
    _require_within(survey, y, -survey.reach, survey.positions[-1] + survey.reach)


def _require_within(survey: Survey, y: float, first: float, last: float) -> None:
    given, length = (survey.unit.show(one, Quantity.LENGTH) for one in (y, survey.positions[-1]))
    require(
        first <= y <= last,
        f"{given} is off {survey.name}, whose CMPs lie from 0 to {length}. Measure from the "
        "first CMP.",
    )


def _stretch_round(survey: Survey, y: float) -> tuple[float, float]:
    """The stretch of line whose gathers share their tables, so that a drag along it is quick."""
    length = max(survey.cable, 20 * survey.reach)
    first = length * math.floor(y / length)
    return first, first + length
