"""The jobs behind the tomography."""

from moveout.data.panel import Panel
from moveout.data.tomography import KeptModel
from moveout.inversion.tomography.model import SmoothModel
from moveout_app.state.state import State
from moveout_app.workers.jobs import Job, job


def kept_velocity(state: State) -> Job | None:
    """The velocity `Panel` of the kept result, if there is one."""
    kept = state.work.tomography.kept
    return job(_velocity_of, kept) if kept else None


def _velocity_of(kept: KeptModel) -> Panel:
    return SmoothModel.restored(kept).velocity
