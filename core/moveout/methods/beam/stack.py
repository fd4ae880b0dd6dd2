"""Beam stacks of one gather. By reciprocity, the two sides of a split spread are folded."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import (
    MAX_PANEL_SAMPLES,
    Array,
    Axis,
    Drawable,
    Gather,
    Panel,
    Quantity,
    Sampling,
    Unit,
    one_of,
    require,
    time_axis,
)
from moveout.base.plots import Plot, panel_plot
from moveout.methods.beam.settings import Trajectory
from moveout.methods.beam.sums import BeamTraces, Stacks, local_stacks
from moveout.methods.beam.trajectories import BeamShape, curvature
from moveout.methods.semblance import WINDOW_SAMPLES

_FEWEST_CENTRES, _MOST_CENTRES = 60, 240
_SHARE_OF_CABLE, _FEWEST_STEPS = 1 / 3, 6


class _Pair(NamedTuple):
    semblance: Panel
    linear: Panel


class BeamPanels(_Pair, Drawable):
    """Two panels with time down: `semblance` (2.3), from 0 to 1, and the `linear` stack (2.2)."""

    @classmethod
    def of(cls, stacks: Stacks, across: Axis, time: Sampling) -> "BeamPanels":
        names = "Semblance", "Linear stack"
        pairs = zip(stacks, names, strict=True)
        return cls(*(Panel(values, across, time_axis(time), name) for values, name in pairs))

    def __repr__(self) -> str:
        return f"<Semblance and linear stack: {self.linear.across} × {self.linear.down}>"

    def _description(self, unit: Unit) -> Plot:
        return panel_plot(self.semblance)


def half_offset_axis(half_offsets: Array) -> Axis:
    return Axis("Half-offset", Quantity.LENGTH, half_offsets)


def usual_step(places: Array) -> float:
    """The distance between neighbours, not counting those that all but coincide."""
    gaps = np.diff(np.sort(places))
    if not gaps.any():
        return 1.0
    # Weighing each gap by its size lets repeated places count once, however many they are.
    gaps = gaps[gaps <= np.quantile(gaps[gaps > 0], 0.9, method="lower") * 1.5]
    return float(np.quantile(gaps, 0.5, weights=gaps, method="inverted_cdf"))


def usual_length(offsets: Array) -> float:
    """A third of the cable, as in Biondi's examples, and seven traces at least."""
    offsets = np.abs(offsets)
    return max(_SHARE_OF_CABLE * float(np.ptp(offsets)), _FEWEST_STEPS * usual_step(offsets))


def traces_by_offset(gather: Gather) -> BeamTraces:
    """A gather made ready to stack over half-offset."""
    half_offsets = np.abs(gather.offsets) / 2
    return BeamTraces.of(gather, half_offsets, usual_step(half_offsets))


def panel_centres(gather: Gather) -> Array:
    """Regular half-offsets over the live traces, at their own step or a whole fraction of it."""
    half_offsets = np.abs(gather.offsets[gather.live] if gather.live.any() else gather.offsets) / 2
    require(half_offsets.size, "The gather has no traces.")
    steps = round(np.ptp(half_offsets) / usual_step(half_offsets))
    count = min(steps * math.ceil(_FEWEST_CENTRES / max(steps, 1)), _MOST_CENTRES) + 1
    return np.linspace(half_offsets.min(), half_offsets.max(), count)


def beam_stack(
    gather: Gather,
    ph: float,
    *,
    length: float | None = None,
    window: float | None = None,
    trajectory: str = Trajectory.HYPERBOLIC,
    half_offsets: ArrayLike | None = None,
) -> BeamPanels:
    """A gather's semblance and linear stack `[half-offset, time]`, along beams of one slope.

    `ph` is dt/dh in s/m, where h is half the offset. `length` is in metres of full offset, and a
    third of the spread by default. `window` is in seconds, and 11 samples by default. `trajectory`
    is 'hyperbolic', 'slant', 'parabolic' or 'exact-parabolic'.

    >>> semblance, linear = moveout.beam_stack(gather, 3e-4, length=300)
    """
    kinds = [kind for kind in Trajectory if kind is not Trajectory.RAYS]
    require(gather.offsets.size, "The gather has no traces.")
    beam = BeamShape(
        usual_length(gather.offsets) if length is None else length,
        WINDOW_SAMPLES * gather.time.step if window is None else window,
        one_of(kinds, trajectory, "trajectory"),
    )
    return beam_panels(gather, ph, beam, half_offsets=half_offsets)


def beam_panels(
    gather: Gather,
    ph: float,
    beam: BeamShape,
    traced: Array | None = None,
    half_offsets: ArrayLike | None = None,
) -> BeamPanels:
    """A gather's beam stacks. 'rays' has the curvature `traced[time]`; if NaN, a hyperbola's."""
    centres = panel_centres(gather) if half_offsets is None else np.atleast_1d(half_offsets)
    stacks = stacks_over_offset(traces_by_offset(gather), centres, ph, beam, traced)
    return BeamPanels.of(stacks, half_offset_axis(centres), gather.time)


def beam_semblance(traces: BeamTraces, centres: Array, ph: float, beam: BeamShape) -> Array:
    """The semblance `[centre, time]`, for work that tries many slopes on one gather."""
    return stacks_over_offset(traces, centres, ph, beam).semblance


def stacks_over_offset(
    traces: BeamTraces,
    centres: Array,
    ph: float,
    beam: BeamShape,
    traced: Array | None = None,
) -> Stacks:
    """The stacks at these half-offsets. They are zero where the trajectory has no meaning."""
    kind, times = beam.trajectory, traces.time.values
    require(0 <= ph < math.inf, "The ray parameter p_h is dt/dh: give a number from 0 up.")
    require(
        centres.ndim == 1 and (np.isfinite(centres) & (centres >= 0)).all(),
        "Give the half-offsets as a list of distances from 0 up.",
    )
    require(
        centres.size * times.size <= MAX_PANEL_SAMPLES,
        f"A panel of {centres.size:,} half-offsets and {times.size:,} samples is past the limit "
        f"of {MAX_PANEL_SAMPLES:,} values.",
    )
    is_hyperbolic = kind is Trajectory.HYPERBOLIC
    bends = None if is_hyperbolic else curvature(kind, times, centres[:, None], ph)
    if kind is Trajectory.RAYS:
        require(
            traced is not None and traced.shape == times.shape,
            "The trajectory 'rays' needs a curvature for each time, from rays in a velocity "
            "model. Give one, or choose another trajectory.",
        )
        assert traced is not None and bends is not None  # noqa: PT018
        bends = np.where(np.isfinite(traced), traced, bends)
    reach = beam.reach(times, traces.time)
    stacks = local_stacks(traces, centres, ph, reach, beam.window, bends, is_hyperbolic)
    if kind is Trajectory.SLANT:
        return stacks
    # Above the line t = h·p_h, no hyperbola has this slope. Biondi's parabola takes no heed.
    starts = np.searchsorted(times, centres * ph, "right") * (kind is not Trajectory.PARABOLIC)
    for row, start in enumerate(np.where(centres > 0, starts, times.size)):
        stacks.semblance[row, :start] = stacks.linear[row, :start] = 0
    return stacks
