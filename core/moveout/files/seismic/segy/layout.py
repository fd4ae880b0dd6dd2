"""Tell SEG-Y from SU, and find the byte order and trace length, all from a file's content."""

import os
import re
import struct
from collections import Counter
from dataclasses import dataclass, replace
from io import BufferedReader
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from moveout.base import MAX_TRACE_SAMPLES, MoveoutError, NeedsInput, Unit, require
from moveout.files.disk import reading
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.segy import samples
from moveout.files.seismic.segy.samples import SAMPLE_FORMATS
from moveout.files.seismic.segy.text_header import decode_page, is_text_page

TEXT_BYTES, FILE_HEADER_BYTES, TRACE_HEADER_BYTES = 3200, 3600, 240
MARK_AT = 114
"""Where a trace header holds its sample count and interval: the mark that identifies it."""

_PROBES = 16
_MOST_TEXT_HEADERS = 2000


@dataclass(frozen=True)
class FileLayout:
    """Where the traces of one file lie. `order` is '>' or '<'."""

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
        return (
            f"{'SEG-Y' if self.is_segy else 'SU'}, "
            f"{'big' if self.order == '>' else 'little'}-endian, {SAMPLE_FORMATS[self.code].name}"
        )


def read_at(file: BufferedReader, position: int, count: int) -> bytes:
    file.seek(position)
    return file.read(count)


def read_mark(file: BufferedReader, position: int, order: str) -> tuple[int, int]:
    """The sample count and interval words of the trace header at `position`."""
    return struct.unpack(f"{order}HH", read_at(file, position + MARK_AT, 4).ljust(4, b"\0"))


def detect_layout(path: Path, options: ImportOptions, notes: ImportNotes) -> FileLayout:
    """The byte order, sample format and trace length that best fit the file's headers and size."""
    require(
        options.sample_format in (None, *SAMPLE_FORMATS),
        f"{options.sample_format} is not a sample format that Moveout reads; "
        f"give one of {', '.join(map(str, SAMPLE_FORMATS))}.",
    )
    orders = {None: "><", "big": ">", "little": "<"}[options.byte_order]
    with reading(path) as file:
        size = os.fstat(file.fileno()).st_size
        require(size, f"{path.name} is empty. Choose a SEG-Y or SU file that holds traces.")
        headers = [_BinaryHeader(read_at(file, 0, FILE_HEADER_BYTES), order) for order in orders]
        segy = [found for header in headers for found in _segy_layouts(file, size, header, options)]
        su = [found for order in orders for found in _su_layouts(file, size, order, options)]
        su.sort(key=lambda layout: _byte_swap_score(file, layout))
        scored = [(_evidence(file, layout), layout) for layout in segy + su]
        scored = [(score, layout) for score, layout in scored if layout.is_segy or score >= 1]
        if not scored:
            raise _refusal(path, size, headers, options)
        layout = max(scored, key=lambda pair: pair[0])[1]
        require(
            layout.stop - layout.start >= layout.stride,
            f"{path.name} has no traces: it ends before the first is complete. "
            "Copy or export the file again.",
        )
        if _spans_several_traces(file, layout):
            raise layout_error(path, layout)
        layout = replace(layout, mark=_usual_mark(file, layout))
        if layout.is_segy:
            layout = _describe_segy(file, layout, headers[orders.index(layout.order)], notes)
            if options.sample_format is None and layout.code in (samples.IBM, samples.IEEE):
                _check_float_format(file, layout, notes)
        return layout


def layout_error(path: Path, layout: FileLayout) -> NeedsInput:
    return NeedsInput(
        f"{path.name} cannot be read as {layout} with {layout.samples} samples: most trace "
        "headers are not where they should be. If the file is sound, give its sample count "
        "and format in the import options (`samples`, `sample_format`).",
        "samples",
    )


@dataclass(frozen=True)
class _BinaryHeader:
    raw: bytes
    order: str

    def word(self, byte: int, kind: str) -> Any:
        padded = self.raw.ljust(FILE_HEADER_BYTES, b"\0")
        return struct.unpack_from(self.order + kind, padded, byte - 1)[0]

    @property
    def is_revision_2(self) -> bool:
        # Little-endian writers disagree on which of the two bytes is the major number.
        return self.word(3501, "B") == 2 or self.word(3501, "H") >> 8 == 2


