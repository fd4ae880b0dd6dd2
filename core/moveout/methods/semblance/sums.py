"""Sums over offset along trial hyperbolas, from which every coherence measure is built."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, Gather, kernel
from moveout.earth import moveout_time, sample_at

SILENCE = 1e-12
"""Samples this far below the gather's peak count as zero."""
HUGE = 1e12
"""Offsets and slownesses stop here, so that no index is made from infinity times zero."""


class Sums(NamedTuple):
    """Sums over the live traces, each `[trial, time]`.

    With q the corrected amplitude and x the unsigned offset as a fraction of the longest, they are
    the fold n, Σq, Σq², Σx, Σxq and Σx². The last three are there only if asked for.
    """

    n: Array
    q: Array
    qq: Array
    x: Array | None = None
    xq: Array | None = None
    xx: Array | None = None


class PackedGather(NamedTuple):
    """A gather as the loops take it. All else is in the order of `rows`, its live traces by offset.

    `reaches` are the unsigned `offsets` over the longest. `scale` brings the peak to one, which
    keeps the squares inside float32 whatever the file holds.
    """

    traces: Array
    rows: Array
    scale: np.float32
    first: float
    step: float
    offsets: Array
    reaches: Array
    live_times: Array
    stretch: float


def pack_gather(gather: Gather, stretch: float) -> PackedGather:
    traces, time, offsets = gather.traces, gather.time, np.abs(gather.offsets).clip(0, HUGE)
    peak, rows = gather.finite_peak(), np.argsort(offsets, kind="stable")
    rows = rows[gather.live[rows]]
    offsets = offsets[rows]
    reaches = (offsets / (offsets.max(initial=0) or 1)).astype(np.float32)
    return PackedGather(
        traces, rows, np.float32(1 / max(peak, 1e-38)), float(time.first), float(time.step),
        offsets, reaches, gather.live_times[rows], float(stretch),
    )  # fmt: skip


def sum_along_curves(gather: Gather, slowness: Array, stretch: float, trends: bool = False) -> Sums:
    """The direct form: `slowness[trial, time]` may vary with time."""
    return sum_directly(pack_gather(gather, stretch), gather.time.values, slowness, trends)


def sum_directly(inputs: PackedGather, times: Array, slowness: Array, trends: bool) -> Sums:
    slowness = np.broadcast_to(slowness, (len(slowness), times.size))
    sums = np.zeros((6 if trends else 3, *slowness.shape), np.float32)
    if times.size:
        _sum_directly(inputs, times, slowness.copy(), sums)
    return Sums(*sums)


@kernel
def _sum_directly(inputs: PackedGather, times: Array, slowness: Array, sums: Array) -> None:
    traces, offsets, stretch = inputs.traces, inputs.offsets, inputs.stretch
    for trial in range(slowness.shape[0]):
        farthest = (stretch * times[-1] + 1e-9) / (slowness[trial].min() + 1e-30)
        for row in range(offsets.size):
            if offsets[row] > farthest:
                break
            trace, x = traces[inputs.rows[row]], inputs.reaches[row]
            top, bottom = inputs.live_times[row, 0], inputs.live_times[row, 1]
            for at in range(times.size):
                arrival = moveout_time(times[at], offsets[row], slowness[trial, at])
                if top - 1e-9 <= arrival <= min(bottom, stretch * times[at]) + 1e-9:
                    q = inputs.scale * sample_at(trace, (arrival - inputs.first) / inputs.step)
                    q = q if abs(q) > SILENCE else 0.0
                    sums[0, trial, at] += 1
                    sums[1, trial, at] += q
                    sums[2, trial, at] += q * q
                    if sums.shape[0] > 3:
                        sums[3, trial, at] += x
                        sums[4, trial, at] += x * q
                        sums[5, trial, at] += x * x
