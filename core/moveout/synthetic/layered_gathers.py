"""CMP gathers over flat layers, with exact traveltimes."""

from collections.abc import Iterable

import numpy as np

from moveout.base import Array, Gather, Sampling
from moveout.earth import FlatLayers, reflect_rays
from moveout.synthetic.lines import ricker


def layered_gather(
    layers: FlatLayers,
    offsets: Array,
    time: Sampling,
    frequency: float = 25.0,
    depths: Iterable[float] | None = None,
) -> Gather:
    """A unit reflection from each of `depths`, or from the base of every layer."""
    traces = np.zeros((offsets.size, time.count))
    for depth in layers.bases if depths is None else depths:
        traces += ricker(
            time.values - reflect_rays(layers, offsets, depth).times[:, None], frequency
        )
    return Gather(traces, time, offsets)
