"""Geometry that the user gives: a regular spread, or a table by shot and channel."""

from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, Unit, counted, require
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.options import ImportNotes, Spread
from moveout.files.tables.table import read_table

_COLUMNS = {
    "shot": ("shot", "ffid", "fldr", "record", "field record"),
    "channel": ("channel", "chan", "tracf", "trace"),
    "source_x": ("source x", "sx", "shot x"),
    "source_y": ("source y", "sy", "shot y"),
    "receiver_x": ("receiver x", "gx", "rx", "group x"),
    "receiver_y": ("receiver y", "gy", "ry", "group y"),
}


def shots_and_channels(words: Array) -> tuple[Array, Array]:
    """Shot and channel numbers, counted off in file order where the headers hold none."""
    shots, channels = words["shot"], words["channel"]
    if np.ptp(shots) == 0 and np.ptp(channels) > 0:
        restarts = np.cumsum(channels == channels[0]) - 1
        shots = shots + restarts + (shots[0] == 0)
    if np.ptp(channels) == 0:
        order = np.argsort(shots, kind="stable")
        channels = np.empty_like(channels)
        channels[order] = 1 + np.arange(shots.size) - np.searchsorted(shots[order], shots[order])
    return shots, channels


def spread_stations(
    spread: Spread, words: Array, unit: Unit, notes: ImportNotes | None = None
) -> Stations:
    """The stations of a regular spread: shots in order of number, channels from the lowest."""
    shots, channels = shots_and_channels(words)
    numbers, order = np.unique(shots, return_inverse=True)
    if notes is not None and spread.shot_step and np.unique(np.diff(numbers)).size > 1:
        notes.warn(
            "The shot numbers have gaps, but each shot was put one step on from the last. If "
            "shots were skipped, give a table by shot and channel (`table`)."
        )
    source = spread.shot_step * order.astype(complex)
    offset = spread.first_offset + spread.receiver_step * (channels - float(channels.min()))
    return Stations(source, source + offset).scaled(unit.metres)


def table_stations(
    path: Path, words: Array, unit: Unit, notes: ImportNotes
) -> tuple[Stations, Array]:
    """The stations of the traces that the table lists, and a mask of those traces."""
    table = read_table(path, _COLUMNS, required=("shot", "channel", "source_x", "receiver_x"))
    for note in table.notes:
        notes.warn(note)
    require(
        ("source_y" in table) == ("receiver_y" in table),
        f"{path.name} has only one of the columns source_y and receiver_y. Give both or neither.",
    )
    points = [
        table.lengths(f"{end}_x", unit)
        + 1j * (table.lengths(f"{end}_y", unit) if f"{end}_y" in table else 0)
        for end in ("source", "receiver")
    ]
    rows: dict[tuple[int, int], int] = {}
    for row, key in enumerate(zip(table.integers("shot"), table.integers("channel"), strict=True)):
        if rows.setdefault(key, row) != row:
            raise table.error(row, f"shot {key[0]}, channel {key[1]} is listed twice. Remove one.")
    found = np.array([rows.get(key, -1) for key in zip(*shots_and_channels(words), strict=True)])
    listed = found >= 0
    if not listed.any():
        shots, channels = shots_and_channels(words)
        raise MoveoutError(
            f"{path.name} lists none of the file's traces, which start at shot {shots[0]}, "
            f"channel {channels[0]}. Number its rows as the trace headers are numbered."
        )
    if not listed.all():
        notes.warn(f"{counted((~listed).sum(), 'trace')} not in {path.name} left out.")
    stations = Stations(points[0][found[listed]], points[1][found[listed]])
    require(stations.distance.any(), f"{path.name} puts every receiver at its source. Check it.")
    return stations, listed
