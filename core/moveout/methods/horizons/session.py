"""A session's horizons: following, importing and correcting them."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from operator import attrgetter
from pathlib import Path

from moveout.base import Job, Panel, require
from moveout.earth import Horizon
from moveout.files import Columns, LineName, PathLike, TimeUnit
from moveout.methods.field_statics import field_statics, read_line_horizons
from moveout.methods.horizons.correcting import broken, drawn, seeded, tracked_between
from moveout.methods.horizons.draft import Point
from moveout.methods.horizons.jobs import (
    corrected_horizon,
    current_horizon,
    current_horizons,
    followed_horizons,
    imported_horizons,
    leg_jumps_of,
    mended_horizon,
    picks_with_horizons,
    spectrum_of,
)
from moveout.methods.horizons.leg_jumps import LegJump
from moveout.methods.part import result
from moveout.methods.stacking import StackingSession


class HorizonsSession(StackingSession):
    @property
    def horizons(self) -> tuple[Horizon, ...]:
        """The horizons as they were last picked or edited, from the top down. They can be set."""
        return self.work.horizons

    @horizons.setter
    def horizons(self, horizons: Iterable[Horizon]) -> None:
        self.work = replace(self.work, horizons=tuple(sorted(horizons, key=attrgetter("time"))))

    def add_horizons(
        self, times: Iterable[float] | None = None, cmp: int | None = None
    ) -> tuple[Horizon, ...]:
        """New horizons, now in `horizons`: the reflectors at these times on the stack, in seconds.

        Each is tracked along the stack, from `cmp` if that is given, and its stacking slowness is
        picked at every CMP. Picks are excluded where the reflector is lost, as at a fault. With no
        times, they are the stack's strong, continuous primaries that are not horizons already.

        >>> line.horizons = []
        >>> (top,) = line.add_horizons([0.4])
        >>> the_rest = line.add_horizons()
        """
        found = self.run(followed_horizons(self, times, cmp))
        self.horizons = (*self.horizons, *found)
        return found

    def update_horizons(self) -> None:
        """Pick the horizons that are out of date again, and keep them in place of the old ones.

        Results do not need this: they pick such horizons again for themselves.

        >>> line.set("processing", high_cut=60)
        >>> line.update_horizons()
        """
        self.horizons = self.run(current_horizons(self))

    def import_horizons(
        self,
        path: PathLike,
        time_unit: TimeUnit | None = None,
        *,
        columns: Columns = None,
        line: LineName = None,
    ) -> tuple[str, ...]:
        """Replace the horizons with those of a table, and return notes on what was assumed.

        If it has only times, the slowness is picked along them. They are then taken to be the
        stack's, unless the table states a datum. The arguments are those of `read_horizons`.

        >>> moveout.write_horizons("horizons.csv", line.horizons)
        >>> notes = line.import_horizons("horizons.csv")
        """
        self.survey.require_line()
        statics = field_statics(self.survey, self.work.processing.datum)
        read, notes = read_line_horizons(
            Path(path), statics, None, time_unit, columns=columns, line=line
        )
        self.horizons = self.run(imported_horizons(self, read))
        return notes

    def seed_horizon(self, name: str, cmp: float, time: float) -> None:
        """Track a horizon both ways from a further point on the stack, as far as its other seeds.

        Here and in every correction, times are the stack's, in seconds. The slowness is picked
        again only where the time has changed, and redrawn slownesses are kept.

        >>> line.seed_horizon("H1", 60, 0.4)
        """
        self._correct(name, seeded, (cmp, time))

    def draw_horizon(self, name: str, points: Iterable[Point]) -> None:
        """Lay a stretch of a horizon exactly through these points, each a CMP and a time.

        >>> line.draw_horizon("H1", [(30, 0.4), (35, 0.404), (40, 0.4)])
        """
        self._correct(name, drawn, tuple(map(tuple, points)))

    def track_horizon(self, name: str, start: Point, end: Point) -> None:
        """Track a stretch of a horizon again between two points, each a CMP and a time.

        >>> line.track_horizon("H1", (30, 0.4), (40, 0.4))
        """
        self._correct(name, tracked_between, tuple(start), tuple(end))

    def erase_horizon(self, name: str, first: float, last: float) -> None:
        """Take a horizon off the stack, and out of every result, from one CMP to another.

        >>> line.erase_horizon("H1", 10, 15)
        """
        horizon = self.run(current_horizon(self, name))
        erased = horizon.excluding(first, last)
        require(
            min(first, last) <= horizon.cmps[-1] and max(first, last) >= horizon.cmps[0],
            f"Horizon {name} has no CMP from {first:g} to {last:g}. Give some from "
            f"{horizon.cmps[0]} to {horizon.cmps[-1]}.",
        )
        self._put(erased)

    def break_horizon(self, name: str, cmp: float) -> None:
        """Break a horizon at a fault just after this CMP, or join it again if it is broken there.

        >>> line.break_horizon("H1", 50)
        """
        self._correct(name, broken, cmp)

    def mend_horizon(self, name: str, cmp: float | None = None) -> None:
        """Put a horizon back on one leg: at its jump nearest to `cmp`, or else at each of them.

        >>> for jump in line.leg_jumps()[:1]:
        ...     line.mend_horizon(jump.horizon, jump.cmp)
        """
        self._put(self.run(mended_horizon(self, name, cmp)))

    def _correct(self, name: str, correction: Callable[..., Horizon], *given: Hashable) -> None:
        self._put(self.run(corrected_horizon(self, name, correction, *given)))

    def _put(self, horizon: Horizon) -> None:
        self.horizons = [horizon if one.name == horizon.name else one for one in self.horizons]

    @result
    def leg_jumps(self) -> Job[tuple[LegJump, ...]]:
        """Where a horizon's time steps and no other's does: its `horizon`, `cmp` and `step` (s).

        >>> line.leg_jumps()
        """
        return leg_jumps_of(self, current_horizons(self))

    def pick_from_horizons(self, step: int | None = None) -> None:
        """Put the horizons' velocities into the picks, at picked CMPs and `step` CMPs apart.

        They replace the automatic picks near them, and never one made by hand. By default they
        are a twelfth of a cable apart.

        >>> line.pick_from_horizons(step=10)
        """
        self.picks = self.run(picks_with_horizons(self, step))

    @result
    def horizon_spectrum(self, name: str) -> Job[Panel]:
        """A horizon's velocity analysis: semblance `[cmp, slowness]`, with slowness in s/m.

        >>> line.horizon_spectrum("H1").plot()
        """
        return spectrum_of(self, name)
