"""Writing SEG-Y revision 1 in IEEE floats, which segyio and Seismic Unix both read."""

import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import islice, pairwise

import numpy as np
import segyio
from segyio import BinField, TraceField

from moveout.base import Array, Sampling, Unit, require
from moveout.files.disk import PathLike, replacing
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.projection import Projection
from moveout.files.seismic.segy.binary_header import FILE_HEADER_BYTES
from moveout.files.seismic.segy.layout import TRACE_HEADER_BYTES

WORD_SIZES = {
    byte: 2 if after - byte == 2 else 4
    for byte, after in pairwise([*sorted(segyio.tracefield.keys.values()), TRACE_HEADER_BYTES + 1])
}
"""Of each standard word of a trace header, by its first byte."""
CARD_WIDTH = 76
"""The letters in a line of the text header, after its number."""

_BLOCK_BYTES = 2**22
_IEEE, _CARDS = 5, 40
_SHORT, _LONG = 2**15 - 1, 2**31 - 1


class Sorting(IntEnum):
    """The order of a file's traces, by the codes of the binary header."""

    UNKNOWN, AS_RECORDED, CMP, STACKED = 0, 1, 2, 4


@dataclass(frozen=True, eq=False)
class TraceHeaders:
    """The geometry to write with each trace, in metres. Further words go by their first byte.

    `extra` words are written as they are. `elevations` (m) and `times` (s) get their unit and their
    scalar. With a `projection`, the stations go back to longitudes and latitudes. `fold` is the
    most live traces that a CMP has, or had before the stack.
    """

    cmps: Array
    offsets: Array
    stations: Stations | None
    extra: Mapping[int, Array] | None = None
    elevations: Mapping[int, Array | float] = field(default_factory=dict)
    times: Mapping[int, Array | float] = field(default_factory=dict)
    projection: Projection | None = None
    sorting: Sorting = Sorting.UNKNOWN
    fold: int = 0


def write_segy(
    path: PathLike,
    traces: Iterable[Array],
    time: Sampling,
    headers: TraceHeaders,
    unit: Unit,
    description: Sequence[str],
    inputs: Iterable[PathLike] = (),
) -> None:
    """Write one trace for each row of `headers`, taking them from `traces` one at a time."""
    microseconds = round(time.step * 1e6)
    require(
        0 < microseconds <= _SHORT and abs(microseconds - time.step * 1e6) < 1e-3,
        f"SEG-Y stores the interval in whole microseconds up to {_SHORT}, and cannot hold "
        f"{time.step:g} s. Write .npz instead.",
    )
    require(
        time.count < 2**16,
        f"SEG-Y revision 1 holds 65,535 samples a trace, not {time.count:,}. Write .npz instead.",
    )
    words = _trace_words(headers, time, unit)
    ensembles = words[TraceField.CDP_TRACE]
    if headers.sorting is Sorting.AS_RECORDED:
        ensembles = np.unique(words[TraceField.FieldRecord], return_counts=True)[1]
    binary = {
        BinField.Interval: microseconds,
        BinField.IntervalOriginal: microseconds,
        BinField.Traces: min(int(ensembles.max()), _SHORT),
        BinField.EnsembleFold: min(headers.fold, _SHORT),
        BinField.SortingCode: headers.sorting,
        BinField.Samples: time.count,
        BinField.SamplesOriginal: time.count,
        BinField.Format: _IEEE,
        BinField.MeasurementSystem: 2 if unit is Unit.FOOT else 1,
        BinField.SEGYRevision: 0x0100,
        BinField.TraceFlag: 1,
    }
    angles = "; coordinates in seconds of arc" * bool(headers.projection)
    text = _text_header([*description, f"Lengths in {unit.plural}{angles}"])
    header = bytearray(text.encode("cp037").ljust(FILE_HEADER_BYTES, b"\0"))  # EBCDIC
    for byte, word in binary.items():
        struct.pack_into(">H", header, byte - 1, word)
    with replacing(path, inputs) as scratch, scratch.open("wb") as file:
        file.write(header)
        file.writelines(block.data for block in _records(iter(traces), words, time.count))


def _records(traces: Iterator[Array], words: Mapping[int, Array], samples: int) -> Iterator[Array]:
    """Blocks of `[trace, byte]`, since segyio takes a call for every word of every trace."""
    count, stride = words[TraceField.CDP].size, TRACE_HEADER_BYTES + 4 * samples
    size = 1 + _BLOCK_BYTES // stride
    for first in range(0, count, size):
        block = np.zeros((min(size, count - first), stride), np.uint8)
        for byte, word in words.items():
            column = block[:, byte - 1 : byte - 1 + word.itemsize].view(f">i{word.itemsize}")
            column[:, 0] = word[first : first + size]
        rows = block[:, TRACE_HEADER_BYTES:].view(">f4")
        for row, trace in zip(rows, islice(traces, len(rows)), strict=True):
            row[:] = trace
        yield block
    if next(traces, None) is not None:
        raise ValueError("There are more traces than headers.")


