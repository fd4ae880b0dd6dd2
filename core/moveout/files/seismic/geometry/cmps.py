"""From header words to a 2-D line: each trace's CMP and offset, and each CMP's position."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from moveout.base import Array, MoveoutError, NeedsInput, Quantity, Sampling, Unit, counted
from moveout.files.seismic.geometry.coordinates import (
    HeaderGeometry,
    Stations,
    header_geometry,
    match_offsets,
)
from moveout.files.seismic.geometry.course import (
    Course,
    bin_along,
    group_means,
    group_numbers,
    receiver_step,
)
from moveout.files.seismic.geometry.inlines import find_inlines
from moveout.files.seismic.geometry.projection import Projection
from moveout.files.seismic.geometry.spread import spread_stations, table_stations
from moveout.files.seismic.geometry.strays import stray_numbers, stray_offsets, stray_stations
from moveout.files.seismic.options import HeaderBytes, ImportNotes, ImportOptions
from moveout.files.seismic.segy.saved_index import Arrays, fingerprint
from moveout.files.seismic.segy.traces import Traces

ROUNDED_OFFSETS = "The offset word is rounded; the coordinates give exact offsets"
"""A card of the text header, with which an exported line opens again with its own offsets."""

_GIVE_GEOMETRY = (
    "Give it in the import options: other header bytes (`header_bytes`), a regular spread "
    "(`spread`) or a table by shot and channel (`table`)."
)


@dataclass(frozen=True, eq=False)
class Geometry:
    """The line's traces, sorted by CMP and then offset, and its CMPs in rising order.

    `positions` are distances along the line from the first CMP, and None if nothing gives them.
    `half_spans` are half the distance along the line from each source to its receiver.
    `projection` leads from the stations back to longitude and latitude, if they were given so.
    """

    traces: Array
    cmp_of: Array
    offsets: Array
    half_spans: Array
    stations: Stations | None
    cmps: Array
    positions: Array | None
    projection: Projection | None = None

    @classmethod
    def of(cls, arrays: Arrays) -> "Geometry":
        named: dict[str, Any] = {field.name: arrays.get(field.name) for field in fields(cls)}
        if "source" in arrays:
            named["stations"] = Stations(arrays["source"], arrays["receiver"])
        if "projection" in arrays:
            named["projection"] = Projection(*arrays["projection"].tolist())
        return cls(**named)

    def arrays(self) -> Arrays:
        named = vars(self) | (self.stations._asdict() if self.stations else {})
        if self.projection:
            named["projection"] = np.array(self.projection)
        return {name: values for name, values in named.items() if isinstance(values, np.ndarray)}


def find_geometry(
    traces: Traces, unit: Unit, options: ImportOptions, notes: ImportNotes
) -> Geometry:
    """The line's CMPs and offsets. It raises `NeedsInput` if the user can give what is missing."""
    given = unit, options, options.table and fingerprint(options.table)
    return Geometry.of(
        traces.saved.recall(given, lambda own: _find(traces, unit, options, own).arrays(), notes)
    )


def _find(traces: Traces, unit: Unit, options: ImportOptions, notes: ImportNotes) -> Geometry:
    if not options.offsets and all(ROUNDED_OFFSETS in layout.text for layout in traces.layouts):
        options = replace(options, offsets="coordinates")
    used = np.flatnonzero(traces.seismic)
    given = options.spread or options.table
    if options.spread:
        measured = HeaderGeometry(
            spread_stations(options.spread, _words(traces, used), unit, notes), None
        )
    elif options.table:
        stations, listed = table_stations(options.table, _words(traces, used), unit, notes)
        measured, used = HeaderGeometry(stations, None), used[listed]
    else:
        used, measured = _measure_sound_traces(traces, used, unit, options, notes)
    words = _words(traces, used)
    numbers = words["cdp"] * (not given and not options.rebin)
    if _contradict_cdp_words(measured, numbers, unit):
        notes.warn(
            "The coordinates do not place the CDPs along a line, so they were ignored, and the "
            "CDP and offset words used alone."
        )
        measured = HeaderGeometry(None, measured.offsets)

    named = traces.layouts[0].is_segy or options.header_bytes.inline != HeaderBytes.inline
    inlines = find_inlines(words, measured.stations, named and not given)
    if inlines is not None:
        kept = _choose_inline(inlines, options.inline)
        measured, used, words = _select(measured, kept), used[kept], words[kept]
        is_numbered = np.array_equal(inlines[kept], words["inline"]) and np.ptp(words["crossline"])
        numbers = words["crossline"] * bool(is_numbered and not options.rebin)
    elif options.inline is not None:
        notes.warn("This is a 2-D line, so the inline number was ignored.")

    _require_prestack(words, measured, numbers)
    if measured.stations is None:
        return _from_words(used, words, numbers, measured, unit, options, notes)
    geometry = _from_stations(used, words, numbers, measured, unit, options, notes)
    return replace(geometry, projection=measured.projection)


def _words(traces: Traces, used: Array) -> Array:
    return traces.words if used.size == len(traces) else traces.words.take(used)


