"""The core works in metres and seconds; this converts for files, flags and labels."""

import math
from enum import Enum, StrEnum


class Quantity(Enum):
    """What a number measures. The value is the symbol shown, with {} for the length unit."""

    NUMBER = ""
    FRACTION = "%"
    TIME = "s"
    DELAY = "ms"
    FREQUENCY = "Hz"
    LENGTH = "{}"
    VELOCITY = "{}/s"
    SLOWNESS = "s/k{}"
    WAVENUMBER = "cycles/k{}"
    ANGLE = "°"
    DENSITY = "g/cm³"

    @property
    def si_symbol(self) -> str:
        """The unit in which the core holds it, such as 's/m'."""
        shown = {"%": "", "ms": "s", "°": "rad", "g/cm³": "kg/m³"}.get(self.value, self.value)
        return shown.replace("k{}", "{}").format("m")


# Short names, for declaring settings.
LENGTH, VELOCITY, SLOWNESS = Quantity.LENGTH, Quantity.VELOCITY, Quantity.SLOWNESS
FRACTION, FREQUENCY, DELAY = Quantity.FRACTION, Quantity.FREQUENCY, Quantity.DELAY


class Unit(StrEnum):
    """A survey's unit of length, "m" or "ft". It is for files and labels: arrays are in metres."""

    METRE = "m"
    FOOT = "ft"

    @property
    def metres(self) -> float:
        """The length of one unit, in metres."""
        return 0.3048 if self is Unit.FOOT else 1.0

    @property
    def plural(self) -> str:
        return "feet" if self is Unit.FOOT else "metres"

    def scale(self, quantity: Quantity) -> float:
        """The factor from an SI value to the value that the user reads."""
        match quantity:
            case Quantity.LENGTH | Quantity.VELOCITY:
                return 1 / self.metres
            case Quantity.SLOWNESS | Quantity.WAVENUMBER:
                return 1000 * self.metres
            case Quantity.FRACTION:
                return 100.0
            case Quantity.DELAY:
                return 1000.0
            case Quantity.ANGLE:
                return 180 / math.pi
            case Quantity.DENSITY:
                return 0.001
        return 1.0

    def symbol(self, quantity: Quantity) -> str:
        """The unit in which the user reads a quantity, such as 'ft/s'."""
        return quantity.value.format(self.value)

    def label(self, name: str, quantity: Quantity) -> str:
        """An axis title, such as 'Offset (ft)'."""
        symbol = self.symbol(quantity)
        return f"{name} ({symbol})" if symbol else name

    def show(self, value: float, quantity: Quantity) -> str:
        """An SI value as the user reads it, such as '5500 ft/s'."""
        shown = value * self.scale(quantity)
        if quantity is Quantity.TIME:
            digits = f"{shown:.3f}"
        else:
            digits = f"{shown:.0f}" if 100 <= abs(shown) < 1e9 else f"{shown:.3g}"
        gap = "" if quantity in (Quantity.NUMBER, Quantity.FRACTION, Quantity.ANGLE) else " "
        return f"{digits}{gap}{self.symbol(quantity)}"
