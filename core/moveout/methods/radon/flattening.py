"""Normal moveout that can be taken back sample for sample."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from moveout.base import Array, Gather, Sampling, remove_delays
from moveout.earth import MoveoutLaw, moveout_time
from moveout.methods.dip_filter import between_mutes

_LONGEST_STRETCH = 2.5
"""A wavelet that is drawn out further no longer stays on one parabola."""


@dataclass(frozen=True, eq=False)
class Flattening:
    """The recorded time `arrivals[trace, sample]` of each sample of a flattened gather.

    A sample is `usable` unless it is muted, overstretched, or repeats an earlier one. Unlike `nmo`,
    this interpolates by sinc, since a dulled multiple would not cancel the recorded one.
    """

    time: Sampling
    arrivals: Array
    usable: Array

    @classmethod
    def of(cls, gather: Gather, law: MoveoutLaw | None) -> Self:
        """Without a `law`, the gather is flat already."""
        time, times, offsets = gather.time, gather.time.values, gather.offsets[:, None]
        if law is None:
            arrivals = np.tile(times, offsets.shape)
        else:
            eta = law.eta if law.eta.any() else None
            arrivals = moveout_time(times.clip(0), offsets, 1 / law.velocities, eta)
        steps = np.diff(arrivals, axis=1, append=np.inf)
        is_compact = steps * _LONGEST_STRETCH > time.step
        is_new = arrivals >= np.maximum.accumulate(np.where(is_compact, arrivals, -np.inf), axis=1)
        is_live = between_mutes(gather.traces)
        first = times[is_live.argmax(axis=1), None]
        last = first + time.step * (is_live.sum(axis=1, keepdims=True) - 1)
        return cls(time, arrivals, is_compact & is_new & (arrivals >= first) & (arrivals <= last))

    def apply(self, traces: Array) -> Array:
        """The flattened traces, zero where they are not usable."""
        delays = self.arrivals - self.time.values
        return np.asarray(remove_delays(traces, self.time, delays) * self.usable)

    def undo(self, flat: Array) -> Array:
        """The traces at their recorded times, and zero where no usable sample came from."""
        times, before_record = self.time.values, self.time.first - 2 * self.time.step
        sources = np.full(flat.shape, before_record)
        for row, usable in enumerate(self.usable):
            if usable.any():
                arrivals = self.arrivals[row, usable]
                sources[row] = np.interp(times, arrivals, times[usable], *[before_record] * 2)
        return remove_delays(flat * self.usable, self.time, sources - times)
