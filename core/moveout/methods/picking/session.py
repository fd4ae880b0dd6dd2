"""A session's stacking velocities."""

from collections.abc import Iterable
from dataclasses import replace

from moveout.base import Job, Noted, Panel, job, ready, require
from moveout.base.plots import PlotLayer
from moveout.earth import Picks, VelocityFunction, nmo, picks_named
from moveout.files import on_survey
from moveout.methods.conditioning import by_azimuth, prepare
from moveout.methods.datum import DatumSession
from moveout.methods.part import result
from moveout.methods.picking.automatic import (
    DEFAULT_CORRIDOR,
    find_picks,
    merge_automatic,
    pick_alone,
)
from moveout.methods.picking.guide import Guide, guide_layers
from moveout.methods.semblance import picked_velocities


class PickingSession(DatumSession, guide=Guide):
    @property
    def picks(self) -> Picks:
        """The stacking velocities by CMP, in m/s. They can be set.

        >>> line.picks = {40: [(0.4, 2000), (0.7, 2100)]}
        """
        return self.work.picks

    @picks.setter
    def picks(self, picks: Picks) -> None:
        self.work = replace(self.work, picks=on_survey(Picks(picks), self.survey))

    @result
    def azimuth_gather(self, cmp: int | None = None) -> Job[Panel]:
        """A CMP's traces `[azimuth, time]` after normal moveout, from north round to south.

        If the velocity changes with azimuth, a reflection is a wave: early in the fast direction.
        It is plainest with the near offsets left out.

        >>> azimuths = line.azimuth_gather(cmp=40).across.values
        """
        cmp = self._cmp(cmp)
        processing = replace(self.work.processing, offset_bin=0.0)
        gather = job(prepare, self.survey, cmp, processing)
        flat = job(nmo, gather, picked_velocities(self, cmp), processing.stretch)
        return job(by_azimuth, self.survey, cmp, processing, flat)

    def guide_by(self, field: str | Picks | None) -> None:
        """Make a velocity field the guide, which the spectrum shows and automatic picks follow.

        It is a name in the catalogue, "picks" for the line's own, or picks. None drops the guide.

        >>> line.guide_by({40: [(0.4, 2000), (0.7, 2100)]})
        """
        self.set("guide", picks=Picks() if field is None else picks_named(self.work, field))

    def auto_pick(
        self,
        cmps: Iterable[int] | None = None,
        guide: Picks | None = None,
        corridor: float = DEFAULT_CORRIDOR,
    ) -> Picks:
        """`picks`, after picking `cmps` automatically: by default up to 40 along a line.

        On a 3-D survey the default is a grid of up to about 160 bins.

        Picks made by hand stay, and steer the rest. With a `guide`, the new picks lie within the
        fraction `corridor` of it. By default the line's own guide is used, if it has one, in its
        own corridor. A CMP with no clear reflection gets none.

        >>> line.auto_pick().plot()
        """
        found = self.run(automatic_picks(self, cmps, guide, corridor).part("value"))
        self.picks = merge_automatic(self.picks, found, self.work.scan.window)
        return self.picks


def automatic_picks(
    line: PickingSession,
    cmps: Iterable[int] | None = None,
    guide: Picks | None = None,
    corridor: float = DEFAULT_CORRIDOR,
) -> Job[Noted[Picks]]:
    """What `auto_pick` finds, with its notes, before it is merged with the picks."""
    work, chosen = line.work, None if cmps is None else tuple(cmps)
    given = line.survey, work.processing, work.scan, work.picks
    if guide is None and (own := work.guide):
        guided = job(find_picks, *given, chosen, own.picks, own.corridor)
        return guided.noting(f"Automatic picks were kept within {own.corridor:.0%} of the guide.")
    return job(find_picks, *given, chosen, guide and Picks(guide), corridor)


def guide_overlay(line: PickingSession, cmp: int) -> Job[tuple[PlotLayer, ...]]:
    """The guide at a CMP, as layers for its spectrum."""
    guide = line.work.guide
    return job(guide_layers, guide.picks.interpolated(cmp), guide.corridor, line.survey.time)


def stacking_picks(line: PickingSession) -> Job[Picks]:
    """The velocities that everything is stacked with: the picks, or automatic ones until any."""
    if line.picks:
        return ready(line.picks)
    found = job(
        _usable, automatic_picks(line).part("value"), line.work.scan.window, line.survey.name
    )
    return found.noting("There are no picks (`picks`), so automatic velocities were used.")


def reflections(line: PickingSession, cmp: int) -> Job[VelocityFunction]:
    """A CMP's picks, and automatic ones for its other reflections. There may be none."""
    work, own = line.work, Picks({cmp: line.picks.own(cmp)})
    return job(pick_alone, line.survey, work.processing, work.scan, own, cmp)


def _usable(found: Picks, window: float, name: str) -> Picks:
    picks = merge_automatic(Picks(), found, window)
    require(
        picks,
        f"{name}: no reflection is clear enough to pick automatically. Change the "
        "processing or the velocity range, or pick one CMP by hand.",
    )
    return picks
