"""The job behind each view of the line. Each names only what its result depends on."""

from moveout.base import Job, job
from moveout.files import GatherDomain, Survey, sort_traces
from moveout.methods.inversion import Inversion
from moveout_app.shell.state.state import State


def inversion(state: State) -> Job:
    return job(_appraised, state.session.invert.job())


def _appraised(result: Inversion) -> Inversion:
    """Work out the cached properties here, off the GUI thread."""
    _ = result.anomaly, result.relative, result.velocity, result.fits, result.warnings
    _ = result.unresolved
    return result


def sorting(survey: Survey, domain: GatherDomain) -> Job:
    return job(sort_traces, survey, domain)
