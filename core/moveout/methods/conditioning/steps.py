"""The one path from a file's traces to the gather that is shown, analysed and exported."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from moveout.base import (
    Array,
    Gather,
    Quantity,
    agc,
    balance_traces,
    band_pass,
    remove_delays,
    time_gain,
)
from moveout.earth import Mute, Statics, undo_nmo
from moveout.files import Survey
from moveout.methods.conditioning.settings import Processing
from moveout.methods.dip_filter import dip_filter
from moveout.methods.field_statics import field_statics


def prepare(survey: Survey, cmp: int, processing: Processing | None = None) -> Gather:
    """The `Gather` `[trace, time]` of a CMP, or of its supergather, with the processing applied.

    >>> gather = moveout.prepare(survey, 40, work.processing)
    """
    processing = processing or Processing()
    return apply_mutes(condition(survey, cmp, processing), cmp, processing)


def condition(survey: Survey, cmp: int, processing: Processing) -> Gather:
    """The gather with all of the processing but the mutes, which can then be drawn on it."""
    gather = survey.gather(cmp, processing.supergather)
    if processing.undo_nmo:
        gather = undo_nmo(gather, processing.undo_nmo.at(cmp, gather.time.values))
    if processing.statics or processing.datum:
        rows = survey.rows(cmp, processing.supergather)
        shifts = field_statics(survey, processing.datum).to_floating(rows, cmp)
        gather = replace(gather, traces=_shifted(survey, rows, gather.traces, processing, shifts))
    gather = filter_and_gain(gather, processing)
    return dip_filter(gather, processing.dip_filter) if processing.dip_filter else gather


def read_retimed(
    survey: Survey, rows: Array, processing: Processing, from_ground: bool = False
) -> Array:
    """The traces of these rows of the geometry, with only NMO undone and statics applied.

    Their times count from the floating datum or, `from_ground`, from the true ground.
    """
    time, geometry = survey.time, survey.geometry
    traces = survey.read(rows)
    for cmp in np.unique(geometry.cmp_of[rows]) if processing.undo_nmo else ():
        own = geometry.cmp_of[rows] == cmp
        gather = Gather(traces[own], time, geometry.offsets[rows[own]])
        traces[own] = undo_nmo(gather, processing.undo_nmo.at(int(cmp), time.values)).traces
    shifts = np.zeros(rows.size)
    if processing.datum and (statics := field_statics(survey, processing.datum)):
        shifts = statics.to_ground(rows) if from_ground else statics.to_floating(rows)
    return _shifted(survey, rows, traces, processing, shifts)


def _shifted(
    survey: Survey, rows: Array, traces: Array, processing: Processing, shifts: Array
) -> Array:
    """The traces with these field statics added and the residual ones removed, in one step."""
    delays = -shifts
    if processing.statics:
        delays += static_delays(survey, processing.statics, rows)
    return remove_delays(traces, survey.time, delays) if delays.any() else traces


def filter_and_gain(gather: Gather, processing: Processing) -> Gather:
    """The gather after the band-pass, time power, AGC and balancing, where each is on."""
    traces, time = gather.traces, gather.time
    if processing.low_cut or processing.high_cut:
        traces = band_pass(traces, time, processing.low_cut, processing.high_cut)
    if processing.time_power:
        traces = time_gain(traces, time, processing.time_power)
    if processing.agc:
        traces = agc(traces, time, processing.agc)
    if processing.balance:
        traces = balance_traces(traces)
    return replace(gather, traces=traces)


@lru_cache(4)  # Every pane asks for this at every step along the line.
def without_mutes(processing: Processing) -> Processing:
    """The same processing without its top and bottom mutes."""
    return replace(processing, top_mute=Mute(), bottom_mute=Mute())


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


def describe_processing(processing: Processing, survey: Survey) -> str:
    """The processing in a few words, so that a default is never applied unseen."""
    low, high = processing.offset_min, processing.offset_max
    offsets = [survey.unit.show(offset, Quantity.LENGTH) for offset in (low, high)]
    shifts = field_statics(survey, processing.datum).describe() if processing.datum else ""
    steps = {
        "NMO undone": processing.undo_nmo,
        shifts: shifts,
        "residual statics removed": processing.statics,
        f"low cut {processing.low_cut:g} Hz": processing.low_cut,
        f"high cut {processing.high_cut:g} Hz": processing.high_cut,
        f"gain t^{processing.time_power:g}": processing.time_power,
        f"AGC {processing.agc:g} s": processing.agc,
        "traces balanced": processing.balance,
        f"dip filter ({processing.dip_filter.describe(survey.unit)})": processing.dip_filter,
        f"supergathers of {processing.supergather}": processing.supergather > 1,
        f"offsets from {offsets[0]}": low,
        f"offsets to {offsets[1]}": high,
        "top mute": processing.top_mute,
        "bottom mute": processing.bottom_mute,
    }
    return ", ".join(step for step, is_on in steps.items() if is_on)
