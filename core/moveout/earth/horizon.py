"""A reflector followed along the line."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from moveout.base import Array, Drawable, Quantity, Unit, frozen, require, true_runs
from moveout.base.plots import Curve, Plot, PlotAxis, colours, where

if TYPE_CHECKING:
    from moveout.methods.conditioning.settings import Processing

POOR_QUALITY = 0.25
"""Picks below this quality are reported as too poor to trust."""

STEEPEST_DIP = np.radians(60)

HORIZON_COLUMNS: dict[str, type] = {
    "cmps": np.int64,
    "times": np.float64,
    "slowness": np.float64,
    "quality": np.float64,
    "near": np.float64,
    "far": np.float64,
    "redrawn": np.bool_,
    "excluded": np.bool_,
}


@dataclass(frozen=True, eq=False)
class Horizon(Drawable):
    """A reflector's zero-offset `times` (s), stacking `slowness` (s/m) and `quality`, by CMP.

    Quality runs from 0 to 1. A pick was made on the offsets from `near` to `far` (m) of
    `supergather` neighbouring CMPs, which the inversion must know. `redrawn` and `excluded` mark
    the user's edits. `dip`, in radians and positive down the line, overrides the dip that the
    times give. `picked_with` is the processing of the gathers that it was picked on, if known.
    At the `pinned` CMPs the user gave the time, which no later picking moves. `faults` are the
    CMPs after which the user has broken it.

    >>> top, base = line.horizons
    >>> line.horizons = top.excluding(10, 15), base
    >>> top.plot()
    """

    name: str
    cmps: Array
    times: Array
    slowness: Array
    quality: Array
    near: Array
    far: Array
    redrawn: Array
    excluded: Array
    supergather: int = 1
    dip: float | None = None
    picked_with: "Processing | None" = None
    pinned: tuple[int, ...] = ()
    faults: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        for column, dtype in HORIZON_COLUMNS.items():
            values = frozen(getattr(self, column), dtype)
            object.__setattr__(self, column, values)
            require(
                values.shape == self.cmps.shape and np.isfinite(values).all(),
                f"Horizon {self.name} needs one finite value of '{column}' for each CMP.",
            )
        for marks in ("pinned", "faults"):
            object.__setattr__(self, marks, tuple(sorted(set(map(int, getattr(self, marks))))))
        require(
            self.cmps.size and (np.diff(self.cmps) > 0).all() and (self.slowness > 0).all(),
            f"Horizon {self.name} needs rising CMP numbers and positive slownesses.",
        )
        require(self.supergather > 0, f"Horizon {self.name} needs a supergather of 1 CMP or more.")
        require(abs(self.dip or 0) <= STEEPEST_DIP, f"Horizon {self.name} may dip by 60° at most.")

    @cached_property
    def _identity(self) -> tuple[Any, ...]:
        values = (getattr(self, field.name) for field in fields(self))
        return tuple(v.tobytes() if isinstance(v, np.ndarray) else v for v in values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Horizon) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        return (
            f"<Horizon {self.name} at {self.time:.3f} s, {1 / np.median(self.slowness):.0f} m/s: "
            f"CMPs {self.cmps[0]} to {self.cmps[-1]}, {self.poor.mean():.0%} poor>"
        )

    def _description(self, unit: Unit) -> Plot:
        return horizon_slowness_plot([self])

    @property
    def weights(self) -> Array:
        """How much each pick counts. The user vouches for a redrawn one, if it has offsets."""
        vouched = self.redrawn & (self.far > self.near)
        typical = max(float(np.median(self.quality)), 2 * POOR_QUALITY)
        return np.where(vouched, np.maximum(self.quality, typical), self.quality) * ~self.excluded

    @property
    def counts(self) -> Array:
        """True for the picks that are inverted: all but those far poorer than the best."""
        return self.weights > POOR_QUALITY * np.quantile(self.weights, 0.95)

    @property
    def time(self) -> float:
        """The median zero-offset time, in seconds."""
        return float(np.median(self.times))

    @property
    def poor(self) -> Array:
        """True for each pick that is too poor to trust, and that the user has not dealt with."""
        return (self.weights < POOR_QUALITY) & ~self.excluded

    @property
    def line(self) -> tuple[Array, Array]:
        """Its CMPs and times as they are drawn: with NaN at each fault, and where excluded."""
        gaps = np.searchsorted(self.cmps, self.faults, "right")
        times = where(~self.excluded, self.times)
        return np.insert(self.cmps.astype(float), gaps, np.nan), np.insert(times, gaps, np.nan)

    def is_outdated(self, processing: "Processing") -> bool:
        """Whether it was picked on other gathers than this processing gives."""
        return self.picked_with is not None and not self.picked_with.acts_like(processing)

    def describe_poor(self) -> str:
        """Where the picks are too poor to trust, longest stretches first; empty if nowhere."""
        stretches = sorted(true_runs(self.poor), key=lambda run: run[0] - run[1])
        named = [
            f"{self.cmps[first]}" + (f"–{self.cmps[last]}" if last > first else "")
            for first, last in sorted(stretches[:5])
        ]
        return (
            f"Horizon {self.name} ({self.time:.2f} s) is too poor to trust at "
            f"{self.poor.mean():.0%} of its CMPs: {', '.join(named)}"
            f"{' and elsewhere' if stretches[5:] else ''}."
        ) * bool(stretches)

    def redrawing(self, cmps: Array, slowness: Array) -> "Horizon":
        """This horizon with its curve redrawn through these points, whose slowness is in s/m."""
        order = np.argsort(cmps)
        inside = self._between(cmps.min(), cmps.max())
        drawn = np.interp(self.cmps, cmps[order], slowness[order])
        return replace(
            self,
            slowness=np.where(inside, drawn, self.slowness),
            redrawn=self.redrawn | inside,
            excluded=self.excluded & ~inside,
        )

    def excluding(self, first: float, last: float, excluded: bool = True) -> "Horizon":
        """This horizon with its picks between two CMPs left out of the inversion, or put back."""
        inside = self._between(min(first, last), max(first, last))
        return replace(self, excluded=np.where(inside, excluded, self.excluded))

    def _between(self, first: float, last: float) -> Array:
        return (self.cmps >= first - 0.5) & (self.cmps <= last + 0.5)

    def scaled(self, factor: float) -> "Horizon":
        """The same horizon on a line whose every length is `factor` times as long."""
        return replace(
            self,
            slowness=self.slowness / factor,
            near=factor * self.near,
            far=factor * self.far,
            picked_with=self.picked_with and self.picked_with.scaled(factor),
        )


@dataclass(frozen=True, eq=False)
class HorizonTimes:
    """A reflector's `times` (s) at rising `cmps`, along which no slowness has been picked yet."""

    name: str
    cmps: Array
    times: Array
    excluded: Array
    dip: float | None = None
    faults: tuple[int, ...] = ()

    @property
    def time(self) -> float:
        return float(np.median(self.times))


def in_offset_range(offsets: Array, near: Array | float, far: Array | float) -> Array:
    """True for the offsets from `near` to `far`, unsigned, allowing for rounding in a file."""
    distances = np.abs(offsets)
    return (distances >= near * (1 - 1e-6)) & (distances <= far * (1 + 1e-6))


def horizon_slowness_plot(horizons: Sequence[Horizon]) -> Plot:
    """Each horizon's stacking slowness by CMP."""
    curves = []
    for k, one in enumerate(horizons):
        cmps, colour = one.cmps, colours.series(k)
        curves.append(Curve(cmps, one.slowness, colour, is_dashed=True))
        curves.append(Curve(cmps, where(one.counts, one.slowness), colour, 1.8, label=one.name))
    slowness = PlotAxis("Stacking slowness", Quantity.SLOWNESS)
    return Plot(PlotAxis("CMP"), slowness, curves, notes=["Dashed where a pick is not inverted"])
