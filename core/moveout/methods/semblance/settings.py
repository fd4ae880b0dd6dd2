"""The velocities that a spectrum tries."""

from dataclasses import dataclass

import numpy as np

from moveout.base import DELAY, RECORD, REQUIRED, VELOCITY, Array, Settings, require, setting


@dataclass(frozen=True)
class Scan(Settings, title="Velocity scan"):
    """The velocities that a spectrum tries, and how it measures coherence.

    >>> moveout.semblance(gather, moveout.Scan(1500, 3000, window=0.04).velocities)
    """

    # fmt: off
    vmin: float = setting(REQUIRED, "Slowest", "The lowest velocity tried.", VELOCITY, above=0)
    vmax: float = setting(REQUIRED, "Fastest", "The highest velocity tried.", VELOCITY, above=0)
    window: float = setting(
        REQUIRED, "Window", "The time over which coherence is summed: about one period.", DELAY,
        above=0, at_most=0.5 * RECORD, step=4, form_max=5000,
    )
    count: int = setting(
        151, "Velocities", "How many velocities are tried.", within=(2, 5000), flag="nv", step=25
    )
    measure: str = setting(
        "semblance", "Coherence measure",
        "The coherence measure, such as semblance, ab or power. AB survives a polarity reversal.",
    )
    eta: bool = setting(
        False, "Auto-pick η", "Automatic picks get the η that fits, where offsets resolve it."
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self.vmin < self.vmax,
            "The lowest velocity must be below the highest; change one of them.",
        )

    @property
    def velocities(self) -> Array:
        """The `count` trial velocities from `vmin` to `vmax`, in m/s."""
        return np.linspace(self.vmin, self.vmax, self.count)
