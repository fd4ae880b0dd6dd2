"""The sample interval, from the words of the binary and trace headers that state it."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, NeedsInput
from moveout.files.seismic.options import ImportNotes
from moveout.files.seismic.segy.layout import FileLayout

NO_INTERVAL = (
    "The headers state no usable sample interval. Give it, in seconds, in the import options "
    "(`interval`)."
)
_ROUND_MICROSECONDS = 125


def line_interval(
    paths: Sequence[Path],
    layouts: Sequence[FileLayout],
    words: Sequence[Array],
    notes: ImportNotes,
) -> float:
    """The interval (s) that the files share, or 0 if they state none. `words` are by file."""
    files = zip(paths, layouts, words, strict=True)
    intervals = {_file_interval(*file, notes): file[0].name for file in files}
    if len(intervals) > 1:
        listed = " and ".join(f"{1000 * interval:g} ms" for interval in sorted(intervals))
        raise MoveoutError(
            f"{' and '.join(intervals[one] for one in sorted(intervals))} are sampled at {listed}, "
            "so they are not one line. Open them singly."
        )
    return next(iter(intervals))


def _file_interval(path: Path, layout: FileLayout, words: Array, notes: ImportNotes) -> float:
    values, counts = np.unique(words[words != 0], return_counts=True)
    in_binary = layout.binary_interval
    in_traces = int(values[counts.argmax()]) if values.size else 0
    stated = {word for word in (in_binary, in_traces) if word}
    if not stated:
        notes.warn(NO_INTERVAL, ambiguous=True)
        return 0.0
    if max(stated) < 0:
        if layout.is_segy and in_binary != in_traces:
            raise NeedsInput(f"{path.name}: {NO_INTERVAL}", "interval")
        return _unsigned(path, in_traces, notes) / 1e6
    chosen = in_binary if in_binary > 0 else in_traces
    if max(stated) - min(stated) >= 1 or (layout.is_segy and not in_binary):
        notes.warn(
            f"The sample interval is {in_binary:g} µs in the binary header and {in_traces} µs in "
            f"the trace headers; {chosen:g} µs was used. If that is wrong, give it (`interval`).",
            ambiguous=len(stated) == 2 and min(stated) > 0,
        )
    return chosen / 1e6


def _unsigned(path: Path, word: int, notes: ImportNotes) -> int:
    """A negative word holds over 32,767 µs, unless it is a usual interval with a stray sign."""
    unsigned = word + 2**16
    if word % _ROUND_MICROSECONDS == 0:
        raise NeedsInput(
            f"{path.name} states a negative sample interval, {word} µs. Give the right one, in "
            "seconds, in the import options (`interval`).",
            "interval",
        )
    notes.warn(
        f"The sample interval is negative, {word} µs, and was read without a sign, as {unsigned} "
        "µs. If that is wrong, give it (`interval`).",
        ambiguous=unsigned % _ROUND_MICROSECONDS != 0,
    )
    return unsigned
