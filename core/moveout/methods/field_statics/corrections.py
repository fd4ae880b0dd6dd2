"""Each trace's correction to the flat datum, and the part of it that waits for the stack."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from moveout.base import DELAY, LENGTH, VELOCITY, Array, Drawable, NeedsInput, Unit
from moveout.base.plots import Figure
from moveout.earth import Datum, TimeDatum
from moveout.files import Survey, group_numbers, remembered
from moveout.methods.field_statics.headers import HeaderStatics, header_statics
from moveout.methods.field_statics.plots import datum_figure
from moveout.methods.field_statics.topography import (
    Topography,
    carried,
    find_topography,
    profile_of,
)

_WATER_VELOCITY = 1500.0
_LONGEST_UPHOLE = 0.5
_SMOOTHING_CABLES, _SMOOTHING_CMPS = 1 / 8, 5.0
"""The Gaussian that makes the floating datum, in cables or, with no distances, in CMPs."""

Origin = Literal["", "elevation", "header", "both"]


@dataclass(frozen=True, eq=False)
class FieldStatics(Drawable):
    """The shifts (s) that are added to a line's times, by row of its geometry.

    `total` takes each trace to the flat datum, whose elevation is `datum` (m). `origin` says what
    it was made from; it is empty where nothing is applied, and then the ground is level at 0.
    A line of a 3-D survey shares the floating datum of the `whole`, so that picks serve both.
    """

    survey: Survey
    topography: Topography
    total: Array
    origin: Origin = ""
    datum: float = 0.0
    replacement_velocity: float = 0.0
    warnings: tuple[str, ...] = ()
    whole: "FieldStatics | None" = None

    def __bool__(self) -> bool:
        return bool(self.origin)

    def __repr__(self) -> str:
        return f"<FieldStatics: {self.describe() or 'none'}>"

    def _description(self, unit: Unit) -> Figure:
        return datum_figure(self, unit)

    @cached_property
    def _by_cmp(self) -> Array:
        """Each CMP's mean correction, smoothed along the line or over the area."""
        survey, grid = self.survey, self.survey.grid
        if not self:
            return np.zeros(survey.cmps.size)
        if self.whole:
            return self.whole.to_flat(survey.bin_of(survey.cmps))
        rows, columns = map(group_numbers, grid.numbers(survey.cmps))
        shape, widths = (rows.max() + 1, columns.max() + 1), np.full(2, _SMOOTHING_CMPS)
        if grid.is_to_scale:
            widths = np.clip(_SMOOTHING_CABLES * survey.cable / np.flip(grid.bin_size), 1, shape)
        members = np.searchsorted(survey.cmps, survey.geometry.cmp_of)
        laid = np.zeros((2, *shape))
        laid[:, rows, columns] = np.bincount(members, self.total), np.bincount(members)
        sums, fold = ndimage.gaussian_filter(laid, (0, *widths), mode="constant")[:, rows, columns]
        return np.asarray(sums / fold)

    def to_datum(self, flat: TimeDatum, cmps: Array) -> Array:
        """As `to_flat`, for a flat datum that may lie at another elevation than the line's own."""
        velocity = flat.replacement_velocity or self.replacement_velocity
        if velocity and self.topography.is_stated:
            return self.to_flat(cmps) + 2 * (flat.elevation - self.datum) / velocity
        return self.to_flat(cmps)

    def to_flat(self, cmps: ArrayLike) -> Array:
        """What is added to a time from the floating datum at these CMPs, to reach the flat one."""
        survey, wanted = self.survey, np.array(cmps)
        if not survey.grid.is_area:
            return np.asarray(np.interp(wanted, survey.cmps, self._by_cmp))
        is_empty = survey.cmps.take(np.searchsorted(survey.cmps, wanted), mode="clip") != wanted
        wanted[is_empty] = [survey.nearest_cmp(cmp) for cmp in wanted[is_empty]]
        return np.asarray(self._by_cmp[np.searchsorted(survey.cmps, wanted)])

    def to_floating(self, rows: Array, cmp: int | None = None) -> Array:
        """The shifts of these traces to the floating datum: that of `cmp`, or each to its own."""
        cmps = self.survey.geometry.cmp_of[rows] if cmp is None else cmp
        return np.asarray(self.total[rows] - self.to_flat(cmps))

    def to_ground(self, rows: Array) -> Array:
        """The shifts that put the sources and receivers of these traces on the ground."""
        ends = self.topography.source[rows], self.topography.receiver[rows]
        return np.asarray(self.total[rows] - sum(map(self.from_elevation, ends)))

    def from_elevation(self, elevations: Array) -> Array:
        """The shift of one end of a trace from these elevations to the flat datum."""
        if not (self.replacement_velocity and self.topography.is_stated):
            return np.zeros(np.shape(elevations))
        return (self.datum - elevations) / self.replacement_velocity

    @cached_property
    def profile(self) -> tuple[Array, Array]:
        """Rising distances along the line, or map points, and the ground's elevation at each."""
        if not (self and self.topography.is_stated):
            return np.zeros(1), np.full(1, self.datum)
        return self.topography.profile(self.survey.spacing if self.topography.ends else 1)

    def ground(self, y: ArrayLike) -> Array:
        """The elevation of the ground (m) at these distances along the line, or map points."""
        return carried(self.profile, np.ravel(y)).reshape(np.shape(y))

    @property
    def depth_datum(self) -> float:
        """The elevation that depths are measured from: the flat datum, or above it the hilltops."""
        highest, step = float(self.profile[1].max()), 5 * self.survey.unit.metres
        return self.datum if highest <= self.datum + 1e-6 else math.ceil(highest / step) * step

    def floating_elevation(self, cmps: ArrayLike) -> Array:
        """The elevation of the floating datum (m) at these CMPs."""
        return self.datum - self.to_flat(cmps) * self.replacement_velocity / 2

    @property
    def floating(self) -> TimeDatum:
        """What the times of gathers, picks and horizons are counted from."""
        return TimeDatum("floating", self.datum, self.replacement_velocity) if self else TimeDatum()

    @property
    def flat(self) -> TimeDatum:
        """What the times of the stack are counted from."""
        return self.floating._replace(kind="flat") if self else TimeDatum()

    def describe(self) -> str:
        """What is applied, in a phrase; empty if nothing is."""
        if not self:
            return ""
        show, ground = self.survey.unit.show, self.topography
        used = {
            "the headers' statics": self.origin != "elevation",
            f"{show(ground.relief, LENGTH)} of relief": self.origin != "header" and ground.relief,
            "source depths": self.origin != "header" and ground.source_depth.any(),
            "the cable's depth": self.origin != "header" and ground.is_at_sea,
            "uphole times": self.origin != "header" and _has_upholes(self.survey, ground).any(),
        }
        *others, last = [name for name, is_used in used.items() if is_used] or ["level ground"]
        text = f"field statics for {' and '.join(filter(None, [', '.join(others), last]))}"
        low, high = (
            show(end + 0.0, DELAY) for end in np.round([self.total.min(), self.total.max()], 3)
        )
        details = [f"{low} to {high}"]
        if ground.is_stated:
            details += [f"datum {show(self.datum, LENGTH)}"]
        if self.replacement_velocity:
            details += [f"replacement velocity {show(self.replacement_velocity, VELOCITY)}"]
        return f"{text} ({'; '.join(details)})"


