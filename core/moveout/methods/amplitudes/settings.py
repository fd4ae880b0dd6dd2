"""Reflectors picked for their amplitudes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from moveout.base import AUTOMATIC, VELOCITY, Quantity, Settings, require, setting
from moveout.earth import MAX_DENSITY, MAX_VELOCITY, MIN_DENSITY, MIN_VELOCITY, Knot, require_curve


@dataclass(frozen=True)
class AmplitudeSettings(Settings, title="Amplitudes"):
    """The reflectors whose amplitudes are fitted, and what is known of the layers round them.

    >>> settings = moveout.AmplitudeSettings(shots=3, known_velocity=2400, known_density=1100)
    """

    # fmt: off
    reflectors: tuple[tuple[Knot, ...], ...] = setting(
        (), "Reflectors", "Curves in depth, from the top down.", section="Fit", flag="reflector"
    )
    shots: int = setting(
        1, "Shots pooled", "How many shots, round the one in hand, give points to the fit.",
        within=(1, 99), flag="pool-shots", step=2,
    )
    density: float = setting(
        0.0, "Top density", "The density above the first reflector. By default that of the model's "
        "top layer, or water's.", Quantity.DENSITY, AUTOMATIC, within=(MIN_DENSITY, MAX_DENSITY),
    )
    known_velocity: float = setting(
        0.0, "Known velocity", "The velocity below the first reflector. It sets the wavelet's "
        "scale and phase, in place of the direct arrival.", VELOCITY, "unknown",
        within=(MIN_VELOCITY, MAX_VELOCITY), section="Below the first reflector",
    )
    known_density: float = setting(
        0.0, "Known density", "The density that goes with the known velocity. It sets the scale "
        "far better.", Quantity.DENSITY, "unknown", within=(MIN_DENSITY, MAX_DENSITY),
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        for knots in self.reflectors:
            require(knots, "A reflector needs at least one point.")
            require_curve(knots)

    def changing(self, index: int, knots: tuple[Knot, ...]) -> Self:
        """With a reflector replaced, added after the last, or removed if it has no points left."""
        kept = (knots,) if knots else ()
        return replace(
            self, reflectors=self.reflectors[:index] + kept + self.reflectors[index + 1 :]
        )


def top_down(reflectors: Sequence[tuple[Knot, ...]]) -> list[int]:
    """The indexes of the curves in order of depth."""
    return np.argsort([np.mean([knot.z for knot in knots]) for knots in reflectors]).tolist()
