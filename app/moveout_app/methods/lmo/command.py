"""`lmo`: the linear velocity spectrum of one CMP."""

from dataclasses import dataclass, replace
from typing import Any

import click
import numpy as np

from moveout import Picks, Unit, VelocityFunction, prepare, write_velocities
from moveout.base import Quantity, require
from moveout.methods.lmo import (
    Change,
    Comparison,
    Display,
    Focus,
    LmoMethod,
    LmoSettings,
    Round,
    SnellImage,
    auto_foci,
    compare,
    find_reflections,
    function_of,
    iterate,
    make_plan,
    narrowed,
    planned_image,
    read_all,
    tidy_p0,
    velocities_from_data,
    write_foci,
)
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, choice, repeated, switch, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import (
    ARRAYS,
    CSV,
    FIGURES,
    PROJECT,
    kind_of,
    velocity_suffixes,
    write_arrays,
)
from moveout_app.cli.setting_flags import flags_of, laid_over
from moveout_app.cli.shared_flags import CMP, LINE, SETTINGS, output_flag, picks_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.values import FILE
from moveout_app.methods.lmo.figures import draw_lmo

_NO_FOCI = "No focus stands out. Try another --p0, a wider --supergather, or give --picks."
DISPLAYS = "envelope", "squared", "amplitude"


@dataclass(frozen=True, eq=False)
class _Analysis:
    image: SnellImage
    foci: dict[float, list[Focus]]
    rounds: list[Round]
    comparison: Comparison | None

    @property
    def every_focus(self) -> list[Focus]:
        return [focus for own in self.foci.values() for focus in own]

    @property
    def function(self) -> VelocityFunction:
        return self.rounds[-1].trial if self.rounds else function_of(self.foci[self.image.plan.p0])


@takes(
    LINE, output_flag(".npz; the foci, .csv; a project that holds them, .moveout"), CMP,
    picks_flag("Stacking velocities to image with."),
    choice("--display", DISPLAYS, "What a figure shows of the image."),
    Flag("--iterate", click.IntRange(0, 20), "N", "First refine the velocities for N rounds."),
    repeated("--compare", values.slope, "SLOPE", "Find the foci at this p0 too, and report ε."),
    switch("--as-picked", "Take the project's foci, and find no others."),
    Flag("--save-picks", FILE, "FILE", "Also write the velocities of the foci or the iteration."),
    *flags_of(LmoSettings, vmin=values.numbers(2, "two velocities, as in 1400,2400")), *SETTINGS,
)  # fmt: skip
def lmo(flags: Flags) -> None:
    output, saved = flags["output"], flags["save_picks"]
    kind = kind_of(output, ARRAYS, CSV, PROJECT, FIGURES)
    require(
        not (flags["as_picked"] and flags["compare"]), "Give --as-picked or --compare, not both."
    )
    if saved:
        kind_of(saved, velocity_suffixes())
    line = Line(flags, [output, saved])
    survey, unit, settings = line.survey, line.unit, _settings(line)
    cmp = line.cmp
    found = _analyse(line, cmp, settings)
    plan = found.image.plan
    require(found.every_focus or kind is not CSV, _NO_FOCI)
    require(found.function or not saved, _NO_FOCI)
    line.remarks.warn(
        [*plan.remarks(unit), "" if found.every_focus or flags["as_picked"] else _NO_FOCI]
    )
    if kind is ARRAYS:
        write_arrays(output, cmp=cmp, **_arrays(found))
    elif kind is CSV:
        write_foci(output, found.every_focus, unit)
    elif kind is PROJECT:
        settings = replace(settings, p0=plan.p0)
        for p0, foci in found.foci.items():
            settings = settings.replacing(cmp, p0, foci)
        line.save(output, replace(line.work, lmo=settings))
    else:
        display = Display(flags["display"] or Display.ENVELOPE)
        parts = found.image, found.foci[plan.p0], found.rounds, found.comparison
        draw_lmo(output, f"{survey.name}, CMP {cmp}", unit, display, *parts)
    if saved:
        write_velocities(saved, Picks({cmp: found.function}), unit)
    for text in _report(found, unit):
        click.echo(text)
    line.remarks.finish(f"Wrote {output}: CMP {cmp} at p0 = {line.slope(plan.p0)} ({plan.method}).")


