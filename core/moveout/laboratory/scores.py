"""Picks and models, scored against the earth that their line was shot over."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Job, Panel, counted, job, require, together
from moveout.earth import Horizon, Picks, resampled
from moveout.laboratory.experiment import CMPS, Experiment, Recording
from moveout.laboratory.lines import require_shot_from
from moveout.laboratory.picks import (
    FINE,
    FREQUENCY,
    Curves,
    reflector_name,
    stacking_curves,
    unmuted_offsets,
)
from moveout.methods.conditioning import Processing
from moveout.methods.depth_model import ModelSource, Velocity, contenders, model_in_prose
from moveout.session import Session

_DEPTH_STEP = 10.0
_ON_REFLECTOR = 0.75 / FREQUENCY
"""The seconds from a reflection's time within which a pick is taken to be of it."""
_FAINTEST_PAINT = 0.005
_UNSEEN = 0.0005
"""A fraction that would be written as 0.0%."""


class ReflectorScore(NamedTuple):
    """Picks of one reflector at the distances `y`. `errors` are fractions of the true velocity."""

    reflector: int
    y: Array
    errors: Array

    @property
    def name(self) -> str:
        return reflector_name(self.reflector)

    @property
    def error(self) -> float:
        return _rms(self.errors)

    @property
    def bias(self) -> float:
        return float(self.errors.mean())


class PickScore(NamedTuple):
    """`missed` reflectors could have been picked and were not; `strays` picks are on none."""

    name: str
    reflectors: tuple[ReflectorScore, ...]
    missed: int
    strays: int

    def describe(self) -> Iterator[str]:
        count = sum(one.y.size for one in self.reflectors)
        strays = f", and {self.strays} on none" * bool(self.strays)
        missed = f" You have missed {counted(self.missed, 'reflector')}." * bool(self.missed)
        yield f"{self.name}: {count} on reflectors{strays}.{missed}"
        for one in self.reflectors:
            worst = np.abs(one.errors).argmax()
            yield (
                f"{one.name}: the stacking velocity is off by {one.error:.1%} rms, and is "
                f"{_fast_or_slow(one.bias)}. The worst pick, at CMP "
                f"{CMPS.nearest(one.y[worst]) + 1}, is off by {abs(one.errors[worst]):.1%}."
            )


class ModelScore(NamedTuple):
    """A model above the deepest reflector. Errors are rms, and `bias` is the mean.

    `error` and `bias` are fractions of the velocity. So are `variation`, the truth's departure from
    its mean at each depth, and `variation_error`, the error of the model's. `depth_errors` (m) are
    those of the true vertical times, turned to depth by the model. `recovered` is the share of the
    paint that it holds, if there is any.
    """

    name: str
    error: float
    bias: float
    variation: float
    variation_error: float
    depth_errors: tuple[float, ...]
    recovered: float | None

    def describe(self) -> Iterator[str]:
        bias = _fast_or_slow(self.bias)
        yield f"{self.name}: the velocity is off by {self.error:.1%} rms, and is {bias}."
        rank = "better" if self.variation_error < self.variation else "no better"
        beside = f"which is {rank} than leaving them out ({self.variation:.1%})"
        beside = beside if self.variation > _UNSEEN else "where the truth has none"
        yield f"Its changes along the line are off by {self.variation_error:.1%}, {beside}."
        if self.recovered is not None:
            yield f"It shows the slow and fast bodies at {max(self.recovered, 0):.0%} strength."
        depths = (f"{one:.0f} m at {reflector_name(k)}" for k, one in enumerate(self.depth_errors))
        yield f"Depths from it are off by {', '.join(depths)}."


@dataclass(frozen=True)
class Score:
    """All that was scored of the work on a line."""

    picks: tuple[PickScore, ...]
    models: tuple[ModelScore, ...]

    def describe(self) -> list[str]:
        """A paragraph for each set of picks and each model."""
        parts: list[PickScore | ModelScore] = [*self.picks, *self.models]
        return ["\n".join(one.describe()) for one in parts]


def score_line(line: Session, experiment: Experiment, velocity: Velocity = None) -> Job[Score]:
    """The score of the line's picks, horizons, chosen model and inversion: those that it has.

    A `velocity`, as `Session.depth_model` takes it, is scored in place of those two models.
    """
    require_shot_from(line.survey, experiment)
    work, truth = line.work, replace(experiment, recording=Recording(round(line.survey.cable)))
    named = _models_of(line) if velocity is None else {"The model": velocity}
    models = (
        job(score_model, truth, line.depth_model.job(one), name) for name, one in named.items()
    )
    picks = job(_score_picking, truth, work.picks, work.horizons, work.processing)
    return job(_score, picks, together(*models))


