"""Local stacks along curved trajectories, after Biondi, "Beam-stack and interval velocity"."""

from moveout.methods.beam.blocks import TraceBlock, read_cmps, trace_spacing
from moveout.methods.beam.defaults import steepest_slope, suggest_length, suggest_midpoint_length
from moveout.methods.beam.peaks import LinePeaks, snap_to_beam_peak
from moveout.methods.beam.plots import (
    beam_stack_plot,
    line_peak_plots,
    local_stack_plot,
    predicted_peaks,
)
from moveout.methods.beam.session import (
    BeamKind,
    BeamSession,
    BeamStack,
    beam_parameters,
    rays_at_cmp,
    slanted_offset,
    slanted_section,
)
from moveout.methods.beam.settings import BeamSettings, Trajectory
from moveout.methods.beam.stack import beam_panels, beam_semblance, beam_stack, traces_by_offset
from moveout.methods.beam.surfaces import FEWEST_CMPS
from moveout.methods.beam.traced import TracedCurve
from moveout.methods.beam.trajectories import (
    BeamShape,
    implied_hyperbola,
    peak_of_hyperbola,
    trajectory_times,
)
