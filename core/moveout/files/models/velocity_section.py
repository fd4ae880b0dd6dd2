"""Interval velocity in a SEG-Y or SU section, in depth or in time, from any program."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moveout.base import LENGTH, Array, MoveoutError, NeedsInput, Unit, counted, require
from moveout.files.models.options import ModelOptions
from moveout.files.models.placing import place_traces
from moveout.files.models.segy import own_axes
from moveout.files.models.values import (
    GriddedVelocity,
    below_zero,
    in_metres_per_second,
    time_to_depth,
    velocity_unit,
)
from moveout.files.seismic.section import Section, read_section
from moveout.files.seismic.segy.samples import IBM, IEEE
from moveout.files.seismic.segy.trace_ids import SU_DEPTH_ID
from moveout.files.seismic.survey import Survey

_FEWEST_THOUSANDTHS = 200
"""A smaller interval word holds whole units of depth, and not thousandths."""
_SLOWEST_ROCK, _FASTEST_ROCK = 1000.0, 8000.0
_DEEPEST_IN_KM = 20.0
_OTHER_READINGS = (
    "The model file's options can change that (`ModelOptions.velocity_unit`, "
    "`ModelOptions.column_step`)."
)


class _SuAxes(NamedTuple):
    """The floats d1, f1, d2 and f2, in which Seismic Unix keeps the axes of a grid."""

    depth_step: float = 0.0
    first_depth: float = 0.0
    x_step: float = 0.0
    first_x: float = 0.0


def read_model_section(path: Path, survey: Survey, options: ModelOptions) -> GriddedVelocity:
    """The section's velocity in depth, under this line."""
    notes: list[str] = []
    section = _in_likelier_floats(path, survey, options, notes)
    require(not section.is_cube, f"{path.name} is a 3-D cube. Give the model of this line alone.")
    unit, domain = section.unit or survey.unit, options.domain or section.domain
    name = velocity_unit(section.values, unit, options, section.velocity_scale)
    velocity = in_metres_per_second(section.values, name, notes)
    _require_velocity(section, velocity)
    keeps_axes = replace(options, floats=None, velocity_unit=None) == ModelOptions()
    if keeps_axes and (own := own_axes(section)):
        notes += *section.notes, *_lost_cover(section, own[0], survey)
        return GriddedVelocity(velocity, *own, tuple(notes))

    axes = _su_axes(section, unit, in_kilometres=name == "km/s" and survey.cable > 100)
    y, placed_by = _distances(section, unit, survey, axes, options)
    if domain == "time":
        _require_interval_velocity(section, options)
        notes += section.notes
        velocity, z = time_to_depth(velocity, section.time)
        reading = f"interval velocity in {name} against two-way time, turned to depth"
    else:
        notes += section.notes_except("interval")
        z = _depths(section, unit, axes, options, notes)
        top = unit.show(z[0], LENGTH) if z[0] else "the surface"
        step = (z[1] - z[0]) / unit.metres
        reading = f"{name} in depth, every {step:g} {unit} from {top}"
        velocity, z = below_zero(velocity, z, notes)
    notes.append(
        f"It was read as {reading}, and placed by its {placed_by}. "
        + (_OTHER_READINGS if domain else "If it is in time, say so (`ModelOptions.domain=time`).")
    )
    notes += _lost_cover(section, y, survey)
    order = np.argsort(y)
    return GriddedVelocity(velocity[order], y[order], z, tuple(notes), domain == "time")


def _require_velocity(section: Section, velocity: Array) -> None:
    name, title = section.traces.name, re.search(r"Moveout: (.*)", section.text)
    refusal = f"{name} is not a model: it holds {{}}. Give interval velocity, in depth or in time."
    if title and "velocity" not in title[1].lower():
        raise MoveoutError(refusal.replace("{}", f"“{title[1]}”"))
    require(velocity.min() > 0, refusal.replace("{}", "values of zero or less"))


def _lost_cover(section: Section, y: Array, survey: Survey) -> list[str]:
    """A note on how far a truncated file still reaches."""
    if section.traces.layouts[0].fits_exactly:
        return []
    under = np.abs(np.clip(survey.positions, y.min(), y.max()) - survey.positions) < survey.reach
    return [f"Its {counted(y.size, 'trace')} reach under {under.sum()} of {under.size} CMPs."]


def _require_interval_velocity(section: Section, options: ModelOptions) -> None:
    name = section.traces.name
    require(
        section.velocity_kind != "stacking" or options.domain,
        f"{name} holds stacking velocities, and a model holds interval ones. Read it as picks.",
    )
    require(section.time.last > 0, f"{name} ends before time zero. Check its delay word.")


