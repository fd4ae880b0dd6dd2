"""Values on two labelled axes: every spectrum, section and model."""

import re
from dataclasses import KW_ONLY, dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike

from moveout.base.arrays import Array, frozen
from moveout.base.drawable import Drawable
from moveout.base.errors import MoveoutError, require
from moveout.base.sampling import Sampling
from moveout.base.units import Quantity, Unit

if TYPE_CHECKING:
    from moveout.base.plots import Plot


@dataclass(frozen=True, eq=False)
class Axis:
    """Coordinates in SI units, with the name and quantity that label them."""

    name: str
    quantity: Quantity
    values: Array

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", frozen(self.values))

    def __repr__(self) -> str:
        ends = " to ".join(f"{one:g}" for one in self.values[[0, -1]]) if self.values.size else ""
        unit = self.quantity.si_symbol
        return f"{self.name} {ends}{' ' * bool(unit)}{unit} ({self.values.size})"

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
class Panel(Drawable):
    """A spectrum, section or model: `values[across, down]` in SI units, with time or depth down.

    `across.values` and `down.values` are the coordinates, and `name` says what the values are.
    Under hills, depths are measured from the elevation `datum`, and `ground[across]` is the depth
    of the ground. The values above that are not drawn.

    >>> semblance, velocity, time = line.spectrum(cmp=40).strongest()
    """

    values: Array
    across: Axis
    down: Axis
    name: str
    quantity: Quantity = Quantity.NUMBER
    _: KW_ONLY
    datum: float | None = None
    ground: Array | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", frozen(self.values, np.float32))
        shape = self.across.values.size, self.down.values.size
        require(
            self.values.shape == shape,
            f"A panel with axes of {shape} cannot hold values of shape {self.values.shape}.",
        )
        if self.ground is not None:
            object.__setattr__(self, "ground", frozen(self.ground))
            require(self.ground.shape == shape[:1], "A panel's ground has a depth for each column.")

    def __repr__(self) -> str:
        unit = self.quantity.si_symbol
        return f"<Panel of {self.name}{f' ({unit})' * bool(unit)}: {self.across} × {self.down}>"

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype, copy=copy)

    def to_xarray(self) -> Any:
        """The values as an `xarray.DataArray` in SI units, which its attributes name.

        Each dimension is its axis's name in lower case. It needs the extra `moveout[xarray]`.

            spectrum.to_xarray().sel(time=1.0, method="nearest")
        """
        try:
            xarray = import_module("xarray")
        except ImportError as error:
            raise MoveoutError(
                "This needs xarray, which is not installed. Run: pip install 'moveout[xarray]'"
            ) from error

        def attributes(one: Axis | Panel) -> dict[str, str]:
            unit = one.quantity.si_symbol
            return {"long_name": one.name} | ({"units": unit} if unit else {})

        axes = self.across, self.down
        names = ["_".join(re.findall(r"\w+", axis.name.lower())) for axis in axes]
        if names[0] == names[1] or not all(names):
            names = ["across", "down"]
        places = [(n, axis.values, attributes(axis)) for n, axis in zip(names, axes, strict=True)]
        own = attributes(self) | ({"datum": self.datum} if self.datum else {})
        return xarray.DataArray(self.values.copy(), places, name=self.name, attrs=own)

    def _description(self, unit: Unit) -> "Plot":
        from moveout.base.plots import panel_plot

        return panel_plot(self)

    def strongest(self, among: Array | bool = True) -> tuple[float, float, float]:
        """The value of greatest size where `among` is true, and its place across and down."""
        values = self.values * among
        column, row = np.unravel_index(np.abs(values).argmax(), values.shape)
        across, down = self.across.values[column], self.down.values[row]
        return float(values[column, row]), float(across), float(down)


def time_axis(time: Sampling) -> Axis:
    """A panel's axis of time, in seconds."""
    return Axis("Time", Quantity.TIME, time.values)


def cmp_axis(cmps: Array) -> Axis:
    """A panel's axis of CMP numbers."""
    return Axis("CMP", Quantity.NUMBER, cmps)
