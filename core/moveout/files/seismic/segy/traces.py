"""The traces of one or more files, on one time axis. They stay on disk until asked for."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np

from moveout.base import (
    MAX_GATHER_SAMPLES,
    MAX_GATHER_TRACES,
    MAX_TRACE_SAMPLES,
    Array,
    MoveoutError,
    NeedsInput,
    Progress,
    Sampling,
    counted,
    require,
)
from moveout.files.disk import read_records, reading
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.seg2 import is_seg2, seg2_layout
from moveout.files.seismic.segy import samples
from moveout.files.seismic.segy.detection import detect_layout
from moveout.files.seismic.segy.index import header_word, index_files
from moveout.files.seismic.segy.interval import NO_INTERVAL, line_interval
from moveout.files.seismic.segy.layout import TRACE_HEADER_BYTES, FileLayout
from moveout.files.seismic.segy.saved_index import SavedIndex
from moveout.files.seismic.segy.trace_ids import DEAD_ID, choose_traces
from moveout.files.seismic.segy.unapplied import warn_of_lags, warn_of_unapplied
from moveout.files.seismic.segy.weighting import trace_gains

_HUGE = 1e6
"""A sample this many times a strong trace's peak is a recording fault."""
_BLOCK_HEADERS = 2**14


def apply_scalar(values: Array, scalars: Array) -> Array:
    """SEG-Y's scalars multiply when positive and divide when negative; zero means one."""
    size = np.maximum(np.abs(scalars.astype(float)), 1)
    return np.where(scalars < 0, values / size, values * size)


def is_valid_scalar(scalars: Array) -> Array:
    return np.isin(np.abs(scalars), (0, 1, 10, 100, 1000, 10000))


