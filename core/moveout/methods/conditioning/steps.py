"""The one path from a file's traces to the gather that is shown, analysed and exported."""

from dataclasses import replace

import numpy as np

from moveout.base import Array, Gather, band_pass, gain, remove_delays
from moveout.earth import Statics, undo_nmo
from moveout.files import Survey
from moveout.methods.conditioning.settings import Processing
from moveout.methods.dip_filter.separation import dip_filter


def prepare(survey: Survey, cmp: int, processing: Processing | None = None) -> Gather:
    """A CMP, or its supergather, with the line's processing applied."""
    processing = processing or Processing()
    return apply_mutes(condition(survey, cmp, processing), cmp, processing)


def condition(survey: Survey, cmp: int, processing: Processing) -> Gather:
    """All of the processing but the mutes, which come last so that they can be drawn on this."""
    gather = survey.gather(cmp, processing.supergather)
    if processing.undo_nmo:
        gather = undo_nmo(gather, processing.undo_nmo.at(cmp, gather.time.values))
    if processing.statics:
        delays = static_delays(survey, processing.statics, survey.rows(cmp, processing.supergather))
        gather = replace(gather, traces=remove_delays(gather.traces, gather.time, delays))
    gather = apply_gain(gather, processing)
    return dip_filter(gather, processing.dip_filter) if processing.dip_filter else gather


def retimed(survey: Survey, rows: Array, processing: Processing) -> Array:
    """Any rows of the geometry, after only the steps that move events: undoing NMO, and statics."""
    time, geometry = survey.time, survey.geometry
    traces = survey.read(rows)
    for cmp in np.unique(geometry.cmp_of[rows]) if processing.undo_nmo else ():
        own = geometry.cmp_of[rows] == cmp
        gather = Gather(traces[own], time, geometry.offsets[rows[own]])
        traces[own] = undo_nmo(gather, processing.undo_nmo.at(int(cmp), time.values)).traces
    if processing.statics:
        traces = remove_delays(traces, time, static_delays(survey, processing.statics, rows))
    return traces


def apply_gain(gather: Gather, processing: Processing) -> Gather:
    traces, time = gather.traces, gather.time
    if processing.low_cut or processing.high_cut:
        traces = band_pass(traces, time, processing.low_cut, processing.high_cut)
    if processing.time_power:
        traces = gain.time_gain(traces, time, processing.time_power)
    if processing.agc:
        traces = gain.agc(traces, time, processing.agc)
    if processing.balance:
        traces = gain.balance(traces)
    return replace(gather, traces=traces)


def apply_mutes(gather: Gather, cmp: int, processing: Processing) -> Gather:
    """Zero what the mutes and the offset range leave out, and take it out of the fold."""
    kept = processing.keeps(gather.offsets)
    if kept.all() and not processing.top_mute and not processing.bottom_mute:
        return gather
    time = gather.time
    top = processing.top_mute.times(cmp, gather.offsets, time.first)
    bottom = processing.bottom_mute.times(cmp, gather.offsets, time.last)
    live = kept[:, None] & (time.values >= top[:, None]) & (time.values <= bottom[:, None])
    return Gather(gather.traces * live, time, gather.offsets, np.column_stack([top, bottom]))


def static_delays(survey: Survey, statics: Statics, rows: Array) -> Array:
    """The shot's plus the receiver's delay, for these rows of the geometry."""
    delays = [
        statics.at(kind, end.places[end.members[rows]], survey.reach)
        for kind, end in enumerate(survey.ends)
    ]
    return np.nansum(delays, axis=0)
