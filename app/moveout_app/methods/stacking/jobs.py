"""The job behind each view of the line. Each names only what its result depends on."""

from dataclasses import replace

from moveout.base import Job, Panel, job
from moveout.base.plots import Picture, pictures
from moveout.earth import Horizon
from moveout.files import GatherDomain, Survey, sort_traces
from moveout.methods.inversion import Inversion
from moveout_app.shell.state.state import State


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


def sorting(survey: Survey, domain: GatherDomain) -> Job:
    return job(sort_traces, survey, domain)
