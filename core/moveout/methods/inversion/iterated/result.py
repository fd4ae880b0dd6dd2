"""An iterated model, with its horizons in depth, its error bars and its verdict."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Drawable, Panel, Progress, Quantity, Sampling, Unit, silent
from moveout.base.plots import Figure
from moveout.earth import EarthModel
from moveout.methods.inversion.iterated.fit import LineFit
from moveout.methods.inversion.iterated.reasons import Reason, Verdict, verdict_of
from moveout.methods.inversion.iterated.uncertainty import Errors
from moveout.methods.inversion.result import HorizonFit, Inversion, weighted_misfit
from moveout.methods.inversion.settings import InversionSettings

_UNRESOLVED = 0.1
"""The picks take away less than this share of the anomaly's variance."""


class DepthHorizon(NamedTuple):
    """A horizon's `depth` and its `error` (one standard deviation) at the distances `y`, in metres.

    Where `is_picked` is false no pick is reflected, and the depth is only carried on from nearby.

    >>> top = line.invert().horizons[0]
    >>> shallowest = top.depth[top.is_picked].min()
    """

    name: str
    y: Array
    depth: Array
    error: Array
    is_picked: Array

    @property
    def typical(self) -> tuple[float, float]:
        """The median depth and error where it is picked."""
        kept = self.is_picked if self.is_picked.any() else slice(None)
        return float(np.median(self.depth[kept])), float(np.median(self.error[kept]))


