"""SEG-Y in depth. The interval word holds the depth step, in thousandths of the unit of length."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moveout.base import (
    MAX_PANEL_SAMPLES,
    Array,
    MoveoutError,
    Panel,
    Sampling,
    Unit,
    require,
    silent,
)
from moveout.files.disk import PathLike
from moveout.files.seismic.options import HeaderBytes, ImportNotes, ImportOptions
from moveout.files.seismic.section_headers import cmp_points, extrapolate, headers_at
from moveout.files.seismic.segy.traces import Traces, apply_scalar
from moveout.files.seismic.segy.writer import write_segy
from moveout.files.seismic.survey import Survey

SUFFIXES = ".sgy", ".segy"
_STEPS = 25, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001
"""Depth steps whose thousandths fit the interval word."""
_LARGEST_WORD, _FEWEST_THOUSANDTHS = 2**15 - 1, 200
_DISTANCE_BYTE, _DISTANCE_SCALE, _CMP_X_BYTE = 233, 100, 181


class DepthSection(NamedTuple):
    """`values[y, z]` as the file holds them, in `unit`; the axes are in metres."""

    values: Array
    y: Array
    z: Array
    unit: Unit
    notes: tuple[str, ...] = ()


def storable_step(step: float, unit: Unit) -> float:
    """`step` if the interval word can hold it, and else the next round one below; in metres."""
    word = 1000 * step / unit.metres
    if 1 <= round(word) <= _LARGEST_WORD and abs(word - round(word)) < 1e-6:
        return step
    return round_depth_step(step, unit)


def round_depth_step(largest: float, unit: Unit) -> float:
    """The greatest round step (m) up to `largest` that SEG-Y's interval word holds in `unit`."""
    return unit.metres * next((one for one in _STEPS if one * unit.metres <= largest), _STEPS[-1])


def write_depth_segy(
    path: PathLike,
    panel: Panel,
    step: float,
    unit: Unit,
    survey: Survey | None,
    inputs: Iterable[PathLike] = (),
) -> None:
    """Write a panel whose depths rise from 0 by a storable `step`."""
    y, step = panel.across.values, round(step / unit.metres, 3)
    description = (
        f"Moveout: {unit.label(panel.name, panel.quantity)} in depth, by CMP",
        f"Depth step {step:g} {unit}, from depth 0; the interval word holds it in thousandths",
        f"Bytes {_DISTANCE_BYTE}-{_DISTANCE_BYTE + 3}: distance from the first CMP, in hundredths",
    )
    distances = {_DISTANCE_BYTE: y / unit.metres * _DISTANCE_SCALE}
    write_segy(
        path,
        panel.values * unit.scale(panel.quantity),
        Sampling(0, step / 1000, panel.down.values.size),
        replace(headers_at(y, survey), extra=distances),
        unit,
        description,
        inputs,
    )


def read_depth_segy(path: Path, survey: Survey | None = None) -> DepthSection:
    """The section in a SEG-Y file in depth. Another program's needs a `survey` to place it on."""
    words = HeaderBytes(offset=_DISTANCE_BYTE, inline=_CMP_X_BYTE, crossline=_CMP_X_BYTE + 4)
    traces = Traces([path], ImportOptions(header_bytes=words, start=0), ImportNotes(), silent)
    layout = traces.layouts[0]
    stated = re.search(r"Depth step (\d+(?:\.\d+)?) (m|ft), from depth 0", layout.text)
    if not stated and (survey is None or "Moveout:" in layout.text):
        raise MoveoutError(
            f"{path.name} states no depth step, so it is not a model in depth. Give one that is, "
            "such as `moveout invert` writes."
        )
    require(
        len(traces) * traces.samples <= MAX_PANEL_SAMPLES,
        f"{path.name} has over {MAX_PANEL_SAMPLES:,} samples, too many for a model in "
        "depth. Check that it is the file you meant, or thin it.",
    )
    values = np.array([traces.read(np.array([k]))[0] for k in range(len(traces))], float)
    if not stated:
        assert survey
        return _placed(traces, values, survey)
    unit = Unit(stated[2])
    y = traces.words["offset"] * unit.metres / _DISTANCE_SCALE
    return DepthSection(values, y, float(stated[1]) * unit.metres * np.arange(traces.samples), unit)


def _placed(traces: Traces, values: Array, survey: Survey) -> DepthSection:
    """Another program's section on this line. Its step may be in thousandths or in whole units."""
    unit, word = traces.layouts[0].unit or survey.unit, 1e6 * traces.interval
    require(word, f"{traces.name} has no depth step in its interval word. Put it there.")
    step = word / 1000 if word >= _FEWEST_THOUSANDTHS else word
    y, placed_by = _distances(traces, unit, survey)
    note = (
        f"It was read as {unit}/s in depth, every {step:g} {unit} from the surface, and placed by "
        f"its {placed_by}. A section in time would give a wrong model."
    )
    order, z = np.argsort(y), step * unit.metres * np.arange(traces.samples)
    return DepthSection(values[order], y[order], z, unit, (note,))


def _distances(traces: Traces, unit: Unit, survey: Survey) -> tuple[Array, str]:
    """By the coordinates of the CMPs or of the sources if they lie on the line, else by number."""
    words, line = traces.words, cmp_points(survey)
    if len(traces) == 1:
        return np.zeros(1), "one trace, which serves the whole line"
    if line is not None and line.size > 1:
        length = abs(line[-1] - line[0])
        heading = (line[-1] - line[0]) / length
        for east, north in (("inline", "crossline"), ("source_x", "source_y")):
            x, y = (apply_scalar(words[name], words["scalar"]) for name in (east, north))
            points = (unit.metres * (x + 1j * y) - line[0]) / heading
            is_near = np.abs(points - length / 2).min() < length / 2
            if is_near and np.unique(points.real).size == points.size:
                chord = np.maximum.accumulate(((line - line[0]) / heading).real)
                return extrapolate(points.real, chord, survey.positions), "coordinates"
    numbers = words["cdp"]
    require(
        np.unique(numbers).size == numbers.size and survey.cmps.size > 1,
        f"{traces.name} is not a model in depth for {survey.name}: that has one trace at each "
        "place, with the line's coordinates or CMP numbers. Give such a file, or .npz.",
    )
    return extrapolate(numbers, survey.cmps, survey.positions), "CMP numbers"
