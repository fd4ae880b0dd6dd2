"""SEG-2 field records. ObsPy reads them, and they are laid out in memory as SEG-Y traces."""

import io
import struct
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from moveout.base import MAX_TRACE_SAMPLES, Array, MoveoutError, Unit, counted, require
from moveout.files.disk import reading
from moveout.files.seismic.options import HeaderBytes, ImportNotes
from moveout.files.seismic.segy.index import indexed_words
from moveout.files.seismic.segy.layout import TRACE_HEADER_BYTES, FileLayout, read_at
from moveout.files.seismic.segy.samples import IEEE

_ORDERS = {b"\x55\x3a": "<", b"\x3a\x55": ">"}
_TRACE_MARK, _FIRST_POINTER_AT, _COUNT_AT = 0x4422, 32, 8
_UNITS = {
    "METERS": (Unit.METRE, 1.0), "METRES": (Unit.METRE, 1.0), "CENTIMETERS": (Unit.METRE, 0.01),
    "FEET": (Unit.FOOT, 1.0), "INCHES": (Unit.FOOT, 1 / 12),
}  # fmt: skip
"""For each word of UNITS, the survey's unit and how many of it make one."""
_TRACE_IDS = {"DEAD": 2, "TEST_DATA": 3, "UPHOLE": 5}
_COMPONENT_IDS = {"Z": 12, "Y": 13, "X": 14}


class _Trace(NamedTuple):
    samples: Array
    keywords: Mapping[str, Any]


def is_seg2(path: Path) -> bool:
    """Whether the file starts as SEG-2 does, and its first pointer leads to a trace."""
    with reading(path) as file:
        if not (order := _ORDERS.get(file.read(2))):
            return False
        (pointer,) = struct.unpack(f"{order}I", read_at(file, _FIRST_POINTER_AT, 4).ljust(4, b"\0"))
        return read_at(file, pointer, 2) == struct.pack(f"{order}H", _TRACE_MARK)


def seg2_layout(path: Path, number: int, notes: ImportNotes) -> FileLayout:
    """A layout that holds the record's traces. `number` is its shot's, if it states none."""
    traces = _read_traces(path, notes)
    keywords = _Keywords(path, [trace.keywords for trace in traces])
    intervals = keywords.numbers("SAMPLE_INTERVAL")[0]
    require(
        0 < intervals.min() == intervals.max() < 1,
        f"{path.name} has no one SAMPLE_INTERVAL for all its traces. Export it as SEG-Y.",
    )
    if len(set(keywords.texts("POLARITY")) - {""}) > 1:
        notes.warn(f"The POLARITY of the traces of {path.name} differs. None was reversed.")
    unit, size = _UNITS.get(keywords.texts("UNITS")[0], (None, 1.0))
    longest = max(trace.samples.size for trace in traces)
    require(
        sum(trace.samples.size for trace in traces) * 20 >= longest * len(traces),
        f"{path.name} has traces of very different lengths, so it may be damaged. Copy it again.",
    )
    records = np.zeros((len(traces), TRACE_HEADER_BYTES + 4 * longest), np.uint8)
    for name, values in _header_words(keywords, number, size).items():
        byte, kind = indexed_words(HeaderBytes())[name]
        require(
            np.abs(values).max() <= np.iinfo(kind).max,
            f"{path.name} gives an impossible {name.replace('_', ' ')}. Correct it, or copy the "
            "file again.",
        )
        column = records[:, byte - 1 : byte - 1 + np.dtype(kind).itemsize]
        column.view(f"<{kind}")[:, 0] = np.round(values)
    with np.errstate(over="ignore", invalid="ignore"):
        for row, trace in zip(records[:, TRACE_HEADER_BYTES:].view("<f4"), traces, strict=True):
            row[: trace.samples.size] = trace.samples
    return FileLayout(
        "<", IEEE, longest, 0, records.size, is_segy=True, binary_interval=1e6 * intervals[0],
        unit=unit, text="\n".join(f"{key} {value}" for key, value in traces[0].keywords.items()),
        seg2_records=records.tobytes(),
    )  # fmt: skip


def _read_traces(path: Path, notes: ImportNotes) -> list[_Trace]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # ObsPy warns of keywords that it leaves to its caller.
        reader, size = _opened(path)
        traces, room = [], size // 2
        for pointer in dict.fromkeys(reader.trace_pointers):
            if trace := _trace_at(reader, pointer, min(room, MAX_TRACE_SAMPLES)):
                traces.append(trace)
                room -= trace.samples.size
    require(traces, f"{path.name} has no whole trace. Copy or export the file again.")
    if lost := len(reader.trace_pointers) - len(traces):
        notes.warn(f"{counted(lost, 'damaged or incomplete trace')} left out of {path.name}.")
    return traces


