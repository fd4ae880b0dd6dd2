"""A line's velocity models, hung from its datum and under its ground."""

from dataclasses import replace

import numpy as np

from moveout.base import LENGTH, Array, Noted, Panel, Sampling
from moveout.earth import (
    MODEL_DEPTHS,
    DepthsFromTime,
    EarthModel,
    Picks,
    depth_panel,
    model_from_picks,
)
from moveout.files import line_columns
from moveout.methods.field_statics import FieldStatics

_FASTEST_AIR = 400.0


def ground_elevation(statics: FieldStatics, y: Array) -> Array:
    """Where the rays of traces that are read `from_ground` start.

    Statics from the headers that come with no replacement velocity lead only to the flat datum.
    """
    return statics.ground(y) if statics.replacement_velocity else np.full(y.shape, statics.datum)


def under_ground(velocity: Panel, statics: FieldStatics) -> Noted[Panel]:
    """The model in depth below the line's datum, under the line's ground, if it has any.

    A model that states no datum is taken to hang from the line's. Air above the ground would slow
    the smoothed rays beneath it, so it gives way to the first rock below.
    """
    if statics and isinstance(velocity, DepthsFromTime):
        velocity = _from_floating(velocity, statics)
    datum, show = statics.depth_datum, statics.survey.unit.show
    notes: tuple[str, ...] = ()
    if not (statics and (statics.topography.is_stated or datum)):
        if velocity.datum and velocity.ground is None:
            notes = (
                f"The model's datum is at {show(velocity.datum, LENGTH)}, but no elevations are in "
                "use on this line, so the traces were taken to be recorded there.",
            )
        return Noted(velocity, notes)
    y = line_columns(statics.survey)
    elevation = ground_elevation(statics, y)
    own = datum if velocity.datum is None else velocity.datum
    if not (own or datum or elevation.any()):
        return Noted(velocity, notes)
    if not getattr(velocity, "earth", None):
        if velocity.datum is None and np.ptp(velocity.values):
            shown = show(datum, LENGTH)
            notes = (f"The model states no datum, so its depths were taken from {shown}.",)
        velocity = _without_air(velocity, own - ground_elevation(statics, velocity.across.values))
    earth = replace(EarthModel.from_panel(velocity), datum=own)
    earth = earth.standing(Sampling.of(y, "distances"), elevation, datum)
    bottom = max(velocity.down.values[-1] + datum - own, 2 * earth.ground(y).max(), 1)
    return Noted(earth.velocity(y, np.linspace(0, bottom, MODEL_DEPTHS)), notes)


def _without_air(velocity: Panel, ground: Array) -> Panel:
    values, z = velocity.values, velocity.down.values
    is_air = (values < _FASTEST_AIR) & (z < ground[:, None] + np.diff(z).min(initial=np.ptp(z)))
    rock = values[np.arange(len(values)), is_air.argmin(axis=1)]
    return replace(velocity, values=np.where(is_air, rock[:, None], values))


def dix_model(picks: Picks, statics: FieldStatics, smoothing: float = 0.0) -> Panel:
    """Dix's model in depth below the line's datum, from picks that count from the floating one."""
    survey = statics.survey
    model = model_from_picks(picks, survey.cmps, survey.positions, survey.time.last, smoothing)
    return _from_floating(model, statics) if statics else model


def _from_floating(model: Panel, statics: FieldStatics) -> Panel:
    survey = statics.survey
    y, z = model.across.values, model.down.values
    to_flat = statics.to_flat(np.interp(y, survey.positions, survey.cmps))
    floating = to_flat * (statics.replacement_velocity or model.values[:, 0]) / 2
    floating += statics.depth_datum - statics.datum
    depths = np.linspace(0, z[-1] + max(floating.max(), 0), z.size)
    columns = zip(floating, 1 / model.values, strict=True)
    slowness = np.array([np.interp(depths, z + top, column) for top, column in columns])
    return replace(depth_panel(1 / slowness, y, depths), datum=statics.depth_datum)
