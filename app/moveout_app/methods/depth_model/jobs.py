"""The jobs that make a velocity model in depth, from whichever source."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from moveout.base import Job, Panel, job
from moveout.earth import Picks, model_from_picks
from moveout.files import Survey, layered_velocity, read_depth_model
from moveout.methods.depth_model import ModelSource
from moveout.methods.inversion import Inversion
from moveout.methods.picking import stacking_picks
from moveout_app.methods.stacking import jobs as recipes
from moveout_app.methods.tomography.jobs import kept_velocity
from moveout_app.shell.state.state import State

_CABLES_SMOOTHED = 0.25
"""Stacking velocities say little about what is narrower than their cable."""


def missing(state: State, source: ModelSource) -> str:
    """What the user must do before `source` gives a model; nothing if it is ready."""
    work = state.work
    match source:
        case ModelSource.ANOMALY if not work.horizons:
            return "There is no Δw_in model yet. Follow some reflectors on the Horizons page."
        case ModelSource.TOMOGRAPHY if kept_velocity(state) is None:
            return "There is no tomographic model yet. Run one on the Invert > Tomography page."
        case ModelSource.FILE if not work.layers.file:
            return "No model file is chosen. Open one on the Image > Velocity page."
        case ModelSource.LAYERS if not work.layers.layers:
            return "There are no layers yet. Draw some on the Image > Velocity page."
    return ""


def velocity_model(state: State, source: ModelSource) -> Job:
    """The velocity `Panel` from a source for which nothing is `missing`."""
    match source:
        case ModelSource.ANOMALY:
            return job(_total_velocity, recipes.inversion(state))
        case ModelSource.TOMOGRAPHY:
            kept = kept_velocity(state)
            assert kept, "The tomography has no model."
            return kept
        case ModelSource.FILE:
            return job(_without_notes, model_file(state.work.layers.file, state.survey))
        case ModelSource.LAYERS:
            return job(layered_velocity, state.work.layers.layers, state.survey)
    return job(dix_model, state.survey, stacking_picks(state.session))


def background(state: State) -> Job:
    """A velocity that changes only with depth: the inversion's, or else the chosen model's mean."""
    if state.work.horizons:
        return job(_without_anomaly, recipes.inversion(state))
    return job(_averaged, velocity_model(state, state.work.layers.source))


def _without_anomaly(inversion: Inversion) -> Panel:
    return replace(inversion, model=0 * inversion.model).velocity


def _averaged(velocity: Panel) -> Panel:
    slowness = np.mean(1 / velocity.values, axis=0)
    return replace(velocity, values=np.broadcast_to(1 / slowness, velocity.values.shape))


def dix_model(survey: Survey, picks: Picks) -> Panel:
    smoothing = _CABLES_SMOOTHED * survey.cable
    return model_from_picks(picks, survey.cmps, survey.positions, survey.time.last, smoothing)


def model_file(path: str, survey: Survey) -> Job:
    """The file's velocity and notes. The job changes when the file does."""
    try:
        stamp = Path(path).stat().st_mtime_ns
    except (OSError, ValueError):
        stamp = 0
    return job(_read, path, survey, stamp)


def _read(path: str, survey: Survey, _stamp: int) -> tuple[Panel, tuple[str, ...]]:
    return read_depth_model(path, survey)


def _without_notes(found: tuple[Panel, tuple[str, ...]]) -> Panel:
    return found[0]


def _total_velocity(inversion: Inversion) -> Panel:
    return inversion.velocity
