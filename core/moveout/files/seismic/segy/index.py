"""One pass over a file that finds every sound trace and keeps the header words we use."""

import struct
import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from moveout.base import Array, Progress, counted, part
from moveout.files.seismic.options import HeaderBytes, ImportNotes
from moveout.files.seismic.segy import samples
from moveout.files.seismic.segy.binary_header import FILE_HEADER_BYTES
from moveout.files.seismic.segy.layout import (
    MARK_AT,
    FileLayout,
    layout_error,
    read_at,
    read_mark,
    reading_traces,
)

_BLOCK_BYTES = 2**22
_LONG_WORDS = {
    "receiver_elevation": 41, "source_elevation": 45, "source_depth": 49, "receiver_datum": 53,
    "source_datum": 57, "transduction": 205,
}  # fmt: skip
_SHORT_WORDS = {
    "trace_id": 29, "data_use": 35, "elevation_scalar": 69, "scalar": 71, "coordinate_unit": 89,
    "source_uphole": 95, "receiver_uphole": 97, "source_static": 99, "receiver_static": 101,
    "applied_static": 103, "lag_a": 105, "lag_b": 107, "delay": 109, "interval": 117, "gain": 121,
    "correlated": 125, "sweep_length": 131, "weight": 169, "transduction_exponent": 209,
    "transduction_unit": 211, "time_scalar": 215, "source_type": 217,
}  # fmt: skip


def indexed_words(header_bytes: HeaderBytes) -> dict[str, tuple[int, str]]:
    """The first byte and the type of each word that is kept of every trace, by name."""
    words = {name: (byte, "i4") for name, byte in (asdict(header_bytes) | _LONG_WORDS).items()}
    return words | {name: (byte, "i2") for name, byte in _SHORT_WORDS.items()}


def header_word(records: Array, byte: int, dtype: str) -> Array:
    """One word, whose first byte is counted from 1, of every record in `records[trace, byte]`."""
    column = records[:, byte - 1 : byte - 1 + np.dtype(dtype).itemsize]
    return column.view(dtype)[:, 0].astype(dtype[1:])


def index_files(
    paths: Sequence[Path],
    layouts: Sequence[FileLayout],
    header_bytes: HeaderBytes,
    progress: Progress,
    notes: ImportNotes,
) -> dict[str, Array]:
    """The `words` of every trace, and each file's number of traces and checksum."""
    edges = np.linspace(0, 1, len(paths) + 1)
    found = [
        index_traces(path, layout, header_bytes, notes, part(progress, edges[k], edges[k + 1]))
        for k, (path, layout) in enumerate(zip(paths, layouts, strict=True))
    ]
    indexes, checksums = zip(*found, strict=True)
    return {
        "words": np.concatenate(indexes) if indexes[1:] else indexes[0],
        "sizes": np.array([index.size for index in indexes]),
        "checksums": np.array(checksums, np.uint32),
    }


def index_traces(
    path: Path,
    layout: FileLayout,
    header_bytes: HeaderBytes,
    notes: ImportNotes,
    progress: Progress,
) -> tuple[Array, int]:
    """A record for each trace (header words, `position`, `count`, `peak`), and their checksum."""
    with reading_traces(path, layout) as file:
        walk = _Walk(file, layout, indexed_words(header_bytes), layout.start)
        while walk.step():
            progress((walk.position - layout.start) / (layout.stop - layout.start))
    index = walk.finish()
    unread = layout.stop - walk.position
    lost = walk.damaged + unread // layout.stride
    if index.size <= lost:
        raise layout_error(path, layout)
    if lost:
        notes.warn(
            f"{counted(lost, 'damaged trace')} left out of {path.name}: the header's sample "
            "count or interval did not match the others."
        )
    if unread % layout.stride:
        notes.warn(
            f"{path.name} ends in {counted(unread % layout.stride, 'byte')} of a truncated "
            "trace or trailing data, so 1 incomplete trace was left out."
        )
    if layout.stated_traces > index.size + lost + bool(unread):
        notes.warn(
            f"{path.name} holds {index.size:,} of the {layout.stated_traces:,} traces that its "
            "binary header states. It may have been cut short."
        )
    return index, walk.checksum


