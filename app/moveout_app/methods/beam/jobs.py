"""The job behind each view of the beam stacks. A setting left to the data is itself a job."""

from collections.abc import Hashable
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from moveout.base import Array, Gather, Job, Panel, job
from moveout.base.plots import Picture, pictures
from moveout.earth import Horizon, Mute, as_spline
from moveout.files import Survey
from moveout.methods.beam import (
    Beam,
    BeamPanels,
    BeamSettings,
    TracedPeaks,
    Trajectory,
    beam_panels,
    observed_peaks,
    sections,
    surfaces,
    trace_steps,
    traced_line_peaks,
    traced_peaks,
)
from moveout.methods.beam import defaults as beam_defaults
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.depth_model import why_no_model
from moveout.methods.horizons import current_horizon
from moveout_app.shell.panes.display import as_section
from moveout_app.shell.state.state import State


class Kind(Enum):
    """What a panel holds. The value names its colour bar."""

    SEMBLANCE = "Semblance"
    STACK = "Linear stack"
    SURFACE = "2-D semblance"
    PRODUCT = "Product of semblances"
    SURFACE_STACK = "2-D linear stack"

    @property
    def is_linear(self) -> bool:
        return self in (Kind.STACK, Kind.SURFACE_STACK)

    @property
    def has_dip(self) -> bool:
        return self not in (Kind.SEMBLANCE, Kind.STACK)


class BeamView(NamedTuple):
    """A picture, the two panels that the pointer snaps to, and what they were made with."""

    picture: Picture
    panels: BeamPanels
    ph: float
    py: float | None
    beam: Beam
    curvatures: Array | None


class SlantView(NamedTuple):
    picture: Picture
    py: float
    length: float


class SectionView(NamedTuple):
    picture: Picture
    offset: float
    step: float


def missing_model(state: State) -> str:
    return why_no_model(state.work)


def _model(state: State) -> Job:
    return job(as_spline, state.session.depth_model.job())


def _unmuted(state: State) -> Processing:
    """The suggested slopes hold still while a mute is drawn."""
    return replace(state.work.processing, top_mute=Mute(), bottom_mute=Mute())


def _ph(state: State) -> Hashable:
    work = state.work
    return work.beam.ph or job(beam_defaults.suggest_ph, state.survey, _unmuted(state), work.scan)


def _py(state: State) -> Hashable:
    if state.work.beam.py is not None or state.survey.cmps.size < surfaces.FEWEST_CMPS:
        return state.work.beam.py or 0.0
    return job(beam_defaults.suggest_py, _around(state, _unmuted(state)), state.work.scan)


def _around(state: State, processing: Processing) -> Job:
    return job(surfaces.neighbourhood, state.survey, state.cmp, processing, _midpoint_length(state))


def _midpoint_length(state: State) -> Job:
    return job(beam_defaults.chosen_midpoint_length, state.survey, state.work.beam.midpoint_length)


def _beam(state: State) -> Job:
    settings = state.work.beam
    shape = BeamSettings(0, None, settings.trajectory, settings.length, settings.late_length)
    return job(beam_defaults.chosen_beam, state.survey, shape, state.work.scan.window)


def traced(state: State) -> Job:
    """The `TracedPeaks` of this CMP in the current model."""
    return job(traced_peaks, state.survey, state.cmp, _model(state), _ph(state), _py(state))


def _curvatures(peaks: TracedPeaks) -> Array:
    return peaks.curvatures


def panel(state: State, kind: Kind) -> Job:
    """A `BeamView`."""
    uses_rays = state.work.beam.trajectory is Trajectory.RAYS
    bends = job(_curvatures, traced(state)) if uses_rays else None
    processing, ph, beam = state.work.processing, _ph(state), _beam(state)
    if kind.has_dip:
        stack = surfaces.product_stack if kind is Kind.PRODUCT else surfaces.surface_stack
        py = _py(state)
        panels = job(stack, _around(state, processing), ph, py, beam, bends)
    else:
        gather, py = job(prepare, state.survey, state.cmp, processing), None
        panels = job(_over_offset, gather, ph, beam, bends)
    return job(BeamView, _picture(panels, state, kind), panels, ph, py, beam, bends)


def _over_offset(gather: Gather, ph: float, beam: Beam, bends: Array | None) -> BeamPanels:
    return beam_panels(gather, ph, beam, traced=bends)


def _picture(panels: Job, state: State, kind: Kind) -> Job:
    shown, view = job(_one_of, panels, kind), state.view
    if kind.is_linear:
        return as_section(shown, state)
    return job(pictures.spectrum_picture, shown, view.panel_clip, view.normalise, view.contours)


def _one_of(panels: BeamPanels, kind: Kind) -> Panel:
    return replace(panels.linear if kind.is_linear else panels.semblance, name=kind.value)


def _offset(state: State, wanted: float | None) -> Job:
    survey = state.survey
    return job(sections.nearest_offset, survey, state.work.processing, survey.middle_cmp, wanted)


def _section(state: State, wanted: float | None) -> Job:
    return job(sections.offset_section, state.survey, state.work.processing, _offset(state, wanted))


def section(state: State, offset: float | None) -> Job:
    """A `SectionView` of the offset nearest to this one."""
    picture = as_section(job(sections.section_panel, _section(state, offset)), state)
    return job(SectionView, picture, _offset(state, offset), job(_offset_step, state.survey))


def _offset_step(survey: Survey) -> float:
    return trace_steps(survey).offset


def slant_stack(state: State, offset: float | None, kind: Kind) -> Job:
    """A `SlantView` of that section."""
    shape = _py(state), _midpoint_length(state)
    window = state.work.scan.window
    made = job(sections.section_stack, _section(state, offset), *shape, window)
    return job(SlantView, _picture(made, state, kind), *shape)


def _current(state: State, horizon: Horizon) -> Job:
    return current_horizon(state.session, horizon.name)


def observed(state: State, horizon: Horizon) -> Job:
    """The horizon's `LinePeaks` in the data."""
    work = state.work
    return job(
        observed_peaks,
        state.survey,
        work.processing,
        _current(state, horizon),
        _ph(state),
        _beam(state),
    )


def predicted(state: State, horizon: Horizon) -> Job:
    """Its `LinePeaks` by rays in the current model."""
    return job(traced_line_peaks, state.survey, _current(state, horizon), _model(state), _ph(state))


def lengths(state: State) -> Job:
    """The lengths that the data give: in offset, and along the line if it has distances."""
    return job(_usual_lengths, state.survey, state.work.scan.window)


def _usual_lengths(survey: Survey, window: float) -> tuple[float, float | None]:
    along = None
    if survey.geometry.positions is not None and survey.cmps.size >= surfaces.FEWEST_CMPS:
        along = beam_defaults.chosen_midpoint_length(survey, 0)
    return beam_defaults.chosen_beam(survey, BeamSettings(), window).length, along
