"""Reflectors picked for their amplitudes."""

from dataclasses import dataclass, replace
from typing import Self

from moveout.base import require
from moveout.earth import DENSEST, FASTEST, LIGHTEST, SLOWEST, Knot, require_curve, scaled_curve

MOST_SHOTS = 99


@dataclass(frozen=True)
class AmplitudeSettings:
    """`reflectors` are curves in depth, and `shots` the number pooled round the one in hand.

    `density` is the top layer's; zero takes that of the drawn layers, or else water's. The wavelet
    comes from the direct arrival, unless `known_velocity`, and perhaps `known_density`, say what
    lies under the shallowest reflector.
    """

    reflectors: tuple[tuple[Knot, ...], ...] = ()
    shots: int = 1
    density: float = 0.0
    known_velocity: float = 0.0
    known_density: float = 0.0

    def __post_init__(self) -> None:
        for knots in self.reflectors:
            require(knots, "A reflector needs at least one point.")
            require_curve(knots)
        require(1 <= self.shots <= MOST_SHOTS, f"Pool from 1 to {MOST_SHOTS} shots (--pool-shots).")
        require(
            all(
                one == 0 or LIGHTEST <= one <= DENSEST for one in (self.density, self.known_density)
            ),
            f"A density lies between {LIGHTEST / 1000:g} and {DENSEST / 1000:g} g/cm³.",
        )
        require(
            self.known_velocity == 0 or SLOWEST <= self.known_velocity <= FASTEST,
            f"The known velocity lies between {SLOWEST:g} and {FASTEST:g} m/s.",
        )

    def scaled(self, factor: float) -> Self:
        """The same on a line whose every length is `factor` times as long."""
        known = self.known_velocity and min(max(factor * self.known_velocity, SLOWEST), FASTEST)
        reflectors = tuple(scaled_curve(knots, factor) for knots in self.reflectors)
        return replace(self, reflectors=reflectors, known_velocity=known)

    def changing(self, index: int, knots: tuple[Knot, ...]) -> Self:
        """With a reflector replaced, added after the last, or removed if it has no points left."""
        kept = (knots,) if knots else ()
        return replace(
            self, reflectors=self.reflectors[:index] + kept + self.reflectors[index + 1 :]
        )
