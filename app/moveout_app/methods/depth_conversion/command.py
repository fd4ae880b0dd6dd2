"""`depth`: a stack, or horizons, in depth."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from moveout import ImportOptions, Processing, Survey, open_survey
from moveout.base import Panel, Progress, require
from moveout.earth import Datum
from moveout.files import (
    StackedSurvey,
    holds_samples,
    is_stacked,
    write_blank_stack,
    write_depth_section,
)
from moveout.methods.depth_conversion import (
    as_horizon,
    datum_of_stack,
    depth_stack_picture,
    depth_stack_plot,
    describe_misties,
)
from moveout.methods.depth_model import Velocity
from moveout.methods.field_statics import field_statics, read_line_horizons
from moveout.methods.inversion import write_depth_horizons
from moveout.methods.wells import wells_on_section
from moveout.session import NO_SCAN
from moveout_app.cli.flags import Flags
from moveout_app.cli.horizon_flags import HORIZONS, TIMES, TRACKING_PICKS, chosen_horizons
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import VELOCITY, velocity_given
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, SEGY, output_flag
from moveout_app.cli.setting_flags import given
from moveout_app.cli.table_flags import named_columns, table_choices
from moveout_app.cli.well_flags import WELL_FLAGS, add_wells
from moveout_app.methods.wells.command import list_misties


@line_command(
    output_flag("The stack in depth, .sgy or .npz; the horizons' depths, .csv", SEGY, ARRAYS, CSV),
    VELOCITY, TIMES, HORIZONS, TRACKING_PICKS, *WELL_FLAGS,
)  # fmt: skip
def depth(line: Line) -> str:
    """FILE is a stack in time, a table of horizons, or a line or project that is stacked first.

    Each trace is stretched straight down: `migrate` places dipping beds.
    """
    flags = line.flags
    with TemporaryDirectory() as folder:
        line.open_files = partial(_open, flags, Path(folder))
        if isinstance(line.survey, StackedSurvey):
            _use_stack(line, line.survey)
        elif line.kind is CSV or flags["times"] or flags["horizons"]:
            chosen_horizons(line)
    session = line.session
    add_wells(line)
    velocity = velocity_given(line, flags["velocity"])
    model = line.run("Making the velocity model", session.depth_model.job(velocity))
    if line.kind is CSV:
        horizons = line.run("Converting", session.depth_horizons.job(velocity))
        write_depth_horizons(line.output, line.survey, horizons, model.datum)
        held = ", ".join(f"{one.name} at {line.length(one.typical[0])}" for one in horizons)
    else:
        held = f"the stack down to {line.length(_write_stack(line, velocity).down.values[-1])}"
    if session.wells:
        line.note(describe_misties(list_misties(line, velocity), line.unit))
    datum = f" below the datum at {line.length(model.datum)}" if model.datum else ""
    return f"Wrote {line.output}: {held}{datum}."


def _write_stack(line: Line, velocity: Velocity) -> Panel:
    session = line.session
    stack = line.run("Converting", session.depth_stack.job(velocity))
    if line.kind is FIGURES:
        horizons = line.run("Converting", session.depth_horizons.job(velocity))
        plot = depth_stack_plot(depth_stack_picture(stack), horizons)
        line.draw(plot.adding(*wells_on_section(session)))
    else:
        write_depth_section(line.output, line.survey, stack)
    return stack


def _open(
    flags: Flags, folder: Path, paths: Sequence[Path], options: ImportOptions, progress: Progress
) -> Survey:
    """A line or a stack. For a table of horizons, a blank stack in `folder` stands in."""
    table, *others = paths
    if not (others or holds_samples(table)):
        flags["horizons"], paths = table, [folder / f"{table.stem}.sgy"]
        choices = flags["time_unit"], named_columns(flags).get(table)
        write_blank_stack(paths[0], table, options.unit, *choices)
    survey = open_survey(paths, options, progress=progress)
    return StackedSurvey(survey) if is_stacked(survey) else survey


def _use_stack(line: Line, survey: StackedSurvey) -> None:
    """A stack has its own datum, and no velocities or horizons to pick."""
    flags = line.flags
    require(flags["velocity"], "Give the model to convert with, as --velocity.")
    require(
        flags["horizons"] or not (line.kind is CSV or flags["times"]),
        "Horizons are followed on a prestack line. Give that, or their times with --horizons.",
    )
    datum = datum_of_stack(survey, Datum(**given(Datum, flags, survey.unit)))
    line.processing, line.scan = Processing(datum=datum.value), NO_SCAN
    if flags["horizons"] in flags["files"]:
        require(line.kind is CSV, "Horizons alone make no section. End the output's name in .csv.")
        line.note(f"The model's distances were taken to start at CMP {survey.cmps[0]}.")
    else:
        line.note(*datum.notes)
    if path := flags["horizons"]:
        statics = field_statics(survey, datum.value)
        found, notes = read_line_horizons(path, statics, **table_choices(flags, path))
        line.note_on(path, [note for note in notes if "slowness" not in note])
        line.session.horizons = tuple(map(as_horizon, found))
