"""The jobs behind the tomography. Each iteration is a job, so that a run can stop after any."""

from dataclasses import dataclass, replace

import numpy as np

from moveout.base import Array, Job, Panel, Progress, Unit, job
from moveout.base.plots import Picture, pictures
from moveout.earth import KeptModel, SmoothModel
from moveout.methods.inversion import Inversion
from moveout.methods.picking import stacking_picks
from moveout.methods.tomography import (
    Fit,
    Start,
    Tomography,
    begin,
    chosen_start,
    find_candidates,
    iterate,
    start_from_picks,
)
from moveout_app.methods.stacking import jobs as recipes
from moveout_app.shell.state.state import State

_FAINTEST_ANOMALY = 0.01
"""The colours span at least this, so that a uniform earth looks uniform."""


@dataclass(frozen=True, eq=False)
class Section:
    """A model made ready to draw, as total velocity and as an anomaly."""

    velocity: Picture
    anomaly: Picture
    veiled: Array


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the rays say about a model."""

    result: Tomography
    coverage: Picture
    image: Picture
    remarks: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Outcome:
    """A model read from a project has no `evidence` until it is continued."""

    model: KeptModel
    section: Section
    evidence: Evidence | None = None


def start_model(state: State, start: Start) -> Job | None:
    """The velocity `Panel` to start from; none for a scan."""
    if start is Start.PICKS:
        return job(start_from_picks, state.survey, stacking_picks(state.session))
    return job(_total_velocity, recipes.inversion(state)) if start is Start.ANOMALY else None


def _total_velocity(inversion: Inversion) -> Panel:
    return inversion.velocity


def beginning(state: State, continued: KeptModel | None = None) -> Job:
    """The `Fit` before its first iteration. It names all that a run depends on."""
    work, settings = state.work, replace(state.work.tomography, start=Start.AUTOMATIC, kept=None)
    candidates = job(
        find_candidates, state.survey, work.processing, work.scan, settings.beam_length
    )
    return job(
        begin, candidates, settings, continued or start_model(state, chosen_start(state.work))
    )


def outcome_of(fit: Job, unit: Unit) -> Job:
    return job(_outcome, fit, unit)


def next_outcome(fit: Fit, unit: Unit) -> Job:
    return job(_iterated, fit, unit)


def _iterated(fit: Fit, unit: Unit, progress: Progress) -> Outcome:
    done = len(fit.history) / (len(fit.history) + len(fit.plan))
    progress(done)
    return _outcome(iterate(fit, lambda _: progress(done)), unit)


def _outcome(fit: Fit, unit: Unit) -> Outcome:
    result = Tomography(fit)
    remarks = result.describe(unit), result.describe_method(unit)
    evidence = Evidence(
        result,
        pictures.spectrum_picture(result.coverage, 1.0, False, False),
        pictures.spectrum_picture(result.image, 0.8, False, False),
        (*remarks, *(f"⚠ {warning}" for warning in result.warnings)),
    )
    section = _section(result.velocity, result.relative, result.unreached)
    return Outcome(fit.model.kept(), section, evidence)


def restored(kept: KeptModel) -> Job:
    return job(_restored, kept)


def _restored(kept: KeptModel) -> Outcome:
    model = SmoothModel.restored(kept)
    velocity = model.velocity
    return Outcome(kept, _section(velocity, model.relative, np.zeros(velocity.values.shape, bool)))


def _section(velocity: Panel, anomaly: Panel, veiled: Array) -> Section:
    """The colours span what is not veiled."""
    seen = veiled if veiled.all() else ~veiled
    low, high = float(velocity.values[seen].min()), float(velocity.values[seen].max())
    spare = max(_FAINTEST_ANOMALY * high - (high - low) / 2, 0)
    level = max(float(np.abs(anomaly.values[seen]).max()), _FAINTEST_ANOMALY)
    return Section(
        replace(pictures.range_picture(velocity), levels=(low - spare, high + spare)),
        replace(pictures.signed_picture(anomaly), levels=(-level, level)),
        veiled,
    )


def comparison(state: State, section: Section) -> Job:
    """`section` and the Δw_in model's, on the same colour scales."""
    return job(_compared, section, recipes.inversion(state))


def _compared(section: Section, inversion: Inversion) -> tuple[Section, ...]:
    both = section, _section(inversion.velocity, inversion.relative, inversion.unresolved)
    velocities = _on_one_scale([one.velocity for one in both])
    anomalies = _on_one_scale([one.anomaly for one in both])
    return tuple(map(Section, velocities, anomalies, (one.veiled for one in both)))


def _on_one_scale(shown: list[Picture]) -> list[Picture]:
    levels = min(one.levels[0] for one in shown), max(one.levels[1] for one in shown)
    return [replace(one, levels=levels) for one in shown]
