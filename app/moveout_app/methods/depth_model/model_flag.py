"""The velocity model in depth that a flag's text stands for."""

from pathlib import Path

import numpy as np

from moveout import Panel, Work, load_project
from moveout.base import Quantity, require
from moveout.earth import FASTEST, SLOWEST, Layer
from moveout.files import holds_model, layered_velocity, parse_number, read_depth_model
from moveout.methods.depth_model import ModelSource
from moveout.session import is_project
from moveout_app.cli.line import Line, model_file
from moveout_app.methods.depth_model import jobs as model_recipes
from moveout_app.shell.state.state import State

_SOURCES = {source.value: source for source in ModelSource}


def chosen_model(line: Line, text: str | None) -> Panel:
    """From a velocity, picks, a model file, a project, or the name of one of the project's sources.

    With no text it is the model that the project has chosen, or else Dix's from the line's picks.
    """
    survey, work = line.survey, line.project.work if line.project else None
    if text is None:
        return _of_source(line, work, work.layers.source if work else ModelSource.PICKS)
    if not model_file(text):
        if (number := parse_number(text)) is not None:
            return _constant(line, number * line.unit.metres)
        if source := _SOURCES.get(text.lower()):
            return _of_source(line, work, source)
        if text.lower() == "background":
            return _background(line)
    path = Path(text)
    if is_project(path):
        work = load_project(path).work
        if work.layers.source is not ModelSource.PICKS:
            return _of_source(line, work, work.layers.source)
    elif holds_model(path):
        return _of_file(line, path)
    return model_recipes.dix_model(survey, line.read_picks(path))


def describe_model(line: Line, model: Panel) -> str:
    low, high = (line.unit.show(end(model.values), Quantity.VELOCITY) for end in (np.min, np.max))
    return low if low == high else f"{low} to {high}"


def _constant(line: Line, velocity: float) -> Panel:
    low, high = (line.unit.show(limit, Quantity.VELOCITY) for limit in (SLOWEST, FASTEST))
    require(SLOWEST <= velocity <= FASTEST, f"Give a velocity from {low} to {high}, or a file.")
    return layered_velocity((Layer(velocity),), line.survey)


def _background(line: Line) -> Panel:
    state = line.state
    lack = "" if state.work.horizons else model_recipes.missing(state, state.work.layers.source)
    require(not lack, lack)
    velocity: Panel = line.run("Making the velocity model", model_recipes.background(state))
    return velocity


def _of_file(line: Line, path: Path) -> Panel:
    model, notes = read_depth_model(path, line.survey)
    line.note_on(path, notes)
    return model


def _of_source(line: Line, work: Work | None, source: ModelSource) -> Panel:
    if source is ModelSource.PICKS:
        if not line.picks:
            line.remarks.note("The model is Dix's, from automatic picks.")
        return model_recipes.dix_model(line.survey, line.stacking_picks)
    require(work, f"Only a project holds a model named {source.value}. Give one, or a model file.")
    assert work
    work = line.work if line.project and work is line.project.work else work
    state = State(line.survey, work, line.survey.middle_cmp)
    lack = model_recipes.missing(state, source)
    require(not lack, f"{lack} Or give a model file.")
    if source is ModelSource.FILE:
        return _of_file(line, Path(work.layers.file))
    return line.run("Making the velocity model", model_recipes.velocity_model(state, source))
