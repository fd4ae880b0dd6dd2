"""A model as floats with no headers, as modelling programs and Madagascar's data files hold it."""

import os
from pathlib import Path

import numpy as np

from moveout.base import LENGTH, MAX_PANEL_SAMPLES, Array, NeedsInput, Unit, require
from moveout.earth import MAX_VELOCITY, MIN_VELOCITY
from moveout.files.disk import reading
from moveout.files.models.options import ModelOptions
from moveout.files.models.values import (
    GriddedVelocity,
    below_zero,
    in_metres_per_second,
    velocity_unit,
)

_TYPES = "<f4", ">f4", "<f8", ">f8"
_PROBE_BYTES, _COMPARED = 2**20, 2**18


def float_type(path: Path) -> str | None:
    """The type of float in which a file is all velocities, which one with headers never is."""
    with reading(path) as file:
        start = file.read(_PROBE_BYTES)
    for kind in _TYPES:
        values = np.frombuffer(start, kind, len(start) // np.dtype(kind).itemsize)
        values = values[np.isfinite(values)]
        # Every other word of a round double is zero, so a grid must be well over half full.
        given = values[values != 0]
        is_velocity = (given >= MIN_VELOCITY / 1000) & (given <= MAX_VELOCITY)
        if given.size > max(0.6 * values.size, 1) and is_velocity.all():
            return kind
    return None


def read_bare_grid(path: Path, kind: str, unit: Unit, options: ModelOptions) -> GriddedVelocity:
    """The grid of this `float_type`, on the shape and steps in the options."""
    width = np.dtype(kind).itemsize
    with reading(path) as file:
        size = os.fstat(file.fileno()).st_size
        require(
            size % width == 0 and size <= width * MAX_PANEL_SAMPLES,
            f"{path.name} is cut short within a number, or has over {MAX_PANEL_SAMPLES:,} of them. "
            "Copy it again, or thin it.",
        )
        raw = file.read(size)
    values = np.frombuffer(raw, kind)
    require(np.isfinite(values).all(), f"{path.name} holds NaN or infinity. Fill its gaps.")
    values = values.astype(float)
    period = _period(values)
    guess = f" It looks like {values.size // period} columns of {period} depths." if period else ""
    if not (options.depths and options.depth_step and options.column_step):
        raise NeedsInput(
            f"{path.name} is a grid of {values.size:,} velocities with no headers.{guess} Give its "
            "shape: the depths in a column (`ModelOptions.depths`), the depth step "
            "(`ModelOptions.depth_step`) and the column step (`ModelOptions.column_step`).",
            "depths",
        )
    if values.size % options.depths:
        raise NeedsInput(
            f"{path.name} holds {values.size:,} velocities, which do not make whole columns of "
            f"{options.depths}.{guess} Give the depths in a column (`ModelOptions.depths`).",
            "depths",
        )
    columns = values.size // options.depths
    by_rows = period == columns != options.depths
    grid = values.reshape(-1, columns).T if by_rows else values.reshape(columns, -1)
    name = velocity_unit(grid, unit, options)
    y = (options.first_column or 0) + options.column_step * np.arange(columns)
    z = (options.first_depth or 0) + options.depth_step * np.arange(options.depths)
    notes = [
        f"It was read as {name}, stored {'row by row' if by_rows else 'column by column'}, with "
        f"its first column {unit.show(y[0], LENGTH)} from the first CMP "
        "(`ModelOptions.first_column`)."
    ]
    if period and period not in (options.depths, columns):
        notes.append(f"In that shape it is scrambled, so check it (`ModelOptions.depths`).{guess}")
    velocity, z = below_zero(in_metres_per_second(grid, name, notes), z, notes)
    return GriddedVelocity(velocity, y, z, tuple(notes))


def _period(values: Array) -> int | None:
    """The length after which the values nearly repeat, as one column does the last, if any."""

    def misfit(lag: int) -> float:
        count = min(values.size - lag, _COMPARED)
        return float(np.mean((values[lag : lag + count] - values[:count]) ** 2))

    lengths = np.arange(2, values.size // 2 + 1)
    for length in lengths[values.size % lengths == 0].tolist():
        if length + 1 < values.size and 2 * misfit(length) < min(
            map(misfit, (length - 1, length + 1))
        ):
            return length
    return None