def field_statics(survey: Survey, datum: Datum) -> FieldStatics:
    """The line's field statics for these settings."""
    return remembered(survey, _find, datum)


def uses_relief(survey: Survey, datum: Datum) -> bool:
    """Whether these statics come from elevations on land that the traces should still show."""
    ground = find_topography(survey, datum.elevation_scale)
    headers = header_statics(survey, ground, datum.elevation_scale)
    is_used = _origin(survey, datum, ground, headers) in ("elevation", "both")
    return is_used and ground.is_uneven and not headers.applied.any()


def _origin(survey: Survey, datum: Datum, ground: Topography, headers: HeaderStatics) -> Origin:
    """What the statics are made from. Whatever the headers say is applied, is not applied again."""
    match datum.field_statics:
        case "header" if not headers.is_stated:
            raise NeedsInput(
                f"{survey.name} has no source or receiver statics (bytes 99–102) that can be used. "
                "Leave the choice of field statics to the file (`field_statics=auto`).",
                "field_statics",
            )
        case "elevation" if not (ground.is_stated or ground.source_depth.any()):
            raise NeedsInput(
                " ".join(ground.warnings)
                or f"{survey.name} has no elevations or source depths (bytes 41–52). Give them in "
                "a geometry table (`table`), or leave the choice of field statics to the file "
                "(`field_statics=auto`).",
                "field_statics",
            )
        case "header" | "elevation":
            return datum.field_statics
        case "auto" if headers.is_stated:
            return "both" if headers.leaves_relief else "header"
        case "auto" if ground.is_stated and not headers.applied.any():
            return "elevation"
    return ""


