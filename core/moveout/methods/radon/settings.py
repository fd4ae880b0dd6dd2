"""Which events count as multiples."""

from dataclasses import dataclass

from moveout.base import AUTOMATIC, DELAY, FRACTION, Settings, setting
from moveout.earth import Picks


@dataclass(frozen=True)
class Demultiple(Settings, title="Demultiple"):
    """The removal of what is slower than the primaries, by the parabolic Radon transform.

    It holds its own copy of the primaries' velocities, so later picking changes no gather. It is
    true, and applied, once it has them or the gathers are `already_flat`.

    >>> line.set("processing.demultiple", velocities=line.picks, cut=0.06)
    """

    # fmt: off
    velocities: Picks = setting(Picks(), "Primaries", "The picks that flatten the primaries.")
    already_flat: bool = setting(
        False, "Already flat", "The file is NMO-corrected, so no velocities are needed.", flag=None
    )
    cut: float = setting(
        0.0, "Cut",
        "Events with more residual moveout, at the furthest offset that is live at their time, "
        "are removed. By default it is one dominant period.",
        DELAY, AUTOMATIC, flag="radon-cut", step=10,
    )
    margin: float = setting(
        0.06, "Margin",
        "Events that are slower than the picks by less than this are kept, whatever the cut.",
        FRACTION, within=(0, 0.5), flag="radon-margin",
    )
    # fmt: on

    def __bool__(self) -> bool:
        return bool(self.velocities) or self.already_flat

    def describe(self) -> str:
        cut = f"{self.cut:g} s" if self.cut else "one period"
        if not self.velocities:
            return f"parabolic Radon with no NMO, cut {cut}"
        return f"parabolic Radon, cut {cut}, margin {100 * self.margin:g}%"