def _opened(path: Path) -> tuple[Any, int]:
    """ObsPy's reader, past the file's own header, and the size of the file."""
    try:
        from obspy import Stream
        from obspy.io.seg2.seg2 import SEG2
    except ImportError:
        raise MoveoutError(
            f"{path.name} is a SEG-2 record, which Moveout reads through ObsPy. Install that "
            "with: pip install obspy"
        ) from None
    with reading(path) as file:
        content = file.read()
    reader = SEG2()
    # ObsPy refuses a record whose date is spelt in a way that it does not know. We need no date.
    reader.file_pointer = io.BytesIO(content.replace(b"ACQUISITION_DATE", b"ACQUISITION_DAY "))
    reader.stream = Stream()
    try:
        reader.read_file_descriptor_block()
    except Exception as error:  # ObsPy lets errors of any kind through.
        raise MoveoutError(
            f"{path.name} is a SEG-2 record whose file header is damaged. Copy it again."
        ) from error
    return reader, len(content)


def _trace_at(reader: Any, pointer: int, most_samples: int) -> _Trace | None:
    """None if it is damaged or cut short."""
    file = reader.file_pointer
    try:
        (count,) = struct.unpack(reader.endian + b"I", read_at(file, pointer + _COUNT_AT, 4))
        if not 0 < count <= most_samples:
            return None
        file.seek(pointer)
        trace = reader.parse_next_trace()
    except Exception:
        return None
    return _Trace(trace.data, dict(trace.stats.seg2)) if trace.data.size == count else None


class _Keywords(NamedTuple):
    """The keywords of each trace of a file, with those of the file itself."""

    path: Path
    by_trace: Sequence[Mapping[str, Any]]

    def texts(self, key: str) -> list[str]:
        return [str(keywords.get(key, "")).upper() for keywords in self.by_trace]

    def numbers(self, key: str, default: float = 0.0) -> Array:
        """`[3, trace]`: up to three numbers that follow the key, such as x, y and z."""
        found = np.full((len(self.by_trace), 3), default, float)
        for row, text in zip(found, self.texts(key), strict=True):
            try:
                given = [float(word) for word in text.replace(",", ".").split()[:3]]
            except ValueError:
                given = [np.nan]
            require(
                all(abs(value) < 1e30 for value in given),
                f"{self.path.name} gives {key} as {text[:40]!r}, which is no number. Correct it.",
            )
            row[: len(given)] = given
        return found.T


def _header_words(keywords: _Keywords, number: int, unit_size: float) -> dict[str, Array]:
    """The SEG-Y words that say what the keywords say."""
    source, receiver = (keywords.numbers(f"{end}_LOCATION") for end in ("SOURCE", "RECEIVER"))
    datum = keywords.numbers("DATUM")[0]
    places = {
        "source_x": source[0], "source_y": source[1],
        "receiver_x": receiver[0], "receiver_y": receiver[1],
    }  # fmt: skip
    heights = {
        "source_elevation": source[2], "receiver_elevation": receiver[2],
        "source_datum": datum, "receiver_datum": datum,
    }  # fmt: skip
    statics = keywords.numbers("STATIC_CORRECTIONS")
    times = {
        "delay": keywords.numbers("DELAY")[0],
        "source_static": statics[0], "receiver_static": statics[1], "applied_static": statics[2],
    }  # fmt: skip
    channels = keywords.numbers("CHANNEL_NUMBER")[0]
    factors = keywords.numbers("DESCALING_FACTOR", 1)[0]
    exponents = np.floor(np.log10(np.where(factors == 0, 1, np.abs(factors)))) - 8
    kinds = zip(keywords.texts("TRACE_TYPE"), keywords.texts("REGISTRATION_DIRECTION"), strict=True)
    return {
        "shot": keywords.numbers("SHOT_SEQUENCE_NUMBER", number)[0],
        "channel": channels if channels.any() else 1 + np.arange(channels.size),
        "cdp": keywords.numbers("CDP_NUMBER")[0],
        "trace_id": np.array([_TRACE_IDS.get(one, _COMPONENT_IDS.get(to, 1)) for one, to in kinds]),
        "transduction": factors / 10**exponents,
        "transduction_exponent": exponents,
        **_with_scalar("scalar", places, unit_size, 2**31 - 1),
        **_with_scalar("elevation_scalar", heights, unit_size, 2**31 - 1),
        **_with_scalar("time_scalar", times, 1000, 2**15 - 1),
    }


def _with_scalar(
    scalar: str, values: Mapping[str, Array], factor: float, limit: int
) -> dict[str, Array]:
    """The values times `factor` as words, under the finest scalar that keeps them in `limit`."""
    largest = factor * max(np.abs(column).max() for column in values.values())
    scale = next((scale for scale in (10000, 1000, 100, 10) if largest * scale <= limit), 1)
    words = {name: column * factor * scale for name, column in values.items()}
    return words | {scalar: np.array(-scale)}
