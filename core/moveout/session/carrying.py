"""Work carried between readings of the same files: a 3-D survey, its lines, and another grid."""

from dataclasses import replace

import numpy as np

from moveout.base import Array, Noted, counted
from moveout.earth import Horizon, HorizonsVersion, Version
from moveout.files import Survey, describe_borrowed_picks
from moveout.methods.wells import moved_well
from moveout.session.lines import Field, entering, leaving, with_fields
from moveout.session.work import LineWork, Work


def carry_work(work: Work, old: Survey, new: Survey) -> Noted[Work]:
    """The work on `old`, for `new`: a line of it, its whole survey, or its files read otherwise.

    Picks and mutes stay with their traces, and lengths are rescaled if the unit differs.
    """
    notes: list[str] = []
    is_usable = not (old.problem or new.problem)
    is_moved = is_usable and not (old.cut == new.cut and _is_binned_alike(old, new))
    if is_moved and old.line and not (work.whole or new.line) and work.picks:
        notes.append(f"The picks are all on {old.line}, and are held across the survey.")
    if is_moved and old.line:
        work = _with_wells_moved(leaving(work, old), old, old.whole)
    if old.unit is not new.unit:
        work = work.scaled(new.unit.metres / old.unit.metres)
    is_3d = old.whole.grid.is_area or new.whole.grid.is_area
    if is_moved and is_3d and not _is_binned_alike(old.whole, new.whole):
        work = _Regridding(old.whole, new.whole, notes).work(work)
    if is_moved and new.line:
        notes += describe_borrowed_picks(work.picks, new)
        work = entering(work, new)
    if is_moved and new.whole.grid.is_area:
        work = _with_wells_moved(work, old.whole, new)
    return Noted(work, tuple(dict.fromkeys(notes)))


def _with_wells_moved(work: Work, old: Survey, new: Survey) -> Work:
    return replace(work, wells=tuple(moved_well(one, old, new) for one in work.wells))


def _is_binned_alike(old: Survey, new: Survey) -> bool:
    return old is new or all(
        np.array_equal(getattr(old.geometry, name), getattr(new.geometry, name))
        for name in ("cmps", "traces", "cmp_of")
    )


class _Regridding:
    """Takes what is set at each old bin to the new bin in the middle of that one's traces."""

    def __init__(self, old: Survey, new: Survey, notes: list[str]) -> None:
        self._old, self._new, self._notes = old, new, notes
        self._row_of = np.full(max(len(old.traces), len(new.traces)), -1)
        self._row_of[new.geometry.traces] = np.arange(new.geometry.traces.size)

    def work(self, work: Work) -> Work:
        if work.picks:
            self._notes.append("The bins have changed, and the picks have moved with their traces.")
        lines = {moved.line: moved for one in work.lines if (moved := self._line(one))}
        foci = tuple(one._replace(cmp=self._cmp(one.cmp)) for one in work.lmo.foci)
        work = with_fields(work, self._field)
        return replace(work, lmo=replace(work.lmo, foci=foci), lines=tuple(lines.values()))

    def _cmp(self, cmp: int) -> int:
        old, new = self._old, self._new
        rows = self._row_of[old.geometry.traces[old.members(old.nearest_cmp(cmp))]]
        if not (rows >= 0).any():  # The new reading leaves those traces out.
            return int(new.cmps[np.abs(new.grid.point(new.cmps) - old.grid.point(cmp)).argmin()])
        cmps = new.geometry.cmp_of[rows[rows >= 0]]
        points = new.grid.point(cmps)
        return int(cmps[np.abs(points - points.mean()).argmin()])

    def _field(self, field: Field) -> Field:
        moved = type(field)((self._cmp(cmp), value) for cmp, value in field.items())
        if lost := len(field) - len(moved):
            self._notes.append(
                f"The picks or mutes of {counted(lost, 'location')} were dropped, since another "
                "now lies in the same bin."
            )
        return moved

    def _line(self, kept: LineWork) -> LineWork | None:
        """A line's work, if its bins still make one line in the same order."""
        before = self._old.cmps_on(kept.line)
        after = np.array([self._cmp(cmp) for cmp in before.tolist()])
        if self._new.grid.is_area and after.size and (np.diff(after) > 0).all():
            for kind in ("inline", "crossline"):
                line = self._new.grid.line_through(after[0], kind)
                if np.array_equal(after, self._new.cmps_on(line)):
                    numbers = kept.line.numbers(before), line.numbers(after)
                    return LineWork(line, _renumbered(kept.work, *numbers))
        self._notes.append(
            f"The horizons and models of {kept.line} were dropped, since its traces no longer make "
            "a line. To keep them, go back to the old grid before saving."
        )
        return None


def _renumbered(work: Work, before: Array, after: Array) -> Work:
    def cmps(old: "Array | tuple[int, ...]") -> Array:
        return np.round(np.interp(old, before, after)).astype(int)

    def horizons(old: tuple[Horizon, ...]) -> tuple[Horizon, ...]:
        return tuple(
            replace(
                one, cmps=cmps(one.cmps), pinned=(*cmps(one.pinned),), faults=(*cmps(one.faults),)
            )
            for one in old
        )

    def version(one: Version) -> Version:
        return (
            replace(one, horizons=horizons(one.horizons))
            if isinstance(one, HorizonsVersion)
            else one
        )

    return replace(
        work, horizons=horizons(work.horizons), catalogue=work.catalogue.changed(version)
    )
