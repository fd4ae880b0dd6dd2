"""Residual picks, as peaks that the tomography can fit."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from moveout.base import Array
from moveout.earth import smooth_medium
from moveout.methods.migration import residual_depths
from moveout.methods.residual_moveout.demigration import demigrated
from moveout.methods.residual_moveout.picks import ResidualMoveout
from moveout.methods.tomography import Candidates, hyperbolas, peaks_on_ground

_SHARES_OF_OFFSETS = np.array([0.35, 0.6, 0.85])
"""Where along its live offsets a pick's curve is sampled."""
_BY_HAND = 2.0
"""As a semblance, so that one such pick outweighs several automatic ones beside it."""


def residual_peaks(found: ResidualMoveout, indexes: Iterable[int], like: Candidates) -> Array:
    """The picks of these gathers, as rows for the table of `like`."""
    events = np.vstack([np.empty((0, 6)), *(_events(found, index) for index in indexes)])
    operator = found.gathers.plan.operator
    earth, layout = operator.earth, operator.layout
    medium = smooth_medium(earth, like.span, operator.z.last, layout.grain, layout.smoothing)
    table = np.zeros((len(events), like.table.shape[1]))
    table[:, :5], table[:, 5] = np.array(demigrated(medium, events[:, :5])).T, events[:, 5]
    table = table[np.isfinite(table[:, 0])]
    # These times are from the ground, and those of peaks are from the floating datum.
    on_ground = np.array(peaks_on_ground(replace(like, table=table.copy()), earth)).T
    table[:, :5] -= on_ground - table[:, :5]
    return table[np.isfinite(hyperbolas(table)).all(axis=0)]


def _events(found: ResidualMoveout, index: int) -> Array:
    """Points on a gather's picked curves: y, z, dip, half-offset, dz/dh and semblance."""
    gathers, plan, events = found.gathers, found.gathers.plan, []
    y, live = gathers.y[index], gathers.spectrum(index).live
    ground = plan.operator.earth.ground(y)
    for depth, residual, semblance in found.picks[index]:
        sample = plan.operator.z.nearest(depth)
        half_offsets = plan.offset_classes.values[live[:, sample]] / 2
        if half_offsets.size < 2:
            continue
        h = half_offsets[0] + _SHARES_OF_OFFSETS * np.ptp(half_offsets)
        depths = residual_depths(depth - ground, residual, h)
        slopes = ((1 + residual) ** 2 - 1) * h / depths
        weight = _BY_HAND if index in found.by_hand else semblance
        fields = y, ground + depths, gathers.dips[index, sample], h, slopes, weight
        events.append(np.column_stack(np.broadcast_arrays(*fields)))
    return np.vstack([np.empty((0, 6)), *events])
