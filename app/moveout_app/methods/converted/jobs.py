"""The jobs of the search for converted waves. Each names only what its result depends on."""

from dataclasses import replace
from typing import NamedTuple

from moveout.base import Job, job
from moveout.base.plots import Picture, pictures
from moveout.earth import VelocityFunction
from moveout.methods.conditioning import before_dip_filter
from moveout.methods.converted import (
    ConvertedSettings,
    Search,
    layers,
    search_locus,
    trial_gathers,
    trial_stack,
)
from moveout.session import Work
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.state.state import State


class SearchView(NamedTuple):
    search: Search
    pictures: tuple[Picture, ...]


class TrialView(NamedTuple):
    picture: Picture
    velocity: float


def settings(state: State, *ignored: str) -> Job:
    """The search's settings, filled in from the data, with the defaults for those `ignored`."""
    work, defaults = state.work, ConvertedSettings()
    given = replace(work.converted, **{name: getattr(defaults, name) for name in ignored})
    if not layers.lacks_layers(given):
        return job(layers.filled, given, VelocityFunction())
    ends = ConvertedSettings(first_cmp=given.first_cmp, last_cmp=given.last_cmp)
    picking = Work(before_dip_filter(work.processing), work.scan, work.picks)
    cmp = job(layers.reference_cmp, state.survey, ends)
    return job(layers.filled, given, job(layers.reflections_at, state.survey, picking, cmp))


def seabed(state: State) -> Job:
    return job(layers.seabed_of, settings(state))


def _search(state: State) -> Job:
    given = settings(state, "trial_velocity", "density_ratio")
    return job(search_locus, state.survey, given, state.work.processing, state.work.scan.window)


def search(state: State) -> Job:
    return job(_search_view, _search(state), state.view.panel_clip)


def _search_view(found: Search, clip: float) -> SearchView:
    """All on one scale, so that an empty panel looks empty."""
    drawn = (pictures.spectrum_picture(panel, clip, False, False) for panel in found.panels)
    return SearchView(found, tuple(replace(picture, levels=(0, clip)) for picture in drawn))


def stack(state: State) -> Job:
    given = settings(state, "trial_velocity", "density_ratio", "panels", "supergather")
    gathers = job(trial_gathers, state.survey, given, state.work.processing)
    velocity = state.work.converted.trial_velocity or job(_suggested_velocity, _search(state))
    return job(TrialView, as_section(job(trial_stack, gathers, velocity), state), velocity)


def _suggested_velocity(found: Search) -> float:
    return found.trial_velocity
