"""Values on two labelled axes: every spectrum, section and model."""

from dataclasses import dataclass

import numpy as np

from moveout.base.arrays import Array, frozen
from moveout.base.errors import require
from moveout.base.sampling import Sampling
from moveout.base.units import Quantity


@dataclass(frozen=True, eq=False)
class Axis:
    """Coordinates in SI units, with the name and quantity that label them."""

    name: str
    quantity: Quantity
    values: Array

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", frozen(self.values))

    def nearest(self, value: float) -> int:
        return int(np.abs(self.values - value).argmin())

    def at(self, index: Array | float) -> Array:
        """The coordinate at a fractional index."""
        return np.asarray(np.interp(index, np.arange(self.values.size), self.values))

    @property
    def sampling(self) -> Sampling:
        """The regular sampling from the first coordinate to the last."""
        first, last, count = float(self.values[0]), float(self.values[-1]), self.values.size
        return Sampling(first, (last - first) / (count - 1) if count > 1 else 1.0, count)


@dataclass(frozen=True, eq=False)
class Panel:
    """`values[across, down]`, as it is drawn: time and depth are the `down` axis."""

    values: Array
    across: Axis
    down: Axis
    name: str
    quantity: Quantity = Quantity.NUMBER

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", frozen(self.values, np.float32))
        shape = self.across.values.size, self.down.values.size
        require(
            self.values.shape == shape,
            f"A panel with axes of {shape} cannot hold values of shape {self.values.shape}.",
        )

    def strongest(self, among: Array | bool = True) -> tuple[float, float, float]:
        """The value of greatest size where `among` is true, and its place across and down."""
        values = self.values * among
        column, row = np.unravel_index(np.abs(values).argmax(), values.shape)
        across, down = self.across.values[column], self.down.values[row]
        return float(values[column, row]), float(across), float(down)


def time_axis(time: Sampling) -> Axis:
    return Axis("Time", Quantity.TIME, time.values)


def cmp_axis(cmps: Array) -> Axis:
    return Axis("CMP", Quantity.NUMBER, cmps)
