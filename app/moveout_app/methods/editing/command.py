"""`velocities`: a field edited as a whole, and its constrained interval velocities."""

import math
from functools import partial

import click

from moveout import ImportOptions, Picks, Unit, read_velocities, write_velocities
from moveout.base import GridLine, require
from moveout.base.plots import Figure
from moveout.earth import Horizon, TimeDatum, constrained_picks, dix, functions_plot
from moveout.files import Survey
from moveout.methods.editing import (
    EDITS,
    EditKind,
    EditSettings,
    Traces,
    edit_picks,
    impossibilities,
    interval_plot,
    traces_of,
)
from moveout.methods.field import EVERY_NUMBER, Region
from moveout.methods.field_statics import field_statics
from moveout.session import is_project
from moveout_app.cli import values
from moveout_app.cli.field_flags import FIELD_FLAGS, FIELD_OUTPUTS, write_field_outputs
from moveout_app.cli.flags import Flag, Flags, section, switch, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import CSV, FIGURES, PROJECT, Suffixes, output_flag, require_outputs
from moveout_app.cli.setting_flags import flags_of, given, import_options
from moveout_app.cli.shared_flags import SCHEDULER, SETTINGS
from moveout_app.cli.table_flags import TABLES, table_choices
from moveout_app.cli.terminal import Remarks, progress_bar
from moveout_app.cli.values import FILE
from moveout_app.methods.picking.convert import FORMAT, count_picks, velocity_output

_ASKED_BY: dict[EditKind, tuple[str, ...]] = {
    "scale": ("scale",), "smooth": ("smooth",), "resample": ("cmp_step", "time_step"),
}  # fmt: skip
"""The edits that a value asks for, with the keys of its flags. The others have a switch."""
_ENDS = values.numbers(2, "the first and last number, as in 100,250")
_EDITS = section(
    "Edits (made in the order: " + ", ".join(EDITS) + ")",
    *(switch(f"--{kind}", edit.help) for kind, edit in EDITS.items() if kind not in _ASKED_BY),
    *flags_of(EditSettings),
    Flag("--cmps cmp_range", _ENDS, "FIRST,LAST", "Edit only these CMPs."),
    Flag("--inlines inline_range", _ENDS, "FIRST,LAST", "In 3-D, edit only these inlines."),
    Flag("--crosslines crossline_range", _ENDS, "FIRST,LAST", "In 3-D, only these crosslines."),
    Flag(
        "--times time_range", values.numbers(2, "two times in seconds, as in 0.8,1.5"),
        "FROM,TO", "Edit only these times, in seconds.",
    ),
)  # fmt: skip
_OF_BARE_FILES = {"unit", "cmp_spacing", *(flag.name for flag in TABLES)}
"""The flags of a line that also say how to read picks that have none."""
_RANGES = "cmp_range", "time_range", "inline_range", "crossline_range"


@takes(
    click.Argument(["picks"], type=FILE, metavar="PICKS"),
    output_flag("A velocity file, such as .csv; a project, .moveout", required=False),
    switch("--constrained-dix", "Add the interval velocity above each pick, to a CSV or a figure."),
    Flag("--survey", FILE, "FILE", "The line or project that a velocity file is for."),
    Flag("--cmp", values.cmp_number, "N", "The CMP of a function that names none."),
    FORMAT, SCHEDULER, *_EDITS, *FIELD_FLAGS, *SETTINGS,
)  # fmt: skip
def velocities(flags: Flags) -> None:
    """PICKS is a project or a velocity file. A file knows no distances, so --smooth then counts
    CMP numbers, unless --cmp-spacing or --survey is given. --snap and --refine need the line.
    """
    kind = _output_kind(flags)
    _require_sense(flags)
    if is_project(flags["picks"]) or flags["survey"]:
        _on_line(flags, kind)
    else:
        _on_bare_file(flags, kind)


def _asked(flags: Flags) -> list[EditKind]:
    return [
        kind
        for kind in EDITS
        if any(flags[key] is not None for key in _ASKED_BY.get(kind, [kind.replace("-", "_")]))
    ]


def _output_kind(flags: Flags) -> Suffixes | None:
    output, format = flags["output"], flags["format"]
    if not output:
        is_needed = format or flags["constrained_dix"] or not any(map(flags.get, FIELD_OUTPUTS))
        require(not is_needed, "Name the file to write (-o).")
        return None
    kind = velocity_output(output, format, FIGURES, PROJECT)
    is_csv = format == "csv" if format else output.suffix.lower() in CSV
    require(
        is_csv or kind is FIGURES or not flags["constrained_dix"],
        "Interval velocities (--constrained-dix) go in a CSV or a figure. For picks that give them "
        "in any format, use --fit-dix.",
    )
    return kind


def _require_sense(flags: Flags) -> None:
    asked, has_range = _asked(flags), any(map(flags.get, _RANGES))
    require(asked or not has_range, "--cmps and --times limit an edit. Name one, as in --despike.")
    require(has_range or not flags["delete"], "Say which picks to delete (--cmps, --times).")
    require(
        all(math.isfinite(end) for name in _RANGES for end in flags[name] or ()),
        "--cmps and --times take finite numbers.",
    )
    for name in ("corridor", "tolerance", "hand_picks"):
        users = [one for one, edit in EDITS.items() if name in edit.settings]
        require(
            flags[name] is None or set(users) & set(asked),
            f"`EditSettings.{name}` is for {', '.join(users)}. Ask for that, or leave it out.",
        )


