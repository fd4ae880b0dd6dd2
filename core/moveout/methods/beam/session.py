"""A session's beam stacks, and the slopes and lengths that are left to the data."""

from dataclasses import dataclass
from typing import Any, Literal, get_args

from moveout.base import Array, Drawable, Job, Panel, Unit, job, one_of, ready, together
from moveout.base.plots import Plot, panel_plot
from moveout.earth import Medium
from moveout.methods.beam.blocks import TraceBlock
from moveout.methods.beam.defaults import (
    suggest_length,
    suggest_midpoint_length,
    suggest_ph,
    suggest_py,
)
from moveout.methods.beam.peaks import LinePeaks, observed_peaks, traced_line_peaks
from moveout.methods.beam.sections import nearest_offset, read_section, section_panel, section_stack
from moveout.methods.beam.settings import BeamSettings, Trajectory
from moveout.methods.beam.stack import BeamPanels, beam_panels
from moveout.methods.beam.surfaces import (
    FEWEST_CMPS,
    Neighbourhood,
    neighbourhood,
    product_stack,
    surface_stack,
)
from moveout.methods.beam.traced import TracedCurve, medium_for_gathers, traced_curve
from moveout.methods.beam.trajectories import BeamShape
from moveout.methods.conditioning import Processing, without_mutes
from moveout.methods.depth_model import DepthModelSession, Velocity, earth_model, line_statics
from moveout.methods.horizons import current_horizon
from moveout.methods.part import result

BeamKind = Literal["gather", "surface", "product"]


@dataclass(frozen=True, eq=False, repr=False)
class BeamStack(Drawable):
    """A local stack's `semblance` and `linear` panels, and what it was stacked along, in SI units.

    Over offset, that is the slope `ph` and the `shape`, with any `curvatures[time]` from rays.
    Along the line, it is `py` and `midpoint_length`. Those that played no part are None.
    """

    semblance: Panel
    linear: Panel
    py: float | None
    midpoint_length: float | None
    ph: float | None = None
    shape: BeamShape | None = None
    curvatures: Array | None = None

    def __repr__(self) -> str:
        slopes = ("p_h", self.ph), ("p_y", self.py)
        used = " and ".join(f"{name} {p:.3g} s/m" for name, p in slopes if p is not None)
        return f"<Beam stack at {used}: {self.linear.across} × {self.linear.down}>"

    def _description(self, unit: Unit) -> Plot:
        return panel_plot(self.semblance)


class BeamSession(DepthModelSession, beam=BeamSettings):
    @result
    def beam_stack(
        self, cmp: int | None = None, kind: BeamKind = "gather", velocity: Velocity = None
    ) -> Job[BeamStack]:
        """A CMP's beam stack: `semblance` and the `linear` stack, `[half-offset, time]`.

        A reflection peaks where it has the slope `ph` = dt/dh, in s/m. It is stacked over the
        "gather", or over midpoint too, as a "surface" or as the "product" of two semblances. The
        trajectory "rays" is traced in `velocity`, which is as `depth_model` takes it.

        >>> line.set("beam", ph=3e-4, length=300)
        >>> line.beam_stack(cmp=40).plot()
        """
        cmp, ph, shape = self._cmp(cmp), _ph(self), _shape(self)
        uses_rays = self.work.beam.trajectory is Trajectory.RAYS
        bends = rays_at_cmp(self, cmp, velocity).part("curvatures") if uses_rays else None
        if kind == "gather":
            panels = job(beam_panels, self.gather.job(cmp), ph, shape, bends)
            return job(_described, panels, None, None, ph, shape, bends)
        if kind not in get_args(BeamKind):
            return job(one_of, get_args(BeamKind), kind, "kind of beam stack")
        stack, py = product_stack if kind == "product" else surface_stack, _py(self, cmp)
        panels = job(stack, _around(self, cmp, self.work.processing), ph, py, shape, bends)
        return job(_described, panels, py, _midpoint_length(self), ph, shape, bends)

    @result
    def local_slant_stack(
        self, offset: float | None = None, cmp: int | None = None
    ) -> Job[BeamStack]:
        """A common-offset section's `semblance` and `linear` stack `[cmp, time]` at one slope.

        The section is that of the recorded full offset nearest to `offset`, in metres. The slope is
        `py` = dt/dy, in s/m: by default the most coherent dip at `cmp`.

        >>> line.set("beam", py=0)
        >>> line.local_slant_stack(offset=300).plot()
        """
        py, length = _py(self, self._cmp(cmp)), _midpoint_length(self)
        panels = job(section_stack, _section(self, offset), py, length, self.work.scan.window)
        return job(_described, panels, py, length)

    @result
    def beam_peaks(self, name: str) -> Job[LinePeaks]:
        """Where a horizon has the slope `ph` at each CMP: `half_offsets` (m) and `times` (s).

        >>> line.beam_peaks("H2").plot()
        """
        horizon, processing = current_horizon(self, name), self.work.processing
        return job(observed_peaks, self.survey, processing, horizon, _ph(self), _shape(self))

    @result
    def traced_beam_peaks(self, name: str, velocity: Velocity = None) -> Job[LinePeaks]:
        """Where rays put a horizon's `beam_peaks`, in a `velocity` such as `depth_model` takes.

        >>> miss = line.beam_peaks("H2").median_miss(line.traced_beam_peaks("H2", 2000))
        """
        horizon = current_horizon(self, name)
        return job(traced_line_peaks, self.survey, horizon, _model(self, velocity), _ph(self))


