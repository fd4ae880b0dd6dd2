"""A prestack line or 3-D survey: an index over files that stay on disk."""

import math
import re
import zlib
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import (
    LENGTH,
    Array,
    Gather,
    Grid,
    GridLine,
    MoveoutError,
    NeedsInput,
    Sampling,
    Unit,
    azimuth_of,
    counted,
    describe_places,
    is_bin,
    place_name,
    require,
)
from moveout.files.disk import reading
from moveout.files.seismic.geometry.cmps import Geometry
from moveout.files.seismic.geometry.course import group_means
from moveout.files.seismic.geometry.cutting import (
    Cut,
    azimuth_warning,
    cut_geometry,
    cut_of_options,
    rows_of_bins,
)
from moveout.files.seismic.geometry.ends import Ends, cmp_spacing, find_ends, line_grid
from moveout.files.seismic.geometry.finding import find_geometry
from moveout.files.seismic.geometry.table import geometry_files
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.segy.traces import Traces
from moveout.files.seismic.surface import Surface, header_surface

_REMEMBERED = 8
_SHARED_WITH_LINES = (
    "traces", "paths", "name", "unit", "_tables", "table_checksum", "problem", "warnings",
    "ambiguous",
)  # fmt: skip
_Found = TypeVar("_Found")


class Survey:
    """A prestack line or 3-D survey from `open_survey`, in metres and seconds.

    Its traces stay on disk. In 3-D a `cmp` is a bin, and `grid` gives its inline and crossline.

    `unit` is the file's unit of length, `warnings` say what was assumed, and `problem` why the
    geometry is unusable, if it is. It never changes, so threads may share it.

    >>> survey.gather(survey.middle_cmp).plot()
    """

    cut: Cut | None = None
    _whole: "Survey | None" = None

    def __init__(self, traces: Traces, options: ImportOptions, notes: ImportNotes) -> None:
        self.traces, self.options = traces, options
        self.paths, self.name = traces.paths, traces.name
        self.unit = options.unit or _stated_unit(traces, notes)
        self._tables = geometry_files(options.table)
        self.table_checksum = _checksum(self._tables) if self._tables else None
        self._geometry: Geometry | None = None
        self._lines: dict[GridLine, Survey] = {}
        self._remembered: dict[Hashable, object] = {}
        self.problem: MoveoutError | None = None
        try:
            _require_seismic_in_time(traces, options, notes)
            self._geometry = find_geometry(traces, self.unit, options, notes)
        except MoveoutError as problem:
            if options.table and not isinstance(problem, NeedsInput):
                raise
            self.problem = problem
            notes.warn(str(problem), ambiguous=isinstance(problem, NeedsInput))
        self.warnings, self.ambiguous = tuple(notes.warnings), notes.ambiguous

    @staticmethod
    def cut_from(whole: "Survey", cut: Cut | None, options: ImportOptions) -> "Survey":
        """A line of a 3-D survey: that of `cut`, or else the one that the options name."""
        line = Survey.__new__(Survey)
        vars(line).update({name: vars(whole)[name] for name in _SHARED_WITH_LINES})
        line._whole, line.options, line._remembered, line._geometry = whole, options, {}, None
        try:
            line.cut = cut or cut_of_options(whole.geometry, options, whole.traces.words)
            spacing = options.cmp_spacing if line.cut.line.kind == "inline" else 0
            line._geometry = cut_geometry(
                whole.geometry, line.cut, (spacing or 0) * line.unit.metres
            )
        except NeedsInput as problem:
            line.problem, line.ambiguous = problem, True
            line.warnings += (str(problem),)
            return line
        line.name += f", {line.line}"
        remarks = line.cut.describe(options), azimuth_warning(line.geometry, line.cut.line)
        line.warnings += tuple(filter(None, remarks))
        return line

    def __repr__(self) -> str:
        traces, cmps = self.traces, "no usable geometry"
        if not self.problem:
            cmps = describe_places(self.cmps)
            cmps += f", offsets to {self.unit.show(self.cable, LENGTH)}"
        step = f" at {1000 * traces.interval:g} ms" if traces.interval else ""
        size = f"{counted(len(traces), 'trace')} of {counted(traces.samples, 'sample')}{step}"
        return f"<Survey {self.name}: {size}, {cmps}>"

    @property
    def time(self) -> Sampling:
        """The time axis of every trace, in seconds."""
        return self.traces.time

    @property
    def inputs(self) -> tuple[Path, ...]:
        """Every file that the line was read from."""
        return self.paths + self._tables

    @property
    def geometry(self) -> Geometry:
        """Each trace's CMP, offset and stations, in rows sorted by CMP and then by offset."""
        if self._geometry is None:
            message = f"{self.name}: {self.problem}"
            if isinstance(self.problem, NeedsInput):
                raise NeedsInput(message, self.problem.option)
            raise MoveoutError(message)
        return self._geometry

    @property
    def cmps(self) -> Array:
        """The CMP numbers in rising order; none if the geometry is unusable."""
        return np.empty(0, np.int64) if self._geometry is None else self._geometry.cmps

    @cached_property
    def grid(self) -> Grid:
        """The numbers of the bins, and where they lie. A line is a grid of one row."""
        if self.problem:
            return line_grid(np.zeros(1, int), None, None)
        return self.geometry.grid or line_grid(self.cmps, self.geometry.positions, self.points)

    @cached_property
    def points(self) -> Array | None:
        """Each CMP's place on the map, as x + iy in metres, if there are coordinates."""
        geometry, grid = self.geometry, self.whole.geometry.grid
        if grid and grid.is_on_map:
            return grid.point(self.bin_of(self.cmps))
        if geometry.stations is None:
            return None
        return group_means(np.searchsorted(self.cmps, geometry.cmp_of), geometry.stations.midpoint)

    @property
    def whole(self) -> "Survey":
        """The 3-D survey that this line was taken from, or else this very survey."""
        return self._whole or self

    @property
    def line(self) -> GridLine | None:
        """Which inline or crossline of a 3-D survey this is, if it is one."""
        return self.cut.line if self.cut else None

    def on_line(self, line: GridLine | None) -> "Survey":
        """An inline or crossline as a 2-D line, or with None the whole survey.

        An inline's CMP numbers are its crosslines, and a crossline's are its inlines.
        """
        whole = self.whole
        if line is None:
            return whole
        require(whole.geometry.grid, f"{whole.name} is a 2-D line, and has no {line}.")
        if line not in whole._lines:
            for old in list(whole._lines)[:-_REMEMBERED]:
                whole._lines.pop(old, None)
            whole._lines[line] = Survey.cut_from(whole, Cut(line), whole.options)
        whole._lines[line].geometry  # noqa: B018  It raises if there is no such line.
        return whole._lines[line]

    def cmps_on(self, line: GridLine) -> Array:
        """The bins of an inline or crossline that have traces."""
        return self.cmps[self.grid.numbers(self.cmps)[line.kind != "inline"] == line.number]

    def bin_of(self, cmp: ArrayLike) -> Any:
        """What the `whole` survey calls one of these CMPs, or an array of them."""
        return self.cut.bins(cmp) if self.cut else cmp

    def cmp_of_bin(self, cmp: ArrayLike) -> Any:
        """The CMP that is level with a bin of the `whole` survey, or with each of an array."""
        return self.cut.cmps(cmp) if self.cut else cmp

    def name_of(self, cmp: int) -> str:
        """Such as "CMP 40" or, in a 3-D survey or a line of one, "inline 12, crossline 40"."""
        return place_name(self.bin_of(cmp))

    def require_line(self) -> None:
        """Refuse a whole 3-D survey, for a method that works along a line."""
        if self.grid.is_area:
            inline, crossline = self.grid.numbers(self.middle_cmp)
            raise NeedsInput(
                f"{self.name} is a 3-D survey, and this works along a line. Choose an inline or a "
                f"crossline (`inline={inline}`, `crossline={crossline}`).",
                "inline",
            )

    @property
    def positions(self) -> Array:
        """Each CMP's distance along the line from the first, in metres."""
        if self.geometry.positions is None:
            self.require_line()
            raise self._no_distances()
        return self.geometry.positions

    def _no_distances(self) -> NeedsInput:
        return NeedsInput(
            f"{self.name} has no coordinates, and this needs distances along the line. "
            "Give the CMP spacing in the import options (`cmp_spacing`).",
            "cmp_spacing",
        )

    def position_of(self, cmps: ArrayLike) -> Array:
        """The distances along the line (m) of some of its CMPs, or of one."""
        return self.positions[np.searchsorted(self.cmps, np.asarray(cmps))]

    @cached_property
    def spacing(self) -> float:
        """The usual distance between neighbouring CMPs, in metres: in 3-D, the shorter side."""
        if not (grid := self.geometry.grid):
            return cmp_spacing(self.cmps, self.positions)
        if not grid.is_to_scale:
            raise self._no_distances()
        return min(grid.bin_size)

    @cached_property
    def ends(self) -> Ends:
        """The source and receiver of each row of the geometry, placed along the line."""
        shots = self.traces.words["shot"][self.geometry.traces]
        return find_ends(self.geometry, self.positions, shots)

    @cached_property
    def surface(self) -> Surface:
        """The elevations, source depth, uphole times and statics of each row of the geometry.

        What a geometry table gives takes the place of what the headers do.
        """
        in_headers = header_surface(self.traces, self.geometry.traces, self.unit)
        return in_headers._replace(**self.geometry.surface)

    @cached_property
    def reach(self) -> float:
        """The tolerance (m) in matching a distance to a shot or receiver point: half a CMP."""
        return self.spacing / 2

    @cached_property
    def cable(self) -> float:
        """The longest offset, in metres."""
        return float(np.abs(self.geometry.offsets).max())

    @cached_property
    def fold(self) -> Array:
        """The number of live traces in each CMP."""
        return count_by_cmp(self, self.traces.live[self.geometry.traces])

    @cached_property
    def cmp_step(self) -> int:
        """The difference between the numbers of neighbouring CMPs on a line or an inline."""
        return self.grid.crosslines.step

    @cached_property
    def middle_cmp(self) -> int:
        """The well-covered CMP nearest the middle of the line: the one to show first."""
        full = np.flatnonzero(self.fold >= 0.9 * self.fold.max())
        from_middle = np.abs(full - (self.cmps.size - 1) / 2)
        if self.grid.is_area:
            points = self.grid.point(self.cmps)
            from_middle = np.abs(points[full] - points.mean())
        return int(self.cmps[full[from_middle.argmin()]])

    def nearest_cmp(self, number: float) -> int:
        """The CMP with traces that is nearest to the one of this number."""
        at = int(np.searchsorted(self.cmps, math.ceil(number)))  # A float would convert them all.
        around = self.cmps[max(at - 1, 0) : at + 1]
        if self.grid.is_area and number not in around:
            return int(self.cmps[self.grid.distance(self.cmps, round(number)).argmin()])
        return int(around[np.abs(around - number).argmin()])

    def members(self, cmp: int, width: int = 1) -> slice:
        """The part of the geometry's arrays that holds `width` CMPs in a row, centred on `cmp`."""
        numbers, reach = self.geometry.cmp_of, width // 2 * self.cmp_step
        at = int(np.searchsorted(self.cmps, cmp))
        if at == self.cmps.size or self.cmps[at] != cmp:
            raise MoveoutError(f"{self.name} has no {self._missing(cmp)}.")
        return slice(*np.searchsorted(numbers, [cmp - reach, cmp + reach + 1]))

    def _missing(self, cmp: int) -> str:
        if not self.grid.is_area:
            span = f"its CMPs run from {self.cmps[0]} to {self.cmps[-1]}"
            return f"{place_name(cmp)}: {span}, and the nearest is {self.nearest_cmp(cmp)}"
        if not is_bin(cmp):
            example = "{},{}".format(*self.grid.numbers(self.middle_cmp))
            return f"CMP {cmp}: it is 3-D, so give an inline and a crossline (`cmp={example}`)"
        nearest = place_name(self.nearest_cmp(cmp))
        return f"traces at {place_name(cmp)}: the nearest bin with any is {nearest}"

    def rows(self, cmp: int, width: int = 1, inlines: int = 1) -> Array:
        """The indexes into the geometry's arrays of a gather's traces, in the gather's order."""
        rows = np.r_[self.members(cmp, width)]
        if inlines > 1:
            rows = rows_of_bins(self.geometry, self.grid.around(cmp, width, inlines))
        return rows[np.argsort(self.geometry.offsets[rows], kind="stable")]

    def gather(self, cmp: int, width: int = 1, inlines: int = 1) -> Gather:
        """The raw `Gather` of a CMP, in order of offset.

        A supergather has `width` CMPs and, in 3-D, as many on each of so many `inlines`.
        """
        time, rows = self.time, self.rows(cmp, width, inlines)
        return Gather(self.read(rows), time, self.geometry.offsets[rows])

    def azimuths(self, rows: Array) -> Array | None:
        """From source to receiver, in degrees clockwise from north, if there are coordinates."""
        stations = self.geometry.stations
        return stations and azimuth_of(stations.receiver[rows] - stations.source[rows])

    def read(self, rows: Array) -> Array:
        """The samples `[trace, time]` of these rows of the geometry."""
        return self.traces.read(self.geometry.traces[rows])

    def trace(self, index: int) -> Array:
        """The samples of one trace as they are stored, counting from 0 in file order."""
        count = len(self.traces)
        require(
            -count <= index < count, f"{self.name} has traces 0 to {count - 1}, and no {index}."
        )
        return self.traces.stored(index)