def _find(survey: Survey, datum: Datum) -> FieldStatics:
    ground = find_topography(survey, datum.elevation_scale)
    headers = header_statics(survey, ground, datum.elevation_scale)
    origin = _origin(survey, datum, ground, headers)
    nothing = FieldStatics(survey, ground, np.broadcast_to(0.0, ground.source.shape))
    warnings = (*ground.warnings, *headers.warnings)
    if not origin:
        return replace(nothing, warnings=warnings * bool(datum) + _unused(datum, nothing, headers))

    own_datum = headers.datum if headers.datum is not None else _round_mean(survey, ground)
    elevation = own_datum if datum.elevation is None else datum.elevation
    velocity = datum.replacement_velocity or headers.replacement_velocity
    velocity = velocity or _WATER_VELOCITY * ground.is_at_sea
    rise = elevation - own_datum
    if not velocity and (rise or (origin != "header" and ground.is_uneven)):
        raise NeedsInput(
            f"The field statics of {survey.name} need a replacement velocity. Give one "
            "(`replacement_velocity`).",
            "replacement_velocity",
        )
    slowness = 1 / velocity if velocity else 0.0
    total = 2 * rise * slowness - headers.applied
    if origin != "header":
        total = total + _elevation_statics(survey, ground, own_datum, slowness)
    if origin != "elevation":
        total = total + headers.stated
    found = FieldStatics(survey, ground, total, origin, elevation, velocity, warnings)
    _require_in_record(found)
    if survey.line:
        return replace(
            found, whole=field_statics(survey.whole, replace(datum, elevation=elevation))
        )
    return found


def _round_mean(survey: Survey, ground: Topography) -> float:
    """The ground's mean elevation, to five units where the relief is much more than that."""
    step = 5 * survey.unit.metres
    return round(ground.mean / step) * step if ground.relief > 2 * step else ground.mean


def _elevation_statics(survey: Survey, ground: Topography, datum: float, slowness: float) -> Array:
    """A receiver's correction is that of a shot in a hole beneath it, less the uphole time."""
    depth, uphole = ground.cable_depth, survey.surface.receiver_uphole
    timed = _has_upholes(survey, ground)
    if timed.any():
        depth = _at_receivers(survey, ground, ground.source_depth, timed)
        beside = _at_receivers(survey, ground, survey.surface.source_uphole, timed)
        uphole = np.where((uphole > 0) & (uphole < _LONGEST_UPHOLE), uphole, beside)
    heights = ground.source - ground.source_depth + ground.receiver - depth - 2 * datum
    return np.asarray(-heights * slowness - uphole * timed.any())


def _has_upholes(survey: Survey, ground: Topography) -> Array:
    """True for the traces whose source has both a depth and an uphole time."""
    uphole = survey.surface.source_uphole
    is_timed = (ground.source_depth > 0) & (uphole > 0) & (uphole < _LONGEST_UPHOLE)
    return np.asarray(is_timed & (not ground.is_at_sea))


def _at_receivers(survey: Survey, ground: Topography, values: Array, known: Array) -> Array:
    """Values that are `known` at some traces' sources, carried to the receivers."""
    if ground.ends is None:
        return np.full(values.shape, np.median(values[known]))
    sources, receivers = ground.ends
    return carried(profile_of(sources[known], values[known], survey.spacing), receivers)


def _require_in_record(statics: FieldStatics) -> None:
    survey, largest = statics.survey, float(np.abs(statics.total).max())
    if largest > survey.time.last - survey.time.first:
        raise NeedsInput(
            f"Field statics of up to {largest:.3g} s would move traces out of the record of "
            f"{survey.name}. The ground is at about "
            f"{survey.unit.show(statics.topography.mean, LENGTH)}: check the datum "
            "(`Datum.elevation`) and the replacement velocity (`replacement_velocity`), or apply "
            "none (`field_statics=none`).",
            "field_statics",
        )


def _unused(datum: Datum, statics: FieldStatics, headers: HeaderStatics) -> tuple[str, ...]:
    """What the file says of the ground, or the user of the datum, that nothing is made of."""
    ground, show = statics.topography, statics.survey.unit.show
    if not datum:
        unused = [f"{show(ground.relief, LENGTH)} of relief"] * bool(ground.relief)
        unused += ["statics in its headers"] * bool((headers.stated - headers.applied).any())
        if not unused or (headers.applied.any() and not headers.is_stated):
            return ()
        return (
            f"The line has {' and '.join(unused)}, but no field statics are applied, so times are "
            "as recorded. To correct for that, choose a datum (`field_statics=auto`).",
        )
    if headers.applied.any() and ground.is_stated:
        return (
            "The headers say that statics were applied already (bytes 103–104), and not to which "
            "datum. No more were applied, and depths are below that datum. To add what the "
            "elevations call for beyond them, choose those (`field_statics=elevation`).",
        )
    if ground.source_depth.any() and not (ground.warnings or headers.applied.any()):
        return (
            f"The sources are up to {show(ground.source_depth.max(), LENGTH)} deep, but the file "
            "has no elevations, so no field statics were applied. To correct for the depths "
            "alone, choose elevation statics (`field_statics=elevation`).",
        )
    if (datum.elevation is not None or datum.replacement_velocity) and not ground.warnings:
        return (
            "The file has no elevations or statics, so the datum and the replacement velocity "
            "were not used. Give the elevations in a geometry table (`table`).",
        )
    return ()
