"""The datum that a line is corrected to, and the levels from which its times may be counted."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from moveout.base import AUTOMATIC, LENGTH, VELOCITY, Settings, Unit, setting

LOWEST_GROUND, HIGHEST_GROUND = -11_000.0, 9_000.0
"""The elevations, in metres, between which all of the Earth's surface lies."""

StaticsSource = Literal["auto", "elevation", "header", "none"]
DatumKind = Literal["recorded", "floating", "flat"]


@dataclass(frozen=True)
class Datum(Settings, title="Datum"):
    """Which field statics are applied, and the flat datum that the stack hangs from."""

    # fmt: off
    field_statics: StaticsSource = setting(
        "none", "Field statics",
        "Whether they come from the elevations, shot depths and uphole times, or from the static "
        "words of the headers. By default auto, which takes what the file has and has not applied.",
        choices={
            "auto": "Automatic", "elevation": "From elevations", "header": "From headers",
            "none": "None",
        },
    )
    elevation: float | None = setting(
        None, "Datum elevation",
        "That of the flat datum. By default the headers' datum, or the mean of the ground.",
        LENGTH, AUTOMATIC, within=(LOWEST_GROUND, HIGHEST_GROUND), flag="datum",
        placeholder="ELEVATION",
    )
    replacement_velocity: float = setting(
        0.0, "Replacement velocity",
        "That between the ground and the datum. By default the one that stacks best.",
        VELOCITY, AUTOMATIC,
    )
    elevation_scale: float = setting(
        1.0, "Elevation scale",
        "A factor on the file's elevations and depths, such as 0.3048 for feet on a metric line.",
        above=0, placeholder="FACTOR",
    )
    # fmt: on

    def __bool__(self) -> bool:
        return self.field_statics != "none"


class TimeDatum(NamedTuple):
    """What the times of picks, horizons or traces are counted from.

    "recorded" times have no field statics. "floating" ones count from a smooth surface near the
    ground, and "flat" ones from the `elevation` (m), reached at the `replacement_velocity` (m/s).
    """

    kind: DatumKind = "recorded"
    elevation: float = 0.0
    replacement_velocity: float = 0.0

    def describe(self, unit: Unit) -> str:
        """A phrase such as "the flat datum at 95 m", to follow "Times are from"."""
        if self.kind == "flat":
            return f"the flat datum at {unit.show(self.elevation, LENGTH)}"
        return "the floating datum" if self.kind == "floating" else "the shot, as recorded"
