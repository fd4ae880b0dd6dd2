"""Sections and gathers as SEG-Y, with the line's coordinates, fold, datum and history."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from textwrap import wrap

import numpy as np
from segyio import TraceField

from moveout.base import (
    LENGTH,
    VELOCITY,
    Array,
    Panel,
    Progress,
    Quantity,
    Unit,
    map_gathers,
    map_on_threads,
    require,
    silent,
)
from moveout.earth import Picks, TimeDatum, nmo
from moveout.files import (
    CARD_WIDTH,
    ROUNDED_OFFSETS,
    PathLike,
    Sorting,
    Stations,
    Survey,
    TraceHeaders,
    apply_scalar,
    describe_corners,
    numbering_words,
    section_bins,
    section_headers,
    write_segy,
)
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.field_statics import FieldStatics, field_statics
from moveout.methods.stacking.sections import TimeSection, flattening_history, on_flat_datum

_BLOCK_SAMPLES = 2**19
_FASTEST_WORD = 2**15 - 1
_CARRIED_WORDS = {17: "i4", 91: "i2", 93: "i2"}
"""The shot point and the near-surface velocities, which Moveout does not use and must not lose."""
_WATER_DEPTHS = {61: "i4", 65: "i4", 69: "i2"}


def write_section(path: PathLike, survey: Survey, section: Panel) -> None:
    """Write a section `[cmp, time]` as SEG-Y. Velocities are in the survey's unit, 0 if imaginary.

    The headers of a stack state its fold, its datum and how it was processed. A 3-D survey gives a
    regular cube, with dead traces in the empty bins and the grid's corners in the text header.

    >>> moveout.write_section("stack.sgy", survey, moveout.stack(survey, picks))
    """
    require(
        section.down.quantity is Quantity.TIME
        and section.values.shape == (survey.cmps.size, survey.time.count),
        f"This is not a section in time with the CMPs and samples of {survey.name}. Write one in "
        "depth with `write_depth_section`.",
    )
    unit, headers = survey.unit, section_headers(survey)
    text = [f"Moveout: {unit.label(section.name, section.quantity)} by CMP", f"From {survey.name}"]
    text += _describe_grid(survey)
    bins = section_bins(survey)
    is_live = np.isin(bins, survey.cmps)
    headers = _with_words(headers, {TraceField.TraceIdentificationCode: 2 - is_live})
    if isinstance(section, TimeSection):
        text += _cards(*section.history, _describe_datum(section.times_from, unit))
        headers = _with_datum(headers, section.times_from, unit)
        if section.fold is not None:
            headers = _with_fold(headers, _spread(section.fold, is_live))
        if section.statics:
            headers = _with_ground(headers, section.statics, is_live)
    scale = unit.scale(section.quantity)
    rows, dead = iter(section.values), np.zeros(survey.time.count)
    traces = (np.nan_to_num(next(rows) * scale) if live else dead for live in is_live)
    write_segy(path, traces, survey.time, headers, unit, text, survey.inputs)


def write_nmo_gathers(
    path: PathLike,
    survey: Survey,
    picks: Picks,
    processing: Processing | None = None,
    *,
    progress: Progress = silent,
) -> None:
    """Write every CMP's own traces as SEG-Y, as they enter the stack.

    They are processed, flattened by NMO, and hung from the flat datum.

    >>> moveout.write_nmo_gathers("flat.sgy", survey, picks, work.processing)
    """
    settings = (processing or Processing()).for_products
    statics, unit = field_statics(survey, settings.datum), survey.unit

    def correct(cmp: int) -> Array:
        law = picks.moveout_at(cmp, survey.time.values)
        flat = nmo(prepare(survey, cmp, settings), law, settings.stretch)
        return on_flat_datum(survey, settings, cmp, flat.traces)

    rows = np.concatenate([survey.rows(cmp) for cmp in survey.cmps])
    headers = _prestack_headers(survey, rows, survey.geometry.stations, Sorting.CMP)
    if statics:
        # The source's and receiver's words are left out, so that nothing reads as still to apply.
        applied = survey.surface.applied_static[rows] + statics.total[rows]
        times = {byte: one for byte, one in headers.times.items() if byte < 99}
        headers = replace(headers, times=times | {TraceField.TotalStaticApplied: applied})
        headers = _with_datum(headers, statics.flat, unit)
    history = *flattening_history(survey, picks, settings), _describe_datum(statics.flat, unit)
    write_segy(
        path,
        chain.from_iterable(map_on_threads(correct, survey.cmps.tolist(), progress)),
        survey.time,
        headers,
        unit,
        ["Moveout: NMO-corrected CMP gathers", f"From {survey.name}", *_cards(*history)],
        survey.inputs,
    )


def write_prestack(
    path: PathLike,
    survey: Survey,
    description: Sequence[str],
    inputs: Iterable[PathLike] = (),
    progress: Progress = silent,
    read: Callable[[Array], Array] | None = None,
) -> None:
    """Write the line's traces in the file's order, so that they open again as the same line.

    `read` gives the samples of some rows of the geometry, if they are not the survey's own. They
    must be at their recorded times, since the headers still ask for any field statics.
    """
    geometry, unit = survey.geometry, survey.unit
    rows = np.argsort(geometry.traces)
    stations = geometry.stations
    if stations is None and geometry.positions is not None and survey.cmps.size > 1:
        stations = Stations(*(end.along + 0j for end in survey.ends))
    is_by_cmp = bool((np.diff(geometry.cmp_of[rows]) >= 0).all())
    sorting = Sorting.CMP if is_by_cmp else Sorting.AS_RECORDED
    offsets = geometry.offsets / unit.metres
    is_rounded = stations is not None and np.abs(offsets - np.round(offsets)).max() > 1e-3
    blocks = np.array_split(
        rows, min(1 + rows.size * survey.time.count // _BLOCK_SAMPLES, rows.size)
    )
    write_segy(
        path,
        chain.from_iterable(
            map(read, blocks) if read else map_gathers(survey.read, blocks, progress)
        ),
        survey.time,
        _prestack_headers(survey, rows, stations, sorting),
        unit,
        [*description, f"From {survey.name}", *[ROUNDED_OFFSETS] * bool(is_rounded)],
        (*inputs, *survey.inputs),
    )


def _prestack_headers(
    survey: Survey, rows: Array, stations: Stations | None, sorting: Sorting
) -> TraceHeaders:
    """The headers of these rows of the geometry, with all that the line says of the surface."""
    geometry, surface, traces = survey.geometry, survey.surface, survey.geometry.traces[rows]
    carried = survey.traces.header_words(traces, _CARRIED_WORDS | _WATER_DEPTHS)
    scalars = carried.pop(TraceField.ElevationScalar)
    water = {
        byte: apply_scalar(carried.pop(byte), scalars) * survey.unit.metres for byte in (61, 65)
    }
    cdps, numbers = numbering_words(survey, geometry.cmp_of[rows])
    extra = (
        _stated(carried)
        | numbers
        | {
            TraceField.FieldRecord: survey.traces.words["shot"][traces],
            TraceField.TraceNumber: survey.traces.words["channel"][traces],
            TraceField.CDP_TRACE: 1
            + rows
            - np.searchsorted(geometry.cmp_of, geometry.cmp_of[rows]),
        }
    )
    elevations = {
        TraceField.ReceiverGroupElevation: surface.receiver_elevation[rows],
        TraceField.SourceSurfaceElevation: surface.source_elevation[rows],
        TraceField.SourceDepth: surface.source_depth[rows],
        TraceField.ReceiverDatumElevation: surface.receiver_datum[rows],
        TraceField.SourceDatumElevation: surface.source_datum[rows],
    }
    times = {
        TraceField.SourceUpholeTime: surface.source_uphole[rows],
        TraceField.GroupUpholeTime: surface.receiver_uphole[rows],
        TraceField.SourceStaticCorrection: surface.source_static[rows],
        TraceField.GroupStaticCorrection: surface.receiver_static[rows],
        TraceField.TotalStaticApplied: surface.applied_static[rows],
    }
    return TraceHeaders(
        cdps, geometry.offsets[rows], stations and stations.take(rows), extra,
        _stated(elevations | water), _stated(times), geometry.projection, sorting,
        int(survey.fold.max()),
    )  # fmt: skip


def _stated(words: dict[int, Array]) -> dict[int, Array]:
    return {byte: word for byte, word in words.items() if word.any()}


def _with_words(headers: TraceHeaders, words: dict[int, Array]) -> TraceHeaders:
    return replace(headers, extra={**(headers.extra or {}), **words})


def _spread(values: Array, is_live: Array) -> Array:
    """A value for each trace of a section, from one for each CMP. Dead traces get 0."""
    spread = np.zeros(is_live.size, values.dtype)
    spread[is_live] = values
    return spread


def _describe_grid(survey: Survey) -> list[str]:
    if not survey.grid.is_area:
        return []
    words = "Inline at byte 189, crossline at 193; the grid's corners are the bins"
    return [words, *(f"  {corner}" for corner in describe_corners(survey))]


def _with_datum(headers: TraceHeaders, datum: TimeDatum, unit: Unit) -> TraceHeaders:
    """With the flat datum's elevation, and the replacement velocity as the sub-weathering one."""
    if datum.kind != "flat":
        return headers
    levels = (TraceField.ReceiverDatumElevation, TraceField.SourceDatumElevation)
    velocity = np.array(min(datum.replacement_velocity / unit.metres, _FASTEST_WORD))
    return replace(
        _with_words(headers, {TraceField.SubWeatheringVelocity: velocity}),
        elevations={**headers.elevations, **dict.fromkeys(levels, datum.elevation)},
    )


