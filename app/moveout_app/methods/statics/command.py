"""`statics`: finding residual statics, and removing them."""

from dataclasses import replace
from typing import Any

from moveout.base import require
from moveout.earth import STATIC_KINDS
from moveout.files import write_statics
from moveout.methods.corrections import CorrectedSurvey, Correction, write_corrected
from moveout.methods.statics import ResidualStatics, TimeGate, effect_plots, statics_figure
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
    switch("--long", "In SEG-Y, a project or --stacks, remove long wavelengths too."),
    switch(
        "--stacks",
        "The stack without and with the statics: those that the line has removed, if any.",
    ),
    anomaly_flag("Its vertical delay is drawn."),
    DEPTH, picks_flag("Velocities that flatten the gathers."), SCHEDULER,
)  # fmt: skip
def statics(line: Line) -> str:
    """Wavelengths under a cable length are the ones to remove before picking. Longer ones belong to
    the velocity model.
    """
    flags, output, kind = line.flags, line.output, line.kind
    require(
        not flags["long"] or flags["stacks"] or kind in (SEGY, PROJECT),
        "--long applies to SEG-Y, a project or --stacks. Other outputs hold every wavelength.",
    )
    require(flags["model"] or flags["depth"] is None, "--depth needs a model (--model).")
    require(
        not flags["model"] or kind in (ARRAYS, FIGURES),
        "The model's delay goes only in a figure or .npz. Write one, or leave --model out.",
    )
    if flags["stacks"]:
        return _stacks(line)
    survey, (model, depth) = line.survey, given_anomaly(line)
    vertical = Correction.of(model, above=depth).vertical_delay if model else None
    found = _search(line)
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
    return f"{found.describe(with_long=bool(flags['long']))} Wrote {output}."


def _search(line: Line) -> ResidualStatics:
    with line.working("Finding the statics") as session:
        found = session.residual_statics(_gate(line), line.flags["max_shift"])
    line.warn(*found.warnings)
    return found


def _gate(line: Line) -> TimeGate:
    return line.flags["gate"] or (None, None)


def _stacks(line: Line) -> str:
    flags = line.flags
    require(
        line.kind in (ARRAYS, FIGURES) and not flags["model"],
        "--stacks writes a figure or .npz, and takes no --model.",
    )
    if statics := line.processing.statics:
        require(not flags["long"], "--stacks shows the line's own statics. Leave out --long.")
        line.note("These are the statics that the line has removed, and not those of a new search.")
    else:
        found = _search(line)
        statics = found.total if flags["long"] else found.short
    effect = line.run("Stacking", line.session.statics_effect.job(statics, _gate(line)))
    line.warn(*effect.warnings)
    if line.kind is ARRAYS:
        before, after = effect.before, effect.after
        line.write(
            cmp=line.survey.cmps, time=before.down.values, before=before.values,
            after=after.values, gate=effect.gate, gain=effect.gain,
        )  # fmt: skip
    else:
        line.draw(line.figure(effect_plots(effect)))
    return f"{effect.summary} Wrote {line.output}."


def _arrays(found: ResidualStatics) -> dict[str, Any]:
    arrays: dict[str, Any] = {"gate": found.gate, "cable": found.cable, "gain": found.gain}
    arrays["short_gain"] = found.short_gain
    for k, kind in enumerate(STATIC_KINDS):
        arrays[f"{kind}_skipped_y"] = found.skipped.columns[k][0]
        arrays[f"{kind}_y"], arrays[f"{kind}_delay"] = found.total.columns[k]
        arrays[f"{kind}_short"] = found.short.columns[k][1]
        arrays[f"{kind}_long"] = found.long.columns[k][1]
    return arrays
