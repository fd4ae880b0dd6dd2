"""What is decided in the laboratory: drawn layers, painted bodies, and how they are recorded."""

import math
import zlib
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from moveout.base import (
    FRACTION,
    LENGTH,
    Array,
    Sampling,
    Settings,
    frozen,
    kernel,
    require,
    setting,
)
from moveout.earth import EarthModel, Layer, require_layers

CMPS = Sampling(0, 25, 201)
"""The distances of the line's CMPs."""
DEPTH = 1600.0
"""That of the section which is drawn on."""
GROUP_INTERVAL, LONGEST_CABLE = 50.0, 3000.0
BRUSH_RADII = 50.0, 600.0
STRONGEST_PAINT = 0.3
MOST_REFLECTORS, MOST_STROKES = 8, 300
_VELOCITIES = 1000.0, 7000.0
_Y = Sampling(-LONGEST_CABLE / 2, 25, round((CMPS.last + LONGEST_CABLE) / 25) + 1)
_Z = Sampling(-25, 25, round(DEPTH / 25) + 4)
_POINTS_PER_RADIUS = 4
_REACH = 3.5
"""In radii. The paint is then under 0.03 % of its strength."""

Point = tuple[float, float]


@dataclass(frozen=True)
class Stroke:
    """Paint along a `path` of points (y, z), in metres.

    On the path the slowness is raised by the fraction `strength`, whatever was painted before; so
    a negative strength is fast, and zero erases. It fades as a Gaussian, to half at `radius`.
    """

    path: tuple[Point, ...]
    radius: float
    strength: float

    def __post_init__(self) -> None:
        require(
            self.path and all(_is_on_section(*point) for point in self.path),
            f"A stroke needs points from 0 to {CMPS.last:g} m along and 0 to {DEPTH:g} m down.",
        )
        require(
            BRUSH_RADII[0] <= self.radius <= BRUSH_RADII[1],
            f"A stroke's radius is from {BRUSH_RADII[0]:g} to {BRUSH_RADII[1]:g} m.",
        )
        require(
            abs(self.strength) <= STRONGEST_PAINT,
            f"A stroke's strength is a fraction of the slowness, within ±{STRONGEST_PAINT:g}.",
        )

    def reaching(self, point: Point) -> "Stroke":
        """The stroke drawn on to a point, unless that is too near its end to show."""
        if math.dist(self.path[-1], point) < self.radius / _POINTS_PER_RADIUS:
            return self
        return Stroke((*self.path, point), self.radius, self.strength)

    def over(self, anomaly: Array) -> Array:
        """An earth's `anomaly[y, z]` with this stroke on top."""
        path = np.array([complex(*point) for point in self.path]) / self.radius
        cover = np.zeros(anomaly.shape)
        _cover(path, _Y.values / self.radius, _Z.values / self.radius, cover)
        return anomaly + cover * (math.log1p(self.strength) - anomaly)


@dataclass(frozen=True)
class Brush(Settings, title="Brush"):
    """The size and the strength of the next stroke."""

    # fmt: off
    radius: float = setting(
        130.0, "Radius", "The paint falls to half its strength at this distance.", LENGTH,
        within=BRUSH_RADII, step=20,
    )
    strength: float = setting(
        0.08, "Strength", "The change of slowness under the middle of the brush.", FRACTION,
        within=(0.01, STRONGEST_PAINT),
    )
    # fmt: on


@dataclass(frozen=True)
class Recording(Settings, title="Recording"):
    """How the laboratory's line is recorded."""

    # fmt: off
    cable: float = setting(
        1500.0, "Cable", "The longest offset. Receivers are 50 m apart.", LENGTH,
        within=(400, LONGEST_CABLE), step=100,
    )
    noise: float = setting(
        0.2, "Noise", "The rms noise on a trace, as a fraction of a reflection's peak.", FRACTION,
        within=(0, 2), step=10,
    )
    # fmt: on

    @property
    def offsets(self) -> Sampling:
        """Those of every CMP."""
        return Sampling(GROUP_INTERVAL, GROUP_INTERVAL, round(self.cable / GROUP_INTERVAL))


