"""The job behind each view. A job names only what its result depends on, so the rest is reused."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout.data.arrays import Array
from moveout.data.gather import Gather
from moveout.data.horizon import Horizon
from moveout.data.inversion_settings import InversionSettings
from moveout.data.mute import Mute
from moveout.data.panel import Axis, Panel
from moveout.data.progress import Progress
from moveout.data.settings import Processing, Scan
from moveout.data.units import Quantity
from moveout.data.velocity import Picks, VelocityFunction
from moveout.data.work import Work
from moveout.inversion.problem import Problem, pose_problem
from moveout.inversion.result import Inversion, solve
from moveout.inversion.svd import decompose
from moveout.io.browse import Domain, Sorting, sort_traces
from moveout.io.survey import Survey
from moveout.picking.horizons import horizon_spectrum, stacking_picks
from moveout.processing.nmo import nmo
from moveout.processing.prepare import apply_gain, apply_mutes, condition
from moveout.processing.stack import Stack, restack, velocity_section
from moveout.spectra import trial_stacks
from moveout.spectra.hyperbolic import residual_spectrum, semblance, spectrum
from moveout_app.state.state import State
from moveout_app.workers import pictures
from moveout_app.workers.jobs import Job, job
from moveout_app.workers.pictures import Picture


class Trial(NamedTuple):
    """A picture of velocities as changes to `reference`, or as they are if it is empty."""

    picture: Picture
    reference: VelocityFunction


def _unmuted(state: State) -> Job:
    processing = replace(state.work.processing, top_mute=Mute(), bottom_mute=Mute())
    return job(condition, state.survey, state.cmp, processing)


def _muted(state: State) -> Job:
    return job(apply_mutes, _unmuted(state), state.cmp, state.work.processing)


def gather(state: State) -> Job:
    return job(pictures.gather_picture, _unmuted(state), state.view.clip)


def corrected_gather(state: State) -> Job:
    nearby = _picks_reaching(state)
    corrected = job(_correct, _muted(state), nearby, state.cmp, state.work.processing.stretch)
    return job(pictures.gather_picture, corrected, state.view.clip)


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
    return job(Trial, job(pictures.amplitude_picture, panel, state.view.clip), reference)


def constant_velocity_stacks(state: State) -> Job:
    work = state.work
    panel = job(
        trial_stacks.constant_velocity_stacks, state.survey, state.cmp, work.processing, work.scan
    )
    return job(Trial, job(pictures.amplitude_picture, panel, state.view.clip), VelocityFunction())


def line_picks(state: State) -> Job | Picks:
    """The picks, or automatic ones until there are any."""
    work = state.work
    return work.picks or job(stacking_picks, state.survey, Work(work.processing, work.scan))


def stack(state: State) -> Job:
    return job(restack, state.survey, line_picks(state), state.work.processing)


def stack_picture(state: State) -> Job:
    return job(_stack_picture, stack(state), state.view.clip)


def _stack_picture(stacked: Stack, clip: float) -> Picture:
    return pictures.amplitude_picture(stacked.section, clip)


def velocity_picture(state: State, interval: bool) -> Job:
    section = job(velocity_section, state.survey, state.work.picks, interval)
    return job(pictures.range_picture, section)


class _Unedited:
    """A horizon as a key that redrawing and excluding do not change, as they leave its panel."""

    def __init__(self, horizon: Horizon) -> None:
        self.horizon = horizon
        columns = horizon.cmps, horizon.times, horizon.near, horizon.far, horizon.quality
        self._key = horizon.supergather, *(column.tobytes() for column in columns)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Unedited) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


def horizon_analysis(state: State, horizon: Horizon) -> Job:
    return job(_horizon_analysis, state.survey, state.work.processing, _Unedited(horizon))


def _horizon_analysis(
    survey: Survey, processing: Processing, key: _Unedited, progress: Progress
) -> Picture:
    panel = horizon_spectrum(survey, processing, key.horizon, progress)
    panel = replace(panel, down=replace(panel.down, name="Slowness"))
    return pictures.spectrum_picture(panel, 1.0, False, False)


def decomposition(state: State) -> Job:
    """The `Decomposition` behind the user's inversion."""
    work = state.work
    undamped = replace(work.inversion, damping=InversionSettings().damping)
    return job(decompose, job(_pose, state.survey, work.processing, work.horizons, undamped))


def _pose(
    survey: Survey,
    processing: Processing,
    horizons: tuple[Horizon, ...],
    settings: InversionSettings,
    progress: Progress,
) -> Problem:
    return pose_problem(
        survey, processing, horizons, settings.layers, settings.cutoff, progress, settings
    )


def inversion(state: State) -> Job:
    settings = state.work.inversion
    return job(_with_fits, job(solve, decomposition(state), settings.damping, settings.focus))


def _with_fits(result: Inversion) -> Inversion:
    """Work out the cached properties here, off the GUI thread."""
    _ = result.anomaly, result.relative, result.velocity, result.fits, result.warnings
    _ = result.unresolved
    return result


def sorting(survey: Survey, domain: Domain) -> Job:
    return job(sort_traces, survey, domain)


def sorted_gather(sorted_by: Job, index: int, processing: Processing, clip: float) -> Job:
    return job(_sorted_gather, sorted_by, index, processing, clip)


def _sorted_gather(
    sorted_by: Sorting, index: int, processing: Processing, clip: float
) -> tuple[Picture, Axis]:
    found, across = sorted_by.gather(min(index, sorted_by.keys.values.size - 1))
    return pictures.gather_picture(apply_gain(found, processing), clip, across), sorted_by.keys