def rays_at_cmp(line: BeamSession, cmp: int, velocity: Velocity = None) -> Job[TracedCurve]:
    """Where rays put the peaks of a CMP's beam stack."""
    return job(traced_curve, line.survey, cmp, _model(line, velocity), _ph(line), _py(line, cmp))


def slanted_offset(line: BeamSession, offset: float | None) -> Job[float]:
    """The recorded offset whose section `local_slant_stack` stacks."""
    return job(nearest_offset, line.survey, line.work.processing, offset)


def slanted_section(line: BeamSession, offset: float | None) -> Job[Panel]:
    """That section's traces, `[cmp, time]`."""
    return job(section_panel, _section(line, offset))


def beam_parameters(line: BeamSession) -> Job[tuple[float, BeamShape]]:
    """The slope p_h and the shape of the beams over offset, whether set or automatic."""
    return together(_ph(line), _shape(line))


def _ph(line: BeamSession) -> Job[float]:
    """Both automatic slopes come from unmuted gathers, so they hold still while a mute is drawn."""
    work = line.work
    if work.beam.ph:
        return ready(work.beam.ph)
    return job(suggest_ph, line.survey, without_mutes(work.processing), work.scan)


def _py(line: BeamSession, cmp: int) -> Job[float]:
    work = line.work
    if work.beam.py is not None or line.survey.cmps.size < FEWEST_CMPS:
        return ready(work.beam.py or 0.0)
    return job(suggest_py, _around(line, cmp, without_mutes(work.processing)), work.scan)


def _shape(line: BeamSession) -> Job[BeamShape]:
    beam = line.work.beam
    length = beam.length or job(suggest_length, line.survey)
    return job(BeamShape, length, line.work.scan.window, beam.trajectory, beam.late_length)


def _midpoint_length(line: BeamSession) -> Job[float]:
    length = line.work.beam.midpoint_length
    return ready(length) if length else job(suggest_midpoint_length, line.survey)


def _around(line: BeamSession, cmp: int, processing: Processing) -> Job[Neighbourhood]:
    return job(neighbourhood, line.survey, cmp, processing, _midpoint_length(line))


def _section(line: BeamSession, offset: float | None) -> Job[TraceBlock]:
    return job(read_section, line.survey, line.work.processing, slanted_offset(line, offset))


def _model(line: BeamSession, velocity: Velocity) -> Job[Medium]:
    return job(medium_for_gathers, earth_model(line, velocity), line_statics(line))


def _described(panels: BeamPanels, *parameters: Any) -> BeamStack:
    return BeamStack(panels.semblance, panels.linear, *parameters)
