"""Water over one flat elastic layer: where its PSSP reflection stacks, and how strong it is."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Quantity, Unit, require

INCIDENCE_ANGLES = np.radians(np.linspace(0, 90, 901))
"""Fine enough to show the notch at the critical angle."""
_LOCUS_POINTS, _FIT_OFFSETS, _BISECTIONS = 120, 24, 40
_WATER = 1400.0, 1620.0
"""The stacking velocities, in m/s, that a sea floor may have."""


class Locus(NamedTuple):
    """The PSSP reflection's zero-offset time and stacking velocity, for each shear velocity."""

    shear: Array
    times: Array
    velocities: Array


@dataclass(frozen=True)
class Seabed:
    """`density_ratio` is the layer's density over the water's. Angles are radians in the water."""

    water_velocity: float
    water_depth: float
    thickness: float
    p_velocity: float
    s_velocity: float
    density_ratio: float = 1.0

    def __post_init__(self) -> None:
        require(
            all(0 < value < math.inf for value in vars(self).values()),
            "The seabed's velocities, depths and density must all be positive.",
        )
        require(
            self.s_velocity <= self.fastest_shear,
            "The S velocity is over 1/√2 of the P velocity, which takes a negative Poisson's "
            "ratio. Lower it (`s_velocity`), or raise the P velocity (`p_velocity`).",
        )

    @property
    def fastest_shear(self) -> float:
        return self.p_velocity / math.sqrt(2)

    @property
    def water_time(self) -> float:
        return 2 * self.water_depth / self.water_velocity

    @property
    def critical_angle(self) -> float | None:
        """Past this no P wave enters the layer. There is none unless the layer is the faster."""
        is_faster = self.p_velocity > self.water_velocity
        return math.asin(self.water_velocity / self.p_velocity) if is_faster else None

    @property
    def needed_offset(self) -> float:
        """The offset at which the PSSP ray is critical, and conversion becomes strong."""
        if self.critical_angle is None:
            return math.inf
        return float(self.ray(1 / self.p_velocity, self.s_velocity)[0])

    @property
    def is_like_water(self) -> bool:
        return _WATER[0] <= self.water_velocity <= _WATER[1]

    def describe(self, unit: Unit) -> str:
        depth, thickness = (
            unit.show(x, Quantity.LENGTH) for x in (self.water_depth, self.thickness)
        )
        water, p, s = (unit.show(velocity, Quantity.VELOCITY) for velocity in self._velocities)
        top = "water" if self.is_like_water else "a layer taken for a fluid"
        return f"{depth} of {top} at {water} lie over {thickness} with P at {p} and S at {s}."

    @property
    def _velocities(self) -> tuple[float, float, float]:
        return self.water_velocity, self.p_velocity, self.s_velocity

    def ray(self, slopes: ArrayLike, shear: ArrayLike) -> tuple[Array, Array]:
        """The offset and time of the PSSP ray with each ray parameter."""
        offsets = times = np.zeros(())
        for depth, velocity in ((self.water_depth, self.water_velocity), (self.thickness, shear)):
            sine = np.multiply(slopes, velocity)
            path = 2 * depth / np.sqrt(1 - sine**2)
            offsets, times = offsets + path * sine, times + path / np.asarray(velocity)
        return offsets, times

    def slopes(self, offsets: ArrayLike, shear: ArrayLike) -> Array:
        """The ray parameter of the PSSP ray that arrives at each offset."""
        step = 0.5 / np.maximum(shear, self.water_velocity)
        slopes = step + np.zeros(np.shape(offsets))
        for _ in range(_BISECTIONS):
            step = step / 2
            slopes = slopes + step * np.sign(np.abs(offsets) - self.ray(slopes, shear)[0])
        return slopes

    def angle_at(self, offset: float) -> float:
        """The angle in the water of the PSSP ray that arrives at an offset."""
        return math.asin(float(self.slopes(offset, self.s_velocity)) * self.water_velocity)

    def locus(self, shear: ArrayLike) -> Locus:
        """With the rms velocity, which is the stacking velocity of short offsets."""
        shear = np.atleast_1d(np.asarray(shear, float))
        times = self.water_time + 2 * self.thickness / shear
        squares = 2 * (self.water_depth * self.water_velocity + self.thickness * shear) / times
        return Locus(shear, times, np.sqrt(squares))

    def fitted_locus(self, shear: Array, near: float, far: float) -> Locus:
        """With the hyperbola that best fits the ray times between two offsets."""
        offsets = np.linspace(near, far, _FIT_OFFSETS)
        times = self.ray(self.slopes(offsets[:, None], shear), shear)[1]
        slowness_squared, times_squared = np.polyfit(offsets**2, times**2, 1)
        return Locus(shear, np.sqrt(times_squared), slowness_squared**-0.5)

    def possible_shear(self, end_time: float) -> Array:
        """From the fastest shear velocity to the slowest whose reflection is recorded."""
        soonest, latest = 2 * self.thickness / self.fastest_shear, end_time - self.water_time
        require(
            soonest < latest,
            f"No PSSP reflection from this layer arrives before {self.water_time + soonest:.3f} s, "
            f"and the record ends at {end_time:.3f} s. Check the depths and velocities.",
        )
        return 2 * self.thickness / np.linspace(soonest, latest, _LOCUS_POINTS)

    def transmission(self, angles: ArrayLike) -> tuple[Array, Array]:
        """T_PS going down and T_SP coming up, as ratios of potentials, for e^(−iωt)."""
        slopes = np.sin(angles) / self.water_velocity
        water, p, s = (np.sqrt(1 - (slopes * velocity) ** 2 + 0j) for velocity in self._velocities)
        # Each impedance is multiplied by all three cosines, so that none is infinite.
        z = self.water_velocity * p * s
        z_p = self.density_ratio * self.p_velocity * water * s
        z_s = self.density_ratio * self.s_velocity * water * p
        sine = 2 * slopes * self.s_velocity * s
        shared = 2 * sine / (z_p * (1 - sine**2) + z_s * sine**2 + z)
        return -shared * z_s / self.density_ratio, shared * z * self.density_ratio


def describe_offsets(seabed: Seabed, recorded: float, unit: Unit) -> str:
    """The offset that strong conversion needs, against the one recorded."""
    if seabed.critical_angle is None:
        return "The layer is no faster than the water: no angle is critical, and little converts."
    needed, have = (unit.show(one, Quantity.LENGTH) for one in (seabed.needed_offset, recorded))
    verdict = "enough" if recorded > seabed.needed_offset else "too little"
    return (
        f"Conversion is strong past {math.degrees(seabed.critical_angle):.1f}°, at offsets from "
        f"{needed}. The line has {have}: {verdict}."
    )
