"""`convert`, and what it shares with other commands that write a velocity file."""

from pathlib import Path

import click

from moveout import Picks, Unit, read_velocities, write_velocities
from moveout.base import counted, require
from moveout.base.plots import Figure
from moveout.earth import functions_plot
from moveout.files import VELOCITY_FORMATS
from moveout.session import is_project
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, choice, takes
from moveout_app.cli.line import project_with_picks
from moveout_app.cli.outputs import (
    FIGURES,
    Suffixes,
    kind_of,
    output_flag,
    require_outputs,
    velocity_suffixes,
)
from moveout_app.cli.shared_flags import TIME_UNIT
from moveout_app.cli.terminal import Remarks
from moveout_app.cli.values import FILE

FORMAT = Flag(
    "--format", values.key_of(VELOCITY_FORMATS), "NAME",
    "The velocity format to write, such as csv, su or handvel, whatever the extension.",
)  # fmt: skip


@takes(
    click.Argument(["picks"], type=FILE),
    output_flag("A velocity file: .csv, .par, .handvel, .velf, .vfunc, .txt"),
    choice("--unit", ["m", "ft"], "The output's unit, and the input's if it states none."),
    Flag("--cmp", values.cmp_number, "N", "The CMP of a function that names none."),
    TIME_UNIT, FORMAT,
)  # fmt: skip
def convert(flags: Flags) -> None:
    source, output, remarks = flags["picks"], flags["output"], Remarks()
    unit = flags["unit"] and Unit(flags["unit"])
    kind = velocity_output(output, flags["format"], FIGURES)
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
    remarks.finish(f"Wrote {output}: {count_picks(picks)}, in {unit}/s.")


def velocity_output(path: Path, format: str | None, *others: Suffixes) -> Suffixes:
    if not format:
        return kind_of(
            path, velocity_suffixes(), *others, otherwise=", or give a format (--format)"
        )
    require(
        not any(path.suffix.lower() in kind for kind in others),
        f"{path} is not the name of a velocity file. Change it, or leave out --format.",
    )
    return velocity_suffixes()


def count_picks(picks: Picks) -> str:
    return f"{counted(sum(map(len, picks.values())), 'pick')} at {counted(len(picks), 'CMP')}"
