"""`lmo`: the Snell image and the foci of one CMP."""

from dataclasses import replace
from typing import Any

import click
import numpy as np

from moveout import Picks, Unit
from moveout.base import Quantity, place_name, require
from moveout.methods.lmo import (
    MOST_ROUNDS,
    NO_FOCI,
    IntervalChange,
    LmoAnalysis,
    LmoMethod,
    LmoSettings,
    SnellDisplay,
    interpret_foci,
    with_narrow_angles,
    write_foci,
)
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, choice, repeated, switch
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import (
    ARRAYS,
    CSV,
    PROJECT,
    Output,
    kind_of,
    output_flag,
    velocity_suffixes,
)
from moveout_app.cli.setting_flags import flags_of, laid_over
from moveout_app.cli.shared_flags import CMP, picks_flag
from moveout_app.methods.picking.convert import write_picks


@line_command(
    output_flag(".npz; the foci, .csv; a project that holds them, .moveout", ARRAYS, CSV, PROJECT),
    CMP,
    picks_flag("Stacking velocities to image with."),
    choice("--display", [one.value for one in SnellDisplay], "What a figure shows."),
    Flag("--iterate", click.IntRange(0, MOST_ROUNDS), "N", "First refine velocities for N rounds."),
    repeated("--compare", values.slope, "SLOPE", "Find the foci at this p0 too, and report ε."),
    switch("--as-picked", "Take the project's foci, and find no others."),
    Output("--save-picks", "Also write the velocities of the foci or the iteration."),
    *flags_of(LmoSettings, vmin=values.numbers(2, "two velocities, as in 1400,2400")),
)  # fmt: skip
def lmo(line: Line) -> str:
    flags, output, saved = line.flags, line.output, line.flags["save_picks"]
    if saved:
        kind_of(saved, velocity_suffixes())
    unit, settings, cmp = line.unit, _settings(line), line.cmp
    with line.working("Imaging") as session:
        session.work = replace(session.work, lmo=settings)
        found = session.lmo_analysis(
            cmp,
            iterate=flags["iterate"],
            compare=line.in_si("compare"),
            narrow=False,  # The settings are narrowed already, but for what the flags say.
            as_picked=flags["as_picked"],
        )
    plan, foci = found.image.plan, found.readings
    require(foci or line.kind is not CSV, NO_FOCI)
    require(found.function or not saved, NO_FOCI)
    line.warn(*plan.remarks(unit), "" if foci or flags["as_picked"] else NO_FOCI)
    if line.kind is ARRAYS:
        line.write(cmp=cmp, **_arrays(found))
    elif line.kind is CSV:
        write_foci(output, found.readings, unit)
    elif line.kind is PROJECT:
        session.keep_foci(found)
        line.save(session.work)
    else:
        figure = found.figure(unit, SnellDisplay(flags["display"] or SnellDisplay.ENVELOPE))
        line.draw(figure, place_name(cmp))
    if saved:
        write_picks(line, saved, Picks({cmp: found.function}))
    for text in _report(found, unit):
        click.echo(text)
    return f"Wrote {output}: {place_name(cmp)} at p0 = {line.slope(plan.p0)} ({plan.method})."


def _settings(line: Line) -> LmoSettings:
    flags = line.flags
    require(
        all(p0 > 0 for p0 in (*flags["compare"], flags["p0"]) if p0 is not None),
        "A ray parameter must be positive: at 0 every focus lies at zero offset. Try 2e-4 s/m.",
    )
    start = line.project.work.lmo if line.project else LmoSettings()
    start = with_narrow_angles(start) if flags["compare"] else start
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


def _arrays(found: LmoAnalysis) -> dict[str, Any]:
    image, readings = found.image, found.readings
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
        changes = np.reshape(found.comparison.changes, (-1, len(IntervalChange._fields)))
        arrays |= {f"change_{name}": changes[:, k] for k, name in enumerate(IntervalChange._fields)}
    return arrays


def _report(found: LmoAnalysis, unit: Unit) -> list[str]:
    def speed(velocity: float) -> str:
        return "none" if np.isnan(velocity) else unit.show(velocity, Quantity.VELOCITY)

    lines = [
        f"Round {count}: within {one.departure:.2%} of {speed(one.image.plan.velocity)}"
        for count, one in enumerate(found.rounds)
    ]
    lines += [
        f"Focus at t0 {one.time:.3f} s, depth {unit.show(one.depth, Quantity.LENGTH)}: "
        f"RMS {speed(one.rms)}, interval {speed(one.interval)}"
        for one in interpret_foci(found.foci[found.image.plan.p0], found.image.plan.dip)
    ]
    if found.comparison:
        lines += [
            f"From {one.top:.3f} to {one.base:.3f} s: epsilon({one.p1 * unit.metres:g}, "
            f"{one.p2 * unit.metres:g}) = {one.epsilon:.3f} +/- {one.uncertainty:.3f}"
            for one in found.comparison.changes
        ]
        lines.append(found.comparison.verdict)
    return lines
