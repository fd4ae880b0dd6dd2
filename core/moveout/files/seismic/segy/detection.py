"""Tell SEG-Y from SU, and find the byte order and trace length, all from a file's content."""

import os
import re
from collections import Counter
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import BinaryIO

import numpy as np

from moveout.base import MAX_TRACE_SAMPLES, MoveoutError, NeedsInput, Unit, require
from moveout.files.disk import reading
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.other_formats import other_format_refusal
from moveout.files.seismic.segy import samples
from moveout.files.seismic.segy.binary_header import (
    FILE_HEADER_BYTES,
    TAPE_LABEL_BYTES,
    TEXT_BYTES,
    BinaryHeader,
)
from moveout.files.seismic.segy.layout import (
    MARK_AT,
    TRACE_HEADER_BYTES,
    FileLayout,
    layout_error,
    read_at,
    read_mark,
)
from moveout.files.seismic.segy.samples import SAMPLE_FORMATS
from moveout.files.seismic.segy.text_header import decode_page, is_text_page

_PROBES = 16
_GOOD_EVIDENCE = 3
_MOST_TEXT_HEADERS = 2000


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
        headers = [
            BinaryHeader(read_at(file, origin, FILE_HEADER_BYTES), order, origin)
            for origin, order in product((0, TAPE_LABEL_BYTES), orders)
        ]
        require(
            not headers[0].is_swapped_in_pairs,
            f"{path.name} is SEG-Y whose bytes are swapped in pairs, which Moveout does not read. "
            "Swap them back, as dd conv=swab does.",
        )
        layout, header = _best_layout(path, file, size, headers, options)
        require(
            layout.stop - layout.start >= layout.stride,
            f"{path.name} has no traces: it ends before the first is complete. "
            "Copy or export the file again.",
        )
        if _spans_several_traces(file, layout):
            raise layout_error(path, layout)
        layout = replace(layout, mark=_usual_mark(file, layout))
        if header:
            layout = _describe_segy(file, layout, header, notes)
            if options.sample_format is None and layout.code in (samples.IBM, samples.IEEE):
                _check_float_format(file, layout, notes)
        return layout


def _best_layout(
    path: Path, file: BinaryIO, size: int, headers: list[BinaryHeader], options: ImportOptions
) -> tuple[FileLayout, BinaryHeader | None]:
    """The layout with the most evidence for it, and its binary header if it is SEG-Y."""
    orders = dict.fromkeys(header.order for header in headers)
    su = [found for order in orders for found in _su_layouts(file, size, order, options)]
    su.sort(key=lambda layout: _byte_swap_score(file, layout))
    readings = [
        *((found, one) for one in headers for found in _segy_layouts(file, size, one, options)),
        *((found, None) for found in su),
    ]
    scored = [(_evidence(file, layout), layout, header) for layout, header in readings]
    # Only a binary header in its usual place is a sign in itself.
    scored = [one for one in scored if one[0] >= 1 or (one[2] and not one[2].origin)]
    best = max(scored, key=lambda one: one[0], default=None)
    if not best or best[0] < _GOOD_EVIDENCE:
        other = other_format_refusal(path, read_at(file, 0, 2**16))
        require(not other, other)
    if not best:
        raise _refusal(path, size, headers[: len(orders)], options)
    return best[1:]


def _segy_layouts(
    file: BinaryIO, size: int, header: BinaryHeader, options: ImportOptions
) -> list[FileLayout]:
    """Every reading that the headers allow, the declared one first. Any word may be junk."""
    code = options.sample_format or header.word(3225, "H")
    if size < header.end or code not in SAMPLE_FORMATS:
        return []
    pages = _count_extended_text(file, size, header), _count_text_pages(file, header)
    starts = [header.end + TEXT_BYTES * count for count in pages]
    extensions, stops, long_count = [0], [size], header.word(3269, "i")
    counts = [header.word(3221, "H"), long_count]
    if header.is_revision_2:
        starts.insert(0, header.word(3521, "Q"))
        extensions = [header.word(3507, "h"), header.word(3507, "i"), 0]
        stops.insert(0, size - TEXT_BYTES * max(header.word(3529, "i"), 0))
        counts.insert(0, long_count)
    found = []
    for start, extra, stop in product([*starts, header.end], extensions, stops):
        if header.end <= start <= stop and 0 <= extra < 100:
            in_trace = read_mark(file, start, header.order)[0]
            found += [
                FileLayout(header.order, code, count, start, stop, 240 * (1 + extra), is_segy=True)
                for count in ([options.samples] if options.samples else [*counts, in_trace])
                if 0 < count <= MAX_TRACE_SAMPLES
            ]
    return list(dict.fromkeys(found))


