"""Three reflections in water, for watching downward continuation in Snell coordinates."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Panel, Sampling
from moveout.earth import FlatLayers
from moveout.methods.lmo import (
    Wavefield,
    approximate_dispersion,
    exact_dispersion,
    layer_foci,
    phase_shift_image,
    slanted_gather,
    wavefield,
)
from moveout.synthetic.layered_gathers import layered_gather

VELOCITY = 1500.0
TIME = Sampling(0, 0.004, 351)
_EARTH = FlatLayers(np.array([225.0, 450.0, 675.0]), np.full(3, VELOCITY))
_OFFSETS = np.arange(0, 1801, 15.0)
_FREQUENCY = 18.0
_CLOSE = 0.01


@dataclass(frozen=True, eq=False)
class Continuation:
    """The `wavefield` and its `image`, and the `foci[h | τ, reflector]` that theory gives."""

    wavefield: Wavefield
    image: Panel
    foci: Array


def continue_in_water(sine: float) -> Continuation:
    """The water's wavefield and Snell image, for a Snell wave with p₀v = `sine`."""
    p0 = sine / VELOCITY
    slanted = slanted_gather(layered_gather(_EARTH, _OFFSETS, TIME, _FREQUENCY), p0)
    image = slanted.panel(phase_shift_image(slanted, _EARTH), "Slant time τ")
    return Continuation(wavefield(slanted, _EARTH), image, np.array(layer_foci(_EARTH, p0)))


@dataclass(frozen=True, eq=False)
class Dispersion:
    """T against H (figure 5.1): exact, and by the 15° and 45° equations."""

    sine: float
    stepouts: Array
    exact: Array
    fifteen: Array
    forty_five: Array

    @property
    def fifteen_holds(self) -> tuple[float, float]:
        """The angles from the vertical, in degrees, between which its T is right to 0.01."""
        is_close = np.abs(self.fifteen - self.exact) <= _CLOSE
        centre = np.abs(self.stepouts).argmin()
        misses = np.flatnonzero(~is_close)
        ends = misses[misses < centre][-1] + 1, misses[misses > centre][0] - 1
        low, high = np.degrees(np.arcsin(self.sine + self.stepouts[list(ends)]))
        return float(low), float(high)


def dispersion_curves(sine: float) -> Dispersion:
    stepouts = np.sin(np.radians(np.linspace(-89.9, 89.9, 361))) - sine
    fifteen, forty_five = approximate_dispersion(sine, stepouts)
    # Past its pole the 45° curve means nothing.
    forty_five = np.where(forty_five >= 0, forty_five, np.nan)
    return Dispersion(sine, stepouts, exact_dispersion(sine, stepouts), fifteen, forty_five)
