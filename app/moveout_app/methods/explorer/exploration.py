"""What the explorer is set to, and the jobs behind its panes."""

from dataclasses import dataclass, field
from enum import Enum

from moveout.base import Job, Unit, job
from moveout.methods.explorer import (
    Design,
    ModelAndData,
    build_up_view,
    fan_view,
    point_spread_view,
    vector_view,
)
from moveout.methods.inversion import InversionSettings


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
    `kept`, and a `spike` (y, z) or a `datum` (horizon, y) in the middle.
    """

    source: Source | None = None
    design: Design = field(default_factory=Design)
    unit: Unit = Unit.METRE
    damping: float = InversionSettings.damping
    is_damped: bool = True
    topic: Topic = Topic.VECTOR
    rank: int = 0
    kept: int | None = None
    spike: tuple[float, float] | None = None
    datum: tuple[int, float] | None = None


def topic_view(system: Job, settings: Exploration, unit: Unit, damping: float) -> Job[ModelAndData]:
    match settings.topic:
        case Topic.VECTOR:
            return job(vector_view, system, unit, settings.rank, damping)
        case Topic.BUILD_UP:
            return job(build_up_view, system, unit, settings.kept, damping)
        case Topic.POINT_SPREAD:
            return job(point_spread_view, system, unit, settings.spike, settings.kept, damping)
    return job(fan_view, system, unit, settings.datum)
