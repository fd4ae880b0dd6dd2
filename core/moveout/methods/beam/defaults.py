"""Slopes and lengths for beam stacks that suit a line."""

import numpy as np
from scipy import ndimage

from moveout.base import ratio
from moveout.earth import longest_offset, moveout_time
from moveout.files import Survey
from moveout.methods.beam.blocks import trace_spacing
from moveout.methods.beam.stack import usual_length
from moveout.methods.beam.surfaces import Neighbourhood
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.semblance import DIRECT_WAVE_WINDOWS, Scan, find_events, log_spaced

_TRIAL_SLOPES, _TRIAL_DIPS = 200, 81
_TRACES_IN_A_BEAM = 7


def steepest_slope(scan: Scan) -> float:
    """The slope, in half-offset or midpoint, that no reflection within the scan reaches."""
    return 2 / scan.vmin


def suggest_length(survey: Survey) -> float:
    """A beam's length in full offset, from the gather in mid-line."""
    return usual_length(survey.geometry.offsets[survey.members(survey.middle_cmp)])


def suggest_midpoint_length(survey: Survey) -> float:
    """The length along the line that holds seven traces of a common-offset section."""
    return (_TRACES_IN_A_BEAM - 1) * trace_spacing(survey).midpoint


def suggest_ph(survey: Survey, processing: Processing, scan: Scan) -> float:
    """The slope that puts the middle CMP's clearest reflections furthest inside their offsets."""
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
    near, far = (
        2 * offset * slowness**2 / moveout_time(times[samples], offset, slowness)
        for offset in (offsets.min(), np.minimum(offsets.max(), farthest))
    )
    slopes = steepest_slope(scan) * np.geomspace(0.005, 1, _TRIAL_SLOPES)
    along = np.clip(ratio(slopes[:, None] - near, far - near), 0, 1)
    # A reflection counts for more the more its slope changes, which is what places its peak.
    weights = strength[trials, samples] ** 2 * np.sqrt(np.maximum(far - near, 0))
    return float(slopes[np.argmax(along * (1 - along) @ weights)])


def suggest_py(around: Neighbourhood, scan: Scan) -> float:
    """The dip at which the common-offset sections are most coherent, below the direct wave."""
    half_offsets = np.unique(np.abs(around.gather.offsets) / 2)
    half_offsets = half_offsets[: half_offsets.size // 2 + 1][:: half_offsets.size // 24 + 1]
    # Gentle dips come first and closer together, so that they win ties with their aliases.
    shares = np.array(sorted(np.linspace(-1, 1, _TRIAL_DIPS), key=abs))
    slopes = steepest_slope(scan) * shares * np.abs(shares)
    coherence = np.zeros(slopes.size)
    for half_offset in half_offsets:
        direct = steepest_slope(scan) * half_offset + DIRECT_WAVE_WINDOWS * scan.window
        semblance = around.slant_stacks(half_offset, slopes, scan.window)
        coherence += np.sum(semblance[:, around.gather.time.values > direct] ** 4, axis=1)
    return float(slopes[coherence.argmax()])
