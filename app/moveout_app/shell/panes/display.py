"""Jobs that make a result ready to draw, with the display settings of the view."""

from moveout.base import Gather, Job, Panel, job
from moveout.base.plots import (
    Picture,
    amplitude_picture,
    gather_picture,
    levelled,
    levelled_panel,
    spectrum_picture,
)
from moveout_app.shell.state.state import State


def as_traces(gather: Job[Gather], state: State) -> Job[Picture]:
    shown = job(levelled, gather) if state.is_levelled else gather
    return job(gather_picture, shown, state.view.clip)


def as_section(panel: Job[Panel], state: State) -> Job[Picture]:
    shown = job(levelled_panel, panel) if state.is_levelled else panel
    return job(amplitude_picture, shown, state.view.clip)


def as_spectrum(panel: Job[Panel], state: State) -> Job[Picture]:
    view = state.view
    return job(spectrum_picture, panel, view.panel_clip, view.normalise, view.contours)