def count_by_cmp(survey: Survey, is_counted: Array) -> Array:
    """For each CMP, how many of its rows of the geometry are true in `is_counted`."""
    starts = np.searchsorted(survey.geometry.cmp_of, survey.cmps)
    return np.add.reduceat(is_counted, starts, dtype=int)


def sample_cmps(survey: Survey, count: int, margin: float) -> list[int]:
    """Up to `count` CMPs of good fold, evenly spread but for the share `margin` at either end."""
    full = survey.cmps[survey.fold >= 0.75 * survey.fold.max()]
    shares = np.linspace(margin, 1 - margin, count)
    if survey.grid.is_area:  # Steps of the golden ratio spread them along the inlines too.
        inlines = survey.grid.numbers(full)[0]
        rows = (full[inlines == inlines[int(share * full.size)]] for share in shares)
        along = margin + (1 - 2 * margin) * ((0.5 + 0.618 * np.arange(count)) % 1)
        return sorted({int(row[int(at * row.size)]) for row, at in zip(rows, along, strict=True)})
    return np.unique(full[(shares * full.size).astype(int)]).tolist()


def remembered(survey: Survey, find: Callable[..., _Found], *given: Hashable) -> _Found:
    """`find(survey, *given)`, for what every gather needs. The survey keeps the last few."""
    kept, key = survey._remembered, (find, *given)
    if (found := kept.get(key)) is None:
        for old in list(kept)[:-_REMEMBERED]:
            kept.pop(old, None)
        found = kept[key] = find(survey, *given)
    return cast(_Found, found)


