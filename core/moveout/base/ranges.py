"""The sizes that are plausible for each quantity, from radar and ultrasound to the whole crust."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from moveout.base.units import Quantity, Unit


@dataclass(frozen=True)
class Extent:
    """An end of a range that depends on the line: so many `times` one of its sizes."""

    name: str
    times: float = 1

    def __rmul__(self, factor: float) -> "Extent":
        return replace(self, times=factor * self.times)

    def __str__(self) -> str:
        return {1: "", 0.5: "half "}.get(self.times, f"{self.times:g} times ") + self.name


RECORD = Extent("the record's length")
INTERVAL = Extent("the sample interval")
FUNDAMENTAL = Extent("one cycle in the record")
NYQUIST = Extent("the Nyquist frequency")
CABLE = Extent("the longest offset")
SPACING = Extent("the CMP spacing")

End = float | Extent
LineSizes = Mapping[Extent, float]
"""Those of a line's sizes that are known, in SI units."""
NO_SIZES: LineSizes = {}

PLAUSIBLE_SIZES: dict[Quantity, tuple[End, End]] = {
    Quantity.TIME: (1e-12, 1e5),
    Quantity.DELAY: (0.01 * INTERVAL, 10 * RECORD),
    Quantity.FREQUENCY: (1e-4, 1e11),
    Quantity.LENGTH: (1e-6, 1e7),
    Quantity.VELOCITY: (10, 1e9),
    Quantity.SLOWNESS: (1e-12, 0.1),
    Quantity.WAVENUMBER: (1e-9, 1e6),
    Quantity.FRACTION: (0, 100),
    Quantity.ANGLE: (0, 2 * math.pi),
}
"""The least and the greatest, in SI units and whatever the sign."""

_FLAG_SYMBOLS = {
    Quantity.FRACTION: "", Quantity.DELAY: "s", Quantity.SLOWNESS: "s/{}",
    Quantity.WAVENUMBER: "cycles/{}",
}  # fmt: skip
_SLIPS = {
    Quantity.TIME: {"ms": 1e-3, "µs": 1e-6, "ns": 1e-9},
    Quantity.DELAY: {"ms": 1e-3, "µs": 1e-6, "ns": 1e-9},
    Quantity.LENGTH: {"k{}": 1e3},
    Quantity.VELOCITY: {"k{}/s": 1e3},
    Quantity.SLOWNESS: {"s/k{}": 1e-3, "µs/{}": 1e-6},
    Quantity.FRACTION: {"%": 1e-2},
}
"""The units in which a number may have been meant, each as a multiple of the unit that is taken."""


@dataclass(frozen=True)
class ValueRange:
    """The values of a quantity from `low` to `high`. An end that is in `excluded` is refused."""

    quantity: Quantity
    low: End
    high: End
    excluded: tuple[float | None, ...] = ()

    def ends(self, sizes: LineSizes) -> tuple[float, float]:
        """In SI units. An end that depends on a size which is not known is left open."""

        def value(end: End, unknown: float) -> float:
            if not isinstance(end, Extent):
                return end
            size = sizes.get(Extent(end.name))
            return end.times * size if size else unknown

        return value(self.low, -math.inf), value(self.high, math.inf)

    def holds(self, value: float, sizes: LineSizes) -> bool:
        low, high = self.ends(sizes)
        return low <= value <= high and abs(value) < math.inf and value not in self.excluded

    def describe(self, sizes: LineSizes, unit: Unit) -> str:
        """Such as 'above 0 and at most 4 s (the record's length)'."""

        def shown(end: End, value: float) -> str:
            if not math.isfinite(value):
                return str(end) if isinstance(end, Extent) else ""
            return self._show(value, unit) + f" ({end})" * isinstance(end, Extent)

        low, high = map(shown, (self.low, self.high), self.ends(sizes))
        if high and self.low == -1 * self.high and self.high not in self.excluded:
            return f"within ±{high}"
        phrases = (
            low and f"{'above' if self.low in self.excluded else 'at least'} {low}",
            high and f"{'below' if self.high in self.excluded else 'at most'} {high}",
        )
        return " and ".join(filter(None, phrases))

    def explain(self, refused: float, sizes: LineSizes, unit: Unit | None) -> str:
        """What a refused value must be, with any advice on what was likely meant.

        Without the `unit` in which it was typed, a value that depends on one is not quoted.
        """
        shown_in = unit or Unit.METRE
        demand = self.describe(sizes, shown_in)
        if not math.isfinite(refused):
            return f"a finite number, {demand}".removesuffix(", ")
        if unit is None and "{}" in self.quantity.value:
            return demand
        slip = self._likely_slip(refused, sizes, shown_in)
        return f"{demand}, not {self._show(refused, shown_in)}{slip}"

    def _show(self, value: float, unit: Unit) -> str:
        """A value as a flag takes it, with its unit."""
        symbol = _FLAG_SYMBOLS.get(self.quantity, self.quantity.value).format(unit) * bool(value)
        number = _number(value / flag_unit(self.quantity, unit))
        return f"{number} {symbol}".strip().replace(" °", "°")

    def _likely_slip(self, refused: float, sizes: LineSizes, unit: Unit) -> str:
        """Advice such as ': give 0.04 for 40 ms', if another unit puts the value in range."""
        typed = refused / flag_unit(self.quantity, unit)
        for symbol, factor in _SLIPS.get(self.quantity, {}).items():
            if self.holds(refused * factor, sizes):
                meant = f"{typed:g} {symbol.format(unit)}".replace(" %", "%")
                return f": give {typed * factor:g} for {meant}"
        return ""


def flag_unit(quantity: Quantity, unit: Unit) -> float:
    """The SI value of a flag's 1. Times stay in seconds, and fractions are not per cent."""
    return {
        Quantity.LENGTH: unit.metres, Quantity.VELOCITY: unit.metres,
        Quantity.SLOWNESS: 1 / unit.metres, Quantity.WAVENUMBER: 1 / unit.metres,
        Quantity.ANGLE: math.pi / 180, Quantity.DENSITY: 1000.0,
    }.get(quantity, 1)  # fmt: skip


def _number(value: float) -> str:
    if 1e4 <= abs(value) < 1e8:
        return f"{value:,.0f}"
    return f"{value:.5g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
