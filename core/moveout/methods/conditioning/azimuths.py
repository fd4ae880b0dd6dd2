"""Traces limited to a sector of azimuth, or sorted by it. Opposite directions count as one."""

import math

import numpy as np

from moveout.base import Array, Axis, Gather, MoveoutError, Panel, Quantity, require, time_axis
from moveout.files import Survey
from moveout.methods.conditioning.settings import Processing


def in_sector(survey: Survey, rows: Array, processing: Processing) -> Array:
    """True for those of these rows of the geometry whose azimuth the processing keeps."""
    if processing.azimuth is None:
        return np.ones(rows.size, bool)
    turns = (_azimuths(survey, rows) - processing.azimuth) % math.pi
    return np.asarray(np.minimum(turns, math.pi - turns) <= processing.azimuth_width / 2 + 1e-9)


def without_dead(gather: Gather) -> Gather:
    """Only the live traces, if it has any. Those outside a sector lie all among them."""
    kept = gather.live | ~gather.live.any()
    return Gather(gather.traces[kept], gather.time, gather.offsets[kept])


def by_azimuth(survey: Survey, cmp: int, processing: Processing, gather: Gather) -> Panel:
    """The live traces of a CMP's gather as `[azimuth, time]`. It has no offset bins."""
    azimuths = _azimuths(survey, survey.rows(cmp, *processing.rectangle))
    order = np.argsort(azimuths, kind="stable")
    order = order[gather.live[order] & (gather.offsets[order] != 0)]  # At 0 there is no azimuth.
    require(
        order.size,
        f"No trace at {survey.name_of(cmp)} is live. Widen the offsets, the azimuths or the mutes.",
    )
    across = Axis("Azimuth", Quantity.ANGLE, azimuths[order])
    return Panel(gather.traces[order], across, time_axis(gather.time), "Amplitude")


def _azimuths(survey: Survey, rows: Array) -> Array:
    """In radians clockwise from north, from 0 up to π."""
    degrees = survey.azimuths(rows)
    if degrees is None:
        raise MoveoutError(
            f"{survey.name} has no coordinates of sources and receivers, so its traces have no "
            "azimuths. Keep them all (`azimuth`), or give the geometry (`table`)."
        )
    return np.radians(degrees % 180)
