"""A stack with no amplitudes, which stands for the line of a table of horizons."""

import math
from pathlib import Path

import numpy as np

from moveout.base import Sampling, Unit, require
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.segy.writer import Sorting, TraceHeaders, write_segy
from moveout.files.tables.headings import Columns
from moveout.files.tables.horizons import HORIZON_HEADINGS, read_horizon_file
from moveout.files.tables.table import read_table
from moveout.files.tables.units import TimeUnit

_SAMPLES = 500


def write_blank_stack(
    path: Path, horizons: Path, unit: Unit | None, time_unit: TimeUnit | None, columns: Columns
) -> None:
    """With a trace at each CMP of the `horizons`, at their coordinates if they have any."""
    names = {**HORIZON_HEADINGS, "x": ("x", "easting"), "y": ("y", "northing")}
    table = read_table(horizons, names, ("cmp", "time"), columns=columns, places=("horizon",))
    in_feet = any("ft" in units for units in table.units.values())
    unit = unit or (Unit.FOOT if in_feet else Unit.METRE)
    found = read_horizon_file(horizons, unit, time_unit, columns, None)
    require(
        not found.datum,
        f"{horizons.name} counts time from a datum, and does not say where the ground is. Give its "
        "line or its stack, and this file as the horizons (`horizons`).",
    )
    cmps, firsts = np.unique(table.integers("cmp"), return_index=True)
    require(cmps.size > 1, f"{horizons.name} has a single CMP. Give a horizon along a line.")
    stations = None
    if "x" in table and "y" in table:
        points = (table.lengths("x", unit) + 1j * table.lengths("y", unit))[firsts]
        stations = Stations(points, points)
    latest = max(one.times.max() for one in found.horizons)
    time = Sampling(0, math.ceil(1.1e6 * latest / _SAMPLES) / 1e6, _SAMPLES)
    headers = TraceHeaders(cmps, 0.0 * cmps, stations, sorting=Sorting.STACKED)
    write_segy(path, np.ones((cmps.size, time.count)), time, headers, unit, ["Moveout: blank"])
