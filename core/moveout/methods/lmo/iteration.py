"""Velocities refined by turns of hyperbolic deformation and Stolt imaging (figure 6.1)."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from moveout.base import Gather, Progress, remove_delays, silent
from moveout.earth import FlatLayers, Pick, VelocityFunction, reflect_rays
from moveout.methods.lmo.coordinates import layers_around
from moveout.methods.lmo.foci import interpret_foci
from moveout.methods.lmo.image import SnellImage, planned_image
from moveout.methods.lmo.plan import LmoPlan
from moveout.methods.lmo.search import follow_reflections
from moveout.methods.lmo.settings import Focus, LmoMethod

MOST_ROUNDS = 20
_RAYS, _STRETCH = 120, 2.0


@dataclass(frozen=True, eq=False)
class LmoRound:
    """The `image` of the gather deformed with `trial`, its `foci`, and the `updated` velocities.

    Were the trial right, every focus would lie on the line of the image's one velocity, v̂.
    """

    trial: VelocityFunction
    image: SnellImage
    foci: tuple[Focus, ...]
    updated: VelocityFunction

    @property
    def departure(self) -> float:
        """The largest share by which a focus's velocity differs from v̂; NaN with no foci."""
        shares = [abs(one.rms / self.image.plan.velocity - 1) for one in interpret_foci(self.foci)]
        return max(shares, default=np.nan)


def refine_once(
    gather: Gather, cmp: int, plan: LmoPlan, trial: VelocityFunction, progress: Progress = silent
) -> LmoRound:
    """One round of the iteration, which corrects the `trial` velocities.

    A pick whose focus is not found, or whose correction Dix would doubt, stays as it is.
    """
    progress(0)
    reference = plan.velocity
    deformed = deform(gather, layers_around(trial, plan.period), reference)
    image = planned_image(deformed, replace(plan, method=LmoMethod.STOLT, dip=0.0))
    picks = [pick for pick in trial if pick.time > 0]
    lined_up = VelocityFunction((pick.time, reference) for pick in picks)
    foci = follow_reflections(image, cmp, lined_up)
    corrected = [
        _corrected(pick, focus, reference) if focus else pick
        for pick, focus in zip(picks, foci, strict=False)
    ]
    updated = VelocityFunction(corrected)
    for k in range(len(corrected)):
        if len(updated) == len(corrected) and updated.doubts()[k]:
            corrected[k] = picks[k]
            updated = VelocityFunction(corrected)
    return LmoRound(trial, image, tuple(filter(None, foci)), updated or trial)


def _corrected(pick: Pick, focus: Focus, reference: float) -> Pick:
    """Residual moveouts add in 1/v². Adding equation 6.7's dv instead makes the rounds swing."""
    (seen,) = interpret_foci([focus])
    square = pick.velocity**-2 + seen.rms**-2 - reference**-2
    return Pick(seen.time, square**-0.5, pick.automatic) if square > 0 else pick


def deform(gather: Gather, layers: FlatLayers, velocity: float) -> Gather:
    """The gather with the layers' reflections bent into hyperbolas of one `velocity`, v̂.

    out(x, √(t₀² + x²/v̂²)) = in(x, T(x, t₀)), with T traced through the layers.
    """
    time, offsets = gather.time, np.abs(gather.offsets)
    knots = np.union1d(np.linspace(time.step, time.last, _RAYS), layers.times)
    # Just above each base, lest rounding put the reflector in a faster layer.
    depths = layers.depth_at(knots) * (1 - 1e-9)
    traced = np.linspace(0, offsets.max(), 48)
    rays = reflect_rays(layers, np.repeat(traced, knots.size), np.tile(depths, traced.size))
    arrivals = scipy.interpolate.make_interp_spline(traced, rays.times.reshape(traced.size, -1))(
        offsets
    )
    hyperbolas = np.hypot(knots, offsets[:, None] / velocity)
    sources = np.array(
        [np.interp(time.values, *curve) for curve in zip(hyperbolas, arrivals, strict=True)]
    )
    rates = np.gradient(sources, time.step, axis=1)
    kept = (rates >= 1 / _STRETCH) & (rates <= _STRETCH)
    return Gather(
        kept * remove_delays(gather.traces, time, sources - time.values), time, gather.offsets
    )
