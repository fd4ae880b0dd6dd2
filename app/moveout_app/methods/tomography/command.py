"""`tomography`: a smooth velocity in depth from the line's beam stacks."""

from moveout.base import require
from moveout.earth import MIN_VELOCITY
from moveout.methods.tomography import (
    FOCUS_ASSUMPTION,
    TomographySettings,
    tomography_figure,
    write_tomography,
)
from moveout_app.cli.flags import Flag, Flags, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, PROJECT, SEGY, kind_of
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, SCHEDULER, SETTINGS, output_flag
from moveout_app.methods.depth_model.model_flag import velocity_given


@takes(
    LINE, output_flag(".npz; velocity in depth, .sgy; a project, .moveout", required=False),
    Flag(
        "--start start_model", str, "MODEL",
        "A number, picks, a model file or a name in the catalogue; or scan, picks, anomaly, or "
        "kept to continue.",
    ),
    SCHEDULER, *flags_of(TomographySettings), *SETTINGS,
)  # fmt: skip
def tomography(flags: Flags) -> None:
    """With no output, this only reports the strongest anomaly and the miss in offset."""
    output = flags["output"]
    kind = output and kind_of(output, ARRAYS, SEGY, PROJECT, FIGURES)
    line = Line(flags, [output])
    start = velocity_given(line, flags["start_model"])
    require(
        not isinstance(start, float) or start >= MIN_VELOCITY,
        f"--start {flags['start_model']} is too slow for a velocity. The time of the first sample "
        "is --start-time.",
    )
    with line.working("Tomography") as session:
        result = session.tomography(start)
    for note in (
        result.describe_method(line.unit),
        *[FOCUS_ASSUMPTION] * line.work.tomography.focus,
    ):
        line.remarks.note(note)
    line.remarks.warn(result.warnings)
    written = f"Wrote {output}." if output else "Give -o to keep the model."
    if kind is PROJECT:
        session.keep(name := session.catalogue.unused_name("Tomography"), result)
        line.save(output, session.work)
        written = f"Wrote {output}, with the model kept as “{name}”."
    elif kind is FIGURES:
        tomography_figure(result, line.unit, line.survey.name).save(output)
    elif kind:
        write_tomography(output, result, line.survey)
    line.remarks.finish(f"{result.describe(line.unit)} {written}")
