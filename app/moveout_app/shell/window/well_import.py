"""Importing a file of wells, with a preview, as one undo step."""

from dataclasses import replace
from functools import partial

from moveout.base import LENGTH, VELOCITY, counted
from moveout.base.plots import Plot, PlotAxis
from moveout.earth import Well
from moveout.files import WELL_HEADINGS, WellOptions
from moveout.methods.field_statics import field_statics
from moveout.methods.wells import Borehole, profile_layers, read_well_file, with_well_files
from moveout_app.shell.dialogs.table_kinds import Reading, Request, TableKind
from moveout_app.shell.state.store import Store
from moveout_app.shell.window.files import Files


def import_wells(store: Store, files: Files) -> None:
    kind = TableKind("Wells", WELL_HEADINGS, partial(_read, store.state.work.wells))
    if wells := files.read_table("Import check-shots, a LAS log or tops", kind):
        store.edit("Import wells", replace(store.state.work, wells=wells))


def _read(wells: tuple[Well, ...], request: Request) -> Reading:
    """The wells with those of the file. One that it does not place is put at the CMP in view."""
    path, survey, unit = request.path, request.survey, request.unit
    options = WellOptions(unit=None if unit is survey.unit else unit.value)
    file = read_well_file(path, survey, options, request.time_unit, request.columns)
    statics = field_statics(survey, request.processing.datum)
    found = with_well_files(wells, {path: file}, statics, options, request.cmp)
    fresh = [Borehole(one, statics) for one in found.value if one not in wells]
    curves = [layer for one in fresh for layer in profile_layers(one)]
    down = PlotAxis("Depth", LENGTH, datum=statics.depth_datum or None)
    plot = Plot(PlotAxis("Velocity", VELOCITY), down, curves)
    summary = f"Read {counted(len(file.records), 'well')}."
    return Reading(found.value, summary, [*found.notes, *file.notes], plot if curves else None)
