"""`pick` and `convert`: stacking velocities."""

from pathlib import Path

import click

from moveout import Picks, Unit, read_velocities, write_velocities
from moveout.base import counted, require
from moveout.base.plots import Figure, range_picture, spectrum_picture
from moveout.earth import functions_plot
from moveout.files import VELOCITY_FORMATS
from moveout.methods.picking import DEFAULT_CORRIDOR, spaced_cmps
from moveout.methods.semblance import spectrum_plot
from moveout.methods.stacking import velocity_section_plot
from moveout.session import is_project
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, choice, repeated, takes
from moveout_app.cli.line import Line, line_command, project_with_picks
from moveout_app.cli.outputs import (
    FIGURES,
    PROJECT,
    Suffixes,
    kind_of,
    output_flag,
    require_outputs,
    velocity_suffixes,
)
from moveout_app.cli.shared_flags import SCHEDULER, TIME_UNIT
from moveout_app.cli.terminal import Remarks
from moveout_app.cli.values import FILE

_FORMAT = Flag(
    "--format", values.key_of(VELOCITY_FORMATS), "NAME",
    "The velocity format to write, such as csv, su or handvel, whatever the extension.",
)  # fmt: skip


@line_command(
    output_flag("A velocity file, such as .csv; a project, .moveout"),
    repeated("--cmp cmps", values.cmp_number, "N", "Pick this CMP."),
    Flag("--step", click.IntRange(1), "N", "Pick every Nth CMP; by default up to 40 in all."),
    Flag("--guide", FILE, "PICKS", "Stay close to these velocities."),
    Flag("--corridor", float, "FRACTION", "How close to the guide; 0.1 by default."),
    _FORMAT, SCHEDULER,
)  # fmt: skip
def pick(line: Line) -> str:
    flags, output, corridor = line.flags, line.output, line.flags["corridor"]
    kind = _velocity_output(output, flags["format"], FIGURES, PROJECT)
    require(not (flags["cmps"] and flags["step"]), "Give --cmp or --step, not both.")
    require(
        corridor is None or flags["guide"], "A corridor lies round a guide. Give one (--guide)."
    )
    survey, cmps = line.survey, sorted(set(flags["cmps"]))
    for cmp in cmps:
        survey.members(cmp)
    cmps = cmps or spaced_cmps(survey, flags["step"])
    guide = line.read_picks(flags["guide"]) if flags["guide"] else None
    with line.working("Picking velocities") as session:
        picks = session.auto_pick(cmps, guide, DEFAULT_CORRIDOR if corridor is None else corridor)
    require(
        picks,
        f"{survey.name}: no reflection is clear enough to pick. Change the processing, the "
        "velocity range (--vmin, --vmax) or the guide.",
    )
    if unpicked := [cmp for cmp in cmps if cmp not in picks]:
        listed = ", ".join(map(str, unpicked[:10])) + (" and others" if unpicked[10:] else "")
        line.warn(f"No reflection was clear enough to pick at CMP {listed}.")
    if kind is PROJECT:
        line.save(session.work)
    elif kind is not FIGURES:
        write_velocities(output, picks, line.unit, flags["format"])
    elif len(cmps) == 1:
        plot = spectrum_plot(spectrum_picture(session.spectrum(cmps[0])), cmps[0], picks)
        line.draw(plot, f"CMP {cmps[0]}")
    else:
        line.draw(velocity_section_plot(range_picture(session.velocity_section()), picks))
    return f"Wrote {output}: {_count(picks)}."


@takes(
    click.Argument(["picks"], type=FILE),
    output_flag("A velocity file: .csv, .par, .handvel, .velf, .vfunc, .txt"),
    choice("--unit", ["m", "ft"], "The output's unit, and the input's if it states none."),
    Flag("--cmp", values.cmp_number, "N", "The CMP of a function that names none."),
    TIME_UNIT, _FORMAT,
)  # fmt: skip
def convert(flags: Flags) -> None:
    source, output, remarks = flags["picks"], flags["output"], Remarks()
    unit = flags["unit"] and Unit(flags["unit"])
    kind = _velocity_output(output, flags["format"], FIGURES)
    require_outputs([output], [source])
    if is_project(source):
        project = project_with_picks(source)
        picks, unit = project.work.picks, unit or project.open_survey().unit
    else:
        found = read_velocities(source, unit, flags["time_unit"], flags["cmp"])
        picks, unit = found.picks, unit or found.unit
        remarks.note_on(source, found.notes)
    if kind is FIGURES:
        title = source.name if len(picks) > 1 else f"{source.name}, CMP {min(picks)}"
        Figure(title, unit, [[functions_plot(picks)]]).save(output)
    else:
        write_velocities(output, picks, unit, flags["format"])
    remarks.finish(f"Wrote {output}: {_count(picks)}, in {unit}/s.")


def _velocity_output(path: Path, format: str | None, *others: Suffixes) -> Suffixes:
    if not format:
        return kind_of(
            path, velocity_suffixes(), *others, otherwise=", or give a format (--format)"
        )
    require(
        not any(path.suffix.lower() in kind for kind in others),
        f"{path} is not the name of a velocity file. Change it, or leave out --format.",
    )
    return velocity_suffixes()


def _count(picks: Picks) -> str:
    return f"{counted(sum(map(len, picks.values())), 'pick')} at {counted(len(picks), 'CMP')}"
