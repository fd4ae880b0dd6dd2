"""Which part of a reflector one shot lights, and how far its spread's ends spoil the amplitudes."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import Array, Gather, true_runs
from moveout.earth import RAY_ANGLE, RAY_TIME, Knot, TraveltimeTables, curve_depths
from moveout.methods.migration import MigrationOperator

_WIDEST_GAP = 2.5
"""In usual receiver steps. A wider gap cuts the spread in two."""


class Illumination(NamedTuple):
    """At each point: the rays' angle of incidence, and the lag of the spread's nearer end.

    That is how long after the reflection the point's diffraction arrives there. It is zero
    at the edge of the illuminated zone, and NaN outside.
    """

    angles: Array
    lags: Array


def illuminate(
    operator: MigrationOperator,
    tables: TraveltimeTables,
    gather: Gather,
    source: float,
    knots: tuple[Knot, ...],
    y: Array,
) -> Illumination:
    z = _extended_depths(knots, y)
    receivers = source + gather.offsets
    times = _look_up(tables, RAY_TIME, source, y, z) + _look_up(
        tables, RAY_TIME, receivers[:, None], y, z
    )
    times[~(times > 0) | (z <= 0)] = np.inf
    specular, arrivals = times.argmin(axis=1), times.min(axis=1)
    lags = np.full(y.size, np.nan)
    for ends in _stretches(receivers, _is_recorded(operator, gather, source, arrivals)):
        lit = slice(specular[ends].min(), specular[ends].max() + 1)
        lags[lit] = np.fmax(lags[lit], (times[ends, lit] - arrivals[ends, None]).min(axis=0))
    dips = np.arctan(np.gradient(z, y))
    return Illumination(np.abs(_look_up(tables, RAY_ANGLE, source, y, z) + dips), lags)


def aperture_error(lags: Array, period: float) -> Array:
    """The share of a peak that may come from the spread's end, and not from the specular point.

    It is the tail of Fresnel's integral, which dies away as the two wavelets part. At the zone's
    edge it is a half.
    """
    lag = np.maximum(lags / period, 1e-6)
    return np.minimum(np.exp(-2 * lag) / (2 * np.pi * np.sqrt(2 * lag)), 0.5)


def _extended_depths(knots: tuple[Knot, ...], y: Array) -> Array:
    """The curve, which goes on at its overall dip, as a reflector does beyond its picks."""
    first, last = knots[0], knots[-1]
    slope = (last.z - first.z) / (last.y - first.y) if knots[1:] else 0
    return curve_depths(knots, y) + slope * (y - np.clip(y, first.y, last.y))


def _look_up(
    tables: TraveltimeTables, field: int, station: Array | float, y: Array, z: Array
) -> Array:
    """A field for rays from surface positions to points; NaN where the tables do not reach."""
    axes = tables.stations, tables.layout.sides, tables.layout.depths
    places = np.broadcast_arrays(station, y - station, z)
    index = [(place - axis.first) / axis.step for place, axis in zip(places, axes, strict=True)]
    return ndimage.map_coordinates(tables.values[:, :, field], index, float, order=1, cval=np.nan)


def _is_recorded(
    operator: MigrationOperator, gather: Gather, source: float, arrivals: Array
) -> Array:
    """Whether each trace holds the whole reflection, clear of the mutes and the record's end."""
    first, last = gather.live_times.T
    if operator.settings.mute_direct:
        direct = np.abs(gather.offsets) * operator.earth.slowness_at_ground(source)
        first = np.maximum(first, direct + operator.settings.mute_length + operator.period / 2)
    return (first < arrivals - operator.period / 2) & (arrivals + operator.period / 2 < last)


def _stretches(receivers: Array, is_recorded: Array) -> list[Array]:
    """The first and last trace of each unbroken stretch of the spread."""
    traces = np.flatnonzero(is_recorded)
    if np.unique(receivers[traces]).size < 2:
        return []
    usual = np.median(np.diff(np.unique(receivers)))
    is_joined = np.diff(receivers[traces]) <= _WIDEST_GAP * usual
    return [traces[[first, last + 1]] for first, last in true_runs(is_joined)]