def _count_extended_text(file: BinaryIO, size: int, header: BinaryHeader) -> int:
    declared: int = header.word(3505, "h")
    if declared != -1:
        return declared
    for index in range(min((size - header.end) // TEXT_BYTES, _MOST_TEXT_HEADERS)):
        text = decode_page(read_at(file, header.end + index * TEXT_BYTES, TEXT_BYTES))
        if "((seg:endtext))" in re.sub(r"\s", "", text).lower():
            return index + 1
    return 0


def _count_text_pages(file: BinaryIO, header: BinaryHeader) -> int:
    """How many extended text headers there are by their look, for when the count is wrong."""
    for index in range(_MOST_TEXT_HEADERS):
        if not is_text_page(read_at(file, header.end + index * TEXT_BYTES, TEXT_BYTES)):
            return index
    return 0


def _su_layouts(file: BinaryIO, size: int, order: str, options: ImportOptions) -> list[FileLayout]:
    count = options.samples or read_mark(file, 0, order)[0]
    # SU has no signature, but its headers are mostly zeros, as text and compressed files never are.
    is_header = read_at(file, 0, TRACE_HEADER_BYTES).count(0) >= 40
    counts = [count] if count and is_header else []
    counts += [] if options.samples else _counts_at_end(file, size, order)
    return [FileLayout(order, samples.IEEE, count, 0, size) for count in dict.fromkeys(counts)]


def _counts_at_end(file: BinaryIO, size: int, order: str) -> list[int]:
    """Sample counts that the last three SU headers agree on, for when the first is damaged."""
    start = BinaryHeader(read_at(file, 0, FILE_HEADER_BYTES), order)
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


def _byte_swap_score(file: BinaryIO, layout: FileLayout) -> float:
    """Settles an SU file whose sample count fits both ways: swapped words are far larger."""
    header = read_at(file, 0, TRACE_HEADER_BYTES).ljust(TRACE_HEADER_BYTES, b"\0")
    words = np.frombuffer(header, f"{layout.order}i4", 22).astype(float)
    body = read_at(file, TRACE_HEADER_BYTES, 4 * layout.samples)
    exponents = np.frombuffer(body, f"{layout.order}u4", len(body) // 4) >> 23 & 0xFF
    jumps = np.abs(np.diff(exponents.astype(float))).sum() / max(exponents.size, 1)
    return float(np.log2(1 + np.abs(words)).mean() + jumps)


def _probe(file: BinaryIO, layout: FileLayout) -> list[tuple[int, int]]:
    """The marks where this layout expects the first few trace headers."""
    positions = range(layout.start, layout.stop - MARK_AT - 4, layout.stride)[:_PROBES]
    return [read_mark(file, position, layout.order) for position in positions]


def _spans_several_traces(file: BinaryIO, layout: FileLayout) -> bool:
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


def _evidence(file: BinaryIO, layout: FileLayout) -> float:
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


def _usual_mark(file: BinaryIO, layout: FileLayout) -> tuple[int, int] | None:
    """What sound trace headers hold as their mark, or None if those words are junk."""
    marks = _probe(file, layout)
    confirming = [mark for mark in marks if mark[0] == layout.samples % 2**16]
    usual, count = Counter(marks).most_common(1)[0]
    if confirming and not (usual == (0, 0) and layout.fits_exactly):
        return Counter(confirming).most_common(1)[0][0]
    return None if count <= len(marks) / 2 and layout.fits_exactly else usual


def _describe_segy(
    file: BinaryIO, layout: FileLayout, header: BinaryHeader, notes: ImportNotes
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
    extended = read_at(file, header.end, min(layout.start - header.end, 2**18))
    pages = header.raw[:TEXT_BYTES] + extended
    return replace(
        layout,
        binary_interval=header.interval(notes),
        stated_traces=header.stated_traces,
        unit={1: Unit.METRE, 2: Unit.FOOT}.get(header.word(3255, "h")),
        text="\n".join(
            decode_page(pages[at : at + TEXT_BYTES]) for at in range(0, len(pages), TEXT_BYTES)
        ).strip("\n"),
    )


def _check_float_format(file: BinaryIO, layout: FileLayout, notes: ImportNotes) -> None:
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
    path: Path, size: int, headers: list[BinaryHeader], options: ImportOptions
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
        f"{path.name} is not a SEG-Y or SU file, nor SEG-2: it has neither a SEG-Y binary header "
        "nor SU trace headers. Choose a seismic file, unpacked if it is compressed."
    )
