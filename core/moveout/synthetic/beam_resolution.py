"""How sharply a local stack places one hyperbolic reflection (after Biondi's figure 2.2)."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Gather, Panel, Sampling, load_scipy, refine_peak
from moveout.earth import moveout_time
from moveout.methods.beam import BeamShape, Trajectory, beam_panels, peak_of_hyperbola
from moveout.synthetic.noisy_gathers import noisy_gather

VELOCITY, ZERO_OFFSET_TIME, FREQUENCY, PEAK_PH = 2000.0, 1.0, 25.0, 0.6e-3
BEAM_HALF_OFFSETS, TIME = Sampling(0, 12.5, 121), Sampling(0, 0.004, 501)
PEAK_OFFSET, PEAK_TIME = map(float, peak_of_hyperbola(ZERO_OFFSET_TIME, VELOCITY, PEAK_PH))
"""The half-offset and time at which the reflection has the slope `PEAK_PH`."""
_WINDOW = 11 * TIME.step


@dataclass(frozen=True, eq=False)
class StackResolution:
    """A semblance `panel`, its `profile` along the reflection, and that profile's peak.

    The peak's `place`, and its `width` at half its `height`, are in half-offset.
    """

    panel: Panel
    profile: Array
    place: float
    height: float
    width: float


def _arrivals() -> Array:
    return moveout_time(ZERO_OFFSET_TIME, 2 * BEAM_HALF_OFFSETS.values, 1 / VELOCITY)


def one_reflection(noise: float = 0.0) -> Gather:
    """A unit Ricker wavelet on a hyperbola, under noise in its band with this rms amplitude."""
    return noisy_gather([_arrivals()], 2 * BEAM_HALF_OFFSETS.values, TIME, FREQUENCY, noise)


def stack_resolution(gather: Gather, trajectory: Trajectory, length: float) -> StackResolution:
    places = BEAM_HALF_OFFSETS.values
    panel, _ = beam_panels(
        gather, PEAK_PH, BeamShape(length, _WINDOW, trajectory), half_offsets=places
    )
    rows = zip(_arrivals(), panel.values, strict=True)
    profile = np.array([np.interp(time, TIME.values, row) for time, row in rows])
    top = int(profile.argmax())
    samples = load_scipy("signal").peak_widths(np.pad(profile, 1), [top + 1], 0.5)[0][0]
    width = samples * BEAM_HALF_OFFSETS.step
    place = panel.across.at(refine_peak(profile, top))
    return StackResolution(panel, profile, float(place), float(profile[top]), float(width))
