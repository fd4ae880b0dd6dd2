"""A line's geometry, from its headers or from what the user gives, or why it has none."""

from dataclasses import replace

import numpy as np

from moveout.base import Array, MoveoutError, NeedsInput, Sampling, Unit, counted
from moveout.files.seismic.geometry.bins import area_geometry, find_bins
from moveout.files.seismic.geometry.cmps import (
    GIVE_GEOMETRY,
    Geometry,
    cmps_from_stations,
    cmps_from_words,
    is_one_shot,
    numbering_step,
)
from moveout.files.seismic.geometry.coordinates import match_offsets
from moveout.files.seismic.geometry.course import group_means, group_numbers, receiver_step
from moveout.files.seismic.geometry.headers import HeaderGeometry, header_geometry
from moveout.files.seismic.geometry.numbered import numbered_bins, placed_by_cdp_coordinates
from moveout.files.seismic.geometry.spread import numbered_traces, spread_stations
from moveout.files.seismic.geometry.strays import stray_numbers, stray_offsets, stray_stations
from moveout.files.seismic.geometry.table import geometry_files, listed_geometry
from moveout.files.seismic.options import HeaderBytes, ImportNotes, ImportOptions
from moveout.files.seismic.segy.saved_index import fingerprint
from moveout.files.seismic.segy.traces import Traces

ROUNDED_OFFSETS = "The offset word is rounded; the coordinates give exact offsets"
"""A card of the text header, with which an exported line opens again with its own offsets."""


def find_geometry(
    traces: Traces, unit: Unit, options: ImportOptions, notes: ImportNotes
) -> Geometry:
    """The line's CMPs and offsets. It raises `NeedsInput` if the user can give what is missing."""
    options = options.on_line(None)
    given = unit, options, [*map(fingerprint, geometry_files(options.table))]
    return Geometry.of(
        traces.saved.recall(given, lambda own: _find(traces, unit, options, own).arrays(), notes)
    )


def _find(traces: Traces, unit: Unit, options: ImportOptions, notes: ImportNotes) -> Geometry:
    if not options.offsets and all(ROUNDED_OFFSETS in layout.text for layout in traces.layouts):
        options = replace(options, offsets="coordinates")
    used = np.flatnonzero(traces.seismic)
    if options.gap and not options.spread:
        notes.warn("The gap at the shot was ignored, as there is no spread (`spread`).")
    if not (options.spread or options.table):
        used, measured = _measure_sound_traces(traces, used, unit, options, notes)
        return _bin(traces, used, measured, unit, options, notes)
    shots, channels = numbered_traces(_words(traces, used), options, notes)
    if options.spread:
        if traces.is_one_of_several:  # The components of a station may be numbered in turn.
            channels = (channels - channels.min()) // numbering_step(np.unique(channels))
        stations = spread_stations(options, shots, channels, unit, notes)
        return _bin(traces, used, HeaderGeometry(stations, None), unit, options, notes)
    listed, stations, surface, projection = listed_geometry(options, shots, channels, unit, notes)
    measured = HeaderGeometry(stations, None, projection=projection)
    geometry = _bin(traces, used[listed], measured, unit, options, notes)
    rows = np.searchsorted(used[listed], geometry.traces)
    stated = {name: values[rows] for name, values in surface.items() if values.any()}
    return replace(geometry, surface=stated)


def _bin(
    traces: Traces,
    used: Array,
    measured: HeaderGeometry,
    unit: Unit,
    options: ImportOptions,
    notes: ImportNotes,
) -> Geometry:
    """The `used` traces in CMPs: those of their CDP words, if they agree with what was measured."""
    given, words = options.spread or options.table, _words(traces, used)
    numbers = words["cdp"] * (not given and not options.rebin)
    # SU keeps other words in the bytes of the inline and the crossline.
    is_named = traces.layouts[0].is_segy or options.header_bytes.inline != HeaderBytes.inline
    is_named = is_named and not given
    numbered = numbered_bins(words, measured.stations, unit, options) if is_named else None
    if not (numbered or options.grid) and _contradict_cdp_words(measured, numbers, unit):
        notes.warn(
            "The coordinates do not place the CDPs along a line, so they were ignored, and the "
            "CDP and offset words used alone."
        )
        measured = HeaderGeometry(None, measured.offsets)
        numbered = numbered_bins(words, None, unit, options) if is_named else None

    if bins := find_bins(numbered, measured.stations, unit, options, notes):
        if measured.stations is None:
            _require_prestack(traces, words, measured, bins.cmp_of)
            bins = placed_by_cdp_coordinates(bins, traces, used, unit, options)
        return area_geometry(used, bins, measured)

    _require_prestack(traces, words, measured, numbers)
    if measured.stations is None:
        return cmps_from_words(used, words, numbers, measured, unit, options, notes)
    geometry = cmps_from_stations(used, words, numbers, measured, unit, options, notes)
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
        is_scattered and (is_one_shot(stations) or not match_offsets(stations, offsets, unit))
    )


def _drop_blank_headers(traces: Traces, used: Array) -> Array:
    """Dead traces that pad a record often carry no geometry, and would make a CMP of their own."""
    words = _words(traces, used)
    placed = (words["cdp"] != 0) | (words["source_x"] != 0) | (words["receiver_x"] != 0)
    return used[placed | traces.live[used]] if placed.any() else used


def _require_prestack(
    traces: Traces, words: Array, measured: HeaderGeometry, numbers: Array
) -> None:
    stations = measured.stations
    is_shot = stations is not None and is_one_shot(stations)
    has_no_offsets = stations is None and not words["offset"].any()
    if has_no_offsets and not _states_fold(traces) and (shots := _count_records(words)):
        held = "one shot" if shots == 1 else f"{shots:,} shots"
        raise NeedsInput(
            f"The geometry is unusable: the file holds {held} with no offsets, as "
            f"{measured.fault}. {GIVE_GEOMETRY}",
            "spread",
        )
    is_one_offset = np.ptp(words["offset"]) == 0 and not is_shot
    if is_one_offset and 1 < numbers.size == np.unique(numbers).size:
        raise MoveoutError(
            "This is a stacked section, with one trace per CMP and no range of offsets. "
            "Velocity analysis needs the prestack gathers: open those instead."
        )
    if stations is None and measured.offsets is None:
        raise NeedsInput(f"The geometry is unusable: {measured.fault}. {GIVE_GEOMETRY}", "spread")


def _states_fold(traces: Traces) -> bool:
    """Whether the middle trace says that several were stacked to make it."""
    (stacked,) = traces.header_words(np.array([len(traces) // 2]), {33: "i2"}).values()
    return bool(stacked[0] > 1)


def _count_records(words: Array) -> int:
    """How many shots there are, if the traces are numbered as field records are; otherwise 0."""
    shots, channels = words["shot"], words["channel"]
    count = np.unique(shots).size
    is_numbered = shots.all() and np.unique(shots + 1j * channels).size == shots.size
    # A stack has a source at each trace, where a record has one in all.
    is_one_source = np.unique(shots + 1j * words["source_x"]).size == count
    return count if is_numbered and is_one_source and 3 * count <= shots.size else 0
