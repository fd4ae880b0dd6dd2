"""The jobs behind the Amplitudes page and command. Each reflector is measured on its own."""

from dataclasses import replace

from moveout.base import Job, job
from moveout.base.plots import Picture, pictures
from moveout.earth import Layer
from moveout.methods.amplitudes import (
    WATER_DENSITY,
    AmplitudeSettings,
    Record,
    Wavelet,
    estimate_layers,
    invert_record,
    known_wavelet,
    measure_reflector,
    plan_amplitudes,
    top_down,
)
from moveout.methods.depth_model import ModelSettings
from moveout.methods.migration import MigrationPlan
from moveout_app.shell.state.state import State

_CLIP = 0.999


def plan(state: State) -> Job:
    work = state.work
    model = state.session.depth_model.job()
    return job(plan_amplitudes, state.survey, model, work.imaging, work.processing)


def record(planned: Job | MigrationPlan, shot: int, settings: AmplitudeSettings) -> Job:
    return job(invert_record, planned, shot, not settings.known_velocity)


def record_picture(inverted: Job) -> Job:
    return job(_with_picture, inverted)


def _with_picture(inverted: Record) -> tuple[Record, Picture]:
    return inverted, pictures.amplitude_picture(inverted.image, _CLIP)


def settled(settings: AmplitudeSettings, layers: ModelSettings) -> AmplitudeSettings:
    """With the top layer's density, if they give none of their own."""
    return replace(settings, density=settings.density or (layers.layers or [Layer()])[0].density)


def analysis(planned: Job | MigrationPlan, shots: range, settings: AmplitudeSettings) -> Job:
    """The `Analysis` of at least one reflector."""
    density, wavelet = settings.density or WATER_DENSITY, None
    if settings.known_velocity:
        first = settings.reflectors[top_down(settings.reflectors)[0]]
        recorded = job(measure_reflector, planned, first, shots, Wavelet())
        known = settings.known_velocity, settings.known_density / density
        wavelet = job(known_wavelet, recorded, *known)
    measured = (job(measure_reflector, planned, one, shots, wavelet) for one in settings.reflectors)
    return job(estimate_layers, density, *measured)
