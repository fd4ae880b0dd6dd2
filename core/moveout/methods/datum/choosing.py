"""The datum settings that suit a line, and what the user should know of them."""

from dataclasses import replace
from typing import Any

from moveout.base import LENGTH, VELOCITY, MoveoutError
from moveout.earth import Datum
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.datum.replacement import Evidence, weigh_evidence
from moveout.methods.field_statics import (
    FASTEST_NEAR_SURFACE,
    field_statics,
    find_topography,
    header_statics,
    needs_velocity,
    origin_of,
)

_USUAL_VELOCITY = 2000.0
_LIKELY_RATIOS = 0.45, 2.2
"""Of the replacement velocity to that of the first reflections. Feet for metres make 3.3."""


def suggest_datum(survey: Survey, processing: Processing) -> Datum:
    """The field statics of a new line: those that its file has, and its traces have not had."""
    if not any(words.any() for words in survey.surface):
        return Datum()
    automatic = replace(processing, datum=Datum("auto"))
    if _uses_elevations(survey, automatic.datum) and weigh_evidence(survey, automatic).is_level:
        return Datum()
    try:
        return completed(survey, automatic)
    except MoveoutError:  # `datum_warnings` says that there is relief, and choosing says why not.
        return Datum()


def completed(survey: Survey, processing: Processing) -> Datum:
    """The processing's datum, with the elevation and velocity that it leaves open filled in."""
    datum = processing.datum
    if not datum:
        return datum
    if not datum.replacement_velocity and _lacks_velocity(survey, datum):
        evidence, metres = weigh_evidence(survey, processing), survey.unit.metres
        velocity = evidence.best or evidence.shallow or _USUAL_VELOCITY
        datum = replace(datum, replacement_velocity=float(f"{velocity / metres:.3g}") * metres)
    statics = field_statics(survey, datum)
    if statics and statics.topography.is_stated:
        return replace(
            datum, elevation=statics.datum, replacement_velocity=statics.replacement_velocity
        )
    return datum


def changed_datum(survey: Survey, processing: Processing, **values: Any) -> Datum:
    """The processing's datum with these values, completed. Any of them turns statics on.

    An elevation or velocity that came from the data is found again, if what it came from changes.
    """
    old = processing.datum
    new = replace(old if old else replace(old, field_statics="auto"), **values)
    if (new.elevation_scale, new.field_statics) != (old.elevation_scale, old.field_statics):
        suggested = _suggested_with(survey, processing)
        for name in {"elevation", "replacement_velocity"} - values.keys():
            if getattr(old, name) == getattr(suggested, name):
                new = replace(new, **{name: getattr(Datum, name)})
    return completed(survey, replace(processing, datum=new))


def _suggested_with(survey: Survey, processing: Processing) -> Datum:
    """What the data would give for the values that a user may also type."""
    open_datum = replace(processing.datum, elevation=None, replacement_velocity=0)
    try:
        return completed(survey, replace(processing, datum=open_datum))
    except MoveoutError:
        return open_datum


def datum_warnings(survey: Survey, processing: Processing) -> tuple[str, ...]:
    """What is doubtful in the line's elevations and statics, and what is not being used."""
    datum, statics = processing.datum, field_statics(survey, processing.datum)
    ground, show = statics.topography, survey.unit.show
    if not _uses_elevations(survey, datum if datum else replace(datum, field_statics="auto")):
        return statics.warnings
    evidence = weigh_evidence(survey, processing)
    if evidence.is_level:
        seen = (
            f"The elevations (bytes 41–48) span {show(ground.relief, LENGTH)}, but the traces "
            "stack best with no correction for that, as if statics had been applied already."
        )
        if datum:
            return *statics.warnings, f"{seen} If so, turn them off (`field_statics=none`)."
        return (f"{seen} None were applied. To apply them, ask (`field_statics=elevation`).",)
    doubt = _doubt(survey, datum, evidence) if datum else ""
    return statics.warnings + (doubt,) * bool(doubt)


def _doubt(survey: Survey, datum: Datum, evidence: Evidence) -> str:
    best, shallow, used = (
        survey.unit.show(velocity, VELOCITY)
        for velocity in (evidence.best, evidence.shallow, datum.replacement_velocity)
    )
    low, high = _LIKELY_RATIOS
    ratio = evidence.best / evidence.shallow if evidence.best and evidence.shallow else 1
    if not low < ratio < high or evidence.best > FASTEST_NEAR_SURFACE:
        against = f", though the first reflections have {shallow}" * bool(evidence.shallow)
        return (
            f"The traces call for a replacement velocity of {best}{against}. The elevations (bytes "
            "41–48, with their scalar at 69–70) may be in another unit, and depths then wrong. If "
            "so, give the factor that corrects them (`elevation_scale`)."
        )
    if evidence.best and not 0.75 < datum.replacement_velocity / evidence.best < 1.33:
        return f"The traces stack best with a replacement velocity of {best}, and {used} is used."
    if not any(evidence) and datum.replacement_velocity == _USUAL_VELOCITY:
        return (
            f"No reflection is clear enough to give a replacement velocity, so {used} was assumed. "
            "Give the right one (`replacement_velocity`)."
        )
    return ""


def _uses_elevations(survey: Survey, datum: Datum) -> bool:
    ground = find_topography(survey, datum.elevation_scale)
    headers = header_statics(survey, ground, datum.elevation_scale)
    origin = origin_of(survey, datum, ground, headers)
    return origin in ("elevation", "both") and needs_velocity(ground) and not headers.applied.any()


def _lacks_velocity(survey: Survey, datum: Datum) -> bool:
    """Whether the statics need a replacement velocity that the file does not give."""
    try:
        field_statics(survey, datum)
    except MoveoutError as error:
        return getattr(error, "option", "") == "replacement_velocity"
    return False
