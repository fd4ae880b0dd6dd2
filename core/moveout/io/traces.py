"""The traces of one or more files, on one time axis. They stay on disk until asked for."""

import math
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from moveout.data import limits
from moveout.data.arrays import Array
from moveout.data.errors import MoveoutError, NeedsInput, counted, require
from moveout.data.progress import Progress, part
from moveout.data.sampling import Sampling
from moveout.io import samples
from moveout.io.files import reading
from moveout.io.index import index_traces
from moveout.io.layout import TRACE_HEADER_BYTES, Layout, detect_layout, read_at
from moveout.io.options import ImportOptions, Notes

_HUGE = 1e6
"""A sample this many times a strong trace's peak is a recording fault."""
_DEAD_ID = 2
_AUXILIARY_IDS = (*range(3, 11), *range(18, 22))


def apply_scalar(values: Array, scalars: Array) -> Array:
    """SEG-Y's scalars multiply when positive and divide when negative; zero means one."""
    size = np.maximum(np.abs(scalars.astype(float)), 1)
    return np.where(scalars < 0, values / size, values * size)


def is_valid_scalar(scalars: Array) -> Array:
    return np.isin(np.abs(scalars), (0, 1, 10, 100, 1000, 10000))


class Traces:
    """Trace numbers run on through the files. `words` holds the header words of each trace.

    Reads are plain ones, not a memory map, which would crash the program if the file shrank.
    """

    def __init__(
        self, paths: Sequence[Path], options: ImportOptions, notes: Notes, progress: Progress
    ) -> None:
        self.paths = tuple(paths)
        self.name = paths[0].name + (f" and {len(paths) - 1} more" if paths[1:] else "")
        self.layouts = tuple(detect_layout(path, options, notes) for path in paths)
        self._stamps = [_stamp(path.stat()) for path in paths]
        edges = np.linspace(0, 1, len(paths) + 1)
        found = [
            index_traces(path, layout, options.header_bytes, notes, part(progress, *edges[k:][:2]))
            for k, (path, layout) in enumerate(zip(paths, self.layouts, strict=True))
        ]
        indexes = [index for index, _ in found]
        self.checksums = tuple(checksum for _, checksum in found)
        self.words = np.concatenate(indexes)
        self._file_of = np.repeat(np.arange(len(paths)), [index.size for index in indexes])
        self.seismic = _find_seismic(self.words, notes)
        self.live = self.seismic & (self.words["peak"] != 0) & (self.words["trace_id"] != _DEAD_ID)
        self._ceiling = self._find_ceiling(notes)
        self.interval = options.interval or self._find_interval(indexes, notes)
        self._starts = self._find_starts(options, notes)
        self.start, self.samples = self._span_record(notes)

    def __len__(self) -> int:
        return len(self.words)

    @property
    def time(self) -> Sampling:
        if not self.interval:
            raise NeedsInput(f"{self.name}: {_NO_INTERVAL}", "interval")
        return Sampling(self.start, self.interval, self.samples)

    def stored(self, trace: int) -> Array:
        """One trace's samples just as the file holds them."""
        return self._decode(np.array([trace]))[0]

    def read(self, traces: Array) -> Array:
        """Samples `[trace, time]` fit for analysis: aligned in time, with every fault zeroed."""
        require(
            traces.size <= limits.TRACES_PER_GATHER
            and traces.size * self.samples <= limits.SAMPLES_PER_GATHER,
            f"{self.name}: a gather of {traces.size:,} traces and {self.samples:,} samples is "
            f"past the limit of {limits.TRACES_PER_GATHER:,} traces or "
            f"{limits.SAMPLES_PER_GATHER:,} samples in all. Check the geometry in the import "
            "options, or use a narrower supergather.",
        )
        result = np.zeros((traces.size, self.samples), np.float32)
        rows = np.flatnonzero(self.live[traces])
        shifts = (self._starts[traces[rows]] - self.start) / (self.interval or 1)
        for row, shift, values in zip(rows, shifts, self._decode(traces[rows]), strict=True):
            if not self.words["peak"][traces[row]] <= self._ceiling:
                values = np.where(np.abs(values) <= self._ceiling, values, 0)
            whole = round(shift)
            if abs(shift - whole) < 1e-3:
                result[row, whole : whole + values.size] = values
            else:
                at = np.arange(self.samples) - shift
                result[row] = np.interp(at, np.arange(values.size), values, 0, 0)
        return result

    def headers(self, traces: Array) -> list[tuple[bytes, str]]:
        """The standard header of each trace, and its byte order."""
        raw = self._fetch(traces, np.zeros_like(traces), np.full(traces.size, TRACE_HEADER_BYTES))
        orders = [self.layouts[file].order for file in self._file_of[traces]]
        return list(zip(raw, orders, strict=True))

    def _decode(self, traces: Array) -> list[Array]:
        layouts = [self.layouts[file] for file in self._file_of[traces]]
        sizes = self.words["count"][traces] * np.array([layout.width for layout in layouts], int)
        raw = self._fetch(traces, np.array([layout.header_bytes for layout in layouts], int), sizes)
        if len(set(self._file_of[traces])) == len(set(sizes)) == 1:
            block = np.frombuffer(b"".join(raw), np.uint8).reshape(len(raw), -1)
            return list(samples.decode(block, layouts[0].code, layouts[0].order))
        return [
            samples.decode(np.frombuffer(one, np.uint8)[None], layout.code, layout.order)[0]
            for one, layout in zip(raw, layouts, strict=True)
        ]

    def _fetch(self, traces: Array, skips: Array, sizes: Array) -> list[bytes]:
        raw = [b""] * traces.size
        files, positions = self._file_of[traces], self.words["position"][traces] + skips
        for number in set(files):
            path, rows = self.paths[number], np.flatnonzero(files == number)
            with reading(path) as file:
                for row in rows:
                    raw[row] = read_at(file, int(positions[row]), int(sizes[row]))
                require(
                    _stamp(os.fstat(file.fileno())) == self._stamps[number],
                    f"{path} has changed or shrunk since it was opened. Open it again.",
                )
        return raw

    def _find_ceiling(self, notes: Notes) -> float:
        peaks = self.words["peak"][self.live]
        finite = peaks[np.isfinite(peaks)].astype(float)
        # Faults in many traces hide the level of the data from their peaks.
        some = np.flatnonzero(self.live)[:: max(peaks.size // 32, 1)]
        robust = np.array([_robust_peak(values) for values in self._decode(some)])
        levels = [np.quantile(one, 0.75, method="lower") for one in (finite, robust) if one.size]
        ceiling = min(_HUGE * float(min(levels, default=0)) or math.inf, 1e37)
        if faulty := np.count_nonzero(~(peaks <= ceiling)):
            notes.warn(
                f"NaN, infinite or huge samples in {counted(faulty, 'trace')} are read as zero."
            )
        if dead := np.count_nonzero(self.seismic & ~self.live):
            notes.warn(f"{counted(dead, 'dead trace')} left out of the fold.")
        return ceiling

    def _find_interval(self, indexes: list[Array], notes: Notes) -> float:
        intervals = {
            _file_interval(path, layout, index["interval"], notes)
            for path, layout, index in zip(self.paths, self.layouts, indexes, strict=True)
        }
        if len(intervals) > 1:
            listed = " and ".join(f"{1000 * interval:g} ms" for interval in sorted(intervals))
            raise MoveoutError(
                f"{self.name} are sampled at {listed}, so they are not one line. Open them singly."
            )
        return intervals.pop()

    def _find_starts(self, options: ImportOptions, notes: Notes) -> Array:
        if options.start is not None:
            return np.full(len(self), options.start)
        delays, scalars = self.words["delay"], self.words["time_scalar"]
        # SU keeps other words in those bytes, and old SEG-Y files often keep junk there.
        is_segy = np.array([layout.is_segy for layout in self.layouts])[self._file_of]
        scalars = np.where(is_segy, scalars, 0)
        if not is_valid_scalar(scalars[delays != 0]).all():
            notes.warn(
                "The time scalar is not a power of ten, so delays were read as plain "
                "milliseconds. If that is wrong, give the start time (--start)."
            )
            scalars = np.zeros_like(scalars)
        return apply_scalar(delays, scalars) / 1000

    def _span_record(self, notes: Notes) -> tuple[float, int]:
        used = self.live if self.live.any() else self.seismic
        starts, counts = self._starts[used], self.words["count"][used]
        first = float(starts.min())
        if not self.interval:
            self._starts = np.full(len(self), first)
            return first, int(counts.max())
        count = math.ceil(((starts - first) / self.interval + counts).max() - 1e-3)
        if count > min(20 * int(counts.max()) + 2000, limits.SAMPLES_PER_TRACE):
            raise NeedsInput(
                f"{self.name}: trace delays run from {first:g} to {starts.max():g} s, far more "
                "than the record's length. If they are junk, give the start time (--start).",
                "start",
            )
        if np.ptp(starts) > 0:
            notes.warn(
                f"Trace delays differ, from {first:g} to {starts.max():g} s; each trace was "
                "placed at its own. To ignore them, give the start time (--start)."
            )
        if np.ptp(counts) > 0:
            notes.warn(
                f"Traces hold {counts.min()} to {counts.max()} samples; the short ones were padded."
            )
        return first, count


_NO_INTERVAL = (
    "The headers state no usable sample interval. Give it, in seconds, in the import options "
    "(--interval)."
)


def _stamp(status: os.stat_result) -> tuple[int, int]:
    return status.st_size, status.st_mtime_ns


def _robust_peak(values: Array) -> float:
    """The third largest magnitude, which a wavelet reaches and a spike or two cannot raise."""
    finite = np.sort(np.abs(values[np.isfinite(values) & (values != 0)]))
    return float(finite[-3:][0]) if finite.size else 0.0


def _find_seismic(words: Array, notes: Notes) -> Array:
    kinds = words["trace_id"]
    auxiliary = np.isin(kinds, _AUXILIARY_IDS)
    if (kinds == 1).any():  # Recorders give auxiliary channels no kind and no positive number.
        auxiliary |= (kinds <= 0) & (words["channel"] < 0)
    if auxiliary.all():
        notes.warn("Every trace is flagged as auxiliary; they were read as seismic all the same.")
        return auxiliary
    if auxiliary.any():
        notes.warn(f"{counted(np.count_nonzero(auxiliary), 'auxiliary trace')} left out.")
    return ~auxiliary


def _file_interval(path: Path, layout: Layout, words: Array, notes: Notes) -> float:
    """The sample interval in seconds, or 0 if the file states none."""
    values, counts = np.unique(words[words != 0], return_counts=True)
    in_binary, in_traces = (
        layout.binary_interval,
        int(values[counts.argmax()]) if values.size else 0,
    )
    stated = {word for word in (in_binary, in_traces) if word}
    if not stated:
        notes.warn(_NO_INTERVAL, ambiguous=True)
        return 0.0
    if max(stated) < 0:
        if in_binary == in_traces or not layout.is_segy:  # Over 32767 µs, in an unsigned word.
            return (stated.pop() + 2**16) / 1e6
        raise NeedsInput(f"{path.name}: {_NO_INTERVAL}", "interval")
    chosen = in_binary if in_binary > 0 else in_traces
    if max(stated) - min(stated) >= 1 or (layout.is_segy and not in_binary):
        notes.warn(
            f"The sample interval is {in_binary:g} µs in the binary header and {in_traces} µs in "
            f"the trace headers; {chosen:g} µs was used. If that is wrong, give it (--interval).",
            ambiguous=len(stated) == 2 and min(stated) > 0,
        )
    return chosen / 1e6
