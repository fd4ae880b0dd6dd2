"""`tomography`: a smooth velocity in depth from the line's beam stacks."""

from moveout.base import require
from moveout.earth import MIN_VELOCITY
from moveout.methods.inversion import describe_verdict
from moveout.methods.residual_moveout import ResidualSettings
from moveout.methods.tomography import (
    FOCUS_ASSUMPTION,
    TomographySettings,
    tomography_figure,
    write_tomography,
)
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, switch
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import velocity_given
from moveout_app.cli.outputs import ARRAYS, FIGURES, PROJECT, SEGY, output_flag
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import SCHEDULER


@line_command(
    output_flag(
        ".npz; velocity in depth, .sgy; a project, .moveout", ARRAYS, SEGY, PROJECT, required=False
    ),
    Flag(
        "--start start_model", str, "MODEL",
        "A number, picks, a model file or a name in the catalogue; or scan, picks, anomaly, "
        "layers, or kept to continue.",
    ),
    switch("--rmo", "Then go round: migrate, pick the residual moveout, and solve again."),
    SCHEDULER, *flags_of(TomographySettings, held=values.outline), *flags_of(ResidualSettings),
)  # fmt: skip
def tomography(line: Line) -> str:
    """With no output, this only reports the strongest anomaly and the miss in offset."""
    flags, output = line.flags, line.output
    start = velocity_given(line, flags["start_model"])
    require(
        not isinstance(start, float) or start >= MIN_VELOCITY,
        f"--start {flags['start_model']} is too slow for a velocity. The time of the first sample "
        "is --start-time.",
    )
    require(flags["rmo"] or flags["rounds"] is None, "--rounds needs --rmo.")
    with line.working("Tomography") as session:
        result = session.tomography(start)
    if rounds := flags["rmo"] and line.run("Residual moveout", session.rounds.job(result)):
        result = rounds.tomography if rounds.best else result
        line.note(rounds.describe())
    line.note(result.describe_method(line.unit), *[FOCUS_ASSUMPTION] * line.work.tomography.focus)
    line.headlines += describe_verdict(result)
    written = f"Wrote {output}." if output else "Give -o to keep the model."
    if line.kind is PROJECT:
        if rounds:
            name = session.keep_rounds(rounds)[rounds.best]
        else:
            session.keep(name := session.catalogue.unused_name("Tomography"), result)
        line.save(session.work)
        written = f"Wrote {output}, with the model kept as “{name}”."
    elif line.kind is FIGURES:
        tomography_figure(result, line.unit, line.survey.name).save(output)
    elif output:
        write_tomography(output, result, line.survey)
    return f"{result.describe(line.unit)} {written}"
