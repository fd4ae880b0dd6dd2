"""`convert`, and what it shares with other commands that write a velocity file."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from moveout import (
    Picks,
    Survey,
    Unit,
    load_project,
    open_survey,
    read_velocities,
    write_velocities,
)
from moveout.base import count_places, counted, place_name, require
from moveout.base.plots import Figure
from moveout.earth import functions_plot
from moveout.files import VELOCITY_FORMATS, VelocityFile
from moveout.methods.field_statics import FieldStatics, field_statics, picks_from, read_line_picks
from moveout.methods.picking import suggest_processing
from moveout.session import is_project, project_with_picks
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, choice, takes
from moveout_app.cli.kept_fields import fields_by_path, named_fields
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import (
    FIGURES,
    Suffixes,
    kind_of,
    output_flag,
    require_outputs,
    velocity_suffixes,
)
from moveout_app.cli.table_flags import TABLES, TIMES_FROM, table_choices
from moveout_app.cli.terminal import Remarks
from moveout_app.cli.values import FILE

FORMAT = Flag(
    "--format", values.key_of(VELOCITY_FORMATS), "NAME",
    "The velocity format to write, such as csv, su or handvel, whatever the extension.",
)  # fmt: skip


@takes(
    click.Argument(["picks"], type=FILE, metavar="PICKS"),
    output_flag("A velocity file: .csv, .par, .handvel, .velf, .vfunc, .promax, .txt"),
    choice("--unit", ["m", "ft"], "The output's unit, and the input's if it states none."),
    Flag("--cmp", values.cmp_number, "N", "The CMP of a function that names none."),
    Flag("--inline", str, "N", "The same as --line."),
    Flag("--survey", FILE, "FILE", "The picks' line or project, for x and y, a datum or a name."),
    TIMES_FROM, FORMAT, *TABLES,
)  # fmt: skip
def convert(flags: Flags) -> None:
    source, output, remarks = flags["picks"], flags["output"], Remarks()
    kind = velocity_output(output, flags["format"], FIGURES)
    line = flags["survey"]
    is_kept = bool(line and is_project(line) and named_fields(flags, load_project(line).work))
    require_outputs([output], [line] if is_kept else [source, *filter(None, [line])])
    require(not (flags["inline"] and flags["line_name"]), "Give --line or --inline, not both.")
    flags["line_name"] = flags["line_name"] or flags["inline"]
    found, survey = _read(flags, is_kept)
    remarks.note_on(source, found.notes)
    picks, unit = found.picks, Unit(flags["unit"] or found.unit)
    if kind is FIGURES:
        title = source.name if len(picks) > 1 else f"{source.name}, {place_name(min(picks))}"
        Figure(title, unit, [[functions_plot(picks)]]).save(output)
    else:
        write = partial(write_velocities, datum=found.datum, survey=survey, line=found.line)
        remarks.warn(*write(output, picks, unit, flags["format"]))
    remarks.finish(f"Wrote {output}: {count_picks(picks)}, in {unit}/s.")


def _read(flags: Flags, is_kept: bool) -> tuple[VelocityFile, Survey | None]:
    """The picks, on the datum to write them from, and any survey. They may be kept in --survey."""
    source, line = flags["picks"], flags["survey"]
    given = {"unit": flags["unit"], "cmp": flags["cmp"], **table_choices(flags, source)}
    if is_kept:
        statics, picks = _statics_of(line), fields_by_path(load_project(line).work)[source]
        found = VelocityFile(picks, "project", statics.survey.unit, ())
    elif is_project(source):
        require(not line, f"{source.name} is a project, and has its own line. Leave out --survey.")
        picks = project_with_picks(source).work.picks
        if not flags["times_from"] and (unmoved := _without_its_line(source, flags["unit"])):
            return unmoved, None
        statics = _statics_of(source)
        found = VelocityFile(picks, "project", statics.survey.unit, ())
    elif flags["times_from"]:
        require(line, "Times are moved to a datum by their line's statics. Give it (--survey).")
        statics = _statics_of(line)
        found = read_line_picks(source, statics, **given)
    else:
        survey = line and _survey_of(line)
        return read_velocities(source, **given, survey=survey), survey
    picks, datum, warnings = picks_from(found.picks, statics, flags["times_from"])
    return replace(found, picks=picks, datum=datum, notes=(*found.notes, *warnings)), statics.survey


def _without_its_line(path: Path, unit: str | None) -> VelocityFile | None:
    """A project's picks, if nothing need be known of its line, whose file may be far away."""
    project = load_project(path)
    work = project.work
    if unit and not (work.processing.datum or project.options.line):
        return VelocityFile(work.picks, "project", Unit(unit), ())
    return None


def _survey_of(path: Path) -> Survey:
    return load_project(path).open_survey() if is_project(path) else open_survey(path)


def _statics_of(path: Path) -> FieldStatics:
    survey = _survey_of(path)
    start = load_project(path).work.processing if is_project(path) else suggest_processing(survey)
    return field_statics(survey, start.datum)


def write_picks(line: Line, path: Path, picks: Picks, with_eta: bool = False) -> None:
    """Write a line's picks as --format and --times-from say, if the command has those flags."""
    statics = field_statics(line.survey, line.processing.datum)
    picks, datum, warnings = picks_from(picks, statics, line.flags.get("times_from"))
    format = line.flags.get("format")
    losses = write_velocities(
        path, picks, line.unit, format, datum=datum, with_eta=with_eta, survey=line.survey
    )
    line.warn(*warnings, *losses)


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
    return f"{counted(sum(map(len, picks.values())), 'pick')} at {count_places(picks)}"
