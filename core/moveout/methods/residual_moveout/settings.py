"""The residual picks that a user made, and how many rounds to go."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from moveout.base import Settings, require, setting
from moveout.methods.migration import LARGEST_RESIDUAL


class ResidualPick(NamedTuple):
    """An event at this `depth` in metres at zero offset, in a model too fast by `residual`.

    The residual is a fraction of the mean velocity above the event, and negative if too slow.
    """

    depth: float
    residual: float
    semblance: float = 1.0

    def scaled(self, factor: float) -> "ResidualPick":
        return self._replace(depth=factor * self.depth)


@dataclass(frozen=True)
class EditedGather:
    """All the picks of the image gather at the distance `y`, in place of the automatic ones.

    They hold only in the model that they were made in, which is known by some vertical `times`.
    """

    y: float
    times: tuple[float, ...]
    picks: tuple[ResidualPick, ...]

    def __post_init__(self) -> None:
        require(
            math.isfinite(self.y)
            and all(
                math.isfinite(depth) and abs(residual) <= LARGEST_RESIDUAL and 0 < semblance <= 1
                for depth, residual, semblance in self.picks
            ),
            f"A residual pick needs a depth, and a residual of at most {LARGEST_RESIDUAL:.0%}.",
        )

    def scaled(self, factor: float) -> Self:
        picks = tuple(pick.scaled(factor) for pick in self.picks)
        return replace(self, y=factor * self.y, picks=picks)


@dataclass(frozen=True)
class ResidualSettings(Settings, title="Residual moveout"):
    """How far the rounds go, and the image gathers that were picked by hand."""

    # fmt: off
    rounds: int = setting(
        6, "Most rounds", "The most rounds of migration, picking and solving. They stop sooner "
        "if the gathers get no flatter.", above=0, at_most=30,
    )
    edited: tuple[EditedGather, ...] = setting(
        (), "Edited gathers", "The image gathers whose picks were changed by hand."
    )
    # fmt: on