class Traces:
    """The traces of a line's files, numbered on through them. `words` holds their header words.

    `seismic` marks those of the chosen component, and `fault` says why they are unfit for analysis,
    if they are. Reads are plain ones: a memory map would crash the program if the file shrank.
    """

    def __init__(
        self, paths: Sequence[Path], options: ImportOptions, notes: ImportNotes, progress: Progress
    ) -> None:
        self.paths = tuple(paths)
        self.name = paths[0].name + (f" and {len(paths) - 1} more" if paths[1:] else "")
        self.layouts = tuple(
            seg2_layout(path, number, notes)
            if is_seg2(path)
            else detect_layout(path, options, notes)
            for number, path in enumerate(paths, 1)
        )
        self._stamps = [_stamp(path.stat()) for path in paths]
        self.saved = SavedIndex.of(paths, self.layouts)
        find = partial(index_files, paths, self.layouts, options.header_bytes, progress)
        found = self.saved.recall((self.layouts, options.header_bytes), find, notes)
        self.words, sizes = found["words"], found["sizes"]
        self.checksums: tuple[int, ...] = tuple(found["checksums"].tolist())
        self._file_of = np.repeat(np.arange(len(paths), dtype=np.int32), sizes)
        self.seismic, self.fault, self.is_one_of_several = choose_traces(
            self.words, options.component, notes
        )
        self.live = self.seismic & (self.words["peak"] != 0) & (self.words["trace_id"] != DEAD_ID)
        self._gains = trace_gains(
            self.words,
            self._by_file(lambda layout: layout.code not in samples.FLOAT_FORMATS),
            self._by_file(lambda layout: bool(layout.seg2_records)),
            options.weighting,
            notes,
        )
        self._ceiling = self._find_ceiling(notes)
        by_file = np.split(self.words["interval"], np.cumsum(sizes)[:-1])
        self.interval = options.interval or line_interval(paths, self.layouts, by_file, notes)
        is_segy = self._by_file(lambda layout: layout.is_segy)
        self._starts = self._find_starts(options, is_segy, notes)
        warn_of_unapplied(self.words, self.live, self.live & is_segy, notes)
        self.start, self.samples = self._span_record(notes)

    def __len__(self) -> int:
        return len(self.words)

    @property
    def time(self) -> Sampling:
        if not self.interval:
            raise NeedsInput(f"{self.name}: {NO_INTERVAL}", "interval")
        return Sampling(self.start, self.interval, self.samples)

    def stored(self, trace: int) -> Array:
        """One trace's samples just as the file holds them."""
        return self._decode(np.array([trace]))[0]

    def read(self, traces: Array) -> Array:
        """Samples `[trace, time]` fit for analysis: aligned, weighted, with faults zeroed."""
        require(
            traces.size <= MAX_GATHER_TRACES and traces.size * self.samples <= MAX_GATHER_SAMPLES,
            f"{self.name}: a gather of {traces.size:,} traces and {self.samples:,} samples is "
            f"past the limit of {MAX_GATHER_TRACES:,} traces or "
            f"{MAX_GATHER_SAMPLES:,} samples in all. Check the geometry in the import "
            "options, or use a narrower supergather.",
        )
        result = np.empty((traces.size, self.samples), np.float32)
        live = np.flatnonzero(self.live[traces])
        result[~self.live[traces]] = 0
        for group in self._alike(traces[live]):
            rows = live[group]
            values = self._decode(traces[rows])
            faulty = np.flatnonzero(~(self.words["peak"][traces[rows]] <= self._ceiling))
            if faulty.size:
                values[faulty] = np.where(
                    np.abs(values[faulty]) <= self._ceiling, values[faulty], 0
                )
            if self._gains is not None:
                values *= self._gains[traces[rows], None]
            if values.shape == result.shape:
                return values
            shifts = (self._starts[traces[rows]] - self.start) / (self.interval or 1)
            result[rows] = 0
            for row, shift, trace in zip(rows.tolist(), shifts.tolist(), values, strict=True):
                _place(trace, shift, result[row])
        return result

    def header_words(self, traces: Array, kinds: Mapping[int, str]) -> dict[int, Array]:
        """Any words of these traces' headers, given the type, such as 'i4', at each first byte."""
        words = {byte: np.empty(traces.size, kind) for byte, kind in kinds.items()}
        for first in range(0, traces.size, _BLOCK_HEADERS):
            for group in self._alike(traces[first : first + _BLOCK_HEADERS]):
                rows = first + group
                order = self.layouts[self._file_of[traces[rows[0]]]].order
                records = self._fetch(traces[rows], TRACE_HEADER_BYTES)
                for byte, kind in kinds.items():
                    words[byte][rows] = header_word(records, byte, order + kind)
        return words

    def _by_file(self, holds: Callable[[FileLayout], bool]) -> Array:
        """For each trace, whether this holds of its file."""
        return np.array([holds(layout) for layout in self.layouts])[self._file_of]

    def _alike(self, traces: Array) -> list[Array]:
        """Indexes into `traces`, in groups that share a file and a length."""
        kinds = self._file_of[traces].astype(np.int64) << 32 | self.words["count"][traces]
        return [np.flatnonzero(kinds == kind) for kind in set(kinds.tolist())]

    def _decode(self, alike: Array) -> Array:
        layout, count = self.layouts[self._file_of[alike[0]]], int(self.words["count"][alike[0]])
        records = self._fetch(alike, layout.header_bytes + count * layout.width)
        return samples.decode(records[:, layout.header_bytes :], layout.code, layout.order)

    def _fetch(self, alike: Array, size: int) -> Array:
        number, positions = self._file_of[alike[0]], self.words["position"][alike]
        if held := self.layouts[number].seg2_records:
            return np.array([np.frombuffer(held, np.uint8, size, at) for at in positions.tolist()])
        with reading(self.paths[number]) as file, suppress(EOFError):
            records = read_records(file, positions, size)
            if _stamp(os.fstat(file.fileno())) == self._stamps[number]:
                return records
        raise MoveoutError(
            f"{self.paths[number]} has changed or shrunk since it was opened. Open it again."
        )

    def _find_ceiling(self, notes: ImportNotes) -> float:
        peaks = self.words["peak"][self.live]
        finite = peaks[np.isfinite(peaks)]
        # Faults in many traces hide the level of the data from their peaks.
        some = np.flatnonzero(self.live)[:: max(peaks.size // 32, 1)]
        robust = np.array([_robust_peak(self.stored(trace)) for trace in some])
        levels = [np.quantile(one, 0.75, method="lower") for one in (finite, robust) if one.size]
        ceiling = min(_HUGE * float(min(levels, default=0)) or math.inf, 1e37)
        if faulty := np.count_nonzero(~(peaks <= ceiling)):
            notes.warn(
                f"NaN, infinite or huge samples in {counted(faulty, 'trace')} are read as zero."
            )
        if dead := np.count_nonzero(self.seismic & ~self.live):
            notes.warn(f"{counted(dead, 'dead trace')} left out of the fold.")
        return ceiling

    def _find_starts(self, options: ImportOptions, is_segy: Array, notes: ImportNotes) -> Array:
        if options.start is not None:
            return np.full(len(self), options.start)
        delays, lags = self.words["delay"], self.words["lag_a"].astype(int) + self.words["lag_b"]
        if not (delays.any() or lags.any()):
            return np.zeros(len(self))
        # SU keeps other words in those bytes, and old SEG-Y files often keep junk there.
        scalars = np.where(is_segy, self.words["time_scalar"], 0)
        if not is_valid_scalar(scalars[delays != 0]).all():
            notes.warn(
                "The time scalar is not a power of ten, so delays were read as plain "
                "milliseconds. If that is wrong, give the start time (`start`)."
            )
            scalars = np.zeros_like(scalars)
        scalars *= is_valid_scalar(scalars)
        starts, lags = (apply_scalar(words, scalars) / 1000 for words in (delays, lags))
        warn_of_lags(lags[self.live], starts[self.live], notes)
        return starts

    def _span_record(self, notes: ImportNotes) -> tuple[float, int]:
        used = self.live if self.live.any() else self.seismic
        starts, counts = self._starts[used], self.words["count"][used]
        first = float(starts.min())
        if not self.interval:
            self._starts = np.full(len(self), first)
            return first, int(counts.max())
        count = math.ceil(((starts - first) / self.interval + counts).max() - 1e-3)
        if count > min(20 * int(counts.max()) + 2000, MAX_TRACE_SAMPLES):
            raise NeedsInput(
                f"{self.name}: trace delays run from {first:g} to {starts.max():g} s, far more "
                "than the record's length. If they are junk, give the start time (`start`).",
                "start",
            )
        if np.ptp(starts) > 0:
            notes.warn(
                f"Trace delays differ, from {first:g} to {starts.max():g} s; each trace was "
                "placed at its own. To ignore them, give the start time (`start`)."
            )
        if np.ptp(counts) > 0:
            notes.warn(
                f"Traces hold {counts.min()} to {counts.max()} samples; the short ones were padded."
            )
        return first, count


def _stamp(status: os.stat_result) -> tuple[int, int]:
    return status.st_size, status.st_mtime_ns


def _place(trace: Array, shift: float, row: Array) -> None:
    """Put a trace into a row of zeros, `shift` samples down."""
    whole = round(shift)
    if abs(shift - whole) < 1e-3:
        row[whole : whole + trace.size] = trace
    else:
        row[:] = np.interp(np.arange(row.size) - shift, np.arange(trace.size), trace, 0, 0)


def _robust_peak(values: Array) -> float:
    """The third largest magnitude, which a wavelet reaches and a spike or two cannot raise."""
    finite = np.sort(np.abs(values[np.isfinite(values) & (values != 0)]))
    return float(finite[-3:][0]) if finite.size else 0.0
