"""`invert`: from reflectors to velocity and horizons in depth."""

import math
from typing import Any

import numpy as np

from moveout import Inversion, Panel, Unit
from moveout.base import Quantity
from moveout.base.plots import Figure
from moveout.methods.depth_conversion import describe_misties
from moveout.methods.depth_model import ModelSource
from moveout.methods.inversion import (
    AnyInversion,
    InversionSettings,
    IteratedInversion,
    LCurve,
    Recovery,
    anomaly_arrays,
    checks_figure,
    describe_depth_errors,
    describe_depths,
    describe_method,
    describe_stretch,
    describe_unused_dips,
    describe_verdict,
    inversion_figure,
    under_verdict,
    write_anomaly,
    write_horizon_depths,
)
from moveout_app.cli.flags import Flag, section, switch
from moveout_app.cli.horizon_flags import HORIZON_FLAGS, horizons_to_invert
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, SEGY, output_flag
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import PLACE, SCHEDULER
from moveout_app.cli.well_flags import WELL_FLAGS, add_wells
from moveout_app.methods.wells.command import list_misties


@line_command(
    output_flag(
        ".npz; velocity in depth, .sgy; the horizons' depths, .csv", ARRAYS, SEGY, CSV,
        required=False,
    ),
    *HORIZON_FLAGS, SCHEDULER, *flags_of(InversionSettings), *WELL_FLAGS,
    *section(
        "Checks",
        switch("--qc", "Find the standard error of Δw_in. A figure gains the checks' plots."),
        Flag("--checkerboard", float, "LENGTH", "Test on squares this wide; 0 chooses a width."),
        Flag("--spike", PLACE, "DISTANCE,DEPTH", "Test on a spike here."),
    ),
)  # fmt: skip
def invert(line: Line) -> str:
    """Given no horizons, it finds some. With no output, it prints only the verdict and notes."""
    horizons_to_invert(line)
    add_wells(line)
    result = line.run("Inverting", line.session.invert.job())
    line.note(describe_method(result), *line.work.inversion.assumptions)
    misfits = (f"{fit.name} {fit.misfit:.2f}" for fit in result.fits)
    line.note(f"The misfit by horizon is: {', '.join(misfits)}.")
    if isinstance(result, IteratedInversion):
        line.headlines += describe_verdict(result)
        line.note(describe_depth_errors(result))
        if line.work.wells:
            line.note(describe_misties(list_misties(line, ModelSource.ANOMALY), line.unit))
        poor = (one.horizon.describe_poor() for one in result.fit.horizons)
        line.warn(*poor, describe_unused_dips(result))
    else:
        _remark_on_single_step(line, result)
    errors, tests = _standard_error(line, result) if line.flags["qc"] else None, _tests(line)
    if line.kind is ARRAYS:
        line.write(**anomaly_arrays(result), **_check_arrays(result, _l_curve(line), errors, tests))
    elif line.kind is SEGY:
        write_anomaly(line.output, result, survey=line.survey)
    elif line.kind is CSV:
        write_horizon_depths(line.output, result)
    elif line.kind is FIGURES:
        figure = inversion_figure(result, line.unit)
        if errors or tests:
            both = figure, checks_figure(result, line.unit, errors, tests, _l_curve(line))
            figure = Figure("", line.unit, [both], size=(16, max(sum(figure.heights) + 1, 10)))
        line.draw(under_verdict(figure, result), f"misfit {result.misfit:.2f}")
    written = f"Wrote {line.output}." if line.output else "Give -o to keep the model."
    return f"{_summary(result, line.unit)} {written}"


def _remark_on_single_step(line: Line, result: Inversion) -> None:
    pairs = zip(result.fits, result.problem.illuminations, strict=True)
    dips = (f"{fit.name} {math.degrees(lit.reflector.dip):z.1f}°" for fit, lit in pairs)
    line.note(f"The dips are: {', '.join(dips)}.", describe_depths(result))
    if result.is_long:
        line.note(f"{describe_stretch(result)} --examine-at chooses another stretch.")
    _l_curve(line)
    line.warn(*result.warnings, f"{describe_verdict(result)[0]} It is the default (--no-linear).")


def _l_curve(line: Line) -> LCurve:
    curve = line.run("Finding the L-curve", line.session.l_curve.job())
    if curve.has_corner:
        line.note(f"The L-curve's corner suggests --damping {curve.suggested:g}.")
    else:
        line.note("The L-curve has no corner to suggest a damping.")
    return curve


def _standard_error(line: Line, result: AnyInversion) -> Panel:
    errors = line.run("Finding the errors", line.session.standard_error.job())
    largest = line.unit.show(errors.values.max(), Quantity.SLOWNESS)
    share = result.unresolved.sum() / errors.values.size
    part = "stretch" if errors.values.size < result.unresolved.size else "model"
    line.note(
        f"The standard error is at most {largest}, and {share:.0%} of the {part} is unresolved."
    )
    return errors


def _tests(line: Line) -> dict[str, Recovery]:
    width, place, tests = line.in_si("checkerboard"), line.in_si("spike"), {}
    with line.working("Testing") as session:
        if width is not None:
            tests["checkerboard"] = session.checkerboard_test(width)
        if place:
            tests["spike"] = session.spike_test(*place)
    for name, test in tests.items():
        line.note(
            f"The {name} comes back with a correlation of {test.correlation:.2f} and "
            f"{test.strength:.0%} of its peak."
        )
    return tests


def _check_arrays(
    result: AnyInversion, curve: LCurve, errors: Panel | None, tests: dict[str, Recovery]
) -> dict[str, Any]:
    arrays: dict[str, Any] = {
        "appraised_y": result.appraised.values,
        "resolution": result.resolution.values.T,
        "unresolved": result.unresolved.T,
        "l_curve_damping": curve.dampings,
        "l_curve_misfit": curve.misfits,
        "l_curve_size": curve.sizes,
        "suggested_damping": curve.suggested,
    }
    if errors:
        arrays["standard_error"] = errors.values.T
    for name, test in tests.items():
        arrays |= {name: test.true.values.T, f"{name}_recovered": test.recovered.values.T}
    if fits := result.time_fits:
        arrays["observed_time"] = np.concatenate([fit.observed for fit in fits])
        arrays["predicted_time"] = np.concatenate([fit.predicted for fit in fits])
    return arrays


def _summary(result: AnyInversion, unit: Unit) -> str:
    peak, *place = result.strongest
    y, z = (unit.show(length, Quantity.LENGTH) for length in place)
    return (
        f"The strongest anomaly is {peak:+.1%} in slowness, {y} along the "
        f"line and {z} deep. The misfit is {result.misfit:.2f}."
    )
