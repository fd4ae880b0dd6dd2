"""The iterated inversion as jobs: one for each iteration, so that each can be shown as it comes."""

from dataclasses import replace

from moveout.base import Job, job, require
from moveout.earth import Horizon, Well, isotropy_notes
from moveout.methods.horizons import HorizonsSession, current_horizons, line_period
from moveout.methods.inversion.iterated.fit import (
    LOOSENESS,
    REFINEMENTS,
    LineFit,
    advance,
    begin_fit,
    refine,
    updated,
)
from moveout.methods.inversion.iterated.ground import Ground
from moveout.methods.inversion.iterated.reasons import Reason, reason_at, worst_first
from moveout.methods.inversion.iterated.result import IteratedInversion
from moveout.methods.inversion.iterated.scales import freedom_of
from moveout.methods.inversion.iterated.stretch import LastIteration, last_iteration
from moveout.methods.inversion.iterated.tying import TIE_STEPS, noting_ties, tie, well_reasons
from moveout.methods.inversion.iterated.uncertainty import AppraisedFit, appraise, retraced
from moveout.methods.inversion.iterated.verdict import (
    departures,
    find_reasons,
    hidden_conflicts,
    unfinished,
)
from moveout.methods.inversion.problem import require_line
from moveout.methods.inversion.settings import InversionSettings
from moveout.methods.wells import boreholes


def iterated_inversion(line: HorizonsSession) -> Job[IteratedInversion]:
    """The final model, whether or not the settings choose the single step."""
    return _finished(line, *_fits(line))


def inversion_iterations(line: HorizonsSession) -> list[Job[IteratedInversion]]:
    """The model after each iteration. Each job needs those before it, and the last is final."""
    standard, refined = _fits(line)
    settings = _settings(line)
    on_the_way = [job(_unfinished, fit, settings) for fit in (*standard, *refined)]
    return [*on_the_way, _finished(line, standard, refined)]


def first_update(line: HorizonsSession, last: IteratedInversion) -> Job[IteratedInversion]:
    """A first look at edited picks: one step from the `last` model. No result is made from it."""
    settings = _settings(line)
    horizons = job(_without, current_horizons(line), settings.omitted)
    return job(_unfinished, job(updated, last.fit, horizons), settings)


def standard_iteration(line: HorizonsSession) -> Job[LastIteration]:
    """The picks' last linear problem with the standard prior, so that damping it traces no rays."""
    fit = _fits_of_picks(line, _settings(line).omitted)[-1]
    standard = job(IteratedInversion, fit, InversionSettings(), ())
    return job(last_iteration, standard, line.work.inversion.examine_at)


def _settings(line: HorizonsSession) -> InversionSettings:
    """Only those that the iteration uses."""
    own, names = line.work.inversion, {one.name for one in line.horizons}
    omitted = tuple(names.intersection(own.omitted))
    return InversionSettings(own.damping, focus=own.focus, omitted=omitted)


def first_fit(line: HorizonsSession, omitted: tuple[str, ...]) -> Job[LineFit]:
    """The picks of all the horizons but those `omitted`, and the model that they start from."""
    survey, processing = job(require_line, line.survey), line.work.processing
    period = job(line_period, survey, processing)
    ground = job(Ground.of, survey, processing)
    horizons = job(_without, current_horizons(line), omitted)
    return job(begin_fit, survey, horizons, period, ground)


def inverted_wells(line: HorizonsSession) -> tuple[Well, ...]:
    """Those that are switched on, and have something to give."""
    return tuple(w for w in line.work.wells if w.is_inverted and (w.tops or w.check_shots))


def _fits_of_picks(line: HorizonsSession, omitted: tuple[str, ...]) -> list[Job[LineFit]]:
    fits = [first_fit(line, omitted)]
    for _ in LOOSENESS:
        fits.append(job(advance, fits[-1]))
    return fits[1:]


def _standard_fits(line: HorizonsSession, omitted: tuple[str, ...]) -> list[Job[LineFit]]:
    """Wells join once the picks are fitted, so that changing a well repeats few iterations."""
    fits = _fits_of_picks(line, omitted)
    if wells := inverted_wells(line):
        holes = boreholes(line, wells)
        fits.append(job(noting_ties, job(tie, fits[-1], holes), holes).part("value"))
        for _ in range(TIE_STEPS):
            fits.append(job(advance, fits[-1]))
    return fits


def _fits(line: HorizonsSession) -> tuple[list[Job[LineFit]], list[Job[LineFit]]]:
    """The iterations with the standard prior, and any that follow with the user's own."""
    settings = _settings(line)
    standard = _standard_fits(line, settings.omitted)
    freedom = freedom_of(settings.damping)
    refined = [standard[-1]]
    for _ in range(REFINEMENTS if settings.focus or freedom != 1 else 0):
        refined.append(job(refine, refined[-1], freedom, settings.focus))
    return standard, refined[1:]


def _finished(
    line: HorizonsSession, standard: list[Job[LineFit]], refined: list[Job[LineFit]]
) -> Job[IteratedInversion]:
    settings, appraised = _settings(line), job(appraise, standard[-1])
    with_all = job(find_reasons, job(appraise, _standard_fits(line, ())[-1]))
    last = job(retraced, refined[-1]) if refined else None
    judged = job(_judged, appraised, job(find_reasons, appraised), with_all, last, settings)
    if anisotropy := isotropy_notes(line.picks):
        judged = job(_anisotropic, judged, anisotropy[0])
    is_dip_given = any(one.dip is not None for one in line.horizons)
    return judged.noting(
        "The iteration finds each horizon's shape, and uses no given dip." * is_dip_given
    )


def _without(horizons: tuple[Horizon, ...], omitted: tuple[str, ...]) -> tuple[Horizon, ...]:
    require(horizons, "There is nothing to invert yet. Follow at least one horizon first.")
    kept = tuple(one for one in horizons if one.name not in omitted)
    require(kept, "Every horizon is switched off. Leave at least one on.")
    return kept


def _unfinished(fit: LineFit, settings: InversionSettings) -> IteratedInversion:
    return IteratedInversion(fit, settings, (unfinished(fit),))


def _anisotropic(found: IteratedInversion, note: str) -> IteratedInversion:
    deepest = found.fit.horizons[-1]
    reason = reason_at(found.fit, "caution", "anisotropy", -1, deepest.y, note)
    return replace(found, reasons=(*found.reasons, reason))


def _judged(
    standard: AppraisedFit,
    reasons: tuple[Reason, ...],
    with_all: tuple[Reason, ...],
    refined: LineFit | None,
    settings: InversionSettings,
) -> IteratedInversion:
    """Settings can add reasons to those of the standard model, and never take one away."""
    known = {(one.check, one.horizon, one.level) for one in reasons}
    added = departures(standard, refined) if refined else []
    added = [one for one in added if (one.check, one.horizon, one.level) not in known]
    hidden = hidden_conflicts(with_all, reasons, settings.omitted)
    every = worst_first([*well_reasons(standard.fit), *reasons, *added, *hidden])
    return IteratedInversion(refined or standard.fit, settings, every, standard.errors)
