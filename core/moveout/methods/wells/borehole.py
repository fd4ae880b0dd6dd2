"""A well in the line's own terms: distance along it, depth below its datum, and its times."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from moveout.base import Array, Panel
from moveout.earth import MODEL_DEPTHS, Log, Top, Well, depth_panel
from moveout.methods.field_statics import FieldStatics
from moveout.methods.wells.standing import point_of

_AT_GROUND = 15.0
"""Check-shots whose time zero is within this many metres of the ground were shot from it."""


@dataclass(frozen=True, eq=False)
class Borehole:
    """A `well` under a line with these `statics`. Every depth is below the line's depth datum."""

    well: Well
    statics: FieldStatics

    @cached_property
    def y(self) -> float:
        """The distance along the line."""
        survey = self.statics.survey
        return float(np.interp(self.well.cmp, survey.cmps, survey.positions))

    @cached_property
    def ground(self) -> float:
        """The elevation of the ground."""
        survey = self.statics.survey
        place = point_of(self.well, survey) if survey.grid.is_area else self.y
        return float(self.statics.ground(place))

    @cached_property
    def reference(self) -> float:
        """The elevation of the well's depth 0. If unknown, it puts time zero at the ground."""
        shots = self.well.check_shots
        if self.well.reference is not None:
            return self.well.reference
        if shots and not shots.is_subsea and shots.values[0] == 0:
            return self._stated_time_zero + float(shots.depths[0])
        return self.ground

    @property
    def _stated_time_zero(self) -> float:
        return self.ground if self.well.time_zero is None else self.well.time_zero

    def _origin(self, data: Log | Top) -> float:
        return self.statics.depth_datum - (0 if data.is_subsea else self.reference)

    def own_depth(self, depth: float) -> float:
        """A depth as the well counts it, below its reference."""
        return depth - self.statics.depth_datum + self.reference

    @cached_property
    def check_shots(self) -> tuple[Array, Array]:
        """Depths and two-way times, of which the first is time zero. Both are empty for none."""
        if not (shots := self.well.check_shots):
            return np.empty(0), np.empty(0)
        depths, times = shots.depths + self._origin(shots), shots.values
        if times[0] == 0:
            return depths, times
        top = min(self.statics.depth_datum - self._stated_time_zero, depths[0] - 1e-3)
        return np.append(top, depths), np.append(0, times)

    @property
    def time_zero(self) -> float:
        """The elevation from which the check-shots count time."""
        depths = self.check_shots[0]
        return self.statics.depth_datum - depths[0] if depths.size else self._stated_time_zero

    @property
    def is_shot_from_ground(self) -> bool:
        """If so, its times hold the surface delay. Those from another datum have lost it."""
        return abs(self.time_zero - self.ground) <= _AT_GROUND

    @cached_property
    def sonic(self) -> tuple[Array, Array]:
        """Depths, and the two-way time from the first of them. Both are empty for no log."""
        if not (log := self.well.sonic):
            return np.empty(0), np.empty(0)
        depths, slowness = log.depths + self._origin(log), log.values
        return depths, np.append(0, np.cumsum(np.diff(depths) * (slowness[1:] + slowness[:-1])))

    @cached_property
    def tops(self) -> list[Top]:
        return [one._replace(depth=one.depth + self._origin(one)) for one in self.well.tops]

    def tied_tops(self, horizons: Iterable[str]) -> list[tuple[Top, str]]:
        """Each top that belongs to one of these horizons, with that horizon's name."""
        names = {name.casefold(): name for name in horizons}
        wanted = ((top, (top.horizon or top.name).casefold()) for top in self.tops)
        return [(top, names[name]) for top, name in wanted if name in names]

    @property
    def has_velocities(self) -> bool:
        return bool(self.well.check_shots or self.well.sonic)

    @property
    def bottom(self) -> float:
        """The greatest depth of any of its data."""
        depths = [*self.check_shots[0][-1:], *self.sonic[0][-1:], *(one.depth for one in self.tops)]
        return float(max(depths, default=self.statics.depth_datum - self.ground))

    def _clock(self, depths: Array) -> Array:
        """Two-way time from some level, by the check-shots or else the sonic, and on past them."""
        if self.well.check_shots:
            levels, times = self.check_shots
            ends = np.diff(times)[[0, -1]] / np.diff(levels)[[0, -1]]
            within = np.interp(depths, levels, times)
        else:
            assert self.well.sonic
            (levels, times), slowness = self.sonic, self.well.sonic.values
            ends, inside = 2 * slowness[[0, -1]], depths.clip(levels[0], levels[-1])
            above = np.searchsorted(levels, inside, "right") - 1
            mean = slowness[above] + np.interp(inside, levels, slowness)
            within = times[above] + (inside - levels[above]) * mean
        beyond = np.minimum(depths - levels[0], 0), np.maximum(depths - levels[-1], 0)
        return np.asarray(within + ends[0] * beyond[0] + ends[1] * beyond[1])

    @cached_property
    def floating_depth(self) -> float:
        """The depth from which gathers and picks count time."""
        statics = self.statics
        return statics.depth_datum - float(statics.floating_elevation(self.well.cmp))

    def times_at(self, depths: Array) -> Array:
        """Two-way vertical times from the floating datum, in a well that `has_velocities`."""
        ground, statics = self.statics.depth_datum - self.ground, self.statics
        to_floating = 2 * statics.from_elevation(np.array(self.ground))
        to_floating = to_floating - statics.to_flat(self.well.cmp)
        return np.asarray(self._clock(depths) - self._clock(np.array([ground])) + to_floating)

    def model(self) -> Panel:
        """The well's velocity all along the line, down to the end of the well and of the record."""
        survey = self.statics.survey
        last, deeper = self.times_at(self.bottom + np.arange(2.0))
        z = np.linspace(
            0, self.bottom + max(survey.time.last - last, 0) / (deeper - last), MODEL_DEPTHS
        )
        edges = np.append(z, z[-1] + z[1]) - z[1] / 2
        velocity = 2 * z[1] / np.diff(self._clock(edges))
        panel = depth_panel([velocity, velocity], [0, max(survey.positions[-1], 1)], z)
        return replace(panel, datum=self.statics.depth_datum or None)
