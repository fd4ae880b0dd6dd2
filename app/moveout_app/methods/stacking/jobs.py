"""The job behind each view of the line. Each names only what its result depends on."""

from dataclasses import replace

from moveout.base import Axis, Job, Panel, Progress, job
from moveout.base.plots import Picture, pictures
from moveout.earth import Horizon, Picks
from moveout.files import Domain, Sorting, Survey, sort_traces
from moveout.methods.conditioning.settings import Processing
from moveout.methods.conditioning.steps import apply_gain
from moveout.methods.horizons.following import horizon_spectrum, stacking_picks
from moveout.methods.inversion.problem import pose_problem
from moveout.methods.inversion.result import Inversion, solve
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.inversion.stretch import decompose_stretch, prepare_system
from moveout.methods.inversion.svd import Decomposition
from moveout.methods.stacking.sections import Stack, restack, velocity_section
from moveout.session.work import Work
from moveout_app.methods.conditioning.jobs import as_section
from moveout_app.shell.state.state import State


def line_picks(state: State) -> Job | Picks:
    """The picks, or automatic ones until there are any."""
    work = state.work
    return work.picks or job(stacking_picks, state.survey, Work(work.processing, work.scan))


def stack(state: State) -> Job:
    return job(restack, state.survey, line_picks(state), state.work.processing)


def stack_picture(state: State) -> Job:
    return as_section(job(_section, stack(state)), state)


def _section(stacked: Stack) -> Panel:
    return stacked.section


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
    panel = horizon_spectrum(survey, key.horizon, processing, progress=progress)
    panel = replace(panel, down=replace(panel.down, name="Slowness"))
    return pictures.spectrum_picture(panel, 1.0, False, False)


def _system(state: State) -> Job:
    work = state.work
    posed = replace(work.inversion, damping=InversionSettings().damping, examine_at=0.0)
    problem = job(pose_problem, state.survey, work.processing, work.horizons, posed)
    return job(prepare_system, problem)


def decomposition(state: State) -> Job:
    """The `Decomposition` behind the user's inversion: of a stretch, if the line is long."""
    return job(decompose_stretch, _system(state), state.work.inversion.examine_at)


def inversion(state: State) -> Job:
    settings = state.work.inversion
    solved = job(solve, _system(state), settings.damping, settings.focus)
    return job(_appraised, decomposition(state), solved)


def _appraised(stretch: Decomposition, solved: Inversion) -> Inversion:
    """Work out the cached properties here, off the GUI thread."""
    result = replace(solved, decomposition=stretch)
    _ = result.anomaly, result.relative, result.velocity, result.fits, result.warnings
    _ = result.unresolved
    return result


def sorting(survey: Survey, domain: Domain) -> Job:
    return job(sort_traces, survey, domain)


def sorted_gather(state: State, domain: Domain, index: int) -> Job:
    looks = state.is_levelled, state.view.clip
    return job(_sorted_gather, sorting(state.survey, domain), index, state.work.processing, *looks)


def _sorted_gather(
    sorted_by: Sorting, index: int, processing: Processing, is_levelled: bool, clip: float
) -> tuple[Picture, Axis]:
    found, across = sorted_by.gather(min(index, sorted_by.keys.values.size - 1))
    gained = apply_gain(found, processing)
    shown = pictures.levelled(gained) if is_levelled else gained
    return pictures.gather_picture(shown, clip, across), sorted_by.keys
