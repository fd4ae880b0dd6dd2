"""Keeping picks and horizons on their events while a line's datum changes."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from moveout.earth import Datum, Horizon, HorizonsVersion, Picks, PicksVersion, TimeDatum, Version
from moveout.files import Survey
from moveout.methods.field_statics import FieldStatics, field_statics, move_horizon, move_picks

_RECORDED = TimeDatum()


@dataclass(frozen=True)
class DatumChange:
    """From the floating datum of the `old` statics to that of the `new`, by way of recorded times.

    Where only the flat datum changes, the stack moves, but not the gathers or their picks.
    """

    old: FieldStatics
    new: FieldStatics
    moves_gathers: bool

    @classmethod
    def between(cls, survey: Survey, before: Datum, after: Datum) -> Self:
        old, new = field_statics(survey, before), field_statics(survey, after)
        rows = np.arange(old.total.size)
        return cls(old, new, not np.allclose(old.to_floating(rows), new.to_floating(rows)))

    def picks(self, picks: Picks) -> Picks:
        recorded = move_picks(picks, self.old, self.old.floating, _RECORDED)
        return move_picks(recorded, self.new, _RECORDED, self.new.floating)

    def horizon(self, horizon: Horizon) -> Horizon:
        recorded = move_horizon(horizon, self.old, self.old.floating, _RECORDED)
        return move_horizon(recorded, self.new, _RECORDED, self.new.floating)

    def version(self, version: Version) -> Version:
        """A model in depth is left as it is, since it states its own datum."""
        if isinstance(version, PicksVersion):
            return replace(version, picks=self.picks(version.picks))
        if isinstance(version, HorizonsVersion):
            return replace(version, horizons=tuple(map(self.horizon, version.horizons)))
        return version
