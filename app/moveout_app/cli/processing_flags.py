"""The processing flags that are no plain setting: those that name a file, and the kills."""

from dataclasses import replace
from typing import TYPE_CHECKING, get_args

from moveout import Picks, Processing
from moveout.base import require
from moveout.files import read_statics
from moveout.methods.conditioning import KillKind, named_traces, read_kills, read_mutes
from moveout.methods.demultiple import with_primaries
from moveout_app.cli.table_flags import named_columns, table_choices

if TYPE_CHECKING:
    from moveout_app.cli.line import Line


def with_files_and_kills(line: "Line", processing: Processing) -> Processing:
    """A file takes the place of what the project holds. Kills by flag are added to it."""
    flags, survey = line.flags, line.survey
    path, is_off = flags["demultiple_file"], flags["no_demultiple"]
    require(not (path and is_off), "Give --demultiple or --no-demultiple, not both.")
    if path or is_off:
        primaries = line.read_picks(path, processing) if path else Picks()
        processing = replace(
            processing, demultiple=with_primaries(processing.demultiple, primaries)
        )
    if path := flags["mutes"]:
        choices = table_choices(flags, path)
        processing, notes = read_mutes(path, processing, line.unit, survey=survey, **choices)
        line.note_on(path, notes)
    if path := flags["undo_nmo_file"]:
        processing = replace(processing, undo_nmo=line.read_picks(path, processing))
    if path := flags["statics_file"]:
        statics, notes = read_statics(path, survey, **table_choices(flags, path))
        processing = replace(processing, statics=statics)
        line.note_on(path, notes)
    killed = processing.killed
    if path := flags["kills_file"]:
        killed, notes = read_kills(path, survey, columns=named_columns(flags).get(path))
        line.note_on(path, notes)
    for kind in get_args(KillKind):
        killed = killed.adding(named_traces(survey, kind, list(flags[f"kill_{kind}"] or ())))
    return replace(processing, killed=killed)
