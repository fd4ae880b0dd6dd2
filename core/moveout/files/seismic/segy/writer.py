"""Writing SEG-Y revision 1 in IEEE floats, which segyio and Seismic Unix both read."""

import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np
import segyio
from segyio import BinField, TraceField

from moveout.base import Array, Sampling, Unit, require
from moveout.files.disk import PathLike, replacing
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.segy.layout import FILE_HEADER_BYTES, TRACE_HEADER_BYTES

WORD_SIZES = {
    byte: 2 if after - byte == 2 else 4
    for byte, after in pairwise([*sorted(segyio.tracefield.keys.values()), TRACE_HEADER_BYTES + 1])
}
"""Of each standard word of a trace header, by its first byte."""

_BLOCK_BYTES = 2**22
_IEEE, _CARDS, _CARD_WIDTH = 5, 40, 76
_SHORT, _LONG = 2**15 - 1, 2**31 - 1


@dataclass(frozen=True, eq=False)
class TraceHeaders:
    """The geometry to write with each trace, in metres. `extra` holds more words by first byte."""

    cmps: Array
    offsets: Array
    stations: Stations | None
    extra: Mapping[int, Array] | None = None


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
    binary = {
        BinField.Interval: microseconds,
        BinField.IntervalOriginal: microseconds,
        BinField.Traces: min(int(words[TraceField.CDP_TRACE].max()), _SHORT),
        BinField.Samples: time.count,
        BinField.SamplesOriginal: time.count,
        BinField.Format: _IEEE,
        BinField.MeasurementSystem: 2 if unit is Unit.FOOT else 1,
        BinField.SEGYRevision: 0x0100,
        BinField.TraceFlag: 1,
    }
    text = _text_header([*description, f"Lengths in {unit.plural}"])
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
    exact = (scale for scale in (1, 10, 100) if abs(delay * scale - round(delay * scale)) < 1e-6)
    time_scale = min(next(exact, 1000), _scale(delay, _SHORT))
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
    }
    if headers.stations is not None:
        stations = headers.stations.scaled(1 / unit.metres)
        scale = min(_scale(float(np.abs(stations).max()), _LONG), 100)
        words |= {TraceField.SourceGroupScalar: _scalar_word(scale), TraceField.CoordinateUnits: 1}
        for byte, points in (
            (TraceField.SourceX, stations.source),
            (TraceField.GroupX, stations.receiver),
            (TraceField.CDP_X, stations.midpoint),
        ):
            words |= {byte: points.real * scale, byte + 4: points.imag * scale}
    return {byte: np.broadcast_to(_whole(byte, word), count) for byte, word in words.items()}


def _whole(byte: int, word: Array | float) -> Array:
    """In the word's own size. A short one may be unsigned, as the sample count is."""
    rounded, size = np.round(word), WORD_SIZES[byte]
    largest = np.abs(rounded, dtype=float).max()
    require(
        largest <= (_LONG if size == 4 else 2**16 - 1) or np.asarray(word).dtype == f"i{size}",
        f"SEG-Y cannot hold {largest:g} in the header word at byte {byte}. Write .npz instead.",
    )
    return np.asarray(rounded, np.int64).astype(f"i{size}")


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
        cards += [plain[at : at + _CARD_WIDTH] for at in range(0, len(plain), _CARD_WIDTH)]
    cards = [*(cards + [""] * _CARDS)[: _CARDS - 2], "SEG Y REV1", "END TEXTUAL HEADER"]
    return "".join(f"C{k:2d} {card:<{_CARD_WIDTH}}" for k, card in enumerate(cards, 1))
