"""One late trace in a gather: Toldi's figure 4.1 and equation 4.3."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Sampling, require
from moveout.methods.inversion import Spreads
from moveout.synthetic.lines import ricker
from moveout.synthetic.uniform import UNIFORM_VELOCITY, DelayedGather, Fan

LATE_TRACE_OFFSETS = Sampling(200, 200, 8)
LATE_TRACE_TIME = Sampling(0.6, 0.004, 161)
_FAN = Fan(LATE_TRACE_OFFSETS.last, 1000)
_FREQUENCY = 12.0


@dataclass(frozen=True, eq=False)
class LateTrace:
    """`fitted` and `linear` are the fractional Δw_s if each trace in turn were the late one.

    At the `pivot` offset, a small delay lifts the line without tilting it.
    """

    late: int
    gather: DelayedGather
    traces: Array
    fitted: Array
    linear: Array
    pivot: float


def delay_one_trace(offset: float, delay: float) -> LateTrace:
    """The gather and its fit, with the trace nearest to `offset` late by `delay` seconds."""
    require(abs(delay) <= 0.2, f"A delay of {delay:g} s leaves the record. Give 0.2 s at most.")
    offsets, late = LATE_TRACE_OFFSETS.values, LATE_TRACE_OFFSETS.nearest(offset)
    each_late = delay * np.eye(offsets.size)
    gather = _FAN.gather(offsets, each_late[late])
    weights = Spreads.regular(np.zeros(1), offsets).fit(gather.times).slowness_weights
    return LateTrace(
        late,
        gather,
        ricker(LATE_TRACE_TIME.values - (gather.times + gather.delays)[:, None], _FREQUENCY),
        _FAN.changes(offsets, each_late),
        weights * delay * UNIFORM_VELOCITY,
        float(np.sqrt(np.mean(offsets**2))),
    )
