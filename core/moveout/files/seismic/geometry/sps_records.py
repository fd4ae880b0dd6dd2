"""The fixed-column records of the Shell Processing Support format (SPS), revisions 0 and 2.1."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from moveout.base import MoveoutError, Unit, counted
from moveout.files.seismic.options import ImportNotes
from moveout.files.tables.lines import line_error, parse_number, read_lines

Line = float | str
"""A line's number, or in revision 0 its name."""


class Point(NamedTuple):
    """A source or receiver point. Times are in ms, and lengths in the file's unit."""

    line: Line
    point: float
    occupation: float
    static: float
    depth: float
    datum: float
    uphole: float
    easting: float
    northing: float
    elevation: float


class Relation(NamedTuple):
    """A field record's source, and the run of receivers that a run of its channels recorded."""

    record: float
    source_line: Line
    source_point: float
    source_occupation: float
    first_channel: float
    last_channel: float
    channel_step: float
    receiver_line: Line
    first_receiver: float
    last_receiver: float
    receiver_occupation: float


class Records(NamedTuple):
    """One file's records by their letter, S, R or X, each with its line number."""

    path: Path
    by_kind: Mapping[str, list[tuple[int, Any]]]
    metres: float | None
    """The size of the unit of length, if a header states it."""


_PLACE = (47, 55), (56, 65), (66, 71)
_COLUMNS: dict[str, dict[type, tuple[tuple[int, int], ...]]] = {
    "2.1": {
        Point: ((2, 11), (12, 21), (24, 24), (27, 30), (31, 34), (35, 38), (39, 40), *_PLACE),
        Relation: (
            (8, 15), (18, 27), (28, 37), (38, 38), (39, 43), (44, 48), (49, 49), (50, 59), (60, 69),
            (70, 79), (80, 80),
        ),
    },
    "0": {
        Point: ((2, 17), (18, 25), (26, 26), (29, 32), (33, 36), (37, 40), (41, 42), *_PLACE),
        Relation: (
            (8, 11), (14, 29), (30, 37), (38, 38), (39, 42), (43, 46), (47, 47), (48, 63), (64, 71),
            (72, 79), (80, 80),
        ),
    },
}  # fmt: skip
"""The first and last column of each field, counted from 1."""
_DEFAULTS = {
    **dict.fromkeys(("static", "depth", "datum", "uphole", "elevation"), 0.0),
    **dict.fromkeys(
        ("occupation", "source_occupation", "receiver_occupation", "channel_step"), 1.0
    ),
}
_RECORD = re.compile(r"[SRX](?![a-z]{3})(?=.*\d.*\d).{20}")


def is_record(line: str) -> bool:
    return bool(_RECORD.match(line))


def read_records(path: Path, notes: ImportNotes) -> Records:
    """The records, in the revision that the file states or, if they fit that better, the other."""
    lines = list(enumerate(read_lines(path), 1))
    headers = [line for _, line in lines if line.startswith("H")]
    records = [(number, line) for number, line in lines if line[:1] in ("S", "R", "X")]
    if unknown := [number for number, line in lines if line.strip() and line[0] not in "HSRXC"]:
        notes.warn(
            f"{counted(len(unknown), 'line')} of {path.name} not read, as no SPS record starts so. "
            f"The first is line {unknown[0]}."
        )
    states_0 = any(re.match(r"H00.*SPS\s?00", line) for line in headers)
    errors = []
    for revision in ("0", "2.1") if states_0 else ("2.1", "0"):
        by_kind: dict[str, list[tuple[int, Any]]] = {}
        try:
            for number, line in records:
                record = _parse(path, number, line, revision)
                by_kind.setdefault(line[0], []).append((number, record))
        except MoveoutError as error:
            errors.append((number, error))
        else:
            return Records(path, by_kind, _stated_unit(headers))
    raise max(errors, key=lambda failure: failure[0])[1]  # The revision that got further.


def _parse(path: Path, number: int, line: str, revision: str) -> Point | Relation:
    kind = Relation if line[0] == "X" else Point
    values: list[Any] = []
    for name, (first, last) in zip(kind._fields, _COLUMNS[revision][kind], strict=True):
        text = line[first - 1 : last].strip()
        value: Line | None = _DEFAULTS.get(name) if not text else _number(text)
        if name.endswith("line") and value is None and (revision == "0" or not text):
            value = text
        if value is None or (text and len(line) < last) or "\t" in line[:last]:
            raise line_error(
                path,
                number,
                f"columns {first} to {last} hold {text!r}, and not the whole "
                f"{name.replace('_', ' ')} that SPS revision {revision} has there. Keep its fixed "
                "columns, with spaces and no tabs.",
            )
        values.append(value)
    return kind(*values)


def _number(text: str) -> float | None:
    """A space inside a field means that it has slipped across two."""
    return parse_number(text) if re.fullmatch(r"[-+]?[\d.,]+", text) else None


def _stated_unit(headers: list[str]) -> float | None:
    """By the factor to metres in H201, or else by the name of the unit in H20."""
    for line in headers:
        stated = re.search(r"\d*[.,]?\d+", line[4:]) if line.startswith("H201") else None
        if stated and (factor := parse_number(stated[0])):
            return factor
    for line in headers:
        if re.match(r"(?i)H20[ 0].*\b(feet|foot|ft)\b", line):
            return Unit.FOOT.metres
        if re.match(r"(?i)H20[ 0].*\b(met(er|re)s?|m)\b", line):
            return 1.0
    return None
