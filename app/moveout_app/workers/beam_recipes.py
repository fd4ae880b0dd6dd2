"""The job behind each view of the beam stacks. A setting left to the data is itself a job."""

from collections.abc import Hashable
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from moveout.data.arrays import Array
from moveout.data.beam import BeamSettings, Trajectory
from moveout.data.gather import Gather
from moveout.data.horizon import Horizon
from moveout.data.mute import Mute
from moveout.data.panel import Panel
from moveout.data.settings import Processing
from moveout.io.survey import Survey
from moveout.picking import beam_defaults
from moveout.picking.beam_peaks import observed_peaks, traced_line_peaks
from moveout.processing.prepare import prepare
from moveout.rays.descent import as_spline
from moveout.spectra.beam import sections, surfaces
from moveout.spectra.beam.line import trace_steps
from moveout.spectra.beam.stack import beam_stack
from moveout.spectra.beam.traced import TracedPeaks, traced_peaks
from moveout.spectra.beam.trajectories import Beam
from moveout_app.state.state import State
from moveout_app.workers import model_recipes, pictures
from moveout_app.workers.cmp_recipes import as_section
from moveout_app.workers.jobs import Job, job
from moveout_app.workers.pictures import Picture


class Kind(Enum):
    """What a panel over (h, t) holds. The value names its colour bar."""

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

    @property
    def pair(self) -> tuple["Kind", "Kind"]:
        """The semblance and the linear stack that go together, one of which is this."""
        if not self.has_dip:
            return Kind.SEMBLANCE, Kind.STACK
        return Kind.SURFACE if self.is_linear else self, Kind.SURFACE_STACK


class BeamView(NamedTuple):
    """A picture, the two panels that the pointer snaps to, and what they were made with."""

    picture: Picture
    semblance: Panel
    stack: Panel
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
    return model_recipes.missing(state, state.work.layers.source)


def _model(state: State) -> Job:
    return job(as_spline, model_recipes.velocity_model(state, state.work.layers.source))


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
    processing = state.work.processing
    if kind.has_dip:
        data, py = _around(state, processing), _py(state)
    else:
        data, py = job(prepare, state.survey, state.cmp, processing), None
    shape = _ph(state), py, _beam(state), bends
    semblance, stack = (job(_stack, one, data, *shape) for one in kind.pair)
    picture = _picture(stack if kind.is_linear else semblance, state, kind.is_linear)
    return job(BeamView, picture, semblance, stack, *shape)


def _stack(
    kind: Kind,
    data: Gather | surfaces.Neighbourhood,
    ph: float,
    py: float,
    beam: Beam,
    bends: Array | None,
) -> Panel:
    if isinstance(data, Gather):
        made = beam_stack(data, ph, beam, linear=kind.is_linear, traced=bends)
    elif kind is Kind.PRODUCT:
        made = surfaces.product_stack(data, ph, py, beam, bends)
    else:
        made = surfaces.surface_stack(data, ph, py, beam, kind.is_linear, bends)
    return replace(made, name=kind.value)


def _picture(made: Job, state: State, is_linear: bool) -> Job:
    view = state.view
    if is_linear:
        return as_section(made, state)
    return job(pictures.spectrum_picture, made, view.panel_clip, view.normalise, view.contours)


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


def slant_stack(state: State, offset: float | None, is_linear: bool) -> Job:
    """A `SlantView` of that section."""
    shape = _py(state), _midpoint_length(state)
    window = state.work.scan.window
    made = job(sections.section_stack, _section(state, offset), *shape, window, is_linear)
    return job(SlantView, _picture(made, state, is_linear), *shape)


def observed(state: State, horizon: Horizon) -> Job:
    """The horizon's `LinePeaks` in the data."""
    work = state.work
    return job(observed_peaks, state.survey, work.processing, horizon, _ph(state), _beam(state))


def predicted(state: State, horizon: Horizon) -> Job:
    """Its `LinePeaks` by rays in the current model."""
    return job(traced_line_peaks, state.survey, horizon, _model(state), _ph(state))


def lengths(state: State) -> Job:
    """The lengths that the data give: in offset, and along the line if it has distances."""
    return job(_usual_lengths, state.survey, state.work.scan.window)


def _usual_lengths(survey: Survey, window: float) -> tuple[float, float | None]:
    along = None
    if survey.geometry.positions is not None and survey.cmps.size >= surfaces.FEWEST_CMPS:
        along = beam_defaults.chosen_midpoint_length(survey, 0)
    return beam_defaults.chosen_beam(survey, BeamSettings(), window).length, along
