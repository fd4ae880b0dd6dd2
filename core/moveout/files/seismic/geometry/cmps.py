"""A survey's geometry, and the binning of a 2-D line's traces into CMPs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import Any

import numpy as np

from moveout.base import Array, Grid, NeedsInput, Quantity, Unit, counted
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.course import (
    Course,
    bin_along,
    group_means,
    group_numbers,
    receiver_step,
)
from moveout.files.seismic.geometry.headers import HeaderGeometry
from moveout.files.seismic.geometry.projection import Projection
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.segy.saved_index import Arrays
from moveout.files.seismic.surface import Surface

GIVE_GEOMETRY = (
    "Give it in the import options: other header bytes (`header_bytes`), a regular spread "
    "(`spread`), or SPS or a table by shot and channel (`table`)."
)


class Numbering(IntEnum):
    """Where a 3-D survey's grid is from. `REBINNED` is fitted, though header words give one too."""

    WORDS, FITTED, REBINNED, GIVEN = range(4)


@dataclass(frozen=True, eq=False)
class Geometry:
    """The line's traces, sorted by CMP and then offset, and its CMPs in rising order.

    `positions` are distances along the line from the first CMP, and None if nothing gives them.
    `half_spans` are half the distance along the line from each source to its receiver.
    `projection` leads from the stations back to longitude and latitude, if they were given so.
    `surface` holds the fields of `Surface` that a geometry table gives, by name.

    A 3-D survey has a `grid` and no `positions`, and its offsets have no sign. Its `half_spans` lie
    along the inlines, and `is_behind` marks the offsets that are negative on an inline.
    """

    traces: Array
    cmp_of: Array
    offsets: Array
    half_spans: Array
    stations: Stations | None
    cmps: Array
    positions: Array | None
    projection: Projection | None = None
    surface: Mapping[str, Array] = field(default_factory=dict)
    grid: Grid | None = None
    numbering: Numbering | None = None
    is_behind: Array | None = None

    @property
    def is_fitted(self) -> bool:
        return self.numbering in (Numbering.FITTED, Numbering.REBINNED)

    @classmethod
    def of(cls, arrays: Arrays) -> "Geometry":
        named: dict[str, Any] = {one.name: arrays.get(one.name) for one in fields(cls)}
        named["surface"] = {name: arrays[name] for name in Surface._fields if name in arrays}
        if "source" in arrays:
            named["stations"] = Stations(arrays["source"], arrays["receiver"])
        if "projection" in arrays:
            named["projection"] = Projection(*arrays["projection"].tolist())
        if "grid" in arrays:
            inlines, crosslines = (range(*ends) for ends in arrays["grid_numbers"].tolist())
            rest = *arrays["grid"].tolist(), *arrays["grid_kind"].tolist()
            named["grid"] = Grid(inlines, crosslines, *rest)
            named["numbering"] = Numbering(int(arrays["numbering"]))
        return cls(**named)

    def arrays(self) -> Arrays:
        named = vars(self) | dict(self.surface) | (self.stations._asdict() if self.stations else {})
        if self.projection:
            named["projection"] = np.array(self.projection)
        if grid := self.grid:
            ranges = grid.inlines, grid.crosslines
            named["grid_numbers"] = np.array([(one.start, one.stop, one.step) for one in ranges])
            named["grid"] = np.array([grid.origin, grid.along, grid.across], complex)
            named["grid_kind"] = np.array([grid.is_area, grid.is_on_map, grid.is_to_scale])
            named["numbering"] = np.array(self.numbering)
        return {name: values for name, values in named.items() if isinstance(values, np.ndarray)}


def is_one_shot(stations: Stations) -> bool:
    return bool((stations.source == stations.source[0]).all())


def cmps_from_words(
    used: Array,
    words: Array,
    numbers: Array,
    measured: HeaderGeometry,
    unit: Unit,
    options: ImportOptions,
    notes: ImportNotes,
) -> Geometry:
    offsets = measured.offsets
    assert offsets is not None
    if np.ptp(offsets) == 0 and offsets.size > 1:
        raise NeedsInput(
            f"The geometry is unusable: every trace has the same offset. {GIVE_GEOMETRY}", "spread"
        )
    are_shots = np.unique(offsets).size <= offsets.size / 2 and np.ptp(words["shot"]) > 0
    is_single_fold = np.unique(numbers + 1j * offsets).size == np.unique(numbers).size > 1
    if is_single_fold or not numbers.any():
        lack = "no CDP number with two offsets" if is_single_fold else "no CDP numbers"
        if are_shots or (is_single_fold and np.unique(offsets).size <= offsets.size / 3):
            raise NeedsInput(
                f"The geometry is unusable: there are offsets, but {lack} and no coordinates. "
                f"{GIVE_GEOMETRY}",
                "spread",
            )
        notes.warn(f"The file has {lack} and no coordinates, so it was read as one gather.")
        numbers = np.ones_like(numbers)
    elif are_shots and (np.ptp(numbers) == 0 or np.array_equal(numbers, words["shot"])):
        notes.warn(
            f"The CDP word {'repeats the shot number' if np.ptp(numbers) else 'never changes'}, "
            "and was used all the same. If these are shot records, give the spread (`spread`).",
            ambiguous=True,
        )
    cmps = np.unique(numbers).astype(np.int64)
    positions = np.zeros(1) if cmps.size == 1 else None
    if options.cmp_spacing:
        positions = (cmps - cmps[0]) / numbering_step(cmps) * options.cmp_spacing * unit.metres
    return _sorted(used, numbers, offsets, offsets / 2, None, positions)


