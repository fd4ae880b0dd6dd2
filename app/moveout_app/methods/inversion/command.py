"""`invert`: from reflectors to the interval-slowness anomaly."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from moveout import Inversion, Panel, Unit
from moveout.base import Quantity
from moveout.base.plots import Figure
from moveout.methods.inversion import (
    InversionSettings,
    Recovery,
    anomaly_arrays,
    checks_figure,
    describe_depths,
    describe_method,
    describe_stretch,
    inversion_figure,
    write_anomaly,
)
from moveout_app.cli.flags import Flag, section, switch
from moveout_app.cli.horizon_flags import HORIZON_FLAGS, horizons_to_invert
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, output_flag
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import PLACE, SCHEDULER


@line_command(
    output_flag(".npz; velocity in depth, .sgy", ARRAYS, SEGY, required=False),
    *HORIZON_FLAGS, SCHEDULER, *flags_of(InversionSettings),
    *section(
        "Checks",
        switch("--qc", "Find the standard error. A figure gains the checks' plots."),
        Flag("--checkerboard", float, "LENGTH", "Test on squares this wide; 0 takes the cut-off."),
        Flag("--spike", PLACE, "DISTANCE,DEPTH", "Test on a spike here."),
    ),
)  # fmt: skip
def invert(line: Line) -> str:
    """With no output, this only reports the strongest anomaly and the misfit."""
    output = line.output
    horizons_to_invert(line)
    result = line.run("Inverting", line.session.invert.job())
    line.note(describe_method(result), *line.work.inversion.assumptions, *_remarks(result))
    errors, tests = _standard_error(line, result) if line.flags["qc"] else None, _tests(line)
    line.warn(*result.warnings)
    if line.kind is ARRAYS:
        line.write(**anomaly_arrays(result), **_check_arrays(result, errors, tests))
    elif line.kind is SEGY:
        write_anomaly(output, result, survey=line.survey)
    elif line.kind is FIGURES:
        title = f"{line.survey.name}: misfit {result.misfit:.2f}"
        figure = inversion_figure(result, line.unit, title)
        if errors or tests:
            both = (
                replace(figure, title=""),
                checks_figure(result, line.unit, errors, tests, result.l_curve),
            )
            figure = Figure(title, line.unit, [both], size=(16, max(sum(figure.heights) + 1, 10)))
        figure.save(output)
    written = f"Wrote {output}." if output else "Give -o to keep the model."
    return f"{_summary(result, line.unit)} {written}"


def _remarks(result: Inversion) -> Iterator[str]:
    pairs = zip(result.fits, result.problem.illuminations, strict=True)
    dips = (f"{fit.name} {math.degrees(lit.reflector.dip):z.1f}°" for fit, lit in pairs)
    yield f"The dips are: {', '.join(dips)}."
    misfits = (f"{fit.name} {fit.misfit:.2f}" for fit in result.fits)
    yield f"The misfit by horizon is: {', '.join(misfits)}."
    yield describe_depths(result)
    if result.is_long:
        yield f"{describe_stretch(result)} --examine-at chooses another stretch."
    if result.l_curve.has_corner:
        yield f"The L-curve's corner suggests --damping {result.l_curve.suggested:g}."
    else:
        yield "The L-curve has no corner to suggest a damping."


def _standard_error(line: Line, result: Inversion) -> Panel:
    errors = line.run("Finding the errors", line.session.standard_error.job())
    largest = line.unit.show(errors.values.max(), Quantity.SLOWNESS)
    share = result.unresolved.sum() / errors.values.size
    line.note(
        f"The standard error is at most {largest}, and {share:.0%} of the "
        f"{'stretch' if result.is_long else 'model'} is unresolved."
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
    result: Inversion, errors: Panel | None, tests: dict[str, Recovery]
) -> dict[str, Any]:
    curve = result.l_curve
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


def _summary(result: Inversion, unit: Unit) -> str:
    peak, *place = result.strongest
    y, z = (unit.show(length, Quantity.LENGTH) for length in place)
    return (
        f"The strongest anomaly is {peak:+.1%} in slowness, {y} along the "
        f"line and {z} deep. The misfit is {result.misfit:.2f}."
    )
