"""The jobs of the Migration page. Each takes the job that makes its velocity model."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from moveout.base import Job, Panel, Progress, job
from moveout.base.plots import Picture, pictures
from moveout.earth import RayPath, rays_to_surface, resampled
from moveout.methods.migration import (
    GatherKind,
    ImageGather,
    Migration,
    ShotImage,
    gained,
    growing_stack,
    image_gather,
    invert_shot,
    plan_migration,
    tables_around,
)
from moveout_app.shell.state.state import State

RAYS = 41
_MODEL_PIXELS = 1500, 600
# Seconds between views of a growing stack, and the most points whose copies are as quick.
_VIEW_EVERY, _QUICK_POINTS = 0.2, 2_000_000


@dataclass(frozen=True, eq=False)
class Stacked:
    image: Panel
    shots: int
    all_shots: int


def plan(state: State, model: Job) -> Job:
    # What bears only on CMP stacks must not outdate an image.
    processing = replace(state.work.processing, stretch=2, supergather=1, steady=False)
    return job(plan_migration, state.survey, model, state.work.imaging, processing)


def stack(migration: Job, show: Callable[[Stacked], None]) -> Job:
    """`show` is called on the worker's thread, with the stack so far."""
    return job(_stack, migration, show)


def whole_stack(migration: Job) -> Job:
    """The same with no one watching. A pane leaves its finished stack in the cache as this."""
    return stack(migration, _unseen)


def _unseen(_so_far: Stacked) -> None:
    """Nobody looks."""


def _stack(migration: Migration, show: Callable[[Stacked], None], progress: Progress) -> Stacked:
    due = 0.0
    for image, shots in growing_stack(migration, progress):
        so_far = Stacked(image, shots, len(migration.shots))
        if time.monotonic() > due and shots < so_far.all_shots:
            show(replace(so_far, image=replace(image, values=image.values.copy())))
            due = time.monotonic() + _VIEW_EVERY * max(image.values.size / _QUICK_POINTS, 1)
    return so_far


def image_picture(image: Panel, agc: float, clip: float) -> Picture:
    return pictures.amplitude_picture(gained(image, agc), clip)


def shot_picture(migration: Job, index: int, is_oblique: bool, agc: float, clip: float) -> Job:
    """A shot's `ShotImage`, and the picture of its β, or else of its β₁."""
    return job(_shot_picture, job(invert_shot, migration, index), is_oblique, agc, clip)


def _shot_picture(
    shot: ShotImage, is_oblique: bool, agc: float, clip: float
) -> tuple[ShotImage, Picture]:
    return shot, image_picture(shot.beta if is_oblique else shot.beta1, agc, clip)


def gather_picture(state: State, migration: Job, kind: GatherKind, agc: float) -> Job:
    """The `ImageGather` at the cursor, and its picture. A stretch of line shares its tables."""
    y, stretch = state.position, max(state.survey.cable, 20 * state.survey.reach)
    first = stretch * math.floor(y / stretch)
    tables = job(tables_around, migration, first, first + stretch)
    gather = job(image_gather, migration, y, kind, tables)
    return job(_gather_picture, gather, agc, state.view.clip)


def _gather_picture(gather: ImageGather, agc: float, clip: float) -> tuple[ImageGather, Picture]:
    return gather, image_picture(gather.panel, agc, clip)


def model_picture(migration: Migration) -> Picture:
    """The velocity under the image."""
    operator = migration.operator
    y, z = (
        np.linspace(axis.first, axis.last, min(axis.count, most))
        for axis, most in zip((operator.y, operator.z), _MODEL_PIXELS, strict=True)
    )
    return pictures.range_picture(resampled(operator.velocity, y, z))


def rays(migration: Migration, y: float, z: float) -> list[RayPath]:
    """To evenly spaced places across the aperture."""
    operator = migration.operator
    places = y + operator.settings.aperture * np.linspace(-1, 1, RAYS)
    depth = max(z, operator.z.step)
    return rays_to_surface(operator.velocity, operator.layout, y, depth, places)
