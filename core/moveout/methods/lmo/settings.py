"""The settings of LMO, and the foci that the user has picked."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, Self

from moveout.base import (
    AUTOMATIC,
    FRACTION,
    FREQUENCY,
    SLOWNESS,
    VELOCITY,
    Quantity,
    Settings,
    require,
    require_rising,
    setting,
)

_STEEPEST_DIP = math.radians(60) + 1e-9


def tidy_p0(p0: float) -> float:
    """p₀ to eight digits, so that one value typed, slid to or converted is one number."""
    return float(f"{p0:.8g}")


class LmoMethod(StrEnum):
    """How the gather is imaged. The 15° equation takes v(τ), one v, or a range v(h, τ)."""

    PHASE_SHIFT = "phase-shift"
    STOLT = "stolt"
    FIFTEEN = "15"
    FIFTEEN_CONSTANT = "15-constant"
    FIFTEEN_RANGE = "15-range"

    @property
    def is_fifteen(self) -> bool:
        return self not in (LmoMethod.PHASE_SHIFT, LmoMethod.STOLT)

    @property
    def is_constant(self) -> bool:
        return self in (LmoMethod.STOLT, LmoMethod.FIFTEEN_CONSTANT)


class Focus(NamedTuple):
    """Where one reflection focuses in the image made with `p0`, with its standard errors."""

    cmp: int
    p0: float
    tau: float
    half_offset: float
    tau_error: float = 0.0
    half_offset_error: float = 0.0
    automatic: bool = False

    def scaled(self, factor: float) -> Self:
        """The same focus on a line whose every length is `factor` times as long."""
        offset, error = factor * self.half_offset, factor * self.half_offset_error
        return self._replace(p0=self.p0 / factor, half_offset=offset, half_offset_error=error)


_METHOD_TITLES = {
    LmoMethod.PHASE_SHIFT: "Phase shift",
    LmoMethod.STOLT: "Stolt",
    LmoMethod.FIFTEEN_CONSTANT: "15°, constant v",
    LmoMethod.FIFTEEN: "15°, v(τ)",
    LmoMethod.FIFTEEN_RANGE: "15°, v(h, τ)",
}


@dataclass(frozen=True)
class LmoSettings(Settings, title="LMO"):
    """How the Snell image is made, and the foci picked on it, in metres and seconds.

    >>> settings = moveout.LmoSettings(p0=2e-4, method="stolt")
    >>> line.set("lmo", p0=2e-4, limit_angles=False)
    """

    # fmt: off
    p0: float = setting(
        0.0, "Ray parameter p₀", "The slope dt/dx of the linear moveout, as in 2e-4 s/m.",
        SLOWNESS, AUTOMATIC, below=1, section="Imaging",
    )
    method: LmoMethod = setting(
        LmoMethod.PHASE_SHIFT, "Method",
        "Phase shift is exact and Stolt is fastest. The 15° equation takes v(τ), one velocity, or "
        "a range v(h, τ), which needs no picks.",
        choices=_METHOD_TITLES,
    )
    velocity: float = setting(
        0.0, "Velocity", "One velocity to image with, and the iteration's v̂. By default the "
        "picks'.", VELOCITY, AUTOMATIC,
    )
    vmin: float = setting(
        0.0, "v(h, τ) from", "The lowest velocity of v(h, τ).", VELOCITY, AUTOMATIC,
        flag="velocity-range", placeholder="LOW",
    )
    vmax: float = setting(
        0.0, "v(h, τ) to", "The highest velocity of v(h, τ).", VELOCITY, AUTOMATIC,
        flag="velocity-range", placeholder="HIGH",
    )
    limit_angles: bool = setting(
        True, "Limit the angles",
        "Keep only the rays near p₀. Foci are wider, but a wrong velocity hardly moves them.",
        section="Angles",
    )
    aperture: float = setting(
        0.75, "Rays p₀ ±", "The aperture: the rays that are kept, as a share of p₀. By default "
        "0.75, or 0.4 where several p₀ are compared.", FRACTION,
        within=(0.05, 5), flag="angle-share", step=5,
    )
    filter_stepouts: bool = setting(
        True, "Stepout filter", "Damp steep events as the 15° equation goes down."
    )
    stepout_frequency: float = setting(
        0.0, "ω₀ / 2π", "The strength of the stepout filter, ω₀/2π.", FREQUENCY, AUTOMATIC, step=1
    )
    foci: tuple[Focus, ...] = setting((), "Foci", "The foci picked, at any CMP and p₀.")
    dip: float = setting(
        0.0, "Dip", "Of the beds along the line, either way. It raises the velocities that foci "
        "show by 1/cos α, which is taken out of the RMS and interval velocities.", Quantity.ANGLE,
        within=(0, _STEEPEST_DIP), section="Reading",
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        require_rising("range of v(h, τ)", self.vmin, self.vmax)
        for focus in self.foci:
            require(
                all(0 < value < math.inf for value in (focus.p0, focus.tau, focus.half_offset))
                and all(0 <= e < math.inf for e in (focus.tau_error, focus.half_offset_error)),
                f"A focus needs a positive p₀, τ and half-offset, which {focus} has not.",
            )
        foci = sorted(focus._replace(p0=tidy_p0(focus.p0)) for focus in self.foci)
        object.__setattr__(self, "foci", tuple(foci))
        object.__setattr__(self, "p0", tidy_p0(self.p0))

    @property
    def settings(self) -> Self:
        """These settings without the foci: all that the Snell image depends on."""
        return replace(self, foci=())

    def foci_at(self, cmp: int) -> dict[float, tuple[Focus, ...]]:
        """A CMP's foci from the top down, by rising p₀."""
        own = [focus for focus in self.foci if focus.cmp == cmp]
        return {p0: tuple(f for f in own if f.p0 == p0) for p0 in sorted({f.p0 for f in own})}

    def replacing(self, cmp: int, p0: float, foci: Iterable[Focus]) -> Self:
        """The same settings with other foci at one CMP and p₀."""
        others = (focus for focus in self.foci if (focus.cmp, focus.p0) != (cmp, p0))
        return replace(self, foci=(*others, *foci))


class SnellDisplay(StrEnum):
    """What a plot shows of a Snell image."""

    ENVELOPE = "envelope"
    SQUARED = "squared"
    AMPLITUDE = "amplitude"
