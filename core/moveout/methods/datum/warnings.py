"""What a user should know of a line before picking it."""

from dataclasses import replace

from moveout.base import LENGTH, VELOCITY
from moveout.earth import Datum
from moveout.files import Survey
from moveout.methods.conditioning import Processing, corrected_warnings
from moveout.methods.datum.choosing import USUAL_VELOCITY
from moveout.methods.datum.replacement import Evidence, weigh_evidence
from moveout.methods.field_statics import FASTEST_NEAR_SURFACE, field_statics, uses_relief

_LIKELY_RATIOS = 0.45, 2.2
"""Of the replacement velocity to that of the first reflections. Feet for metres make 3.3."""


def line_warnings(survey: Survey, processing: Processing) -> tuple[str, ...]:
    """The reader's warnings, and those of the traces and the datum. It may read a few gathers."""
    if survey.problem:
        return survey.warnings
    found = corrected_warnings(survey, processing), datum_warnings(survey, processing.datum)
    return sum(found, survey.warnings)


def datum_warnings(survey: Survey, datum: Datum) -> tuple[str, ...]:
    """What is doubtful in the line's elevations and statics, and what is not being used."""
    statics = field_statics(survey, datum)
    if not uses_relief(survey, datum if datum else replace(datum, field_statics="auto")):
        return statics.warnings
    evidence = weigh_evidence(survey, datum.elevation_scale)
    if evidence.is_level:
        relief = survey.unit.show(statics.topography.relief, LENGTH)
        seen = (
            f"The elevations (bytes 41–48) span {relief}, but the traces stack best with no "
            "correction for that, as if statics had been applied already."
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
        return f"The traces call for a replacement velocity of {best}, and {used} is used."
    if not any(evidence) and datum.replacement_velocity == USUAL_VELOCITY:
        return (
            f"No reflection is clear enough to give a replacement velocity, so {used} was assumed. "
            "Give the right one (`replacement_velocity`)."
        )
    return ""
