"""Geometry from SPS: source points, receiver points, and the relations that tie traces to them."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, Unit, counted, require
from moveout.files.disk import reading
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.listing import Listing
from moveout.files.seismic.geometry.sps_records import (
    Line,
    Point,
    Records,
    Relation,
    is_record,
    read_records,
)
from moveout.files.seismic.options import ImportNotes
from moveout.files.tables.lines import line_error

_KINDS = {"S": "source", "R": "receiver", "X": "relation"}
_PEEK_BYTES = 2**16


def _first_lines(path: Path) -> list[str]:
    """Enough of any encoding to tell the letters that records start with."""
    with reading(path) as file:
        start = file.read(_PEEK_BYTES).replace(b"\0", b"").decode("ascii", "ignore")
    return [line for line in start.splitlines() if line.strip()]


def is_sps(path: Path) -> bool:
    """Whether a file has SPS's first header, or is mostly its records."""
    lines = _first_lines(path)
    body = [line for line in lines if line[0] not in "HC"]
    has_header = any(line.startswith("H00") and "SPS" in line.upper() for line in lines)
    return has_header or 2 * sum(map(is_record, body)) > len(body)


def sps_files(path: Path) -> tuple[Path, ...]:
    """The file, and those beside it whose names have another of S, R and X in place of its own.

    That letter starts the suffix, as in line.xps and line.X01, or else ends the stem.
    """
    name, stem = path.name.lower(), len(path.stem)
    try:
        beside = {other.name.lower(): other for other in sorted(path.parent.iterdir())}
    except OSError:
        beside = {}
    for at in (stem + 1, stem - 1):
        if name[at : at + 1] in ("s", "r", "x"):
            names = (name[:at] + letter + name[at + 1 :] for letter in "srx" if letter != name[at])
            others = [beside[one] for one in names if one in beside and beside[one].is_file()]
            if others := [other for other in others if is_sps(other)]:
                return path, *others
    return (path,)


class _Points:
    """The source or the receiver points, in metres and seconds, each in a row of the arrays."""

    def __init__(self, records: Records, kind: str, unit: Unit) -> None:
        self.path = records.path
        points: dict[tuple[Line, float, float], Point] = {}
        for number, point in records.by_kind[kind]:
            if points.setdefault(_key(*point[:3]), point) != point:
                raise line_error(
                    records.path,
                    number,
                    f"point {point.point:g} is given twice, with different values. Remove one, or "
                    "give it another index.",
                )
        self.row_of = {key: row for row, key in enumerate(points)}
        self._on_line: dict[tuple[Line, float], list[float]] = {}
        for line, place, occupation in sorted(points, key=lambda key: key[1]):
            self._on_line.setdefault((line, occupation), []).append(place)
        values = np.array([point[3:] for point in points.values()])
        columns = dict(zip(Point._fields[3:], values.T, strict=True))
        metres = records.metres or unit.metres
        self.places = metres * (columns["easting"] + 1j * columns["northing"])
        self.surface = {name: metres * columns[name] for name in ("elevation", "depth", "datum")}
        self.surface |= {name: columns[name] / 1000 for name in ("uphole", "static")}

    def of_run(self, relation: Relation, steps: Array, count: int) -> Iterator[int]:
        """The rows of the receivers so many `steps` along a run of `count`; −1 where unknown."""
        first, last = relation.first_receiver, relation.last_receiver
        line, occupation = relation.receiver_line, relation.receiver_occupation or 1
        known = self._on_line.get((line, occupation), [])
        run = known[bisect_left(known, min(first, last)) : bisect_right(known, max(first, last))]
        if len(run) == count:  # Its numbers need not be evenly spaced.
            numbers = np.array(run if first <= last else run[::-1])[steps]
        else:
            numbers = first + (last - first) * steps / max(count - 1, 1)
        return (self.row_of.get(_key(line, one, occupation), -1) for one in numbers.tolist())


def _key(line: Line, point: float, occupation: float) -> tuple[Line, float, float]:
    return line, round(point, 2), occupation or 1


def read_sps(path: Path, shots: Array, channels: Array, unit: Unit, notes: ImportNotes) -> Listing:
    """The geometry of the traces with these field records and channels."""
    files = [read_records(one, notes) for one in sps_files(path)]
    holders = {kind: next((one for one in files if kind in one.by_kind), None) for kind in _KINDS}
    if not (holders["S"] and holders["R"] and holders["X"]):
        missing = " or ".join(name for kind, name in _KINDS.items() if not holders[kind])
        raise MoveoutError(
            f"{path.name} is SPS, but has no {missing} records with it. Put the three files in one "
            "folder, named alike: line.s, line.r and line.x, or line.sps, line.rps and line.xps."
        )
    stated = next((one.metres for one in files if one.metres), None)
    sources, receivers = (
        _Points(holder._replace(metres=holder.metres or stated), kind, unit)
        for kind, holder in (("S", holders["S"]), ("R", holders["R"]))
    )
    is_related, source_rows, receiver_rows = _relate(
        holders["X"], shots, channels, sources, receivers
    )
    listed = (source_rows >= 0) & (receiver_rows >= 0)
    if lost := np.count_nonzero(is_related & ~listed):
        fault = (
            f"{holders['X'].path.name} ties {counted(lost, 'trace')} to points that "
            f"{sources.path.name} and {receivers.path.name} do not give"
        )
        require(listed.any(), f"{fault}. Check that the files are of one survey.")
        notes.warn(f"{fault}.")
    source_rows, receiver_rows = source_rows[listed], receiver_rows[listed]
    surface = {f"source_{name}": values[source_rows] for name, values in sources.surface.items()}
    for name in ("elevation", "datum", "uphole", "static"):
        surface[f"receiver_{name}"] = receivers.surface[name][receiver_rows]
    stations = Stations(sources.places[source_rows], receivers.places[receiver_rows])
    return Listing(listed, stations, surface)


def _relate(
    relations: Records, shots: Array, channels: Array, sources: _Points, receivers: _Points
) -> tuple[Array, Array, Array]:
    """For each trace: whether a relation names it, and the rows of its two points, or −1."""
    is_related = np.zeros(shots.size, bool)
    source_rows, receiver_rows = np.full((2, shots.size), -1)
    order = np.argsort(shots, kind="stable")
    numbers, starts = np.unique(shots[order], return_index=True)
    records = dict(zip(numbers.tolist(), np.split(order, starts[1:]), strict=True))
    once = {relation: number for number, relation in relations.by_kind["X"]}
    for relation, number in once.items():
        if (traces := records.get(relation.record)) is None:
            continue
        span = relation.last_channel - relation.first_channel
        step = math.copysign(relation.channel_step or 1, span)
        steps, count = (channels[traces] - relation.first_channel) / step, int(span / step) + 1
        is_inside = (steps >= 0) & (steps < count) & (steps % 1 == 0)
        traces, steps = traces[is_inside], steps[is_inside].astype(int)
        if is_related[traces].any():
            raise line_error(
                relations.path,
                number,
                f"channels of record {relation.record:g} are related twice. Remove one relation.",
            )
        is_related[traces] = True
        source = _key(relation.source_line, relation.source_point, relation.source_occupation)
        source_rows[traces] = sources.row_of.get(source, -1)
        receiver_rows[traces] = list(receivers.of_run(relation, steps, count))
    return is_related, source_rows, receiver_rows
