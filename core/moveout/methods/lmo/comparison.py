"""Whether velocity varies between reflectors, from their foci at several p₀ (section 4)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Gather, Progress, Unit, part, silent
from moveout.earth import VelocityFunction
from moveout.methods.lmo.coordinates import STEEPEST_SINE, expected_foci, slope_velocity
from moveout.methods.lmo.foci import FocusReading, foci_of_picks, interpret_foci, stacking_function
from moveout.methods.lmo.image import planned_image
from moveout.methods.lmo.plan import LmoPlan, plan_lmo, round_p0
from moveout.methods.lmo.search import auto_foci
from moveout.methods.lmo.settings import Focus, LmoSettings

_SAME_REFLECTOR = 0.06
"""Foci belong to one reflector if their vertical times agree to this share."""
_STANDARD_ERRORS = 2
_SPREAD, _APERTURE = (0.65, 1.3), 0.4

FociByP0 = Mapping[float, Sequence[Focus]]


class IntervalChange(NamedTuple):
    """One interval, between two vertical times, as two Snell waves see it.

    `epsilon` is 1 − v₂²/v₁² (4.3), and its `uncertainty` is two standard errors.
    """

    top: float
    base: float
    p1: float
    p2: float
    velocity1: float
    velocity2: float
    epsilon: float
    uncertainty: float

    @property
    def is_significant(self) -> bool:
        return abs(self.epsilon) > self.uncertainty


@dataclass(frozen=True, eq=False)
class FociComparison:
    """How interval velocities change with p₀: `changes` has ε, and `verdict` sums it up.

    `expected` are the places of the `observed` foci if each interval had one velocity.
    They come from the foci of the `reference` p₀, and move along `courses[h | τ, p₀, reflector]`.
    """

    changes: tuple[IntervalChange, ...]
    reference: float
    observed: tuple[Focus, ...]
    expected: tuple[Focus, ...]
    courses: Array

    @property
    def verdict(self) -> str:
        if not self.changes:
            return "No reflector has foci at two values of p₀."
        spans: list[tuple[float, float]] = []
        for top, base in sorted(one[:2] for one in self.changes if one.is_significant):
            # Other pairs of p₀ give the same interval at slightly different times.
            if spans and (top + base) / 2 < spans[-1][1]:
                spans[-1] = spans[-1][0], max(spans[-1][1], base)
            else:
                spans.append((top, base))
        if spans:
            listed = ", ".join(f"{top:.2f}–{base:.2f} s" for top, base in spans)
            return f"ε exceeds its uncertainty, so velocity varies within {listed}."
        return "ε is within its uncertainty: one velocity explains each interval."


def compare_foci(foci: FociByP0, dip: float = 0.0) -> FociComparison:
    """ε of each interval for every pair of p₀, and the expected and observed foci of figure 4.1."""
    readings = {p0: [r for r in interpret_foci(foci[p0]) if r.is_sound] for p0 in sorted(foci)}
    changes = [
        change
        for low, high in combinations(readings.values(), 2)
        for change in _changes(_matched(low, high), dip)
    ]
    reference = max(readings, key=lambda p0: (len(readings[p0]), p0))
    function, cmp = stacking_function(foci[reference]), next((f.cmp for f in foci[reference]), 0)
    return FociComparison(
        tuple(sorted(changes, key=lambda one: (round(one.base, 1), one.p1, one.p2))),
        reference,
        tuple(focus for p0 in readings for focus in foci[p0]),
        tuple(
            one for p0 in readings if p0 != reference for one in foci_of_picks(function, cmp, p0)
        ),
        np.array(expected_foci(function, np.linspace(0, 1.15 * max(foci), 60))),
    )


def _matched(
    low: list[FocusReading], high: list[FocusReading]
) -> list[tuple[FocusReading, FocusReading]]:
    if not (low and high):
        return []
    gaps = np.abs(np.log(np.divide.outer([r.time for r in low], [r.time for r in high])))
    return [
        (low[one], high[other])
        for one, other in enumerate(gaps.argmin(axis=1))
        if gaps[:, other].argmin() == one and gaps[one, other] <= _SAME_REFLECTOR
    ]


def _changes(pairs: list[tuple[FocusReading, FocusReading]], dip: float) -> list[IntervalChange]:
    origin = FocusReading(Focus(0, 0, 0, 0), 0, 0, 0, 0, 0)
    changes = []
    for tops, bases in pairwise([(origin, origin), *pairs]):
        (v1, error1), (v2, error2) = (
            _interval(top.focus, base.focus) for top, base in zip(tops, bases, strict=True)
        )
        share, p1, p2 = (v2 / v1) ** 2, bases[0].focus.p0, bases[1].focus.p0
        uncertainty = _STANDARD_ERRORS * share * math.hypot(error1, error2)
        v1, v2 = v1 * math.cos(dip), v2 * math.cos(dip)
        changes.append(
            IntervalChange(tops[0].time, bases[0].time, p1, p2, v1, v2, 1 - share, uncertainty)
        )
    return changes


def _interval(top: Focus, base: Focus) -> tuple[float, float]:
    """The velocity between two foci, and the standard error of ln v²."""
    across, down = base.half_offset - top.half_offset, base.tau - top.tau
    velocity = float(slope_velocity(base.p0, across, down))
    of_slope = math.hypot(
        math.hypot(top.half_offset_error, base.half_offset_error) / across,
        math.hypot(top.tau_error, base.tau_error) / down,
    )
    return velocity, (1 - (base.p0 * velocity) ** 2) * of_slope


def with_narrow_angles(settings: LmoSettings) -> LmoSettings:
    """Settings for a comparison. Wide apertures share most of their rays, and so understate ε."""
    return replace(settings, limit_angles=True, aperture=min(settings.aperture, _APERTURE))


def neighbouring_p0(plan: LmoPlan, unit: Unit) -> tuple[float, ...]:
    """A p₀ below the plan's and, if a Snell wave can go down, one above it."""
    others = (round_p0(share * plan.p0, unit, 2) for share in _SPREAD)
    steepest = STEEPEST_SINE / plan.layers.velocities[0]
    return tuple(p0 for p0 in others if p0 <= steepest)


def foci_at_each(
    gather: Gather,
    cmp: int,
    function: VelocityFunction,
    reflections: VelocityFunction,
    settings: LmoSettings,
    values: Sequence[float],
    unit: Unit = Unit.METRE,
    progress: Progress = silent,
) -> dict[float, list[Focus]]:
    """Automatic foci of `reflections` at each p₀ in `values`, beside the user's in `settings`."""
    found, kept = {}, settings.foci_at(cmp)
    for k, p0 in enumerate(values):
        stage = part(progress, k / len(values), (k + 1) / len(values))
        image = planned_image(
            gather, plan_lmo(gather, function, replace(settings, p0=p0), unit), stage
        )
        found[image.plan.p0] = auto_foci(
            image, reflections, cmp=cmp, keep=kept.get(image.plan.p0, ())
        )
    return found
