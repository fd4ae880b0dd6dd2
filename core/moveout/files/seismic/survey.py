"""A prestack line: an index over files that stay on disk."""

import os
import re
import zlib
from bisect import bisect_left
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import (
    LENGTH,
    Array,
    Gather,
    MoveoutError,
    NeedsInput,
    Progress,
    Sampling,
    Unit,
    counted,
    describe_range,
    require,
    silent,
)
from moveout.files.disk import PathLike, reading
from moveout.files.seismic.geometry.cmps import Geometry, numbering_step
from moveout.files.seismic.geometry.ends import Ends, cmp_spacing, find_ends
from moveout.files.seismic.geometry.finding import find_geometry
from moveout.files.seismic.geometry.table import geometry_files
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.segy.traces import Traces
from moveout.files.seismic.surface import Surface, header_surface

_REMEMBERED = 8
_Found = TypeVar("_Found")


def open_survey(
    path: PathLike | Sequence[PathLike],
    options: ImportOptions | None = None,
    *,
    progress: Progress = silent,
) -> "Survey":
    """The `Survey` in a SEG-Y, SU or SEG-2 file, or in several that make one line.

    A file without usable geometry still opens, so that its traces can be looked at: `warnings`
    says why, and asking for a gather raises.

    >>> survey = moveout.open_survey("line.sgy")
    """
    given = [path] if isinstance(path, str | os.PathLike) else path
    paths = [Path(one).absolute() for one in given]
    require(paths, "No file was given. Name a SEG-Y or SU file.")
    require(len(set(paths)) == len(paths), f"{paths[0].name}: a file is named twice. Give it once.")
    options, notes = options or ImportOptions(), ImportNotes()
    return Survey(Traces(paths, options, notes, progress), options, notes)


class Survey:
    """A prestack line from `open_survey`, in metres and seconds. Its traces stay on disk.

    `unit` is the file's unit of length, `warnings` say what was assumed, and `problem` why the
    geometry is unusable, if it is. It never changes, so threads may share it.

    >>> survey.gather(survey.middle_cmp).plot()
    """

    def __init__(self, traces: Traces, options: ImportOptions, notes: ImportNotes) -> None:
        self.traces, self.options = traces, options
        self.paths, self.name = traces.paths, traces.name
        self.unit = options.unit or _stated_unit(traces, notes)
        self._tables = geometry_files(options.table)
        self.table_checksum = _checksum(self._tables) if self._tables else None
        self._geometry: Geometry | None = None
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

    def __repr__(self) -> str:
        traces, cmps = self.traces, "no usable geometry"
        if not self.problem:
            cmps = f"{counted(self.cmps.size, 'CMP')} ({describe_range(self.cmps)})"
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

    @property
    def positions(self) -> Array:
        """Each CMP's distance along the line from the first, in metres."""
        if self.geometry.positions is None:
            raise NeedsInput(
                f"{self.name} has no coordinates, and this needs distances along the line. "
                "Give the CMP spacing in the import options (`cmp_spacing`).",
                "cmp_spacing",
            )
        return self.geometry.positions

    def position_of(self, cmps: ArrayLike) -> Array:
        """The distances along the line (m) of some of its CMPs, or of one."""
        return self.positions[np.searchsorted(self.cmps, np.asarray(cmps))]

    @cached_property
    def spacing(self) -> float:
        """The usual distance between neighbouring CMPs, in metres."""
        return cmp_spacing(self.cmps, self.positions)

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
        """The difference between the numbers of neighbouring CMPs."""
        return numbering_step(self.cmps)

    @cached_property
    def middle_cmp(self) -> int:
        """The well-covered CMP nearest the middle of the line: the one to show first."""
        full = np.flatnonzero(self.fold >= 0.9 * self.fold.max())
        return int(self.cmps[full[np.abs(full - (self.cmps.size - 1) / 2).argmin()]])

    def nearest_cmp(self, number: float) -> int:
        """The line's CMP whose number is nearest to `number`."""
        at = bisect_left(self.cmps, number)
        around = self.cmps[max(at - 1, 0) : at + 1]
        return int(around[np.abs(around - number).argmin()])

    def members(self, cmp: int, width: int = 1) -> slice:
        """The part of the geometry's arrays that holds `width` CMPs centred on `cmp`."""
        numbers, reach = self.geometry.cmp_of, width // 2 * self.cmp_step
        at = int(np.searchsorted(self.cmps, cmp))
        if at == self.cmps.size or self.cmps[at] != cmp:
            raise MoveoutError(
                f"{self.name} has no CMP {cmp}: its CMPs run from {self.cmps[0]} to "
                f"{self.cmps[-1]}, and the nearest is {self.nearest_cmp(cmp)}."
            )
        return slice(*np.searchsorted(numbers, [cmp - reach, cmp + reach + 1]))

    def rows(self, cmp: int, width: int = 1) -> Array:
        """The indexes into the geometry's arrays of a gather's traces, in the gather's order."""
        members = self.members(cmp, width)
        return members.start + np.argsort(self.geometry.offsets[members], kind="stable")

    def gather(self, cmp: int, width: int = 1) -> Gather:
        """The raw `Gather` of a CMP, or of a supergather of `width` CMPs, in order of offset."""
        time, rows = self.time, self.rows(cmp, width)
        return Gather(self.read(rows), time, self.geometry.offsets[rows])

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
