"""The one path from a file's traces to the gather that is shown, analysed and exported."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from moveout.base import Gather, Quantity, agc, balance_traces, band_pass, time_gain
from moveout.earth import Mute
from moveout.files import Survey
from moveout.methods.conditioning.offset_bins import bin_offsets
from moveout.methods.conditioning.reading import read_gather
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
    gather = filter_and_gain(read_gather(survey, cmp, processing), processing)
    if processing.offset_bin and _merged(survey, processing):
        gather = bin_offsets(gather, processing.offset_bin)
    return dip_filter(gather, processing.dip_filter) if processing.dip_filter else gather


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


def _merged(survey: Survey, processing: Processing) -> str:
    """The size of the supergathers, such as "5" or "5 × 3"; or nothing if there are none."""
    sides = processing.rectangle[: 1 + survey.grid.is_area]
    return " × ".join(map(str, sides)) if max(sides) > 1 else ""


def describe_processing(processing: Processing, survey: Survey) -> str:
    """The processing in a few words, so that a default is never applied unseen."""
    low, high = processing.offset_min, processing.offset_max
    offsets = [survey.unit.show(offset, Quantity.LENGTH) for offset in (low, high)]
    shifts = field_statics(survey, processing.datum).describe() if processing.datum else ""
    gap, length = (f"{span:g} s" for span in (processing.decon_gap, processing.decon_length))
    merged, width = _merged(survey, processing), processing.offset_bin
    sector = (processing.azimuth or 0, processing.azimuth_width / 2)
    centre, reach = (survey.unit.show(angle, Quantity.ANGLE) for angle in sector)
    steps = {
        f"{processing.killed} killed": processing.killed,
        "NMO undone": processing.undo_nmo,
        f"deconvolution (gap {gap}, operator {length})": processing.decon_length,
        shifts: shifts,
        "residual statics removed": processing.statics,
        f"multiples removed ({processing.demultiple.describe()})": processing.demultiple,
        f"low cut {processing.low_cut:g} Hz": processing.low_cut,
        f"high cut {processing.high_cut:g} Hz": processing.high_cut,
        f"gain t^{processing.time_power:g}": processing.time_power,
        f"AGC {processing.agc:g} s": processing.agc,
        "traces balanced": processing.balance,
        f"dip filter ({processing.dip_filter.describe(survey.unit)})": processing.dip_filter,
        f"supergathers of {merged}": merged,
        f"offset bins of {survey.unit.show(width, Quantity.LENGTH)}": merged and width,
        f"offsets from {offsets[0]}": low,
        f"offsets to {offsets[1]}": high,
        f"azimuths within {reach} of {centre}": processing.azimuth is not None,
        "top mute": processing.top_mute,
        "bottom mute": processing.bottom_mute,
    }
    return ", ".join(step for step, is_on in steps.items() if is_on)
