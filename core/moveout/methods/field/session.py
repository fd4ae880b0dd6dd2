"""A session's velocity field: its sections, and what is wrong with it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, get_args

from moveout.base import Array, Job, Panel, job, one_of, refusal
from moveout.earth import Picks, constrained_picks
from moveout.methods.field.sections import (
    at_pick_times,
    average_section,
    below_datum,
    depth_section,
    from_floating_datum,
    residual_section,
    stretched_to_depth,
    surface_times,
    velocity_section,
    velocity_slice,
)
from moveout.methods.field.trouble import PowerLoss, Trouble, find_power_loss, find_troubles
from moveout.methods.field_statics import FieldStatics, field_statics
from moveout.methods.part import result
from moveout.methods.picking import stacking_picks
from moveout.methods.stacking import StackingSession

SliceKind = Literal["stacking", "interval", "constrained"]
SectionKind = Literal["stacking", "interval", "constrained", "average", "residual"]
SECTION_TITLES: dict[SectionKind, str] = {
    "stacking": "Stacking", "interval": "Interval, Dix", "constrained": "Interval, constrained",
    "average": "Average", "residual": "% from the trend",
}  # fmt: skip
STEPPED_KINDS = "interval", "constrained"
"""These are made of layers, which contours would only outline."""


class FieldSession(StackingSession):
    @result
    def velocity_section(
        self, interval: bool = False, *, kind: SectionKind | None = None, in_depth: bool = False
    ) -> Job[Panel]:
        """The stack's velocities `[cmp, time]` in m/s; or Dix's `interval` ones, NaN if imaginary.

        `kind` names those two, or else "constrained" Dix's interval velocity, the "average"
        velocity through those intervals, or the "residual": the fraction by which stacking
        velocity exceeds its smooth trend. Times are those of the picks, from the floating datum.
        `in_depth`, the section is `[cmp, depth]`, stretched by the constrained intervals.

        >>> line.velocity_section(interval=True).plot()
        >>> line.velocity_section(kind="average", in_depth=True).plot()
        """
        if interval and kind not in (None, "interval"):
            return refusal(f"Ask for the interval velocity or for the kind “{kind}”, not both.")
        section = _section(self, kind or ("interval" if interval else "stacking"))
        if in_depth:
            return job(stretched_to_depth, section, sample_depths(self), _statics(self))
        return job(from_floating_datum, section, _statics(self))

    @result
    def velocity_slice(
        self, time: float | Mapping[int, float], kind: SliceKind = "stacking"
    ) -> Job[Array]:
        """The velocity (m/s) of each of `survey.cmps` at one `time` (s), or along a horizon.

        A horizon is its times by CMP, which are interpolated between those that are given. Times
        and the `kind`, "stacking", "interval" or "constrained", are those of `velocity_section`.

        >>> velocities = line.velocity_slice(0.6)
        """
        if kind not in get_args(SliceKind):
            return job(one_of, get_args(SliceKind), kind, "kind of velocity slice")
        known = tuple(time.items()) if isinstance(time, Mapping) else ((0, time),)
        picks = _constrained(self) if kind == "constrained" else stacking_picks(self)
        times = job(surface_times, self.survey, known)
        return job(velocity_slice, self.survey, picks, times, kind != "stacking")

    @result
    def troubles(self) -> Job[tuple[Trouble, ...]]:
        """The doubtful picks, worst first, each with its `cmp`, `pick`, `severity` and `reasons`.

        A pick is listed if it disagrees with its neighbours, implies an implausible interval
        velocity, sits off its semblance peak or leaves its gather unflat.

        >>> worst = line.troubles()[:10]
        """
        work = self.work
        return job(find_troubles, self.survey, work.processing, work.scan, stacking_picks(self))

    @result
    def power_loss(self) -> Job[PowerLoss]:
        """The share of stack power that is lost at unpicked `cmps`, and the `best_cmp` to pick.

        >>> cmp = line.power_loss().best_cmp
        """
        work = self.work
        return job(find_power_loss, self.survey, work.processing, work.scan, stacking_picks(self))


def sample_depths(line: FieldSession) -> Job[Panel]:
    """The depth below the line's datum of each `[cmp, time]` of a velocity section."""
    return job(below_datum, job(depth_section, line.survey, _constrained(line)), _statics(line))


def on_section_axes(line: FieldSession, stack: Job[Panel], in_depth: bool) -> Job[Panel]:
    """A stack of the line, moved to the times or the depths of its velocity sections."""
    statics = _statics(line)
    moved = job(at_pick_times, stack, statics)
    return job(stretched_to_depth, moved, sample_depths(line), statics) if in_depth else moved


def _section(line: FieldSession, kind: SectionKind) -> Job[Panel]:
    survey, picks = line.survey, stacking_picks(line)
    match kind:
        case "stacking" | "interval":
            return job(velocity_section, survey, picks, kind == "interval")
        case "constrained":
            section = job(velocity_section, survey, _constrained(line), True)
            return job(_named, section, "Constrained interval velocity")
        case "average":
            return job(average_section, job(depth_section, survey, _constrained(line)))
        case "residual":
            return job(residual_section, survey, picks)
    return job(one_of, get_args(SectionKind), kind, "kind of velocity section")


def _constrained(line: FieldSession) -> Job[Picks]:
    return job(constrained_picks, stacking_picks(line), line.work.horizons)


def _statics(line: FieldSession) -> Job[FieldStatics]:
    return job(field_statics, line.survey, line.work.processing.datum)


def _named(section: Panel, name: str) -> Panel:
    return replace(section, name=name)
