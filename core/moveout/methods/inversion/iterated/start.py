"""The model that the iteration starts from: a linear v(z), and the horizons migrated in it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, Sampling
from moveout.earth import STEEPEST_DIP, EarthModel
from moveout.methods.inversion.iterated.ground import Ground
from moveout.methods.inversion.iterated.picks import HorizonPicks
from moveout.methods.inversion.iterated.scales import Scales

_GROWTHS = np.linspace(1e-3, 3, 300)
"""The gradients that are tried, times the deepest horizon's time."""


class Gradient(NamedTuple):
    """v = `velocity` + `gradient`·z."""

    velocity: float
    gradient: float

    @classmethod
    def fitted(cls, times: Array, slowness: Array) -> "Gradient":
        """The one whose RMS slowness is nearest to these. Unlike Dix's, it is never imaginary."""
        growths = np.outer(_GROWTHS, times / times.max())
        logs = -np.log(slowness) - np.log(np.expm1(growths) / growths) / 2
        best = np.argmin(logs.std(axis=1) + 1e-4 * _GROWTHS)
        return cls(float(np.exp(logs[best].mean())), float(_GROWTHS[best] / times.max()))

    def depth_at(self, times: Array) -> Array:
        return self.velocity * np.expm1(self.gradient * times / 2) / self.gradient


def extended_times(places: Sequence[Array], times: Sequence[Array], y: Array) -> Array:
    """Each horizon's time `[y, horizon]`. Past its ends it keeps in step with a longer one."""
    found = np.zeros((y.size, len(places)))
    done: list[int] = []
    for k in np.argsort([-np.ptp(one) for one in places], kind="stable"):
        guides = [np.interp(places[k], y, found[:, other]) for other in done]
        found[:, k] = np.interp(y, places[k], times[k])
        if guides:
            nearest = int(np.argmin([np.abs(guide - times[k]).mean() for guide in guides]))
            beyond = (y < places[k][0]) | (y > places[k][-1])
            shares = np.interp(y, places[k], times[k] / guides[nearest])
            found[beyond, k] = (shares * found[:, done[nearest]])[beyond]
        done.append(k)
    return found


def starting_model(
    picks: HorizonPicks, times: Array, y: Sampling, z: Sampling, ground: Ground, scales: Scales
) -> tuple[EarthModel, Array]:
    """The start, and where each of `times[y, horizon]` lies along the line once it is migrated."""
    elevation, datum = ground.elevations(y), ground.datum
    surface = datum - elevation
    times = np.maximum(times - ground.shifts(y, y.values, np.zeros((y.count, 1))), 1e-6)
    # The ground's own slope is no dip, and nor is a fault or the sag under a slow pocket.
    level = times + 2 * surface[:, None] * scales.period / scales.wavelength
    slopes = np.gradient(level, y.step, axis=0) / 2
    slopes = ndimage.median_filter(slopes, (11, 1), mode="nearest")
    slopes = ndimage.gaussian_filter1d(slopes, 3, axis=0, mode="nearest")
    nodes = np.round((picks.y - y.first) / y.step).astype(int).clip(0, y.count - 1)
    undipped = np.hypot(picks.slowness, slopes[nodes, picks.interfaces])
    usual = [
        np.median([times[nodes[own], k], undipped[own]], axis=1)
        for k in np.unique(picks.interfaces)
        for own in [picks.interfaces == k]
    ]
    law = Gradient.fitted(*np.transpose(usual))
    lengths, steepest = law.depth_at(times), np.sin(STEEPEST_DIP)
    sines = np.clip(slopes * 2 * lengths / times, -steepest, steepest)
    places = np.maximum.accumulate(y.values[:, None] - sines * lengths)
    depths = surface[:, None] + lengths * np.sqrt(1 - sines**2)
    interfaces = np.column_stack(
        [np.interp(y.values, *curve) for curve in zip(places.T, depths.T, strict=True)]
    )
    rise = law.gradient * (z.values - surface.mean()) / law.velocity
    start = EarthModel(
        y, np.asarray(law.velocity), interfaces, z=z, trend=-np.log1p(np.maximum(rise, -0.5)),
        elevation=elevation, datum=datum,
    )  # fmt: skip
    return start, places
