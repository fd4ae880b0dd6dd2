"""One late trace in a gather: Toldi's figure 4.1 and equation 4.3."""

from dataclasses import dataclass

import numpy as np

from moveout.base import Array, Sampling, require
from moveout.methods.inversion import Spreads
from moveout.synthetic.lines import ricker
from moveout.synthetic.uniform import VELOCITY, DelayedGather, Fan

OFFSETS = Sampling(200, 200, 8)
TIME = Sampling(0.6, 0.004, 161)
_FAN = Fan(OFFSETS.last, 1000)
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


def late_trace(offset: float, delay: float) -> LateTrace:
    """Delay the trace nearest to `offset`."""
    require(abs(delay) <= 0.2, f"A delay of {delay:g} s leaves the record. Give 0.2 s at most.")
    offsets, late = OFFSETS.values, OFFSETS.nearest(offset)
    each_late = delay * np.eye(offsets.size)
    gather = _FAN.gather(offsets, each_late[late])
    weights = Spreads.regular(np.zeros(1), offsets).fit(gather.times).slowness_weights
    return LateTrace(
        late,
        gather,
        ricker(TIME.values - (gather.times + gather.delays)[:, None], _FREQUENCY),
        _FAN.changes(offsets, each_late),
        weights * delay * VELOCITY,
        float(np.sqrt(np.mean(offsets**2))),
    )
