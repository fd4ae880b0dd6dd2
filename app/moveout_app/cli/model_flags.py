"""The velocity model in depth that a flag's text stands for."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from moveout import Panel
from moveout.base import Quantity, require
from moveout.files import (
    ModelOptions,
    WellOptions,
    holds_model,
    holds_well,
    parse_number,
    read_depth_model,
)
from moveout.methods.conditioning import Processing
from moveout.methods.depth_model import ModelSource, Velocity, why_no_model
from moveout.methods.field_statics import field_statics
from moveout.methods.wells import model_of_well
from moveout.session import NO_SCAN, Session, Work, is_project
from moveout_app.cli.flags import Flag
from moveout_app.cli.line import Line, model_file
from moveout_app.cli.setting_flags import laid_over
from moveout_app.cli.table_flags import named_columns
from moveout_app.cli.terminal import progress_bar

VELOCITY = Flag(
    "--velocity", str, "MODEL",
    "A number, picks, layers, a model file, check-shots, a LAS log or a name in the catalogue; by "
    "default the project's choice, or else the best at hand.",
)  # fmt: skip
_TITLE = "Making the velocity model"


def velocity_given(line: Line, text: str | None) -> Velocity:
    """What `Session.depth_model` takes for a MODEL, whose numbers are in the survey's unit.

    A name in the project's catalogue comes before a file's, and a file's before a number or a word.
    """
    if text is None or (line.project and text in line.project.work.catalogue):
        return text
    if path := model_file(text):
        return _in_file(line, path)
    if (number := parse_number(text)) is not None:
        return number * line.unit.metres
    is_stored = text.lower() in {one.value for one in ModelSource} - {"picks", "best"}
    require(
        line.project or not is_stored,
        f"Only a project holds a model named {text.lower()}. Give one, or a model file.",
    )
    return text


def _in_file(line: Line, path: Path) -> Velocity:
    if is_project(path):
        return path
    options = laid_over(ModelOptions(), line.flags, line.unit)
    if options == ModelOptions():
        return path if holds_model(path) else _in_table(line, path)
    model, notes = read_depth_model(path, line.survey, options)
    line.note_on(path, notes)
    return model


def _in_table(line: Line, path: Path) -> Velocity:
    columns = named_columns(line.flags).get(path)
    if not holds_well(path, columns):
        return line.read_picks(path)
    statics = field_statics(line.survey, line.processing.datum)
    options = laid_over(WellOptions(), line.flags, line.unit)
    found = model_of_well(path, statics, options, line.flags["time_unit"], columns)
    line.remark(*found.notes)
    return found.value


def chosen_model(line: Line, text: str | None) -> Panel:
    """The model that a MODEL names: by default the project's, or else the best at hand."""
    velocity = velocity_given(line, text)
    if velocity is not None and not isinstance(velocity, str):
        # Such a model needs no velocity scan, which would take time to choose.
        start = line.project.work if line.project else Work(Processing(), NO_SCAN)
        layers = laid_over(start.layers, line.flags, line.unit)
        processing = Processing(datum=line.processing.datum)
        bare = Session(line.survey, replace(start, processing=processing, layers=layers))
        with progress_bar(_TITLE) as bare.progress:
            model = bare.depth_model(velocity)
        line.note(*bare.notes)
        return model
    lack = why_no_model(line.session, velocity)
    require(not lack, f"{lack} Or give a model file.")
    return line.run(_TITLE, line.session.depth_model.job(velocity))


def describe_model(line: Line, model: Panel) -> str:
    low, high = (line.unit.show(end(model.values), Quantity.VELOCITY) for end in (np.min, np.max))
    return low if low == high else f"{low} to {high}"


def imaging_velocity(line: Line) -> Velocity:
    """That of --velocity, for a command that needs no velocity scan unless its model does."""
    velocity = velocity_given(line, line.flags["velocity"])
    if velocity is not None and not isinstance(velocity, str):
        line.scan = NO_SCAN
    elif line.project and line.picks:  # No velocities are picked, so the scan goes unremarked.
        line.scan = laid_over(line.project.work.scan, line.flags, line.unit)
    lack = why_no_model(line.session, velocity)
    require(not lack, f"{lack} Or give a model file.")
    return velocity
