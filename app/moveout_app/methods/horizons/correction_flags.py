"""The flags of `horizons` that correct them, as the tools on the stack do."""

from collections.abc import Callable, Container

import click

from moveout_app.cli.flags import repeated, section
from moveout_app.cli.line import Line

_Given = tuple[str, tuple[float, ...]]


def _named_numbers(counts: Container[int], example: str) -> Callable[[str], _Given]:
    """A horizon's name, and as many numbers as one of `counts`."""

    def read(text: str) -> _Given:
        name, _, listed = text.rpartition("=") if "=" in text else (text, "", "")
        try:
            numbers = tuple(map(float, listed.split(","))) if listed else ()
        except ValueError:
            name = ""
        if not name or len(numbers) not in counts:
            raise click.BadParameter(f"give {example}.")
        return name, numbers

    return read


CORRECTIONS = section(
    "Corrections, which are made in this order",
    repeated(
        "--fault faults", _named_numbers([1], "a horizon and a CMP, as in H2=221"), "NAME=CMP",
        "Break a horizon at a fault just after this CMP, or join it again.",
    ),
    repeated(
        "--seed seeds", _named_numbers([2], "a horizon, a CMP and a time, as in H2=221,0.68"),
        "NAME=CMP,T", "Track a horizon from a further point on the stack; T is in seconds.",
    ),
    repeated(
        "--track tracks",
        _named_numbers([4], "a horizon and two CMPs with their times, as in H2=210,0.66,225,0.68"),
        "NAME=CMP,T,CMP,T", "Track a horizon again between two points.",
    ),
    repeated(
        "--draw draws",
        _named_numbers(range(2, 10**6, 2), "CMPs and times, as in H2=210,0.66,225,0.68"),
        "NAME=CMP,T,...", "Lay a horizon exactly through these points.",
    ),
    repeated(
        "--erase erasures", _named_numbers([2], "a horizon and two CMPs, as in H2=210,225"),
        "NAME=CMP,CMP", "Erase a stretch of a horizon.",
    ),
    repeated(
        "--mend mends", _named_numbers([0, 1], "a horizon and perhaps a CMP, as in H2 or H2=221"),
        "NAME[=CMP]", "Mend a horizon's leg jumps, or only that nearest to this CMP.",
    ),
)  # fmt: skip


def correct_horizons(line: Line) -> None:
    """Make the corrections that the flags ask for, in the session."""
    flags = line.flags
    with line.working("Correcting the horizons") as session:
        for name, (cmp,) in flags["faults"]:
            session.break_horizon(name, cmp)
        for name, numbers in flags["seeds"]:
            session.seed_horizon(name, *numbers)
        for name, numbers in flags["tracks"]:
            session.track_horizon(name, numbers[:2], numbers[2:])
        for name, numbers in flags["draws"]:
            session.draw_horizon(name, zip(numbers[::2], numbers[1::2], strict=True))
        for name, numbers in flags["erasures"]:
            session.erase_horizon(name, *numbers)
        for name, numbers in flags["mends"]:
            session.mend_horizon(name, *numbers)
