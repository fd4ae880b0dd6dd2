"""Slopes and lengths for beam stacks that suit a line."""

import numpy as np
from scipy import ndimage

from moveout.data.beam import BeamSettings
from moveout.data.settings import Processing, Scan
from moveout.io.survey import Survey
from moveout.picking.events import DIRECT_WAVE_WINDOWS, find_events, log_spaced
from moveout.processing.nmo import longest_offset, moveout_time
from moveout.processing.prepare import prepare
from moveout.spectra.beam.line import BeamScan, slant_stacks_at, trace_steps
from moveout.spectra.beam.stack import usual_step
from moveout.spectra.beam.surfaces import Neighbourhood
from moveout.spectra.beam.trajectories import Beam

_SHARE_OF_CABLE, _FEWEST_STEPS = 1 / 3, 6
_TRIAL_DIPS = 81


def steepest_slope(scan: Scan) -> float:
    """The slope, in half-offset or midpoint, that no reflection within the scan reaches."""
    return 2 / scan.vmin


def chosen_beam(survey: Survey, settings: BeamSettings, window: float) -> Beam:
    """By default a third of the cable long, as in Biondi's examples, and seven traces at least."""
    offsets = np.abs(survey.geometry.offsets[survey.members(survey.middle_cmp)])
    usual = max(_SHARE_OF_CABLE * float(np.ptp(offsets)), _FEWEST_STEPS * usual_step(offsets))
    return Beam(settings.length or usual, window, settings.trajectory, settings.late_length)


def chosen_midpoint_length(survey: Survey, length: float) -> float:
    return length or trace_steps(survey).lengths()[1]


def suggest_ph(survey: Survey, processing: Processing, scan: Scan) -> float:
    """The slope that the clearest reflections of the middle CMP have, half-way out."""
    gather = prepare(survey, survey.middle_cmp, processing)
    velocities, times = log_spaced(scan.vmin, scan.vmax, 0.02), gather.time.values
    strength = find_events(gather, velocities, scan.window, processing.stretch, 1).strength
    strength[:, times <= DIRECT_WAVE_WINDOWS * scan.window] = 0
    reach = 15, 2 * gather.time.odd_count(scan.window) + 1
    trials, samples = np.nonzero((strength == ndimage.maximum_filter(strength, reach)) * strength)
    if not trials.size:
        return steepest_slope(scan) / 8
    offsets, slowness = np.abs(gather.offsets[gather.live]), 1 / velocities[trials]
    farthest = longest_offset(times[samples], slowness, processing.stretch)
    middles = (offsets.min() + np.minimum(offsets.max(), farthest)) / 2
    slopes = 2 * middles * slowness**2 / moveout_time(times[samples], middles, slowness)
    weights = strength[trials, samples].astype(float) ** 4
    return float(np.quantile(slopes, 0.5, weights=weights, method="inverted_cdf"))


def suggest_py(around: Neighbourhood, scan: Scan) -> float:
    """The dip at which the common-offset sections are most coherent, below the direct wave."""
    half_offsets = np.unique(np.abs(around.gather.offsets) / 2)
    half_offsets = half_offsets[: half_offsets.size // 2 + 1][:: half_offsets.size // 24 + 1]
    # Gentle dips come first and closer together, so that they win ties with their aliases.
    shares = np.array(sorted(np.linspace(-1, 1, _TRIAL_DIPS), key=abs))
    slopes = steepest_slope(scan) * shares * np.abs(shares)
    trials = BeamScan((), tuple(slopes), Beam(around.length, scan.window), around.length)
    values = slant_stacks_at(around.block, around.y, half_offsets, trials, around.steps)
    direct = steepest_slope(scan) * half_offsets[:, None] + DIRECT_WAVE_WINDOWS * scan.window
    is_late = around.gather.time.values > direct
    return float(slopes[np.sum(values**4 * is_late, (1, 2)).argmax()])