def _on_line(flags: Flags, kind: Suffixes | None) -> None:
    source = flags["picks"]
    require(flags["cmp"] is None, "On a line, a lone function serves every CMP. Leave out --cmp.")
    if is_project(source):
        require(not flags["survey"], f"{source.name} has its own line. Leave out --survey.")
        flags["picks"] = None
    flags["files"] = [flags["survey"] or source]
    line = Line(flags)
    require(line.picks, f"{source.name} holds no picks. Pick some, or choose another file.")
    session, horizons = line.session, line.work.horizons
    session.picks = _edited(flags, line, line.picks, line.unit, traces_of(session), horizons)
    written = write_field_outputs(line)
    if kind is PROJECT:
        line.save(session.work)
    elif kind:
        datum = field_statics(line.survey, line.processing.datum).floating
        _write(flags, line, session.picks, line.unit, datum, horizons, line.survey)
    if kind:
        written.insert(0, f"Wrote {line.output}: {count_picks(session.picks)}.")
    line.finish(" ".join(written))


def _on_bare_file(flags: Flags, kind: Suffixes | None) -> None:
    source, remarks = flags["picks"], Remarks()
    require(kind is not PROJECT, "A project needs the picks' line. Give it (--survey).")
    for flag in (*FIELD_FLAGS, *SETTINGS):
        require(
            flag.name in _OF_BARE_FILES or flags[str(flag.name)] in (None, ()),
            f"{flag.opts[0]} is for the picks' line. Give that too (--survey).",
        )
    require_outputs([flags["output"]], [source])
    options = import_options(ImportOptions(), flags)
    found = read_velocities(source, options.unit, cmp=flags["cmp"], **table_choices(flags, source))
    remarks.note_on(source, found.notes)
    unit = options.unit or found.unit
    if flags["smooth"] and len(found.picks) > 1 and not options.cmp_spacing:
        remarks.warn(
            f"{source.name} has no distances, so --smooth {flags['smooth']:g} was taken as that "
            f"many CMP numbers. For a length in {unit}, give --cmp-spacing or --survey."
        )
    picks = _edited(flags, remarks, found.picks, unit, (options.cmp_spacing or 1) * unit.metres)
    _write(flags, remarks, picks, unit, found.datum, line=found.line)
    remarks.finish(f"Wrote {flags['output']}: {count_picks(picks)}, in {unit}/s.")


def _edited(
    flags: Flags,
    remarks: Remarks,
    original: Picks,
    unit: Unit,
    line: Traces | float,
    horizons: tuple[Horizon, ...] = (),
) -> Picks:
    picks, settings = original, EditSettings(**given(EditSettings, flags, unit))
    region = _region(flags, picks)
    for kind in _asked(flags):
        title = EDITS[kind].title
        with progress_bar(title) as progress:
            edited = edit_picks(picks, kind, settings, region, horizons, line, progress)
        picks = edited.picks
        remarks.headlines.append(f"{title}: {edited.summary}")
        remarks.note(*edited.notes)
    require(picks, "That would delete every pick. Narrow the range (--cmps, --times).")
    # Only the last field is judged, since one edit may mend what another made.
    for fault in impossibilities(picks, original) or impossibilities(picks):
        remarks.warn(fault + " --despike or --fit-dix may mend that." * (not flags["fit_dix"]))
    return picks


def _region(flags: Flags, picks: Picks) -> Region | None:
    cmps, times, inlines, crosslines = ranges = [flags[name] for name in _RANGES]
    require(
        not (cmps if picks.is_on_area else inlines or crosslines),
        "--cmps is for a line's picks, and --inlines and --crosslines for a 3-D survey's.",
    )
    if not any(ranges):
        return None
    return Region.between(cmps or crosslines or EVERY_NUMBER, times or (0, math.inf), inlines)


def _write(
    flags: Flags,
    remarks: Remarks,
    picks: Picks,
    unit: Unit,
    datum: TimeDatum | None,
    horizons: tuple[Horizon, ...] = (),
    survey: Survey | None = None,
    line: GridLine | None = None,
) -> None:
    output, intervals = flags["output"], None
    if output.suffix.lower() in FIGURES:
        plot = interval_plot(picks, horizons) if flags["constrained_dix"] else functions_plot(picks)
        Figure("Velocity functions", unit, [[plot]]).save(output)
        return
    if flags["constrained_dix"]:
        with progress_bar("Constrained Dix") as progress:
            fitted = constrained_picks(picks, horizons, progress)
        intervals = {cmp: dix(one.times, fitted[cmp].at(one.times)) for cmp, one in picks.items()}
    write = partial(write_velocities, datum=datum, intervals=intervals, survey=survey, line=line)
    remarks.warn(*write(output, picks, unit, flags["format"]))
