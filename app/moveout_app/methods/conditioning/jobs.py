"""The job behind each view of one CMP. Each names only what its result depends on."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Axis, Gather, Job, Panel, Quantity, job
from moveout.base.plots import Picture, pictures
from moveout.earth import Mute, Picks, VelocityFunction, nmo
from moveout.files import Survey
from moveout.methods.conditioning.steps import apply_mutes, condition
from moveout.methods.semblance import trial_stacks
from moveout.methods.semblance.hyperbolic import residual_spectrum, semblance, spectrum
from moveout.methods.semblance.settings import Scan
from moveout_app.shell.state.state import State


class Trial(NamedTuple):
    """A picture of velocities as changes to `reference`, or as they are if it is empty."""

    picture: Picture
    reference: VelocityFunction


def _unmuted(state: State) -> Job:
    processing = replace(state.work.processing, top_mute=Mute(), bottom_mute=Mute())
    return job(condition, state.survey, state.cmp, processing)


def _muted(state: State) -> Job:
    return job(apply_mutes, _unmuted(state), state.cmp, state.work.processing)


def _as_traces(traces: Job, state: State) -> Job:
    shown = job(pictures.levelled, traces) if state.is_levelled else traces
    return job(pictures.gather_picture, shown, state.view.clip)


def as_section(panel: Job, state: State) -> Job:
    shown = job(pictures.levelled_panel, panel) if state.is_levelled else panel
    return job(pictures.amplitude_picture, shown, state.view.clip)


def gather(state: State) -> Job:
    return _as_traces(_unmuted(state), state)


def corrected_gather(state: State) -> Job:
    nearby = _picks_reaching(state)
    corrected = job(_correct, _muted(state), nearby, state.cmp, state.work.processing.stretch)
    return _as_traces(corrected, state)


def _picks_reaching(state: State) -> Picks:
    picks = state.work.picks
    cmps = [state.cmp] if state.cmp in picks else picks.neighbours(state.cmp)
    return Picks({cmp: picks[cmp] for cmp in cmps if cmp is not None})


def _correct(gather: Gather, picks: Picks, cmp: int, stretch: float) -> Gather:
    return nmo(gather, picks.at(cmp, gather.time.values), stretch)


def velocity_spectrum(state: State) -> Job:
    compute = _slowness_spectrum if state.view.slowness_axis else spectrum
    panel = job(compute, _muted(state), state.work.scan, state.work.processing.stretch)
    return job(Trial, _as_spectrum(panel, state), VelocityFunction())


def _slowness_spectrum(gather: Gather, scan: Scan, stretch: float) -> Panel:
    slowness = np.linspace(1 / scan.vmax, 1 / scan.vmin, scan.count)
    panel = semblance(
        gather, 1 / slowness, window=scan.window, stretch=stretch, measure=scan.measure
    )
    return replace(panel, across=Axis("Slowness", Quantity.SLOWNESS, slowness))


def _as_spectrum(panel: Job, state: State) -> Job:
    view = state.view
    return job(pictures.spectrum_picture, panel, view.panel_clip, view.normalise, view.contours)


def _sampled(function: VelocityFunction, survey: Survey) -> Array:
    return function.at(survey.time.values)


def residual(state: State) -> Job:
    work, reference = state.work, state.work.picks.interpolated(state.cmp)
    velocities = job(_sampled, reference, state.survey)
    panel = job(residual_spectrum, _muted(state), velocities, work.scan, work.processing.stretch)
    return job(Trial, _as_spectrum(panel, state), reference)


def mini_stacks(state: State) -> Job:
    reference = state.work.picks.interpolated(state.cmp)
    velocities = job(_sampled, reference, state.survey)
    panel = job(
        trial_stacks.mini_stacks, state.survey, state.cmp, state.work.processing, velocities
    )
    return job(Trial, as_section(panel, state), reference)


def constant_velocity_stacks(state: State) -> Job:
    work = state.work
    panel = job(
        trial_stacks.constant_velocity_stacks, state.survey, state.cmp, work.processing, work.scan
    )
    return job(Trial, as_section(panel, state), VelocityFunction())
