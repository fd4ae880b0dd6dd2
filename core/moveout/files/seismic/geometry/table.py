"""Geometry by shot and channel, from a table or from SPS files."""

from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, Unit, counted, require
from moveout.files.seismic.geometry.coordinates import Stations, looks_like_degrees, project
from moveout.files.seismic.geometry.listing import Listing
from moveout.files.seismic.geometry.projection import Projection
from moveout.files.seismic.geometry.sps import is_sps, read_sps, sps_files
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.tables.table import Table, read_table

_POINT_COLUMNS = "source_x", "source_y", "receiver_x", "receiver_y"
_LONGEST_STATIC_IN_SECONDS = 0.5


def _spellings(ends: str, words: str, short: str) -> tuple[str, ...]:
    return *(f"{end} {word}" for end in ends.split() for word in words.split()), *short.split()


_SOURCE, _RECEIVER = "source shot src", "receiver group rec rcv geophone"
_EAST, _NORTH = "x easting east longitude lon long", "y northing north latitude lat"
_LENGTHS = {
    "source_elevation": _spellings(_SOURCE, "elevation elev z", "selev sz"),
    "receiver_elevation": _spellings(_RECEIVER, "elevation elev z", "gelev relev gz rz"),
    "source_depth": _spellings(f"{_SOURCE} hole", "depth", "sdepth"),
}
_TIMES = {
    "source_uphole": ("uphole time", *_spellings(_SOURCE, "uphole", "uphole sut")),
    "source_static": _spellings(_SOURCE, "static statics", "sstat"),
    "receiver_static": _spellings(_RECEIVER, "static statics", "gstat rstat"),
}
_COLUMNS = {
    "shot": ("shot", "ffid", "fldr", "record", "field record"),
    "channel": ("channel", "chan", "tracf", "trace"),
    "source_x": _spellings(_SOURCE, _EAST, "sx"),
    "source_y": _spellings(_SOURCE, _NORTH, "sy"),
    "receiver_x": _spellings(_RECEIVER, _EAST, "gx rx"),
    "receiver_y": _spellings(_RECEIVER, _NORTH, "gy ry"),
    **_LENGTHS,
    **_TIMES,
}


def geometry_files(table: Path | None) -> tuple[Path, ...]:
    """The files that a geometry is read from: the table, and any SPS files that go with it."""
    if table is None:
        return ()
    return sps_files(table) if is_sps(table) else (table,)


def listed_geometry(
    options: ImportOptions, shots: Array, channels: Array, unit: Unit, notes: ImportNotes
) -> Listing:
    """What the options' table or SPS files say of the traces with these numbers."""
    path = options.table
    assert path
    if is_sps(path):
        listing = read_sps(path, shots, channels, unit, notes)
    else:
        listing = _read_table(path, options, shots, channels, unit, notes)
    if not listing.listed.any():
        advice = "Number its rows as the trace headers are numbered"
        if not shots.any():
            advice = "No header numbers the shots, so give the channels in each (`channels`)"
        raise MoveoutError(
            f"{path.name} lists none of the file's traces, which start at shot {shots[0]}, "
            f"channel {channels[0]}. {advice}."
        )
    if not listing.listed.all():
        notes.warn(f"{counted((~listing.listed).sum(), 'trace')} not in {path.name} left out.")
    require(
        listing.stations.distance.any(), f"{path.name} puts every receiver at its source. Check it."
    )
    require(
        np.abs(listing.stations).max() < 1e9,
        f"{path.name} has coordinates off the earth. Check it.",
    )
    return listing


def _read_table(
    path: Path,
    options: ImportOptions,
    shots: Array,
    channels: Array,
    unit: Unit,
    notes: ImportNotes,
) -> Listing:
    table = read_table(
        path,
        _COLUMNS,
        required=("shot", "channel", "source_x", "receiver_x"),
        columns=options.table_columns or None,
        columns_option="table_columns",
    )
    for note in table.notes:
        notes.warn(f"{path.name}: {note}")
    require(
        ("source_y" in table) == ("receiver_y" in table),
        f"{path.name} has only one of the columns source_y and receiver_y. Give both or neither.",
    )
    row_of: dict[tuple[int, int], int] = {}
    for row, key in enumerate(zip(table.integers("shot"), table.integers("channel"), strict=True)):
        if row_of.setdefault(key, row) != row:
            raise table.error(row, f"shot {key[0]}, channel {key[1]} is listed twice. Remove one.")
    found = np.array([row_of.get(key, -1) for key in zip(shots, channels, strict=True)])
    rows = found[found >= 0]
    stations, projection = _stations(table, options, unit, notes)
    filled = {name for name in _LENGTHS | _TIMES if name in table and any(table.texts(name))}
    surface = {name: table.lengths(name, unit) for name in _LENGTHS if name in filled}
    surface |= {name: _seconds(table, name, notes) for name in _TIMES if name in filled}
    by_trace = {name: values[rows] for name, values in surface.items()}
    return Listing(found >= 0, stations.take(rows), by_trace, projection)


def _stations(
    table: Table, options: ImportOptions, unit: Unit, notes: ImportNotes
) -> tuple[Stations, Projection | None]:
    def points(columns: dict[str, Array]) -> Stations:
        sx, sy, gx, gy = (columns.get(name, 0.0) for name in _POINT_COLUMNS)
        return Stations(np.asarray(sx + 1j * sy), np.asarray(gx + 1j * gy))

    names = [name for name in _POINT_COLUMNS if name in table]
    stated = [name for name in names if table.units[name]]
    given = points({name: table.numbers(name) for name in names})
    kind: str | None = options.coordinates
    if any({"deg", "arcsec", "rad"} & {*table.units[name]} for name in stated):
        sizes = {name: table.unit_size(name, "angle") or 0 for name in names}
        usual, kind = max(sizes.values()), "degrees"
        given = points(
            {one: np.degrees(table.numbers(one) * (sizes[one] or usual)) for one in names}
        )
    elif not stated and kind is None and looks_like_degrees(given):
        kind = "degrees"
        notes.warn(
            f"The coordinates in {table.path.name} lie so close together that they were taken for "
            "degrees. If they are lengths, say that (`coordinates=length`).",
            ambiguous=True,
        )
    elif stated or kind in (None, "length", "ignore"):
        return points({name: table.lengths(name, unit) for name in names}), None
    projected = project(given, kind) if "source_y" in table else None
    if projected is None:
        raise MoveoutError(
            f"{table.path.name} cannot be in {kind}: that needs longitudes as x, and latitudes as "
            "y. Correct its columns."
        )
    notes.warn(f"Coordinates in {kind} were projected on a plane at the middle of the line.")
    return projected


def _seconds(table: Table, name: str, notes: ImportNotes) -> Array:
    """Times of no stated unit are milliseconds, as in SEG-Y and SPS, unless they are all tiny."""
    values, size = table.numbers(name), table.seconds_per_unit(name)
    if size is None and values.any():
        size = 1.0 if np.abs(values).max() < _LONGEST_STATIC_IN_SECONDS else 1e-3
        notes.warn(
            f"The {name} in {table.path.name} was read in {'milli' * (size < 1)}seconds. If that "
            f"is wrong, name the unit in its heading, as in {name}_ms."
        )
    return values * (size or 1)
