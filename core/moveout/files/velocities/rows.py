"""Picks as a velocity file gives them, whatever its format, before their units are settled."""

from dataclasses import dataclass, field
from typing import NamedTuple

from moveout.earth import TimeDatum
from moveout.files.tables.lines import parse_number

Functions = dict[int, list[tuple[float, float]]]
"""(seconds, velocity in the file's unit) by CMP."""


class Row(NamedTuple):
    """One pick, on this `line` of its file. `is_parted` from the last, it may start a function.

    `inline` is the name of its seismic line, and `point` its place on the map.
    """

    line: int
    cmp: float | None
    time: float
    velocity: float
    eta: float = 0.0
    automatic: bool = False
    inline: str = ""
    point: complex | None = None
    is_parted: bool = False


@dataclass
class Listing:
    """A file's `rows`, its titles and comments, and the sizes in SI of the units that it states.

    `columns` names a table's columns in order. If that `is_guessed`, the file does not name them.
    """

    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    prose: list[tuple[int, str]] = field(default_factory=list)
    seconds: float | None = None
    velocity_unit: float | None = None
    map_unit: float | None = None
    datum: TimeDatum | None = None
    columns: tuple[str, ...] = ()
    is_guessed: bool = False

    def number_along_line(self) -> None:
        """Where rows hold an inline and a crossline, make the one that changes their CMP."""
        pairs = {(parse_number(row.inline) or 0, row.cmp or 0) for row in self.rows}
        inlines, crosslines = map(set, zip(*pairs, strict=True))
        if all(inline == crossline for inline, crossline in pairs):
            self.rows = [row._replace(inline="") for row in self.rows]
        elif len(crosslines) == 1 and (len(inlines) > 1 or max(crosslines) <= 1 < max(inlines)):
            self.rows = [
                row._replace(cmp=parse_number(row.inline), inline=f"{row.cmp:.10g}")
                for row in self.rows
            ]
            self.notes.append("The crossline never changes, so inlines were taken for CMPs.")
