"""Where the traces of a SEG-Y, SU or SEG-2 file lie, and reading the bytes there."""

import io
import struct
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from moveout.base import NeedsInput, Unit
from moveout.files.disk import reading
from moveout.files.seismic.segy.samples import SAMPLE_FORMATS

TRACE_HEADER_BYTES = 240
MARK_AT = 114
"""Where a trace header holds its sample count and interval: the mark that identifies it."""


@dataclass(frozen=True)
class FileLayout:
    """Where the traces of one file lie. `order` is '>' or '<'.

    Those of a SEG-2 file are not read from the disk: they lie in `seg2_records`.
    """

    order: str
    code: int
    samples: int
    start: int
    stop: int
    header_bytes: int = TRACE_HEADER_BYTES
    is_segy: bool = False
    mark: tuple[int, int] | None = None
    binary_interval: float = 0.0
    unit: Unit | None = None
    text: str = ""
    stated_traces: int = 0
    seg2_records: bytes = field(default=b"", repr=False)

    @property
    def width(self) -> int:
        return SAMPLE_FORMATS[self.code].width

    @property
    def stride(self) -> int:
        return self.header_bytes + self.samples * self.width

    @property
    def fits_exactly(self) -> bool:
        return self.stop > self.start and (self.stop - self.start) % self.stride == 0

    def __str__(self) -> str:
        if self.seg2_records:
            return "SEG-2"
        return (
            f"{'SEG-Y' if self.is_segy else 'SU'}, "
            f"{'big' if self.order == '>' else 'little'}-endian, {SAMPLE_FORMATS[self.code].name}"
        )


def reading_traces(path: Path, layout: FileLayout) -> AbstractContextManager[BinaryIO]:
    """The bytes that a layout describes."""
    return io.BytesIO(layout.seg2_records) if layout.seg2_records else reading(path)


def read_at(file: BinaryIO, position: int, count: int) -> bytes:
    file.seek(position)
    return file.read(count)


def read_mark(file: BinaryIO, position: int, order: str) -> tuple[int, int]:
    """The sample count and interval words of the trace header at `position`."""
    return struct.unpack(f"{order}HH", read_at(file, position + MARK_AT, 4).ljust(4, b"\0"))


def layout_error(path: Path, layout: FileLayout) -> NeedsInput:
    return NeedsInput(
        f"{path.name} cannot be read as {layout} with {layout.samples} samples: most trace "
        "headers are not where they should be. If the file is sound, give its sample count "
        "and format in the import options (`samples`, `sample_format`).",
        "samples",
    )
