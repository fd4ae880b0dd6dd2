"""Beam stacks of one gather. By reciprocity, the two sides of a split spread are folded."""

import math

import numpy as np
from numpy.typing import ArrayLike

from moveout.data import limits
from moveout.data.arrays import Array
from moveout.data.beam import Trajectory
from moveout.data.errors import require
from moveout.data.gather import Gather
from moveout.data.panel import Axis, Panel, time_axis
from moveout.data.units import Quantity
from moveout.spectra.beam.sums import Spread, local_stacks
from moveout.spectra.beam.trajectories import Beam, curvature

_FEWEST_CENTRES, _MOST_CENTRES = 60, 240


def usual_step(places: Array) -> float:
    """The distance between neighbours, not counting those that all but coincide."""
    gaps = np.diff(np.sort(places))
    if not gaps.any():
        return 1.0
    # Weighing each gap by its size lets repeated places count once, however many they are.
    gaps = gaps[gaps <= np.quantile(gaps[gaps > 0], 0.9, method="lower") * 1.5]
    return float(np.quantile(gaps, 0.5, weights=gaps, method="inverted_cdf"))


def offset_spread(gather: Gather) -> Spread:
    half_offsets = np.abs(gather.offsets) / 2
    return Spread.of(gather, half_offsets, usual_step(half_offsets))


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
    beam: Beam,
    *,
    linear: bool = False,
    half_offsets: ArrayLike | None = None,
    traced: Array | None = None,
) -> Panel:
    """Semblance (2.3) or the `linear` stack (2.2) at the slope `ph`, as `values[h, time]`.

    The trajectory 'rays' takes its curvature from `traced[time]`, and where that is NaN from
    the hyperbola.
    """
    centres = panel_centres(gather) if half_offsets is None else np.atleast_1d(half_offsets)
    values = stack_spread(offset_spread(gather), centres, ph, beam, linear, traced)
    return beam_panel(values, centres, gather, linear)


def beam_panel(values: Array, half_offsets: Array, gather: Gather, linear: bool = False) -> Panel:
    across = Axis("Half-offset", Quantity.LENGTH, half_offsets)
    return Panel(values, across, time_axis(gather.time), "Stack" if linear else "Semblance")


def stack_spread(
    spread: Spread,
    centres: Array,
    ph: float,
    beam: Beam,
    linear: bool = False,
    traced: Array | None = None,
) -> Array:
    """`values[centre, time]`, and zero where the trajectory has no meaning."""
    kind, times = beam.trajectory, spread.time.values
    require(0 <= ph < math.inf, "The ray parameter p_h is dt/dh: give a number from 0 up.")
    require(
        centres.ndim == 1 and (np.isfinite(centres) & (centres >= 0)).all(),
        "Give the half-offsets as a list of distances from 0 up.",
    )
    require(
        centres.size * times.size <= limits.SAMPLES_PER_PANEL,
        f"A panel of {centres.size:,} half-offsets and {times.size:,} samples is past the limit "
        f"of {limits.SAMPLES_PER_PANEL:,} values.",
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
    reach, window = beam.reach(times, spread.time), None if linear else beam.window
    values = local_stacks(spread, centres, ph, reach, window, bends, is_hyperbolic)
    if kind is not Trajectory.SLANT:
        values[centres == 0] = 0
    if kind not in (Trajectory.SLANT, Trajectory.PARABOLIC):
        # Above the line t = h·p_h, no hyperbola has this slope.
        for row, end in zip(values, np.searchsorted(times, centres * ph, "right"), strict=True):
            row[:end] = 0
    return values
