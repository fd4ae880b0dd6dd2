"""`statics`: finding residual statics, and removing them."""

from dataclasses import replace
from typing import Any

from moveout.base import require
from moveout.earth import STATIC_KINDS
from moveout.files import write_statics
from moveout.methods.corrections import CorrectedSurvey, Correction, write_corrected
from moveout.methods.statics import ResidualStatics, statics_figure
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, switch
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, PROJECT, SEGY, output_flag
from moveout_app.cli.shared_flags import SCHEDULER, picks_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.inversion.anomaly_flags import DEPTH, anomaly_flag, given_anomaly

_GATE = values.numbers(2, "two times in seconds, as in 0.4,1.2")


@line_command(
    output_flag(
        ".csv, .npz; or, with them removed, .sgy or a project, .moveout", CSV, ARRAYS, PROJECT, SEGY
    ),
    Flag("--gate", _GATE, "START,STOP", "The zero-offset times whose stack is made strongest."),
    Flag("--max-shift", float, "SECONDS", "The reach of the search; by default half a period."),
    switch("--long", "In SEG-Y or a project, remove long wavelengths too."),
    anomaly_flag("Its vertical delay is drawn."),
    DEPTH, picks_flag("Velocities that flatten the gathers."), SCHEDULER,
)  # fmt: skip
def statics(line: Line) -> str:
    """Wavelengths under a cable length are the ones to remove before picking. Longer ones belong to
    the velocity model.
    """
    flags, output, kind = line.flags, line.output, line.kind
    require(
        not flags["long"] or kind in (SEGY, PROJECT),
        "--long applies to SEG-Y or a project. Other outputs hold every wavelength.",
    )
    require(flags["model"] or flags["depth"] is None, "--depth needs a model (--model).")
    require(
        not flags["model"] or kind in (ARRAYS, FIGURES),
        "The model's delay goes only in a figure or .npz. Write one, or leave --model out.",
    )
    survey, (model, depth) = line.survey, given_anomaly(line)
    vertical = Correction.of(model, above=depth).vertical_delay if model else None
    with line.working("Finding the statics") as session:
        found = session.residual_statics(flags["gate"] or (None, None), flags["max_shift"])
    line.warn(*found.warnings)
    removed = found.total if flags["long"] else found.short
    if kind is SEGY:
        processing = replace(line.processing, statics=removed)
        with progress_bar("Writing the traces") as progress:
            write_corrected(output, CorrectedSurvey(survey, None, processing), progress=progress)
        line.note(f"{output.name} has no gain, filter or mute applied.")
    elif kind is CSV:
        write_statics(output, survey, found.total, found.short)
    elif kind is ARRAYS:
        delay = dict(zip(("y", "vertical_delay"), vertical, strict=True)) if vertical else {}
        line.write(**_arrays(found), **delay)
    elif kind is PROJECT:
        with line.working("Picking the horizons again") as session:
            session.remove_statics(removed)
        line.save(session.work)
    elif kind is FIGURES:
        statics_figure(found, line.unit, vertical, survey.name).save(output)
    return f"{found.summary} Wrote {output}."


def _arrays(found: ResidualStatics) -> dict[str, Any]:
    arrays: dict[str, Any] = {"gate": found.gate, "cable": found.cable, "gain": found.gain}
    for k, kind in enumerate(STATIC_KINDS):
        arrays[f"{kind}_y"], arrays[f"{kind}_delay"] = found.total.columns[k]
        arrays[f"{kind}_short"] = found.short.columns[k][1]
        arrays[f"{kind}_long"] = found.long.columns[k][1]
    return arrays