def _settings(line: Line) -> LmoSettings:
    flags = line.flags
    require(
        all(p0 > 0 for p0 in (*flags["compare"], flags["p0"]) if p0 is not None),
        "A ray parameter must be positive: at 0 every focus lies at zero offset. Try 2e-4 s/m.",
    )
    start = line.stored(LmoSettings)
    start = narrowed(start) if flags["compare"] else start
    settings = laid_over(start, flags, line.unit)
    has_range = settings.method is LmoMethod.FIFTEEN_RANGE
    require(has_range or not flags["velocity_range"], "--velocity-range needs --method 15-range.")
    require(
        settings.method.is_fifteen or flags["stepout_frequency"] is None,
        "The stepout filter belongs to the 15° equation. Choose it with --method.",
    )
    require(
        not has_range or flags["filter_stepouts"] is not False,
        "v(h, τ) is unstable without the stepout filter. Leave it on, or change --method.",
    )
    return settings


def _analyse(line: Line, cmp: int, settings: LmoSettings) -> _Analysis:
    survey, work, unit, flags = line.survey, line.work, line.unit, line.flags
    gather = prepare(survey, cmp, work.processing)
    reflections = find_reflections(survey, work, cmp)
    function = (
        work.picks.interpolated(cmp) or reflections or velocities_from_data(survey, work, cmp)
    )
    plan, rounds = make_plan(gather, function, settings, unit), []
    if not (work.picks or settings.velocity):
        source = "automatic picks" if reflections else "the scan's middle velocity, for lack of any"
        line.remarks.note(f"The image was made with {source}; --picks gives others.")
    settings = replace(settings, p0=plan.p0)
    if flags["iterate"] is not None:
        with progress_bar("Iterating") as progress:
            rounds = iterate(gather, cmp, plan, function, flags["iterate"], progress)
        require(rounds[-1].foci, _NO_FOCI)
        function = reflections = rounds[-1].trial
    values = [plan.p0, *(tidy_p0(p0 / unit.metres) for p0 in flags["compare"])]
    require(len(set(values)) == len(values), "Each --compare needs a p0 unlike the others.")
    foci, kept = {}, settings.foci_at(cmp)
    for p0 in reversed(values):
        with progress_bar("Imaging") as progress:
            plan = make_plan(gather, function, replace(settings, p0=p0), unit)
            image = planned_image(gather, plan, progress)
        foci[p0] = auto_foci(image, reflections, cmp=cmp, keep=kept.get(p0, ()))
    if flags["as_picked"]:
        foci = {p0: list(kept.get(p0, ())) for p0 in {plan.p0, *kept}}
        return _Analysis(image, foci, rounds, compare(kept) if len(kept) > 1 else None)
    return _Analysis(image, foci, rounds, compare(foci) if flags["compare"] else None)


def _arrays(found: _Analysis) -> dict[str, Any]:
    image, readings = found.image, read_all(found.every_focus)
    arrays = {
        "tau": image.amplitude.down.values,
        "half_offset": image.amplitude.across.values,
        "values": image.amplitude.values,
        "envelope": image.envelope.values,
        "p0": image.plan.p0,
    }
    for name in ("p0", "tau", "half_offset", "half_offset_error"):
        arrays[f"focus_{name}"] = [getattr(one.focus, name) for one in readings]
    for name in ("rms", "interval", "time", "depth", "stacking"):
        arrays[f"focus_{name}"] = [getattr(one, name) for one in readings]
    if found.rounds:
        last = found.rounds[-1]
        arrays |= {
            "departures": [one.departure for one in found.rounds],
            "deformed": last.image.amplitude.values,
            "iterated_time": last.trial.times,
            "iterated_velocity": last.trial.velocities,
        }
    if found.comparison:
        changes = np.reshape(found.comparison.changes, (-1, len(Change._fields)))
        arrays |= {f"change_{name}": changes[:, k] for k, name in enumerate(Change._fields)}
    return arrays


def _report(found: _Analysis, unit: Unit) -> list[str]:
    def speed(velocity: float) -> str:
        return "none" if np.isnan(velocity) else unit.show(velocity, Quantity.VELOCITY)

    lines = [
        f"Round {count}: within {one.departure:.2%} of {speed(one.image.plan.velocity)}"
        for count, one in enumerate(found.rounds)
    ]
    lines += [
        f"Focus at t0 {one.time:.3f} s, depth {unit.show(one.depth, Quantity.LENGTH)}: "
        f"RMS {speed(one.rms)}, interval {speed(one.interval)}"
        for one in read_all(found.foci[found.image.plan.p0])
    ]
    if found.comparison:
        lines += [
            f"From {one.top:.3f} to {one.base:.3f} s: epsilon({one.p1 * unit.metres:g}, "
            f"{one.p2 * unit.metres:g}) = {one.epsilon:.3f} +/- {one.uncertainty:.3f}"
            for one in found.comparison.changes
        ]
        lines.append(found.comparison.verdict)
    return lines