@dataclass
class _Walk:
    file: BinaryIO
    layout: FileLayout
    words: dict[str, tuple[int, str]]
    position: int

    def __post_init__(self) -> None:
        # One growing buffer: blocks joined at the end would hold the index twice.
        self._earlier = bytearray()
        self._last: Array = np.empty(0, [("position", np.int64)])
        self.damaged = self.checksum = 0
        self._block = 1

    def finish(self) -> Array:
        """The records of all the traces that were taken."""
        self._earlier += self._last.tobytes()
        return np.frombuffer(self._earlier, self._last.dtype)

    def step(self) -> bool:
        """Read on by a block of sound traces, or past one odd trace. False at the end."""
        layout = self.layout
        wanted = min(self._block * layout.stride, layout.stop - self.position)
        raw = np.frombuffer(read_at(self.file, self.position, wanted), np.uint8)
        records = raw[: raw.size - raw.size % layout.stride].reshape(-1, layout.stride)
        sound = int(np.argmin(np.append(self._recognise(records), False)))
        if sound:
            self._take(records[:sound])
            # Blocks restart small after damage, so that much damage does not mean much re-reading.
            self._block = min(4 * sound, 1 + _BLOCK_BYTES // layout.stride)
            return True
        return (
            self._skip_file_header()
            or self._take_other_length()
            or (records.size > 0 and self._skip_damage())
        )

    def _recognise(self, records: Array) -> Array:
        if self.layout.mark is None:
            return np.ones(len(records), bool)
        usual_count, usual_interval = self.layout.mark
        count, interval = (
            header_word(records, MARK_AT + at, f"{self.layout.order}u2") for at in (1, 3)
        )
        right_count = (count == usual_count) | (count == self.layout.samples % 2**16)
        right_interval = (interval == usual_interval) | (usual_interval == 0)
        return (right_count & (right_interval | (interval == 0))) | (
            (count == 0) & (interval == usual_interval) & (usual_interval != 0)
        )

    def _take(self, records: Array) -> None:
        layout = self.layout
        columns = {
            name: header_word(records, byte, layout.order + kind)
            for name, (byte, kind) in self.words.items()
        }
        body = records[:, layout.header_bytes :]
        columns["position"] = self.position + records.shape[1] * np.arange(len(records))
        columns["count"] = np.full(len(records), body.shape[1] // layout.width, np.int32)
        columns["peak"] = samples.peaks(body, layout.code, layout.order)
        block = np.empty(len(records), [(name, values.dtype) for name, values in columns.items()])
        for name, values in columns.items():
            block[name] = values
        self._earlier += self._last.tobytes()
        self._last = block
        self.checksum = zlib.crc32(records.data, self.checksum)
        self.position += records.size

    def _skip_file_header(self) -> bool:
        """SEG-Y files joined end to end keep their own headers between the traces."""
        first, here = (read_at(self.file, at + 3216, 10) for at in (0, self.position))
        following = self.position + FILE_HEADER_BYTES
        if not (self.layout.is_segy and here == first and self._is_header(following)):
            return False
        self.position = following
        return True

    def _take_other_length(self) -> bool:
        """Take a trace of its own length, if the next header stands where that length says."""
        layout = self.layout
        count, interval = read_mark(self.file, self.position, layout.order)
        length = layout.header_bytes + count * layout.width
        following = self.position + length
        if not (layout.mark and count and interval == layout.mark[1] != 0):
            return False
        if following > layout.stop or (
            following < layout.stop and read_mark(self.file, following, layout.order)[1] != interval
        ):
            return False
        self._take(np.frombuffer(read_at(self.file, self.position, length), np.uint8)[None])
        return True

    def _skip_damage(self) -> bool:
        stride = self.layout.stride
        following = self._find_header()
        if following is None:
            return False
        gap = following - self.position
        if gap % stride and (self._earlier or self._last.size):
            # Bytes were lost or added, perhaps inside the last trace that was taken.
            self._last = self._last[:-1]
            self.damaged += 1
        self.damaged += max(round(gap / stride), 0)
        self.position = following
        return True

    def _find_header(self) -> int | None:
        layout = self.layout
        in_step = self.position + layout.stride
        if not layout.mark or not any(layout.mark) or self._is_header(in_step):
            return in_step
        mark = struct.pack(f"{layout.order}HH", *layout.mark)
        last_taken = self._last["position"][-1:]
        begin = int(last_taken[0]) + 1 if len(last_taken) else self.position + 1
        block = 4 * layout.stride
        for start in range(begin, layout.stop, block):
            raw = read_at(self.file, start + MARK_AT, block + len(mark) - 1)
            at = raw.find(mark)
            while at >= 0:
                if self._is_header(start + at + layout.stride):
                    return start + at
                at = raw.find(mark, at + 1)
        return None

    def _is_header(self, position: int) -> bool:
        layout = self.layout
        return position == layout.stop or (
            position < layout.stop and read_mark(self.file, position, layout.order) == layout.mark
        )
