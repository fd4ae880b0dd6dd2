"""The pictures of one CMP."""

from typing import NamedTuple

from moveout.base import Job, job
from moveout.base.plots import Picture
from moveout.earth import VelocityFunction
from moveout.methods.semblance import SpectrumKind
from moveout_app.shell.panes.display import as_section, as_spectrum, as_traces
from moveout_app.shell.state.state import State


class Trial(NamedTuple):
    """A picture of velocities as changes to `reference`, or as they are if it is empty."""

    picture: Picture
    reference: VelocityFunction


def gather(state: State) -> Job[Picture]:
    return as_traces(state.session.gather.job(state.cmp, muted=False), state)


def corrected_gather(state: State) -> Job[Picture]:
    return as_traces(state.session.nmo_gather.job(state.cmp), state)


def _trial(state: State, kind: SpectrumKind) -> Job[Trial]:
    panel = state.session.spectrum.job(state.cmp, kind)
    picture = (as_section if kind.endswith("stacks") else as_spectrum)(panel, state)
    is_relative = kind in ("residual", "mini-stacks")
    reference = state.work.picks.interpolated(state.cmp) if is_relative else VelocityFunction()
    return job(Trial, picture, reference)


def velocity_spectrum(state: State) -> Job[Trial]:
    return _trial(state, "slowness" if state.view.slowness_axis else "velocity")


def residual(state: State) -> Job[Trial]:
    return _trial(state, "residual")


def mini_stacks(state: State) -> Job[Trial]:
    return _trial(state, "mini-stacks")


def constant_velocity_stacks(state: State) -> Job[Trial]:
    return _trial(state, "constant-stacks")
