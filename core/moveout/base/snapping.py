"""Moving a pointer's position to the peak that the user meant."""

import numpy as np
from scipy import ndimage

from moveout.base.arrays import refine_peak
from moveout.base.panel import Panel

_LESSER_PEAK = 0.6
"""A peak under this share of the highest value within reach is a ripple, not what was meant."""


def snap_to_peak(
    panel: Panel, across: float, down: float, reach_across: float, reach_down: float
) -> tuple[float, float]:
    """(across, down) of the nearest peak in reach; else of the ridge at `down`; else as given."""
    columns = np.flatnonzero(np.abs(panel.across.values - across) <= reach_across)
    rows = np.flatnonzero(np.abs(panel.down.values - down) <= reach_down)
    if not columns.size or min(reach_across, reach_down) <= 0:
        return across, down
    row = panel.down.nearest(down)
    rows = np.union1d(rows, [row])
    left, top = max(columns[0] - 1, 0), max(rows[0] - 1, 0)
    patch = panel.values[left : columns[-1] + 2, top : rows[-1] + 2]
    for size, searched in (
        ((3, 3), patch),
        ((3, 1), patch * (np.arange(patch.shape[1]) == row - top)),
    ):
        # The patch's rim only shows whether a value inside is a peak or a flank.
        is_peak = searched == ndimage.maximum_filter(searched, size, mode="constant", cval=np.inf)
        at, on = np.nonzero(is_peak & (searched > _LESSER_PEAK * searched.max()))
        if at.size:
            gaps = np.hypot(
                (panel.across.values[left + at] - across) / reach_across,
                (panel.down.values[top + on] - down) / reach_down,
            )
            column, sample = left + at[gaps.argmin()], top + on[gaps.argmin()]
            refined = panel.across.at(refine_peak(panel.values[:, sample], column))
            return float(refined), float(panel.down.values[sample])
    return across, down
