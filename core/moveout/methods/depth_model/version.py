"""A velocity model in depth as the catalogue keeps it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Packed, Panel, Quantity, require
from moveout.earth import (
    EarthModel,
    KeptModel,
    Origin,
    Version,
    between_knots,
    depth_panel,
    require_velocity,
    with_surface_delays,
)
from moveout.methods.depth_model.settings import ModelSource
from moveout.methods.inversion import AnyInversion, reflectors_of

if TYPE_CHECKING:
    from moveout.session import Work

_MOST_POINTS = 300
TOMOGRAPHY_INPUTS = "processing", "scan", "tomography"
"""The parts of the work whose checksum is a tomographic spline's `made_with`."""


def relative_anomaly(velocity: Panel, background: Panel) -> Panel:
    """The slowness's excess over the background's, as a fraction of it."""
    excess = background.values / velocity.values - 1
    return replace(velocity, values=excess, name="Δw / w", quantity=Quantity.FRACTION)


class KeptReflector(NamedTuple):
    """A horizon in depth, by the distances `y` and depths `z` of points along it."""

    name: str
    y: tuple[float, ...]
    z: tuple[float, ...]

    @classmethod
    def of(cls, name: str, y: ArrayLike, z: ArrayLike) -> "KeptReflector":
        """Through a few of these points, and across any gap."""
        points = np.array([y, z])[:, np.isfinite(z)]
        count = points.shape[1]
        kept = points[:, np.linspace(0, count - 1, min(count, _MOST_POINTS)).round().astype(int)]
        return cls(name, *map(tuple, kept.tolist()))

    def scaled(self, factor: float) -> "KeptReflector":
        return self.of(self.name, np.multiply(factor, self.y), np.multiply(factor, self.z))


@dataclass(frozen=True)
class _Nodes:
    """Velocity in m/s, and an inversion's Δw_in in s/m, `[y, z]`, under any datum and ground.

    `delays[y]` are those at the surface of the earth that the velocity was a view of.
    """

    y: Packed
    z: Packed
    velocity: Packed
    dw: Packed | None = None
    datum: float | None = None
    ground: Packed | None = None
    delays: Packed | None = None

    def __post_init__(self) -> None:
        require_velocity(self.panel(self.velocity))
        is_finite = not self.dw or np.isfinite(self.panel(self.dw).values).all()
        require(is_finite, "A model's Δwᵢₙ must be finite.")
        along = (one.unpacked() for one in (self.ground, self.delays) if one)
        require(
            all(one.shape == self.y.shape and np.isfinite(one).all() for one in along),
            "A model's ground and delays need a finite value at each of its distances.",
        )

    @classmethod
    def of(cls, velocity: Panel, dw: Panel | None = None) -> Self:
        y, z = (Packed.of(axis.values, "float64") for axis in (velocity.across, velocity.down))
        ground = None if velocity.ground is None else Packed.of(velocity.ground)
        anomaly = Packed.of(dw.values) if dw else None
        earth, delays = getattr(velocity, "earth", None), None
        if earth and earth.delays.any():
            delays = Packed.of(earth.along(earth.delays, velocity.across.values))
        return cls(y, z, Packed.of(velocity.values), anomaly, velocity.datum, ground, delays)

    def panel(self, values: Packed) -> Panel:
        panel = depth_panel(values.unpacked(), self.y.unpacked(), self.z.unpacked())
        ground = self.ground.unpacked() if self.ground else None
        return replace(panel, datum=self.datum, ground=ground)

    def scaled(self, factor: float) -> Self:
        def times(values: Packed, scale: float) -> Packed:
            return Packed.of(scale * values.unpacked(), values.type)

        y, z, velocity = (times(one, factor) for one in (self.y, self.z, self.velocity))
        dw, ground = (
            self.dw and times(self.dw, 1 / factor),
            self.ground and times(self.ground, factor),
        )
        datum = self.datum and factor * self.datum
        return type(self)(y, z, velocity, dw, datum, ground, self.delays)


