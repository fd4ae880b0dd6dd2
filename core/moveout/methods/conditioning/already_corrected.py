"""Noticing a file whose gathers have been corrected for normal moveout already."""

import numpy as np
from scipy import ndimage

from moveout.base import Array, Gather, agc, band_pass, dominant_period, ratio
from moveout.earth import moveout_time
from moveout.files import Survey, remembered, sample_cmps
from moveout.methods.conditioning.deconvolution import deconvolve
from moveout.methods.conditioning.settings import Processing
from moveout.methods.dip_filter import between_mutes

_ALREADY_CORRECTED = (
    "The gathers look NMO-corrected already: their shallow events are flatter than any rock could "
    "make them, so velocities picked on them would be far too fast. Undo the file's NMO with the "
    "velocities that were used (`Processing.undo_nmo`), or open the uncorrected data."
)
_FASTEST_ROCK = 7000.0
_FEWEST_TRACES, _MOST_TRACES = 6, 48
_WINDOW_PERIODS = 6
_COHERENT, _CLEARLY = 0.2, 1.2


def corrected_warnings(survey: Survey, processing: Processing) -> tuple[str, ...]:
    """The warning for a file that looks NMO-corrected, unless the processing undoes that."""
    return (_ALREADY_CORRECTED,) if stays_corrected(survey, processing) else ()


def stays_corrected(survey: Survey, processing: Processing) -> bool:
    """Whether the file's gathers are flat, and the processing leaves them so."""
    if survey.problem or not survey.traces.interval or processing.undo_nmo:
        return False
    return remembered(survey, _is_mostly_flat)


def _is_mostly_flat(survey: Survey) -> bool:
    """By a vote of up to three well-covered gathers along the line."""
    cmps = sample_cmps(survey, 3, margin=0.25)
    return 2 * sum(_is_flat_at(survey, cmp) for cmp in cmps) > len(cmps)


def _is_flat_at(survey: Survey, cmp: int) -> bool:
    rows = survey.rows(cmp)
    rows = rows[:: 1 + rows.size // _MOST_TRACES]
    return is_flat(Gather(survey.read(rows), survey.time, survey.geometry.offsets[rows]))


def is_flat(gather: Gather) -> bool:
    """Whether events in the first half of a gather are flatter than the fastest rock allows.

    Where offsets are too short to tell, the answer is no.
    """
    time, traces, offsets = gather.time, gather.traces[gather.live], gather.offsets[gather.live]
    if offsets.size < _FEWEST_TRACES:
        return False
    period, is_live = dominant_period(traces, time), between_mutes(traces)
    window = time.odd_count(_WINDOW_PERIODS * period)
    if time.count < 3 * window:
        return False
    # A bias and mains hum are flat too, so both are filtered out.
    traces = (traces - np.median(traces, axis=1, keepdims=True)) / gather.finite_peak()
    traces = band_pass(traces, time, 0.3 / period, 0)
    traces = deconvolve(traces, time, 1.5 * period, period)
    traces = agc(traces, time, 3 * window * time.step, 0.02) * is_live

    def coherence(slowness: float) -> Array:
        arrivals = moveout_time(time.values, offsets[:, None], slowness)
        pairs = zip(arrivals, traces, strict=True)
        return _coherence(np.array([np.interp(t, time.values, u, 0, 0) for t, u in pairs]), window)

    # Twice the fastest rock stands for a file in feet that was read as metres.
    flat, fastest, in_feet = (coherence(share / _FASTEST_ROCK) for share in (0, 1, 0.5))
    is_flatter = (flat > _COHERENT) & (flat > _CLEARLY * fastest) & (flat > in_feet)
    covered = np.flatnonzero(is_live.sum(axis=0) >= _FEWEST_TRACES)
    # The time break, which crosstalk puts on every trace, is passed over.
    shallow = covered[: covered.size // 2]
    shallow = shallow[time.values[shallow] > window * time.step]
    return bool(is_flatter[shallow].sum() >= window // 2)


def _coherence(traces: Array, window: int) -> Array:
    """The mean correlation of pairs of traces in a running window. For noise it is 0."""
    energy, fold = np.square(traces).sum(axis=0), np.count_nonzero(traces, axis=0)
    products = traces.sum(axis=0) ** 2 - energy
    above, below = ndimage.uniform_filter1d(np.array([products, (fold - 1) * energy]), window)
    return ratio(above, below * (below > 1e-6 * below.max()))
