"""Local stacks along curved trajectories, after Biondi, "Beam-stack and interval velocity"."""

from moveout.methods.beam.defaults import steepest_slope
from moveout.methods.beam.line import Block, read_block, trace_steps
from moveout.methods.beam.peaks import LinePeaks, observed_peaks, snap_to_beam, traced_line_peaks
from moveout.methods.beam.settings import BeamSettings, Trajectory
from moveout.methods.beam.stack import (
    BeamPanels,
    beam_panels,
    beam_stack,
    offset_spread,
    stack_spread,
)
from moveout.methods.beam.traced import TracedPeaks, traced_peaks
from moveout.methods.beam.trajectories import (
    Beam,
    implied_hyperbola,
    peak_of_hyperbola,
    trajectory_times,
)
