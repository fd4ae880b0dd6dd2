"""Horizons as CSV: one row for each horizon and CMP."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from moveout.base import Array, Unit, one_of
from moveout.earth import DEFAULT_STRETCH, HORIZON_COLUMNS, STEEPEST_DIP, Horizon, longest_offset
from moveout.files.disk import PathLike, write_text
from moveout.files.tables.lines import read_lines
from moveout.files.tables.table import CMP_HEADINGS, TIME_HEADINGS, Table, csv_text, read_table
from moveout.files.velocities.formats import TimeUnit, seconds_per_unit

_COLUMNS = {
    "horizon": ("horizon", "name"),
    "cmp": CMP_HEADINGS,
    "time": TIME_HEADINGS,
    "slowness": ("slowness", "stacking slowness"),
    "velocity": ("velocity", "stacking velocity", "vnmo", "vrms"),
    "quality": ("quality", "weight"),
    "near": ("near offset", "near"),
    "far": ("far offset", "far"),
    **{name: (name,) for name in ("supergather", "redrawn", "excluded", "dip")},
}


def write_horizons(
    path: PathLike,
    horizons: Sequence[Horizon],
    unit: Unit = Unit.METRE,
    inputs: Iterable[PathLike] = (),
) -> None:
    """Write horizons as CSV, a row for each horizon and CMP, in `unit`; never over the `inputs`.

    >>> moveout.write_horizons("horizons.csv", horizons, unit="ft")
    """
    unit = one_of(Unit, unit, "unit")
    headings = (
        "horizon", "cmp", "time_s", f"slowness_s_{unit}", "quality", f"near_offset_{unit}",
        f"far_offset_{unit}", "supergather", "redrawn", "excluded", "dip_degrees",
    )  # fmt: skip
    rows = (
        (
            one.name, one.cmps[k], one.times[k], one.slowness[k] * unit.metres, one.quality[k],
            one.near[k] / unit.metres, one.far[k] / unit.metres, one.supergather,
            int(one.redrawn[k]), int(one.excluded[k]),
            "" if one.dip is None else np.degrees(one.dip),
        )
        for one in horizons
        for k in range(one.cmps.size)
    )  # fmt: skip
    write_text(path, csv_text(headings, rows), inputs)


def read_horizons(
    path: PathLike, unit: Unit = Unit.METRE, time_unit: TimeUnit | None = None
) -> tuple[tuple[Horizon, ...], tuple[str, ...]]:
    """The horizons in a table, in metres and seconds, and notes on what was assumed.

    `unit` and `time_unit` ("s" or "ms") serve where a heading names none.

    >>> moveout.write_horizons("horizons.csv", horizons)
    >>> line.horizons, notes = moveout.read_horizons("horizons.csv")
    """
    path, unit, notes = Path(path), one_of(Unit, unit, "unit"), list[str]()
    table = read_table(path, _COLUMNS, required=("cmp", "time"), lines=read_lines(path, notes))
    notes += table.notes
    cmps, times = table.integers("cmp"), table.numbers("time")
    table.require((times > 0) & (times < 1e6), "the time is not that of a reflection. Correct it.")
    times *= table.seconds_per_unit("time") or seconds_per_unit(path, times.max(), time_unit, notes)
    slowness = _slowness(table, unit, notes)
    quality = table.numbers("quality") if "quality" in table else np.ones(cmps.size)
    table.require((quality >= 0) & (quality <= 1), "the quality must lie from 0 to 1.")
    near = table.lengths("near", unit) if "near" in table else np.zeros(cmps.size)
    if "far" in table:
        far = table.lengths("far", unit)
    else:
        far = longest_offset(times, slowness, DEFAULT_STRETCH)
        notes.append(
            f"The file gives no far offsets, so a stretch mute of {DEFAULT_STRETCH} was assumed."
        )
    widths = table.integers("supergather") if "supergather" in table else np.ones(cmps.size, int)
    table.require((widths > 0) & (widths % 2 == 1), "a supergather is an odd number of CMPs.")
    dips = np.radians(table.numbers("dip", np.nan)) if "dip" in table else np.nan * times
    table.require(~(np.abs(dips) > STEEPEST_DIP), "the dip is in degrees, and at most 60.")
    names = np.array(table.texts("horizon") if "horizon" in table else ["H1"] * cmps.size)
    table.require(names != "", "the horizon has no name. Fill it in.")
    columns = cmps, times, slowness, quality, near, far, *map(table.flags, ("redrawn", "excluded"))

    horizons = []
    for name in np.unique(names):
        rows = np.flatnonzero(names == name)
        rows = rows[np.argsort(cmps[rows], kind="stable")]
        if (repeated := rows[1:][np.diff(cmps[rows]) == 0]).size:
            raise table.error(
                repeated[0], f"CMP {cmps[repeated[0]]} is listed twice for one horizon. Remove one."
            )
        dip = None if np.isnan(dips[rows[0]]) else float(dips[rows[0]])
        values: dict[str, Any] = dict(zip(HORIZON_COLUMNS, (c[rows] for c in columns), strict=True))
        horizons.append(Horizon(str(name), **values, supergather=int(widths[rows[0]]), dip=dip))
    return tuple(sorted(horizons, key=lambda horizon: horizon.time)), tuple(notes)


def _slowness(table: Table, unit: Unit, notes: list[str]) -> Array:
    name = "slowness" if "slowness" in table else "velocity"
    if name not in table:
        raise table.error(0, "there is no slowness or velocity column. Add one.")
    if not table.metres_per_unit(name):
        notes.append(f"The {name} column names no unit, so {unit.plural} were assumed.")
    values, metres = table.numbers(name), table.metres_per_unit(name) or unit.metres
    table.require(values > 1e-30, f"the {name} must be positive. Correct or remove that line.")
    if name == "slowness" and "ms" in table.units[name]:
        values = values / 1000
    slowness = values / metres if name == "slowness" else 1 / (values * metres)
    table.require(
        (slowness > 1e-5) & (slowness < 0.05),
        f"the {name} is far from that of any rock. Name its unit in the heading, as in "
        "slowness_s_km or velocity_ft_s.",
    )
    return slowness