@dataclass(frozen=True)
class Experiment:
    """The recipe of an `earth`, and of the line over it. Every interface reflects.

    That of an exercise `is_hidden`: it is shot and scored against, but never shown.
    """

    layers: tuple[Layer, ...]
    strokes: tuple[Stroke, ...] = ()
    recording: Recording = field(default_factory=Recording)
    is_hidden: bool = False

    def __post_init__(self) -> None:
        require(
            2 <= len(self.layers) <= MOST_REFLECTORS + 1,
            f"An earth in the laboratory has from 1 to {MOST_REFLECTORS} reflectors.",
        )
        require_layers(self.layers)
        require(
            all(_is_on_section(knot.y, knot.z) for layer in self.layers for knot in layer.top),
            f"A reflector's points lie from 0 to {CMPS.last:g} m along and 0 to {DEPTH:g} m down.",
        )
        speeds = [one.velocity + one.gradient * z for one in self.layers for z in (0, DEPTH)]
        require(
            _VELOCITIES[0] <= min(speeds) and max(speeds) <= _VELOCITIES[1],
            f"With its gradient, a layer's velocity must stay from {_VELOCITIES[0]:g} to "
            f"{_VELOCITIES[1]:g} m/s down to {DEPTH:g} m.",
        )
        require(
            len(self.strokes) <= MOST_STROKES,
            f"An earth holds {MOST_STROKES} strokes of paint. Undo some, or clear the paint.",
        )

    def __repr__(self) -> str:
        return "<Exercise>" if self.is_hidden else f"<Experiment on {self.earth!r}>"

    @property
    def fingerprint(self) -> str:
        """A name for the earth that tells nothing of it. Its lines carry this in their headers."""
        parts = [[one.velocity, one.gradient, *np.ravel(one.top)] for one in self.layers]
        parts += [[one.radius, one.strength, *np.ravel(one.path)] for one in self.strokes]
        return f"{zlib.crc32(np.concatenate(parts).astype('<f8').tobytes()):08x}"

    @property
    def earth(self) -> EarthModel:
        """It reaches half the longest cable beyond each end of the line."""
        return _earth(self.layers, self.strokes)


@kernel
def _cover(path: Array, y: Array, z: Array, cover: Array) -> None:
    """Fill `cover[y, z]` with ½ to the power of the squared distance from a path of y + iz."""
    for k in range(path.size):
        start, run = path[k], path[min(k + 1, path.size - 1)] - path[k]
        for i in range(y.size):
            if abs(y[i] - start.real - run.real / 2) > _REACH + abs(run.real) / 2:
                continue
            for j in range(z.size):
                gap = complex(y[i], z[j]) - start
                share = (gap * run.conjugate()).real / (run.real**2 + run.imag**2 + 1e-12)
                nearest = gap - min(max(share, 0.0), 1.0) * run
                square = nearest.real**2 + nearest.imag**2
                if square < _REACH**2:
                    cover[i, j] = max(cover[i, j], math.exp(-math.log(2) * square))


def _is_on_section(y: float, z: float) -> bool:
    return CMPS.first <= y <= CMPS.last and 0 <= z <= DEPTH


@lru_cache(4)
def layered_earth(layers: tuple[Layer, ...]) -> EarthModel:
    """The earth without its paint."""
    return EarthModel.from_layers(layers, _Y)


@lru_cache(4)
def _earth(layers: tuple[Layer, ...], strokes: tuple[Stroke, ...]) -> EarthModel:
    """Cached here, or every experiment that undo or a job holds would keep its grids."""
    anomaly = strokes[-1].over(_painted(strokes[:-1])) if strokes else _painted(())
    drawn = layered_earth(layers)
    return EarthModel(_Y, drawn.velocities, drawn.interfaces, drawn.gradients, _Z, anomaly=anomaly)


@lru_cache(4)
def _painted(strokes: tuple[Stroke, ...]) -> Array:
    """Cached, since only the last stroke changes under the mouse."""
    anomaly = np.zeros((_Y.count, _Z.count))
    for stroke in strokes:
        anomaly = stroke.over(anomaly)
    return frozen(anomaly)
