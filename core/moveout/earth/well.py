"""A vertical well beside a line: its check-shots, sonic log and tops."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, Packed, counted, place_name, require
from moveout.earth.datum import HIGHEST_GROUND, LOWEST_GROUND


@dataclass(frozen=True)
class Log:
    """Values at rising depths (m), below the well's reference or, if `is_subsea`, sea level."""

    rows: Packed
    is_subsea: bool = False

    def __post_init__(self) -> None:
        rows = self.rows.unpacked()
        require(
            rows.shape[1:] == (2,) and np.isfinite(rows).all() and (np.diff(rows[:, 0]) > 0).all(),
            "A well's log needs rising depths, with a finite value at each.",
        )

    @classmethod
    def of(cls, depths: ArrayLike, values: ArrayLike, is_subsea: bool = False) -> Self:
        return cls(Packed.of(np.column_stack([depths, values]), "float64"), is_subsea)

    @property
    def depths(self) -> Array:
        return self.rows.unpacked()[:, 0]

    @property
    def values(self) -> Array:
        return self.rows.unpacked()[:, 1]


class Top(NamedTuple):
    """The `depth` (m) at which a well meets a formation, counted as in a `Log`.

    It is tied to the horizon that `horizon` names, or else to one of its own name.
    """

    name: str
    depth: float
    horizon: str = ""
    is_subsea: bool = False


@dataclass(frozen=True, repr=False)
class Well:
    """A vertical well, `off_line` metres from the line, and nearest to it at `cmp`.

    `x` and `y` are its place on the map, if that is known. On a 3-D survey `cmp` is its bin.
    Its depths count from the elevation `reference`, such as that of the kelly bushing.
    `check_shots` hold two-way vertical times in seconds, which count from the elevation
    `time_zero`. Either elevation is the ground's if it is None. `sonic` holds slowness in s/m.
    The tops and check-shots of a well that `is_inverted` are data for the iterated inversion.
    """

    name: str
    cmp: float
    off_line: float = 0.0
    reference: float | None = None
    time_zero: float | None = None
    check_shots: Log | None = None
    sonic: Log | None = None
    tops: tuple[Top, ...] = ()
    is_inverted: bool = True
    x: float | None = None
    y: float | None = None

    def __post_init__(self) -> None:
        require(self.name.strip(), "A well needs a name.")
        require(self.off_line >= 0, f"Well {self.name} cannot be less than 0 off the line.")
        elevations = (one for one in (self.reference, self.time_zero) if one is not None)
        require(
            all(LOWEST_GROUND <= one <= HIGHEST_GROUND for one in elevations),
            f"The elevations of well {self.name} must lie between {LOWEST_GROUND:g} and "
            f"{HIGHEST_GROUND:g} m.",
        )
        if self.check_shots:
            times = self.check_shots.values
            require(
                times[0] >= 0 < times[-1] and (np.diff(times) > 0).all(),
                f"The check-shots of well {self.name} need times that rise with depth, from 0.",
            )
        require(
            not self.sonic or (self.sonic.values > 0).all(),
            f"The sonic log of well {self.name} needs positive slownesses.",
        )

    def __repr__(self) -> str:
        return f"<Well {self.name} at {place_name(self.cmp)}: {self.describe_data()}>"

    def describe_data(self) -> str:
        """Such as "12 check-shots, a sonic log, 3 tops"."""
        held = [counted(self.check_shots.rows.shape[0], "check-shot")] if self.check_shots else []
        held += ["a sonic log"] * bool(self.sonic)
        held += [counted(len(self.tops), "top")] * bool(self.tops)
        return ", ".join(held) or "no data"

    def tying(self, top: str, horizon: str) -> Self:
        """The same well, with the top of this name tied to a horizon."""
        tops = (one._replace(horizon=horizon) if one.name == top else one for one in self.tops)
        return replace(self, tops=tuple(tops))

    def scaled(self, factor: float) -> Self:
        """Beside a line whose lengths are `factor` times as long. Its own depths were measured."""
        x, y = (one and factor * one for one in (self.x, self.y))
        return replace(self, off_line=factor * self.off_line, x=x, y=y)