def _segy_layouts(
    file: BufferedReader, size: int, header: _BinaryHeader, options: ImportOptions
) -> list[FileLayout]:
    """Every reading that the headers allow, the declared one first. Any word may be junk."""
    code = options.sample_format or header.word(3225, "H")
    if size < FILE_HEADER_BYTES or code not in SAMPLE_FORMATS:
        return []
    pages = _count_extended_text(file, size, header), _count_text_pages(file)
    starts = [FILE_HEADER_BYTES + TEXT_BYTES * count for count in pages]
    extensions, stops, long_count = [0], [size], header.word(3269, "i")
    counts = [header.word(3221, "H"), long_count]
    if header.is_revision_2:
        starts.insert(0, header.word(3521, "Q"))
        extensions = [header.word(3507, "h"), header.word(3507, "i"), 0]
        stops.insert(0, size - TEXT_BYTES * max(header.word(3529, "i"), 0))
        counts.insert(0, long_count)
    found = []
    for start, extra, stop in product([*starts, FILE_HEADER_BYTES], extensions, stops):
        if FILE_HEADER_BYTES <= start <= stop and 0 <= extra < 100:
            in_trace = read_mark(file, start, header.order)[0]
            found += [
                FileLayout(header.order, code, count, start, stop, 240 * (1 + extra), is_segy=True)
                for count in ([options.samples] if options.samples else [*counts, in_trace])
                if 0 < count <= MAX_TRACE_SAMPLES
            ]
    return list(dict.fromkeys(found))


