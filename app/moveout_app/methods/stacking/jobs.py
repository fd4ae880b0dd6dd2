"""The job behind each view of the line. Each names only what its result depends on."""

from dataclasses import replace

from moveout.base import Axis, Job, Panel, job
from moveout.base.plots import Picture, pictures
from moveout.earth import Horizon
from moveout.files import Domain, Sorting, Survey, sort_traces
from moveout.methods.conditioning import Processing, apply_gain
from moveout.methods.inversion import Inversion
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.state.state import State


def stack_picture(state: State) -> Job:
    return as_section(state.session.stack.job(), state)


def velocity_picture(state: State, interval: bool) -> Job:
    return job(pictures.range_picture, state.session.velocity_section.job(interval))


def horizon_analysis(state: State, horizon: Horizon) -> Job:
    return job(_horizon_analysis, state.session.horizon_spectrum.job(horizon.name))


def _horizon_analysis(panel: Panel) -> Picture:
    panel = replace(panel, down=replace(panel.down, name="Slowness"))
    return pictures.spectrum_picture(panel, 1.0, False, False)


def inversion(state: State) -> Job:
    return job(_appraised, state.session.invert.job())


def _appraised(result: Inversion) -> Inversion:
    """Work out the cached properties here, off the GUI thread."""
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
