"""From time to depth, straight down through any model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from moveout.base import LENGTH, Array, Noted, Panel, Sampling
from moveout.earth import EarthModel, Horizon
from moveout.files import Doubt, round_depth_step
from moveout.methods.field_statics import FieldStatics
from moveout.methods.inversion import DepthHorizon

_DEPTHS = 1500
_NOTABLE_DIP = math.radians(10)
_DIP_CMPS = 21


@dataclass(frozen=True, eq=False)
class TimeDepth:
    """The `times[cmp, z]` on a line's stack, from its flat datum, of the depths `z` in an `earth`.

    The model was given down to the depth `known`.
    """

    earth: EarthModel
    statics: FieldStatics
    z: Array
    times: Array
    known: float

    @classmethod
    def of(cls, model: Panel, statics: FieldStatics) -> "TimeDepth":
        """The statics lead to the ground, and the model, with its surface delays, from there."""
        earth, survey = EarthModel.from_panel(model), statics.survey
        y = survey.positions
        ground, delays = earth.ground(y), earth.along(earth.delays, y)
        if y.size > 1:  # A stacked trace has the mean delay of its sources and receivers.
            delays = ndimage.uniform_filter1d(delays, round(survey.cable / survey.spacing) | 1)
        at_ground = 2 * (statics.from_elevation(earth.datum - ground) + delays)
        bottom = ground.max() + model.values.max() * max(survey.time.last - at_ground.min(), 0) / 2
        z = np.linspace(0, max(bottom, 1), _DEPTHS)
        slowness = 1 / earth.velocity(y, z).values
        steps = z[1] * (slowness[:, 1:] + slowness[:, :-1])
        times = np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1, dtype=float)
        times += (at_ground - [*map(np.interp, ground, [z] * y.size, times)])[:, None]
        return cls(earth, statics, z, times, float(model.down.values[-1]))

    def depths(self, columns: Array, times: Array) -> Array:
        """Those of one time in each of these columns, by index."""
        pairs = zip(columns, times, strict=True)
        return np.array([np.interp(time, self.times[column], self.z) for column, time in pairs])


def stretched(section: Panel, table: TimeDepth) -> Noted[Panel]:
    """A stack `[distance, depth]`, at a step that aliases nothing, and with no air."""
    survey, time = table.statics.survey, section.down.sampling
    y, columns = survey.positions, np.arange(survey.cmps.size)
    finest = time.step * table.z[1] / np.quantile(np.diff(table.times), 0.98)
    step = round_depth_step(finest, survey.unit)
    bottom = table.depths(columns, np.full(y.size, time.last)).max()
    z = Sampling(0, step, max(math.ceil(bottom / step), 1) + 1).values
    values = np.empty((y.size, z.size), np.float32)
    for k, (trace, times) in enumerate(zip(section.values, table.times, strict=True)):
        samples = (np.interp(z, table.z, times) - time.first) / time.step
        values[k] = ndimage.map_coordinates(trace, samples[None], order=5, mode="constant")
    values *= z >= table.earth.ground(y)[:, None] - step / 2
    panel = table.earth.section(values, y, z, section.name, section.quantity)
    notes = ["The stack is stretched vertically, and not migrated, so dipping beds are misplaced."]
    if bottom > 1.05 * table.known:
        known = survey.unit.show(table.known, LENGTH)
        notes.append(f"The model ends at {known}, and its last velocities were carried on below.")
    return Noted(replace(panel, datum=table.earth.datum or panel.datum), tuple(notes))


def converted(horizons: Sequence[Horizon], table: TimeDepth) -> Noted[tuple[DepthHorizon, ...]]:
    """Each horizon straight below its CMPs. It has no error bars."""
    statics, survey = table.statics, table.statics.survey
    y, found, notes = survey.positions, [], []
    for one in horizons:
        kept = ~one.excluded & np.isin(one.cmps, survey.cmps)
        if not kept.any():
            continue
        cmps = one.cmps[kept]
        columns = np.searchsorted(survey.cmps, cmps)
        depths = table.depths(columns, one.times[kept] + statics.to_flat(cmps))
        along, is_picked = np.interp(y, y[columns], depths), np.isin(survey.cmps, cmps)
        found.append(DepthHorizon(one.name, y, along, np.full(y.size, np.nan), is_picked))
        notes += _dip_doubts(found[-1], table)
    return Noted(tuple(found), tuple(notes))


def _dip_doubts(horizon: DepthHorizon, table: TimeDepth) -> list[str]:
    """A normal ray leans by the dip, so the bed lies updip of where its time is stretched to."""
    name, y, depth, _, is_picked = horizon
    if y.size < _DIP_CMPS:
        return []
    slopes = np.gradient(ndimage.uniform_filter1d(depth, _DIP_CMPS), y)
    dip = math.asin(min(np.quantile(np.abs(slopes[is_picked]), 0.95), 0.99))
    below = float(np.median((depth - table.earth.ground(y))[is_picked]))
    short = table.statics.survey.unit.show(below * (1 / math.cos(dip) - 1), LENGTH)
    text = (
        f"{name} dips by up to {math.degrees(dip):.0f}°, where a vertical conversion leaves it "
        f"about {short} too shallow. The iterated inversion migrates horizons."
    )
    return [Doubt(text)] * (dip > _NOTABLE_DIP)