def cmps_from_stations(
    used: Array,
    words: Array,
    numbers: Array,
    measured: HeaderGeometry,
    unit: Unit,
    options: ImportOptions,
    notes: ImportNotes,
) -> Geometry:
    stations = measured.stations
    assert stations is not None
    step = receiver_step(stations)
    course, along, across = _follow(stations, numbers if np.ptp(numbers) else words["shot"])
    # A lone CMP has no two traces of one shot to measure the receiver step by.
    slack = step if np.ptp(numbers) else max(step, 0.02 * float(stations.distance.max()))
    if numbers.any() and not _share_midpoints(numbers, along, slack):
        notes.warn(
            "Traces with one CDP number do not share a midpoint, so CMPs were binned from the "
            "coordinates. To keep the CDP numbers, ignore the coordinates (`coordinates=ignore`)."
        )
        numbers = np.zeros_like(numbers)
        course, along, across = _follow(stations, words["shot"])
    half_spans = (course.project(stations.receiver)[0] - course.project(stations.source)[0]) / 2
    offsets = measured.offsets
    if offsets is None:
        offsets = np.copysign(stations.distance, half_spans + 1e-9)

    spacing = (options.cmp_spacing or 0) * unit.metres
    if is_one_shot(stations) and not spacing:
        notes.warn(
            "The file holds one shot. It is analysed as one gather, as for flat layers. For "
            "imaging, a CMP spacing spreads it along a line (`cmp_spacing`)."
        )
        return _sorted(used, np.ones_like(numbers), offsets, half_spans, stations, np.zeros(1))
    if is_one_shot(stations) and np.ptp(numbers) == 0:
        numbers = np.zeros_like(numbers)
    if not numbers.any():
        if np.ptp(along) > 1e7 * (spacing or step):
            raise NeedsInput(
                f"The geometry is unusable: midpoints lie {np.ptp(along) / 1000:,.0f} km apart. "
                f"{GIVE_GEOMETRY}",
                "spread",
            )
        numbers, spacing = bin_along(along, spacing or step / 2, refine=not spacing)
        notes.warn(
            f"CMPs were binned from the coordinates, {unit.show(spacing, Quantity.LENGTH)} apart, "
            "and numbered from 1. The import options can change the spacing (`cmp_spacing`)."
        )
    cmps, members = np.unique(numbers.astype(np.int64), return_inverse=True)
    if spacing:
        positions = (cmps - cmps[0]) / numbering_step(cmps) * spacing
    else:
        positions = _place_cmps(cmps, group_means(members, along), notes)
    scatter = float(np.sqrt(np.mean(across**2)))
    if cmps.size > 1 and scatter > step / 4:
        notes.warn(
            f"The line is crooked: midpoints scatter {unit.show(scatter, Quantity.LENGTH)} rms "
            f"across it, and {unit.show(np.abs(across).max(), Quantity.LENGTH)} at most. "
            "Distances are measured along its course."
        )
    return _sorted(used, numbers, offsets, half_spans, stations, positions)


def _follow(stations: Stations, order: Array) -> tuple[Course, Array, Array]:
    course = Course.through(stations, order)
    return course, *course.project(stations.midpoint)


def _share_midpoints(numbers: Array, along: Array, step: float) -> bool:
    members = group_numbers(numbers)
    centres = group_means(members, along)
    spacing = float(np.median(np.abs(np.diff(centres)))) if centres.size > 1 else 0.0
    spread = float(np.median(np.abs(along - centres[members])))
    unbinned = centres.size == along.size and np.unique(np.round(along / step * 4)).size < (
        along.size / 2
    )
    return spread <= max(step, spacing) and not unbinned


def _place_cmps(cmps: Array, centres: Array, notes: ImportNotes) -> Array | None:
    """Regular positions if the centres bear them out, else the centres themselves."""
    if cmps.size == 1:
        return np.zeros(1)
    steps = (cmps - cmps[0]).astype(float)
    slope, intercept = np.polyfit(steps, centres, 1)
    spacing = slope * numbering_step(cmps)
    if np.abs(centres - intercept - slope * steps).max() < spacing / 2:
        return slope * steps
    if (np.diff(centres) > 0).all():
        return centres - centres[0]
    typical = float(np.median(np.diff(centres) / np.diff(steps)))
    if typical <= 0:
        return None
    notes.warn(
        f"The midpoints of {counted((np.diff(centres) <= 0).sum(), 'CMP')} are out of order, so "
        "CMPs were placed at their usual spacing."
    )
    return typical * steps


def numbering_step(cmps: Array) -> int:
    """The difference between the numbers of neighbouring CMPs, where there is no gap."""
    return int(np.gcd.reduce(np.diff(cmps))) if cmps.size > 1 else 1


def _sorted(
    used: Array,
    numbers: Array,
    offsets: Array,
    half_spans: Array,
    stations: Stations | None,
    positions: Array | None,
) -> Geometry:
    order = np.lexsort((offsets, numbers))
    cmp_of = numbers[order].astype(np.int64)
    return Geometry(
        used[order],
        cmp_of,
        offsets[order],
        half_spans[order],
        stations and stations.take(order),
        np.unique(cmp_of),
        positions,
    )
