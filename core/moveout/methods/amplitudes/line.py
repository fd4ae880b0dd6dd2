"""From a line to the layers under its reflectors, in one call."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from moveout.base import Panel, Progress, Quantity, part, require, silent
from moveout.earth import Knot
from moveout.files import Survey
from moveout.methods.amplitudes.estimates import (
    WATER_DENSITY,
    Analysis,
    estimate_layers,
    known_wavelet,
    top_down,
)
from moveout.methods.amplitudes.following import first_strong_depth
from moveout.methods.amplitudes.measuring import (
    Record,
    invert_record,
    measure_reflector,
    pick_reflector,
    plan_amplitudes,
    pooled_shots,
)
from moveout.methods.amplitudes.settings import AmplitudeSettings
from moveout.methods.amplitudes.wavelet import Wavelet
from moveout.methods.conditioning import Processing
from moveout.methods.migration import ImagingSettings, MigrationPlan


def invert_amplitudes(
    survey: Survey,
    velocity: Panel,
    settings: AmplitudeSettings | None = None,
    processing: Processing | None = None,
    *,
    depths: Sequence[float] = (),
    shot_at: float | None = None,
    imaging: ImagingSettings | None = None,
    progress: Progress = silent,
) -> Analysis:
    """The velocity and density under reflectors, from how their strength changes with angle.

    The reflectors are those found near `depths`, or else those of `settings`, or else the first
    strong one. The shot is that nearest the distance `shot_at`, or else the one that lights them.
    """
    settings = settings or AmplitudeSettings()
    plan = plan_amplitudes(
        survey, velocity, imaging or ImagingSettings(), processing or Processing()
    )
    reflectors = () if len(depths) else settings.reflectors
    shot = choose_shot(plan, shot_at, reflectors)
    if not reflectors:
        record = invert_record(plan, shot, not settings.known_velocity, part(progress, 0, 0.2))
        curves = [reflector_near(plan, record, z=depth) for depth in depths]
        reflectors = tuple(dict.fromkeys(curves or [reflector_near(plan, record)]))
    measure = partial(measure_reflector, plan, shots=pooled_shots(plan, shot, settings.shots))
    density, wavelet = settings.density or WATER_DENSITY, None
    if settings.known_velocity:
        first = reflectors[top_down(reflectors)[0]]
        recorded = measure(first, wavelet=Wavelet(), progress=part(progress, 0.2, 0.4))
        wavelet = known_wavelet(recorded, settings.known_velocity, settings.known_density / density)
    stages = np.linspace(0.4, 1, len(reflectors) + 1).tolist()
    measured = (
        measure(knots, wavelet=wavelet, progress=part(progress, *stages[k : k + 2]))
        for k, knots in enumerate(reflectors)
    )
    return estimate_layers(density, *measured)


def choose_shot(
    plan: MigrationPlan, place: float | None, reflectors: Sequence[tuple[Knot, ...]]
) -> int:
    """The shot nearest `place`; with none, that over the first reflector or the middle CMP."""
    if place is not None:
        require(np.isfinite(place), "Give the shot's distance from the first CMP (`shot_at`).")
        return int(np.argmin([abs(shot.source - place) for shot in plan.shots]))
    if reflectors:
        return plan.shot_over(float(np.mean([knot.y for knot in reflectors[0]])))
    survey = plan.survey
    return plan.shot_over(float(survey.position_of(survey.middle_cmp)))


def reflector_near(
    plan: MigrationPlan, record: Record, y: float | None = None, z: float | None = None
) -> tuple[Knot, ...]:
    """The reflection at a point: by default, the first strong one where the shot lights best."""
    y = record.seed if y is None else y
    if z is None:
        z = first_strong_depth(record.image, y)
    else:
        require_imaged(plan, record, [z])
    return pick_reflector(plan, record, y, z)


def require_imaged(plan: MigrationPlan, record: Record, depths: Sequence[float]) -> None:
    deepest = float(record.image.down.values[-1])
    require(
        all(0 < depth <= deepest for depth in depths),
        "The image reaches from the surface to "
        f"{plan.survey.unit.show(deepest, Quantity.LENGTH)}. Give depths within it (`reflectors`).",
    )
