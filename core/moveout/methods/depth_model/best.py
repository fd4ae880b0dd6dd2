"""The best velocity model at hand, for a user who has chosen none."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from moveout.base import Cancelled, Job, MoveoutError, Noted, job, ready
from moveout.methods.depth_model.settings import BACKGROUND, ModelSource
from moveout.methods.inversion import InversionSession

if TYPE_CHECKING:
    from moveout.session import Work

Model = ModelSource | str
"""A source, or the name of a model in the catalogue. `Session.depth_model` takes either."""

_Value = TypeVar("_Value")
_Run = Callable[[Job[Any]], Noted[Any]]
_PROSE: dict[Model, str] = {
    ModelSource.BEST: "the best model at hand",
    ModelSource.PICKS: "Dix's model from the picks",
    ModelSource.ANOMALY: "the Δwᵢₙ model",
    ModelSource.TOMOGRAPHY: "the tomographic model",
    ModelSource.FILE: "the model file",
    ModelSource.LAYERS: "the drawn layers",
    BACKGROUND: "the background",
}


def model_in_prose(model: Model) -> str:
    """A model's name, as a sentence would give it."""
    return _PROSE.get(model, f"the model “{model}”")


def contenders(work: "Work") -> tuple[Model, ...]:
    """The best model, after the inversion if that may be better still.

    From the best down, they are: the kept model with the flattest gathers; the inversion; the kept
    tomography; and Dix's model.
    """
    kept = work.catalogue.models
    if measured := {name: one.flatness for name, one in kept.items() if one.flatness}:
        return (max(measured, key=measured.__getitem__),)
    other = work.catalogue.name_of(work.tomography.kept) or ModelSource.PICKS
    return (ModelSource.ANOMALY, other) if work.horizons else (other,)


def chosen_model(line: InversionSession) -> Job[Model]:
    """The name of the model that the depth methods use, unless they are given another."""
    chosen = line.work.layers.chosen
    return best_model(line) if chosen is ModelSource.BEST else ready(chosen)


def best_model(line: InversionSession) -> Job[Model]:
    """The first of the `contenders`, unless it is an inversion that fails."""
    first, *others = contenders(line.work)
    return job(_unless_failed, (line.invert.job(),), *others) if others else ready(first)


def in_best_model(line: InversionSession, make: Callable[[Model], Job[_Value]]) -> Job[_Value]:
    """The job that `make` gives for the best model."""
    options = tuple((model, make(model)) for model in contenders(line.work))
    return job(_chosen, best_model(line), options).part("value")


def _unless_failed(inversion: tuple[Job[Any]], other: Model, run: _Run) -> Model:
    try:
        has_failed = getattr(run(*inversion).value, "verdict", "") == "fail"
    except Cancelled:
        raise
    except MoveoutError:
        has_failed = True
    return other if has_failed else ModelSource.ANOMALY


def _chosen(best: Model, options: tuple[tuple[Model, Job[Any]], ...], run: _Run) -> Noted[Any]:
    found, is_first = run(dict(options)[best]), best == options[0][0]
    why = "" if is_first else ", since the inversion fails"
    return Noted(found.value, (f"The model is {model_in_prose(best)}{why}.", *found.notes))
