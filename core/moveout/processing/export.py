"""Sections and corrected gathers as SEG-Y, with the line's CMP numbers and coordinates."""

from collections.abc import Iterator

import numpy as np

from moveout.data.arrays import Array
from moveout.data.panel import Panel
from moveout.data.progress import Progress, each, silent
from moveout.data.settings import Processing
from moveout.data.velocity import Picks
from moveout.io.coordinates import Stations
from moveout.io.files import PathLike
from moveout.io.line import means_by
from moveout.io.segy_writer import Headers, write_segy
from moveout.io.survey import Survey
from moveout.processing.nmo import nmo
from moveout.processing.prepare import prepare


def write_section(path: PathLike, survey: Survey, section: Panel) -> None:
    """Write a stack or a velocity section. Velocities are in the survey's unit, 0 if imaginary."""
    geometry, unit = survey.geometry, survey.unit
    points = geometry.positions
    if geometry.stations is not None:
        points = means_by(np.searchsorted(survey.cmps, geometry.cmp_of), geometry.stations.midpoint)
    stations = None if points is None else Stations(points + 0j, points + 0j)
    write_segy(
        path,
        np.nan_to_num(section.values * unit.scale(section.quantity)),
        survey.time,
        Headers(survey.cmps, np.zeros(survey.cmps.size), stations),
        unit,
        [f"Moveout: {unit.label(section.name, section.quantity)} by CMP", f"From {survey.name}"],
        survey.inputs,
    )


def gather_headers(survey: Survey, width: int) -> Headers:
    """The headers of every CMP's gather, or supergather, in turn."""
    geometry = survey.geometry
    groups = [survey.rows(cmp, width) for cmp in survey.cmps]
    rows = np.concatenate(groups)
    words, stations = survey.traces.words[geometry.traces[rows]], geometry.stations
    return Headers(
        np.repeat(survey.cmps, [group.size for group in groups]),
        geometry.offsets[rows],
        stations and Stations(stations.source[rows], stations.receiver[rows]),
        {9: words["shot"], 13: words["channel"]},
    )


def write_nmo_gathers(
    path: PathLike,
    survey: Survey,
    picks: Picks,
    processing: Processing | None = None,
    progress: Progress = silent,
) -> None:
    """Write every gather as it enters the stack."""
    settings = processing or Processing()

    def correct(cmp: int) -> Array:
        velocities = picks.at(cmp, survey.time.values)
        return nmo(prepare(survey, cmp, settings), velocities, settings.stretch).traces

    def traces() -> Iterator[Array]:
        for gather in each(correct, survey.cmps.tolist(), progress):
            yield from gather

    write_segy(
        path,
        traces(),
        survey.time,
        gather_headers(survey, settings.supergather),
        survey.unit,
        ["Moveout: NMO-corrected CMP gathers", f"From {survey.name}"],
        survey.inputs,
    )
