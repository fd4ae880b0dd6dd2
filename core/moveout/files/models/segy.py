"""SEG-Y in depth. The interval word holds the depth step, in thousandths of the unit of length."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np
from segyio import TraceField

from moveout.base import Array, Panel, Sampling, Unit
from moveout.files.disk import PathLike, reading
from moveout.files.seismic.section import Section
from moveout.files.seismic.section_headers import headers_at
from moveout.files.seismic.segy.writer import write_segy
from moveout.files.seismic.survey import Survey

SUFFIXES = ".sgy", ".segy"
_STEPS = 25, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001
"""Depth steps whose thousandths fit the interval word."""
_LARGEST_WORD, _TEXT_BYTES = 2**15 - 1, 3200
_DISTANCE_BYTE, _DISTANCE_SCALE = 233, 100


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
    description = [
        f"Moveout: {unit.label(panel.name, panel.quantity)} in depth, by CMP",
        f"Depth step {step:g} {unit}, from depth 0; the interval word holds it in thousandths",
        f"Bytes {_DISTANCE_BYTE}-{_DISTANCE_BYTE + 3}: distance from the first CMP, in hundredths",
    ]
    words = {_DISTANCE_BYTE: y / unit.metres * _DISTANCE_SCALE}
    if panel.datum or panel.ground is not None:
        datum = panel.datum or 0.0
        description.append(f"Depth 0 is the datum, at elevation {datum / unit.metres:.2f} {unit}")
        words |= _elevation_words(datum + 0 * y, panel.ground, unit)
    write_segy(
        path,
        panel.values * unit.scale(panel.quantity),
        Sampling(0, step / 1000, panel.down.values.size),
        replace(headers_at(y, survey), extra=words),
        unit,
        description,
        inputs,
    )


def _elevation_words(datum: Array, ground: Array | None, unit: Unit) -> dict[int, Array]:
    elevations = {TraceField.ReceiverDatumElevation: datum, TraceField.SourceDatumElevation: datum}
    if ground is not None:
        surface = TraceField.ReceiverGroupElevation, TraceField.SourceSurfaceElevation
        elevations |= dict.fromkeys(surface, datum - ground)
    words = {byte: one / unit.metres * _DISTANCE_SCALE for byte, one in elevations.items()}
    return words | {TraceField.ElevationScalar: np.full(datum.size, -_DISTANCE_SCALE)}


def own_datum(path: Path) -> float | None:
    """The elevation (m) of depth 0, if `write_depth_segy` stated one in this file."""
    with reading(path) as file:
        text = file.read(_TEXT_BYTES).decode("cp037")
    stated = re.search(r"Depth 0 is the datum, at elevation (-?\d+\.\d+) (m|ft)", text)
    return float(stated[1]) * Unit(stated[2]).metres if stated else None


def own_axes(section: Section) -> tuple[Array, Array] | None:
    """The distances and depths (m) of a section that `write_depth_segy` wrote, or else None."""
    stated = re.search(r"Depth step (\d+(?:\.\d+)?) (m|ft), from depth 0", section.text)
    if not stated:
        return None
    traces, metres = section.traces, Unit(stated[2]).metres
    (distances,) = traces.header_words(np.arange(len(traces)), {_DISTANCE_BYTE: "i4"}).values()
    if len(traces) > 1 and not distances.any():  # Another program has rewritten the headers.
        return None
    z = float(stated[1]) * metres * np.arange(traces.samples)
    return distances * metres / _DISTANCE_SCALE, z
