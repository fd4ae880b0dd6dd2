"""What the explorer is set to, and the jobs behind its panes."""

from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from moveout.base import Job, Panel, Unit, job
from moveout.base.plots import Picture, pictures
from moveout.methods.explorer import Design, Eigensystem, Exhibit, exhibits

_ROWS_PER_LAYER = 3


class Source(Enum):
    LINE = "This line's inversion"
    TYPED = "A typed geometry"


class Topic(Enum):
    VECTOR = "Vector"
    BUILD_UP = "Build-up"
    POINT_SPREAD = "Point spread"
    FAN = "Fan"


@dataclass(frozen=True)
class Exploration:
    """`unit` and `damping` are those of the typed geometry; a line has its own.

    None stands for what has not been chosen: the line as soon as it has horizons, every vector
    `kept`, and a `spike` (y, z) or a `datum` (track, y) in the middle.
    """

    source: Source | None = None
    design: Design = field(default_factory=Design)
    unit: Unit = Unit.METRE
    damping: float = 0.07
    is_damped: bool = True
    topic: Topic = Topic.VECTOR
    rank: int = 0
    kept: int | None = None
    spike: tuple[float, float] | None = None
    datum: tuple[int, float] | None = None


class Shown(NamedTuple):
    exhibit: Exhibit
    picture: Picture
    ranks: int


def exhibit(system: Job, settings: Exploration, unit: Unit, damping: float) -> Job:
    match settings.topic:
        case Topic.VECTOR:
            made = job(exhibits.vector, system, unit, settings.rank, damping)
        case Topic.BUILD_UP:
            made = job(exhibits.build_up, system, unit, settings.kept, damping)
        case Topic.POINT_SPREAD:
            made = job(exhibits.point_spread, system, unit, settings.spike, settings.kept, damping)
        case Topic.FAN:
            made = job(exhibits.fan, system, unit, settings.datum)
    return job(_show, made, system, settings.topic)


def _show(made: Exhibit, system: Eigensystem, topic: Topic) -> Shown:
    picture = pictures.amplitude_picture(made.model, made.clip)
    if topic is Topic.BUILD_UP:
        picture = replace(picture, levels=_holding(picture.panel, system))
    # Repeats keep the layers distinct when the image is smoothed.
    pixels = np.repeat(picture.pixels, _ROWS_PER_LAYER, axis=0)
    picture = replace(picture, pixels=pixels, down=(0, float(system.grid.edges[-1])))
    return Shown(made, picture, system.values.size)


def _holding(model: Panel, system: Eigensystem) -> tuple[float, float]:
    """Colours that hold still while the model grows to its usual strength."""
    usual = system.solve(system.data, system.filter_factors(Exploration.damping))
    level = float(max(np.abs(usual).max(), np.abs(model.values).max())) or 1.0
    return -level, level