def _require_seismic_in_time(traces: Traces, options: ImportOptions, notes: ImportNotes) -> None:
    if traces.fault and options.component == "all":
        notes.warn(f"{traces.fault} They were read as seismic traces in time all the same.")
    elif traces.fault:
        raise NeedsInput(
            f"{traces.fault} Velocity analysis needs seismic traces in time. If these are such "
            "after all, have them read whatever their id (`component=all`).",
            "component",
        )


def _checksum(tables: Sequence[Path]) -> int:
    checksum = 0
    for table in tables:
        with reading(table) as file:
            checksum = zlib.crc32(file.read(), checksum)
    return checksum


def _stated_unit(traces: Traces, notes: ImportNotes) -> Unit:
    stated = {layout.unit for layout in traces.layouts if layout.unit}
    if len(stated) > 1:
        raise NeedsInput(
            f"{traces.name} state both feet and metres. If they are one line, give its unit in "
            "the import options (`unit`).",
            "unit",
        )
    if not stated:
        notes.warn(
            "The file states no unit, so metres were assumed. If it is in feet, say so in the "
            "import options (`unit=ft`).",
            ambiguous=any(re.search(r"(?i)\bfeet\b", layout.text) for layout in traces.layouts),
        )
    return stated.pop() if stated else Unit.METRE
