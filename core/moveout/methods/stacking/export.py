"""Sections and corrected gathers as SEG-Y, with the line's CMP numbers and coordinates."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from moveout.base import (
    Array,
    Panel,
    Progress,
    Quantity,
    map_gathers,
    map_on_threads,
    require,
    silent,
)
from moveout.earth import Picks, nmo
from moveout.files import (
    ROUNDED_OFFSETS,
    PathLike,
    Stations,
    Survey,
    TraceHeaders,
    section_headers,
    write_segy,
)
from moveout.methods.conditioning import Processing, prepare

_BLOCK_SAMPLES = 2**19
_SURFACE_WORDS = {**dict.fromkeys((17, *range(41, 69, 4)), "i4"), 69: "i2"}


def write_section(path: PathLike, survey: Survey, section: Panel) -> None:
    """Write a section `[cmp, time]` as SEG-Y. Velocities are in the survey's unit, 0 if imaginary.

    >>> moveout.write_section("stack.sgy", survey, moveout.stack(survey, picks))
    """
    require(
        section.down.quantity is Quantity.TIME
        and section.values.shape == (survey.cmps.size, survey.time.count),
        f"This is not a section in time with the CMPs and samples of {survey.name}. Write one in "
        "depth with `write_depth_section`.",
    )
    unit = survey.unit
    write_segy(
        path,
        (np.nan_to_num(trace * unit.scale(section.quantity)) for trace in section.values),
        survey.time,
        section_headers(survey),
        unit,
        [f"Moveout: {unit.label(section.name, section.quantity)} by CMP", f"From {survey.name}"],
        survey.inputs,
    )


def write_prestack(
    path: PathLike,
    survey: Survey,
    description: Sequence[str],
    inputs: Iterable[PathLike] = (),
    progress: Progress = silent,
) -> None:
    """Write the line's traces in the file's order, so that they open again as the same line."""
    geometry, unit = survey.geometry, survey.unit
    rows = np.argsort(geometry.traces)
    stations = geometry.stations
    if stations is None and geometry.positions is not None and survey.cmps.size > 1:
        stations = Stations(*(end.along + 0j for end in survey.ends))
    extra = _surface_words(survey, geometry.traces[rows]) | _record_words(survey, rows)
    extra[25] = 1 + rows - np.searchsorted(geometry.cmp_of, geometry.cmp_of[rows])
    offsets = geometry.offsets / unit.metres
    is_rounded = stations is not None and np.abs(offsets - np.round(offsets)).max() > 1e-3
    headers = TraceHeaders(
        geometry.cmp_of[rows],
        geometry.offsets[rows],
        stations and stations.take(rows),
        extra,
    )
    blocks = np.array_split(
        rows, min(1 + rows.size * survey.time.count // _BLOCK_SAMPLES, rows.size)
    )
    write_segy(
        path,
        chain.from_iterable(map_gathers(survey.read, blocks, progress)),
        survey.time,
        headers,
        unit,
        [*description, f"From {survey.name}", *[ROUNDED_OFFSETS] * bool(is_rounded)],
        (*inputs, *survey.inputs),
    )


def _record_words(survey: Survey, rows: Array) -> dict[int, Array]:
    words, traces = survey.traces.words, survey.geometry.traces[rows]
    return {9: words["shot"][traces], 13: words["channel"][traces]}


def _surface_words(survey: Survey, traces: Array) -> dict[int, Array]:
    """The shot point, elevations and depths, which Moveout does not use and must not lose."""
    words = survey.traces.header_words(traces, _SURFACE_WORDS)
    return {byte: word for byte, word in words.items() if word.any()}


def gather_headers(survey: Survey, width: int) -> TraceHeaders:
    """The headers of every CMP's gather, or supergather, in turn."""
    geometry = survey.geometry
    groups = [survey.rows(cmp, width) for cmp in survey.cmps]
    rows = np.concatenate(groups)
    stations = geometry.stations
    return TraceHeaders(
        np.repeat(survey.cmps, [group.size for group in groups]),
        geometry.offsets[rows],
        stations and stations.take(rows),
        _record_words(survey, rows),
    )


def write_nmo_gathers(
    path: PathLike,
    survey: Survey,
    picks: Picks,
    processing: Processing | None = None,
    *,
    progress: Progress = silent,
) -> None:
    """Write every gather as SEG-Y, as it enters the stack: processed, and after NMO.

    >>> moveout.write_nmo_gathers("flat.sgy", survey, picks, work.processing)
    """
    settings = processing or Processing()

    def correct(cmp: int) -> Array:
        velocities = picks.at(cmp, survey.time.values)
        return nmo(prepare(survey, cmp, settings), velocities, settings.stretch).traces

    write_segy(
        path,
        chain.from_iterable(map_on_threads(correct, survey.cmps.tolist(), progress)),
        survey.time,
        gather_headers(survey, settings.supergather),
        survey.unit,
        ["Moveout: NMO-corrected CMP gathers", f"From {survey.name}"],
        survey.inputs,
    )
