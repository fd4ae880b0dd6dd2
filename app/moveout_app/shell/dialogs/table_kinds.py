"""The kinds of table that the window imports: how each is read, and what its preview says."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from moveout.base import Quantity, Unit, count_places, counted, describe_places
from moveout.base.plots import Curve, Plot, PlotAxis, Points, colours, joined
from moveout.earth import STATIC_KINDS, Horizon, Picks, horizon_slowness_plot
from moveout.files import (
    HORIZON_HEADINGS,
    STATICS_HEADINGS,
    VELOCITY_COLUMNS,
    Names,
    Survey,
    TimeUnit,
    listed,
    read_statics,
)
from moveout.methods.conditioning import MUTE_HEADINGS, Processing, read_mutes
from moveout.methods.field_statics import field_statics, read_line_horizons, read_line_picks


class Request(NamedTuple):
    """A file, the line and the `cmp` in view, and what the user has said about the file."""

    path: Path
    survey: Survey
    processing: Processing
    cmp: int
    unit: Unit
    time_unit: TimeUnit | None
    columns: tuple[str, ...] | None
    line: str | None

    @property
    def choices(self) -> dict[str, Any]:
        """The keywords that every reader takes."""
        return {"time_unit": self.time_unit, "columns": self.columns, "line": self.line}


class Reading(NamedTuple):
    """What a file holds. `columns` are the names that its columns were read by, if known."""

    value: Any
    summary: str
    notes: Sequence[str]
    plot: Plot | None = None
    columns: Sequence[str] = ()


class TableKind(NamedTuple):
    """If it `takes_unit`, the user may say that it is in another unit of length than the line."""

    title: str
    names: Names
    read: Callable[[Request], Reading]
    takes_unit: bool = True


def _read_picks(request: Request) -> Reading:
    path, cmps = request.path, request.survey.cmps
    statics = field_statics(request.survey, request.processing.datum)
    found = read_line_picks(path, statics, request.unit, **request.choices)
    if any("`cmp`" in note for note in found.notes):  # The file names no CMP.
        found = read_line_picks(path, statics, request.unit, cmp=request.cmp, **request.choices)
    picks, notes = found.picks, list(found.notes)
    outside = sum(not cmps[0] <= cmp <= cmps[-1] for cmp in picks)
    if outside and not picks.is_on_area:
        notes.append(f"{counted(outside, 'CMP')} outside this line's {cmps[0]} to {cmps[-1]}.")
    places = f"{count_places(picks)}, from {min(picks)} to {max(picks)}"
    if picks.is_on_area:
        places = describe_places(picks)
    count = counted(sum(map(len, picks.values())), "pick")
    summary = f"Read as {found.format}: {count} at {places}."
    return Reading(picks, summary, notes, _functions_plot(picks), found.columns)


def _functions_plot(picks: Picks) -> Plot:
    times, velocities, _ = zip(*(pick for one in picks.values() for pick in one), strict=True)
    across = PlotAxis("Velocity", Quantity.VELOCITY, (0.9 * min(velocities), 1.1 * max(velocities)))
    down = PlotAxis("Time", Quantity.TIME, (0, 1.05 * max(times) or 1))
    functions = joined((one.velocities, one.times) for one in picks.values())
    lone = joined((one.velocities, one.times) for one in picks.values() if len(one) == 1)
    return Plot(across, down, [Curve(*functions, colours.PICK), Points(*lone, colours.PICK)])


def _read_horizons(request: Request) -> Reading:
    statics = field_statics(request.survey, request.processing.datum)
    horizons, notes = read_line_horizons(request.path, statics, request.unit, **request.choices)
    each = (f"{one.name} at {one.time:.3f} s ({counted(one.cmps.size, 'CMP')})" for one in horizons)
    if picked := [one for one in horizons if isinstance(one, Horizon)]:
        low, high = (end(end(one.slowness) for one in picked) for end in (min, max))
        down = PlotAxis("Stacking slowness", Quantity.SLOWNESS, (0.9 * low, 1.1 * high))
        plot = replace(horizon_slowness_plot(picked), down=down)
    else:
        down = PlotAxis("Time", Quantity.TIME, (0, 1.1 * max(one.times.max() for one in horizons)))
        times = joined((one.cmps, one.times) for one in horizons)
        plot = Plot(PlotAxis("CMP"), down, [Curve(*times, colours.PICK)])
    return Reading(horizons, f"Read {listed(each)}.", notes, plot)


def _read_mutes(request: Request) -> Reading:
    read, notes = read_mutes(
        request.path, request.processing, request.unit, survey=request.survey, **request.choices
    )
    top, bottom = read.top_mute, read.bottom_mute
    summary = f"Read top mutes at {count_places(top)}, and bottom mutes at {len(bottom)}."
    return Reading((top, bottom), summary, notes)


def _read_statics(request: Request) -> Reading:
    statics, notes = read_statics(request.path, request.survey, **request.choices)
    shots, receivers = map(counted, map(len, (statics.shots, statics.receivers)), STATIC_KINDS)
    return Reading(statics, f"Read the statics of {shots} and {receivers}.", notes)


PICKS_TABLE = TableKind("Velocities", VELOCITY_COLUMNS, _read_picks)
HORIZONS_TABLE = TableKind("Horizons", HORIZON_HEADINGS, _read_horizons)
MUTES_TABLE = TableKind("Mutes", MUTE_HEADINGS, _read_mutes)
STATICS_TABLE = TableKind("Statics", STATICS_HEADINGS, _read_statics, takes_unit=False)