def _count_extended_text(file: BufferedReader, size: int, header: _BinaryHeader) -> int:
    declared: int = header.word(3505, "h")
    if declared != -1:
        return declared
    for index in range(min((size - FILE_HEADER_BYTES) // TEXT_BYTES, _MOST_TEXT_HEADERS)):
        text = decode_page(read_at(file, FILE_HEADER_BYTES + index * TEXT_BYTES, TEXT_BYTES))
        if "((seg:endtext))" in re.sub(r"\s", "", text).lower():
            return index + 1
    return 0


def _count_text_pages(file: BufferedReader) -> int:
    """How many extended text headers there are by their look, for when the count is wrong."""
    for index in range(_MOST_TEXT_HEADERS):
        if not is_text_page(read_at(file, FILE_HEADER_BYTES + index * TEXT_BYTES, TEXT_BYTES)):
            return index
    return 0


def _su_layouts(
    file: BufferedReader, size: int, order: str, options: ImportOptions
) -> list[FileLayout]:
    count = options.samples or read_mark(file, 0, order)[0]
    # SU has no signature, but its headers are mostly zeros, as text and compressed files never are.
    is_header = read_at(file, 0, TRACE_HEADER_BYTES).count(0) >= 40
    counts = [count] if count and is_header else []
    counts += [] if options.samples else _counts_at_end(file, size, order)
    return [FileLayout(order, samples.IEEE, count, 0, size) for count in dict.fromkeys(counts)]


def _counts_at_end(file: BufferedReader, size: int, order: str) -> list[int]:
    """Sample counts that the last three SU headers agree on, for when the first is damaged."""
    start = _BinaryHeader(read_at(file, 0, FILE_HEADER_BYTES), order)
    if is_text_page(start.raw[:TEXT_BYTES]) or start.word(3225, "H") in SAMPLE_FORMATS:
        return []
    counts = np.arange(1, 2**16)
    strides = TRACE_HEADER_BYTES + 4 * counts
    fitting = (size % strides == 0) & (4 * strides <= size) & (counts != start.word(3221, "H"))
    return [
        count
        for count, stride in zip(counts[fitting].tolist(), strides[fitting].tolist(), strict=True)
        if all(read_mark(file, size - back * stride, order)[0] == count for back in (1, 2, 3))
        and read_at(file, size - stride, TRACE_HEADER_BYTES).count(0) >= 40
    ]


def _byte_swap_score(file: BufferedReader, layout: FileLayout) -> float:
    """Settles an SU file whose sample count fits both ways: swapped words are far larger."""
    header = read_at(file, 0, TRACE_HEADER_BYTES).ljust(TRACE_HEADER_BYTES, b"\0")
    words = np.frombuffer(header, f"{layout.order}i4", 22).astype(float)
    body = read_at(file, TRACE_HEADER_BYTES, 4 * layout.samples)
    exponents = np.frombuffer(body, f"{layout.order}u4", len(body) // 4) >> 23 & 0xFF
    jumps = np.abs(np.diff(exponents.astype(float))).sum() / max(exponents.size, 1)
    return float(np.log2(1 + np.abs(words)).mean() + jumps)


def _probe(file: BufferedReader, layout: FileLayout) -> list[tuple[int, int]]:
    """The marks where this layout expects the first few trace headers."""
    positions = range(layout.start, layout.stop - MARK_AT - 4, layout.stride)[:_PROBES]
    return [read_mark(file, position, layout.order) for position in positions]


def _spans_several_traces(file: BufferedReader, layout: FileLayout) -> bool:
    """Whether the first header recurs, at even steps, sooner than this layout expects."""
    record = read_at(file, layout.start + MARK_AT, layout.stride)
    mark = record[:4]
    step = record.find(mark, layout.header_bytes + 1)
    return (
        step > 0
        and mark[:2] not in (mark[2:], bytes(2))
        and any(mark[2:])
        and all(read_at(file, layout.start + MARK_AT + k * step, 4) == mark for k in (2, 3))
    )


def _evidence(file: BufferedReader, layout: FileLayout) -> float:
    """From 0 to 5: whether the size fits, and headers stand where this layout expects them."""
    marks = _probe(file, layout)
    if not marks or _spans_several_traces(file, layout):
        return 0.0
    later = marks[1:] or marks[: layout.fits_exactly]
    confirming = sum(count == layout.samples % 2**16 for count, _ in later) / max(len(later), 1)
    repeating = (Counter(marks).most_common(1)[0][1] - 1) / max(len(marks) - 1, 1)
    if not layout.is_segy:  # Runs of zeros repeat too, so only the count itself is proof.
        next_interval = marks[1][1] if len(marks) > 1 else None
        follows = (next_interval == marks[0][1] != 0) or confirming > 0
        return layout.fits_exactly + follows + 2 * confirming
    return 1.5 * layout.fits_exactly + 2 * confirming + 1.5 * repeating


def _usual_mark(file: BufferedReader, layout: FileLayout) -> tuple[int, int] | None:
    """What sound trace headers hold as their mark, or None if those words are junk."""
    marks = _probe(file, layout)
    confirming = [mark for mark in marks if mark[0] == layout.samples % 2**16]
    usual, count = Counter(marks).most_common(1)[0]
    if confirming and not (usual == (0, 0) and layout.fits_exactly):
        return Counter(confirming).most_common(1)[0][0]
    return None if count <= len(marks) / 2 and layout.fits_exactly else usual


def _describe_segy(
    file: BufferedReader, layout: FileLayout, header: _BinaryHeader, notes: ImportNotes
) -> FileLayout:
    stated = {"binary header": header.word(3221, "H"), "trace headers": (layout.mark or (0,))[0]}
    for source, count in stated.items():
        if count != layout.samples % 2**16 and (count or source == "binary header"):
            notes.warn(
                f"The sample count in the {source} is {count}, but traces were read as "
                f"{layout.samples} samples long. If that is wrong, give the count (`samples`)."
            )
    if layout.header_bytes > TRACE_HEADER_BYTES:
        notes.warn(
            "The revision 2 trace-header extensions were skipped: geometry and times come from "
            "the standard 240 bytes alone."
        )
    precise = header.word(3273, "d") if header.is_revision_2 else 0
    extended = read_at(file, FILE_HEADER_BYTES, min(layout.start - FILE_HEADER_BYTES, 2**18))
    pages = header.raw[:TEXT_BYTES] + extended
    return replace(
        layout,
        binary_interval=precise if 1e-3 < precise < 1e6 else header.word(3217, "h"),
        unit={1: Unit.METRE, 2: Unit.FOOT}.get(header.word(3255, "h")),
        text="\n".join(
            decode_page(pages[at : at + TEXT_BYTES]) for at in range(0, len(pages), TEXT_BYTES)
        ).strip("\n"),
    )


def _check_float_format(file: BufferedReader, layout: FileLayout, notes: ImportNotes) -> None:
    count = min((layout.stop - layout.start) // layout.stride, 1 + 2**18 // layout.stride)
    records = np.frombuffer(read_at(file, layout.start, count * layout.stride), np.uint8)
    raw = records.reshape(count, -1)[:, layout.header_bytes :]
    code = samples.likely_float_format(raw, layout.code, layout.order)
    if code != layout.code:
        notes.warn(
            f"The header says {SAMPLE_FORMATS[layout.code].name}, and the samples were read "
            f"so, but they look more like {SAMPLE_FORMATS[code].name}. Compare the two in the "
            f"import options (`sample_format={code}`).",
            ambiguous=True,
        )


def _refusal(
    path: Path, size: int, headers: list[_BinaryHeader], options: ImportOptions
) -> MoveoutError:
    for header in headers:
        code, count = options.sample_format or header.word(3225, "H"), header.word(3221, "H")
        if size < FILE_HEADER_BYTES:
            break
        if code in SAMPLE_FORMATS and header.raw[TEXT_BYTES:].count(0) >= 100:
            return NeedsInput(
                f"{path.name} looks like SEG-Y, but states no sample count from 1 to "
                f"{MAX_TRACE_SAMPLES:,}. Give it in the import options (`samples`).",
                "samples",
            )
        strides = [TRACE_HEADER_BYTES + width * count for width in (1, 2, 3, 4, 8)]
        fits = count and any((size - FILE_HEADER_BYTES) % stride == 0 for stride in strides)
        if fits and header.raw[TEXT_BYTES:].count(0) >= 100:
            return NeedsInput(
                f"{path.name} looks like SEG-Y, but its sample format code, {code}, is unknown "
                "or obsolete. Give the format in the import options (`sample_format`).",
                "sample_format",
            )
    return MoveoutError(
        f"{path.name} is not a SEG-Y or SU file: it has neither a SEG-Y binary header nor SU "
        "trace headers. Choose a seismic file, unpacked if it is compressed."
    )
