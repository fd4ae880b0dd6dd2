"""The kinds of edit, and what each may be given."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from moveout.base import AUTOMATIC, FRACTION, LENGTH, RECORD, Quantity, Settings, setting

EditKind = Literal["delete", "scale", "snap", "refine", "despike", "smooth", "resample", "fit-dix"]


class Edit(NamedTuple):
    """An edit's name in a menu, what it does, and the names of the settings that it reads."""

    title: str
    help: str
    settings: tuple[str, ...] = ()
    needs_traces: bool = False


EDITS: dict[EditKind, Edit] = {
    "delete": Edit("Delete", "Delete the picks."),
    "scale": Edit("Scale", "Make the picks faster or slower.", ("scale",)),
    "snap": Edit(
        "Snap to peaks", "Move each pick to the nearest clear peak of its spectrum.",
        ("corridor", "hand_picks"), needs_traces=True,
    ),
    "refine": Edit(
        "Refine to every CMP", "Pick every CMP, within a corridor about the hand picks.",
        ("corridor",), needs_traces=True,
    ),
    "despike": Edit(
        "Despike", "Put wild picks back in line with their neighbours.", ("tolerance", "hand_picks")
    ),
    "smooth": Edit(
        "Smooth",
        "Smooth sideways, following any horizons. Despike first, or wild picks spread.",
        ("length", "hand_picks")
    ),
    "resample": Edit(
        "Resample", "Interpolate the picks to even steps of CMP or of time.",
        ("cmp_step", "time_step", "hand_picks"),
    ),
    "fit-dix": Edit(
        "Fit constrained Dix", "Give the picks the velocities that constrained Dix fits to them.",
        ("hand_picks",),
    ),
}  # fmt: skip
"""In the order in which a command makes them."""


@dataclass(frozen=True)
class EditSettings(Settings, title="Edits of many picks"):
    """What the edits of many picks may be given. Each edit reads only its own."""

    # fmt: off
    scale: float = setting(
        0.0, "Change", "Change the velocities by this share; a negative one slows them.", FRACTION,
        within=(-0.5, 0.5),
    )
    corridor: float = setting(
        0.05, "Corridor", "How far from the picks' velocity a peak is looked for.", FRACTION,
        within=(0.01, 0.5),
    )
    tolerance: float = setting(
        0.0, "Tolerance",
        "How far out of line a pick may be. By default 3.5 times the picks' scatter.", FRACTION,
        AUTOMATIC, within=(0, 0.9),
    )
    length: float = setting(
        0.0, "Length", "The distance to smooth over; 0 is four picked CMPs.", LENGTH,
        AUTOMATIC, flag="smooth", step=100,
    )
    cmp_step: int = setting(
        0, "CMP step", "Resample to a function at every Nth CMP.", unset="as picked"
    )
    time_step: float = setting(
        0.0, "Time step", "Resample to a pick at each multiple of this time.", Quantity.TIME,
        "as picked", at_most=RECORD, step=0.05,
    )
    hand_picks: bool = setting(
        False, "Move hand picks too",
        "Otherwise hand picks stay, unless no automatic pick is chosen.",
    )
    # fmt: on