def score_model(experiment: Experiment, model: Panel, name: str = "The model") -> ModelScore:
    """The score of a velocity `[distance, depth]`, in m/s."""
    earth, y = experiment.earth, CMPS.values
    depths = earth.tops(y).clip(0)
    edges = np.arange(0, 2 * depths.max() + 2 * _DEPTH_STEP, _DEPTH_STEP)
    z = edges[1:] - _DEPTH_STEP / 2
    true = earth.velocity(y, z).values
    found = resampled(model, y, z + (model.datum or 0)).values
    is_above = z < np.maximum(depths[:, -1:], _DEPTH_STEP)

    def along_line(values: Array) -> Array:
        """What differs from the mean at its depth."""
        means = (values * is_above).sum(axis=0) / np.maximum(is_above.sum(axis=0), 1)
        return np.asarray((values - means)[is_above])

    def vertical_times(velocity: Array) -> Array:
        return np.pad(np.cumsum(_DEPTH_STEP / velocity, axis=1), ((0, 0), (1, 0)))

    def misplaced(own: Array, true_times: Array, found_times: Array) -> Array:
        """How much too deep the model puts the reflectors under one CMP."""
        return np.asarray(np.interp(np.interp(own, edges, true_times), found_times, edges) - own)

    too_deep = np.array([*map(misplaced, depths, vertical_times(true), vertical_times(found))])
    errors, paint = np.log(found / true), earth.on_grid(earth.anomaly, y, z)
    painted, held = along_line(paint), along_line(paint - errors)
    is_painted = np.abs(painted).max() > _FAINTEST_PAINT
    return ModelScore(
        name,
        _rms(errors[is_above]),
        float(errors[is_above].mean()),
        _rms(along_line(np.log(true))),
        _rms(along_line(errors)),
        tuple(map(_rms, too_deep.T)),
        float(held @ painted / (painted @ painted)) if is_painted else None,
    )


def _score_picks(
    curves: Curves, name: str, cmps: Array, times: Array, velocities: Array
) -> PickScore:
    """Each pick counts for the reflector that is nearest to it in time, if one is near."""
    y, count = CMPS.first + CMPS.step * (cmps - 1), curves.far.size
    true_times, slowness = np.stack([curves.at(k, y) for k in range(count)], axis=1)
    gaps = np.nan_to_num(np.abs(true_times - times), nan=np.inf)
    is_own = (gaps.argmin(axis=0) == np.arange(count)[:, None]) & (gaps < _ON_REFLECTOR)
    reflectors = tuple(
        ReflectorScore(k, y[own], velocities[own] * slowness[k, own] - 1)
        for k, own in enumerate(is_own)
        if own.any()
    )
    pickable = int(np.isfinite(curves.times).any(axis=1).sum())
    return PickScore(name, reflectors, pickable - len(reflectors), int(y.size - is_own.sum()))


def _models_of(line: Session) -> dict[str, Velocity]:
    """By name. With no picks there is no model of Dix's, though the session would pick for one."""
    work, chosen = line.work, line.work.layers.chosen
    models = [*contenders(work)] if chosen is ModelSource.BEST else [chosen]
    if work.horizons:
        models.append(ModelSource.ANOMALY)
    kept = [one for one in models if work.picks or one is not ModelSource.PICKS]
    names = map(model_in_prose, kept)
    return {name[0].upper() + name[1:]: one for name, one in zip(names, kept, strict=True)}


def _score_picking(
    experiment: Experiment, picks: Picks, horizons: Sequence[Horizon], processing: Processing
) -> tuple[PickScore, ...]:
    far = unmuted_offsets(experiment, processing.stretch)
    curves = stacking_curves(experiment, FINE, np.minimum(far, processing.offset_max or np.inf))
    rows = {
        "Picks": [(cmp, pick.time, pick.velocity) for cmp, own in picks.items() for pick in own],
        "Horizon picks": [
            row
            for one in horizons
            for row in np.column_stack([one.cmps, one.times, 1 / one.slowness])[one.counts]
        ],
    }
    return tuple(
        _score_picks(curves, name, *np.transpose(own)) for name, own in rows.items() if own
    )


def _score(picks: tuple[PickScore, ...], models: tuple[ModelScore, ...]) -> Score:
    require(picks or models, "There is nothing to score yet. Pick velocities, or follow horizons.")
    return Score(picks, models)


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def _fast_or_slow(bias: float) -> str:
    if abs(bias) < _UNSEEN:
        return "right on average"
    return f"{abs(bias):.1%} too {'fast' if bias > 0 else 'slow'} on average"
