"""How beam stacks are made."""

from dataclasses import dataclass
from enum import StrEnum

from moveout.base import AUTOMATIC, LENGTH, SLOWNESS, SPACING, Settings, setting


class Trajectory(StrEnum):
    """Biondi's 2.1, 2.8 and 2.11, and 2.9 with the curvature of the hyperbola or of rays."""

    SLANT = "slant"
    HYPERBOLIC = "hyperbolic"
    PARABOLIC = "parabolic"
    EXACT_PARABOLIC = "exact-parabolic"
    RAYS = "rays"


_TRAJECTORY_TITLES = {
    Trajectory.HYPERBOLIC: "Hyperbola",
    Trajectory.SLANT: "Slant",
    Trajectory.PARABOLIC: "Biondi's parabola",
    Trajectory.EXACT_PARABOLIC: "Exact parabola",
    Trajectory.RAYS: "From rays",
}


@dataclass(frozen=True)
class BeamSettings(Settings, title="Beam stacks"):
    """The slopes that beams are stacked at, the trajectory that has them, and its lengths."""

    # fmt: off
    ph: float = setting(
        0.0, "Ray parameter pₕ", "The slope dt/dh, where h is half the offset.",
        SLOWNESS, AUTOMATIC, within=(0, 1),
    )
    py: float | None = setting(
        None, "Ray parameter pᵧ", "The slope dt/dy, along the line.",
        SLOWNESS, AUTOMATIC, within=(-1, 1),
    )
    trajectory: Trajectory = setting(
        Trajectory.HYPERBOLIC, "Shape", "The curve that is stacked along, over offset.",
        choices=_TRAJECTORY_TITLES, section="Trajectory",
    )
    length: float = setting(
        0.0, "Length", "The beam's length in full offset. A longer beam places a peak more "
        "sharply.", LENGTH, AUTOMATIC, at_least=SPACING,
    )
    late_length: float = setting(
        0.0, "At the end", "What the length grows to by the end of the record.", LENGTH, "the same",
        at_least=SPACING,
    )
    midpoint_length: float = setting(
        0.0, "Along line", "The length over midpoint, of slant and 2-D stacks.", LENGTH, AUTOMATIC
    )
    # fmt: on
