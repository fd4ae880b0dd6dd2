"""`invert`: from reflectors to the interval-slowness anomaly."""

import math

from moveout import Inversion, Unit
from moveout.base import Quantity
from moveout.methods.inversion import InversionSettings, describe_method, write_anomaly
from moveout_app.cli.flags import Flag, Flags, section, switch, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, SEGY, kind_of
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, PLACE, SCHEDULER, SETTINGS, output_flag
from moveout_app.methods.horizons.horizon_flags import HORIZON_FLAGS, horizons_to_invert
from moveout_app.methods.inversion.command_checks import appraise, write_appraised
from moveout_app.methods.inversion.figures import draw_inversion


@takes(
    LINE, output_flag(".npz; velocity in depth, .sgy", required=False), *HORIZON_FLAGS,
    SCHEDULER, *flags_of(InversionSettings),
    *section(
        "Checks",
        switch("--qc", "Find the standard error. A figure gains the checks' plots."),
        Flag("--checkerboard", float, "LENGTH", "Test on squares this wide; 0 takes the cut-off."),
        Flag("--spike", PLACE, "DISTANCE,DEPTH", "Test on a spike here."),
    ),
    *SETTINGS,
)  # fmt: skip
def invert(flags: Flags) -> None:
    """With no output, this only reports the strongest anomaly and the misfit."""
    output = flags["output"]
    kind = output and kind_of(output, ARRAYS, SEGY, FIGURES)
    line = Line(flags, [output])
    _, settings = horizons_to_invert(line)
    result = line.run("Inverting", line.session.invert.job())
    for note in (describe_method(result), *settings.assumptions, _describe_dips(result)):
        line.remarks.note(note)
    appraisal = appraise(line, result)
    line.remarks.warn(result.warnings)
    if kind is ARRAYS:
        write_appraised(output, result, appraisal)
    elif kind is SEGY:
        write_anomaly(output, result, survey=line.survey)
    elif kind is FIGURES:
        draw_inversion(output, line.survey, result, appraisal)
    written = f"Wrote {output}." if output else "Give -o to keep the model."
    line.remarks.finish(f"{_summary(result, line.unit)} {written}")


def _describe_dips(result: Inversion) -> str:
    pairs = zip(result.fits, result.problem.illuminations, strict=True)
    dips = (f"{fit.name} {math.degrees(lit.reflector.dip):z.1f}°" for fit, lit in pairs)
    return f"The dips are: {', '.join(dips)}."


def _summary(result: Inversion, unit: Unit) -> str:
    peak, *place = result.strongest
    y, z = (unit.show(length, Quantity.LENGTH) for length in place)
    return (
        f"The strongest anomaly is {peak:+.1%} in slowness, {y} along the "
        f"line and {z} deep. The misfit is {result.misfit:.2f}."
    )
