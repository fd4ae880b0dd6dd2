"""A supergather with its traces averaged in bins of offset."""

import numpy as np

from moveout.base import Gather, ratio
from moveout.methods.dip_filter import between_mutes


def bin_offsets(gather: Gather, width: float) -> Gather:
    """One trace for each bin `width` wide (m) that has live ones, at the mean of their offsets.

    Bins are centred on the multiples of `width`. Samples that the file has muted do not count.
    """
    if not gather.live.any():
        return gather
    rows = np.flatnonzero(gather.live)
    rows = rows[np.argsort(gather.offsets[rows], kind="stable")]
    traces, offsets = gather.traces[rows], gather.offsets[rows]
    bins = np.floor(offsets / width + 0.5)
    _, starts, sizes = np.unique(bins, return_index=True, return_counts=True)
    fold = np.add.reduceat(between_mutes(traces), starts, dtype=np.float32)
    means = ratio(np.add.reduceat(traces, starts), fold)
    return Gather(means, gather.time, np.add.reduceat(offsets, starts) / sizes)
