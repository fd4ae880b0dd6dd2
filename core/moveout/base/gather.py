"""Traces that share a time axis."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike

from moveout.base.arrays import Array, frozen
from moveout.base.drawable import Drawable
from moveout.base.errors import require
from moveout.base.panel import Axis, Panel, time_axis
from moveout.base.sampling import Sampling
from moveout.base.units import Quantity, Unit

if TYPE_CHECKING:
    from moveout.base.plots import Plot


@dataclass(frozen=True, eq=False)
class Gather(Drawable):
    """`traces[trace, sample]` on a `time` axis (s), at signed `offsets` (m), even or not.

    `mute[trace]` holds the first and last time that count toward the fold.

    >>> near = moveout.Gather(gather.traces[:3], gather.time, gather.offsets[:3])
    """

    traces: Array
    time: Sampling
    offsets: Array
    mute: Array | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "traces", frozen(self.traces, np.float32))
        object.__setattr__(self, "offsets", frozen(self.offsets))
        require(
            self.traces.shape == (self.offsets.size, self.time.count),
            f"A gather of {self.offsets.size} offsets and {self.time.count} samples cannot hold "
            f"traces of shape {self.traces.shape}; give traces[trace, sample].",
        )
        require(np.isfinite(self.offsets).all(), "A gather's offsets must be finite.")
        require(
            self.offsets.ndim == 1
            and (self.mute is None or np.shape(self.mute) == (self.offsets.size, 2)),
            "A gather takes one offset for each trace, and as its mute a first and a last time.",
        )

    def __repr__(self) -> str:
        return f"<Gather: {self._panel.across} × {self._panel.down}>"

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        return np.array(self.traces, dtype, copy=copy)

    def to_xarray(self) -> Any:
        """The traces as an `xarray.DataArray` by `offset` (m) and `time` (s).

        It needs the extra `moveout[xarray]`.
        """
        return self._panel.to_xarray()

    @property
    def _panel(self) -> Panel:
        offsets = Axis("Offset", Quantity.LENGTH, self.offsets)
        return Panel(self.traces, offsets, time_axis(self.time), "Amplitude")

    def _description(self, unit: Unit) -> "Plot":
        return self._panel._description(unit)

    @cached_property
    def peaks(self) -> Array:
        """Each trace's largest magnitude, or NaN if it holds one."""
        return np.maximum(self.traces.max(axis=1), -self.traces.min(axis=1))

    def finite_peak(self) -> float:
        """The largest magnitude of all, for work that a NaN or an infinity would spoil."""
        peak = float(self.peaks.max(initial=0))
        require(np.isfinite(peak), "The gather holds NaN or infinity; zero them first.")
        return peak

    @property
    def live(self) -> Array:
        """True for each trace that is not dead."""
        return self.peaks != 0

    @property
    def live_times(self) -> Array:
        """Each trace's first and last live time. On a dead trace the first is the later."""
        record = self.time.first, self.time.last
        times = np.tile(record, (self.offsets.size, 1)).astype(float)
        if self.mute is not None:
            times[:, 0] = np.maximum(self.mute[:, 0], record[0])
            times[:, 1] = np.minimum(self.mute[:, 1], record[1])
        times[~self.live] = record[1] + self.time.step, record[0]
        return times
