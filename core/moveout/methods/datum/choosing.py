"""The datum settings that suit a line."""

from dataclasses import replace
from typing import Any

from moveout.base import MoveoutError, NeedsInput
from moveout.earth import Datum
from moveout.files import Survey
from moveout.methods.datum.replacement import weigh_evidence
from moveout.methods.field_statics import field_statics, uses_relief

USUAL_VELOCITY = 2000.0
"""The replacement velocity of a line whose traces give none."""


def suggest_datum(survey: Survey) -> Datum:
    """The field statics of a new line: those that its file has, and its traces have not had."""
    automatic = Datum("auto")
    if not any(words.any() for words in survey.surface):
        return Datum()
    if uses_relief(survey, automatic) and weigh_evidence(survey).is_level:
        return Datum()
    try:
        return _completed(survey, automatic)
    except (
        MoveoutError
    ):  # The warnings say that there is relief, and choosing a datum says why not.
        return Datum()


def changed_datum(survey: Survey, old: Datum, **values: Any) -> Datum:
    """The datum with these values, and the rest from the data. Any value turns statics on.

    An elevation or velocity that came from the data is found again, if what it came from changes.
    """
    new = replace(old if old else replace(old, field_statics="auto"), **values)
    if (new.elevation_scale, new.field_statics) != (old.elevation_scale, old.field_statics):
        suggested = _completed(survey, replace(old, elevation=None, replacement_velocity=0))
        for name in {"elevation", "replacement_velocity"} - values.keys():
            if getattr(old, name) == getattr(suggested, name):
                new = replace(new, **{name: getattr(Datum, name)})
    return _completed(survey, new)


def _completed(survey: Survey, datum: Datum) -> Datum:
    """With its elevation and velocity filled in, so that a project keeps those it was made with."""
    try:
        statics = field_statics(survey, datum)
    except NeedsInput as error:
        if error.option != "replacement_velocity":
            raise
        datum = replace(datum, replacement_velocity=_estimated_velocity(survey, datum))
        statics = field_statics(survey, datum)
    if not (statics and statics.topography.is_stated):
        return datum
    return replace(
        datum, elevation=statics.datum, replacement_velocity=statics.replacement_velocity
    )


def _estimated_velocity(survey: Survey, datum: Datum) -> float:
    """To three figures in the survey's unit."""
    evidence, metres = weigh_evidence(survey, datum.elevation_scale), survey.unit.metres
    velocity = evidence.best or evidence.shallow
    return float(f"{velocity / metres:.3g}") * metres if velocity else USUAL_VELOCITY
