"""A session's base map."""

from dataclasses import replace
from typing import TYPE_CHECKING

from moveout.base import VELOCITY, Array, GridLine, Job, job, refusal
from moveout.base.plots import range_picture
from moveout.earth import Horizon, Picks, Well
from moveout.files import listed
from moveout.methods.base_map.footprint import Footprint, find_footprint
from moveout.methods.base_map.plots import BaseMap
from moveout.methods.conditioning import Processing, live_fold
from moveout.methods.field import FieldSession
from moveout.methods.part import result
from moveout.methods.picking import spaced_cmps

if TYPE_CHECKING:
    from moveout.session import Work


class BaseMapSession(FieldSession):
    @result
    def base_map(
        self, time: float | None = None, horizon: str | None = None, *, step: int | None = None
    ) -> Job[BaseMap]:
        """The survey from above: its fold, or the stacking velocity at a `time` or on a `horizon`.

        It marks the wells, the picked CMPs, and the rest of the analysis grid, whose CMPs are
        `step` apart. On a 3-D survey, a horizon's times are interpolated between the lines that
        have one of that name.

        >>> line.base_map().plot()
        >>> line.base_map(time=0.5).plot()
        """
        survey, work = self.survey, self.work
        footprint, record = job(find_footprint, survey), survey.time
        if time is not None and horizon:
            return refusal("A map shows a time (`time`) or a horizon (`horizon`). Give one.")
        if time is not None and not record.first <= time <= record.last:
            return refusal(f"Give a time from {record.first:g} to {record.last:g} s (`time`).")
        if time is not None:
            values = self.velocity_slice.job(time)
            plain = job(_velocity_map, footprint, values, f"at {time:g} s")
        elif horizon:
            plain = self._along_horizon(footprint, horizon)
        else:
            plain = job(fold_map, footprint, work.processing)
        locations = job(spaced_cmps, survey, work.processing, step)
        return job(_marked, plain, locations, work.picks, work.wells)

    def _along_horizon(self, footprint: Job[Footprint], name: str) -> Job[BaseMap]:
        followed = {line: one for line, one in _horizons(self.work) if one.name == name}
        if not followed:
            known = ", ".join(horizon_names(self.work))
            return refusal(
                f"There is no horizon {name}. The work has {known or 'none'} (`horizon`)."
            )
        times: dict[int, float] = {}
        for line, one in followed.items():
            cmps = line.cmps(one.cmps) if line else one.cmps
            times |= zip(cmps.tolist(), one.times.tolist(), strict=True)
        found = job(_velocity_map, footprint, self.velocity_slice.job(times), f"along {name}")
        if not self.survey.grid.is_area:
            return found
        return found.noting(
            f"{name} was followed only on {listed(map(str, followed))}. Elsewhere its times are "
            "interpolated between lines, and held beyond the outermost."
        )


def horizon_names(work: "Work") -> list[str]:
    """Those of a line's horizons, or of the horizons on any line of a 3-D survey."""
    return list(dict.fromkeys(one.name for _, one in _horizons(work)))


def _horizons(work: "Work") -> list[tuple[GridLine | None, Horizon]]:
    on_lines = [(kept.line, one) for kept in work.lines for one in kept.work.horizons]
    return [*((None, one) for one in work.horizons), *on_lines]


def fold_map(footprint: Footprint, processing: Processing) -> BaseMap:
    """The fold of the traces that are not killed, with nothing marked on it."""
    fold = live_fold(footprint.survey, processing)
    picture = range_picture(footprint.painted(fold, "Fold"))
    return BaseMap(footprint, fold, replace(picture, levels=(0, max(int(fold.max()), 1))))


def _velocity_map(footprint: Footprint, values: Array, where: str) -> BaseMap:
    panel = footprint.painted(values, f"Velocity {where}", VELOCITY)
    return BaseMap(footprint, values, range_picture(panel))


def _marked(plain: BaseMap, locations: list[int], picks: Picks, wells: tuple[Well, ...]) -> BaseMap:
    return replace(plain, locations=locations, picks=picks, wells=wells)