@dataclass(frozen=True, repr=False)
class ModelVersion(Version):
    """A velocity in depth, at `nodes` or as the `spline` from which a tomography can go on.

    Its panels are `[distance, depth]`, in metres and seconds. An iterated inversion and a
    tomography have a `verdict`.
    """

    kind = "model"
    nodes: _Nodes | None = None
    spline: KeptModel | None = None
    veil: Packed | None = None
    reflectors: tuple[KeptReflector, ...] = ()
    verdict: str = ""
    flatness: float | None = None

    def __post_init__(self) -> None:
        require(bool(self.nodes) != bool(self.spline), "A model has either nodes or a spline.")
        is_paired = all(len(one.y) == len(one.z) > 0 for one in self.reflectors)
        require(is_paired, "A model's reflector needs a depth for each of its distances.")
        if self.veil:
            fits = self.veil.type == "bool" and self.unresolved.shape == self.velocity.values.shape
            require(fits, "A model's veil must be true or false at each of its nodes.")

    @classmethod
    def of_velocity(cls, origin: Origin, velocity: Panel) -> Self:
        return cls(origin, _Nodes.of(velocity))

    @classmethod
    def of_inversion(cls, origin: Origin, inversion: AnyInversion) -> Self:
        reflectors = tuple(KeptReflector.of(*one) for one in reflectors_of(inversion))
        nodes = _Nodes.of(inversion.velocity, inversion.anomaly)
        veil = Packed.of(inversion.unresolved, "bool")
        return cls(origin, nodes, None, veil, reflectors, getattr(inversion, "verdict", ""))

    @classmethod
    def of_tomography(
        cls, spline: KeptModel, description: str = "", unreached: Array | None = None
    ) -> Self:
        """Its origin is the spline's `made_with`. No ray passes where `unreached` is true."""
        described = description or "A smooth velocity fitted to the beam stacks."
        origin = Origin("tomography", described, TOMOGRAPHY_INPUTS, spline.made_with)
        return cls(
            origin, None, spline, None if unreached is None else Packed.of(unreached, "bool")
        )

    @cached_property
    def velocity(self) -> Panel:
        """The interval velocity, in m/s."""
        if self.nodes:
            panel, delays = self.nodes.panel(self.nodes.velocity), self.nodes.delays
            return with_surface_delays(panel, delays.unpacked()) if delays else panel
        assert self.spline
        return self.spline.earth().velocity(
            *(between_knots(one).values for one in self.spline.knots)
        )

    @property
    def _background(self) -> Panel:
        earth = EarthModel.from_panel(self.velocity).background
        return earth.velocity(self.velocity.across.values, self.velocity.down.values)

    @cached_property
    def anomaly(self) -> Panel:
        """Δw_in in s/m: the slowness less its background's, or else less its mean at each depth."""
        slowness = 1 / self.velocity.values.astype(float)
        if self.nodes and self.nodes.dw:
            values = self.nodes.dw.unpacked()
        elif self.spline:
            values = slowness - 1 / self._background.values.astype(float)
        else:
            values = slowness - slowness.mean(axis=0)
        return replace(self.velocity, values=values, name="Δwᵢₙ", quantity=Quantity.SLOWNESS)

    @cached_property
    def relative(self) -> Panel:
        """Δw_in as a fraction of the background's slowness."""
        if self.spline:
            return relative_anomaly(self.velocity, self._background)
        background = np.median(1 / self.velocity.values - self.anomaly.values, axis=0)
        values = self.anomaly.values / background
        return replace(self.anomaly, values=values, name="Δwᵢₙ / w", quantity=Quantity.FRACTION)

    @cached_property
    def unresolved(self) -> Array:
        """True where the data say too little for the model to be read, if that is known."""
        return self.veil.unpacked() if self.veil else np.zeros(self.velocity.values.shape, bool)

    def restored_in(self, work: "Work", name: str) -> "Work":
        tomography = replace(work.tomography, kept=self.spline or work.tomography.kept)
        return replace(work, layers=work.layers.choosing(name), tomography=tomography)

    def is_used_in(self, work: "Work", name: str) -> bool:
        if work.layers.source is ModelSource.TOMOGRAPHY:
            return name == work.catalogue.name_of(work.tomography.kept)
        return name == work.layers.chosen
