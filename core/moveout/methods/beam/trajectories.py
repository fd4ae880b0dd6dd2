"""The curves that a beam follows through a point (t, h) with the slope p_h = dt/dh."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Sampling, ratio, require
from moveout.methods.beam.settings import Trajectory


@dataclass(frozen=True)
class BeamShape:
    """A stacking trajectory, `length` long in full offset, and its semblance window in seconds.

    With a `late_length`, the length runs linearly from `length` at time zero to that at the end
    of the record.
    """

    length: float
    window: float
    trajectory: Trajectory = Trajectory.HYPERBOLIC
    late_length: float = 0.0

    def __post_init__(self) -> None:
        require(
            0 < self.length < math.inf and 0 <= self.late_length < math.inf,
            "A beam's length must be a positive distance.",
        )
        require(0 < self.window < math.inf, "Give the window as a positive time in seconds.")

    def reach(self, times: ArrayLike, record: Sampling) -> Array:
        """How far the beam runs to each side of its centre, in half-offset."""
        lengths = self.length, self.late_length or self.length
        return np.asarray(np.interp(np.asarray(times), (0, max(record.last, 0)), lengths)) / 4


def curvature(trajectory: Trajectory, time: ArrayLike, half_offset: ArrayLike, ph: float) -> Array:
    """d²t/dh² at the centre. Biondi's parabola (2.10) leaves out the hyperbola's −p_h²/t."""
    time, half_offset = np.asarray(time, float), np.asarray(half_offset, float)
    if trajectory is Trajectory.SLANT:
        return np.zeros(half_offset.shape)
    invariant = ratio(np.asarray(ph), half_offset)
    if trajectory is Trajectory.PARABOLIC:
        return invariant
    return invariant - ratio(np.asarray(ph**2), time)


def trajectory_times(
    trajectory: Trajectory,
    time: float,
    half_offset: float,
    ph: float,
    half_offsets: Array,
    traced: float = math.nan,
) -> Array:
    """The times of one trajectory (2.1, 2.8, 2.9, 2.11). `traced` is the curvature of rays."""
    away = half_offsets - half_offset
    if trajectory is Trajectory.HYPERBOLIC:
        opening = ratio(half_offsets**2 - half_offset**2, np.asarray(half_offset))
        squares = time**2 + time * ph * opening
        return np.sqrt(np.where(squares >= 0, squares, np.nan))
    is_traced = trajectory is Trajectory.RAYS and math.isfinite(traced)
    bend = traced if is_traced else curvature(trajectory, time, half_offset, ph)
    return time + ph * away + bend * away**2 / 2


def implied_hyperbola(time: float, half_offset: float, ph: float) -> tuple[float, float] | None:
    """The t₀ and V of the hyperbola with this tangent (2.6, 2.7), if any has it."""
    if half_offset <= 0 or ph <= 0 or time <= half_offset * ph:
        return None
    return math.sqrt(time * (time - half_offset * ph)), math.sqrt(4 * half_offset / (ph * time))


def peak_of_hyperbola(
    zero_offset_times: ArrayLike, velocities: ArrayLike, ph: float
) -> tuple[Array, Array]:
    """The half-offset and time at which a hyperbola has the slope `ph`; NaN if it never does."""
    velocities = np.asarray(velocities, float)
    cosines_squared = 1 - (ph * velocities / 2) ** 2
    times = zero_offset_times / np.sqrt(np.where(cosines_squared > 0, cosines_squared, np.nan))
    return ph * velocities**2 * times / 4, times
