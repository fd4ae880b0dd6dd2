"""Opening seismic files as a line, a 3-D survey, or one line of such a survey."""

import os
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from pathlib import Path

from moveout.base import Progress, require, silent
from moveout.files.disk import PathLike
from moveout.files.seismic.geometry.cutting import counted_spacing
from moveout.files.seismic.options import BinGrid, ImportNotes, ImportOptions
from moveout.files.seismic.segy.traces import Traces
from moveout.files.seismic.survey import Survey


def open_survey(
    path: PathLike | Sequence[PathLike],
    options: ImportOptions | None = None,
    *,
    progress: Progress = silent,
) -> Survey:
    """The `Survey` in a SEG-Y, SU or SEG-2 file, or in several that make one line or 3-D survey.

    A file without usable geometry still opens, so that its traces can be looked at: `warnings`
    says why, and asking for a gather raises.

    >>> survey = moveout.open_survey("line.sgy")
    """
    given = [path] if isinstance(path, str | os.PathLike) else path
    paths = [Path(one).absolute() for one in given]
    require(paths, "No file was given. Name a SEG-Y or SU file.")
    require(len(set(paths)) == len(paths), f"{paths[0].name}: a file is named twice. Give it once.")
    options, notes = options or ImportOptions(), ImportNotes()
    traces = Traces(paths, options, notes, progress)
    survey = Survey(traces, options.on_line(None), deepcopy(notes))
    if not survey.problem and (spacing := counted_spacing(survey.geometry, options)):
        spaced = replace(survey.options, cmp_spacing=spacing / survey.unit.metres)
        survey = Survey(traces, spaced, notes)
    if options.line and not survey.problem and survey.grid.is_area:
        return Survey.cut_from(survey, None, options)
    if options.line and not survey.problem:
        survey.warnings += (f"This is a 2-D line, so the {options.line.kind} number was ignored.",)
    survey.options = options
    return survey


def lasting_options(survey: Survey) -> ImportOptions:
    """The survey's options with any fitted grid given, so that bins keep their numbers for good."""
    if survey.problem or not survey.geometry.is_fitted:
        return survey.options
    return replace(survey.options, grid=BinGrid.of(survey.grid, survey.unit))
