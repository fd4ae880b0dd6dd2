"""What a file says of the ground under each trace: elevations, shot holes and statics."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, Unit
from moveout.files.seismic.segy.traces import Traces, apply_scalar, is_valid_scalar


class Surface(NamedTuple):
    """One value of each for every trace, in metres and seconds. Zero is also "not stated".

    An elevation is the ground's, above sea level, and `source_depth` is below the ground. The
    statics are corrections, to be added to the trace's times, and `applied_static` is how much has
    been added already. The two datums are the elevations that those statics lead to.
    """

    source_elevation: Array
    receiver_elevation: Array
    source_depth: Array
    source_datum: Array
    receiver_datum: Array
    source_uphole: Array
    receiver_uphole: Array
    source_static: Array
    receiver_static: Array
    applied_static: Array


_LENGTHS = Surface._fields[:5]


def header_surface(traces: Traces, used: Array, unit: Unit) -> Surface:
    """The surface that the headers of these traces give, with their scalars applied."""
    words = traces.words
    # SU keeps other words in the bytes of the time scalar, and old SEG-Y files keep junk there.
    time_scalars = words["time_scalar"][used] * traces.layouts[0].is_segy
    time_scalars *= is_valid_scalar(time_scalars).all()

    def scaled(name: str) -> Array:
        if not words[name].any():
            return np.broadcast_to(0.0, used.shape)  # It takes no memory, however long the line.
        if name in _LENGTHS:
            return apply_scalar(words[name][used], words["elevation_scalar"][used]) * unit.metres
        return apply_scalar(words[name][used], time_scalars) / 1000

    return Surface(*map(scaled, Surface._fields))
