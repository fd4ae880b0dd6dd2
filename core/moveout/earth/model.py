"""`EarthModel`: the ground, interfaces, layer velocities and a smooth anomaly under a line."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Drawable, Panel, Quantity, Sampling, Unit, counted, frozen, require
from moveout.base.plots import Curve, Plot, colours, joined, panel_plot
from moveout.earth.depth import (
    MAX_VELOCITY,
    MIN_VELOCITY,
    depth_panel,
    even_nodes,
    require_velocity,
    resampled,
)
from moveout.earth.interfaces import Layer, layer_tops, require_layers
from moveout.earth.rays.cubic import cubic_basis
from moveout.earth.shapes import Anomaly, slowness_of

_NO_DEPTHS = Sampling(0, 1, 1)
_ZERO: Any = 0.0
_NONE: Any = ()
_DEPTHS_DRAWN = 300
_PROBES, _TIME_STEPS = 16, 200


@dataclass(frozen=True, eq=False, repr=False)
class EarthModel(Drawable):
    """Velocity in depth under a line, in metres and seconds.

    In layer k, slowness is exp(trend + anomaly) / (velocities[k] + gradients[k]·z), where z is the
    depth below the elevation `datum`. Everything is given at the distances `y` and the depths `z`,
    is a smooth cubic between them, and is held beyond them. A number stands for a whole array.

    - `velocities[y, layer]` in m/s, and `gradients[layer]` in 1/s.
    - `interfaces[y, interface]`: the depth of the base of each layer but the last. One that rises
      cuts off those before it. Between two like layers it reflects, but bends no ray.
    - `trend[y, z]` and `anomaly[y, z]`: smooth changes of ln slowness. The trend is background.
    - `elevation[y]` of the ground, and the `delays[y]` that a trace suffers at either end.

    >>> y = moveout.Sampling(0, 100, 21)
    >>> earth = moveout.EarthModel(y, [1800, 2400], 500 + 0.1 * y.values[:, None])
    >>> slowness = earth.slowness(1000, [200, 800])
    >>> earth.plot()
    """

    y: Sampling
    velocities: Array
    interfaces: Array = _NONE
    gradients: Array = _ZERO
    z: Sampling = _NO_DEPTHS
    trend: Array = _ZERO
    anomaly: Array = _ZERO
    elevation: Array = _ZERO
    delays: Array = _ZERO
    datum: float = 0.0

    def __post_init__(self) -> None:
        along, layers = self.y.count, np.atleast_1d(self.interfaces).shape[-1] + 1
        shapes = {
            "velocities": (along, layers),
            "interfaces": (along, layers - 1),
            "gradients": (layers,),
            "trend": (along, self.z.count),
            "anomaly": (along, self.z.count),
            "elevation": (along,),
            "delays": (along,),
        }
        for name, shape in shapes.items():
            values = np.asarray(getattr(self, name), float)
            sizes = zip(values.shape[::-1], shape[::-1], strict=False)
            require(
                values.ndim <= len(shape)
                and all(given in (1, wanted) for given, wanted in sizes)
                and np.isfinite(values).all(),
                f"An earth model's {name} must be finite, and fit the shape {shape}.",
            )
            object.__setattr__(self, name, frozen(np.array(np.broadcast_to(values, shape))))

    @classmethod
    def from_layers(cls, layers: tuple[Layer, ...], y: Sampling) -> Self:
        """Drawn layers, exact at the distances `y`. A corner is rounded within one of its steps."""
        require(layers, "There are no layers; draw some first.")
        require_layers(layers)
        velocities, gradients = np.transpose([(one.velocity, one.gradient) for one in layers])
        return cls(y, velocities, layer_tops(layers, y.values)[1:].T, gradients)

    @classmethod
    def from_nodes(cls, y: Sampling, z: Sampling, velocities: Array) -> Self:
        """`velocities[y, z]` in m/s. Its trend is the median at each depth."""
        logs = -np.log(np.asarray(velocities, float))
        trend = np.median(logs, axis=0)
        usual = np.median(trend)
        return cls(y, np.exp(-usual), z=z, trend=trend - usual, anomaly=logs - trend)

    @classmethod
    def from_panel(cls, velocity: Panel) -> "EarthModel":
        """A gridded velocity, with its datum and ground; or the earth that the panel is a view of.

        It is exact at evenly spaced nodes. Between a few far-apart ones, slowness is linear.
        """
        if isinstance(velocity, EarthView) and velocity.earth:
            return velocity.earth
        require_velocity(velocity)
        y, z = even_nodes(velocity.across.values), even_nodes(velocity.down.values)
        even, datum = resampled(velocity, y.values, z.values), velocity.datum or 0.0
        elevation = datum - (np.zeros(1) if even.ground is None else even.ground)
        return replace(cls.from_nodes(y, z, even.values), elevation=elevation, datum=datum)

    def standing(self, y: Sampling, elevation: ArrayLike, datum: float) -> Self:
        """The same rocks on the nodes `y`, under this ground, with depths from this datum."""
        lower = datum - self.datum
        velocities, interfaces, trend, anomaly, delays = (
            self.along(values, y.values)
            for values in (self.velocities, self.interfaces, self.trend, self.anomaly, self.delays)
        )
        return type(self)(
            y, velocities - self.gradients * lower, interfaces + lower, self.gradients,
            replace(self.z, first=self.z.first + lower), trend, anomaly, np.asarray(elevation),
            delays, datum,
        )  # fmt: skip

    def adding_slowness(self, change: Array) -> Self:
        """The model that is slower by `change[y, z]` at its nodes, in s/m."""
        own = self.slowness(self.y.values[:, None], self.z.values)
        require((change > -own).all(), "An anomaly outweighs the slowness that it lies in.")
        return replace(self, anomaly=self.anomaly + np.log1p(change / own))

    def adding(self, *anomalies: Anomaly) -> Self:
        """The model with these Gaussian bodies, which its nodes must be close enough to sample."""
        return self.adding_slowness(slowness_of(anomalies, self.y.values, self.z.values))

    def __repr__(self) -> str:
        return (
            f"<EarthModel from {self.y.first:.0f} to {self.y.last:.0f} m: "
            f"{counted(self.interfaces.shape[1], 'interface')}, "
            f"anomaly up to {np.abs(self.anomaly).max():.1%}>"
        )

    def _description(self, unit: Unit) -> Plot:
        y, bottom = self.y.values, max(self.z.last, 1.2 * self.interfaces.max(initial=1))
        lines = joined((y, depths) for depths in self.interfaces.T)
        velocity = self.velocity(y, np.linspace(0, bottom, _DEPTHS_DRAWN))
        return panel_plot(velocity).adding(Curve(*lines, colours.OUTLINE))

    def along(self, values: Array, y: ArrayLike) -> Array:
        """Values that are given at the model's distances, `[y, …]`, at these others."""
        found = cubic_basis(self.y, y) @ values
        return np.asarray(found.reshape(np.shape(y) + values.shape[1:]))

    def ground(self, y: ArrayLike) -> Array:
        """The depth of the ground below the datum."""
        return self.datum - self.along(self.elevation, y)

    def tops(self, y: ArrayLike) -> Array:
        """The depths `[y, interface]`, each cut off by any later one that rises above it."""
        return np.minimum.accumulate(self.along(self.interfaces, y)[..., ::-1], axis=-1)[..., ::-1]

    def slowness(self, y: ArrayLike, z: ArrayLike) -> Array:
        """The slowness in s/m at the points (y, z), which broadcast together."""
        y, z = np.asarray(y, float), np.asarray(z, float)
        across, down = np.broadcast_arrays(y, z)
        along, below = cubic_basis(self.y, across), cubic_basis(self.z, down)
        rows, columns = along.indices.reshape(-1, 4, 1), below.indices.reshape(-1, 1, 4)
        weights = along.data.reshape(-1, 4), below.data.reshape(-1, 4)
        smooth = np.einsum("pa,pb,pab->p", *weights, self.smooth[rows, columns])
        layer = (self.tops(y) <= z[..., None]).sum(axis=-1)
        speeds = self.along(self.velocities, across)
        own = np.take_along_axis(speeds, layer[..., None], -1)[..., 0] + self.gradients[layer] * z
        return np.exp(smooth.reshape(across.shape)) / np.clip(own, MIN_VELOCITY, MAX_VELOCITY)

    def velocity(self, y: ArrayLike, z: ArrayLike) -> Panel:
        """The velocity `[y, z]` in m/s, at these distances and these rising depths.

        A node holds the mean slowness round it, so that vertical times through interfaces are kept.
        """
        y, z = (np.atleast_1d(np.asarray(places, float)) for places in (y, z))
        slowness = np.zeros((y.size, z.size), np.float32)
        speeds = self.along(self.velocities, y).astype(np.float32)
        if not np.ptp(self.velocities, axis=0).any():
            speeds = speeds[:1]  # Drawn layers, which are gridded afresh at every drag.
        for layer, share in enumerate(self.layer_shares(y, z)):
            own = speeds[:, layer, None] + (self.gradients[layer] * z).astype(np.float32)
            slowness += share / np.clip(own, MIN_VELOCITY, MAX_VELOCITY)
        if self.smooth.any():
            slowness = slowness * np.exp(self.on_grid(self.smooth, y, z))
        return _view(self.section(1 / slowness, y, z, "Velocity", Quantity.VELOCITY), self)

    def section(self, values: Array, y: Array, z: Array, name: str, quantity: Quantity) -> Panel:
        """Any `values[y, z]` as a panel in depth, under this earth's datum and ground."""
        panel = depth_panel(values, y, z, name, quantity)
        if not (self.datum or self.elevation.any()):
            return panel
        return replace(panel, datum=self.datum, ground=self.ground(y))

    def slowness_at_ground(self, y: ArrayLike) -> Array:
        """That in which the sources and receivers at these distances stand."""
        return np.asarray(np.interp(np.asarray(y, float), self.y.values, self._ground_slowness))

    @cached_property
    def _ground_slowness(self) -> Array:
        return self.slowness(self.y.values, self.datum - self.elevation)

    def depth_reached(self, time: float) -> float:
        """The greatest depth in the layers from which a vertical ray is back by `time`."""
        y = self.y.values[:: math.ceil(self.y.count / _PROBES)]
        tops, depths, probes = self.tops(y).T, self.ground(y), np.arange(y.size)
        speeds = self.along(self.velocities, y)
        for _ in range(_TIME_STEPS):
            layer = (tops <= depths).sum(axis=0)
            own = speeds[probes, layer] + self.gradients[layer] * depths
            depths += own.clip(MIN_VELOCITY, MAX_VELOCITY) * time / 2 / _TIME_STEPS
        return float(depths.max())

    def on_grid(self, values: Array, y: ArrayLike, z: ArrayLike) -> Array:
        """Values that are given at the model's nodes, `[y, z]`, on another grid."""
        return np.asarray((cubic_basis(self.z, z) @ (cubic_basis(self.y, y) @ values).T).T)

    def layer_shares(self, y: Array, z: Array) -> Iterator[Array]:
        """For each layer, the share `[y, z]` that it has of the depths round each node."""
        heights = np.gradient(z) if z.size > 1 else np.full(1, 1e-6)
        bases = z + np.append(np.diff(z), heights[-1]) / 2
        heights = np.where(z == 0, bases, heights)  # Or a layer that crops out would be halved.
        bases, heights = bases.astype(np.float32), heights.astype(np.float32)
        above = np.ones((y.size, z.size), np.float32)
        for top in self.tops(y).T.astype(np.float32):
            below = np.clip((bases - top[:, None]) / heights, 0, 1)
            yield above - below
            above = below
        yield above

    @cached_property
    def smooth(self) -> Array:
        """The trend and the anomaly together."""
        return frozen(self.trend + self.anomaly)

    @property
    def background(self) -> Self:
        """The layered trend: the same model without its anomaly."""
        return replace(self, anomaly=_ZERO)

    @property
    def columns(self) -> dict[str, slice]:
        """Where each field lies among the unknowns `[y, column]`, of which derivatives are taken.

        The unknown of "velocities" is each layer's ln slowness.
        """
        nodes, layers = self.z.count, self.gradients.size
        return {
            "trend": slice(0, nodes),
            "anomaly": slice(0, nodes),
            "velocities": slice(nodes, nodes + layers),
            "interfaces": slice(nodes + layers, nodes + 2 * layers - 1),
            "delays": slice(nodes + 2 * layers - 1, nodes + 2 * layers),
        }

    @property
    def shape(self) -> tuple[int, int]:
        """That of the unknowns `[y, column]`."""
        return self.y.count, self.columns["delays"].stop

    def changed(self, changes: Mapping[str, Array]) -> Self:
        """The model with the unknowns of some fields changed by these amounts `[y, column]`."""
        new: dict[str, Any] = {}
        for name, change in changes.items():
            own = getattr(self, name)
            is_log = name == "velocities"
            new[name] = own * np.exp(-change) if is_log else own + change.reshape(own.shape)
        return replace(self, **new)


@dataclass(frozen=True, eq=False, repr=False)
class EarthView(Panel):
    """The velocity of an `earth` on a grid. A changed copy is of no earth."""

    earth: EarthModel | None = field(default=None, init=False)


def with_surface_delays(velocity: Panel, delays: Array) -> Panel:
    """A gridded velocity as the view of an earth that has these one-way delays at its columns."""
    earth = EarthModel.from_panel(velocity)
    delays = np.interp(earth.y.values, velocity.across.values, delays)
    return _view(velocity, replace(earth, delays=delays))


def _view(velocity: Panel, earth: EarthModel) -> EarthView:
    view = EarthView(**{one.name: getattr(velocity, one.name) for one in fields(Panel)})
    object.__setattr__(view, "earth", earth)
    return view