def _measure_sound_traces(
    traces: Traces, used: Array, unit: Unit, options: ImportOptions, notes: ImportNotes
) -> tuple[Array, HeaderGeometry]:
    used = _drop_blank_headers(traces, used)
    time = Sampling(traces.start, traces.interval or 0.004, traces.samples)
    words, trial = _words(traces, used), ImportNotes()
    measured = header_geometry(words, time, unit, options, trial)
    stray = stray_numbers(words["cdp"] * (not options.rebin))
    if measured.offsets is not None:
        stray |= stray_offsets(measured.offsets)
    if measured.stations is not None:
        unplaced = stray_stations(measured.stations)
        if unplaced.mean() > 0.1 and measured.offsets is not None and np.ptp(words["cdp"]):
            notes.warn(
                f"The coordinates of {counted(unplaced.sum(), 'trace')} lie far off the line, so "
                "all coordinates were ignored, and the CDP and offset words used alone."
            )
            ignoring = replace(options, coordinates="ignore")
            return _measure_sound_traces(traces, used, unit, ignoring, notes)
        stray |= unplaced
    if stray.all() or not stray.any():
        for warning in trial.warnings:
            notes.warn(warning, trial.ambiguous)
        return used, measured
    notes.warn(
        f"{counted(stray.sum(), 'trace')} left out: the CDP number, offset or coordinates lie far "
        f"from all the others. The first is trace {used[stray][0] + 1:,} of the file."
    )
    return used[~stray], header_geometry(words[~stray], time, unit, options, notes)


def _contradict_cdp_words(measured: HeaderGeometry, numbers: Array, unit: Unit) -> bool:
    """Whether the coordinates are junk, or measured from each gather's own source or midpoint."""
    stations, offsets = measured.stations, measured.offsets
    members = group_numbers(numbers)
    if stations is None or offsets is None or not 0 < members.max() < members.size / 2:
        return False
    centres = group_means(members, stations.midpoint)
    step = receiver_step(stations)
    if np.abs(centres - centres[0]).max() <= min(step / 4, unit.metres):
        return True
    scatter = np.median(np.abs(stations.midpoint - centres[members]))
    is_scattered = scatter > min(step, np.ptp(np.abs(offsets)) / 4) / 2
    return bool(
        is_scattered and (_is_one_shot(stations) or not match_offsets(stations, offsets, unit))
    )


def _is_one_shot(stations: Stations) -> bool:
    return bool((stations.source == stations.source[0]).all())


def _drop_blank_headers(traces: Traces, used: Array) -> Array:
    """Dead traces that pad a record often carry no geometry, and would make a CMP of their own."""
    words = _words(traces, used)
    placed = (words["cdp"] != 0) | (words["source_x"] != 0) | (words["receiver_x"] != 0)
    return used[placed | traces.live[used]] if placed.any() else used


def _select(measured: HeaderGeometry, kept: Array) -> HeaderGeometry:
    stations, offsets = measured.stations, measured.offsets
    return measured._replace(
        stations=stations and stations.take(kept),
        offsets=None if offsets is None else offsets[kept],
    )


def _choose_inline(inlines: Array, chosen: int | None) -> Array:
    if chosen is None or chosen not in inlines:
        missing = "" if chosen is None else f", but no inline {chosen}"
        raise NeedsInput(
            f"This is a 3-D survey with inlines {inlines.min()} to {inlines.max()}{missing}. "
            "Choose one in the import options (`inline`).",
            "inline",
        )
    return inlines == chosen


def _require_prestack(words: Array, measured: HeaderGeometry, numbers: Array) -> None:
    one_each = numbers.size > 1 and np.unique(numbers).size == numbers.size
    stations = measured.stations
    is_shot = stations is not None and _is_one_shot(stations)
    if one_each and np.ptp(words["offset"]) == 0 and not is_shot:
        raise MoveoutError(
            "This is a stacked section, with one trace per CMP and no range of offsets. "
            "Velocity analysis needs the prestack gathers: open those instead."
        )
    if stations is None and measured.offsets is None:
        raise NeedsInput(f"The geometry is unusable: {measured.fault}. {_GIVE_GEOMETRY}", "spread")


def _from_words(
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
            f"The geometry is unusable: every trace has the same offset. {_GIVE_GEOMETRY}", "spread"
        )
    are_shots = np.unique(offsets).size <= offsets.size / 2 and np.ptp(words["shot"]) > 0
    is_single_fold = np.unique(numbers + 1j * offsets).size == np.unique(numbers).size > 1
    if is_single_fold or not numbers.any():
        lack = "no CDP number with two offsets" if is_single_fold else "no CDP numbers"
        if are_shots or (is_single_fold and np.unique(offsets).size <= offsets.size / 3):
            raise NeedsInput(
                f"The geometry is unusable: there are offsets, but {lack} and no coordinates. "
                f"{_GIVE_GEOMETRY}",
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


def _from_stations(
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
    if _is_one_shot(stations) and not spacing:
        notes.warn(
            "The file holds one shot. It is analysed as one gather, as for flat layers. For "
            "imaging, a CMP spacing spreads it along a line (`cmp_spacing`)."
        )
        return _sorted(used, np.ones_like(numbers), offsets, half_spans, stations, np.zeros(1))
    if _is_one_shot(stations) and np.ptp(numbers) == 0:
        numbers = np.zeros_like(numbers)
    if not numbers.any():
        if np.ptp(along) > 1e7 * (spacing or step):
            raise NeedsInput(
                f"The geometry is unusable: midpoints lie {np.ptp(along) / 1000:,.0f} km apart. "
                f"{_GIVE_GEOMETRY}",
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