def _with_fold(headers: TraceHeaders, fold: Array) -> TraceHeaders:
    """With the number of traces in each CMP. One that has none is marked as dead."""
    words = {TraceField.NStackedTraces: fold, TraceField.TraceIdentificationCode: 1 + (fold == 0)}
    return replace(_with_words(headers, words), fold=int(fold.max()))


def _with_ground(headers: TraceHeaders, statics: FieldStatics, is_live: Array) -> TraceHeaders:
    """With each CMP's elevation, and the static that took it from the floating datum."""
    survey = statics.survey
    places = survey.points if survey.grid.is_area else survey.geometry.positions
    ground = _spread(
        statics.ground(np.zeros(survey.cmps.size) if places is None else places), is_live
    )
    ends = (TraceField.ReceiverGroupElevation, TraceField.SourceSurfaceElevation)
    return replace(
        headers,
        elevations={**headers.elevations, **dict.fromkeys(ends, ground)},
        times={TraceField.TotalStaticApplied: _spread(statics.to_flat(survey.cmps), is_live)},
    )


def _describe_datum(datum: TimeDatum, unit: Unit) -> str:
    text = f"Times are from {datum.describe(unit)}"
    if datum.kind == "floating":
        text += f"; the flat datum is at {unit.show(datum.elevation, LENGTH)}"
    if datum.replacement_velocity:
        text += f"; replacement velocity {unit.show(datum.replacement_velocity, VELOCITY)}"
    return text


def _cards(*sentences: str) -> list[str]:
    return [card for one in sentences for card in wrap(one, CARD_WIDTH, subsequent_indent="  ")]
