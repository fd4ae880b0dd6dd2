"""Picks as a velocity file gives them, whatever its format, before their units are settled."""

from dataclasses import dataclass, field
from typing import NamedTuple

from moveout.base import Array, LineKind
from moveout.earth import TimeDatum
from moveout.files.tables.lines import parse_number

Functions = dict[int, list[tuple[float, float]]]
"""(seconds, velocity in the file's unit) by CMP."""


class Row(NamedTuple):
    """One pick, on this `line` of its file. `is_parted` from the last, it may start a function.

    `inline` is the name of its seismic line, and `point` its place on the map. It has a `crossline`
    only if the file calls it that.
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
    crossline: float | None = None


@dataclass
class Listing:
    """A file's `rows`, its titles and comments, and the sizes in SI of the units that it states.

    `columns` names a table's columns in order. If that `is_guessed`, the file does not name them.
    `kind_of_line` says whether the rows' lines are inlines or crosslines, if either.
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
    kind_of_line: LineKind | None = None

    @property
    def is_gridded(self) -> bool:
        """Whether the file gives every row an inline and a crossline."""
        names = {row.inline for row in self.rows}
        has_crosslines = all(row.crossline is not None for row in self.rows)
        return has_crosslines and None not in map(parse_number, names)

    @property
    def covers_area(self) -> bool:
        """Whether both the inline and the crossline change, and are not one number twice."""
        pairs = self._pairs if self.is_gridded else {(0.0, 0.0)}
        are_several = all(len(set(numbers)) > 1 for numbers in zip(*pairs, strict=True))
        return are_several and any(inline != crossline for inline, crossline in pairs)

    @property
    def _pairs(self) -> set[tuple[float, float]]:
        return {(parse_number(row.inline) or 0, row.crossline or 0) for row in self.rows}

    def place_at(self, cmps: Array, is_kept: Array) -> None:
        """Put the rows in these bins, and drop those that are not kept."""
        placed = zip(self.rows, cmps.tolist(), is_kept, strict=True)
        self.rows = [row._replace(cmp=cmp, point=None) for row, cmp, kept in placed if kept]

    def number_along_line(self) -> None:
        """Where rows hold an inline and a crossline but no CMP, the one that changes is that.

        CMP numbers that only repeat one of the two count as none.
        """
        repeats = self.is_gridded and all(
            row.cmp in (parse_number(row.inline), row.crossline) for row in self.rows
        )
        if (self.rows[0].cmp is not None and not repeats) or self.rows[0].crossline is None:
            return
        pairs = self._pairs
        inlines, crosslines = map(set, zip(*pairs, strict=True))
        kind: LineKind = "inline"
        self.rows = [row._replace(cmp=row.crossline) for row in self.rows]
        if self.is_gridded and all(inline == crossline for inline, crossline in pairs):
            self.rows = [row._replace(inline="") for row in self.rows]
        elif (
            self.is_gridded
            and len(crosslines) == 1
            and (len(inlines) > 1 or max(crosslines) <= 1 < max(inlines))
        ):
            kind = "crossline"
            self.rows = [
                row._replace(cmp=parse_number(row.inline), inline=f"{row.crossline:.10g}")
                for row in self.rows
            ]
            self.notes.append("The crossline never changes, so inlines were taken for CMPs.")
        if kind == "inline" and self.columns and not repeats:
            self.notes.append("Crosslines were taken for CMPs.")
        self.kind_of_line = kind