@dataclass(frozen=True, eq=False)
class IteratedInversion(Drawable):
    """Velocity and horizons in depth under a line, with error bars and a verdict.

    `verdict` is "pass", "caution" or "fail", and `reasons` say why. The panels `velocity` and
    `velocity_error` (m/s), `anomaly` (s/m) and `relative` are `[distance, depth]`, in metres, with
    depth below the elevation `datum`. `horizons` have the depths, `fits` the match to the picks,
    and `earth` the model itself. Errors and verdict are the standard prior's, whatever the damping
    or focusing. Before the last iteration `errors` is None, and every error is NaN.

    >>> found = line.invert()
    >>> found.verdict, [reason.text for reason in found.reasons]
    >>> found.plot()
    """

    fit: LineFit
    settings: InversionSettings
    reasons: tuple[Reason, ...]
    errors: Errors | None = None

    def __repr__(self) -> str:
        names, (peak, y, z) = ", ".join(one.name for one in self.horizons), self.strongest
        reasons = "".join(f"\n  {one}" for one in self.reasons)
        return (
            f"<Iterated inversion of {names}: {self.verdict}; strongest {peak:+.1%} in slowness "
            f"at {y:.0f} m, {z:.0f} m deep{reasons}>"
        )

    def _description(self, unit: Unit) -> Figure:
        from moveout.methods.inversion.plots import inversion_figure, under_verdict

        return under_verdict(inversion_figure(self, unit), self)

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.reasons)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The reasons, as lines of text."""
        return tuple(one.text for one in self.reasons)

    @property
    def is_final(self) -> bool:
        """False for an iteration on the way, or a first look at an edit."""
        return self.errors is not None

    @property
    def earth(self) -> EarthModel:
        return self.fit.earth

    @property
    def datum(self) -> float:
        return self.earth.datum

    @property
    def unit(self) -> Unit:
        """The line's own unit of length, in which messages are worded."""
        return self.fit.survey.unit

    @property
    def edges(self) -> Array:
        """The depths between which each row of the panels lies, in metres."""
        z = self.nodes[1]
        return np.append(0, z + z[0])

    @cached_property
    def nodes(self) -> tuple[Array, Array]:
        """The panels' distances, at the CMP spacing, and depths, down to the deepest pick."""
        survey, earth = self.fit.survey, self.earth
        length, step = survey.positions[-1], earth.z.step / 3
        y = np.linspace(0, length, round(length / survey.spacing) + 1)
        bottom = min(earth.interfaces[self.fit.is_picked].max(initial=0), 2 * earth.z.last)
        return y, Sampling(step / 2, step, max(math.ceil(bottom / step), 2)).values

    def panel(self, values: Array, name: str, quantity: Quantity) -> Panel:
        """Values at the nodes of `earth`, `[y, z]`, as a panel like the others."""
        return self.earth.section(
            self.earth.on_grid(values, *self.nodes), *self.nodes, name, quantity
        )

    @cached_property
    def velocity(self) -> Panel:
        """The interval velocity, in m/s."""
        return self.earth.velocity(*self.nodes)

    @cached_property
    def relative(self) -> Panel:
        """Δw_in as a fraction of the layered trend's slowness."""
        return self.panel(np.expm1(self.earth.anomaly), "Δwᵢₙ / w", Quantity.FRACTION)

    @cached_property
    def background(self) -> Panel:
        """The velocity of the layered trend, in m/s."""
        return replace(self.velocity, values=self.velocity.values * (1 + self.relative.values))

    @cached_property
    def anomaly(self) -> Panel:
        """Δw_in in s/m: the slowness less its layered trend."""
        values = self.relative.values / self.background.values
        return self.earth.section(values, *self.nodes, "Δwᵢₙ", Quantity.SLOWNESS)

    @property
    def strongest(self) -> tuple[float, float, float]:
        """The relative anomaly of greatest size, with its distance and its depth."""
        return self.relative.strongest()

    def _error(self, name: str) -> Array:
        if self.errors is None:
            return np.full(self.velocity.values.shape, np.nan)
        return self.earth.on_grid(getattr(self.errors, name), *self.nodes)

    @cached_property
    def velocity_error(self) -> Panel:
        """One standard deviation of the velocity, in m/s."""
        values = self._error("slowness") * self.velocity.values
        return self.earth.section(values, *self.nodes, "Velocity error", Quantity.VELOCITY)

    def standard_error(self, progress: Progress = silent) -> Panel:
        """One standard deviation of Δw_in, in s/m."""
        values = self._error("anomaly") / self.velocity.values
        return self.earth.section(values, *self.nodes, "Standard error", Quantity.SLOWNESS)

    @cached_property
    def resolution(self) -> Panel:
        """The share of an anomaly of the prior's shape that comes back in its place."""
        shares = self._error("learnt").clip(0, 1)
        return self.earth.section(shares, *self.nodes, "Resolution", Quantity.FRACTION)

    @property
    def appraised(self) -> Sampling:
        """The distances at which `resolution` and `standard_error` are known: all of them."""
        return self.velocity.across.sampling

    @cached_property
    def unresolved(self) -> Array:
        """`[y, z]`: true where the picks say too little for the model to be read."""
        y, z = self.nodes
        is_below = z > self.earth.along(self.earth.interfaces, y).max(axis=1, keepdims=True)
        return np.asarray(is_below | (self._error("learnt") < _UNRESOLVED))

    @cached_property
    def horizons(self) -> tuple[DepthHorizon, ...]:
        """Each horizon in depth, from the top down, at the panels' distances."""
        earth, y = self.earth, self.nodes[0]
        errors = self.errors.depths if self.errors else np.nan * earth.interfaces
        columns = (earth.along(one, y).T for one in (earth.interfaces, errors, self.fit.is_picked))
        return tuple(
            DepthHorizon(picked.horizon.name, y, depth, error, share >= 0.5)
            for picked, depth, error, share in zip(self.fit.horizons, *columns, strict=True)
        )

    @cached_property
    def fits(self) -> tuple[HorizonFit, ...]:
        """Each horizon's observed and predicted Δw_s in s/m: stacking slowness less its mean."""
        predicted = self.fit.picks.slowness * np.exp(-self.fit.residuals[:, 1])
        return self._fits([one.slowness for one in self.fit.horizons], predicted)

    @cached_property
    def time_fits(self) -> tuple[HorizonFit, ...]:
        """Like `fits`, for the zero-offset times in seconds."""
        predicted = self.fit.picks.times - self.fit.residuals[:, 0]
        return self._fits([one.times for one in self.fit.horizons], predicted)

    def _fits(self, observed: list[Array], predicted: Array) -> tuple[HorizonFit, ...]:
        picks, fits = self.fit.picks, []
        for k, (horizon, used, y) in enumerate(self.fit.horizons):
            own, weights = picks.interfaces == k, horizon.weights[used]
            mean = np.average(observed[k], weights=weights**2)
            values = observed[k] - mean, np.interp(y, picks.y[own], predicted[own]) - mean
            depths = self.earth.along(self.earth.interfaces[:, k], y)
            fits.append(HorizonFit(horizon.name, y, depths, *values, weights))
        return tuple(fits)

    @cached_property
    def misfit(self) -> float:
        """The norm of the weighted residual of Δw_s, as a fraction of that of the weighted data."""
        return weighted_misfit(*self.fits)


AnyInversion = Inversion | IteratedInversion
