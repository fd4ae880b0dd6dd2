"""G for all the picks of a line, traced a piece at a time so that only a few rays are held."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from moveout.base import Array, Progress, map_on_threads
from moveout.methods.inversion.background import Illumination, ObservedPicks, illuminate_picks
from moveout.methods.inversion.operator import ModelGrid, cable_operator, ray_operator

_MOST_DOUBLE_ROWS = 20_000
"""A larger G is held in single precision."""


class _Piece(NamedTuple):
    observed: ObservedPicks
    sample: Illumination
    picks: Array
    of_times: bool


def trace_picks(
    observed: Sequence[ObservedPicks],
    illuminations: Sequence[Illumination],
    grid: ModelGrid,
    is_effective_cable: bool,
    time_scale: float,
    progress: Progress,
) -> tuple[sparse.csr_array, Array]:
    """G and the background's own value for each of its rows, in the order of `Problem`."""
    pieces = [
        _Piece(one, sample, picks, of_times)
        for of_times in ((False, True) if time_scale else (False,))
        for one, sample in zip(observed, illuminations, strict=True)
        for picks in one.pieces
    ]

    def trace(piece: _Piece) -> tuple[sparse.csr_array, Array]:
        lit = illuminate_picks(piece.observed, piece.sample, piece.picks)
        weights = lit.fit.time_weights if piece.of_times else lit.fit.slowness_weights
        if is_effective_cable:
            block = cable_operator(lit, grid, piece.of_times)
        else:
            block = ray_operator(lit, weights, grid)
        if piece.of_times:
            return time_scale * block, time_scale * lit.fit.times
        return block, lit.fit.slowness

    is_large = sum(piece.picks.size for piece in pieces) > _MOST_DOUBLE_ROWS
    traced = map_on_threads(trace, pieces, progress)
    return _joined(traced, grid, np.float32 if is_large else np.float64)


def _joined(
    traced: Iterable[tuple[sparse.csr_array, Array]], grid: ModelGrid, precision: type
) -> tuple[sparse.csr_array, Array]:
    """The buffers grow in place, whereas `sparse.vstack` would need the memory of G twice."""
    values, columns, counts, baselines = bytearray(), bytearray(), [np.zeros(1, int)], []
    for block, baseline in traced:
        values += block.data.astype(precision).tobytes()
        columns += block.indices.astype(np.int32).tobytes()
        counts.append(np.diff(block.indptr))
        baselines.append(baseline)
    starts = np.cumsum(np.concatenate(counts))
    starts = starts.astype(np.int32 if starts[-1] < 2**31 else np.int64)
    entries: Array = np.frombuffer(values, precision)
    parts = entries, np.frombuffer(columns, np.int32), starts
    shape = starts.size - 1, grid.layers * grid.y.count
    return sparse.csr_array(parts, shape), np.concatenate(baselines)