def _trace_words(headers: TraceHeaders, time: Sampling, unit: Unit) -> dict[int, Array]:
    count = headers.cmps.size
    changes = np.flatnonzero(np.diff(headers.cmps, prepend=headers.cmps[0] - 1))
    delay = 1000 * time.first
    # Seismic Unix ignores the time scalar, so it is used only where the delay needs it.
    time_scale = min(_least_scale(np.array(delay)), _scale(delay, _SHORT))
    words: dict[int, Array | float] = {
        TraceField.TRACE_SEQUENCE_LINE: np.arange(count) + 1,
        TraceField.TRACE_SEQUENCE_FILE: np.arange(count) + 1,
        TraceField.CDP: headers.cmps,
        TraceField.CDP_TRACE: 1 + np.arange(count) - np.repeat(changes, np.diff([*changes, count])),
        TraceField.TraceIdentificationCode: 1,
        TraceField.offset: headers.offsets / unit.metres,
        TraceField.TRACE_SAMPLE_COUNT: time.count,
        TraceField.TRACE_SAMPLE_INTERVAL: time.step * 1e6,
        TraceField.DelayRecordingTime: delay * time_scale,
        TraceField.ScalarTraceHeader: _scalar_word(time_scale),
        **(headers.extra or {}),
        **{
            byte: np.clip(1000 * time_scale * np.asarray(times), -_SHORT, _SHORT)
            for byte, times in headers.times.items()
        },
    }
    if headers.elevations:
        lengths = {byte: np.asarray(one) / unit.metres for byte, one in headers.elevations.items()}
        every = np.concatenate([one.ravel() for one in lengths.values()])
        scale = min(_least_scale(every), _scale(float(np.abs(every).max()), _LONG))
        words |= {byte: one * scale for byte, one in lengths.items()}
        words[TraceField.ElevationScalar] = _scalar_word(scale)
    if headers.stations is not None:
        words |= _coordinate_words(headers.stations, headers.projection, unit)
    return {byte: np.broadcast_to(_whole(byte, word), count) for byte, word in words.items()}


def _coordinate_words(
    stations: Stations, projection: Projection | None, unit: Unit
) -> dict[int, Array | float]:
    """Angles go in thousandths of a second of arc, which are 3 cm, and always fit a word."""
    points = np.array([stations.source, stations.receiver, stations.midpoint], complex)
    points = projection.arcseconds(points) if projection else points / unit.metres
    scale = 1000 if projection else min(_scale(float(np.abs(points).max()), _LONG), 100)
    words: dict[int, Array | float] = {
        TraceField.SourceGroupScalar: _scalar_word(scale),
        TraceField.CoordinateUnits: 2 if projection else 1,
    }
    firsts = TraceField.SourceX, TraceField.GroupX, TraceField.CDP_X
    for byte, own in zip(firsts, scale * points, strict=True):
        words |= {byte: own.real, byte + 4: own.imag}
    return words


def _whole(byte: int, word: Array | float) -> Array:
    """In the word's own size. A short one may be unsigned, as the sample count is."""
    rounded, size = np.round(word), WORD_SIZES[byte]
    largest = np.abs(rounded, dtype=float).max()
    require(
        largest <= (_LONG if size == 4 else 2**16 - 1) or np.asarray(word).dtype == f"i{size}",
        f"SEG-Y cannot hold {largest:g} in the header word at byte {byte}. Write .npz instead.",
    )
    return np.asarray(rounded, np.int64).astype(f"i{size}")


def _least_scale(values: Array) -> float:
    """The least power of ten, up to 1000, that makes all of these whole."""
    exact = (s for s in (1, 10, 100) if np.allclose(s * values, np.round(s * values), 0, 1e-6))
    return next(exact, 1000)


def _scale(largest: float, limit: int) -> float:
    """The largest power of ten that keeps a word within its limit."""
    return next(10.0**power for power in range(4, -20, -1) if abs(largest) * 10.0**power <= limit)


def _scalar_word(scale: float) -> float:
    return -scale if scale > 1 else 1 / scale


def _text_header(lines: Sequence[str]) -> str:
    """Cards of plain ASCII, in which any other letter of a file's name is spelt as an escape."""
    cards = []
    for line in lines:
        plain = line.encode("unicode_escape").decode("ascii")
        cards += [plain[at : at + CARD_WIDTH] for at in range(0, len(plain), CARD_WIDTH)]
    cards = [*(cards + [""] * _CARDS)[: _CARDS - 2], "SEG Y REV1", "END TEXTUAL HEADER"]
    return "".join(f"C{k:2d} {card:<{CARD_WIDTH}}" for k, card in enumerate(cards, 1))
