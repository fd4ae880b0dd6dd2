"""The wells that a command works with: the project's, and those in the files that flags name."""

from pathlib import Path

from moveout.base import require
from moveout.files import WellOptions, listed
from moveout.methods.field_statics import field_statics
from moveout.methods.wells import read_well_file, with_well_files
from moveout_app.cli.flags import repeated, section
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import require_outputs
from moveout_app.cli.setting_flags import flags_of, laid_over
from moveout_app.cli.table_flags import named_columns
from moveout_app.cli.values import FILE

WELL_FLAGS = section(
    "Wells",
    repeated("--well wells", FILE, "WELL", "Check-shots, a LAS sonic log, tops or wells' places."),
    repeated("--top tops", str, "TOP=HORIZON", "Tie a top to a horizon of another name."),
    *flags_of(WellOptions),
)


def add_wells(line: Line) -> None:
    """Give the session the wells that the flags name, and their ties."""
    flags, session = line.flags, line.session
    paths: list[Path] = flags["wells"]
    if paths:
        require_outputs([line.output] if line.output else [], paths)
        options, columns = laid_over(WellOptions(), flags, line.unit), named_columns(flags)
        files = {
            path: read_well_file(path, line.survey, options, flags["time_unit"], columns.get(path))
            for path in paths
        }
        for path, file in files.items():
            line.note_on(path, file.notes)
        statics = field_statics(line.survey, line.processing.datum)
        found = with_well_files(session.wells, files, statics, options)
        session.wells = found.value
        line.remark(*found.notes)
    tops = dict.fromkeys(top.name for well in session.wells for top in well.tops)
    for text in flags["tops"]:
        top, _, horizon = text.rpartition("=")
        require(top in tops, f"Give --top as TOP=HORIZON. The tops are: {listed(tops) or 'none'}.")
        names = [one.name for one in session.horizons]
        require(
            horizon in names,
            f"There is no horizon {horizon} for --top. There are: {listed(names) or 'none'}.",
        )
        session.wells = tuple(well.tying(top, horizon) for well in session.wells)