def _in_likelier_floats(
    path: Path, survey: Survey, options: ModelOptions, notes: list[str]
) -> Section:
    """A model has too few different values for its bits to tell IBM from IEEE: its speeds do.

    Rock in IBM floats reads as 220 to 640 in IEEE, like soil. But soil is never as deep as rock.
    """
    section = read_section(path, {None: None, "ibm": IBM, "ieee": IEEE}[options.floats])
    layout, unit = section.traces.layouts[0], section.unit or survey.unit
    if options.floats or not layout.is_segy or layout.code not in (IBM, IEEE):
        return section
    usual = float(np.median(section.values)) * unit.metres
    if _SLOWEST_ROCK <= usual <= _FASTEST_ROCK:
        return section
    said, other_kind = ("IEEE", "IBM") if layout.code == IEEE else ("IBM", "IEEE")
    other = read_section(path, IBM + IEEE - layout.code)
    as_other = other.values[other.values != 0] * unit.metres
    if not (as_other.size and _SLOWEST_ROCK <= np.median(as_other) <= _FASTEST_ROCK):
        return section
    depth = section.traces.samples * _step_in_word(1e6 * section.traces.interval) * unit.metres
    could_be_soil = 0 < usual < _SLOWEST_ROCK and depth < usual * survey.time.last
    if could_be_soil and layout.code == IEEE:
        notes.append(
            f"Its samples were read as {said} floats, as its header says. As {other_kind} floats "
            f"they would be about {np.median(other.values):.0f} {unit}/s. If that is right, say so "
            f"(`ModelOptions.floats={other_kind.lower()}`)."
        )
        return section
    notes.append(
        f"Its header says {said} floats, but only as {other_kind} floats are its samples the "
        f"velocities of so deep a model, so they were read as {other_kind}. If that is wrong, say "
        f"so (`ModelOptions.floats={said.lower()}`)."
    )
    return other


def _su_axes(section: Section, unit: Unit, in_kilometres: bool) -> _SuAxes:
    """In metres, and all zero if the file has none. SEG-Y keeps other words in those bytes."""
    traces = section.traces
    is_grid = traces.words["trace_id"][0] == SU_DEPTH_ID
    words = traces.header_words(np.array([0]), dict.fromkeys((181, 185, 189, 193), "f4"))
    axes = _SuAxes(*(float(word[0]) for word in words.values()))
    is_sound = 1e-4 < axes.depth_step < 1e4 and all(abs(value) < 1e8 for value in axes)
    if not is_sound or not (is_grid or not (traces.layouts[0].is_segy or traces.interval)):
        return _SuAxes()
    in_kilometres &= axes.depth_step * traces.samples < _DEEPEST_IN_KM
    return _SuAxes(*(value * (1000 if in_kilometres else unit.metres) for value in axes))


def _distances(
    section: Section, unit: Unit, survey: Survey, axes: _SuAxes, options: ModelOptions
) -> tuple[Array, str]:
    count = len(section.traces)
    if options.column_step:
        y, placed_by = options.column_step * np.arange(count), "given column step"
    else:
        x = axes.first_x + axes.x_step * np.arange(count) if abs(axes.x_step) > 1e-4 else None
        y, placed_by = place_traces(section.traces, unit, survey, x)
    return (y if options.first_column is None else y - y.min() + options.first_column), placed_by


def _step_in_word(word: float) -> float:
    return word / 1000 if word >= _FEWEST_THOUSANDTHS else word


def _depths(
    section: Section, unit: Unit, axes: _SuAxes, options: ModelOptions, notes: list[str]
) -> Array:
    """A section in depth keeps its step in the interval word, and its top in the delay word."""
    traces = section.traces
    require(traces.samples > 1, f"{traces.name} has one sample a trace, so it is not a model.")
    step = options.depth_step or axes.depth_step
    if not step:
        step = _step_in_word(1e6 * traces.interval) * unit.metres
        in_traces = _step_in_word(np.median(traces.words["interval"].view(np.uint16)))
        if in_traces and abs(in_traces * unit.metres - step) > 1e-3:
            notes.append(
                f"It states two depth steps: {step / unit.metres:g} {unit} in the binary header, "
                f"which was used, and {in_traces:g} {unit} in the trace headers. If that is wrong, "
                "give the step (`ModelOptions.depth_step`)."
            )
    if not step:
        raise NeedsInput(
            f"{traces.name} states no depth step. Give it (`ModelOptions.depth_step`).",
            "depth_step",
        )
    first = options.first_depth
    if first is None:
        first = axes.first_depth or 1000 * traces.start * unit.metres
    return first + step * np.arange(traces.samples)
